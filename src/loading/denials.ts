// The `Read(...)` rules of `permissions.deny`. docs/loading.md describes how they match.
import { matcherOf } from '../repository/glob-matcher.ts';
import { groupBy, isRecord } from '../util/collections.ts';
import { below, parentOf } from '../util/paths.ts';
import type { Launch } from './launch.ts';
import type { SettingsFile } from './settings-files.ts';

interface ReadRule {
  /** As it is written. */
  text: string;
  /** The folder that `glob` starts from. The empty string stands for the root of the disk. */
  root: string;
  /** In gitignore's syntax. */
  glob: string;
  /** An exception counts only among the rules that are not anchored. */
  isAnchored: boolean;
}

/** The entries of a file's `permissions.deny`. The client drops those that are no strings. */
export function deniedBy({ data: { permissions } }: SettingsFile): string[] {
  const list: unknown[] = isRecord(permissions) && Array.isArray(permissions.deny) ? permissions.deny : [];
  return list.filter((entry) => typeof entry === 'string');
}

const asGlob = (pattern: string) => pattern.replace(/\/\*\*$/, '') || '**';

function readRulesOf(text: string, file: SettingsFile, launch: Launch, workingFolders: readonly string[]): ReadRule[] {
  const pattern = text === 'Read' || text === '*' || text === 'Read(*)' ? '//**' : /^Read\((.+)\)$/.exec(text)?.[1];
  if (!pattern || pattern === './') return [];
  const [, anchor, rest = ''] = /^([/~]?(?=\/))?(.*)$/.exec(pattern) ?? [];
  if (!/^~?\//.test(pattern))
    return workingFolders.map((root) => ({ text, root, glob: asGlob(rest.replace(/^\.\//, '')), isAnchored: false }));
  const own = file.level === 'user' ? parentOf(file.path) : launch.cwd;
  const root = anchor === '/' ? '' : anchor === '~' ? launch.personal?.home : own;
  if (root === undefined) return [];
  // An anchored rule also applies where the links in its leading folders lead.
  const folders = /^[^*?[\\]*(?=\/)/.exec(rest)?.[0] ?? '';
  const written = `${root}${folders}`;
  const { kind, realPath } = launch.tree.locate(written || '/');
  const isLinked = folders !== '' && kind === 'folder' && realPath !== written;
  return [
    { text, root, glob: asGlob(rest), isAnchored: true },
    ...(isLinked ? [{ text, root: realPath, glob: asGlob(rest.slice(folders.length)), isAnchored: true }] : []),
  ];
}

/** On Windows, `C:/x` is written `//c/x` in a rule. */
const fromRoot = (root: string, path: string) =>
  root === '' ? path.replace(/^\/+|^([A-Za-z]):/, '$1') : below(root, path);

/** Gives the reason why Claude may not read a path, if a rule denies it. */
export function denierOf(
  launch: Launch,
  files: readonly SettingsFile[],
  workingFolders: readonly string[],
): (path: string) => string | undefined {
  const isManaged = ({ level }: SettingsFile) => level === 'managed';
  const isManagedOnly = files.some((file) => isManaged(file) && file.data.allowManagedPermissionRulesOnly === true);
  const lists = (isManagedOnly ? files.filter(isManaged) : files).flatMap((file) => {
    const rules = deniedBy(file).flatMap((text) => readRulesOf(text, file, launch, workingFolders));
    return [...groupBy(rules, ({ root, isAnchored }) => `${isAnchored} ${root}`).values()].map((own) => ({
      file,
      rules: own,
      matches: matcherOf(own.map(({ glob }) => glob)),
    }));
  });
  return (path) => {
    for (const { file, rules, matches } of lists) {
      const inside = fromRoot(rules[0]?.root ?? '', path);
      const rule = inside && matches(inside) && rules.findLast(({ glob }) => matcherOf([glob])(inside));
      if (rule) return `permissions.deny in ${below(launch.cwd, file.path) ?? file.path} has "${rule.text}"`;
    }
    return undefined;
  };
}
