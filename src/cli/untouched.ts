// The quick answer for a commit that cannot affect memory. It runs before the rest of memlint is loaded.
import { createHash } from 'node:crypto';
import { BASELINE_NAME, CONFIG_NAMES } from '../config/names.ts';
import type * as Core from '../core.ts';
import { isBlob } from '../tree/blobs.ts';
import { disk } from '../tree/disk.ts';
import { findRepository } from '../tree/find-repository.ts';
import { Git, splitFields } from '../tree/git.ts';
import { Tree } from '../tree/tree.ts';
import { assetPath } from '../util/assets.ts';
import { loadBundle } from '../util/load-bundle.ts';
import { below, fromNative, isWithin, join, parentOf, resolve } from '../util/paths.ts';

/** Files whose content an audit may read for their name alone. */
const READ_BY_NAME =
  /claude|agents\.md|memlint|makefile|justfile|\.toml$|(?:^|\/)(?:\.git\w+|go\.mod|(?:package|composer|[jt]sconfig[\w.]*)\.json)$/i;
const MEMORY_FILE = /(?:^|\/)(?:(?:CLAUDE(?:\.local)?|AGENTS)\.md|\.claude(?:\/rules(?:\/.*)?)?)$/;
const RECIPE_FILE = /(?:^|\/)(?:(?:gnu)?makefile|\.?justfile)$/i;
/** The entries of `git ls-files --stage` that are links, or that the two patterns above may match. */
const STARTING_ENTRY = /(?:^|\0)(?=120000|[^\0]*(?:claude|agents|file\0))(\d+) \w+ \d\t([^\0]*)/gi;
const PLAIN_EDIT = /^:100\d{3} 100\d{3} \w+ \w+ M$/;
const MOST_FILES = 500;

/** The staged files. The disk is quicker to ask than git, and is believed only where it holds what is staged. */
class StagedFiles {
  constructor(
    private readonly root: string,
    private readonly tree: Tree,
    /** The output of `git ls-files -z --stage`. */
    private readonly index: string,
  ) {}

  idOf(path: string): string | undefined {
    const at = this.index.indexOf(`\t${below(this.root, path)}\0`);
    return at < 0 ? undefined : this.index.slice(this.index.lastIndexOf('\0', at) + 1, at).split(' ')[1];
  }

  /** Where a link leads. Throws if the disk differs. */
  follow(link: string): string {
    if (!isBlob(Buffer.from(disk.linkTarget(link)), this.idOf(link) ?? ''))
      throw new Error('the link is not as staged');
    return this.tree.locate(link).realPath;
  }

  /** Throws if the disk differs. */
  text(realPath: string): string {
    const bytes = this.tree.size(realPath) <= 1_000_000 && this.tree.read(realPath);
    if (!bytes || bytes.includes(0) || !isBlob(bytes, this.idOf(realPath) ?? ''))
      throw new Error('the file is not as staged');
    return bytes.toString();
  }
}

/** All that the imports of a memory file may name. Markup and punctuation may end a path at any mark. */
function possibleImports(text: string): string[] {
  return [...text.matchAll(/@(?<![A-Za-z0-9]@)/g)].flatMap(({ index }) => {
    const word = /^(?:\\ |[^\s#])*/.exec(text.slice(index + 1, index + 1100))?.[0].replaceAll('\\ ', ' ') ?? '';
    return [...word.matchAll(/(?<=.)(?=[^A-Za-z0-9/-]|$)/gs)].map(({ index: end }) => word.slice(0, end));
  });
}

const possibleIncludes = (text: string): string[] =>
  [...text.replace(/\\\r?\n/g, ' ').matchAll(/^ *(?:-?s?include|import\??) +([^#\n]+)/gm)].flatMap(([, list = '']) =>
    list.replace(/["']/g, '').trim().split(/\s+/),
  );

/**
 * True only if the staged change does nothing but edit files that no check reads. Adding or removing a file can
 * change what any path means, so that always gets the full audit, as does any doubt: an error counts as false.
 */
export async function leavesMemoryUntouched(cwd = process.cwd(), env = process.env): Promise<boolean> {
  const tree = new Tree(disk);
  const root = findRepository(tree, fromNative(cwd))?.root;
  if (!root) return false;
  const git = new Git(root, env);
  const [diff, index] = await Promise.all([
    git.run(['diff-index', '--cached', '-z', '--raw', '--no-renames', 'HEAD', '--']),
    git.run(['ls-files', '-z', '--stage']),
    // Starting the hash library takes as long as git does, so it happens meanwhile.
    createHash('sha1'),
  ]);
  const fields = splitFields(diff);
  const [kinds = [], edited = []] = [0, 1].map((parity) => fields.filter((_, at) => at % 2 === parity));
  if (!kinds.every((kind) => PLAIN_EDIT.test(kind)) || edited.some((path) => READ_BY_NAME.test(path))) return false;
  const isEdited = (place: string) => edited.some((path) => isWithin(place, join(root, path)));

  const staged = new StagedFiles(root, tree, index);
  const entries = [...index.matchAll(STARTING_ENTRY)].map(([, mode, path = '']) => ({ mode, path }));
  const links = entries.filter(({ mode }) => mode === '120000');
  if (links.length > MOST_FILES || links.some(({ path }) => isEdited(staged.follow(join(root, path))))) return false;

  /** Whether an edited file can be reached from `start`, where `namedIn` gives the paths that a file leads to. */
  const reachesEdit = (start: readonly string[], namedIn: (text: string, path: string) => string[]) => {
    const pending = new Set(start);
    for (const path of pending) {
      const { realPath } = tree.locate(path);
      if (pending.size > MOST_FILES || isEdited(realPath)) return true;
      for (const next of namedIn(staged.text(realPath), path))
        if (staged.idOf(tree.locate(next).realPath)) pending.add(next);
    }
    return false;
  };
  const filesLike = (name: RegExp) => entries.flatMap(({ path }) => (name.test(path) ? [join(root, path)] : []));
  const importsIn = (text: string, path: string) =>
    // A file that is only a path may be a link that was checked out as text.
    [...possibleImports(text), text.trim().slice(0, 1000)].map((written) =>
      resolve(parentOf(tree.locate(path).realPath), fromNative(written)),
    );
  const includesFrom = (manifest: string) => (text: string, path: string) =>
    possibleIncludes(text).flatMap((name) => [manifest, path].map((from) => resolve(parentOf(from), name)));
  if (reachesEdit(filesLike(MEMORY_FILE), importsIn)) return false;
  if (filesLike(RECIPE_FILE).some((manifest) => reachesEdit([manifest], includesFrom(manifest)))) return false;

  const hasSetup = [...CONFIG_NAMES, BASELINE_NAME].some((name) => tree.locate(join(root, name)).kind !== 'missing');
  return !hasSetup || (loadBundle(assetPath('core.js')) as typeof Core).allowsQuickAnswer({ cwd, env });
}
