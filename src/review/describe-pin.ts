// A pin as people and models are shown it. Its text comes from code and from the record, so credentials are masked.
import { withoutSecrets } from '../memory/secret-shapes.ts';
import { pathsOf } from '../tree/changes.ts';
import type { ExplainedPin } from '../types.ts';
import { isWithin } from '../util/paths.ts';
import { placesOf, quotableText } from '../util/quotes.ts';
import { count, listOf, shorten, withSingleSpaces } from '../util/words.ts';
import { causesOf, mayMoveTo, type PinState, pathOf } from './check-pin.ts';
import type { Lookups } from './lookups.ts';
import { nearestLines } from './nearest-lines.ts';
import { RECORD_NAME } from './record.ts';
import type { Pin } from './shapes.ts';

const [LONGEST_CODE, MOST_SEARCHED] = [300, 200];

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

interface LastSeen {
  /** The pin held in the newest commit, or may have. */
  isUncommitted: boolean;
  /** For a quote: the file that had it there. */
  holder?: { path: string; text: string };
}

async function lastSeen({ project }: Lookups, checked: PinState): Promise<LastSeen> {
  const { history } = project;
  if (!history.source?.git) return { isUncommitted: true };
  const { pin } = checked;
  const [changed, causes] = [pathsOf((await history.steps()).flat()), causesOf(checked)];
  const isTouched = changed.some((path) => causes.some((cause) => isWithin(cause, path)));
  if (!('quote' in pin)) return { isUncommitted: isTouched };
  // Code that moved is followed without a word to the record, so any changed file of its kind may have had it.
  const others = pin.follow ? changed.filter((path) => mayMoveTo(pin.file, path)).slice(0, MOST_SEARCHED) : [];
  const paths = [...new Set([...(isTouched ? causes : []), ...others])];
  const committed = (path: string) => history.ask((past) => past.textAt(path, past.tip));
  const texts = await Promise.all(paths.map(async (path) => ({ path, text: (await committed(path)) ?? '' })));
  const holder = texts.find(
    ({ path, text }) => placesOf(quotableText(text, path), { ...pin, under: undefined }).length >= (pin.times ?? 1),
  );
  if (holder) return { isUncommitted: true, holder };
  // An answer that is not committed yet may be about code that is not either.
  return { isUncommitted: isTouched && !(await committed(RECORD_NAME))?.includes(JSON.stringify(pin.quote)) };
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
    // The nearest line may be a twin that stayed.
    if (near && placesOf(near.text, { quote: pin.quote }).length > 0)
      return { words: pin.times ? 'now has it less often' : 'now has it only elsewhere' };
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

async function describe(lookups: Lookups, given: PinState, nameOf: (path: string) => string): Promise<ExplainedPin> {
  const { pin, state, line } = given;
  const quote = 'quote' in pin ? await shown(pin.quote) : undefined;
  const at = (place: string, number?: number) =>
    (place || number ? nameOf(place) : 'the project') + (number ? `:${number}` : '');
  if (state !== 'broken') {
    const ending = { holds: '', lapsed: ', and most of it has changed', unknown: ', and cannot be read here' }[state];
    const text = `${at(given.path, line)} ${await claimOf(pin, state === 'holds' ? 'has' : 'had')}${ending}`;
    return { state, path: nameOf(given.path), line, quote, text };
  }
  const { isUncommitted, holder } = await lastSeen(lookups, given);
  const hasMoved = holder !== undefined && !causesOf(given).includes(holder.path);
  const checked = hasMoved
    ? { ...given, path: holder.path, isGone: !lookups.project.index.hasFile(holder.path) }
    : given;
  const { words, now, ...today } = await todayOf(lookups, checked, holder?.text);
  const place = checked.isGone && !hasMoved ? pathOf(pin) : checked.path;
  const claim = 'folder' in pin && !checked.isGone ? '' : `${await claimOf(pin, 'had')}, and `;
  const text = `${at(place, checked.holder ? undefined : today.line)} ${claim}${words}`;
  return { state, path: nameOf(today.path ?? checked.path), line: today.line, quote, now, isUncommitted, text };
}

/** `nameOf` takes a path from the root. Default: as paths appear in results. */
export async function describePin(
  lookups: Lookups,
  checked: PinState,
  nameOf = (path: string) => lookups.project.showInside(path),
): Promise<ExplainedPin> {
  const pin = await describe(lookups, checked, nameOf);
  return { ...pin, path: await withoutSecrets(pin.path), text: await withoutSecrets(pin.text) };
}
