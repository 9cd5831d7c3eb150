// Files that are meant as skills, in places where the client never looks for one.

import { invocablePathsIn, isReservedSkillName, readDefinition } from '../loading/definition-files.ts';
import type { Launch } from '../loading/launch.ts';
import type { Tree } from '../tree/tree.ts';
import type { Level } from '../types.ts';
import { join, nameOf, parentOf } from '../util/paths.ts';

interface LostSkill {
  path: string;
  name: string;
  reason: string;
}

const LAYOUT = 'Claude Code finds a skill only at skills/NAME/SKILL.md';

/** `_drafts` and `.old` are put aside on purpose. */
const isSetAside = (name: string) => /^[._]/.test(name);
const hasDescription = (tree: Tree, path: string) => !!readDefinition(tree, path)?.fields.description;

function looseFile(tree: Tree, path: string): LostSkill[] {
  const stem = /^(.+)\.md$/.exec(nameOf(path))?.[1];
  const file = stem && !/^(readme|index)\b/i.test(stem) && readDefinition(tree, path);
  if (!stem || !file) return [];
  if (stem === 'SKILL') {
    const { name } = file.fields;
    return [{ path, name: typeof name === 'string' && /^[\w-]+$/.test(name) ? name : 'NAME', reason: LAYOUT }];
  }
  // Capitals mark a file about the folder, such as CONTRIBUTING.md.
  const isAboutFolder = !/\p{Ll}/u.test(stem) && /\p{Lu}/u.test(stem) && !file.fields.description;
  return isAboutFolder || !file.body.trim() ? [] : [{ path, name: stem, reason: LAYOUT }];
}

/** The skills below a folder that only groups them. A skill's own files, and those of a plugin, are not looked at. */
function groupedSkills(tree: Tree, folder: string, depthLeft: number): LostSkill[] {
  const names = tree.names(folder);
  if (names.includes('.claude-plugin')) return [];
  if (names.includes('SKILL.md')) return [{ path: join(folder, 'SKILL.md'), name: nameOf(folder), reason: LAYOUT }];
  if (depthLeft === 0) return [];
  return names.flatMap((name) => (isSetAside(name) ? [] : groupedSkills(tree, join(folder, name), depthLeft - 1)));
}

function folderWithoutSkill(tree: Tree, folder: string, level: Level): LostSkill[] {
  const name = nameOf(folder);
  const misnamed = tree
    .names(folder)
    .find(
      (entry) =>
        /^skills?\.(md|mdx|markdown|md\.txt)$/i.test(entry) ||
        (entry === `${name}.md` && hasDescription(tree, join(folder, entry))),
    );
  // The user's folder is not searched in depth: tools keep whole collections there.
  if (!misnamed) return level === 'user' ? [] : groupedSkills(tree, folder, 2);
  const onlyCase = misnamed.toLowerCase() === 'skill.md';
  const reason = `the name must be SKILL.md${onlyCase ? ', wherever file names have letter case' : ''}`;
  return [{ path: join(folder, misnamed), name, reason }];
}

function candidatesIn({ tree, release }: Launch, claudeFolder: string, level: Level): LostSkill[] {
  const skills = join(claudeFolder, 'skills');
  const misplaced = tree.names(skills).flatMap((name) => {
    const path = join(skills, name);
    const skill = join(path, 'SKILL.md');
    if (isReservedSkillName(name, release) && tree.isFile(skill))
      return { path: skill, name: 'NAME', reason: `Claude Code keeps the folder name ${name} for itself` };
    if (isSetAside(name) || tree.locate(skill).kind !== 'missing') return [];
    return tree.isFile(path) ? looseFile(tree, path) : folderWithoutSkill(tree, path, level);
  });
  const inSingular = tree.names(claudeFolder).includes('skill')
    ? groupedSkills(tree, join(claudeFolder, 'skill'), 1)
    : [];
  return [...misplaced, ...inSingular.map((skill) => ({ ...skill, reason: 'the folder must be named skills' }))];
}

/** How a text tells one file from another: by its name or, for a SKILL.md, by its folder too. */
const shortNameOf = (path: string) =>
  /^skill\.md$/i.test(nameOf(path)) ? `${nameOf(parentOf(path))}/${nameOf(path)}` : nameOf(path);

/** Unicode classes are slow, so only the words that may name a file are searched with them. */
const wordsWithExtension = (text: string) => text.match(/(?<!\S)(?=\S*?\.md)\S+/g)?.join(' ') ?? '';

const filesNamedIn = (text: string) =>
  (wordsWithExtension(text).match(/[\p{L}\p{N}_./-]+/gu) ?? []).flatMap((word) => {
    const path = word.endsWith('.') ? word.slice(0, -1) : word;
    return path.endsWith('.md') ? shortNameOf(`/${path}`) : [];
  });

/**
 * Leaves out a file that Claude reaches in another way: through a link that makes it a skill, or because memory, a
 * skill, a command or a subagent names it.
 */
export function lostSkills(
  launch: Launch,
  claudeFolder: string,
  level: Level,
  namedInMemory: () => ReadonlySet<string>,
) {
  const { tree } = launch;
  const candidates = candidatesIn(launch, claudeFolder, level);
  if (candidates.length === 0) return [];
  const working = invocablePathsIn(launch, claudeFolder).flatMap((path) => {
    const text = tree.textOf(path);
    return text === undefined ? [] : { path, text };
  });
  const linked = new Set(working.map(({ path }) => tree.locate(path).realPath));
  const named = markdownNamesIn(working.map(({ text }) => text));
  const isReached = (path: string) =>
    linked.has(tree.locate(path).realPath) || [named, namedInMemory()].some((names) => names.has(shortNameOf(path)));
  return candidates
    .filter(({ path }) => !isReached(path))
    .map(({ path, name, reason }) => {
      const skill = join(claudeFolder, `skills/${name}/SKILL.md`);
      // A new skill folder would hide the command of its name.
      const command = join(claudeFolder, `commands/${name}.md`);
      return { path, reason, shouldBe: parentOf(path) !== parentOf(skill) && tree.isFile(command) ? command : skill };
    });
}

export const markdownNamesIn = (texts: readonly string[]): Set<string> => new Set(texts.flatMap(filesNamedIn));
