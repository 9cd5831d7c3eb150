// Finds the file or folder that a missing path once named.

import type { FormerPaths } from '../../repository/former-paths.ts';
import type { Fate } from '../../repository/history.ts';
import type { Project } from '../../repository/project.ts';
import { isSample } from '../../repository/template-folders.ts';
import { isWithin, nameOf, parentOf } from '../../util/paths.ts';
import { homeFolderOf } from '../home-folder.ts';
import type { PathClaim } from './extract.ts';
import { hasExtension } from './reference.ts';
import { type Candidate, type Missing, tailOf } from './resolve.ts';

export interface Trace extends Candidate {
  fate: Fate;
  /** How the text names it: from a folder where a reader would look, by its last segments, or in another way. */
  match: 'exact' | 'tail' | 'module' | 'wildcard';
}

/** Of the removed files that fit, only the latest are traced. */
const MOST_MATCHES = 3;

type Match = Omit<Trace, 'fate'>;

function matchesIn(former: FormerPaths, { reference, text }: PathClaim): Match[] {
  const tail = tailOf(reference.path);
  const as = (match: Match['match']) => (path: string) => ({
    path,
    match,
    base: tail.split('/').reduce((folder) => parentOf(folder), path),
  });
  if (reference.shape === 'wildcard') return former.matching(tail).map(as('wildcard'));
  if (text.endsWith('/')) return former.foldersEndingIn(tail).map(as('tail'));
  const files = former.filesEndingIn(tail).map(as('tail'));
  return hasExtension(tail) || !tail.includes('/')
    ? files
    : [...files, ...former.foldersEndingIn(tail).map(as('tail')), ...former.modulesEndingIn(tail).map(as('module'))];
}

export const mayNameAnyOf = (former: FormerPaths, claim: PathClaim): boolean => matchesIn(former, claim).length > 0;

/** A file that says `~/.app/config.yaml` in one place does not mean a removed `tools/config.yaml` by `config.yaml`. */
function isPlacedElsewhere({ file, reference }: PathClaim, { path }: Match): boolean {
  const { text } = file.document.source;
  const name = `/${reference.path}`;
  return !reference.path.includes('/') && text.includes(name) && !text.includes(nameOf(parentOf(path)) + name);
}

/** The removed files and folders that the claim may mean, although no reader would look for it there. */
function likelyMatches(project: Project, claim: PathClaim, former: FormerPaths): Match[] {
  const { index } = project;
  const matches = matchesIn(former, claim).filter(({ path }) => !index.has(path));
  if (matches.length === 0) return [];
  const home = homeFolderOf(project, claim.file);
  const near = matches.filter(({ path }) => isWithin(home, path));
  // Test data is full of names such as config.json, which the text more likely means in general.
  const mayMeanSample = claim.reference.path.includes('/') || isSample(index, `${home}/`);
  return (near.length > 0 ? near : matches)
    .filter(({ path }) => mayMeanSample || !isSample(index, path))
    .slice(0, MOST_MATCHES)
    .filter((match) => !isPlacedElsewhere(claim, match));
}

/** The questions of all claims that are traced in one tick share their git calls. */
export async function traceMissing(
  project: Project,
  claim: PathClaim,
  { candidates, search }: Missing,
): Promise<Trace | undefined> {
  const { history } = project;
  const former = search && (await (search === 'history' ? history.everRemoved() : history.justRemoved()));
  const matches = [
    ...candidates.map((candidate): Match => ({ ...candidate, match: 'exact' })),
    ...(former ? likelyMatches(project, claim, former) : []),
  ];
  const fates = await history.fatesOf(matches.map(({ path }) => path));
  const found = matches.find(({ path }) => fates.has(path));
  return found && { ...found, fate: fates.get(found.path) as Fate };
}
