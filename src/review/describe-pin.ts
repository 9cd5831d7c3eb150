// A pin as people and models are shown it. Its text comes from code and from the record, so credentials are masked.
import { withoutSecrets } from '../memory/secret-shapes.ts';
import { pathsOf } from '../tree/changes.ts';
import type { ExplainedPin } from '../types.ts';
import { isWithin } from '../util/paths.ts';
import { placesOf, quotableText } from '../util/quotes.ts';
import { count, listOf, shorten, withSingleSpaces } from '../util/words.ts';
import { causesOf, type PinState, pathOf } from './check-pin.ts';
import type { Lookups } from './lookups.ts';
import { nearestLines } from './nearest-lines.ts';
import { RECORD_NAME } from './record.ts';
import type { Pin } from './shapes.ts';

const LONGEST_CODE = 300;

const shown = async (text: string) => shorten(withSingleSpaces(await withoutSecrets(text)), LONGEST_CODE);
const among = (ending: string | undefined) => (ending && ending !== '/' ? ` in its ${ending} files` : '');

/** What a pin says of its file or folder. It follows the name, as in `log.py has "backups = 5"`. */
async function claimOf(pin: Pin, has: 'has' | 'had'): Promise<string> {
  const after = 'after' in pin && pin.after ? ` after "${await shown(pin.after)}"` : '';
  if ('quote' in pin) return `${has} "${await shown(pin.quote)}"${after}`;
  if ('folder' in pin) return `${has} ${listOf(pin.names, 12) || 'no such entries'}`;
  if ('path' in pin) return `${has === 'has' ? 'is' : 'was'}${pin.exists ? '' : ' not'} there`;
  if ('covers' in pin) return `${has} the code that it is about${among(pin.ending)}`;
  const text = `"${await shown(pin.count)}"`;
  return `${has} ${pin.times === 0 ? `no ${text}` : `${text} ${count(pin.times, 'time')}`}${after}${among(pin.ending)}`;
}

/** The text of a quoted file in the newest commit, if the pin broke only since. `null` if it broke before. */
async function textWhileItHeld({ project }: Lookups, checked: PinState): Promise<string | null | undefined> {
  const { history } = project;
  if (!history.source?.git) return undefined;
  const [changed, causes] = [pathsOf((await history.steps()).flat()), causesOf(checked)];
  if (!changed.some((path) => causes.some((cause) => isWithin(cause, path)))) return null;
  const { pin } = checked;
  if (!('quote' in pin)) return undefined;
  const committed = (path: string) => history.ask((past) => past.textAt(path, past.tip));
  const text = (await committed(checked.path)) ?? (await committed(pin.file));
  if (text === undefined) return undefined;
  if (placesOf(quotableText(text, pin.file), { ...pin, under: undefined }).length >= (pin.times ?? 1)) return text;
  // An answer that is not committed yet may be about code that is not either.
  return (await committed(RECORD_NAME))?.includes(JSON.stringify(pin.quote)) ? null : undefined;
}

type Today = Pick<ExplainedPin, 'line' | 'now'> & { words: string; path?: string };

async function todayOf(lookups: Lookups, checked: PinState, earlier: string | undefined): Promise<Today> {
  const { pin, path, isGone, holder, line, times = 0, added = [], removed = [] } = checked;
  if (isGone) return { words: 'is gone' };
  if ('path' in pin) return { words: 'is now' };
  if ('folder' in pin) {
    const parts = [
      added.length > 0 && `gained ${listOf(added, 6)}`,
      removed.length > 0 && `lost ${listOf(removed, 6)}`,
    ];
    return { words: parts.filter(Boolean).join(' and ') };
  }
  const file = holder ?? path;
  const text = lookups.isDenied(file) || !lookups.project.index.hasFile(file) ? undefined : lookups.text(file);
  if ('quote' in pin) {
    const near = text === undefined ? undefined : nearestLines(text, file, pin, earlier);
    const now = near && (await shown(near.text));
    return near ? { line: near.line, now, words: `now has "${now}"` } : { words: 'no longer has it' };
  }
  if ('count' in pin && pin.times > 0) return { words: `now has it ${count(times, 'time')}` };
  const code = line && text?.split(/\r\n?|\n/)[line - 1]?.trim();
  if (!code) return { words: holder || times > 0 ? 'now has it' : 'no longer has that block' };
  const now = await shown(code);
  const where = holder ? `${lookups.project.showInside(holder)}:${line} ` : '';
  return { path: file, line, now, words: `${where}now has "${now}"` };
}

/** `nameOf` takes a path from the root. Default: as paths appear in results. */
export async function describePin(
  lookups: Lookups,
  checked: PinState,
  nameOf = (path: string) => lookups.project.showInside(path),
): Promise<ExplainedPin> {
  const { pin, state, path, line } = checked;
  const quote = 'quote' in pin ? await shown(pin.quote) : undefined;
  const at = (place: string, number?: number) => nameOf(place) + (number ? `:${number}` : '');
  if (state !== 'broken') {
    const ending = { holds: '', lapsed: ', and most of it has changed', unknown: ', and cannot be read here' }[state];
    const text = `${at(path, line)} ${await claimOf(pin, state === 'holds' ? 'has' : 'had')}${ending}`;
    return { state, path: nameOf(path), line, quote, text };
  }
  const earlier = await textWhileItHeld(lookups, checked);
  const { words, now, ...today } = await todayOf(lookups, checked, earlier ?? undefined);
  const subject = at(checked.isGone ? pathOf(pin) : path, checked.holder ? undefined : today.line);
  const text = `${subject} ${'folder' in pin && !checked.isGone ? '' : `${await claimOf(pin, 'had')}, and `}${words}`;
  return {
    state,
    path: nameOf(today.path ?? path),
    line: today.line,
    quote,
    now,
    isUncommitted: earlier !== null,
    text,
  };
}
