import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { git } from '../../scripts/cases.ts';
import { CLI, project, scoped } from './project.ts';
import { githubToken } from './tokens.ts';

export const TOKEN = githubToken();
export const BASE = {
  'CLAUDE.md': '# Shop\n\n@old-fault.md\n',
  '.claude/rules/api.md': scoped('server/**'),
  'server/a.ts': 'a\n',
};
export const RENAME = { server: null, 'api/a.ts': 'a\n' };

export const execute = (file, args, options) =>
  new Promise((resolve) =>
    execFile(file, args, { ...options, maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );

/** A repository with a pull request. It branched off at `start`, and its base has since gained `later`. */
export function pullRequest(change, github, { start = BASE, later = { 'later.txt': 'later\n' } } = {}) {
  const repo = project({}, { history: [start] });
  repo.git('config', 'uploadpack.allowAnySHA1InWant', 'true');
  repo.git('config', 'uploadpack.allowFilter', 'true');
  repo.git('branch', 'topic');
  repo.write(later);
  const base = repo.commit();
  repo.git('checkout', '-q', 'topic');
  const push = (files) => {
    repo.write(files);
    repo.commit();
  };
  push(change);

  /** Checks out one commit, by default with no history, as actions/checkout does. */
  function checkOut({ checkout = 'merge', event = 'pull_request', fetch = ['--depth=1'], sparse } = {}) {
    const head = repo.git('rev-parse', 'topic');
    const tree = repo.git('merge-tree', '--write-tree', 'main', 'topic');
    const merge = repo.git('commit-tree', tree, '-p', base, '-p', head, '-m', 'merge');
    const pastBase = repo.git('commit-tree', `${base}^{tree}`, '-p', base, '-m', 'past the base');
    const commit = { merge, head, base, pastBase }[checkout];
    const folder = mkdtempSync(join(repo.root, 'run-'));
    const cwd = join(folder, 'checkout');
    git(folder, ['init', '-q', cwd]);
    git(cwd, ['remote', 'add', 'origin', pathToFileURL(repo.cwd).href]);
    git(cwd, ['fetch', '-q', ...fetch, 'origin', commit]);
    if (sparse) git(cwd, ['sparse-checkout', 'set', ...sparse]);
    git(cwd, ['checkout', '-q', commit]);
    const [payload, summary, output] = ['event.json', 'summary.md', 'output'].map((name) => join(folder, name));
    writeFileSync(
      payload,
      JSON.stringify(
        event === 'merge_group'
          ? { merge_group: { base_sha: base, head_sha: merge } }
          : { pull_request: { number: 7, base: { sha: base }, head: { sha: head } } },
      ),
    );
    const env = {
      ...repo.env,
      GITHUB_EVENT_NAME: event,
      GITHUB_EVENT_PATH: payload,
      GITHUB_REPOSITORY: 'acme/shop',
      GITHUB_SHA: commit,
      GITHUB_WORKSPACE: cwd,
      GITHUB_API_URL: github.url,
      GITHUB_STEP_SUMMARY: summary,
      GITHUB_OUTPUT: output,
    };
    return { cwd, env, summary: () => readFileSync(summary, 'utf8'), output: () => readFileSync(output, 'utf8') };
  }

  /** `prepare` runs in the checkout, like an earlier step of the job. */
  async function ci({ args = [], env = {}, prepare, ...how } = {}) {
    const run = checkOut(how);
    prepare?.((...words) => git(run.cwd, words));
    const result = await execute(process.execPath, [CLI, 'ci', ...args], {
      cwd: run.cwd,
      env: { ...run.env, GITHUB_TOKEN: TOKEN, ...env },
    });
    expect(result.stdout + result.stderr).not.toContain(TOKEN);
    return { ...run, ...result };
  }
  return { ci, push, checkOut, repo };
}
