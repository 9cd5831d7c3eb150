// Finds the definitions that earlier versions of the sources held. What is read depends on commit ids and the names
// alone, never on the clock.
import type { Project } from '../../repository/project.ts';
import type { CommitLog } from '../../tree/commit-log.ts';
import {
  blobsWithin,
  type Replacement,
  readBlobs,
  replacementsBetween,
  type SizedBlob,
} from '../../tree/old-versions.ts';
import { groupBy, once, uniqueBy } from '../../util/collections.ts';
import { isOwnSource, withoutComments, wordFinder } from './code-text.ts';
import { type Definition, definitionOf, successorOf } from './definitions.ts';
import { type Effort, effortFor, type Likelihood } from './effort.ts';
import { lastWordOf, ownerOf } from './extract.ts';
import { isHomeOf } from './search.ts';

/** A name's definition in an earlier version of a file. */
export interface OldDefinition extends Definition {
  path: string;
  /** That version, without comments. */
  code: string;
  /** A commit that held that version. Undefined for the newest one, from which the audited state differs. */
  seenIn?: string | undefined;
}

export interface Removal {
  path: string;
  isVariable: boolean;
  /** Undefined when the change is not committed yet. */
  commit: string | undefined;
  /** The newest commit that held the definition. */
  lastSeenIn: string;
  successor: string | undefined;
}

const BYTES_PER_CALL = 4_000_000;
/** Git unpacks the next versions while these are searched. */
const CALLS_AHEAD = 2;
/** Keeps a command line within what Windows allows. */
const MOST_TRACED_FILES = 200;
const MOST_TRACED_BYTES = 64_000_000;

function definitionIn(name: string, code: string, path: string): Definition | undefined {
  const owner = ownerOf(name);
  if (!owner) return definitionOf(name, code, path);
  const whole = definitionOf(name, code, path);
  if (whole) return { ...whole, at: whole.at + owner.length + 2 };
  return isHomeOf(owner, code, path) ? definitionOf(lastWordOf(name), code, path) : undefined;
}

/** Collects the first definition of each name in the texts that it is shown. */
export class OldDefinitions {
  readonly found = new Map<string, OldDefinition>();
  private readonly byWord: Map<string, string[]>;
  private readonly find: (text: string) => Set<string>;

  constructor(names: readonly string[]) {
    this.byWord = groupBy(names, lastWordOf);
    this.find = wordFinder(this.byWord.keys());
  }

  add(path: string, text: string, seenIn?: string): void {
    const code = once(() => withoutComments(text, path));
    for (const word of this.find(text)) {
      for (const name of this.byWord.get(word) ?? []) {
        // Most words are only used here, and that shows without taking the comments out.
        const definition = !this.found.has(name) && definitionIn(name, text, path) && definitionIn(name, code(), path);
        if (definition) this.found.set(name, { ...definition, path, code: code(), seenIn });
      }
    }
  }
}

/** Pairs of commits that cover the log, further apart the older they are. */
function stretchesOf(commits: readonly string[], { stride, commits: reach }: Effort): [newer: string, older: string][] {
  const last = commits.length - 1;
  const places = [0];
  for (let step = 0; (places.at(-1) ?? 0) < last; step += 1) places.push(Math.min(last, Math.round(stride ** step)));
  const ids = [...new Set(places)].flatMap((place) => (place <= reach ? (commits[place] ?? []) : []));
  return ids.slice(1).map((older, at) => [ids[at] ?? '', older]);
}

const idsOf = async (log: CommitLog) => (await log.commits()).map(({ id }) => id);

function inCalls(blobs: readonly SizedBlob[]): SizedBlob[][] {
  let bytes = 0;
  const calls = groupBy(blobs, ({ size }) => {
    bytes += size;
    return Math.floor(bytes / BYTES_PER_CALL);
  });
  return [...calls.values()];
}

/** Where an old version of a source defined a name. */
export interface OldPlace {
  path: string;
  seenIn?: string | undefined;
}

/** Finds definitions in as many old versions of sources as the effort allows: the likeliest first, then the newest. */
export async function lookBack(
  project: Project,
  log: CommitLog,
  names: readonly string[],
  likelihood: Likelihood,
): Promise<Map<string, OldPlace>> {
  const effort = effortFor(project);
  const { cache } = log.git;
  const subject = [
    'definitions',
    await log.id(),
    JSON.stringify(effort),
    names.join(),
    ...likelihood.documents.map(({ id }) => id),
  ];
  const found = await cache.get(subject, () => readOldVersions(project, log, names, likelihood, effort));
  return new Map(found);
}

async function readOldVersions(
  project: Project,
  log: CommitLog,
  names: readonly string[],
  { rankOf }: Likelihood,
  effort: Effort,
) {
  const stretches = stretchesOf(await idsOf(log), effort);
  const olderThan = new Map(stretches);
  const replaced = uniqueBy(
    (await replacementsBetween(log.git, stretches)).filter(({ path }) => isOwnSource(path)),
    ({ oldId }) => oldId,
  );
  const ranks = groupBy(replaced, ({ path, newId }) => rankOf(path) || (newId ? 0 : -1));
  const chosen = [...ranks]
    .sort(([a], [b]) => a - b)
    .flatMap(([, own]) => own)
    .slice(0, effort.files);
  const blobs = await blobsWithin(
    log.git,
    chosen.map(({ oldId }) => oldId),
    effort.bytes,
  );
  const byId = new Map(blobs.map((blob) => [blob.id, blob]));
  const versions = replaced.filter(({ oldId }) => byId.has(oldId));
  const versionOf = new Map(versions.map((version) => [version.oldId, version]));
  // Newest first, so that a definition which moved is found in its last file.
  const calls = inCalls(versions.flatMap(({ oldId }) => byId.get(oldId) ?? []));
  const places = versions.map(({ oldId, path, commit }) => `${oldId} ${olderThan.get(commit)} ${path}`);
  const start = (call: SizedBlob[]) => {
    const texts = readBlobs(log.git, call);
    // Its failure is thrown when its turn comes.
    texts.catch(() => {});
    return texts;
  };
  return log.git.keep(['definitions', names.join(), ...places], async () => {
    const definitions = new OldDefinitions(names);
    const waiting = calls.slice(0, CALLS_AHEAD).map(start);
    for (const done of calls.keys()) {
      project.progress('Searching history', done, calls.length);
      const texts = (await waiting.shift()) ?? [];
      waiting.push(...calls.slice(done + CALLS_AHEAD, done + CALLS_AHEAD + 1).map(start));
      for (const [id, text] of texts) {
        const { path, commit } = versionOf.get(id) as Replacement;
        definitions.add(path, text, olderThan.get(commit));
      }
    }
    return [...definitions.found].map(([name, { path, seenIn }]): [string, OldPlace] => [name, { path, seenIn }]);
  });
}

/** The removal of a definition that the newest commit still holds. */
export function uncommittedRemoval(project: Project, log: CommitLog, old: OldDefinition): Removal {
  const { path, isVariable, code } = old;
  const now = withoutComments(project.tree.textOf(project.absolute(path)) ?? '', path);
  return { path, isVariable, commit: undefined, lastSeenIn: log.tip, successor: successorOf(old, code, now) };
}

/** For each name, the newest commit that took its definition out of `path`. Without `seenIn`, all history is read. */
export async function committedRemovals(
  log: CommitLog,
  committed: readonly (readonly [name: string, place: OldPlace])[],
): Promise<Map<string, Removal>> {
  if (committed.length === 0) return new Map();
  const subject = [
    'removed definitions',
    await log.id(),
    ...committed.flatMap(([name, { path, seenIn }]) => [name, path, seenIn]),
  ];
  return new Map(await log.git.cache.get(subject, async () => [...(await traceDefinitions(log, committed))]));
}

async function traceDefinitions(log: CommitLog, committed: readonly (readonly [name: string, place: OldPlace])[]) {
  const removals = new Map<string, Removal>();
  const commits = await idsOf(log);
  const oldest = committed.reduce(
    (most, [, { seenIn }]) => Math.max(most, seenIn ? commits.indexOf(seenIn) : commits.length - 1),
    0,
  );
  const steps = commits.slice(0, oldest).map((id, at) => [id, commits[at + 1] ?? ''] as const);
  const edits = await replacementsBetween(
    log.git,
    steps,
    [...new Set(committed.map(([, { path }]) => path))].slice(0, MOST_TRACED_FILES),
  );
  const ids = edits.flatMap(({ oldId, newId }) => (newId ? [newId, oldId] : oldId));
  const texts = await readBlobs(log.git, await blobsWithin(log.git, ids, MOST_TRACED_BYTES));
  const editsByPath = groupBy(edits, ({ path }) => path);
  for (const [name, { path }] of committed) {
    for (const { commit, oldId, newId = '' } of editsByPath.get(path) ?? []) {
      const text = texts.get(oldId) ?? '';
      const code = text.includes(lastWordOf(name)) ? withoutComments(text, path) : '';
      const definition = definitionIn(name, code, path);
      if (!definition) continue;
      const successor = successorOf(definition, code, withoutComments(texts.get(newId) ?? '', path));
      removals.set(name, {
        path,
        isVariable: definition.isVariable,
        commit: commit.slice(0, 7),
        lastSeenIn: `${commit}^`,
        successor,
      });
      break;
    }
  }
  return removals;
}
