import { join } from '../util/paths.ts';
import type { Project } from './project.ts';

/** Deleting its files may leave a folder behind on this disk, but no other checkout has it. */
export function isEmptyFolder(project: Project, path: string): boolean {
  const { tree, index } = project;
  if (index.has(project.inside(path) ?? '') || tree.locate(path).kind !== 'folder' || tree.isLink(path)) return false;
  return !project.isUnlisted(path) && tree.names(path).every((name) => isEmptyFolder(project, join(path, name)));
}
