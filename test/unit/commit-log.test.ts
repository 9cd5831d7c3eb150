import { expect, test } from 'vitest';
import { CommitLog } from '../../src/tree/commit-log.ts';
import { Git } from '../../src/tree/git.ts';
import { project } from '../support/project.ts';

test('a file that came back to what it was has not changed since then', async () => {
  const history = [
    { a: '1', b: '1' },
    { a: '2', c: '1' },
    { a: '1', b: null },
    { c: null, d: '1' },
  ];
  const repo = project({}, { history });
  const seen = {};
  await new CommitLog(new Git(repo.cwd, repo.env), 'HEAD').changesSince([3, 1, 2], (place, changed) => {
    seen[place] = [...changed].sort().join('');
  });
  expect(seen).toEqual({ 1: 'cd', 2: 'abcd', 3: 'bd' });
});
