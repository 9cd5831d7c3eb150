import { expect, test } from 'vitest';
import { exampleProject, project, scoped } from '../support/project.ts';

test('shows where the tokens go', async () => {
  expect((await exampleProject().run(['budget'])).stdout).toMatchInlineSnapshot(`
    "At launch: about 248 tokens
      project                 248 ████████████████████
        CLAUDE.md             154 ████████████
          § Database           82 ███████
          § Workflow           49 ████
        docs/style.md          47 ████
        .claude/rules/web.md   47 ████

    After reading one file: median 248, at most 274 tokens, over 16 files
      test/     274 ████████████████████ at most 274; 1 file
      web/      269 ████████████████████ at most 269; 3 files
      src/      248 ██████████████████   at most 248; 4 files
      .claude/  248 ██████████████████   at most 248; 3 files
      ./        248 ██████████████████   at most 248; 2 files
      db/       248 ██████████████████   at most 248; 2 files
      docs/     248 ██████████████████   at most 248; 1 file

    Costliest files to read
      test/orders.test.ts      274 ████████████████████ loads .claude/rules/tests.md
      web/components/Cart.tsx  269 ████████████████████ loads web/CLAUDE.md; 2 files alike

    Files that each rule reaches
      web/CLAUDE.md           3 ████████████████████ 21 tokens
      .claude/rules/tests.md  1 ███████              26 tokens
      .claude/rules/api.md    0                      30 tokens

    Scopes would save about 82 tokens at launch (33%); see memlint split
      CLAUDE.md:13 Database  82 ████████████████████ /db/**

    Modelled on Claude Code 2.1.358. Token counts are estimates.
    "
  `);
});

test('fits a narrow terminal', async () => {
  const { stdout } = await exampleProject().run(['budget'], { env: { COLUMNS: '40' } });
  expect(stdout).toContain('Costliest files to read');
  expect(stdout.split('\n').filter((line) => line.length > 40)).toEqual([]);
});

test('agrees with explain on each read, and with split on the saving', async () => {
  const { json, explain, git } = exampleProject();
  const { launch, onRead, scopable } = await json(['budget']);
  const explained = await explain({ files: git('ls-files').toString().trim().split('\n') });
  const costs = explained.onRead
    .map(({ loads }) => loads.reduce((total, { tokens }) => total + tokens, launch.tokens))
    .sort((a, b) => a - b);
  expect(onRead).toMatchObject({ files: costs.length, median: costs[(costs.length - 1) >> 1], max: costs.at(-1) });
  const { before, after } = await json(['split', 'CLAUDE.md']);
  expect(Math.abs(before.launch - after.launch - scopable.tokens)).toBeLessThan(3);
});

test('counts the files of each rule, and only the part of an index that loads', async () => {
  const { launch, rules } = await project({
    '.claude/rules/ts.md': scoped('*.ts'),
    '.claude/rules/dead.md': scoped('*.go'),
    'a.ts': '',
    'b/c.ts': '',
    '~/.claude/projects/{slug}/memory/MEMORY.md': `## A\n${'- note\n'.repeat(300)}## B\n- lost\n`,
  }).json(['budget']);
  expect(rules.map(({ files }) => files)).toEqual([2, 0]);
  expect(launch.files[0].sections).toEqual([{ title: 'A', line: 1, tokens: launch.tokens }]);
});

test('a project without memory costs nothing', async () => {
  expect((await project({ 'a.ts': '' }).run(['budget'])).stdout).toContain('no memory loads');
});
