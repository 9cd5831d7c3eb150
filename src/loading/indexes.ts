// The MEMORY.md files that Claude writes for itself and for its subagents.

import type { Level } from '../types.ts';
import { join } from '../util/paths.ts';
import type { Launch } from './launch.ts';
import type { Load } from './load.ts';
import { CLIENT } from './releases.ts';
import { subagentFolders } from './subagents.ts';
import type { WalkContext } from './walk.ts';

/** A name that the user chose for the project's auto-memory folder. It needs CLAUDE_CONFIG_DIR to be set too. */
function chosenFolderName({ personal }: Launch): string | undefined {
  const name = (personal?.env.CLAUDE_CONFIG_DIR && personal.env.CLAUDE_CODE_PROJECT_DIR_NAME) || '';
  return /^[\w-]{1,64}$/.test(name) && !/^(?:con|prn|aux|nul|com\d|lpt\d)$/i.test(name) ? name : undefined;
}

/** The name of a project's folder in `~/.claude/projects`, before a long one is cut. */
export const slugOf = (path: string): string => path.normalize('NFC').replace(/[^A-Za-z0-9]/g, '-');

export function autoMemoryFolder({ launch, settings }: Pick<WalkContext, 'launch' | 'settings'>): string | undefined {
  const { tree, cwd, repository, personal } = launch;
  if (!personal) return undefined;
  if (settings.autoMemoryFolder) return settings.autoMemoryFolder;
  const projects = join(personal.configFolder, 'projects');
  const slug = chosenFolderName(launch) ?? slugOf(repository?.mainRoot ?? cwd);
  if (slug.length <= CLIENT.slugCharacters) return join(projects, `${slug}/memory`);
  // The client cuts a long slug and adds a hash, so the folder is known only if exactly one starts with the rest.
  const fitting = tree.names(projects).filter((name) => name.startsWith(`${slug.slice(0, CLIENT.slugCharacters)}-`));
  return fitting.length === 1 ? join(projects, `${fitting[0]}/memory`) : undefined;
}

function loadIndex(context: WalkContext, folder: string, level: Level, subagent?: string): Load[] {
  const { launch, settings, contents } = context;
  const path = join(folder, 'MEMORY.md');
  const { kind, realPath } = launch.tree.locate(path);
  if (kind !== 'file') return [];
  const off = (subagent ? undefined : settings.launchOff) ?? settings.autoMemoryOff;
  const read = () => (subagent ? contents.verbatim(realPath) : contents.get(realPath));
  const content = off ? ({ cause: 'switched-off', reason: off } as const) : read();
  if ('cause' in content) {
    context.onSkip({ path, level, kind: 'index', ...content });
    return [];
  }
  const sent = content.document.sent.cut(CLIENT.indexLines, CLIENT.indexCharacters);
  if (!sent.text) context.onSkip({ path, level, kind: 'index', cause: 'empty', reason: 'it has no text yet' });
  return sent.text ? [{ path, level, kind: 'index', content, sent, subagent }] : [];
}

export function loadAutoMemory(context: WalkContext): Load[] {
  const folder = autoMemoryFolder(context);
  return folder ? loadIndex(context, folder, 'auto') : [];
}

/** Each of these loads when its subagent starts. */
export function loadAgentMemory(context: WalkContext): Load[] {
  return subagentFolders(context.launch).flatMap(({ path, level, reader }) => {
    if (typeof reader === 'string') return loadIndex(context, path, level, reader);
    context.onSkip({ path: join(path, 'MEMORY.md'), level, kind: 'index', cause: 'misplaced', ...reader });
    return [];
  });
}

/** Indexes that the user named, and that may be another project's. Its settings are unknown, so they count as on. */
export function loadOtherIndexes(context: WalkContext): Load[] {
  if (context.launch.otherIndexFolders.length === 0) return [];
  const own = [autoMemoryFolder(context), ...subagentFolders(context.launch).map(({ path }) => path)];
  const settings = { ...context.settings, launchOff: undefined, autoMemoryOff: undefined };
  return context.launch.otherIndexFolders
    .filter((folder) => !own.includes(folder))
    .flatMap((folder) => {
      const subagent = /\/agent-memory(?:-local)?\/([^/]+)$/.exec(folder)?.[1];
      return loadIndex({ ...context, settings }, folder, subagent ? 'project' : 'auto', subagent);
    });
}
