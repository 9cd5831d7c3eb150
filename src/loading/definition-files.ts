// The Markdown files that define subagents, skills, commands and output styles.

import { readFrontmatter } from '../markdown/frontmatter.ts';
import { Source } from '../markdown/source.ts';
import type { Tree } from '../tree/tree.ts';
import type { Level } from '../types.ts';
import { isWithin, join, lineage } from '../util/paths.ts';
import type { Launch } from './launch.ts';
import type { Release } from './releases.ts';

export interface DefinitionFile {
  path: string;
  text: string;
  fields: Record<string, unknown>;
  /** The text after the frontmatter. */
  body: string;
}

/** A `.claude` folder, or the user's. */
export interface ClaudeFolder {
  path: string;
  level: Level;
}

/** The folders that may hold definitions. The project's come nearest first. */
export function claudeFoldersOf({ cwd, repository, personal, addedFolders }: Launch) {
  const inside = (folder: string, level: Level): ClaudeFolder => ({ path: join(folder, '.claude'), level });
  const user: ClaudeFolder[] = personal ? [{ path: personal.configFolder, level: 'user' }] : [];
  return {
    managed: personal ? [inside(personal.managedFolder, 'managed')] : [],
    user,
    project: lineage(cwd)
      .filter((folder) => isWithin(repository?.root ?? cwd, folder))
      .toReversed()
      .map((folder) => inside(folder, 'project')),
    added: addedFolders.map((folder) => inside(folder, 'project')),
  };
}

export function readDefinition(tree: Tree, path: string): DefinitionFile | undefined {
  const text = tree.textOf(path);
  if (text === undefined) return undefined;
  const source = new Source(text);
  const frontmatter = readFrontmatter(source);
  return { path, text, fields: frontmatter?.data ?? {}, body: source.text.slice(frontmatter?.end ?? 0) };
}

/** The `.md` files at any depth. */
function definitionPathsIn(tree: Tree, folder: string, walked = new Set<string>()): string[] {
  const { realPath } = tree.locate(folder);
  if (walked.has(realPath)) return [];
  walked.add(realPath);
  return tree.names(folder).flatMap((entry) => {
    const path = join(folder, entry);
    if (tree.locate(path).kind === 'folder') return definitionPathsIn(tree, path, walked);
    return entry.endsWith('.md') ? path : [];
  });
}

export const definitionFilesIn = (tree: Tree, folder: string): DefinitionFile[] =>
  definitionPathsIn(tree, folder).flatMap((path) => readDefinition(tree, path) ?? []);

/** Whether the client keeps a folder of `skills/` for the skills that it syncs from an account. */
export const isReservedSkillName = (name: string, { syncedSkills }: Release): boolean =>
  syncedSkills && name.toLowerCase() === 'synced';

/** The skills of a `.claude` folder: the client looks only for `skills/NAME/SKILL.md`. */
export const skillPathsIn = ({ tree, release }: Launch, claudeFolder: string): string[] =>
  tree
    .names(join(claudeFolder, 'skills'))
    .filter((name) => !isReservedSkillName(name, release))
    .map((name) => join(claudeFolder, `skills/${name}/SKILL.md`))
    .filter((path) => tree.isFile(path));

/** The files of the skills, commands and subagents in one `.claude` folder. */
export const invocablePathsIn = (launch: Launch, claudeFolder: string): string[] => [
  ...skillPathsIn(launch, claudeFolder),
  ...['commands', 'agents'].flatMap((name) => definitionPathsIn(launch.tree, join(claudeFolder, name))),
];

/** The same in every folder that a launch looks at. */
export const definitionPathsOf = (launch: Launch): string[] =>
  Object.values(claudeFoldersOf(launch))
    .flat()
    .flatMap(({ path }) => invocablePathsIn(launch, path));
