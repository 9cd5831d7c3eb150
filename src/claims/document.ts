// Any text with claims, and the folders that it speaks from. It need not be memory, or load.
import { isScoped, rootOf } from '../loading/load.ts';
import type { MemoryFile, TextFile } from '../memory/memory-file.ts';
import type { ProjectModel } from '../memory/project-model.ts';
import { literalPrefix } from '../repository/globs.ts';
import type { Project } from '../repository/project.ts';
import { join, lineage, parentOf } from '../util/paths.ts';

/** Folders are from the root. */
export interface ClaimDocument extends TextFile {
  /** The folder that it is about. */
  home: string;
  /** The folders that the patterns of its `paths` start with. */
  scope: string[];
  /** Where a relative path may start, nearest first: its home, its own folder, its scope, and all above them. */
  bases: string[];
  /** Who acts on it, as a message names them. */
  reader: 'Claude' | 'an agent';
}

const MOST_SCOPE_FOLDERS = 20;

const homeAt = (project: Project, path: string) =>
  parentOf(project.inside(path) ?? '').replace(/(^|\/)\.claude(\/.*)?$/, '');

/** `web` for web/CLAUDE.md, for web/.claude/rules/a.md, and for the files that they import. */
export const homeFolderOf = (project: Project, file: MemoryFile): string => homeAt(project, rootOf(file).path);

/** By default a text is about its own folder. */
export function documentOf(
  project: Project,
  { path, realPath, document, isProse }: TextFile,
  { home = homeAt(project, path), scope = [], reader = 'an agent' }: Partial<ClaimDocument> = {},
): ClaimDocument {
  const folders = [path, realPath].map((name) => parentOf(project.inside(name) ?? ''));
  const bases = [...new Set([home, ...folders, ...scope].flatMap((folder) => lineage(folder).reverse()))];
  return { path, realPath, document, isProse, home, scope, bases, reader };
}

export function documentOfMemory(project: Project, file: MemoryFile): ClaimDocument {
  const { index } = project;
  const home = homeFolderOf(project, file);
  const globs = isScoped(file) ? (file.content.scope?.globs ?? []) : [];
  const starts = globs
    .map((glob) => join(home, literalPrefix(glob)))
    .map((path) => (index.hasFile(path) ? parentOf(path) : path));
  const scope = [...new Set(starts)].filter((path) => index.folders.has(path)).slice(0, MOST_SCOPE_FOLDERS);
  return documentOf(project, file, { home, scope, reader: 'Claude' });
}

/** The documents whose claims an audit checks. */
export const documentsOf = ({ project, memory }: ProjectModel): ClaimDocument[] => [
  ...memory.aboutProject.map((file) => documentOfMemory(project, file)),
  ...memory.forOtherAgents.map((file) => documentOf(project, file)),
];
