import { describe, expect, test } from 'vitest';
import { findingsOf, isWindows, project, scoped } from '../support/project.ts';
import { githubToken, randomText } from '../support/tokens.ts';

describe('secret', () => {
  const key = `${randomText(64)}\n${randomText(63)}A`;
  test.each([
    ['a GitHub token', githubToken(), (value) => `Token: ${value}`],
    ['an npm token', ['npm', randomText(36)].join('_'), (value) => `トークンは${value}です`],
    ['an AWS key', `AKIA${randomText(16, 'BCDFGHJKLM234567')}`, (value) => `\`${value}\``],
    ['an assignment', randomText(32), (value) => `export PAYMENT_API_KEY="${value}"`],
    ['a password in a URL', randomText(14), (value) => `redis://app:${value}@cache.shop.net:6379`],
    [
      'a private key',
      key,
      (value) => ['-----BEGIN', `RSA PRIVATE KEY-----\n${value}\n-----END`, 'RSA PRIVATE KEY-----'].join(' '),
    ],
  ])('finds and masks %s', async (_, value, write) => {
    const { run, json } = project({ 'CLAUDE.md': `@docs/gone.md ${write(value)}\n` });
    expect((await json([])).findings.filter(({ rule }) => rule === 'secret')).toHaveLength(1);
    for (const args of [[], ['--format', 'json'], ['--rule', 'secret=off'], ['explain', '--text']]) {
      const { stdout } = await run(args);
      expect(stdout).toContain('@docs/gone.md');
      expect(stdout).not.toContain(value.slice(4, 14));
    }
  });

  test('masks a value that an excerpt cuts in two', async () => {
    const token = githubToken();
    const { json, run } = project({ 'CLAUDE.md': `${token} ${'x'.repeat(175)} @docs/gone.md\n` });
    expect((await json([])).findings).toHaveLength(2);
    // The terminal shows too little of the line to reach the cut.
    const { stdout } = await run(['--format', 'html']);
    expect(stdout).toMatch(/\* x+ @docs\/gone\.md/);
    expect(stdout).not.toContain(token.slice(-10));
  });

  test('looks in the topic files of auto memory', async () => {
    const folder = '~/.claude/projects/{slug}/memory';
    const { stdout } = await project({
      [`${folder}/MEMORY.md`]: '- [CI](ci.md)\n',
      [`${folder}/ci.md`]: `Use ${githubToken()}\n`,
    }).run([]);
    expect(stdout).toMatch(/error\[secret\][\s\S]*ci\.md:1:5\n1 │ Use \*{40}\n/);
  });

  test('never shows an imported .env', async () => {
    expect(
      (await project({ 'CLAUDE.md': '@.env\n', '.env': 'PASS=hunter\n' }).run(['explain', '--text'])).stdout,
    ).toContain('PASS=******');
  });

  test.each([
    'ghp_xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx',
    'TOKEN=$GITHUB_TOKEN',
    'secret: my-app-tls-certificate-2024',
    'mysql://root:rootpass1@db/app',
    'Read @.env.example and process.env',
  ])('is silent on %s', async (text) => expect(await findingsOf('secret', { 'CLAUDE.md': `${text}\n` })).toEqual([]));
});

describe('hidden-text', () => {
  test.each([
    ['a\u202eb', 'direction'],
    ['a\u200b\u200c\u200bb', '3 invisible'],
    ['\u{e0068}\u{e0069}', 'spell "hi"'],
  ])('reports %j', async (text, cause) => {
    expect(await findingsOf('hidden-text', { 'CLAUDE.md': text })).toMatchObject([
      { cause: expect.stringContaining(cause) },
    ]);
  });

  test.each(['🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}', '❤️‍🔥', '葛\u{e0100}', '\u2067שלום\u2069'])(
    'is silent on %j',
    async (text) => expect(await findingsOf('hidden-text', { 'CLAUDE.md': text })).toEqual([]),
  );
});

test('a legacy code page is a warning at its first lost letter', async () => {
  expect(
    await findingsOf('bad-encoding', { 'CLAUDE.md': { text: '# App\nRègle\n', encoding: 'latin1' } }),
  ).toMatchObject([{ severity: 'warning', line: 2, column: 2 }]);
});

describe('unloaded-file', () => {
  test.each([
    [{ '.claude/rule/a.md': 'A.\n' }, 'warning'],
    [{ 'AGENTS.md': 'Agents.\n', 'CLAUDE.local.md': 'Mine.\n' }, 'warning'],
    [{ 'CLAUDE.md': '@AGENTS.md\n', 'AGENTS.md': 'Root.\n', 'a/AGENTS.md': 'Nested.\n' }, 'warning'],
    [{ 'AGENTS.md': 'These orders are for another tool.\n', 'CLAUDE.md': 'Ours.\n' }, 'info'],
    [{ 'docs/claude.md': 'A page about Claude.\n', 'MEMORY.md': 'Notes.\n' }, undefined],
  ])('%j gives %s', async (files, severity) => {
    expect((await findingsOf('unloaded-file', files)).map((finding) => finding.severity)).toEqual(
      severity ? [severity] : [],
    );
  });

  test.skipIf(isWindows)('reports a dangling link', async () => {
    expect(await findingsOf('unloaded-file', { 'CLAUDE.md': { symlink: 'AGENTS.md' } })).toMatchObject([
      { cause: 'it links to a file that does not exist' },
    ]);
  });
});

test.each([
  [['src/**', '!**/*.test.ts'], 'as a whole'],
  [['!**/*.test.ts', 'src/**/*.ts'], 'later pattern'],
  [['src/**/*.ts', '!src/gen/**'], 'names a folder'],
])('ineffective-negation explains %j', async (patterns, cause) => {
  const files = { 'src/a.ts': '', 'src/gen/a.test.ts': '', '.claude/rules/a.md': scoped(patterns) };
  expect(await findingsOf('ineffective-negation', files)).toMatchObject([{ cause: expect.stringContaining(cause) }]);
});

test('a topic that another topic links to is reached, and an odd type is a note', async () => {
  const folder = '~/.claude/projects/{slug}/memory';
  const files = {
    [`${folder}/MEMORY.md`]: '- [A](a.md)\n',
    [`${folder}/a.md`]: 'See [[b]].\n',
    [`${folder}/b.md`]: '---\ntype: feedbak\n---\nB.\n',
  };
  expect(await findingsOf('memory-index', files)).toMatchObject([
    { severity: 'info', line: 2, remedy: 'use feedback' },
  ]);
});

test.runIf(process.platform === 'linux')(
  'decomposed accents in a name are explained where the client trips on them, and nowhere else',
  async () => {
    const files = {
      ['café/menü.md'.normalize('NFD')]: 'Menu.\n',
      'CLAUDE.md': '@./café/menü.md\n\nSee [it](café/menü.md).\n',
      '.claude/rules/a.md': scoped('café/**'),
    };
    expect((await project(files).audit()).findings).toMatchObject([
      { rule: 'dead-glob', cause: expect.stringContaining('accents') },
      { rule: 'broken-import', cause: expect.stringContaining('accents') },
    ]);
  },
);
