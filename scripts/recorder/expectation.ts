// Holds a conversation against what its script expects of memlint.
import { occurrences } from '../../src/util/words.ts';
import type { Recording } from './conversation.ts';

type Texts = Partial<Record<keyof Recording, string[]>>;

export interface Expectation {
  /** For each request, the parts of memlint's one message in it. An empty list means silence. */
  model?: string[][];
  /** A part of each message to the user. */
  user?: string[];
  /** Texts that a part of the recording holds, as JSON. */
  holds?: Texts;
  lacks?: Texts;
}

const textFaults = (recording: Recording, texts: Texts, isWanted: boolean): string[] =>
  Object.entries(texts).flatMap(([part, list]) =>
    list
      .filter((text) => JSON.stringify(recording[part as keyof Recording]).includes(text) !== isWanted)
      .map((text) => `${part} ${isWanted ? 'lacked' : 'held'} ${JSON.stringify(text)}`),
  );

function hookFaults({ requests, user }: Recording, expected: { model: string[][]; user: string[] }): string[] {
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

export const faultsOf = (recording: Recording, { model, user = [], holds = {}, lacks = {} }: Expectation): string[] => [
  ...(model ? hookFaults(recording, { model, user }) : []),
  ...textFaults(recording, holds, true),
  ...textFaults(recording, lacks, false),
];
