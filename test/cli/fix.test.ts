import { chmodSync, lstatSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { planFixes } from '../../src/commands/audit/fix-plan.ts';
import { isWindows, project } from '../support/project.ts';
import { githubToken } from '../support/tokens.ts';

const RULE = '.claude/rules/a.md';
// With a scope of their own, a scoped rule can import them without a finding.
const [GUIDE, MOVED] = ['Guide', 'Moved'].map((word) => `---\npaths: src/**\n---\n# A\n\n${word}.\n`);
const history = [
  {
    'src/a.ts': 'a\n',
    'app/[id]/page.tsx': 'page\n',
    'docs/guide.md': GUIDE,
    'old/x.ts': 'x\n',
    'docs/was.md': MOVED,
  },
  { old: null, 'new/x.ts': 'x\n', 'docs/was.md': null, 'docs/is.md': MOVED },
];
/** A project whose rule was written before the renames. */
const withOldRule = (text) => project({}, { history: [{ ...history[0], [RULE]: text }, history[1]] });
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
  ['See `old/x.ts:1` and [it](../../docs/was.md#a).\n', 'See `new/x.ts:1` and [it](../../docs/is.md#a).\n'],
];

test.each(SAFE)('--fix repairs %j', async (before, after) => {
  const repo = withOldRule(before);
  expect((await repo.run(['--fix', '--max-warnings', '0'])).status).toBe(0);
  expect(repo.read(RULE)).toBe(after);
});

test('a list becomes one string for an old release', async () => {
  const repo = project({ [RULE]: front('paths:\n  - src/**\n  - "**/*.{ts,tsx}"\n\n# why\ntitle: x') }, { history });
  await repo.run(['--fix', '--claude-version', '2.1.83']);
  expect(repo.read(RULE)).toBe(front('paths: "src/**, **/*.{ts,tsx}"\n\n# why\ntitle: x'));
});

test.each([
  [front('paths: scr/**'), front('paths: src/**')],
  [front('applyTo: src/**'), front('paths: src/**')],
  [front('globs: gone/**'), front('paths: gone/**')],
  ['(@../../docs/guide.md)\n', '( @../../docs/guide.md)\n'],
])('%j needs --unsafe-fixes', async (before, after) => {
  const repo = project({ [RULE]: before }, { history });
  await repo.run(['--fix']);
  expect(repo.read(RULE)).toBe(before);
  await repo.run(['--fix', '--unsafe-fixes']);
  expect(repo.read(RULE)).toBe(after);
});

test('--dry-run prints the diff and writes nothing', async () => {
  const repo = project({ [RULE]: front('path: ./src/**') }, { history });
  expect(await repo.run(['--fix', '--dry-run'])).toMatchObject({
    status: 1,
    stdout: `--- a/${RULE}\n+++ b/${RULE}\n@@ -1,4 +1,4 @@\n ---\n-path: ./src/**\n+paths: src/**\n ---\n Text é.\n`,
  });
  expect(repo.read(RULE)).toBe(front('path: ./src/**'));
});

test.skipIf(isWindows)('links and modes are kept, and nothing outside the project is written', async () => {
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
  await repo.run(['--fix', '--unsafe-fixes']);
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

test('the bytes of a legacy code page are kept', async () => {
  const repo = project({ [RULE]: { text: front('globs: src/**'), encoding: 'latin1' } }, { history });
  await repo.run(['--fix']);
  expect(readFileSync(repo.path(RULE), 'latin1')).toBe(front('paths: src/**'));
});

test('whatever the line ends, a fix changes only its bytes, ends the finding, and is done in one run', async () => {
  const repo = withOldRule(SAFE.map(([text]) => text).join('\n'));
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

describe('a rename', () => {
  const [BEFORE, AFTER] = [{ 'src/a.ts': 'a\n' }, { 'src/a.ts': null, 'src/b.ts': 'a\n' }];
  const rewritten = async (history, files = {}, allowUnsafe = false) => {
    const { cwd, env } = project(files, { history });
    return (await planFixes({ cwd, env, skipAges: true }, allowUnsafe)).rewrites.map(({ after }) => String(after));
  };

  test.each([
    'Replace any import of `src/a.ts` with `src/b.ts`.\n',
    '`src/a.ts` ⇒ `b.ts`\n',
    '| Vorher | Nachher |\n|---|---|\n| `src/a.ts` | `src/b.ts` |\n',
    '`src/a.ts` heißt\njetzt src/b.ts.\n',
    '- Avant : [le fichier](src/a.ts)\n- Après : `src/b.ts`\n',
    'Statt @src/a.ts gilt @src/b.ts\n',
  ])('is never written beside its successor: %j', async (text) => {
    expect(await rewritten([{ ...BEFORE, 'CLAUDE.md': text }, AFTER], {}, true)).toEqual([]);
    expect(await rewritten([BEFORE, AFTER], { 'CLAUDE.md': text }, true)).toEqual([]);
  });

  test('is not written into a table or list that already has the successor', async () => {
    const table = '| a | b |\n|---|---|\n| `src/a.ts` | login |\n| `src/b.ts` | logout |\n';
    for (const text of [table, '- `src/a.ts`: login\n\n- `src/b.ts`: logout\n'])
      expect(await rewritten([{ ...BEFORE, 'CLAUDE.md': text }, AFTER], {}, true)).toEqual([]);
  });

  test('is followed although another section names the successor', async () => {
    const text = (name) => `Login is in \`src/${name}\`.\n\n# Logout\n\nSee \`src/b.ts\`.\n`;
    expect(await rewritten([{ ...BEFORE, 'CLAUDE.md': text('a.ts') }, AFTER])).toEqual([text('b.ts')]);
  });

  test.each([
    ['CLAUDE.md', 'Finger weg von [a](src/a.ts).\n'],
    ['CLAUDE.md', '@src/a.ts\n'],
    [RULE, front('paths: src/a.ts')],
  ])('is not followed in a younger line of %s, and is a guess where nothing dates it: %j', async (file, text) => {
    expect(await rewritten([BEFORE, { ...AFTER, [file]: text }], {}, true)).toEqual([]);
    expect(await rewritten([BEFORE, AFTER], { [file]: text })).toEqual([]);
    expect(await rewritten([BEFORE, AFTER], { [file]: text }, true)).toEqual([text.replace('a.ts', 'b.ts')]);
  });

  test('is followed in an old line that was re-wrapped, given a full stop and moved to another file', async () => {
    const moved = { '.claude/rules/old.md': null, 'CLAUDE.md': '- Login starts in `src/a.ts`, and\n  nowhere else.\n' };
    const old = { ...BEFORE, '.claude/rules/old.md': 'Login starts\nin `src/a.ts`, and nowhere else\n' };
    expect(await rewritten([old, AFTER, moved])).toEqual([moved['CLAUDE.md'].replace('a.ts', 'b.ts')]);
  });
});

describe('the result is audited first', () => {
  const FILES = {
    '.claude/CLAUDE.md': '@docs/app.md\n\n@docs/guide.md\n',
    'docs/app.md': '@gone.md\n',
    'docs/guide.md': 'Guide.\n',
    'src/a.ts': '',
  };

  test('a fix that adds a finding is held back, and the others are made', async () => {
    const repo = project(FILES);
    const { status, stdout, stderr } = await repo.run(['--fix']);
    expect([status, repo.read('.claude/CLAUDE.md')]).toEqual([1, '@docs/app.md\n\n@../docs/guide.md\n']);
    expect(stderr).toMatch(/Fixed 1 finding in 1 file\. Launch cost: \d+ → \d+ tokens/);
    expect(stdout).not.toMatch(/with --fix[.,]/);
  });

  test('so is one that breaks the budget, until --unsafe-fixes', async () => {
    const repo = project({
      ...FILES,
      '.claude/CLAUDE.md': '@docs/guide.md\n',
      'docs/guide.md': 'A word. '.repeat(6000),
    });
    expect((await repo.run(['--fix'])).stderr).toContain('.claude/CLAUDE.md:1 alone, since its fix adds token-budget');
    expect(repo.read('.claude/CLAUDE.md')).toBe('@docs/guide.md\n');
    await repo.run(['--fix', '--unsafe-fixes']);
    expect(repo.read('.claude/CLAUDE.md')).toBe('@../docs/guide.md\n');
  });

  test('a report promises only the fixes that will be made', async () => {
    expect((await project(FILES).run([])).stdout).toContain(
      '1 can be fixed with --fix, and 1 more with --unsafe-fixes',
    );
  });

  test.each([
    ['its cost', 'A word. '.repeat(6000), '@docs/voice.md\n'],
    ['its old faults', '@gone.md\n', '@docs/voice.md\n'],
    ['no credential', `Log in with ${githubToken()}\n`, '@voice.md\n'],
  ])('following a rename brings back %s', async (_, text, expected) => {
    const history = [
      { 'CLAUDE.md': '@voice.md\n', 'voice.md': text },
      { 'voice.md': null, 'docs/voice.md': text },
    ];
    const repo = project({}, { history });
    await repo.run(['--fix']);
    expect(repo.read('CLAUDE.md')).toBe(expected);
  });
});

describe('a new name that needs escaping', () => {
  const afterMove = async (memory, name) => {
    const history = [
      { 'CLAUDE.md': memory, 'old.md': 'A guide.\n' },
      { 'old.md': null, [name]: 'A guide.\n' },
    ];
    const repo = project({}, { history });
    await repo.run(['--fix', '--unsafe-fixes']);
    return [repo.read('CLAUDE.md'), (await repo.audit()).findings.map(({ remedy }) => remedy)];
  };

  test.each([
    ['C#.md', 'C%23.md'],
    ['100%25.md', '100%2525.md'],
    ['a (b).md', 'a%20%28b%29.md'],
    ['R&amp;D.md', 'R%26amp;D.md'],
  ])('a link to %s works', async (name, address) => {
    expect(await afterMove('Read [it](old.md).\n', name)).toEqual([`Read [it](${address}).\n`, []]);
  });

  test.each([
    ['C#.md', 'rename C#.md, since the path of an import ends at a #'],
    ['old.mdx', 'drop the @: .mdx files are never imported'],
  ])('no import of %s is written', async (name, remedy) => {
    expect(await afterMove('@old.md\n', name)).toEqual(['@old.md\n', [remedy]]);
  });
});

test.runIf(!isWindows).each(['SIGINT', 'SIGTERM'])('%s between two writes waits for the second', async (signal) => {
  const memory = { 'CLAUDE.md': '@old.md\n', 'src/CLAUDE.md': 'See [it](../old.md).\n' };
  const history = [
    { ...memory, 'old.md': 'A guide.\n' },
    { 'old.md': null, 'new.md': 'A guide.\n' },
  ];
  const interrupt = `const fs = require('fs'), { renameSync } = fs;
    fs.renameSync = (from, to) => { renameSync(from, to); if (to.endsWith('.md')) process.kill(process.pid, '${signal}'); };`;
  const repo = project({ '~/interrupt.cjs': interrupt }, { history });
  const { status } = await repo.spawn(['--fix'], { node: ['--require', `${repo.env.HOME}/interrupt.cjs`] });
  expect(repo.git('status', '--short').split(/\s+/)).toEqual(['M', 'CLAUDE.md', 'M', 'src/CLAUDE.md']);
  expect(status).toBe(signal === 'SIGINT' ? 130 : 143);
});
