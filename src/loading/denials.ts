// The `Read(...)` rules of `permissions.deny`. docs/loading.md describes how they match.
import { groupBy, isRecord } from '../util/collections.ts';
import { below, parentOf } from '../util/paths.ts';
import type { DenyList } from './deny-list.ts';
import type { Launch } from './launch.ts';
import type { SettingsFile } from './settings-files.ts';

interface ReadRule {
  /** As it is written. */
  text: string;
  /** The folder that `glob` starts from. */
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

/** The folder that a pattern starts from, and the rest of it. */
function anchorOf(pattern: string, file: SettingsFile, { cwd, personal }: Launch): [string | undefined, string] {
  if (pattern.startsWith('~')) return [personal?.home, pattern.slice(1)];
  if (!pattern.startsWith('//')) return [file.level === 'user' ? parentOf(file.path) : cwd, pattern];
  // On Windows, `C:/x` is written `//c/x`.
  const drive = /^[A-Za-z]:/.exec(cwd)?.[0] ?? '';
  const namesDrive = drive !== '' && pattern.toLowerCase().startsWith(`//${drive.charAt(0).toLowerCase()}/`);
  return [drive, pattern.slice(namesDrive ? 3 : 1)];
}

function readRulesOf(text: string, file: SettingsFile, launch: Launch, workingFolders: readonly string[]): ReadRule[] {
  const pattern = text === 'Read' || text === '*' || text === 'Read(*)' ? '//**' : /^Read\((.+)\)$/.exec(text)?.[1];
  if (!pattern || pattern === './') return [];
  if (!/^~?\//.test(pattern)) {
    const glob = asGlob(pattern.replace(/^\.\//, ''));
    return workingFolders.map((root) => ({ text, root, glob, isAnchored: false }));
  }
  const [root, rest] = anchorOf(pattern, file, launch);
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

export function denyListsOf(
  launch: Launch,
  files: readonly SettingsFile[],
  workingFolders: readonly string[],
): DenyList[] {
  const isManaged = ({ level }: SettingsFile) => level === 'managed';
  const isManagedOnly = files.some((file) => isManaged(file) && file.data.allowManagedPermissionRulesOnly === true);
  return (isManagedOnly ? files.filter(isManaged) : files).flatMap((file) => {
    const rules = deniedBy(file).flatMap((text) => readRulesOf(text, file, launch, workingFolders));
    const place = below(launch.cwd, file.path) ?? `the ${file.level} settings`;
    return [...groupBy(rules, ({ root, isAnchored }) => `${isAnchored} ${root}`).values()].map((own) => ({
      prefix: (own[0]?.root ?? '').replace(/\/?$/, '/'),
      rules: own.map(({ glob, text }) => ({ glob, reason: `permissions.deny in ${place} has "${text}"` })),
    }));
  });
}
