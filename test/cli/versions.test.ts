import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { mockGitHub } from '../support/mock-github.ts';
import { isWindows, project, REPOSITORY, temporaryFolder } from '../support/project.ts';
import { pullRequest, RENAME } from '../support/pull-request.ts';
import { CLI } from '../support/run.ts';

test.each([
  ['the command', [CLI, '--staged']],
  ['the library', [join(REPOSITORY, 'dist/index.js')]],
  ['the build', [join(REPOSITORY, 'scripts/require-node.mjs')]],
])('%s names the oldest Node that works', (_, args) => {
  const { cwd, env, root } = project({ 'CLAUDE.md': 'Fine.\n' });
  const disguise = join(root, 'node-18.cjs');
  writeFileSync(disguise, "Object.defineProperty(process.versions, 'node', { value: '18.20.8' });");
  const { status, stderr } = spawnSync(process.execPath, ['-r', disguise, ...args], { cwd, env, encoding: 'utf8' });
  expect(stderr).toContain('memlint: Node 20 or later is needed, and this is Node 18.20.8');
  expect(status).not.toBe(0);
});

/** A git that logs its calls, and like 2.25 knows no --no-write-fetch-head. */
function oldGit() {
  const folder = temporaryFolder();
  const real = execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim();
  const script = `#!/bin/sh
echo "$*" >> '${folder}/calls'
case "$*" in
  --version) echo 'git version 2.25.1' ;;
  *--no-write-fetch-head*) echo "error: unknown option 'no-write-fetch-head'" >&2; exit 129 ;;
  *) exec '${real}' "$@" ;;
esac
`;
  writeFileSync(join(folder, 'git'), script, { mode: 0o755 });
  return {
    env: { PATH: folder + delimiter + process.env.PATH },
    calls: () => readFileSync(join(folder, 'calls'), 'utf8'),
  };
}

test.skipIf(isWindows)('an old git is named when it fails, and never asked its version otherwise', async () => {
  const { env, calls } = oldGit();
  const { ci } = pullRequest(RENAME, await mockGitHub());
  expect((await ci({ env, fetch: [] })).status).toBe(1);
  expect(calls()).not.toContain('--version');
  expect(await ci({ env })).toMatchObject({
    status: 2,
    stderr: 'memlint: git 2.31 or later is needed, and this is git 2.25.1\n',
  });
});
