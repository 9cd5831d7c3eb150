import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { isWindows, project, REPOSITORY, scoped } from '../support/project.ts';
import { copyOfRepository } from '../support/repository.ts';
import { githubToken } from '../support/tokens.ts';

const BASE = {
  'CLAUDE.md': '# Shop\n\n@old-fault.md\n',
  '.claude/rules/api.md': scoped('server/**'),
  'server/a.ts': 'a\n',
  'web/b.ts': 'b\n',
  '.gitignore': 'CLAUDE.local.md\n',
};
const RENAME = { server: null, 'api/a.ts': 'a\n' };
const brief = ({ findings }) => findings.map(({ rule, file, line }) => `${rule} ${file}:${line}`);

describe.each([
  ['--since, not staged', () => {}, ['--since', 'main']],
  ['--since, committed', (repo) => repo.commit(), ['--since', 'main']],
  ['--staged', (repo) => repo.git('add', '-A'), ['--staged']],
])('%s', (_, settle, args) => {
  function after(change, base = {}) {
    const repo = project({ '~/.claude/CLAUDE.md': '@personal-fault.md\n' }, { history: [{ ...BASE, ...base }] });
    repo.git('checkout', '-q', '-b', 'topic');
    repo.write(change);
    settle(repo);
    return repo.json(args);
  }

  test('names the rename, and the rule that stops loading', async () => {
    const { findings, change } = await after(RENAME);
    expect(findings).toMatchObject([{ rule: 'dead-glob', cause: 'server/ was renamed to api/ in this change' }]);
    expect(change.files).toMatchObject([{ path: '.claude/rules/api.md', kind: 'stops', before: { reach: 1 } }]);
  });

  test('names the change behind a pattern that does not say where its folder is', async () => {
    const base = {
      '.claude/rules/a.md': scoped(['gone/**', '**/routes/*.go'], 'A.\n'),
      '.claude/rules/b.md': scoped('*.py', 'B.\n'),
      'x/routes/r.go': 'r\n',
      'x/t.py': 't\n',
    };
    expect((await after({ x: null, 'x/handlers/r.go': 'r\n' }, base)).findings).toMatchObject([
      {
        severity: 'error',
        cause: 'x/routes/ was renamed to x/handlers/ in this change',
        remedy: 'use "**/handlers/*.go" (1 file)',
      },
      { cause: 'x/t.py was deleted in this change' },
    ]);
  });

  test('moved lines, renamed files and ignored files are not new', async () => {
    const rule = scoped('gone/**', 'Old rule.\n');
    const change = {
      'CLAUDE.md': `Intro.\n\n${BASE['CLAUDE.md']}`,
      '.claude/rules/old.md': null,
      '.claude/rules/new.md': rule,
      'CLAUDE.local.md': '@mine.md\n',
      'server/more.ts': '',
    };
    const result = await after(change, { '.claude/rules/old.md': rule });
    expect(result.findings).toEqual([]);
    expect(result.change).toMatchObject({
      launchTokens: { before: 8, after: 10 },
      files: [{ path: 'CLAUDE.md', kind: 'size' }],
    });
  });

  test('a second fault with the same value is new, and so is a changed secret', async () => {
    const token = githubToken();
    const result = await after(
      { 'CLAUDE.md': `See @old-fault.md\n\n${BASE['CLAUDE.md']}`, 'a/CLAUDE.md': `${token.slice(0, -1)}0\n` },
      { 'a/CLAUDE.md': `${token}\n` },
    );
    expect(brief(result)).toEqual(['broken-import CLAUDE.md:1', 'secret a/CLAUDE.md:1']);
  });

  test('reports a change of reach', async () => {
    expect(
      (await after({ '.claude/rules/api.md': scoped('*.ts'), 'web/CLAUDE.md': 'Web.\n' })).change.files,
    ).toMatchObject([
      { kind: 'reach', before: { reach: 1 }, after: { reach: 2 } },
      { path: 'web/CLAUDE.md', kind: 'starts' },
    ]);
  });
});

test('--since compares with the merge base, not with the tip', async () => {
  const repo = project({}, { history: [BASE, { 'CLAUDE.md': 'Mended.\n' }] });
  repo.git('checkout', '-q', '-b', 'topic', 'HEAD~1');
  expect((await repo.json(['--since', 'main'])).findings).toEqual([]);
});

test('--staged reads the index, not the disk, from the first commit on', async () => {
  const repo = project({ 'CLAUDE.md': '@docs/a.md\n', 'docs/a.md': 'A.\n' });
  repo.git('add', 'CLAUDE.md');
  repo.write({ 'CLAUDE.md': 'Mended on disk.\n' });
  expect(await repo.json(['--staged'])).toMatchObject({
    findings: [{ rule: 'broken-import' }],
    change: { base: null },
  });
});

test.skipIf(isWindows)('links in the index are followed', async () => {
  const repo = project(
    { 'AGENTS.md': '@gone.md\n' },
    { history: [{ 'AGENTS.md': 'Fine.\n', 'CLAUDE.md': { symlink: 'AGENTS.md' } }] },
  );
  repo.git('add', '-A');
  expect(brief(await repo.json(['--staged']))).toEqual(['broken-import CLAUDE.md:1']);
});

test.each([
  [['--since', 'origin/dev'], 'git fetch origin dev:refs/remotes/origin/dev'],
  [['--since', '0123456'], 'git fetch origin 0123456'],
  [['--since=--output=x'], 'git does not know "--output=x"'],
  [['--since', 'unrelated'], 'no merge base'],
  [['--since', 'main', '--staged'], 'use one'],
])('%j exits 2', async (args, message) => {
  const repo = project({}, { history: [BASE] });
  repo.git('branch', 'unrelated', repo.git('commit-tree', 'HEAD^{tree}', '-m', 'other root'));
  expect(await repo.run(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

describe('hooks', () => {
  const commit = (repo, env) =>
    spawnSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', 'commit', '-qam', 'change'], {
      cwd: repo.cwd,
      env,
      encoding: 'utf8',
    });

  test('init writes a configuration, a workflow and a hook that works, and never overwrites', async () => {
    const repo = project({}, { history: [BASE] });
    expect((await repo.run(['init', '--hook', '--action', 'acme/memlint@v1'])).status).toBe(0);
    expect(repo.read('.github/workflows/memlint.yml')).toContain('uses: acme/memlint@v1');
    expect(Object.keys(parse(repo.read('.github/workflows/memlint.yml')).on)).toEqual(['pull_request', 'merge_group']);
    repo.git('mv', 'server', 'api');
    expect(commit(repo, repo.env)).toMatchObject({ status: 1, stderr: expect.stringContaining('renamed to api/') });

    repo.write({ '.memlint.yaml': repo.read('.memlint.yaml').replace(/^# (?=\w+:| )/gm, '') });
    const edited = repo.read('.memlint.yaml');
    expect((await repo.run(['init', '--hook', '--workflow'])).stderr.match(/exists already/g)).toHaveLength(3);
    expect(repo.read('.memlint.yaml')).toBe(edited);
    expect((await repo.run(['--fix', '--staged'])).stderr).toContain('Stage them');
    expect(commit(repo, repo.env).status).toBe(0);
  });

  test("pre-commit's hooks keep to commits, and one of them audits what is not staged", async () => {
    const repo = project({ '~/.claude/CLAUDE.md': '@personal-fault.md\n' }, { history: [BASE] });
    const hooks = parse(readFileSync(join(REPOSITORY, '.pre-commit-hooks.yaml'), 'utf8'));
    const stages = ['commit', 'merge-commit', 'manual'];
    const outcomes = [];
    for (const { id, entry, stages, verbose } of hooks)
      outcomes.push([id, stages, verbose, brief(await repo.json(entry.split(' ').slice(1)))]);
    expect(outcomes).toEqual([
      ['memlint', stages, true, []],
      ['memlint-all', stages, true, ['broken-import CLAUDE.md:3']],
    ]);
  });

  test.runIf(process.env.MEMLINT_FULL_TESTS && !isWindows && spawnSync('pre-commit', ['--version']).status === 0)(
    'the real pre-commit stops a commit that only renames a folder',
    () => {
      const repo = project({}, { history: [BASE] });
      repo.git('mv', 'server', 'api');
      // The install needs this machine's npm settings. --staged reads nothing from the home folder.
      const npmSettings = spawnSync('npm', ['config', 'get', 'userconfig'], { encoding: 'utf8' }).stdout.trim();
      const env = { ...process.env, ...repo.env, CLAUDE_CONFIG_DIR: undefined };
      writeFileSync(join(env.HOME, '.npmrc'), spawnSync('cat', [npmSettings]).stdout);
      const { status, stdout } = spawnSync('pre-commit', ['try-repo', copyOfRepository()], {
        cwd: repo.cwd,
        env,
        encoding: 'utf8',
      });
      expect(stdout).toMatch(/hook id: memlint\n[\s\S]*renamed to api\/[\s\S]*hook id: memlint-all\n[\s\S]*old-fault/);
      expect(status).toBe(1);
    },
    600_000,
  );
});

describe('the baseline', () => {
  test('hides stored findings wherever they move, and names entries that can go', async () => {
    const token = githubToken();
    const repo = project(
      { ...BASE, 'a/CLAUDE.md': `${token}\n`, '~/.claude/CLAUDE.md': 'Mine.\n' },
      { history: [{ x: '' }] },
    );
    expect((await repo.run(['--write-baseline'], { cwd: repo.path('web') })).status).toBe(0);
    expect(repo.read('.memlint-baseline.json')).toBe(`{
  "version": 1,
  "findings": [
    {"file":"CLAUDE.md","rule":"broken-import","value":"@old-fault.md","count":1},
    {"file":"a/CLAUDE.md","rule":"secret","value":"********","count":1}
  ]
}
`);
    repo.write({ 'CLAUDE.md': `@new-fault.md\n\n${BASE['CLAUDE.md']}`, 'a/CLAUDE.md': 'Clean.\n' });
    const result = await repo.json([]);
    expect([brief(result), result.summary.baselined]).toEqual([['broken-import CLAUDE.md:1'], 1]);
    expect(result.notices).toEqual([expect.stringContaining('can go: secret in a/CLAUDE.md')]);
    expect((await repo.json(['--ignore-baseline'])).findings).toHaveLength(2);
  });

  test('keeps the entries of rules that did not run', async () => {
    const entry = '{"file":"CLAUDE.md","rule":"convention-drift","value":"console.log","count":1}';
    const repo = project({
      'CLAUDE.md': '@gone.md\n',
      '.memlint-baseline.json': `{"version":1,"findings":[${entry}]}`,
    });
    await repo.run(['--write-baseline']);
    expect(JSON.parse(repo.read('.memlint-baseline.json')).findings).toMatchObject([
      { value: '@gone.md' },
      JSON.parse(entry),
    ]);
  });

  test.each([
    ['<<<<<<<', 'not valid JSON'],
    ['{"version":2}', 'newer memlint'],
    ['{"version":1,"findings":[{}]}', 'no memlint baseline'],
  ])('%s is refused and kept', async (text, message) => {
    const repo = project({ '.memlint-baseline.json': text });
    expect(await repo.run(['--write-baseline'])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(repo.read('.memlint-baseline.json')).toBe(text);
  });
});
