// What `--staged` takes a commit to be, and how little it says of a clean one.
import { expect, test } from 'vitest';
import { project, scoped } from '../support/project.ts';

const BASE = { 'CLAUDE.md': '# Shop\n\nLogin is in `src/auth.ts`.\n', 'src/auth.ts': 'export const a = 1;\n' };
const brief = ({ findings }) => findings.map(({ rule, value }) => `${rule} ${value}`);

test('a file of git add -N is not in the commit, and an empty one that is staged is', async () => {
  const repo = project(
    { 'CLAUDE.md': '@new.md\n\n@empty.md\n', 'new.md': 'Text.\n', 'empty.md': '' },
    { history: [BASE] },
  );
  repo.git('add', 'CLAUDE.md', 'empty.md');
  repo.git('add', '-N', 'new.md');
  expect(brief(await repo.audit({ staged: true }))).toEqual(['broken-import @new.md']);
  expect(brief(await repo.audit({ since: 'HEAD' }))).toEqual([]);
});

test('the quick answer sees a tracked file turn into one of git add -N', async () => {
  const repo = project({}, { history: [BASE] });
  await repo.spawn(['--staged']);
  repo.git('rm', '-q', '--cached', 'src/auth.ts');
  repo.git('add', '-N', 'src/auth.ts');
  expect((await repo.spawn(['--staged'])).stdout).toContain('stale-path');
});

test('a move to a file of git add -N is a rename', async () => {
  const repo = project({ 'src/auth.ts': null, 'src/login.ts': BASE['src/auth.ts'] }, { history: [BASE] });
  repo.git('add', '-N', 'src/login.ts');
  expect((await repo.audit()).findings).toMatchObject([{ evidence: { change: 'renamed', successor: 'src/login.ts' } }]);
});

test('diff.renameLimit makes no old finding new', async () => {
  const rulesIn = (prefix, more) =>
    Object.fromEntries(
      [1, 2, 3].map((at) => [`${prefix}${at}.md`, `${`Rule ${at} holds.\n`.repeat(20)}@gone/${at}.md\n${more}`]),
    );
  const repo = project({ '.claude/rules': null }, { history: [rulesIn('.claude/rules/r', '')] });
  repo.write(rulesIn('.claude/rules/new/q', 'More.\n'));
  repo.git('add', '-A');
  repo.git('config', 'diff.renameLimit', '1');
  expect(brief(await repo.audit({ staged: true }))).toEqual([]);
});

test.each([
  ['a new source', { 'src/b.ts': '' }],
  ['an edit of memory', { 'CLAUDE.md': `${BASE['CLAUDE.md']}\nUse tabs.\n` }],
  ['a new rule', { '.claude/rules/api.md': scoped('src/**') }],
])('a clean commit with %s gets one line', async (_, change) => {
  const repo = project(change, { history: [{ ...BASE, 'templates/app/CLAUDE.md': 'For users.\n' }] });
  repo.git('add', '-A');
  const { stdout, stderr } = await repo.run(['--staged']);
  expect(stdout + stderr).toMatch(/^No new problems in \d memory files?\. Launch cost: .*\n$/);
});

test('a file that stops loading is named, even without a finding', async () => {
  const exclude = { '.claude/settings.json': '{"claudeMdExcludes":["**/api.md"]}' };
  const repo = project(exclude, { history: [{ ...BASE, '.claude/rules/api.md': 'Validate.\n' }] });
  repo.git('add', '-A');
  expect((await repo.run(['--staged'])).stdout).toContain('.claude/rules/api.md stops loading');
});
