import { describe, expect, test } from 'vitest';
import { findingsOf, project, scoped } from '../support/project.ts';

const RULE = '.claude/rules/api.md';
const SOURCES = {
  'src/api/users.ts': 'users\n',
  'src/index.ts': 'index\n',
  'docs/guide.md': 'guide\n',
  'app/[id]/page.tsx': '',
  'src/v1.ts': '',
};
const inRule = (id, text, more = {}, options = {}) => findingsOf(id, { ...SOURCES, [RULE]: text, ...more }, options);
const front = (yaml) => `---\n${yaml}\n---\nValidate each request body.\n`;

describe('dead-glob', () => {
  test.each([
    [scoped('./src/**'), 'starts with ./', 'src/**'],
    [scoped('app/[id]/**'), 'character class', 'app/\\\\[id\\\\]/**'],
    [scoped('src/*.@(ts|tsx)'), 'groups', 'src/*.{ts,tsx}'],
    [scoped('src/v{1..2}.ts'), 'ranges', 'src/v{1,2}.ts'],
    [scoped('src\\api\\*.ts'), 'backslash', 'src/api/*.ts'],
    [scoped('{ROOT}/proj/src/**'), 'absolute', 'src/**'],
    [scoped('../../src/**'), '../', 'src/**'],
    [front('paths: src/** docs/**'), 'spaces', 'src/**, docs/**'],
    [front('paths: |\n  src/**\n  docs/**'), 'lines', 'src/**, docs/**'],
    [front('paths: “src/**”'), 'curly', 'src/**'],
    [front('paths: [**/*.ts]'), 'brackets', '**/*.ts'],
    [scoped('scr/api/**'), 'scr/ does not exist', 'src/api/**'],
    [scoped('api/*.ts'), 'api/ does not exist', 'src/api/*.ts'],
    [scoped('app/*.tsx'), 'subfolders', 'app/**/*.tsx'],
  ])('names the cause and a pattern that works: %j', async (text, cause, pattern) => {
    const findings = await inRule('dead-glob', text);
    expect(findings).toMatchObject([
      { severity: 'error', cause: expect.stringContaining(cause), remedy: expect.stringContaining(`use "${pattern}"`) },
    ]);
  });

  test('follows a folder through two renames, and names the last commit', async () => {
    const repo = project(
      { [RULE]: scoped('server/routes/**/*.ts') },
      {
        history: [
          { 'server/routes/a.ts': 'a\n' },
          { server: null, 'lib/routes/a.ts': 'a\n' },
          { lib: null, 'src/http/a.ts': 'a\n' },
        ],
      },
    );
    expect((await repo.audit()).findings).toMatchObject([
      {
        line: 3,
        column: 6,
        value: 'server/routes/**/*.ts',
        cause: `server/routes/ was renamed to src/http/ in ${repo.git('rev-parse', '--short=7', 'HEAD')}`,
        remedy: 'use "src/http/**/*.ts" (1 file)',
      },
    ]);
  });

  test('sees a rename that is not staged yet', async () => {
    const findings = await findingsOf(
      'dead-glob',
      { [RULE]: scoped('server/**'), server: null, 'api/a.ts': 'a\n' },
      { history: [{ 'server/a.ts': 'a\n' }] },
    );
    expect(findings).toMatchObject([{ cause: 'server/ was renamed to api/ in this change' }]);
  });

  test('gives a rule with several dead patterns one finding', async () => {
    expect(await inRule('dead-glob', scoped(['**/*.py', 'tools/**']))).toMatchObject([
      { line: 3, notes: [expect.stringContaining('tools/**')] },
    ]);
  });

  test('reports a scope of negations alone', async () => {
    expect(await inRule('dead-glob', scoped('!docs/**'))).toMatchObject([{ severity: 'error', value: '!docs/**' }]);
  });

  test('checks only the syntax of a user rule', async () => {
    const findings = await findingsOf('dead-glob', {
      '~/.claude/rules/go.md': scoped(['cmd/**', './pkg/**', 'my docs/**', 'app/[id]/**']),
    });
    expect(findings.map(({ value }) => value)).toEqual(['./pkg/**']);
  });

  test.each([
    ['an ignored extension', '**/*.log', { '.gitignore': '*.log\n' }],
    ['a folder whose contents are ignored', 'out/**', { '.gitignore': 'out/*\n' }],
    ['a nested .gitignore', 'src/gen/**/*.ts', { 'src/.gitignore': 'gen/\n' }],
    ['a submodule', 'vendor/std/**/*.c', { '.gitmodules': '[submodule "std"]\n\tpath = vendor/std\n' }],
    ['one live choice in braces', '{src,lib}/**', {}],
    ['a name with a space', 'my docs/**', { 'my docs/a.md': '' }],
  ])('is silent on %s', async (_, pattern, files) =>
    expect(await inRule('dead-glob', scoped(pattern), files)).toEqual([]),
  );

  test('counts the files outside a sparse checkout', async () => {
    const repo = project({}, { history: [{ ...SOURCES, [RULE]: scoped('docs/**') }] });
    repo.git('sparse-checkout', 'set', 'src', '.claude');
    expect((await repo.audit()).findings).toEqual([]);
  });

  test('leaves the rules of a project template alone, unless it is named', async () => {
    const repo = project({ 'templates/app/.claude/rules/go.md': scoped('**/*.go') });
    expect((await repo.audit()).findings).toEqual([]);
    expect((await repo.audit({ paths: ['templates/app'] })).findings).toMatchObject([{ rule: 'dead-glob' }]);
  });
});

describe('ignored-scope', () => {
  test.each([
    [front('applyTo: "src/**"'), 2, '"applyTo"'],
    [front('Paths: src/**'), 2, '"Paths"'],
    [front('metadata:\n  paths: "src/**"'), 3, 'top level'],
    [front('paths:src/**'), 2, 'space'],
    [front('paths: "src/**", "docs/**"'), 2, 'not valid YAML'],
    [front('paths: src/**\ntitle: "a" b'), 3, 'not valid YAML'],
    [front('paths:\n  src: true'), 2, 'string or a list'],
    [front('description: a --- b\npaths: src/**'), 3, 'inside a value'],
    [`<!-- note -->\n${front('paths: src/**')}`, 3, 'a comment'],
    [`# Title\n\n${front('paths: src/**')}`, 4, 'text is above'],
    ['---yaml\npaths: src/**\n---\nText.\n', 2, '---yaml'],
    ['---js\n({paths: "src/**"})\n---\nText.\n', 2, '---js'],
    ['+++\npaths = "src/**"\n+++\nText.\n', 2, '+++'],
    ['```yaml\npaths: src/**\n```\nText.\n', 2, '```yaml'],
    ['---\npaths: src/**\n\nText.\n', 2, 'never closed'],
    ['---\rpaths: src/**\r---\rText.\r', 2, 'CR alone'],
    [{ base64: Buffer.from(`\uFEFF${front('paths: src/**')}`, 'utf16le').toString('base64') }, 2, 'UTF-16'],
  ])('reports %j', async (text, line, cause) => {
    expect(await inRule('ignored-scope', text)).toMatchObject([
      { line, cause: expect.stringContaining(cause), message: expect.stringMatching(/\d+ tokens at every launch/) },
    ]);
  });

  test.each([
    front('paths: "**"'),
    front('globs:'),
    front('files: all of them'),
    '# Writing rules\n\nStart each rule like this:\n\n---\npaths: src/**\n---\n',
    '# Writing rules\n\n```yaml\n---\npaths: src/**\n---\n```\n',
    '# Notes\n\n---\n\nPaths: keep them short.\n\n---\n',
  ])('is silent on %j', async (text) => expect(await inRule('ignored-scope', text)).toEqual([]));
});

describe('paths-array', () => {
  test.each([front('paths:\n  - "docs/**"\n  - {src,lib}/**'), front('paths:\n  - src/**\n  - !src/api/**')])(
    'is the only error for %j',
    async (text) => {
      const { findings } = await project({ ...SOURCES, [RULE]: text }).audit({ claudeVersion: '2.1.353' });
      expect(findings).toMatchObject([{ rule: 'paths-array', line: 4, column: 5 }]);
    },
  );

  test('notes lists once per project, and blames an old release alone', async () => {
    const repo = project({
      ...SOURCES,
      [RULE]: scoped(['src/**', 'docs/**']),
      '.claude/rules/b.md': scoped(['app/**', 'docs/**'], 'Other.\n'),
    });
    expect((await repo.audit()).findings).toMatchObject([{ rule: 'paths-array', severity: 'info' }]);
    expect(
      (await repo.audit({ claudeVersion: '2.1.83' })).findings.map(({ rule, severity }) => `${rule} ${severity}`),
    ).toEqual(['paths-array error', 'paths-array error']);
  });
});
