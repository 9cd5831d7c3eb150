import { expect, test } from 'vitest';
import { mockGitHub } from '../support/mock-github.ts';
import { pullRequest } from '../support/pull-request.ts';
import { RECORD, reviewedProject, SHOP } from '../support/reviewed-project.ts';

test('a broken pin alone opens the comment, and is not called fixed until it is', async () => {
  const start = { ...SHOP, [RECORD]: (await reviewedProject()).read(RECORD) };
  const github = await mockGitHub();
  const { ci, push } = pullRequest({ 'src/log.py': 'backups = 5\n' }, github, { start });
  expect((await ci({ args: ['--fail-on', 'warning'] })).status).toBe(0);
  await ci();
  expect(github.comments).toMatchObject([
    { body: expect.stringMatching(/1 new note.*`ten backups`.*had `backups = 10`, and now has `backups = 5`/s) },
  ]);
  push({ 'src/log.py': SHOP['src/log.py'] });
  await ci();
  expect(github.comments).toMatchObject([{ body: expect.stringContaining('all fixed') }]);
});

test('the HTML report of the command holds the review', async () => {
  const { run } = await reviewedProject();
  expect((await run(['audit', '--format', 'html'])).stdout).toContain('"answered":4,"due":1,"false":1');
});
