// Lets git find the few files that are worth reading.
import { type Git, splitFields } from './git.ts';

/** A superset of the files that hold one of the words, from the root. */
export type Grep = (words: readonly string[]) => Promise<string[]>;

// Fixed strings work in a git without PCRE. `--text` keeps an attribute such as `-diff` from hiding a file.
const FLAGS = ['-l', '-z', '-F', '--text', '--no-textconv', '--no-color', '--no-recurse-submodules', '--full-name'];

async function grep(git: Git, words: readonly string[], where: readonly string[]): Promise<string[]> {
  const args = ['grep', ...FLAGS, ...words.flatMap((word) => ['-e', word]), ...where, '--'];
  const call = { accept: [1] };
  // An edit makes an answer about the disk wrong, so that one is not kept.
  return splitFields(where.length > 0 ? await git.run(args, call) : (await git.runForBytes(args, call)).toString());
}

export const grepIndex =
  (git: Git): Grep =>
  (words) =>
    grep(git, words, ['--cached']);

export const grepCommit =
  (git: Git, commit: string): Grep =>
  async (words) =>
    (await grep(git, words, [commit])).map((name) => name.slice(commit.length + 1));

/** `unsearched` are the files that git does not see as they are. */
export const grepDisk =
  (git: Git, unsearched: readonly string[]): Grep =>
  async (words) => [...(await grep(git, words, [])), ...unsearched];
