// The quick answer for a commit that cannot affect memory. It runs before the rest of memlint is loaded.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { possibleNames } from '../claims/names/words.ts';
import { BASELINE_NAME, CONFIG_NAMES } from '../config/names.ts';
import type * as Core from '../core.ts';
import type { ManifestNames } from '../ecosystems/manifest-names.ts';
import { disk } from '../tree/disk.ts';
import { findRepository } from '../tree/find-repository.ts';
import { Git } from '../tree/git.ts';
import { Tree } from '../tree/tree.ts';
import { assetPath } from '../util/assets.ts';
import { loadBundle } from '../util/load-bundle.ts';
import { fromNative, isWithin, join, nameOf, parentOf, resolve } from '../util/paths.ts';
import { escapeRegExp } from '../util/words.ts';
import { possibleImports, possibleIncludes } from './quick/named-paths.ts';
import { StagedFiles } from './quick/staged-files.ts';

/** What an audit may read for its name alone, apart from the manifests, which the ecosystems name themselves. */
const READ_BY_NAME =
  /claude|agents\.md|memlint|mise|(?:^|\/)(?:\.git\w+|[jt]sconfig[\w.-]*\.json|SKILL\.md|(?:commands|agents)\/.*\.md)$/i;
const MEMORY_FILE = /(?:^|\/)(?:(?:CLAUDE(?:\.local)?|AGENTS)\.md|\.claude(?:\/rules(?:\/.*)?)?)$/;
const PLAIN_EDIT = /^:100\d{3} 100\d{3} \w+ \w+ M$/;
/** A changed line with one of these can turn other lines into a comment or a string, or back into code. */
const BLOCK_COMMENT_MARK = /\/\*|\*\/|<!--|-->|"{3}|'{3}|--\[\[|\]\]|`|^[+-]=(?:begin|end)/m;
const MOST_FILES = 500;

/** Undefined if the change does more than edit the text of files. */
async function stagedEdits(git: Git): Promise<{ edited: string[]; changedLines: string } | undefined> {
  const flags = ['--cached', '-z', '--raw', '-p', '-U0', '--no-renames', '--no-ext-diff', '--no-textconv'];
  const output = await git.run(['diff-index', ...flags, 'HEAD', '--']);
  // The list of files ends in two NULs, and the patch follows.
  const end = output.indexOf('\0\0');
  const [fields, patch] = [end < 0 ? [] : output.slice(0, end).split('\0'), output.slice(end + 2)];
  const [kinds = [], edited = []] = [0, 1].map((parity) => fields.filter((_, at) => at % 2 === parity));
  if ((end < 0 && output) || !kinds.every((kind) => PLAIN_EDIT.test(kind)) || /^Binary files/m.test(patch))
    return undefined;
  return { edited, changedLines: patch.replace(/^(?:diff |index |@@ |--- a\/|\+\+\+ b\/).*/gm, '') };
}

/**
 * True only if the staged change does nothing but edit files that no check reads, in lines that hold no name from
 * memory. Adding or removing a file can change what any path means, so that always gets the full audit, as does any
 * doubt: an error counts as false.
 */
export async function leavesMemoryUntouched(cwd = process.cwd(), env = process.env): Promise<boolean> {
  const tree = new Tree(disk);
  const root = findRepository(tree, fromNative(cwd))?.root;
  if (!root) return false;
  const git = new Git(root, env);
  const [edits, index, manifests] = await Promise.all([
    stagedEdits(git),
    git.run(['ls-files', '-z', '--stage']),
    // These two take as long as git does, so they happen meanwhile.
    JSON.parse(readFileSync(assetPath('manifest-names.json'), 'utf8')) as ManifestNames,
    createHash('sha1'),
  ]);
  if (!edits || edits.edited.some((path) => READ_BY_NAME.test(path) || manifests.names.includes(nameOf(path))))
    return false;
  const edited = edits.edited.map((path) => join(root, path));
  const isEdited = (place: string) => edited.some((path) => isWithin(place, path));

  const staged = new StagedFiles(root, tree, index);
  const includers = `(?:${manifests.withIncludes.map(escapeRegExp).join('|')})`;
  const entries = staged.linksAndPathsWith(`CLAUDE|\\.claude|AGENTS|${includers}\\0`);
  const links = entries.filter(({ isLink }) => isLink);
  if (links.length > MOST_FILES || links.some(({ path }) => isEdited(staged.follow(path)))) return false;
  const filesLike = (name: RegExp) => entries.flatMap(({ path }) => (name.test(path) ? [path] : []));

  /** The texts of `start` and of all that it leads to, by `namedIn`. Undefined if an edited file is among them. */
  const textsFrom = (start: readonly string[], namedIn: (text: string, path: string) => string[]) => {
    const [pending, texts]: [Set<string>, string[]] = [new Set(start), []];
    for (const path of pending) {
      const { realPath } = tree.locate(path);
      if (pending.size > MOST_FILES || isEdited(realPath)) return undefined;
      const text = staged.text(realPath);
      texts.push(text);
      for (const next of namedIn(text, path)) if (staged.idOf(tree.locate(next).realPath)) pending.add(next);
    }
    return texts;
  };
  const includesFrom = (manifest: string) => (text: string, path: string) =>
    possibleIncludes(text)
      .flatMap((name) => [manifest, path].map((from) => resolve(parentOf(from), name)))
      // A folder stands for the manifest in it, which is a starting point itself, or for task files of any name.
      .flatMap((place) => (place !== root && manifest.endsWith('.toml') && isEdited(place) ? edited : [place]));
  if (!filesLike(new RegExp(`/${includers}$`)).every((manifest) => textsFrom([manifest], includesFrom(manifest))))
    return false;

  const importsIn = (text: string, path: string) =>
    // A file that is only a path may be a link that was checked out as text.
    [...possibleImports(text), text.trim().slice(0, 1000)].map((written) =>
      resolve(parentOf(tree.locate(path).realPath), fromNative(written)),
    );
  const memory = textsFrom(filesLike(MEMORY_FILE), importsIn)?.join('\n');
  if (memory === undefined) return false;
  // An edit can remove what `a.ts:75`, `guide.md#setup` or `test_a.py::test_b` points to.
  const citations = edited.map(nameOf).flatMap((name) => [name, encodeURI(name)].map(escapeRegExp));
  if (edited.length > MOST_FILES || (edited.length > 0 && new RegExp(`(?:${citations.join('|')})[:#?]`).test(memory)))
    return false;
  const names = possibleNames(memory);
  const whole =
    names.size > 0 && BLOCK_COMMENT_MARK.test(edits.changedLines) ? edited.map((path) => staged.text(path)) : [];
  if ([edits.changedLines, ...whole].some((text) => text.match(/\w+/g)?.some((word) => names.has(word)))) return false;

  const hasSetup = [...CONFIG_NAMES, BASELINE_NAME].some((name) => tree.locate(join(root, name)).kind !== 'missing');
  return !hasSetup || (loadBundle(assetPath('core.js')) as typeof Core).allowsQuickAnswer({ cwd, env });
}
