import { describe, expect, test } from 'vitest';
import { findingsOf, project } from '../support/project.ts';

const json = JSON.stringify;
const scripts = (names, rest = {}) => json({ ...rest, scripts: names });
const check = (text, files, history?) =>
  findingsOf('stale-command', { ...files, 'CLAUDE.md': `${text}\n` }, { history });

const TOOLS = {
  pnpm: {
    files: {
      'package.json': scripts(
        { build: 'tsc', doctor: 'x', setup: 'x', clean: 'x', audit: 'x', licenses: 'pnpm licenses list' },
        { packageManager: 'pnpm@10.1.0' },
      ),
      'packages/tides/package.json': scripts({ 'db:seed': 'x' }, { name: '@sea/tide-tables' }),
      'packages/web/package.json': json({ name: 'web' }),
    },
    fail: [
      'pnpm doctor',
      'pnpm setup',
      'pnpm --filter tides build',
      'pnpm add zod --filter harbour',
      'pnpm -F ...^harbour build',
      'pnpm --filter web db:seed',
      'pnpm run --reporter silent bench',
      'pnpm run bench --if-present',
      'npx turbo run build --filter=harbour',
      'npm run db:seed -w tide-tables',
      'npm run db:seed -w tides',
    ],
    work: [
      'pnpm run doctor',
      'pnpm clean',
      'pnpm audit',
      'pnpm licenses',
      'pnpm tsc',
      'pnpm --filter web --filter tide-tables db:seed',
      'pnpm --filter "@sea/*" --filter !web db:seed',
      'pnpm --filter <package> build',
      'pnpm --filter package-name build',
      'pnpm build --filter harbour',
      'npm run env',
      'npm init -w harbour',
    ],
  },
  'pnpm 11': {
    files: { 'package.json': scripts({ setup: 'x', stage: 'x' }, { packageManager: 'pnpm@11.0.0' }) },
    fail: ['pnpm stage'],
    work: ['pnpm setup'],
  },
  'Yarn 1': {
    files: {
      'package.json': scripts({ check: 'x', stage: 'x' }),
      'web/package.json': scripts({ dev: 'x' }, { name: '@a/web' }),
    },
    fail: ['yarn check', 'yarn workspace web dev'],
    work: ['yarn stage', 'yarn run check', 'yarn workspace @a/web dev', 'yarn --mutex file check x'],
  },
  Bun: {
    files: {
      'package.json': scripts({ build: 'x', test: 'vitest', check: 'x' }, { devDependencies: { vitest: '1' } }),
    },
    fail: ['bun build', 'bun test'],
    work: ['bun check', 'bun build ./a.ts', 'bun --env-file dev run build', 'bun run a.ts'],
  },
  Composer: {
    files: { 'composer.json': scripts({ status: 'x', 'test-all': 'x', 'cs:fix': 'x' }) },
    fail: ['composer status', 'composer run test', 'composer cs:check'],
    work: ['composer test', 'composer recipes:update', 'composer run --timeout none test-all'],
  },
  make: {
    files: {
      Makefile: 'UNUSED = docs\nTOOLS = lint\n$(TOOLS):\na\\:b:\nifdef CI\n  upload: ; true\nendif\nfast: V = 1\n',
    },
    fail: ['make docs', 'make fast', 'make -j4 -W a.c bench'],
    work: ['make lint a:b upload', 'make -o bench lint', 'make <target>', 'make -r lint'],
  },
  just: {
    files: { justfile: 'set dotenv-load\nexport A := "b:c"\nmod db\nalias t := ship\nship to="a:=b":\n  x: y\n' },
    fail: ['just set', 'just export', 'just alias', 'just x'],
    work: ['just --color always ship', 'just t', 'just db::seed', 'just A=1 ship bench'],
  },
  Task: {
    files: {
      'Taskfile.yml':
        'includes:\n  docs: {taskfile: ./docs, aliases: [d]}\n  lib: {taskfile: lib.yml, flatten: true, excludes: [hidden]}\n' +
        '  far: https://example.com/a.yml\ntasks:\n  lint: {aliases: [l]}\n  start-*: x\n',
      'docs/Taskfile.yaml': 'tasks:\n  default: x\n  serve: x\n',
      'lib.yml': 'tasks:\n  pack: x\n  hidden: x\n',
    },
    fail: ['task docs:lint', 'task hidden', 'task -d docs lint', 'task -o group bench'],
    work: ['task l pack', 'task d:serve', 'task docs', 'task start-web', 'task far:x1', 'task lint -- bench'],
  },
  mise: {
    files: {
      'mise.toml': '[tasks.lint]\nalias = "l"\n',
      '.mise/tasks/db/seed.sh': '#MISE alias="sd"\n',
      '.mise/tasks/more.toml': '[pack]\n',
      'web/.config/mise.toml': '[tasks]\nserve = "x"\n',
    },
    fail: ['mise run bench', 'mise db:drop', 'mise run //web:bench'],
    work: [
      'mise r l',
      'mise run db:seed',
      'mise run sd',
      'mise run pack',
      'mise run //web:serve',
      'mise run -C web lint',
      'mise install',
    ],
  },
  Gradle: {
    files: { 'settings.gradle': "include 'wire-api', ':a:b'\n// include ':old'\nincludeBuild('tools/logic')\n" },
    fail: ['./gradlew :old:test', 'gradle clean :a:cli:run'],
    work: ['./gradlew :wire:test :a:b:test :a:test :test', './gradlew :logic:x:check', './gradlew :module:test'],
  },
  Cargo: {
    files: { 'crates/tide/Cargo.toml': '[package]\nname = "tide-core"\n[dependencies]\nserde = "1"\n' },
    fail: ['cargo test -p tide', 'cargo +nightly check --package=tide_core'],
    work: ['cargo test -p tide-core@1.0.0', 'cargo doc -p serde', 'cargo update -p libc', 'cargo run -- -p port'],
  },
  Python: {
    files: {
      'pyproject.toml':
        '[project]\nname = "f"\n[project.optional-dependencies]\nRedis_Cache = []\n[dependency-groups]\ndev = []\n[tool.poetry.group.docs]\n',
      'old/setup.py': '',
    },
    fail: [
      'uv sync --group lint',
      'uv run --package harbour pytest',
      'poetry install --with docs,lint',
      'cd . && uv sync --extra dev',
      'cd . && python -m pip install -e ".[redis-cache,dev]"',
    ],
    work: [
      'uv sync --extra redis-cache --group dev',
      'uv add --group lint ruff',
      'uv run pytest --group slow',
      'pip install "requests[socks]"',
      'pip install ./old[dev]',
      'poetry install --only main,docs',
    ],
  },
};

describe.each(Object.entries(TOOLS))('%s', (_, { files, fail, work }) => {
  test('reports the commands that fail, and no others', async () => {
    const commands = [...fail, ...work];
    const findings = await check(commands.map((command) => `Run \`${command}\`.`).join('\n\n'), files);
    expect(findings.map(({ line }) => commands[(line - 1) / 2])).toEqual(fail);
  });
});

describe('shell syntax', () => {
  test.each([
    ['a heredoc', 'cat > a <<EOF\nmake one\nEOF\nmake two'],
    ['comments', '# make one\nmake all # make one\nmake two'],
    ['a quoted text', 'git commit -m "a\nmake one\n"\nmake two'],
    ['a loop', 'for a in b c; do make two; done'],
    ['placeholders', 'make all <file> <other file>\nmake two > <log>'],
    ['prompts and wrapping', '$ CI=1 make \\\n    two 2>&1 | tee log'],
    ['prose with an apostrophe', "Don't skip this\nmake two"],
  ])('%s', async (_, script) => {
    const indented = `- Run:\n\n${`\`\`\`sh\n${script}\n\`\`\``.replace(/^/gm, '  ')}`;
    expect((await check(indented, { Makefile: 'all:\n' })).map(({ cause }) => cause)).toEqual([
      'Makefile has no target "two"',
    ]);
  });
});

describe('time', () => {
  const OPEN = '-include $(OS).mk\n';
  const renamed = [{ Makefile: `${OPEN}lint-fix:\n\tlint\n` }, { Makefile: `${OPEN}tidy:\n\tlint\n` }];
  const withOldLine = (text, [first, ...later]) => check(text, {}, [{ ...first, 'CLAUDE.md': `${text}\n` }, ...later]);

  test('a line that was true is stale whatever it says, and the finding names the commit and the successor', async () => {
    const later = Array.from({ length: 14 }, (_, at) => ({ 'a.txt': `${at}` }));
    const repo = project(
      {},
      { history: [{ ...renamed[0], 'CLAUDE.md': 'Dead code is removed by `make lint-fix`.\n' }, renamed[1], ...later] },
    );
    const commit = repo.git('log', '-1', '--format=%H', '--', 'Makefile').slice(0, 7);
    expect((await repo.audit()).findings).toMatchObject([
      {
        value: 'make lint-fix',
        cause: `Makefile has no target "lint-fix": it was renamed to "tidy" in ${commit}`,
        remedy: 'use "tidy"',
      },
    ]);
  });

  test.each([
    ['Run `make lint-fix`.', 1],
    ['`make lint-fix` was removed.', 0],
    ['`make lint-fix` heißt jetzt `make tidy`.', 0],
  ])('the younger line %j', async (text, count) => expect(await check(text, {}, renamed)).toHaveLength(count));

  test('a target may have moved into a new include that cannot be read', async () => {
    const history = [{ Makefile: 'lint:\n' }, { Makefile: 'include vendor/rules.mk\n' }];
    expect(await withOldLine('Run `make lint`.', history)).toEqual([]);
  });

  test.each([
    ['make lint', { Makefile: '%:\n\t@:\ninclude a.mk\n', 'a.mk': 'lint:\n' }, { 'a.mk': '' }],
    ['pnpm db-reset', { 'package.json': scripts({ 'db-reset': 'x' }) }, { 'package.json': '{}' }],
    [
      'task docs:serve',
      { 'Taskfile.yml': 'includes: {docs: a.yml}', 'a.yml': 'tasks: {serve: x}' },
      { 'Taskfile.yml': null },
    ],
    ['cargo build', { 'Cargo.toml': '' }, { 'Cargo.toml': null }],
    ['npm ci', { 'package.json': '{}' }, { 'package.json': null }],
  ])('`%s` after a committed, a staged and an unstaged change', async (command, before, change) => {
    const text = `Run \`${command}\`.`;
    expect(await withOldLine(text, [before, change])).toMatchObject([{ value: command }]);
    const repo = project(change, { history: [{ ...before, 'CLAUDE.md': text }] });
    const expected = [{ value: command, cause: expect.stringContaining('in this change') }];
    expect((await repo.audit()).findings).toMatchObject(expected);
    repo.git('add', '-A');
    expect((await repo.audit({ staged: true })).findings).toMatchObject(expected);
  });

  test('a Makefile that is generated now is not missed', async () =>
    expect(
      await withOldLine('Run `make lint`.', [
        { Makefile: 'lint:\n' },
        { Makefile: null },
        { '.gitignore': 'Makefile\n' },
      ]),
    ).toEqual([]));

  describe('skills, commands and subagents', () => {
    const definition = '---\ndescription: Audits the fares of every route\n---\nAudit.\n';

    test.each([
      ['Use `/fares` first.', '.claude/skills/fares/SKILL.md'],
      ['Use the `fares` skill.', '.claude/skills/fares/SKILL.md'],
      ['Use `/git:fares <id>`.', '.claude/commands/git/fares.md'],
      ['Ask the `fares` subagent.', '.claude/agents/fares.md'],
    ])('%s', async (text, path) => {
      const history = [{ [path]: definition, '.claude/settings.json': '{}' }, { [path]: null }];
      const findings = await withOldLine(`${text}\n\nThen \`/other\`.`, history);
      expect(findings).toMatchObject([{ line: 1, cause: expect.stringContaining(`${path} was deleted`) }]);
    });

    test.each([
      ['a skill', { '.claude/skills/fares/SKILL.md': definition }],
      ['another file of that name', { '.claude/skills/a/SKILL.md': '---\nname: fares\n---\n' }],
      ['a plugin', { '.claude/settings.json': json({ enabledPlugins: { 'sea@shop': true } }) }],
    ])('a command that became %s', async (_, change) => {
      const history = [{ '.claude/commands/fares.md': definition }, { '.claude/commands/fares.md': null, ...change }];
      expect(await withOldLine('Use `/fares`.', history)).toEqual([]);
    });
  });
});
