import { describe, expect, test } from 'vitest';
import { Claims } from '../../src/claims/claims.ts';
import { hasCue, readAround } from '../../src/claims/cues.ts';
import { documentOf } from '../../src/claims/document.ts';
import { extractNames } from '../../src/claims/names/extract.ts';
import { pathReferences } from '../../src/claims/paths/extract.ts';
import { Document } from '../../src/markdown/document.ts';
import { Project } from '../../src/repository/project.ts';
import { spanAt } from '../../src/util/spans.ts';

const parsed = (text) => new Document(Buffer.from(`${text}\n`));

/** The claims of a text that is no memory file, about a project without history that ignores `build/`. */
function claimsOf(text, texts) {
  const tree = {
    textOf: (path) => texts[path.slice('/p/'.length)],
    locate: (realPath) => ({ kind: 'missing', realPath }),
    prefetch() {},
  };
  const listing = { files: Object.keys(texts).sort(), opaqueFolders: [] };
  const ignores = { has: (path) => path.startsWith('build/') };
  const project = new Project({ root: '/p', workingFolder: '/p' }, { tree, listing, ignores }, new Set());
  const file = { path: '/p/README.md', realPath: '/p/README.md', document: parsed(text), isProse: true };
  return new Claims(project, [documentOf(project, file)]);
}

const brief = (verdicts) =>
  verdicts.map(({ claim, outcome, target, fault }) => [claim.text, outcome, target ?? fault?.evidence.target]);

test('paths are read from code spans, links and prose', () =>
  expect(
    pathReferences(parsed('See `src/a.ts:12`, [it](docs/b.md), lib/c.ts and `path/to/d.ts`.')).map(
      ({ form, path }) => `${form} ${path}`,
    ),
  ).toEqual(['code src/a.ts', 'link docs/b.md', 'text lib/c.ts']));

test('a plain word and a placeholder are no names', () =>
  expect(extractNames(parsed('`findUser(id)`, `logger` and `my_function`'))).toMatchObject([{ name: 'findUser' }]));

test.each([
  ['gone', 'It was Removed', true],
  ['gone', 'a golden file', false],
  ['gone', '삭제되었습니다', true],
  ['forbidden', '実行します', false],
])('the list %s in %j', (list, text, isFound) => expect(hasCue(list, text)).toBe(isFound));

test('a claim is read with its clause, its introduction and its heading', () => {
  const text = '# Fares\n\nIt rains. Keep these:\n\n- One went; use `a.ts` for tides; the rest is old.';
  const { before, after, intro, heading } = readAround(parsed(text), spanAt(text.indexOf('a.ts'), 'a.ts'));
  expect([before, after, intro, heading].map((part) => part.replace(/[\0;,]/g, '').trim())).toEqual([
    'use',
    'for tides',
    'Keep these',
    'Fares',
  ]);
});

describe('any document', () => {
  test('gets a verdict on each path, and is judged once', async () => {
    const text = 'See `a.ts`. `src/b.ts` was removed. See `src/c.ts`. See `build/d.ts`.';
    const claims = claimsOf(text, { 'src/a.ts': '', 'build/.keep': '' });
    expect(brief(await claims.of('path'))).toEqual([
      ['a.ts', 'holds', 'src/a.ts'],
      ['src/b.ts', 'excused', undefined],
      ['src/c.ts', 'false', 'src/c.ts'],
      ['build/d.ts', 'unknown', undefined],
    ]);
    expect(claims.of('path')).toBe(claims.of('path'));
  });

  test.each([
    ['yarn run dev', 'holds'],
    ['cd web && yarn run dev', 'false'],
    ['cd elsewhere && yarn run b', 'unknown'],
    ['npm ci', 'false'],
  ])('gets a verdict on %s', async (command, outcome) => {
    const texts = { 'package.json': '{"scripts":{"dev":"x"}}', 'web/package.json': '{}', 'yarn.lock': '' };
    const verdicts = await claimsOf(`Run \`${command}\`.`, texts).of('command');
    expect(verdicts.map((verdict) => verdict.outcome)).toContain(outcome);
    if (outcome !== 'false') expect(verdicts.map((verdict) => verdict.outcome)).not.toContain('false');
  });
});
