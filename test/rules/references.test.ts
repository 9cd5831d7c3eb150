import { describe, expect, test } from 'vitest';
import { findingsOf, project, scoped } from '../support/project.ts';

describe('stale-path', () => {
  const history = [
    {
      'src/auth/login.ts': 'login\n',
      'src/old.ts': 'old\n',
      'src/cli/run.ts': 'run\n',
      'src/cli/main.ts': 'main\n',
      'lib/run.ts': 'other\n',
      'src/Parser.php': '',
    },
    { 'src/auth': null, 'src/session/login.ts': 'login\n', 'src/old.ts': null, 'src/cli/run.ts': null },
  ];
  const inRoot = (text, more = {}) => findingsOf('stale-path', { 'CLAUDE.md': `${text}\n`, ...more }, { history });

  test.each([
    'Logins are in `src/auth/login.ts`.',
    'Logins are in src/auth/login.ts, mostly.',
    'See `src/auth/login.ts:12-20`.',
    'See [logins](src/auth/login.ts#L3).',
    '```sh\nnode src/auth/login.ts\n```',
    'ログインは`src/auth/login.ts`にあります。',
    '登录逻辑位于src/auth/login.ts。',
    '로그인은 `src/auth/login.ts`에 있습니다.',
  ])('names the rename in %j', async (text) => {
    expect(await inRoot(text)).toMatchObject([
      { severity: 'warning', value: 'src/auth/login.ts', remedy: 'write src/session/login.ts' },
    ]);
  });

  test.each([
    '`src/old.ts` was removed.',
    'We used to keep helpers in\n`src/old.ts`.',
    'The build generates `src/old.ts`.',
    '`src/old.ts` は削除されました。',
    '`src/old.ts` 已删除。',
    '`src/old.ts`는 삭제되었습니다.',
    '## Removed\n\n- `src/old.ts`',
    '<!-- `src/old.ts` -->',
    '```text\nsrc/old.ts\n```',
    'See `src/Parser`, `session/login.ts`, `run.ts` and `src/cli/main.js`.',
    'See [the issues](../../issues), [a site](https://example.com/a.md) and `[text](gone.md)`.',
  ])('is silent on %j', async (text) => expect(await inRoot(text)).toEqual([]));

  test('reads a list in the folder that introduces it', async () => {
    expect(await inRoot('Commands in `src/cli/`:\n\n- `main.ts`\n- `run.ts`')).toMatchObject([
      { line: 4, cause: expect.stringMatching(/^src\/cli\/run.ts was deleted/) },
    ]);
  });

  test("reads a path from the rule's scope", async () => {
    expect(await inRoot('Fine.', { '.claude/rules/a.md': scoped('src/**', 'See `auth/login.ts`.\n') })).toMatchObject([
      { remedy: 'write session/login.ts' },
    ]);
  });

  test('leaves a folder alone that comes and goes', async () => {
    const steps = [1, 2, 3].flatMap((n) => [{ [`specs/${n}.md`]: `${n}\n` }, { specs: null }]);
    expect(
      await findingsOf(
        'stale-path',
        { 'CLAUDE.md': 'Specs are in `specs/`.\n' },
        { history: [{ 'a.ts': '' }, ...steps] },
      ),
    ).toEqual([]);
  });

  test('finds the exact commit far back in history', async () => {
    const repo = project({}, { history });
    const renamedIn = repo.git('rev-parse', '--short=7', 'HEAD');
    const commits = Array.from(
      { length: 300 },
      (_, n) =>
        `commit refs/heads/main\ncommitter a <a@example.com> ${1800000000 + n} +0000\ndata 0\n${n ? '' : 'from refs/heads/main^0\n'}`,
    );
    repo.gitWithInput(commits.join('\n'), 'fast-import', '--quiet');
    repo.write({ 'CLAUDE.md': 'See `src/auth/login.ts`.\n' });
    expect((await repo.audit()).findings).toMatchObject([
      { cause: `it was renamed to src/session/login.ts in ${renamedIn}` },
    ]);
  });

  test('says once what a shallow clone hides', async () => {
    const repo = project({}, { history: [...history, { 'CLAUDE.md': 'See `src/old.ts` and `src/auth/`.\n' }] });
    repo.git('clone', '-q', '--depth=1', '--no-local', '.', '../shallow');
    const { stderr, status } = await repo.run(['--scorecard'], { cwd: repo.path('../shallow') });
    expect([status, stderr.match(/shallow clone/g)]).toEqual([0, ['shallow clone']]);
  });
});

describe('stale-command', () => {
  const manifests = {
    'package.json': '{"scripts":{"test":"x","lint:js":"x"},"devDependencies":{"typescript":"5"}}',
    'pnpm-lock.yaml': '',
    'web/package.json': '{"name":"@app/web","scripts":{"dev":"x"}}',
    'composer.json': '{"scripts":{"analyse":"x"}}',
    Makefile: '.PHONY: gone\ninclude mk/a.mk\nbuild:\n\techo deploy\ndocker-%:\n\ttrue\n',
    'mk/a.mk': 'fmt vet: build\n',
    'docs/Makefile': '%: Makefile\n\ttrue\n',
    justfile: 'alias t := check\ncheck arg="x":\n    echo\n',
  };
  const inRoot = (text, more = {}) => findingsOf('stale-command', { ...manifests, 'CLAUDE.md': `${text}\n`, ...more });

  test.each([
    'pnpm lint:ts',
    'npm run -s bench',
    'cd web && pnpm run test',
    'pnpm --filter @app/web test',
    'npm run test -w web',
    'composer run stan',
    'make -C . gone',
    'CI=1 make -C . -j 4 fmt deploy',
    'just chek',
    'yarn install',
    'npm ci',
  ])('reports `%s`', async (command) => {
    expect(await inRoot(`Run \`${command}\`.`)).toHaveLength(1);
    expect(await inRoot(`コミットの前に\`${command}\`を実行します。`)).toHaveLength(1);
  });

  test.each([
    'pnpm dev',
    'pnpm tsc',
    'pnpm deploy',
    'pnpm -r run dev',
    'npm run x --if-present',
    'npm install -g tool',
    'cd elsewhere && npm run x',
    'composer analyse',
    'make -C . vet docker-web',
    'cd docs && make html',
    'make -f x.mk y',
    'just t',
    'just check fast',
  ])('accepts `%s`', async (command) => {
    expect(await inRoot(`Run \`${command}\`.`)).toEqual([]);
  });

  test.each([
    'Never use `npm install`.',
    'Use pnpm, and not `yarn install`.',
    '`npm run bench` was removed.',
    '```\nmake sure the tests pass\n```',
  ])('is silent on %j', async (text) => expect(await inRoot(text)).toEqual([]));
});

describe('stale-dependency', () => {
  const manifests = {
    'package.json': '{"dependencies":{"react":"^19.1.0","next":"15.0.0","uuid":"^11","vite":"catalog:"}}',
    'api/pyproject.toml': '[project]\ndependencies = ["Django[argon2]>=5.0,<6", "pydantic>=2"]\n',
    'go.mod': 'require (\n\tgithub.com/labstack/echo/v4 v4.11.0\n)\n',
    'Cargo.toml': '[dependencies]\nclap = { version = "4.5" }\n',
  };
  const inRoot = (text) => findingsOf('stale-dependency', { ...manifests, 'CLAUDE.md': `${text}\n` });

  test.each([
    'Next.js 14 (App Router)',
    '**React** 18.2',
    'Built on Django 4.2.',
    'Pydantic v1 models',
    'Echo v3',
    '`clap` 3',
    'フロントエンドはReact 17です。',
  ])('reports %j', async (text) => expect(await inRoot(text)).toHaveLength(1));

  test.each([
    'React 19',
    'React 18+',
    'Migrated from React 17.',
    'The next 3 steps',
    'UUID v5 ids',
    'Vite 2',
    'Pydantic 3',
    'React 17 から移行しました。',
  ])('is silent on %j', async (text) => expect(await inRoot(text)).toEqual([]));
});

describe('conflict', () => {
  const between = (a, b) => findingsOf('conflict', { '~/.claude/CLAUDE.md': `${a}\n`, 'CLAUDE.md': `${b}\n` });

  test.each([
    ['Use tabs.', '**Always** use 2 spaces for indentation.'],
    ['Use `pnpm` instead of `npm`.', 'Always use `npm`.'],
    ['Always squash commits.', "Don't squash commits."],
    ['必ずセミコロンを使う。', 'セミコロンを使わない。'],
    ['必须使用默认导出。', '禁止使用默认导出。'],
    ['항상 세미콜론을 사용하세요.', '세미콜론을 사용하지 마세요.'],
  ])('%s against %s', async (a, b) => expect(await between(a, b)).toMatchObject([{ file: 'CLAUDE.md' }]));

  test.each([
    ['Never use mocks.', 'Use mocks for the payment API.'],
    ['Never use mocks.', "Don't:\n\n- Use mocks"],
    ['Never use mocks.', '## In unit tests\n\n- Always use mocks.'],
  ])('not %s against %j', async (a, b) => expect(await between(a, b)).toEqual([]));
});

test('the rules that search sources run only with --deep', async () => {
  const repo = project({ 'CLAUDE.md': '- Always use `logger`.\n', 'a.ts': 'logger', 'b.ts': '', 'c.ts': '' });
  expect((await repo.audit()).findings).toEqual([]);
  expect((await repo.audit({ deep: true })).findings).toMatchObject([
    { rule: 'convention-drift', cause: 'logger is in 1 of 3 source files in scope' },
  ]);
});
