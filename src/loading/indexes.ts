// The MEMORY.md files that Claude writes for itself and for its subagents.
import { join } from '../tree/paths.ts';
import type { Level } from '../types.ts';
import type { Load, PassContext } from './pass.ts';
import { CLIENT } from './releases.ts';

function autoMemoryFolder({ launch, settings }: PassContext): string | undefined {
  const { tree, cwd, repository, personal } = launch;
  if (!personal) return undefined;
  if (settings.autoMemoryFolder) return settings.autoMemoryFolder;
  const projects = join(personal.configFolder, 'projects');
  const slug = (repository?.mainRoot ?? cwd).normalize('NFC').replace(/[^A-Za-z0-9]/g, '-');
  if (slug.length <= CLIENT.slugCharacters) return join(projects, `${slug}/memory`);
  // A long slug is cut and gets a hash, so the folder is known only if one fits.
  const fitting = tree.names(projects).filter((name) => name.startsWith(`${slug.slice(0, CLIENT.slugCharacters)}-`));
  return fitting.length === 1 ? join(projects, `${fitting[0]}/memory`) : undefined;
}

function loadIndex(context: PassContext, folder: string, level: Level): Load[] {
  const path = join(folder, 'MEMORY.md');
  const { kind, realPath } = context.launch.tree.locate(path);
  if (kind !== 'file') return [];
  const off = context.settings.allOff ?? context.settings.autoMemoryOff;
  const content = off ? ({ cause: 'switched-off', reason: off } as const) : context.contents.get(realPath);
  if ('cause' in content) {
    context.onSkip({ path, level, kind: 'index', ...content });
    return [];
  }
  const sent = content.document.sent.cut(CLIENT.indexLines, CLIENT.indexCharacters);
  if (!sent.text) context.onSkip({ path, level, kind: 'index', cause: 'empty', reason: 'it has no text yet' });
  return sent.text ? [{ path, level, kind: 'index', content, sent }] : [];
}

export function loadAutoMemory(context: PassContext): Load[] {
  const folder = autoMemoryFolder(context);
  return folder ? loadIndex(context, folder, 'auto') : [];
}

/** Each of these loads when its subagent starts. */
export function loadAgentMemory(context: PassContext): Load[] {
  const { tree, cwd, personal } = context.launch;
  const places: [string, Level][] = [
    [join(cwd, '.claude/agent-memory'), 'project'],
    [join(cwd, '.claude/agent-memory-local'), 'local'],
  ];
  if (personal && personal.configFolder !== join(cwd, '.claude'))
    places.unshift([join(personal.configFolder, 'agent-memory'), 'user']);
  return places.flatMap(([folder, level]) =>
    tree.names(folder).flatMap((name) => loadIndex(context, join(folder, name), level)),
  );
}
