import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, posix } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readCases } from '../scripts/cases.ts';
import { Auditor } from '../src/commands/auditor.ts';
import { readOf } from '../src/report/html/browser/read.ts';
import { searchFor } from '../src/report/html/browser/search.ts';
import { pathReaderOf } from '../src/report/html/browser/typed-path.ts';
import { renderHtml } from '../src/report/html/page.ts';
import { exampleProject, fromCase, isWindows, project, REPOSITORY, scoped } from './support/project.ts';

const TOKEN = ['ghp', 'wWPw5k4aXcaT4fNP0UcnZwJUVFk6LO0pINUx'].join('_');

const htmlOf = async ({ cwd, env }, options = {}) => renderHtml(await new Auditor({ cwd, env, ...options }).audit());
const dataIn = (html) => JSON.parse(/id="report-data">(.*?)<\/script>/.exec(html)[1]);
const dataOf = async (made, options) => dataIn(await htmlOf(made, options));
const tokensOf = (loads) => loads.reduce((total, { tokens }) => total + tokens, 0);

/** Compares the loads, their total, and the unmatched rules with their reasons. */
async function expectAgreement(made, paths, options = {}) {
  const data = await dataOf(made, options);
  const readPath = pathReaderOf(data);
  const { launch, onRead } = await made.explain({ ...options, files: paths });
  const home = `${made.env.HOME.replaceAll('\\', '/')}/`;
  const shown = (path) => path.replace(home, '~/');
  const brief = ({ loads, notMatched }, launchTokens) => ({
    loads: loads.map(({ path, reason, tokens }) => [shown(path), reason, tokens]),
    total: launchTokens + tokensOf(loads),
    notMatched: notMatched.map(({ path, reason }) => [shown(path), reason]),
  });
  paths.forEach((written, index) => {
    const { kind, path } = readPath(written);
    const read = ['file', 'new'].includes(kind) ? readOf(path, data.reads) : { loads: [], notMatched: [] };
    expect(brief(read, data.summary.launchTokens), written).toEqual(brief(onRead[index], tokensOf(launch)));
  });
  return onRead;
}

describe('the path box agrees with explain', () => {
  test('on nested, personal, outer, ignored and negated rules', async () => {
    const made = project({
      'CLAUDE.md': 'Root.\n',
      '.memlint.yaml': 'ignore: ["vendor/**"]\n',
      '~/.claude/rules/mine.md': scoped('*.py', 'Mine.\n'),
      '../.claude/rules/outer.md': scoped('proj/src/**', 'Outer.\n'),
      '.claude/rules/ts.md': scoped(['**/*.{ts,tsx}', '!**/*.test.ts'], 'Types.\n\n@../../docs/more.md\n'),
      '.claude/rules/markdown.md': scoped('**/*.md', 'Prose.\n'),
      '.claude/rules/dead.md': scoped('future/**', 'Later.\n'),
      'docs/more.md': scoped('src/api/**', 'More.\n'),
      'web/CLAUDE.md': 'Web.\n\n@notes.md\n',
      'web/notes.md': 'Notes.\n',
      'web/.claude/rules/ui.md': scoped('ui/*.css', 'Styles.\n'),
      'web/ui/deep/CLAUDE.local.md': 'Deep.\n',
      'vendor/lib/CLAUDE.md': 'Vendored.\n',
      'vendor/lib/.claude/rules/c.md': scoped('*.c'),
      '.claude/rules/wrong.md': scoped('./src/**'),
      '.claude/rules/route.md': scoped('[id]/*.ts'),
    });
    const folders = ['', 'src/', 'src/api/', 'SRC/', 'web/', 'web-2/', 'web/ui/', 'web/ui/deep/new/', 'future/'];
    const odd = ['vendor/lib/', './web/../src//', 'ui/', '.claude/rules/', '../', '[id]/'];
    const names = ['a.ts', 'a.test.ts', 'B.TSX', 'a.py', 'a.css', 'CLAUDE.md', 'markdown.md', 'né e.ts'];
    const onRead = await expectAgreement(
      made,
      [...folders, ...odd].flatMap((folder) => names.map((name) => folder + name)),
    );
    expect(new Set(onRead.flatMap(({ loads }) => loads.map(({ path }) => path))).size).toBe(11);
    expect(onRead.flatMap(({ notMatched }) => notMatched.map(({ reason }) => reason))).toEqual(
      expect.arrayContaining([
        '!**/*.test.ts excludes it',
        'it applies only to files in web/',
        'it applies only to files in vendor/lib/',
        'no match in ui/*.css, counted from web/',
        'no match in [id]/*.ts',
        '[id]/*.ts cannot match: brackets are a character class, and match one letter',
        './src/** cannot match: a pattern that starts with ./ matches nothing',
      ]),
    );
  });

  test.skipIf(isWindows)('on files that Claude may not read, without telling where the project is', async () => {
    const deny = ['Read(.env*)', 'Read(//**/*.pem)', 'Read(/{ROOT}/proj/ops/**)', 'Read(~/.ssh/**)'];
    const made = project({
      '.claude/rules/all.md': scoped('*'),
      '.claude/settings.json': JSON.stringify({ permissions: { deny } }),
    });
    const onRead = await expectAgreement(made, ['a.ts', 'web/.env', 'a.pem', 'ops/a.ts', 'web/ops/a.ts']);
    expect(onRead.map(({ loads }) => loads.length)).toEqual([1, 0, 0, 0, 1]);
    expect(await htmlOf(made)).not.toContain(made.root);
  });

  test.skipIf(isWindows)('behind links to folders', async () => {
    const made = project({
      'packages/ui/CLAUDE.md': 'UI.\n',
      '.claude/rules/all.md': scoped('*.ts'),
      '../elsewhere/a.ts': '',
      ui: { symlink: 'packages/ui' },
      out: { symlink: '../elsewhere' },
    });
    const [linked] = await expectAgreement(made, ['ui/a.ts', 'out/a.ts']);
    expect(linked.loads).toHaveLength(2);
  });

  test.skipIf(isWindows).each(recordedReads())('in the recorded case $name', async (testCase) => {
    const made = fromCase(testCase);
    const inProject = [...testCase.reads, ...Object.keys(testCase.files)].flatMap((path) =>
      path.startsWith('proj/') ? path.slice('proj/'.length) : [],
    );
    const beside = inProject.flatMap((path) => ['new.ts', 'a.test.ts'].map((name) => posix.join(path, '..', name)));
    // Folders that git ignores are not searched for memory, as the page says.
    const paths = [...new Set([...inProject, ...beside])].filter(
      (path) => !path.includes('node_modules/') && (!existsSync(made.path(path)) || statSync(made.path(path)).isFile()),
    );
    await expectAgreement(made, paths, { addDirs: testCase.addDirs?.map((path) => path.replace('{ROOT}', made.root)) });
  });
});

/** The cases that launch at the project's root, as the report does, and read files. The report looks past switches. */
function recordedReads() {
  const folder = join(REPOSITORY, 'fixtures/loading');
  return readdirSync(folder)
    .flatMap((name) => readCases(join(folder, name)))
    .filter(({ cwd, git, reads }) => !cwd && !git && reads?.length)
    .filter((testCase) => !/CLAUDE_CODE_(SAFE|SIMPLE|DISABLE|REMOTE)/.test(JSON.stringify(testCase)));
}

describe('a pasted path', () => {
  const FILES = {
    'CLAUDE.md': '@docs/gone.md\n',
    '.claude/CLAUDE.md': 'More.\n',
    '.gitignore': 'dist/\n',
    'README.md': '',
    'dist/a.js': '',
    'src/api/a.go': '',
    'src/my file.go': '',
    'app/(shop)/[id]/page.tsx': '',
    '@types/a.d.ts': '',
    '{{a,b}}/c.py': '',
    'proj/cli.py': '',
  };

  test('is taken out of what it came with', async () => {
    const readPath = pathReaderOf(await dataOf(project(FILES)));
    const forms = (path) => [
      ...[
        ':12',
        ':12:3',
        ':12-20',
        ':12:3: undefined: x',
        ':12:\treturn a/b',
        '(12,3): error TS1',
        ',',
        '.',
        '::test_a',
      ].map((end) => path + end),
      ...['#L12', '#L12-L20', '#L12C3-L14C1', '?plain=1#L12', '#usage'].map((end) => path + end),
      ...['@', './', '- ', 'M  ', '\tmodified:   ', ' --> ', '../proj/', 'lib/../', '~/code/proj/'].map(
        (start) => start + path,
      ),
      ...[`"${path}"`, `'${path}:3'`, `\`@${path}\`,`, `“${path}”`, `<${path}>`, `[a](${path}#L1)`, `"${path}":3`],
      `    at run (/home/runner/work/proj/proj/${path}:1:2)`,
      `  File "/Users/me/proj/${path}", line 7, in main`,
      `C:\\Code\\Proj\\${path.replaceAll('/', '\\')}:12`,
      `.\\${path.replaceAll('/', '\\')}`,
      `file:///c%3A/proj/${path}`,
      `https://github.com/me/other/blob/main/${path}#L3`,
    ];
    for (const [path, kind] of [
      ['src/api/a.go', 'file'],
      ['src/api/new.go', 'new'],
    ])
      for (const text of forms(path)) expect.soft(readPath(text), text).toMatchObject({ kind, path });
    for (const [text, path] of [
      ['+++ b/src/api/a.go', 'src/api/a.go'],
      ['/src/api/a.go', 'src/api/a.go'],
      ['$HOME/proj/README.md', 'README.md'],
      ['/another/checkout/src/api/a.go', 'src/api/a.go'],
      ['/code/proj/proj/cli.py', 'proj/cli.py'],
      ['src/my\\ file.go', 'src/my file.go'],
      ['file:///proj/src/my%20file.go', 'src/my file.go'],
      ['app/(shop)/[id]/page.tsx:4', 'app/(shop)/[id]/page.tsx'],
      ['@@types/a.d.ts', '@types/a.d.ts'],
      ['@types/new.d.ts', '@types/new.d.ts'],
      ['{{a,b}}/c.py', '{{a,b}}/c.py'],
    ])
      expect.soft(readPath(text).path, text).toBe(path);
  });

  test('gets no total unless it names one file of the project', async () => {
    const readPath = pathReaderOf(await dataOf(project(FILES)));
    for (const [kind, texts] of Object.entries({
      folder: [
        'src',
        'src/api',
        '`src/api`',
        '@src',
        'src\\api\\',
        'new/',
        'new/.',
        '.',
        'dist',
        '/code/proj',
        '@types',
      ],
      glob: ['src/**', '"*.go"', 'src/*/', 'a.{ts,tsx}', 'a?.go'],
      outside: ['../a.go', '..', '/etc/README.md', '~/.claude/CLAUDE.md', 'D:\\a.go', 'https://example.com/a.go'],
      several: ['README.md src/api/a.go', 'a.go, b.go'],
      nothing: ['', '  ', '""', '@'],
      file: ['{{a,b}}/c.py'],
    }))
      for (const text of texts) expect.soft(readPath(text).kind, text).toBe(kind);
  });

  test('may be one that the page shows, when the audit was run in a subfolder', async () => {
    const made = project(FILES);
    const readPath = pathReaderOf(await dataOf(made, { cwd: made.path('src') }));
    expect(['../CLAUDE.md:1:1', 'api/a.go'].map((text) => readPath(text).path)).toEqual(['CLAUDE.md', 'src/api/a.go']);
  });
});

test('the search takes places and severities', async () => {
  const text = `${'\n'.repeat(6)}@docs/a.md\n${'\n'.repeat(67)}See @docs/b.md\n`;
  const data = await dataOf(
    project({ 'CLAUDE.md': text, 'docs/x.md': '', '.claude/rules/name.md': scoped('nowhere/**') }),
  );
  const found = (query) => data.findings.filter(searchFor(query, pathReaderOf(data))).map(({ line }) => line);
  for (const query of ['claude.md:75', 'CLAUDE.md:75:5', '`./CLAUDE.md#L75`', '/code/proj/CLAUDE.md:75', ':75 error'])
    expect.soft(found(query), query).toEqual([75]);
  expect(found('CLAUDE.md:7')).toEqual([7]);
  expect(found('CLAUDE.md:75:9')).toEqual([]);
  expect(found('.claude\\rules\\name.md:3')).toEqual([3]);
  expect(found('"see @docs"')).toEqual([75]);
  expect(found('"@docs see"')).toEqual([]);
  expect(found('see/')).toEqual([]);
  expect(found('errors')).toHaveLength(data.summary.errors);
  expect(found('warning')).toHaveLength(data.summary.warnings);
  expect(found('')).toHaveLength(data.findings.length);
});

test('a masked pattern matches nothing', async () => {
  const { reads } = await dataOf(project({ '.claude/rules/a.md': scoped(`${TOKEN}/**`) }));
  expect(readOf('src/a.ts', reads)).toMatchObject({ loads: [], notMatched: [{ path: '.claude/rules/a.md' }] });
});

test('a secret is masked wherever it would show', async () => {
  const html = await htmlOf(
    project({
      'CLAUDE.md': `## Log in with ${TOKEN}\n\nSee @docs/${TOKEN}.md and @.env\n\n## Other\n\nText.\n`,
      '.claude/rules/a.md': scoped(`${TOKEN}/**`),
      '.env': '# One\nPASSWORD=correct-horse\n# Two\nLOG_LEVEL=warning\nSTAGE=launch\n',
    }),
  );
  expect(html).not.toContain(TOKEN.slice(4, 16));
  expect(html).not.toContain('correct-horse');
  const { files, findings } = dataIn(html);
  expect(files[0]).toMatchObject({ loads: 'launch', sections: [{ title: `Log in with ${'*'.repeat(40)}` }, {}] });
  expect(findings.map(({ rule }) => rule)).toContain('secret');
});

test.each([
  ['~/.claude/CLAUDE.md', '~/.claude/CLAUDE.md'],
  ['CLAUDE.local.md', 'CLAUDE.local.md'],
  ['~/.claude/projects/{slug}/memory/MEMORY.md', 'MEMORY.md'],
  ['../managed/CLAUDE.md', 'managed/CLAUDE.md'],
  ['../CLAUDE.md', '/CLAUDE.md'],
])('%s counts as personal', async (path, shown) => {
  const { personalFiles } = await dataOf(project({ 'CLAUDE.md': 'Shared.\n', [path]: 'Private.\n' }));
  expect(personalFiles).toEqual([expect.stringContaining(shown)]);
});

test('with the scope of the project, the page names nothing outside it', async () => {
  const made = project({ 'CLAUDE.md': 'Shared.\n', '~/.claude/CLAUDE.md': 'Private.\n' });
  const html = await htmlOf(made, { scope: 'project' });
  expect(dataIn(html).personalFiles).toEqual([]);
  expect(html).not.toContain(basename(made.root));
});

test('sections weigh what is sent, without comments', async () => {
  const text = `Intro.\n\n## Short\n\n<!-- ${'aside '.repeat(200)}-->\n\nOne.\n\n## Long\n\n${'word '.repeat(50)}\n`;
  const [{ sections }] = (await dataOf(project({ 'CLAUDE.md': text }))).files;
  expect(sections.map(({ title, line, tokens }) => [title, line, tokens > 20])).toEqual([
    ['(opening)', 1, false],
    ['Short', 3, false],
    ['Long', 9, true],
  ]);
});

test('the page says when paths narrow it', async () => {
  const { notices, findings } = await dataOf(exampleProject(), { paths: ['.claude/rules/api.md'] });
  expect(notices).toEqual(['The scorecard and the findings cover only .claude/rules/api.md.']);
  expect(findings.map(({ rule }) => rule)).toEqual(['dead-glob']);
});

test('the page is ASCII and the same on each run', async () => {
  const made = project({ 'CLAUDE.md': '## 設計\n\n@なし.md\n\n## Été\n\nTexte.\n' });
  const html = await htmlOf(made);
  expect(html).not.toMatch(/[^\t\n -~]/);
  expect(await htmlOf(made)).toBe(html);
});

test("the page's packages stay out of the command and are credited", () => {
  const built = (name) => readFileSync(join(REPOSITORY, 'dist', name), 'utf8');
  for (const word of ['paddingInner', 'ResizeObserver'])
    expect(['cli.js', 'core.js', 'report/page.js'].filter((name) => built(name).includes(word))).toEqual([
      'report/page.js',
    ]);
  for (const name of ['THIRD-PARTY-NOTICES.md', 'report/page.js']) expect(built(name)).toContain('## d3-hierarchy');
});
