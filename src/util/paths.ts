// Inside memlint every path uses `/`, and an absolute one starts with `/`, `C:/` or `//server/share/`.
import { posix, sep } from 'node:path';

const ROOT = /^(?:[A-Za-z]:\/|\/\/[^/]+\/[^/]+\/?|\/)/;

export function fromNative(path: string, separator: string = sep): string {
  if (separator === '/') return path;
  return path.replaceAll('\\', '/').replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

const rootOf = (path: string): string =>
  path[1] === '/' || path[1] === ':' ? (ROOT.exec(path)?.[0] ?? '') : path[0] === '/' ? '/' : '';

export const isAbsolute = (path: string): boolean => ROOT.test(path);

export const join = (folder: string, name: string): string =>
  name === '' ? folder : folder === '' || folder.endsWith('/') ? folder + name : `${folder}/${name}`;

/** Resolves `.` and `..` by their text, without looking at links. */
export function resolve(folder: string, path: string): string {
  const whole = isAbsolute(path) ? path : join(folder, path);
  const root = rootOf(whole);
  const drive = root === '/' ? (/^[A-Za-z]:/.exec(folder)?.[0] ?? '') : '';
  const below = posix.normalize(`/${whole.slice(root.length)}`).slice(1);
  return join(drive + root, below.endsWith('/') ? below.slice(0, -1) : below);
}

/** The parent of a root is that root, and the parent of a bare name is the empty path. */
export function parentOf(path: string): string {
  const root = rootOf(path);
  return path.length <= root.length ? path : path.slice(0, Math.max(path.lastIndexOf('/'), root.length));
}

export const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** In lower case, with its dot. A name such as `.env` has none. */
export const extensionOf = (path: string): string => posix.extname(path).toLowerCase();

/** Whether a file is written to be read, as opposed to source code or data. */
export const isDocumentPath = (path: string): boolean =>
  ['.md', '.mdx', '.mdc', '.markdown', '.txt', '.rst', '.adoc'].includes(extensionOf(path));

/** The path below `folder`: empty for the folder itself, undefined for a path outside it. */
export function below(folder: string, path: string): string | undefined {
  if (path === folder) return '';
  const prefix = folder === '' || folder.endsWith('/') ? folder : `${folder}/`;
  return path.startsWith(prefix) ? path.slice(prefix.length) : undefined;
}

export const isWithin = (folder: string, path: string): boolean => below(folder, path) !== undefined;

/** The way from a folder to a path, with `..` where needed. A path on another drive stays as it is. */
export const relative = (folder: string, path: string): string =>
  below(folder, path) ?? (rootOf(folder) === rootOf(path) ? posix.relative(`/${folder}`, `/${path}`) : path);

/** From the root down to the path itself. */
export function lineage(path: string): string[] {
  const folders = [path];
  for (let at = path, parent = parentOf(at); parent !== at; at = parent, parent = parentOf(at)) folders.push(parent);
  return folders.reverse();
}
