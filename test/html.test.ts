import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readCases } from '../scripts/cases.ts';
import { Auditor } from '../src/commands/auditor.ts';
import { readOf } from '../src/report/html/browser/read.ts';
import { renderHtml } from '../src/report/html/page.ts';
import { exampleProject, fromCase, isWindows, project, REPOSITORY, scoped } from './support/project.ts';

const TOKEN = ['ghp', 'wWPw5k4aXcaT4fNP0UcnZwJUVFk6LO0pINUx'].join('_');

const htmlOf = async ({ cwd, env }, options = {}) => renderHtml(await new Auditor({ cwd, env, ...options }).audit());
const dataIn = (html) => JSON.parse(/id="report-data">(.*?)<\/script>/.exec(html)[1]);
const dataOf = async (made, options) => dataIn(await htmlOf(made, options));

async function expectAgreement(made, paths) {
  const { reads } = await dataOf(made);
  const { onRead } = await made.explain({ files: paths });
  const home = `${made.env.HOME.replaceAll('\\', '/')}/`;
  const brief = (loads) => loads.map(({ path, reason, tokens }) => [path.replace(home, '~/'), reason, tokens]);
  paths.forEach((path, index) => {
    expect(brief(readOf(path, reads)?.loads ?? []), path).toEqual(brief(onRead[index].loads));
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
    });
    const folders = ['', 'src/', 'src/api/', 'SRC/', 'web/', 'web-2/', 'web/ui/', 'web/ui/deep/new/', 'future/'];
    const odd = ['vendor/lib/', './web/../src//', 'ui/', '.claude/rules/', '../'];
    const names = ['a.ts', 'a.test.ts', 'B.TSX', 'a.py', 'a.css', 'CLAUDE.md', 'markdown.md', 'né e.ts'];
    const onRead = await expectAgreement(
      made,
      [...folders, ...odd].flatMap((folder) => names.map((name) => folder + name)),
    );
    expect(new Set(onRead.flatMap(({ loads }) => loads.map(({ path }) => path))).size).toBe(11);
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
    await expectAgreement(
      fromCase(testCase),
      testCase.reads.map((path) => path.slice('proj/'.length)),
    );
  });
});

/** The cases that launch at the project's root, as the report does, and read files in it. */
function recordedReads() {
  const folder = join(REPOSITORY, 'fixtures/loading');
  // Folders that git ignores are not searched for memory, as the page says.
  const isSearched = (path) => !path.includes('/node_modules/');
  return readdirSync(folder)
    .flatMap((name) => readCases(join(folder, name)))
    .map((testCase) => ({ ...testCase, reads: testCase.reads?.filter(isSearched) }))
    .filter(({ cwd, git, reads }) => !cwd && !git && reads?.length && reads.every((path) => path.startsWith('proj/')));
}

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
