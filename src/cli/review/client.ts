// Runs Claude Code in the project so that it can only read, and runs and loads nothing of the project's.
// fixtures/conversations/review-*.json prove each measure with the real client.
import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { Workspace } from '../../engine/workspace.ts';
import { compareVersions } from '../../loading/releases.ts';
import type { Environment } from '../../tree/git.ts';
import { systemCause } from '../../util/errors.ts';
import { type ClientSettings, clientSettings } from './client-settings.ts';
import { type FoundClient, findClient } from './find-client.ts';
import { type Reply, ReplyReader } from './reply.ts';

/** 2.1.248 is the first with `--restricted`, but up to 2.1.250 Grep searches files that are denied. */
const OLDEST_CLIENT = '2.1.251';
const MOST_MINUTES = 30;
const GRACE_MILLISECONDS = 3000;

const SAFE_FLAGS = [
  // A plain --print skips the trust dialog. These keep out the settings, hooks, servers, memory, skills and plugins.
  '--restricted',
  '--safe-mode',
  '--strict-mcp-config',
  '--tools=Read,Grep,Glob',
  // In their default mode some releases run `git status`, which starts the filters that a repository's configuration names.
  '--permission-mode=dontAsk',
  '--no-session-persistence',
];

const SAFE_ENVIRONMENT = {
  // Some also run it for the prompt.
  CLAUDE_CODE_DISABLE_GIT_INSTRUCTIONS: '1',
  // Windows looks for a program in the working folder first.
  NoDefaultCurrentDirectoryInExePath: '1',
};

export interface Request {
  prompt: string;
  schema: object;
  model: string | undefined;
  budgetUsd: number;
  /** More entries for `permissions.deny`. */
  denials: readonly string[];
  signal: AbortSignal;
}

const isPathName = (name: string) => (process.platform === 'win32' ? name.toUpperCase() : name) === 'PATH';

export class Client {
  readonly version: string;
  readonly settings: ClientSettings;
  private readonly root: string;
  private readonly found: FoundClient;
  private readonly env: Environment;

  /** Throws if there is no client that is safe to run. */
  constructor({ root, workingFolder }: Workspace, env: Environment) {
    // The project's own workspace may leave out the user's files.
    const workspace = new Workspace({ cwd: workingFolder, paths: [root], env });
    this.root = root;
    this.settings = clientSettings(workspace);
    const variables = [...Object.entries(env), ...Object.entries(this.settings.env)];
    const paths = variables.flatMap(([name, value]) => (isPathName(name) && value ? [value] : []));
    // The client puts the user's own PATH setting in place of the one that it was started with.
    this.found = findClient(paths.toReversed().join(delimiter), [root, workspace.repository?.mainRoot ?? root]);
    const others = Object.fromEntries(variables.filter(([name]) => !isPathName(name)));
    this.env = { ...others, ...SAFE_ENVIRONMENT, PATH: this.found.searchPath };
    this.version = this.askVersion();
  }

  async ask(request: Request): Promise<Reply> {
    // A command line is public and short, so the settings go in a folder that only this user can open.
    const folder = mkdtempSync(join(tmpdir(), 'memlint-review-'));
    const removeFolder = () => rmSync(folder, { recursive: true, force: true });
    process.on('exit', removeFolder);
    try {
      const file = join(folder, 'memlint-review-settings.json');
      const deny = [...this.settings.denials, ...request.denials, `Read(${basename(file)})`];
      writeFileSync(file, JSON.stringify({ ...this.settings.access, permissions: { deny } }));
      return await this.converse(file, request);
    } finally {
      process.off('exit', removeFolder);
      removeFolder();
    }
  }

  private askVersion(): string {
    const { command, folder } = this.found;
    const [program, ...args] = command;
    const options = { cwd: folder, env: this.env, encoding: 'utf8', timeout: 60_000, windowsHide: true } as const;
    const { stdout, error } = spawnSync(program, [...args, '--version'], options);
    if (error) throw new Error(`cannot start ${command.at(-1)}: ${systemCause(error)}`);
    const version = /^(\d+\.\d+\.\d+)\S* \(Claude Code\)/m.exec(stdout)?.[1];
    if (!version) throw new Error(`${command.at(-1)} --version does not name a release of Claude Code`);
    if (compareVersions(version, OLDEST_CLIENT) < 0)
      throw new Error(
        `Claude Code ${version} cannot be kept from the project's settings and denied files; update it to ${OLDEST_CLIENT} or later`,
      );
    return version;
  }

  private async converse(settingsFile: string, { prompt, schema, model, budgetUsd, signal }: Request): Promise<Reply> {
    const [program, ...first] = this.found.command;
    const args = [
      ...first,
      '--print',
      ...SAFE_FLAGS,
      '--verbose',
      '--output-format=stream-json',
      ...['--settings', settingsFile],
      ...['--json-schema', JSON.stringify(schema)],
      ...['--max-budget-usd', String(budgetUsd)],
      ...(model ? [`--model=${model}`] : []),
    ];
    const child = spawn(program, args, { cwd: this.root, env: this.env, windowsHide: true });
    const reader = new ReplyReader();
    let [stderr, ending] = ['', ''];
    createInterface(child.stdout).on('line', (line) => reader.read(line));
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      stderr = (stderr + text).slice(0, 2000);
    });
    child.on('error', (error) => {
      ending = `could not be started (${systemCause(error)})`;
    });
    // The client may exit before it has read its prompt; its output tells the story.
    child.stdin.on('error', () => {}).end(prompt);

    const kill = () => {
      child.kill('SIGKILL');
      // A program that it started may hold the pipes open.
      for (const pipe of [child.stdout, child.stderr]) pipe.destroy();
    };
    const timers = [
      setTimeout(() => {
        ending = `took over ${MOST_MINUTES} minutes`;
        end();
      }, MOST_MINUTES * 60_000),
    ];
    const end = () => {
      child.kill();
      timers.push(setTimeout(kill, GRACE_MILLISECONDS));
    };
    signal.addEventListener('abort', end);
    process.on('exit', kill);
    const status = await new Promise((resolve) => child.on('close', (code, name) => resolve(name ?? `code ${code}`)));
    process.off('exit', kill);
    signal.removeEventListener('abort', end);
    timers.forEach(clearTimeout);
    return reader.finish(ending || `ended with ${status}`, stderr);
  }
}
