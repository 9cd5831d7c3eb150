// Turns what a model cites into a pin, or refuses it with a reason that lets the model try again.
import { withoutSecrets } from '../memory/secret-shapes.ts';
import { mayHoldCode } from '../util/code-text.ts';
import { extensionOf, nameOf, resolve } from '../util/paths.ts';
import { lineAt, ownerAt, placesOf, quotableText, tokensOf } from '../util/quotes.ts';
import { count, listOf, shorten } from '../util/words.ts';
import { checkPin, MOST_COUNTED_FILES } from './check-pin.ts';
import { keyWordOf, type Lookups } from './lookups.ts';
import { nearestLines } from './nearest-lines.ts';
import { type Citation, MOST_NAMES, type Pin } from './shapes.ts';

export class Refusal extends Error {}

type CitationWith<Field extends string> = Extract<Citation, Record<Field, unknown>>;

/** Up to this many twins are pinned together, so that a change of any breaks the pin. */
const MOST_TWINS = 3;
const REACHES = [0, 1, 2, 4, 8];

const isTracked = ({ project }: Lookups, path: string) =>
  !project.snapshot.listing.untracked || project.isTracked(project.absolute(path));

/** From the root, and with its links followed. */
function placeOf({ project }: Lookups, written: string): string {
  const absolute = resolve(project.root, written.replaceAll('\\', '/'));
  const path =
    project.inside(absolute) === undefined ? undefined : project.inside(project.tree.locate(absolute).realPath);
  if (path === undefined) throw new Refusal(`${written} is outside the project`);
  return path;
}

function trackedPlace(lookups: Lookups, written: string, wanted?: 'file' | 'folder'): string {
  const { index } = lookups.project;
  const path = placeOf(lookups, written);
  const isFile = index.hasFile(path);
  if (isFile ? !isTracked(lookups, path) : !index.someFileIn(path, (file) => isTracked(lookups, file))) {
    const alike = index.filesNamed(nameOf(path)).filter((file) => isTracked(lookups, file));
    const hint = alike.length > 0 ? `; paths start at the root, as in ${listOf(alike)}` : '';
    throw new Refusal(`${written} is no tracked ${wanted ?? 'file or folder'} of the project${hint}`);
  }
  if (wanted && isFile !== (wanted === 'file')) throw new Refusal(`${written} is no ${wanted}`);
  const bar = isFile && (lookups.whyBarred(path) ?? (lookups.isDenied(path) && 'is denied to Claude by a Read rule'));
  if (bar) throw new Refusal(`${written} ${bar}, so it cannot be cited`);
  return path;
}

/** Without its comments, and with each line trimmed. */
const tidy = (quote: string, path: string) =>
  quotableText(quote, path)
    .trim()
    .replace(/\s*\n\s*/g, '\n');

async function whyNotFound(text: string, path: string, quote: string): Promise<string> {
  const cited = `"${shorten(quote, 80)}"`;
  const written = quotableText(text, '');
  if (placesOf(written, { quote }).length > 0) return `${cited} is only in a comment of ${path}; quote code that runs`;
  const near = nearestLines(text, path, { quote });
  const hint = near
    ? `; line ${near.line} has: ${await withoutSecrets(near.text).then((line) => shorten(line, 200))}`
    : '';
  return `${cited} is not in ${path}${written.includes(quote) ? ' as whole words and values' : ''}${hint}`;
}

async function quotePin(lookups: Lookups, citation: CitationWith<'quote'>): Promise<Pin> {
  const file = trackedPlace(lookups, citation.file, 'file');
  const text = lookups.text(file);
  if (text === undefined) throw new Refusal(`${file} cannot be read, or is over 4 MB`);
  const code = quotableText(text, file);
  const find = async (written: string) => {
    // What looks like a comment in a fragment may be part of a string in the file.
    const found = [written.trim(), tidy(written, file)].find((quote) => placesOf(code, { quote }).length > 0);
    if (found === undefined) throw new Refusal(await whyNotFound(text, file, written));
    return tidy(found, '');
  };
  const [quote, after] = [await find(citation.quote), citation.after && (await find(citation.after))];
  if (!/[\p{L}\p{N}]/u.test(quote)) throw new Refusal(`"${quote}" holds no name or value`);
  const needed = after ? REACHES.find((reach) => placesOf(code, { quote, after, reach }).length > 0) : undefined;
  if (after && needed === undefined)
    throw new Refusal(`"${shorten(quote, 80)}" does not follow closely on "${shorten(after, 80)}" in ${file}`);
  // Code gets added between two blocks, so there is room for as many again.
  const sought = { quote, after, reach: needed ? needed * 2 : undefined };
  const places = placesOf(code, sought);
  const lines = places.map(({ start }) => lineAt(code, start));
  if (places.length > MOST_TWINS)
    throw new Refusal(
      `"${shorten(quote, 80)}" stands ${places.length} times in ${file} (lines ${listOf(lines.map(String), 5)}); quote what only one has, or name its owner in "after"`,
    );
  await refuseSecrets(text, lines, [quote, after ?? ''].join('\n'));
  const only = keyWordOf(quote) && !(await lookups.holderOf(sought, { folder: '', ending: extensionOf(file) }, file));
  return {
    file,
    ...sought,
    ...(places.length > 1 ? { times: places.length } : !after && { under: ownerAt(code, places[0]?.start ?? 0) }),
    ...(only && mayHoldCode(file) && { only }),
  };
}

/** A credential often shows only by the name beside it, which the quote may leave out. */
async function refuseSecrets(text: string, lines: readonly number[], quoted: string): Promise<void> {
  const all = quotableText(text, '').split('\n');
  for (const line of lines) {
    const around = all.slice(Math.max(0, line - 60), line + 60).join('\n');
    const [before, kept] = [new Set(tokensOf(around)), new Set(tokensOf(await withoutSecrets(around)))];
    if (tokensOf(quoted).some((token) => token.length > 3 && before.has(token) && !kept.has(token)))
      throw new Refusal('a quote holds a credential, which the record never keeps; quote the name without its value');
  }
}

async function countPin(lookups: Lookups, citation: CitationWith<'count'>): Promise<Pin> {
  const place = trackedPlace(lookups, citation.in);
  const pin = { ...citation, in: place, count: tidy(citation.count, '') };
  const name = place || 'the project';
  if (!lookups.project.index.hasFile(place)) {
    const files = lookups.filesIn({ ...pin, folder: place }).filter((path) => pin.times > 0 || mayHoldCode(path));
    if (files.length === 0) throw new Refusal(`${name} holds no code${pin.ending ? ` in ${pin.ending} files` : ''}`);
    if (pin.times > 0 && files.length > MOST_COUNTED_FILES)
      throw new Refusal(`a count may span ${MOST_COUNTED_FILES} files, and ${name} has ${files.length}; use "covers"`);
    if (!keyWordOf(pin.count)) throw new Refusal('a count over a folder needs a word or a number in its text');
  }
  const { state, times, holder, line } = await checkPin(lookups, pin);
  if (state === 'holds') return pin;
  if (state === 'unknown') throw new Refusal(`not all of ${name} can be read`);
  if (times === pin.times) throw new Refusal(`"${pin.after}" is not in ${name}`);
  const cited = `"${shorten(pin.count, 80)}"`;
  throw new Refusal(
    holder
      ? `${cited} stands in ${holder}:${line}`
      : `${cited} stands ${count(times ?? 0, 'time')} there in ${name} as whole words outside comments, not ${pin.times}`,
  );
}

function folderPin(lookups: Lookups, citation: CitationWith<'folder'>): Pin {
  const area = { ...citation, folder: trackedPlace(lookups, citation.folder, 'folder') };
  const names = lookups.namesIn(area, (path) => isTracked(lookups, path));
  const loose = lookups.namesIn(area).filter((name) => !names.includes(name));
  if (loose.length > 0)
    throw new Refusal(`git does not track ${listOf(loose)} in ${citation.folder}; pin each item by its path`);
  if (names.length > MOST_NAMES) throw new Refusal(`${citation.folder} has over ${MOST_NAMES} entries; use "covers"`);
  return { ...area, names };
}

function pathPin(lookups: Lookups, { path: written, exists }: CitationWith<'path'>): Pin {
  const { project } = lookups;
  const named = project.inside(resolve(project.root, written.replaceAll('\\', '/'))) ?? '';
  // A link or a submodule is there under its own name, wherever it leads.
  const isOwnEntry = project.isTracked(project.absolute(named)) || project.opaqueFolders().includes(named);
  if (exists) return { path: isOwnEntry ? named : trackedPlace(lookups, written), exists };
  const path = placeOf(lookups, written);
  const presence = project.presence(project.absolute(path));
  if (presence === 'absent') return { path, exists };
  throw new Refusal(
    presence === 'present' ? `${written} exists` : `git ignores ${written}, so its absence proves nothing`,
  );
}

export async function makePin(lookups: Lookups, citation: Citation): Promise<Pin> {
  if ('quote' in citation) return quotePin(lookups, citation);
  if ('count' in citation) return countPin(lookups, citation);
  if ('folder' in citation) return folderPin(lookups, citation);
  if ('path' in citation) return pathPin(lookups, citation);
  const covers = trackedPlace(lookups, citation.covers);
  const sample = lookups.sampleOf({ ...citation, folder: covers });
  if (sample.length === 0) throw new Refusal(`${citation.covers} holds no such files`);
  return { ...citation, covers, sample: sample.join(' ') };
}
