// Finds the removed files and folders that a missing path may have named.

import type { FileIndex } from '../../repository/file-index.ts';
import type { Past } from '../../repository/past.ts';
import type { Project } from '../../repository/project.ts';
import { isForeign } from '../../repository/sources.ts';
import { isSample } from '../../repository/template-folders.ts';
import { isWithin, nameOf, parentOf } from '../../util/paths.ts';
import { latestFirst } from '../removed.ts';
import { hasExtension, type PathClaim } from './reference.ts';
import { type Candidate, type Missing, tailOf } from './resolve.ts';

export interface Match extends Candidate {
  /** How the text names it: from a folder where a reader would look, by its last segments, or in another way. */
  how: 'exact' | 'tail' | 'module' | 'wildcard';
}

/** Of the removed files that fit, only the latest are traced. */
const MOST_MATCHES = 3;

function endingLike(former: FileIndex, { reference, text }: PathClaim): Map<string, Match['how']> {
  const tail = tailOf(reference.path);
  const as = (how: Match['how'], paths: readonly string[]) => paths.map((path) => [path, how] as const);
  if (reference.shape === 'wildcard')
    return new Map(
      as(
        'wildcard',
        former.matching([`**/${tail}`], '').map((id) => former.path(id)),
      ),
    );
  const isFileName = hasExtension(tail) || !tail.includes('/');
  const fits = (path: string) => (text.endsWith('/') ? former.folders.has(path) : !isFileName || former.hasFile(path));
  // `lib/parser` may mean lib/parser.rb.
  const modules = isFileName || text.endsWith('/') ? [] : former.filesWithStem(nameOf(tail));
  return new Map([
    ...as(
      'module',
      modules.filter((path) => `/${path}`.replace(/\.\w+$/, '').endsWith(`/${tail}`)),
    ),
    ...as('tail', former.endingIn(tail).filter(fits)),
  ]);
}

/** A file that says `~/.app/config.yaml` in one place does not mean a removed `tools/config.yaml` by `config.yaml`. */
function isPlacedElsewhere({ file, reference }: PathClaim, path: string): boolean {
  const { text } = file.document.source;
  const name = `/${reference.path}`;
  return !reference.path.includes('/') && text.includes(name) && !text.includes(nameOf(parentOf(path)) + name);
}

/** Those where a reader would look come first, and then those that only end like it. */
export function matchesOf(project: Project, past: Past, claim: PathClaim, missing: Missing): Match[] {
  const { index } = project;
  const { file, reference } = claim;
  const exact = missing.candidates.map((candidate): Match => ({ ...candidate, how: 'exact' }));
  const alike = missing.tails && endingLike(past.former, claim);
  if (!alike?.size) return exact;
  const all = latestFirst(project, past, [...alike.keys()]);
  const near = all.filter((path) => (missing.within ?? [file.home]).some((folder) => isWithin(folder, path)));
  // Test data is full of names such as config.json, which the text more likely means in general.
  const mayMeanSample = reference.path.includes('/') || isSample(index, `${file.home}/`);
  const mayBeMeant = (path: string) =>
    (mayMeanSample || !isSample(index, path)) && (!isForeign(path) || isForeign(reference.path));
  const baseOf = (path: string) => tailOf(reference.path).split('/').reduce(parentOf, path);
  const others = (near.length > 0 || missing.within ? near : all)
    .filter(mayBeMeant)
    .slice(0, MOST_MATCHES)
    .filter((path) => !isPlacedElsewhere(claim, path));
  return [...exact, ...others.map((path) => ({ path, base: baseOf(path), how: alike.get(path) ?? 'tail' }))];
}
