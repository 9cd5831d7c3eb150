import type { ContextChange, FileChange, FileState } from '../types.ts';
import { count, digits } from '../util/words.ts';

const when = ({ loads, reach }: FileState) => (loads === 'launch' ? 'at launch' : `for ${count(reach, 'file')}`);

const signed = (amount: number): string => `${amount > 0 ? '+' : ''}${digits(amount)}`;

export function describeLaunchChange({ launchTokens: { before, after } }: Pick<ContextChange, 'launchTokens'>): string {
  return before === after
    ? `about ${count(after, 'token')}, unchanged`
    : `${digits(before)} → ${count(after, 'token')} (${signed(after - before)})`;
}

/** The rest of a sentence that starts with the file's name, such as "stops loading". */
export function describeFileChange({ kind, before, after }: FileChange): string {
  if (kind === 'starts') return `starts loading ${when(after)} (${count(after.tokens, 'token')})`;
  if (kind === 'stops') return `stops loading; it loaded ${when(before)}`;
  if (kind === 'reach')
    return when(after) === when(before)
      ? `now loads for other files (${digits(after.reach)})`
      : `now loads ${when(after)}; it loaded ${when(before)}`;
  return `${after.tokens > before.tokens ? 'grows' : 'shrinks'} from ${digits(before.tokens)} to ${count(after.tokens, 'token')}`;
}
