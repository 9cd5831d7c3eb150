// What the user's files add to every launch besides memory. The recordings are in fixtures/context/.
import type { Tree } from '../tree/tree.ts';
import type { Level } from '../types.ts';
import { isRecord, uniqueBy } from '../util/collections.ts';
import { join, nameOf, parentOf } from '../util/paths.ts';
import {
  type ClaudeFolder,
  claudeFoldersOf,
  type DefinitionFile,
  definitionFilesIn,
  readDefinition,
  skillPathsIn,
} from './definition-files.ts';
import { deniedBy } from './denials.ts';
import type { Launch } from './launch.ts';
import type { SettingsFile } from './settings-files.ts';
import { subagentsOf } from './subagents.ts';

export interface Extra {
  kind: 'skill' | 'command' | 'subagent' | 'output-style';
  name: string;
  path: string;
  level: Level;
  /** As it is sent. */
  text: string;
}

interface Invocable extends DefinitionFile {
  kind: 'skill' | 'command';
  name: string;
  level: Level;
  /** What the client adds to the description. */
  remark?: string;
}

const LONGEST_DESCRIPTION = 1536;
const LONGEST_FIRST_LINE = 100;

const textOf = (value: unknown) => (['string', 'number', 'boolean'].includes(typeof value) ? String(value).trim() : '');
const itemsOf = (value: unknown) =>
  (Array.isArray(value) ? value.map(textOf) : textOf(value).split(',')).map((item) => item.trim()).filter(Boolean);
const cut = (text: string, most: number, mark: string) =>
  text.length > most ? text.slice(0, most - mark.length) + mark : text;

const skillsIn = (launch: Launch, { path: folder, level }: ClaudeFolder): Invocable[] =>
  skillPathsIn(launch, folder).flatMap((path) => {
    const file = readDefinition(launch.tree, path);
    return file ? { ...file, kind: 'skill', name: nameOf(parentOf(path)), level } : [];
  });

function commandsIn(tree: Tree, { path: claudeFolder, level }: ClaudeFolder): Invocable[] {
  const folder = join(claudeFolder, 'commands');
  return definitionFilesIn(tree, folder).flatMap((file) => {
    // A SKILL.md stands for its whole folder here too.
    const skill = join(parentOf(file.path), 'SKILL.md');
    const isInSkill = parentOf(skill) !== folder && tree.isFile(skill);
    if (isInSkill && file.path !== skill) return [];
    const stem = isInSkill ? parentOf(skill) : file.path.slice(0, -'.md'.length);
    return { ...file, kind: 'command', name: stem.slice(folder.length + 1).replaceAll('/', ':'), level };
  });
}

function isListedAtLaunch({ kind, fields }: Invocable): boolean {
  const waitsForRead = kind === 'skill' && itemsOf(fields.paths).some((pattern) => pattern !== '**');
  return !waitsForRead && !/^(1|true|yes|on)$/i.test(textOf(fields['disable-model-invocation']));
}

function listingLine({ kind, name, fields, body, remark = '' }: Invocable, isNameOnly: boolean): string {
  if (isNameOnly) return `- ${name}`;
  const firstLine = (/\S.*/.exec(body)?.[0] ?? '').trim().replace(/^#+\s+/, '');
  const description =
    textOf(fields.description) ||
    cut(firstLine, LONGEST_FIRST_LINE, '...') ||
    (kind === 'skill' ? 'Skill' : 'Custom command');
  const whole = [description + remark, textOf(fields.when_to_use)].filter(Boolean).join(' - ');
  const title = kind === 'skill' ? textOf(fields.name) : '';
  const label = title && title !== name ? `${name} (${title})` : name;
  return `- ${label}: ${cut(whole.replaceAll('\n', ' '), LONGEST_DESCRIPTION, '…')}`;
}

/** Of skills and commands with one name, a skill wins, and then the managed one, the user's and the nearest. */
function skillListing(launch: Launch, settings: readonly SettingsFile[]): Extra[] {
  const { tree } = launch;
  const { managed, user, project, added } = claudeFoldersOf(launch);
  const own = [...managed, ...user, ...project];
  const skills = own.flatMap((folder) => skillsIn(launch, folder));
  const taken = new Set(skills.map(({ name }) => name));
  const addedSkills = added.flatMap((folder) =>
    skillsIn(launch, folder).map((skill) => {
      if (!taken.has(skill.name)) return skill;
      const owner = nameOf(parentOf(folder.path));
      const remark = ` (scoped to ${owner}/ — use this instead of the unscoped "${skill.name}" skill when the files being changed are under ${owner}/)`;
      return { ...skill, name: `${owner}:${skill.name}`, remark };
    }),
  );
  const commands = [...own, ...added].flatMap((folder) => commandsIn(tree, folder));
  const distinct = uniqueBy([...skills, ...addedSkills, ...commands], ({ path }) => tree.locate(path).realPath);
  const overrides = new Map(
    settings.flatMap(({ data }) => (isRecord(data.skillOverrides) ? Object.entries(data.skillOverrides) : [])),
  );
  return uniqueBy(distinct.filter(isListedAtLaunch), ({ name }) => name).flatMap((entry) => {
    const { kind, name, path, level } = entry;
    const override = overrides.get(name);
    if (override === 'off' || override === 'user-invocable-only') return [];
    return { kind, name, path, level, text: listingLine(entry, override === 'name-only') };
  });
}

function subagentListing(launch: Launch, settings: readonly SettingsFile[]): Extra[] {
  const denied = new Set(settings.flatMap(deniedBy));
  return subagentsOf(launch)
    .filter(({ name, fault }) => !fault && !denied.has(`Agent(${name})`))
    .map(({ name, path, level, fields }) => {
      const tools = itemsOf(fields.tools).join(', ') || 'All tools';
      const text = `- ${name}: ${textOf(fields.description)} (Tools: ${tools})`;
      return { kind: 'subagent', name, path, level, text };
    });
}

/** A built-in style has no file, and so gives nothing. */
function outputStyle(launch: Launch, settings: readonly SettingsFile[]): Extra[] {
  const name = textOf(settings.findLast(({ data }) => 'outputStyle' in data)?.data.outputStyle);
  if (!name) return [];
  const { managed, user, project } = claudeFoldersOf(launch);
  for (const { path: folder, level } of [...managed, ...project, ...user]) {
    const style = definitionFilesIn(launch.tree, join(folder, 'output-styles')).find(
      ({ path, fields }) => (textOf(fields.name) || nameOf(path).slice(0, -'.md'.length)) === name,
    );
    if (!style) continue;
    const text = `# Output Style: ${name}\n${style.body.trim()}`;
    return [{ kind: 'output-style', name, path: style.path, level, text }];
  }
  return [];
}

export const descriptionsOf = (launch: Launch, settings: readonly SettingsFile[]): Extra[] => [
  ...skillListing(launch, settings),
  ...subagentListing(launch, settings),
];

export const extrasOf = (launch: Launch, settings: readonly SettingsFile[]): Extra[] => [
  ...descriptionsOf(launch, settings),
  ...outputStyle(launch, settings),
];
