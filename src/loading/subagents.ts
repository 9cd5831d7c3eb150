// Which subagent reads which memory folder.

import type { Level } from '../types.ts';
import { once, uniqueBy } from '../util/collections.ts';
import { isWithin, join, nameOf } from '../util/paths.ts';
import { claudeFoldersOf, type DefinitionFile, definitionFilesIn } from './definition-files.ts';
import type { Launch } from './launch.ts';
import type { Skip } from './load.ts';
import { whySubagentIsDropped } from './shapes.ts';

/** The values of a subagent's `memory` field. */
type MemoryLevel = 'user' | 'project' | 'local';

interface Definition extends DefinitionFile {
  level: Level;
  name: string;
  /** Why the client drops it, if it does. */
  fault: string | undefined;
  memory: MemoryLevel | undefined;
}

interface SubagentFolder {
  path: string;
  level: MemoryLevel;
  /** The subagent that reads it, or why none does. */
  reader: string | Pick<Skip, 'reason' | 'shouldBe' | 'remedy'>;
}

const LEVELS: readonly MemoryLevel[] = ['user', 'project', 'local'];

const folderNameOf = (name: string) => name.replace(/[^A-Za-z0-9_-]/g, '-');
const lettersOf = (name: string) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** The folder that holds one memory folder for each subagent of a level. */
function memoryRootOf({ cwd, personal }: Launch, level: MemoryLevel): string | undefined {
  if (level === 'user') return personal && join(personal.configFolder, 'agent-memory');
  return join(cwd, level === 'local' ? '.claude/agent-memory-local' : '.claude/agent-memory');
}

function toSubagent(file: DefinitionFile, level: Level, { release }: Launch): Definition {
  const { name, memory } = file.fields;
  const isNamed = !!name && typeof name !== 'object';
  return {
    ...file,
    level,
    name: isNamed ? String(name) : nameOf(file.path).slice(0, -3),
    fault: whySubagentIsDropped(file.fields, release),
    memory: LEVELS.find((known) => known === memory),
  };
}

/** Every subagent that is defined. Of several with one name, the client uses the first. */
export function subagentsOf(launch: Launch): Definition[] {
  const { managed, project, added, user } = claudeFoldersOf(launch);
  const all = [...managed, ...project, ...added, ...user].flatMap(({ path, level }) =>
    definitionFilesIn(launch.tree, join(path, 'agents')).map((file) => toSubagent(file, level, launch)),
  );
  const sound = all.filter(({ fault }) => !fault);
  return [...uniqueBy(sound, ({ name }) => name), ...all.filter(({ fault }) => fault)];
}

function whyNotRead(launch: Launch, { name, fault, memory }: Definition, level: MemoryLevel) {
  if (fault)
    return { reason: `Claude Code drops the subagent ${name}: ${fault}`, remedy: "correct the subagent's frontmatter" };
  if (!memory) {
    return {
      reason: `the subagent ${name} has no memory field that says user, project or local`,
      remedy: `write "memory: ${level}" in the subagent's frontmatter`,
    };
  }
  const memoryRoot = memoryRootOf(launch, memory);
  const shouldBe = memoryRoot && join(memoryRoot, `${folderNameOf(name)}/MEMORY.md`);
  if (memory === level)
    return { reason: `the subagent ${name} keeps its memory in a folder named ${folderNameOf(name)}`, shouldBe };
  const reason = `the subagent ${name} has "memory: ${memory}", and this is the folder for "memory: ${level}"`;
  return { reason, remedy: `write "memory: ${level}" in the subagent's frontmatter, or move this folder` };
}

function readerOf(
  launch: Launch,
  definitions: readonly Definition[],
  folder: string,
  level: MemoryLevel,
): SubagentFolder['reader'] {
  const owner = definitions.find(
    ({ fault, memory, name }) => !fault && memory === level && folderNameOf(name) === nameOf(folder),
  );
  if (owner) return owner.name;
  const isNamedFor = (name: string) =>
    folderNameOf(name) === nameOf(folder) || lettersOf(name) === lettersOf(nameOf(folder));
  const meant =
    definitions.find(({ name }) => isNamedFor(name)) ??
    definitions.find(({ path }) => isNamedFor(nameOf(path).slice(0, -3)));
  if (meant) {
    const fault = whyNotRead(launch, meant, level);
    const isNamedInPrompt = meant.text.includes(folder.split('/').slice(-2).join('/'));
    const mayServeOtherProjects =
      level === 'user' && meant.memory !== 'user' && !isWithin(launch.personal?.configFolder ?? '', meant.path);
    return isNamedInPrompt || mayServeOtherProjects ? { reason: fault.reason } : fault;
  }
  const name = folderNameOf(nameOf(folder));
  // No definition is in sight, but a plugin, the command line or another user's files may hold one.
  if (name === nameOf(folder)) return name;
  return {
    reason: "the name of a subagent's folder holds only ASCII letters, digits, - and _",
    shouldBe: join(memoryRootOf(launch, level) ?? '', `${name}/MEMORY.md`),
  };
}

/** The folders of subagent memory that hold an index. */
export function subagentFolders(launch: Launch): SubagentFolder[] {
  const { tree } = launch;
  const definitions = once(() => subagentsOf(launch));
  const folders = LEVELS.flatMap((level) => {
    const memoryRoot = memoryRootOf(launch, level);
    return (memoryRoot ? tree.names(memoryRoot).map((name) => join(memoryRoot, name)) : [])
      .filter((path) => tree.isFile(join(path, 'MEMORY.md')))
      .map((path) => ({ path, level, reader: readerOf(launch, definitions(), path, level) }));
  });
  // In a launch from the home folder, the user's folders are also the project's.
  const isRead = ({ reader }: SubagentFolder) => typeof reader === 'string';
  return uniqueBy([...folders.filter(isRead), ...folders], ({ path }) => path);
}
