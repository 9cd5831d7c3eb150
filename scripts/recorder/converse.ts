// Plays conversations with a release and the built memlint, and fails where the hook says other than they expect.
//   npm run converse -- VERSION|latest SCRIPT.json... [--print]
// A script that expects nothing is printed. Needs Linux and root.
import { readFileSync } from 'node:fs';
import { occurrences } from '../../src/util/words.ts';
import { isolatedRun } from './client.ts';
import { play, type Recording, type Script } from './conversation.ts';

interface Expectation {
  /** For each request, the parts of memlint's one message in it. An empty list means silence. */
  model: string[][];
  /** A part of each message to the user. */
  user: string[];
}

function faultsOf({ requests, user }: Recording, expected: Expectation): string[] {
  const toModel = requests.map((pieces) => pieces.join('\n').match(/memlint: these .*(?:\n- .*)*/g) ?? []);
  const faults = expected.model.flatMap((parts, at) => {
    const said = toModel[at] ?? [];
    const isRight = said.length === Math.min(parts.length, 1) && parts.every((part) => said[0]?.includes(part));
    return isRight ? [] : `request ${at + 1} held ${JSON.stringify(said)}, not ${JSON.stringify(parts)}`;
  });
  if (requests.length !== expected.model.length) faults.push(`the client sent ${requests.length} requests`);
  // The client reports what a hook printed at the start, and shows later messages as notices.
  const shown = JSON.stringify(
    user.map(({ subtype, stdout, content }) => (subtype === 'hook_response' ? stdout : content)),
  );
  const messages = occurrences(shown, 'memlint found') + occurrences(shown, 'memlint could not');
  if (messages !== expected.user.length || !expected.user.every((part) => shown.includes(part)))
    faults.push(`the user was told ${shown}`);
  return faults;
}

const { version, client, files, flags } = isolatedRun('npm run converse -- VERSION|latest SCRIPT.json... [--print]');
for (const file of files) {
  const script: Script & { expect?: Expectation } = JSON.parse(readFileSync(file, 'utf8'));
  const recording = await play(client, script);
  if (!script.expect || flags.includes('--print')) console.log(JSON.stringify(recording, null, 1));
  if (!script.expect) continue;
  const faults = faultsOf(recording, script.expect);
  console.log([`${faults.length > 0 ? 'FAILED' : 'ok'} with ${version}: ${script.name}`, ...faults].join('\n  '));
  if (faults.length > 0) process.exitCode = 1;
}
