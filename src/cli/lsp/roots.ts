// Which projects to audit for a file in the editor.
import { disk } from '../../tree/disk.ts';
import { findRepository } from '../../tree/find-repository.ts';
import { Spelling } from '../../tree/spelling.ts';
import { Tree } from '../../tree/tree.ts';
import { fromNative, isWithin, parentOf } from '../../util/paths.ts';

const MEMORY_IN_FOLDER = /\/(?:\.claude\/.*|CLAUDE(?:\.local)?\.md|AGENTS\.md)$/;

/**
 * The file's own project comes first. A file outside the editor's `folders` may be memory of theirs too, as the user's
 * own CLAUDE.md or the target of a link is.
 */
export function rootsFor(inEditor: string, editorFolders: readonly string[], home: string): string[] {
  const tree = new Tree(disk);
  const spelling = new Spelling(disk, tree);
  const path = spelling.of(inEditor);
  const folders = editorFolders.map((folder) => spelling.of(folder));
  const real = (folder: string) => spelling.real(folder);
  const repositoryOf = (folder: string) => findRepository(tree, folder)?.root;
  const holding = folders.filter((folder) => isWithin(folder, path) || isWithin(real(folder), real(path)));
  const own = repositoryOf(parentOf(path)) ?? holding.toSorted((a, b) => b.length - a.length)[0];
  const others = holding.length > 0 ? holding : folders;
  const roots = [own ?? [], others.map((folder) => repositoryOf(folder) ?? folder)].flat();

  const owner = path.replace(MEMORY_IN_FOLDER, '') || '/';
  if (own === undefined && owner !== path) {
    // Without git a project's folder is walked, and the home folder is far too large for that.
    if (!isWithin(real(owner), real(fromNative(home)))) roots.unshift(owner);
    else if (roots.length === 0 && parentOf(path) !== owner) roots.push(parentOf(path));
  }
  return [...new Set(roots.map(real))];
}
