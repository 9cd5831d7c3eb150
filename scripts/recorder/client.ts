// Runs a release of Claude Code as a black box: no network, a throwaway home and a placeholder key.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, rmdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import {
  type Case,
  MANAGED_TEXT,
  makeTemporaryFolder,
  markersIn,
  nameInCase,
  type Observation,
  type Setting,
  without,
  writeCase,
} from '../cases.ts';
import { PROMPT, startMockApi, type ToolCall, type Transcript } from './mock-api.ts';

export const MANAGED = '/etc/claude-code';
const PACKAGE = '@anthropic-ai/claude-code';

const newestVersion = (): string => execFileSync('npm', ['view', PACKAGE, 'version'], { encoding: 'utf8' }).trim();

/** Returns the command that starts the release. */
function install(version: string): [string, ...string[]] {
  const folder = join(tmpdir(), 'memlint-clients', version);
  const installed = join(folder, 'node_modules', PACKAGE);
  if (!existsSync(installed)) {
    mkdirSync(folder, { recursive: true });
    execFileSync('npm', ['install', '--prefix', folder, '--ignore-scripts', `${PACKAGE}@${version}`]);
  }
  const native = `${installed}-linux-${process.arch}/claude`;
  return existsSync(native) ? [native] : [process.execPath, join(installed, 'cli.js')];
}

/** Runs this script again in a private network, with the managed folder on an overlay so that /etc is never written. */
function rerunIsolated(args: readonly string[]): number {
  const layer = makeTemporaryFolder();
  const setUp = `layer=$1 && shift && ip link set lo up && mount -t tmpfs tmpfs "$layer" && mkdir "$layer/u" "$layer/w" &&
    mount -t overlay overlay -o "lowerdir=/etc,upperdir=$layer/u,workdir=$layer/w" /etc && mkdir -p ${MANAGED} && exec "$@"`;
  const command = [process.execPath, ...process.execArgv, process.argv[1] ?? '', ...args];
  const { status } = spawnSync('unshare', ['-n', '-m', 'sh', '-c', setUp, 'sh', layer, ...command], {
    stdio: 'inherit',
  });
  rmdirSync(layer);
  return status ?? 1;
}

/** Reads `VERSION FILE... [flags]` and installs the release. It returns only in the isolated copy of this process. */
export function isolatedRun(usage: string, needsFiles = true) {
  const flags = process.argv.slice(2).filter((arg) => arg.startsWith('--'));
  const [asked, ...files] = process.argv.slice(2).filter((arg) => !arg.startsWith('--'));
  if (!asked || files.length > 0 !== needsFiles || process.getuid?.() !== 0 || process.platform !== 'linux') {
    console.error(`usage, as root on Linux: ${usage}`);
    process.exit(2);
  }
  const version = asked === 'latest' ? newestVersion() : asked;
  const client = install(version);
  if (!flags.includes('--inside')) process.exit(rerunIsolated([version, ...files, ...flags, '--inside']));
  return { version, client, files, flags };
}

async function converse(
  [program, ...args]: readonly [string, ...string[]],
  { cwd, env, addDirs }: Setting,
  calls: readonly ToolCall[],
): Promise<Transcript> {
  const api = await startMockApi(calls);
  await once(
    spawn(program, [...args, '-p', PROMPT, ...addDirs.flatMap((folder) => ['--add-dir', folder])], {
      cwd,
      stdio: 'ignore',
      timeout: 60_000,
      env: { PATH: '/usr/bin:/bin', ...api.env, ...env },
    }),
    'exit',
  );
  api.close();
  const { length } = api.transcript.main;
  if (length < (calls.length > 0 ? 2 : 1)) throw new Error(`the client sent ${length} requests in ${cwd}`);
  return api.transcript;
}

const TASK = 'TASK_OF';

const startOf = (subagent: string): ToolCall => ({
  name: 'Agent',
  input: { subagent_type: subagent, description: 'a task', prompt: `${TASK}(${subagent})` },
});

const FILE_HEADER =
  /Contents of (\.{0,2}\/.*?|<managed-settings>)(?: \((?:user's|project|organization|managed)[^\n]*\))?:$/gm;

/** The main agent's own index has no such header: it ends a part of the system prompt that names its folder. */
const AGENT_INDEX = /memory system at `([^`]*\/agent-memory[^`]*)`[\s\S]*?^## MEMORY\.md$/m;

function pathsIn(request: string): string[] {
  const folder = AGENT_INDEX.exec(request)?.[1];
  const index = folder ? [join(folder, 'MEMORY.md')].filter((path) => existsSync(path)) : [];
  return [...index, ...[...request.matchAll(FILE_HEADER)].map(([, path = '']) => path)];
}

/** A truncation notice quotes the first line that was cut, which does not count as loaded. */
const sentMarkers = (request: string) => markersIn(request.replace(/\("[^\n]*"\)/g, ''));

export async function observe(client: readonly [string, ...string[]], project: Case): Promise<Observation> {
  const root = makeTemporaryFolder();
  const setting = writeCase(project, root);
  execFileSync('mount', ['--bind', join(root, 'managed'), MANAGED]);
  const loadedIn = (text: string) =>
    pathsIn(text).map((path) =>
      path === MANAGED_TEXT
        ? path
        : nameInCase(resolve(setting.cwd, path.replace(MANAGED, join(root, 'managed'))), root, project),
    );
  try {
    const result: Observation = { launch: [] };
    for (const read of project.reads ?? [undefined]) {
      const calls = read ? [{ name: 'Read', input: { file_path: join(root, read) } }] : [];
      const [first = '', second = first] = (await converse(client, setting, calls)).main;
      result.launch = loadedIn(first);
      if (read) result.onRead = { ...result.onRead, [read]: without(loadedIn(second), result.launch) };
      const markers = sentMarkers(second);
      if (project.markers === 'all') result.markers = markers;
      if (project.markers === 'last') result.lastMarker = markers.at(-1);
    }
    if (project.subagents) {
      const { subagents } = await converse(client, setting, project.subagents.map(startOf));
      const requestOf = (name: string) => subagents.find((text) => text.includes(`${TASK}(${name})`)) ?? '';
      result.subagents = Object.fromEntries(project.subagents.map((name) => [name, sentMarkers(requestOf(name))]));
    }
    return result;
  } finally {
    execFileSync('umount', [MANAGED]);
    rmSync(root, { recursive: true, force: true });
  }
}
