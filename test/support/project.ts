import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { RULES } from '../../rules/index.ts';
import { commitAll, git, makeTemporaryFolder, memlintEnv, writeCase, writeFiles } from '../../scripts/cases.ts';
import { audit, explain } from '../../src/index.ts';
import { runAsProcess, runInProcess } from './run.ts';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));
export const isWindows = process.platform === 'win32';
export const isCaseSensitive = !existsSync(join(REPOSITORY, 'PACKAGE.JSON'));

export function temporaryFolder() {
  const root = makeTemporaryFolder();
  onTestFinished(() => rmSync(root, { recursive: true, force: true, maxRetries: 3 }));
  return root;
}

/** Paths are from the project's root; `~/` is the home folder. */
const inCase = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([path, body]) => [
      path.startsWith('~/') ? `home/${path.slice(2).replace('{slug}', '{SLUG:proj}')}` : `proj/${path}`,
      body,
    ]),
  );

/** Writes a case to a folder that is removed after the test, with a home of its own. */
export function fromCase(testCase) {
  const root = temporaryFolder();
  const setting = writeCase(testCase, root);
  const { cwd } = setting;
  const env = memlintEnv(setting, root);
  const inProject = (options) => ({ cwd, ...options, env: { ...env, ...options?.env } });
  const run = (args, options) => runInProcess(args, inProject(options));
  return {
    root,
    cwd,
    env,
    /** Runs a command, and gives its `status`, `stdout` and `stderr`. The options are `cwd`, and more `env`. */
    run,
    /** Like `run`, but in a process of its own: for the quick answer of `--staged`, and for flags of `node`. */
    spawn: (args, options) => runAsProcess(args, inProject(options)),
    /** What a command prints with `--format json`. */
    async json(args, options) {
      const { status, stdout, stderr } = await run([...args, '--format', 'json'], options);
      if (!stdout) throw new Error(`no report, and exit code ${status}: ${stderr}`);
      return JSON.parse(stdout);
    },
    audit: (options) => audit({ cwd, env, ...options }),
    explain: (options) => explain({ cwd, env, ...options }),
    git: (...args) => git(cwd, args),
    gitWithInput: (input, ...args) => spawnSync('git', args, { cwd, env, input }),
    commit: (date) => commitAll(cwd, date),
    write: (files) => writeFiles(inCase(files), root),
    read: (path) => readFileSync(join(cwd, path), 'utf8'),
    path: (path) => join(cwd, path),
  };
}

/** `history` holds the commits that are made before `files` is written. */
export const project = (files, { history = [], ...rest } = {}) =>
  fromCase({ files: inCase(files), history: history.map(inCase), ...rest });

export const exampleProject = () =>
  fromCase(JSON.parse(readFileSync(join(REPOSITORY, 'fixtures/example.json'), 'utf8')));

/** The findings of one rule in a small project. */
export async function findingsOf(rule, files, { history, git, ...options } = {}) {
  // A misspelt rule would have no findings, and so pass each test that expects none.
  if (!RULES.some(({ id }) => id === rule)) throw new Error(`there is no rule ${rule}`);
  const { findings } = await project(files, { history, git }).audit(options);
  return findings.filter((finding) => finding.rule === rule);
}

/** The findings of an advice rule. Advice needs no history, and outside a repository an audit starts no git. */
export const adviceOf = (rule, files) => findingsOf(rule, files, { advice: true, git: [] });

export const scoped = (paths, body = 'Validate each request body.\n') =>
  `---\npaths:\n${[paths]
    .flat()
    .map((pattern) => `  - ${JSON.stringify(pattern)}\n`)
    .join('')}---\n${body}`;
