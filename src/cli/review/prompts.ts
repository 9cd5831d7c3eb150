import type { Refused } from '../../commands/review/answers.ts';
import type { ReviewPacket } from '../../commands/review/packet.ts';

/** The client attaches any file that a prompt names as ` @path`, and memory is full of those. */
const asData = (value: object) => JSON.stringify(value).replace(/(?<=[\s。、？！])@/g, '\\u0040');

export function promptOf({ instructions, files, passages }: ReviewPacket): string {
  const shown = files.filter(({ isPersonal }) => !isPersonal || passages[0]?.isPersonal);
  return [
    instructions,
    'The working folder is the root of the project. Give all answers in one call of StructuredOutput.',
    asData({ files: shown.map(({ file, loads }) => ({ file, loads })), passages }),
  ].join('\n\n');
}

export const retryPromptOf = (packet: ReviewPacket, refused: readonly Refused[]): string =>
  [
    promptOf({ ...packet, passages: packet.passages.filter(({ id }) => refused.some((one) => one.id === id)) }),
    'These passages were answered before. The answers below were refused, and all others are kept. Give only these again, mended.',
    asData({ refused: refused.map(({ answer, reason }) => ({ answer, reason })) }),
  ].join('\n\n');
