// Plays conversations with a release and the built memlint, and fails where memlint does other than they expect.
//   npm run converse -- VERSION|latest SCRIPT.json... [--print]
// A script that expects nothing is printed. Needs Linux and root.
import { readFileSync } from 'node:fs';
import { isolatedRun } from './client.ts';
import { play, type Script } from './conversation.ts';
import { type Expectation, faultsOf } from './expectation.ts';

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
