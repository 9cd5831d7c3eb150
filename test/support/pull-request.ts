import { appendFileSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { git, initRepository } from '../../scripts/cases.ts';
import { project, scoped } from './project.ts';
import { runInProcess } from './run.ts';
import { githubToken } from './tokens.ts';

export const TOKEN = githubToken();
export const BASE = {
  'CLAUDE.md': '# Shop\n\n@old-fault.md\n',
  '.claude/rules/api.md': scoped('server/**'),
  'server/a.ts': 'a\n',
};
export const RENAME = { server: null, 'api/a.ts': 'a\n' };

/** A repository with a pull request. It branched off at `start`, and its base has since gained `later`. */
export function pullRequest(change, github, { start = BASE, later = { 'later.txt': 'later\n' } } = {}) {
  const repo = project({}, { history: [start, later] });
  appendFileSync(repo.path('.git/config'), '[uploadpack]\nallowAnySHA1InWant = true\nallowFilter = true\n');
  const tipOf = (branch) => repo.read(`.git/refs/heads/${branch}`).trim();
  const base = tipOf('main');
  repo.git('checkout', '-q', '-b', 'topic', 'main~1');
  const push = (files) => {
    repo.write(files);
    repo.commit();
  };
  push(change);

  const commits = {
    base: () => base,
    head: () => tipOf('topic'),
    pastBase: () => repo.git('commit-tree', `${base}^{tree}`, '-p', base, '-m', 'past the base'),
    merge() {
      const tree = repo.git('merge-tree', '--write-tree', 'main', 'topic');
      return repo.git('commit-tree', tree, '-p', base, '-p', 'topic', '-m', 'merge');
    },
  };

  /** Checks out one commit, by default with no history, as actions/checkout does. `data` replaces the event's own. */
  function checkOut({ checkout = 'merge', event = 'pull_request', fetch = ['--depth=1'], sparse, data } = {}) {
    const commit = commits[checkout]();
    const folder = mkdtempSync(join(repo.root, 'run-'));
    const cwd = join(folder, 'checkout');
    mkdirSync(cwd);
    initRepository(cwd);
    appendFileSync(
      join(cwd, '.git/config'),
      `[remote "origin"]\nurl = "${pathToFileURL(repo.cwd)}"\nfetch = +refs/heads/*:refs/remotes/origin/*\n`,
    );
    git(cwd, ['fetch', '-q', ...fetch, 'origin', commit]);
    if (sparse) git(cwd, ['sparse-checkout', 'set', ...sparse]);
    git(cwd, ['checkout', '-q', commit]);
    const [payload, summary, output] = ['event.json', 'summary.md', 'output'].map((name) => join(folder, name));
    writeFileSync(
      payload,
      JSON.stringify(
        data ??
          (event === 'merge_group'
            ? { merge_group: { base_sha: base, head_sha: checkout === 'merge' ? commit : commits.merge() } }
            : { pull_request: { number: 7, base: { sha: base }, head: { sha: commits.head() } } }),
      ),
    );
    const env = {
      ...repo.env,
      GITHUB_ACTIONS: 'true',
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
  async function ci({ args = [], env = {}, prepare, runner = runInProcess, ...how } = {}) {
    const run = checkOut(how);
    prepare?.((...words) => git(run.cwd, words));
    const result = await runner(['ci', ...args], {
      cwd: run.cwd,
      env: { ...run.env, GITHUB_TOKEN: TOKEN, ...env },
    });
    expect(result.stdout + result.stderr).not.toContain(TOKEN);
    return { ...run, ...result };
  }
  return { ci, push, checkOut, repo, commits };
}
