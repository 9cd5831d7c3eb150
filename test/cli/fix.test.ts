import { chmodSync, lstatSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planFixes } from '../../src/engine/fixes.ts';
import { isWindows, project } from '../support/project.ts';

const RULE = '.claude/rules/a.md';
const history = [
  {
    'src/a.ts': 'a\n',
    'app/[id]/page.tsx': 'page\n',
    'docs/guide.md': 'Guide.\n',
    'old/x.ts': 'x\n',
    'docs/was.md': 'Moved.\n',
  },
  { old: null, 'new/x.ts': 'x\n', 'docs/was.md': null, 'docs/is.md': 'Moved.\n' },
];
const front = (yaml, body = 'Text é.\n') => `---\n${yaml}\n---\n${body}`;

const SAFE = [
  [front('globs: "src/**"'), front('paths: "src/**"')],
  [front('path: ./src/**'), front('paths: src/**')],
  [front('paths:\n  - **/*.ts # all\n  - {src,app}/**'), front('paths:\n  - "**/*.ts" # all\n  - "{src,app}/**"')],
  [front('paths:\n  - ./*.ts'), front('paths:\n  - "*.ts"')],
  [front('paths: "src/**, app/[id]/**"'), front('paths: "src/**, app/\\\\[id\\\\]/**"')],
  [front("paths: ['app/[id]/**']"), front("paths: ['app/\\[id\\]/**']")],
  [front('paths: old/**/*.ts, old/x.ts'), front('paths: new/**/*.ts, new/x.ts')],
  ['é @docs/guide.md, then\n', 'é @../../docs/guide.md, then\n'],
  ['@../../docs/guide\n', '@../../docs/guide.md\n'],
  ['- @../../docs/was.md#top\n', '- @../../docs/is.md#top\n'],
  ['See `old/x.ts:3` and [it](../../docs/was.md#a).\n', 'See `new/x.ts:3` and [it](../../docs/is.md#a).\n'],
];

test.each(SAFE)('--fix repairs %j', (before, after) => {
  const repo = project({ [RULE]: before }, { history });
  expect(repo.run(['--fix', '--max-warnings', '0']).status).toBe(0);
  expect(repo.read(RULE)).toBe(after);
});

test('a list becomes one string for an old release', () => {
  const repo = project({ [RULE]: front('paths:\n  - src/**\n  - "**/*.{ts,tsx}"\n\n# why\ntitle: x') }, { history });
  repo.run(['--fix', '--claude-version', '2.1.83']);
  expect(repo.read(RULE)).toBe(front('paths: "src/**, **/*.{ts,tsx}"\n\n# why\ntitle: x'));
});

test.each([
  [front('paths: scr/**'), front('paths: src/**')],
  [front('applyTo: src/**'), front('paths: src/**')],
  [front('globs: gone/**'), front('paths: gone/**')],
  ['(@../../docs/guide.md)\n', '( @../../docs/guide.md)\n'],
])('%j needs --unsafe-fixes', (before, after) => {
  const repo = project({ [RULE]: before }, { history });
  repo.run(['--fix']);
  expect(repo.read(RULE)).toBe(before);
  repo.run(['--fix', '--unsafe-fixes']);
  expect(repo.read(RULE)).toBe(after);
});

test('--dry-run prints the diff and writes nothing', () => {
  const repo = project({ [RULE]: front('path: ./src/**') }, { history });
  expect(repo.run(['--fix', '--dry-run'])).toMatchObject({
    status: 1,
    stdout: `--- a/${RULE}\n+++ b/${RULE}\n@@ -1,4 +1,4 @@\n ---\n-path: ./src/**\n+paths: src/**\n ---\n Text é.\n`,
  });
  expect(repo.read(RULE)).toBe(front('path: ./src/**'));
});

test.skipIf(isWindows)('links and modes are kept, and nothing outside the project is written', () => {
  const [broken, outside] = [front('globs: src/**'), '@docs/guide.md\n@notes\n'];
  const files = {
    'docs/rule.md': broken,
    [RULE]: { symlink: '../../docs/rule.md' },
    '~/.claude/rules/u.md': front('globs: src/**', 'Mine.\n'),
    '../shared.md': outside,
    '../notes.md': 'N.\n',
    'CLAUDE.md': { symlink: '../shared.md' },
  };
  const repo = project(files, { history });
  chmodSync(repo.path('docs/rule.md'), 0o640);
  repo.run(['--fix', '--unsafe-fixes']);
  expect([
    repo.read('docs/rule.md'),
    statSync(repo.path('docs/rule.md')).mode & 0o777,
    lstatSync(repo.path(RULE)).isSymbolicLink(),
  ]).toEqual([front('paths: src/**'), 0o640, true]);
  expect([repo.read('../shared.md'), repo.read('../home/.claude/rules/u.md')]).toEqual([
    outside,
    front('globs: src/**', 'Mine.\n'),
  ]);
});

test('the bytes of a legacy code page are kept', () => {
  const repo = project({ [RULE]: { text: front('globs: src/**'), encoding: 'latin1' } }, { history });
  repo.run(['--fix']);
  expect(readFileSync(repo.path(RULE), 'latin1')).toBe(front('paths: src/**'));
});

test('whatever the line ends, a fix changes only its bytes, ends the finding, and is done in one run', async () => {
  const repo = project({ [RULE]: '' }, { history });
  const [heads, bodies] = [
    SAFE.filter(([text]) => text.startsWith('---')),
    SAFE.filter(([text]) => !text.startsWith('---')),
  ];
  const plan = () => planFixes({ cwd: repo.cwd, env: repo.env, skipAges: true }, false);
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...heads),
      fc.shuffledSubarray(bodies),
      fc.constantFrom('', '\uFEFF'),
      fc.array(fc.constantFrom('\n', '\r\n'), { minLength: 1, maxLength: 3 }),
      async (head, body, bom, ends) => {
        const [before, after] = [0, 1].map(
          (side) =>
            bom +
            [head, ...body]
              .map((pair) => pair[side])
              .join('\n')
              .split('\n')
              .map((line, at) => line + ends[at % ends.length])
              .join(''),
        );
        writeFileSync(repo.path(RULE), before);
        const { rewrites, audit } = await plan();
        expect(rewrites.map((rewrite) => rewrite.after.toString())).toEqual([after]);
        expect(audit.result.summary.errors).toBe(0);
        writeFileSync(repo.path(RULE), after);
        expect((await plan()).rewrites).toEqual([]);
      },
    ),
    { numRuns: 25 },
  );
});
