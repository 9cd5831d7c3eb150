import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { commitAll, git, makeTemporaryFolder, memlintEnv, writeCase, writeFiles } from '../../scripts/cases.ts';
import { audit, explain } from '../../src/index.ts';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(REPOSITORY, 'dist/cli.js');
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
  const run = (args, options = {}) =>
    spawnSync(process.execPath, [...(options.node ?? []), CLI, ...args], {
      cwd: options.cwd ?? cwd,
      env: { ...env, ...options.env },
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
  return {
    root,
    cwd,
    env,
    run,
    json: (args, options) => JSON.parse(run([...args, '--format', 'json'], options).stdout),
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
  const { findings } = await project(files, { history, git }).audit(options);
  return findings.filter((finding) => finding.rule === rule);
}

export const scoped = (paths, body = 'Validate each request body.\n') =>
  `---\npaths:\n${[paths]
    .flat()
    .map((pattern) => `  - ${JSON.stringify(pattern)}\n`)
    .join('')}---\n${body}`;
