// What the settings and the environment mean for memory.

import type { Tree } from '../tree/tree.ts';
import { isRecord } from '../util/collections.ts';
import { below, fromNative, isAbsolute, join, parentOf, resolve } from '../util/paths.ts';
import { denyListsOf } from './denials.ts';
import { type DenyList, whyDeniedBy } from './deny-list.ts';
import type { Launch } from './launch.ts';
import { isStringList, readSettingsFiles, type SettingsFile } from './settings-files.ts';
import { globMatcher, isRelativeGlob } from './shell-globs.ts';
import { AUTO_MEMORY_SWITCH, type Switch, switchesOf, variableIn } from './switches.ts';

/** One pattern of `claudeMdExcludes`. */
interface Exclude {
  pattern: string;
  /** The client matches absolute paths, so a relative pattern excludes nothing. */
  readonly isRelative: boolean;
  file: SettingsFile;
  matches(path: string): boolean;
}

export interface Settings {
  files: SettingsFile[];
  excludes: Exclude[];
  /** The `instructionFiles` option, which says whether AGENTS.md loads. */
  instructionFiles: string | undefined;
  /** The `claudeMd` of the managed settings. */
  managedText: { text: string; file: SettingsFile } | undefined;
  /** The variables that are on, and turn some memory off. */
  switches: Switch[];
  /** Why no memory loads at launch, if so. */
  launchOff: string | undefined;
  /** Why no read loads memory, if so. */
  readsOff: string | undefined;
  denyLists: DenyList[];
  /** Why Claude may not read a file, if a rule of `permissions.deny` says so. */
  whyDenied(path: string): string | undefined;
  /** The subagent that the `agent` setting makes the main one. */
  mainAgent: string | undefined;
  /** Why the memory of `--add-dir` folders does not load, if so. */
  addedFoldersOff: string | undefined;
  /** Why auto memory does not load, if so. */
  autoMemoryOff: string | undefined;
  autoMemoryFolder: string | undefined;
  /** The user has approved imports and linked rules from outside the launch folder. */
  externalApproved: boolean;
  /** The launch folder, those of `--add-dir` and those of `additionalDirectories`. */
  workingFolders: string[];
}

const ADDED_FOLDERS_VARIABLE = 'CLAUDE_CODE_ADDITIONAL_DIRECTORIES_CLAUDE_MD';

const valueAt = (value: unknown, ...keys: string[]): unknown =>
  keys.reduce((inner, key) => (isRecord(inner) ? inner[key] : undefined), value);

/** The value of a setting in the file that wins, which is the last one to have it. */
const strongest = (files: readonly SettingsFile[], ...keys: string[]) =>
  files.map(({ data }) => valueAt(data, ...keys)).findLast((value) => value !== undefined);

const isPersonal = ({ level }: SettingsFile) => level === 'user' || level === 'managed';

/** An absolute pattern also applies where the links in its leading folders lead. */
function excludeMatcher(tree: Tree, pattern: string): Exclude['matches'] {
  const asWritten = globMatcher(pattern);
  if (!isAbsolute(pattern)) return asWritten;
  const folder = parentOf(resolve('/', pattern.split(/[*?{[]/, 1)[0] ?? ''));
  const { kind, realPath } = tree.locate(folder);
  if (kind !== 'folder' || realPath === folder) return asWritten;
  const behindLinks = globMatcher(join(realPath, below(folder, pattern) ?? ''));
  return (path) => asWritten(path) || behindLinks(path);
}

/** Whether the user has said yes to one of the client's questions about this project. */
function hasAgreed({ tree, cwd, repository, personal }: Launch, question: string): boolean {
  const state = personal && tree.textOf(personal.stateFile, 64 * 1024 * 1024);
  // The file can be large, and a search is quicker than parsing it.
  if (!state || !new RegExp(`"${question}":\\s*true`).test(state)) return false;
  try {
    return valueAt(JSON.parse(state), 'projects', repository?.mainRoot ?? cwd, question) === true;
  } catch {
    return false;
  }
}

/** Why the client ignores a value of `autoMemoryDirectory`, if it does. */
export function whyMemoryFolderIsIgnored(written: string): string | undefined {
  const path = fromNative(written);
  if (path === '~' || path.startsWith('~/'))
    return below('/a/b', resolve('/a/b', `.${path.slice(1)}`))
      ? undefined
      : 'after ~/ it must name a folder below the home folder';
  if (!isAbsolute(path))
    return /[$%]/.test(path) ? 'variables in it are not expanded' : 'it must be absolute, or start with ~/';
  return parentOf(resolve('/', path)) === resolve('/', path) ? 'it is the root of the disk' : undefined;
}

function absolute({ cwd, personal }: Launch, written: string): string | undefined {
  const path = fromNative(written);
  return /^~(\/|$)/.test(path) ? personal && resolve(personal.home, `.${path.slice(1)}`) : resolve(cwd, path);
}

/** The `env` of user or managed settings may move the config folder, whose own settings then apply. */
export function followConfigFolder(launch: Launch): Launch {
  const { personal } = launch;
  if (!personal) return launch;
  const moved = strongest(readSettingsFiles(launch).filter(isPersonal), 'env', 'CLAUDE_CONFIG_DIR');
  if (typeof moved !== 'string' || moved === '') return launch;
  return { ...launch, personal: { ...personal, configFolder: resolve(launch.cwd, fromNative(moved)) } };
}

export function readSettings(launch: Launch): Settings {
  const { tree, cwd, addedFolders } = launch;
  const files = readSettingsFiles(launch);
  const switches = switchesOf(launch, files);
  const whyOff = (part: Switch['stops'][number]) =>
    switches.find(({ stops, isHeeded }) => isHeeded && stops.includes(part))?.reason;
  const isForcedOn = variableIn(launch, files, AUTO_MEMORY_SWITCH).isOff;
  const offInSettings = strongest(files, 'autoMemoryEnabled') === false && !isForcedOn;
  const folder = String(strongest(files, 'autoMemoryDirectory') ?? '');
  const mode = strongest(
    files.filter(isPersonal),
    'pluginConfigs',
    'cc-plugin-agents-md@builtin',
    'options',
    'instructionFiles',
  );
  const policy = files.findLast(({ level, data }) => level === 'managed' && 'claudeMd' in data);
  const permittedFolders = files.flatMap(({ level, data }) => {
    const list = valueAt(data, 'permissions', 'additionalDirectories');
    const counts = isStringList(list) && (level !== 'project' || hasAgreed(launch, 'hasTrustDialogAccepted'));
    return counts ? list.flatMap((written) => absolute(launch, written) ?? []) : [];
  });
  const workingFolders = [cwd, ...addedFolders, ...permittedFolders];
  const denyLists = denyListsOf(launch, files, workingFolders);
  const mainAgent = strongest(files, 'agent');

  return {
    files,
    excludes: files.flatMap((file) =>
      ((file.data.claudeMdExcludes ?? []) as string[]).map((pattern) => ({
        pattern,
        file,
        get isRelative() {
          return isRelativeGlob(pattern);
        },
        matches: excludeMatcher(tree, pattern),
      })),
    ),
    instructionFiles: typeof mode === 'string' ? mode : undefined,
    managedText: policy?.data.claudeMd ? { text: String(policy.data.claudeMd), file: policy } : undefined,
    switches,
    launchOff: whyOff('launch'),
    readsOff: whyOff('reads'),
    denyLists,
    whyDenied: (path) => whyDeniedBy(denyLists, path),
    mainAgent: typeof mainAgent === 'string' ? mainAgent : undefined,
    addedFoldersOff: variableIn(launch, files, ADDED_FOLDERS_VARIABLE).isOn
      ? undefined
      : `the memory of an added folder loads only with ${ADDED_FOLDERS_VARIABLE}=1`,
    autoMemoryOff: whyOff('indexes') ?? (offInSettings ? 'autoMemoryEnabled is false' : undefined),
    autoMemoryFolder: whyMemoryFolderIsIgnored(folder) ? undefined : absolute(launch, folder),
    externalApproved: hasAgreed(launch, 'hasClaudeMdExternalIncludesApproved'),
    workingFolders,
  };
}
