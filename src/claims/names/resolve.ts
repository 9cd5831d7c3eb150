// Decides which names to search for, and where. Most names hold or are a library's, and reading every source to learn
// that is slow, so a usual run starts from the definitions that history removed and searches only for those.
import type { Project } from '../../repository/project.ts';
import { once } from '../../util/collections.ts';
import { nameOf } from '../../util/paths.ts';
import type { Settled } from '../claim.ts';
import { isOwnSource, mayHoldCode } from './code-text.ts';
import { effortFor, likelihoodOf, UNLIKELY } from './effort.ts';
import { lastWordOf, type NameClaim } from './extract.ts';
import {
  committedRemovals,
  lookBack,
  OldDefinitions,
  type OldPlace,
  type Removal,
  uncommittedRemoval,
} from './look-back.ts';
import { missingClassFiles, missingMembers } from './modules.ts';
import { decidingWords, NameSearch } from './search.ts';

export type NameResolution = Settled | ({ status: 'removed' } & Removal) | { status: 'no-member'; path: string };

const FOUND: Settled = { status: 'found', reason: 'the code holds it' };
const unknownSince = (reason: string): Settled => ({ status: 'unknown', reason });

/** Returns a function that looks up the result for one of the claims. */
export async function resolveNames(
  project: Project,
  claims: readonly NameClaim[],
): Promise<(claim: NameClaim) => NameResolution> {
  const { history, index, isDeep } = project;
  const names = [...new Set(claims.map(({ name }) => name))];
  // Even a name that is not searched for today would be, after an edit of its definition.
  project.tree.noteWords(names.flatMap(decidingWords));
  const readsOnlyDiff = !isDeep && history.source?.isComparison === true;
  const isSearchedWhole = !readsOnlyDiff && effortFor(project).searchesFirst;
  const whole = isSearchedWhole ? new NameSearch(project, names) : undefined;
  if (isDeep) await whole?.inFiles(namesakesOf(project, names));
  await whole?.everywhere();
  const open = whole ? [...whole.missing] : names;

  const old = await oldDefinitionsOf(project, claims, open, readsOnlyDiff);
  const members = missingMembers(project, readsOnlyDiff ? [] : claims);
  const homes = new Map([
    ...missingClassFiles(project, readsOnlyDiff ? [] : claims),
    ...old.committed,
    ...old.uncommitted,
  ]);
  const suspects = new Set([...homes.keys(), ...[...members.keys()].map(({ name }) => name)]);
  const search = whole ?? new NameSearch(project, suspects);
  if (!whole)
    await searchOutwards(
      project,
      search,
      [...homes.values()].map(({ path }) => path),
    );

  const gone = [...homes].filter(([name]) => search.isComplete && search.missing.has(name));
  const log = gone.length > 0 ? history.open() : undefined;
  const committed = gone.filter(([name]) => !old.uncommitted.has(name));
  const removals =
    log &&
    (await committedRemovals(log, committed).catch((error) => history.giveUp(error, new Map<string, Removal>())));
  for (const [name, definition] of old.uncommitted)
    if (log && search.missing.has(name)) removals?.set(name, uncommittedRemoval(project, log, definition));
  if (!search.isComplete && search.missing.size > 0)
    project.notices.add('Names in code were not checked in full: some source files could not be read.');

  const pathWords = once(() => new Set(index.files.filter(mayHoldCode).flatMap((path) => path.split(/\W+/))));
  const unseen = unknownSince(
    readsOnlyDiff
      ? 'this change removes no definition of it'
      : isDeep
        ? 'the history that was read never defined it, so it may belong to a library or an example'
        : 'the history that was read removed no definition of it; --deep reads more',
  );
  return (claim) => {
    const { name } = claim;
    if (!search.missing.has(name)) return whole || suspects.has(name) ? FOUND : unseen;
    if (!search.isComplete) return unknownSince('some source files could not be read');
    const [removal, path] = [removals?.get(name), members.get(claim)];
    if (!removal?.successor && pathWords().has(name))
      return { status: 'found', reason: 'a file or folder has this name' };
    if (removal) return { status: 'removed', ...removal };
    return path ? { status: 'no-member', path } : unseen;
  };
}

const namesakesOf = ({ index }: Project, names: Iterable<string>) =>
  [...names].flatMap((name) => index.filesWithStem(lastWordOf(name)));

/** Most definitions are still in their file, in one of the same name, or in another that the change touched. */
async function searchOutwards(project: Project, search: NameSearch, homes: readonly string[]): Promise<void> {
  const { history, index } = project;
  await search.inFiles(homes);
  if (search.missing.size === 0) return;
  await search.inFiles(namesakesOf(project, search.missing));
  await search.inFiles(homes.flatMap((path) => (index.hasFile(path) ? [] : index.filesNamed(nameOf(path)))));
  await search.inFiles((await history.uncommitted()).map(({ path, movedTo }) => movedTo ?? path));
  await search.everywhere();
}

/** The definitions in the versions of files that commits replaced, and in those that the audited state replaces. */
async function oldDefinitionsOf(
  project: Project,
  claims: readonly NameClaim[],
  names: readonly string[],
  readsOnlyDiff: boolean,
) {
  const { history, snapshot } = project;
  const uncommitted = new OldDefinitions(names);
  const log = names.length > 0 && history.open();
  const likelihood = likelihoodOf(claims, names);
  const checksAll = readsOnlyDiff || effortFor(project).checksEveryFile;
  const readChange = async () => {
    const mayBeEdited = (path: string) => checksAll || likelihood.rankOf(path) < UNLIKELY;
    for (const [path, text] of (await snapshot.replaced?.(isOwnSource, mayBeEdited)) ?? []) uncommitted.add(path, text);
  };
  const orNothing = <T>(read: Promise<T>) => read.catch((error) => history.giveUp(error, undefined));
  const [, committed] = log
    ? await Promise.all([
        orNothing(readChange()),
        readsOnlyDiff ? undefined : orNothing(lookBack(project, log, names, likelihood)),
      ])
    : [];
  return { committed: committed ?? new Map<string, OldPlace>(), uncommitted: uncommitted.found };
}
