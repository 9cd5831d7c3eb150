import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Git } from '../../src/tree/git.ts';
import { project, temporaryFolder } from '../support/project.ts';

/** Git for a new repository, with the launcher's files in `temporary`. */
function gitWith(temporary = temporaryFolder()) {
  const repo = project({}, { history: [{ 'a.txt': 'one\n' }] });
  vi.stubEnv('TMPDIR', temporary);
  onTestFinished(() => vi.unstubAllEnvs());
  return { repo, temporary, git: new Git(repo.cwd, repo.env) };
}

describe.skipIf(process.platform !== 'linux')('with many calls', () => {
  test('arguments reach git as they are', async () => {
    const { git } = gitWith();
    const quoted = (word) => git.run(['rev-parse', '--sq-quote', word, 'last']);
    const words = ['', ' a  b ', '$(echo x) `echo y` $HOME', `'"\\`, '*', ':', '-n', 'a\nb', 'a\r', 'メモ'];
    const direct = await Promise.all(words.map(quoted));
    expect(new Set(direct).size).toBe(words.length);
    expect(await git.withManyCalls(() => Promise.all(words.map(quoted)))).toEqual(direct);
  });

  test("input, exit codes and git's own words get through", async () => {
    const { git } = gitWith();
    await git.withManyCalls(async () => {
      expect(await git.run(['cat-file', '--batch'], { input: 'HEAD:a.txt\n' })).toMatch(/ blob 4\none\n/);
      expect(await git.run(['rev-parse', '-q', '--verify', 'gone'], { accept: [1] })).toBe('');
      await expect(git.run(['cat-file', 'blob', 'HEAD:gone'])).rejects.toThrow("'gone' does not exist");
    });
  });

  test('a call that takes too long fails, the next one works, and no file is left', async () => {
    const { git, temporary } = gitWith();
    await git.withManyCalls(async () => {
      const slow = git.run(['-c', 'alias.wait=!sleep 30', 'wait'], { seconds: 0.2 });
      expect(readdirSync(temporary)).toHaveLength(1);
      await expect(slow).rejects.toThrow('took over 0.2 seconds');
      expect(await git.run(['ls-files'])).toBe('a.txt\n');
    });
    await expect.poll(() => readdirSync(temporary), { timeout: 10_000 }).toEqual([]);
  });

  test('git runs without a temporary folder too', async () => {
    const { git, temporary } = gitWith(join(temporaryFolder(), 'missing'));
    expect(await git.withManyCalls(() => git.run(['ls-files']))).toBe('a.txt\n');
    expect(existsSync(temporary)).toBe(false);
  });
});
