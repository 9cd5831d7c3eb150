import { describe, expect, test } from 'vitest';
import { findingsOf, isCaseSensitive } from '../support/project.ts';

const FILES = {
  'docs/guide.md': 'Guide.\n',
  'docs/my notes.md': 'Notes.\n',
  'src/utils.ts': '',
  'src/api/users.ts': '',
  Makefile: 'all:\n',
  '設計.md': '設計\n',
  'TODO.md': 'Later.\n',
};
const inRoot = (id, text, more = {}, options = {}) =>
  findingsOf(id, { ...FILES, 'CLAUDE.md': `${text}\n`, ...more }, options);

describe('broken-import', () => {
  test.each([
    ['@docs/guide', 'no extension', 'write @docs/guide.md'],
    ['@/docs/guide.md', 'leading /', 'write @docs/guide.md'],
    ['@docs\\guide.md', 'backslash', 'write @docs/guide.md'],
    ['@docs/my notes.md', 'space', 'write @docs/my\\ notes.md'],
    ['詳細は @docs/guide.md。', '"。"', 'space after it'],
    ['@docs/guide.md를 참고', '"를"', 'space after it'],
    ["@docs/guide.md's list", `"'s"`, 'space after it'],
    ['See @docs/guide.md:12', '":12"', 'space after it'],
    ['See @src/utils.ts, then', 'only if its name ends in .md', 'space after'],
    ['See @Makefile.', 'punctuation', 'space after'],
    ['@docs/', 'folder', 'each file'],
    ['@docs/*.md', 'wildcards', 'each file'],
    ['@guide.md', 'does not exist', 'write @docs/guide.md'],
    ['> - see @src/api/orders.ts', 'does not exist', 'correct the path'],
  ])('explains %j', async (text, cause, remedy) => {
    expect(await inRoot('broken-import', text)).toMatchObject([
      { column: text.indexOf('@') + 1, cause: expect.stringContaining(cause), remedy: expect.stringContaining(remedy) },
    ]);
  });

  test.runIf(isCaseSensitive)('names the right letter case', async () => {
    expect(await inRoot('broken-import', '@Docs/Guide.md')).toMatchObject([{ remedy: 'write @docs/guide.md' }]);
  });

  test('names the rename', async () => {
    const findings = await inRoot(
      'broken-import',
      '@docs/old.md',
      {},
      { history: [{ 'docs/old.md': 'Guide.\n' }, { 'docs/old.md': null, 'docs/guide.md': 'Guide.\n' }] },
    );
    expect(findings).toMatchObject([
      { cause: expect.stringMatching(/renamed to docs\/guide.md in [0-9a-f]{7}/), remedy: 'write @docs/guide.md' },
    ]);
  });

  test('counts lines in the file on disk', async () => {
    const findings = await inRoot(
      'broken-import',
      '\uFEFF---\r\na: b\r\n---\r\n<!--\r\nx\r\n-->\r\n\r\n1. one\r\n\t- a@b.c\tand @gone.md',
    );
    expect(findings).toMatchObject([{ line: 9, column: 14, value: '@gone.md' }]);
  });

  test.each([
    'Mention @claude or @todo, and ask @docs.',
    'Import from @src/utils and from @src/api.',
    'Use @app.route, @Vue.js, @chart.js/auto and @tanstack/react-query.',
    'Import files with @path/to/file.md or @<name>.md.',
    '- Run `grep -r @docs/missing.md .` to find it.',
    'Shared notes: @../other-repo/notes.md',
  ])('is silent on %j', async (text) => expect(await inRoot('broken-import', text)).toEqual([]));

  test('is silent on an alias and on decorators in imported code', async () => {
    const files = {
      'tsconfig.json': '{"compilerOptions":{"paths":{"@src/*":["src/*"]}}}',
      'app.py': '@cache.json\ndef f(): pass\n',
    };
    expect(await inRoot('broken-import', 'Use @src/db.ts as in @app.py', files)).toEqual([]);
  });

  test('checks the imports of a user file', async () => {
    expect(await findingsOf('broken-import', { '~/.claude/CLAUDE.md': '@tools.md\n' })).toMatchObject([
      { cause: '~/.claude/tools.md does not exist' },
    ]);
  });
});

describe('ignored-import', () => {
  test.each([
    ['"@docs/guide.md"', '"""'],
    ['参照：@docs/guide.md', '"："'],
    ['@設計.md', 'ASCII'],
    ['[guide](@docs/guide.md)', "link's address"],
  ])('explains %j', async (text, cause) => {
    expect(await inRoot('ignored-import', text)).toMatchObject([{ cause: expect.stringContaining(cause) }]);
  });

  test.each([
    '\\@docs/guide.md',
    'me@TODO.md',
    '<!-- @docs/guide.md -->',
    '(@docs/missing.md)',
    '@docs/guide.md\n\nSee it (@docs/guide.md).',
  ])('is silent on %j', async (text) => expect(await inRoot('ignored-import', text)).toEqual([]));
});
