// Finds the user's own Claude Code, and a PATH for it through which the project can supply no program.
import { accessSync, constants, readFileSync, realpathSync, statSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import { fromNative, isWithin } from '../../util/paths.ts';

export interface FoundClient {
  /** The program and its first arguments. It needs no shell. */
  command: [string, ...string[]];
  /** Where it was found, which is outside the project. */
  folder: string;
  searchPath: string;
}

/** The client, and what it or its launcher looks up on the PATH. */
const PROGRAMS = ['claude', 'node', 'git', 'rg', 'sh', 'bash', 'ps', 'grep'];

/** A version manager's shim runs whichever program the files in the working folder choose. */
const SHIM_FOLDER = /\/(?:shims|\.?volta(?:\/bin)?)$/i;

function realPath(path: string): string {
  try {
    return fromNative(realpathSync.native(path));
  } catch {
    return fromNative(path);
  }
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** What npm's `claude.cmd` starts. Running the file itself would take cmd.exe, which reads commands in arguments. */
function targetOf(batchFile: string): string {
  const target = /"%~?dp0%?\\([^"%]+\.(?:exe|[cm]?js))"\s+%\*/i.exec(readFileSync(batchFile, 'utf8'))?.[1];
  if (!target) throw new Error(`cannot tell what ${batchFile} starts; put the folder of claude.exe on the PATH`);
  return join(dirname(batchFile), ...target.split('\\'));
}

/** `projects` holds the real paths of the folders that nothing may come from. */
export function findClient(searchPath: string, projects: readonly string[], platform = process.platform): FoundClient {
  const endings = platform === 'win32' ? ['.exe', '.cmd'] : [''];
  const filesOf = (folder: string, name: string) => endings.map((end) => join(folder, name + end)).filter(isProgram);
  const isInProject = (path: string) =>
    projects.some((root) => isWithin(root, fromNative(path)) || isWithin(root, realPath(path)));
  const whyUnsafe = (folder: string) => {
    if (!isAbsolute(folder)) return 'its entry in the PATH is relative';
    if (isInProject(folder)) return 'it is in the project';
    if (/\/node_modules\/\.bin$/i.test(realPath(folder))) return "it is a project's dependency";
    if (SHIM_FOLDER.test(realPath(folder))) return "it is a version manager's shim, which the project can redirect";
    const link = PROGRAMS.flatMap((name) => filesOf(folder, name)).find(isInProject);
    return link && `${link} links into the project`;
  };

  const entries = searchPath.split(delimiter).map((entry) => entry.replace(/^"(.*)"$/, '$1'));
  const folders = entries.filter((folder) => !whyUnsafe(folder));
  const [file] = folders.flatMap((folder) => filesOf(folder, 'claude'));
  if (!file) {
    const [passed] = entries.flatMap((folder) => filesOf(folder, 'claude'));
    throw new Error(
      passed
        ? `${passed} is not run, because ${whyUnsafe(dirname(passed))}; put your own Claude Code on the PATH`
        : 'there is no claude on the PATH; install Claude Code, or give any agent the output of memlint review --format json',
    );
  }
  const program = file.endsWith('.cmd') ? targetOf(file) : file;
  if (isInProject(program)) throw new Error(`${file} is not run, because it starts a program of the project`);
  return {
    command: program.endsWith('js') ? [process.execPath, program] : [program],
    folder: dirname(file),
    searchPath: folders.join(delimiter),
  };
}
