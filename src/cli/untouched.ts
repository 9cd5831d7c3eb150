// The quick answer for a commit that cannot affect memory. It runs before the rest of memlint is loaded.
import { createHash } from 'node:crypto';
import { CONFIG_NAMES } from '../config/names.ts';
import { isBlob } from '../tree/blobs.ts';
import { disk } from '../tree/disk.ts';
import { Git, splitFields } from '../tree/git.ts';
import { fromNative, join, nameOf, parentOf, resolve } from '../tree/paths.ts';
import { findRepository } from '../tree/repository.ts';
import { Tree } from '../tree/tree.ts';

/** Files whose content an audit may read, other than through an import. A Makefile may include any `.mk` file. */
const READ_BY_RULES =
  /claude|agents\.md|memlint|makefile|justfile|\.(?:mk|make|just|inc|toml)$|(?:^|\/)(?:\.git\w+|go\.mod|(?:package|composer|[jt]sconfig[\w.]*)\.json|[\w-]+[.-]lock(?:b|\.\w+)?)$/i;
const MEMORY_FILES = [
  '*CLAUDE.md',
  '*CLAUDE.local.md',
  '*AGENTS.md',
  '*.claude/rules',
  '*.claude/rules/*',
  ...CONFIG_NAMES,
];
const MOST_FILES = 500;

/**
 * True only if the staged change edits or adds files that no memory file imports and no rule reads. It errs towards
 * false, and the full audit then decides.
 */
export async function leavesMemoryUntouched(): Promise<boolean> {
  const tree = new Tree(disk);
  const root = findRepository(tree, fromNative(process.cwd()))?.root;
  if (!root) return false;
  const git = new Git(root, process.env);
  const [diff, index] = await Promise.all([
    git.run(['diff-index', '--cached', '-z', '--name-status', '--no-renames', 'HEAD', '--']),
    git.run(['ls-files', '-z', '--stage', '--', ...MEMORY_FILES]),
    // Starting the hash library takes as long as git does, so it happens meanwhile.
    createHash('sha1'),
  ]);
  const fields = splitFields(diff);
  const [statuses = [], changed = []] = [0, 1].map((parity) => fields.filter((_, at) => at % 2 === parity));
  if (statuses.some((status) => status !== 'M' && status !== 'A') || changed.some((path) => READ_BY_RULES.test(path)))
    return false;
  const hasAdditions = statuses.includes('A');
  const changedFiles = new Set(changed.map((path) => join(root, path)));
  const changedNames = changed.map(nameOf);

  const ids = new Map(
    splitFields(index).map((entry) => [join(root, entry.slice(entry.indexOf('\t') + 1)), entry.split(' ')[1] ?? '']),
  );
  const pending = new Set(ids.keys());
  for (const path of pending) {
    const { kind, realPath } = tree.locate(path);
    if (kind !== 'file' || changedFiles.has(realPath) || pending.size > MOST_FILES || tree.size(path) > 1_000_000)
      return false;
    const bytes = tree.read(path);
    const id = realPath === path ? ids.get(path) : undefined;
    // An edit that is not staged would make the disk a poor witness of the index.
    if (id && !isBlob(bytes, id)) return false;
    const text = bytes.toString('latin1');
    // The configuration may switch on rules that read source files.
    if (
      CONFIG_NAMES.includes(nameOf(path)) &&
      /stale-identifier|convention-drift|linter-overlap|hook-candidate|\0/.test(text)
    )
      return false;
    // A new file may bring a scope or a suppressed reference to life.
    if (hasAdditions && /^\s*["']?paths|memlint-disable/m.test(text)) return false;
    for (const { index: at } of text.matchAll(/@(?<![A-Za-z0-9]@)/g)) {
      const word = Buffer.from(/^(?:\\ |[^ \t\r\n#])*/.exec(text.slice(at + 1, at + 500))?.[0] ?? '', 'latin1')
        .toString()
        .replaceAll('\\ ', ' ');
      if (changedNames.some((name) => word.includes(name))) return false;
      // Markup and punctuation may end the path at any mark.
      for (const { index: end } of word.matchAll(/(?<=\w)(?=[^\w/-]|$)/g)) {
        const target = resolve(parentOf(realPath), word.slice(0, end));
        if (target.startsWith(`${root}/`) && tree.isFile(target)) pending.add(target);
      }
    }
  }
  return true;
}
