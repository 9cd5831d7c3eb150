import micromatch from 'micromatch';
import { isTamePattern, LIMITS } from '../limits.ts';
import { decodeText, detectEncoding } from '../tree/encoding.ts';
import { fromNative, isAbsolute, join, resolve } from '../tree/paths.ts';
import type { Tree } from '../tree/tree.ts';
import type { Level } from '../types.ts';
import { isRecord, once, uniqueBy } from '../util/collections.ts';
import { causeOf, systemCause } from '../util/errors.ts';
import type { Launch } from './launch.ts';
import { expandBraces } from './patterns.ts';

export interface SettingsFile {
  path: string;
  level: Level;
  text: string;
  /** Empty when the file has a fault: the client then ignores all of it. */
  data: Record<string, unknown>;
  fault?: { cause: string; offset: number };
}

export interface Exclude {
  pattern: string;
  file: SettingsFile;
  matches(path: string): boolean;
}

export interface Settings {
  files: SettingsFile[];
  excludes: Exclude[];
  /** The `instructionFiles` option, which says whether AGENTS.md loads. */
  instructionFiles: string | undefined;
  /** Why no memory loads at all, if so. */
  allOff: string | undefined;
  autoMemoryOff: string | undefined;
  autoMemoryFolder: string | undefined;
  /** The user has approved imports from outside the launch folder. */
  externalApproved: boolean;
}

const isStringList = (value: unknown) => Array.isArray(value) && value.every((item) => typeof item === 'string');

const EXPECTED: Record<string, [description: string, holds: (value: unknown) => boolean]> = {
  claudeMdExcludes: ['a list of strings', isStringList],
  autoMemoryEnabled: ['true or false', (value) => typeof value === 'boolean'],
  autoMemoryDirectory: ['a string', (value) => typeof value === 'string'],
};

function readSettingsFile(tree: Tree, path: string, level: Level): SettingsFile {
  let text = '';
  const faulty = (cause: string, offset = 0) => ({ path, level, text, data: {}, fault: { cause, offset } });
  try {
    if (tree.size(path) > LIMITS.settingsBytes) return faulty('it is too large');
    const bytes = tree.read(path);
    const encoding = detectEncoding(bytes);
    // Unlike a memory file, settings may be in UTF-16, as PowerShell writes it.
    const isUtf16 = encoding === 'utf16le' && bytes[0] === 0xff;
    if (encoding !== 'utf8' && encoding !== 'legacy' && !isUtf16) return faulty('it is not UTF-8 text');
    text = decodeText(bytes).replaceAll('\r\n', '\n');
  } catch (error) {
    return faulty(systemCause(error));
  }
  try {
    const data: unknown = text.trim() ? JSON.parse(text) : {};
    if (!isRecord(data)) return faulty('it is not a JSON object');
    for (const [key, [description, holds]] of Object.entries(EXPECTED)) {
      if (key in data && !holds(data[key])) return faulty(`${key} must be ${description}`, text.indexOf(`"${key}"`));
    }
    return { path, level, text, data };
  } catch (error) {
    return faulty('it is not valid JSON', Number(/position (\d+)/.exec(causeOf(error))?.[1] ?? 0));
  }
}

/** From the weakest to the strongest. */
function settingsPaths({ tree, cwd, repository, personal }: Launch): [string, Level][] {
  const user: [string, Level][] = personal ? [[join(personal.configFolder, 'settings.json'), 'user']] : [];
  const dropIns = personal && join(personal.managedFolder, 'managed-settings.d');
  const managed = dropIns
    ? [
        join(personal.managedFolder, 'managed-settings.json'),
        ...tree.names(dropIns).flatMap((name) => (/^[^.].*\.json$/.test(name) ? [join(dropIns, name)] : [])),
      ]
    : [];
  return [
    ...user,
    [join(cwd, '.claude/settings.json'), 'project'],
    [join(cwd, '.claude/settings.local.json'), 'local'],
    [join(repository?.mainRoot ?? cwd, '.claude/settings.local.json'), 'local'],
    ...managed.map((path): [string, Level] => [path, 'managed']),
  ];
}

const at = (value: unknown, ...keys: string[]): unknown =>
  keys.reduce((inner, key) => (isRecord(inner) ? inner[key] : undefined), value);

/** Matches absolute paths. A pattern that could take exponential time matches nothing. */
export function globMatcher(pattern: string): (path: string) => boolean {
  const isTame =
    isTamePattern(pattern) &&
    !/(?:\*+[^*/]+){5}|\)[*+]|[*+]\(.*[*+(]|\{\w+\.\./.test(pattern) &&
    expandBraces(pattern, 1000) !== undefined;
  const test = once(() => micromatch.matcher(pattern, { dot: true }));
  return (path) => pattern !== '' && isTame && test()(path);
}

function isExternalApproved({ tree, cwd, repository, personal }: Launch): boolean {
  const state = personal && tree.textOf(personal.stateFile, 64 * 1024 * 1024);
  if (!state || !/"hasClaudeMdExternalIncludesApproved":\s*true/.test(state)) return false;
  try {
    return (
      at(JSON.parse(state), 'projects', repository?.mainRoot ?? cwd, 'hasClaudeMdExternalIncludesApproved') === true
    );
  } catch {
    return false;
  }
}

export function readSettings(launch: Launch): Settings {
  const { tree, personal } = launch;
  const files = uniqueBy(settingsPaths(launch), ([path]) => path)
    .filter(([path]) => ['file', 'special'].includes(tree.locate(path).kind))
    .map(([path, level]) => readSettingsFile(tree, path, level));
  const strongest = (from: SettingsFile[], ...keys: string[]) =>
    from.map(({ data }) => at(data, ...keys)).findLast((value) => value !== undefined);
  const variable = (name: string) => String(strongest(files, 'env', name) ?? personal?.env[name] ?? '').trim();
  const isOn = (name: string) => /^(1|true|yes|on)$/i.test(variable(name));

  const allOff = isOn('CLAUDE_CODE_DISABLE_CLAUDE_MDS') ? 'CLAUDE_CODE_DISABLE_CLAUDE_MDS is set' : undefined;
  const isForcedOn = /^(0|false|no|off)$/i.test(variable('CLAUDE_CODE_DISABLE_AUTO_MEMORY'));
  const offInSettings = strongest(files, 'autoMemoryEnabled') === false && !isForcedOn;
  const folder = fromNative(String(strongest(files, 'autoMemoryDirectory') ?? ''));
  const personalFiles = files.filter(({ level }) => level === 'user' || level === 'managed');
  const mode = strongest(personalFiles, 'pluginConfigs', 'cc-plugin-agents-md@builtin', 'options', 'instructionFiles');

  return {
    files,
    excludes: files.flatMap((file) =>
      ((file.data.claudeMdExcludes ?? []) as string[]).map((pattern) => ({
        pattern,
        file,
        matches: globMatcher(pattern),
      })),
    ),
    instructionFiles: typeof mode === 'string' ? mode : undefined,
    allOff,
    autoMemoryOff: isOn('CLAUDE_CODE_DISABLE_AUTO_MEMORY')
      ? 'CLAUDE_CODE_DISABLE_AUTO_MEMORY is set'
      : offInSettings
        ? 'autoMemoryEnabled is false'
        : undefined,
    autoMemoryFolder:
      personal && folder.startsWith('~/')
        ? resolve(personal.home, folder.slice(2))
        : isAbsolute(folder)
          ? resolve('/', folder)
          : undefined,
    externalApproved: isExternalApproved(launch),
  };
}
