// Whether a pin still holds. A broken pin means "look again", never "false".
import { unreadSources } from '../repository/code-search.ts';
import { fateOf } from '../repository/fates.ts';
import { sum } from '../util/collections.ts';
import { extensionOf, join, nameOf } from '../util/paths.ts';
import { lineAt, placesOf, quotableText } from '../util/quotes.ts';
import type { Lookups } from './lookups.ts';
import type { Pin, PinWith } from './shapes.ts';

export interface PinState {
  pin: Pin;
  /** `lapsed`: much of the code that it covers has changed. `unknown`: its file cannot be read here. */
  state: 'holds' | 'broken' | 'lapsed' | 'unknown';
  /** The file or folder at which it is today, from the root. */
  path: string;
  /** Nothing is at that path. */
  isGone?: boolean;
  line?: number | undefined;
  /** For a count: today's. Undefined where only the first place was sought, which is then `holder`. */
  times?: number;
  holder?: string;
  /** For a folder: the names that came and went. */
  added?: string[];
  removed?: string[];
}

export const MOST_COUNTED_FILES = 200;
const TEST_PATH = /(?:^|[/_.-])(?:tests?|specs?|fixtures?)(?:[/_.-]|$)/i;

export const pathOf = (pin: Pin): string =>
  'quote' in pin
    ? pin.file
    : 'count' in pin
      ? pin.in
      : 'folder' in pin
        ? pin.folder
        : 'path' in pin
          ? pin.path
          : pin.covers;

/** The same words in another language, or in a test, are no moved code. */
export const mayMoveTo = (from: string, to: string): boolean =>
  to.endsWith(extensionOf(from)) && TEST_PATH.test(to) === TEST_PATH.test(from);

/** The path itself, or else its successor. */
const placeToday = async ({ project }: Lookups, path: string): Promise<string | undefined> =>
  project.index.has(path) ? path : (await project.history.ask((past) => fateOf(project, past, path)))?.successor;

/** The part of a quote before its value: `backups =` of `backups = 5`. */
const stemOf = (quote: string) => /^.*\w.*[=:](?=[^=:]*\w)|^.*\w\s(?=\W*\d[\w.]*\W*$)/s.exec(quote)?.[0];

async function checkQuote(lookups: Lookups, pin: PinWith<'quote'>, path: string): Promise<PinState> {
  const { times = 1 } = pin;
  const loose = { ...pin, under: undefined };
  const isHere = lookups.project.index.hasFile(path);
  if (isHere) {
    const counted = await lookups.count(path, pin);
    if (!counted) return { pin, state: 'unknown', path };
    if (counted[0] >= times) return { pin, state: 'holds', path, line: counted[1] };
    const code = quotableText(lookups.text(path) ?? '', path);
    const stem = stemOf(pin.quote);
    // Another value stands in its place, so the same words elsewhere are a twin, and not moved code.
    if (stem && placesOf(code, { ...pin, quote: stem }).length > 0) return { pin, state: 'broken', path };
    const places = placesOf(code, loose);
    if (places[times - 1]) return { pin, state: 'holds', path, line: lineAt(code, places[0]?.start ?? 0) };
  }
  const holder = pin.follow ? await lookups.holderOf(pin, { folder: '', ending: extensionOf(path) }, path) : undefined;
  if (holder !== undefined && mayMoveTo(path, holder)) {
    const [found = 0, line] = (await lookups.count(holder, loose)) ?? [];
    if (found >= times) return { pin, state: 'holds', path: holder, line };
  }
  return { pin, state: 'broken', path, isGone: !isHere };
}

async function checkCount(lookups: Lookups, pin: PinWith<'count'>, path: string): Promise<PinState> {
  const [quote, area] = [
    { quote: pin.count, after: pin.after },
    { folder: path, ending: pin.ending },
  ];
  const isFile = lookups.project.index.hasFile(path);
  if (!isFile && pin.times === 0) {
    const holder = await lookups.holderOf(quote, area);
    if (holder) return { pin, state: 'broken', path, holder, line: (await lookups.count(holder, quote))?.[1] };
    return { pin, state: unreadSources(lookups.project).length > 0 ? 'unknown' : 'holds', path };
  }
  const files = isFile ? [path] : lookups.filesIn(area);
  if (files.length > 2 * MOST_COUNTED_FILES) return { pin, state: 'lapsed', path };
  // A count within a block says nothing once that block is gone.
  const anchor = isFile && pin.after !== undefined ? lookups.count(path, { quote: pin.after }) : undefined;
  const counts = await Promise.all(files.map((file) => lookups.count(file, quote)));
  if (isFile && !counts[0]) return { pin, state: 'unknown', path };
  const times = sum(counts, (count) => count?.[0] ?? 0);
  const isSame = times === pin.times && (await anchor)?.[0] !== 0;
  const state = isSame ? 'holds' : counts.includes(undefined) ? 'unknown' : 'broken';
  return { pin, state, path, times, line: isFile && times > 0 ? counts[0]?.[1] : undefined };
}

function checkFolder(lookups: Lookups, pin: PinWith<'folder'>, path: string): PinState {
  const names = lookups.namesIn({ ...pin, folder: path });
  const added = names.filter((name) => !pin.names.includes(name));
  const removed = pin.names.filter((name) => !names.includes(name));
  return { pin, state: added.length + removed.length > 0 ? 'broken' : 'holds', path, added, removed };
}

function checkCovered(lookups: Lookups, pin: PinWith<'covers'>, path: string): PinState {
  const [then, now] = [pin.sample.split(' '), lookups.sampleOf({ ...pin, folder: path })];
  const same = now.filter((digest) => then.includes(digest)).length;
  return { pin, state: same * 2 < Math.max(then.length, now.length) ? 'lapsed' : 'holds', path };
}

export async function checkPin(lookups: Lookups, pin: Pin): Promise<PinState> {
  const { project } = lookups;
  const written = pathOf(pin);
  const isThere = (path: string) => project.index.has(path) || project.opaqueFolders().includes(path);
  if ('path' in pin && (!pin.exists || isThere(written)))
    return { pin, state: isThere(written) === pin.exists ? 'holds' : 'broken', path: written };
  const successor = await placeToday(lookups, written);
  if ('quote' in pin) return checkQuote(lookups, pin, successor ?? written);
  // A statement that something exists is about its name.
  if (successor === undefined || ('path' in pin && nameOf(successor) !== nameOf(written)))
    return { pin, state: 'broken', path: written, isGone: true };
  if ('path' in pin) return { pin, state: 'holds', path: successor };
  if ('count' in pin) return checkCount(lookups, pin, successor);
  return 'folder' in pin ? checkFolder(lookups, pin, successor) : checkCovered(lookups, pin, successor);
}

/** The files and folders whose change can have broken a pin. */
export function causesOf({ pin, path, holder, added, removed = [] }: PinState): string[] {
  if (added) return [...added, ...removed].map((name) => join(path, name.replace(/\/$/, '')));
  return holder ? [holder] : [path, pathOf(pin)];
}

/** The pin as it is to be stored, so that it need not be followed again. */
export function pinAtItsPlace({ pin, path, state }: PinState): Pin {
  if (state !== 'holds' || path === pathOf(pin)) return pin;
  if ('quote' in pin) return { ...pin, file: path };
  if ('count' in pin) return { ...pin, in: path };
  return 'folder' in pin ? { ...pin, folder: path } : 'path' in pin ? { ...pin, path } : { ...pin, covers: path };
}
