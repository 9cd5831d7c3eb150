import type { FileIndex } from '../../repository/file-index.ts';
import { maxBy, uniqueBy } from '../../util/collections.ts';
import { nameOf } from '../../util/paths.ts';
import { holds, type Silence, unknown } from '../kind.ts';
import type { Alias } from './aliases.ts';

/** A path from the root that an import may have meant, and the alias and target that lead to it. */
export interface ModuleCandidate {
  path: string;
  alias: Alias;
  target: string;
}

const SCRIPT_EXTENSION = /\.[cm]?[jt]sx?$/;
const USUAL_EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx'];
const MOST_TARGETS = 3;

/** As in TypeScript, an exact pattern wins, and then the longest prefix. */
function aliasFor(aliases: readonly Alias[], specifier: string): Alias | undefined {
  const fitting = aliases.filter(({ prefix, suffix }) =>
    suffix === undefined ? specifier === prefix : specifier.startsWith(prefix) && specifier.endsWith(suffix),
  );
  return maxBy(fitting, ({ prefix, suffix }) => (suffix === undefined ? Infinity : prefix.length));
}

/** `./a.js` may be a.ts, and `./a` any of them, or a folder. */
function moduleAt(index: FileIndex, path: string): string | undefined {
  const stem = path.replace(SCRIPT_EXTENSION, '');
  const isSameModule = (other: string) => other.startsWith(stem) && /^(?:\.d)?\.\w+$/.test(other.slice(stem.length));
  return index.has(path) ? path : index.filesWithStem(nameOf(stem)).find(isSameModule);
}

/** `configs` holds the aliases of each configuration that may apply, nearest first. */
export function resolveImport(
  index: FileIndex,
  configs: readonly Alias[][],
  specifier: string,
): Silence | ModuleCandidate[] {
  const modules = configs.flatMap((aliases) => {
    const alias = aliasFor(aliases, specifier);
    if (!alias) return [];
    const rest = specifier
      .slice(alias.prefix.length, specifier.length - (alias.suffix?.length ?? 0))
      .replace(/\/$/, '');
    const [first = ''] = rest.split('/');
    return (
      alias.targets
        .map((target) => ({
          path: target.replace('*', () => rest),
          alias,
          target,
          startsWell: index.has(target.replace(/\*.*/, () => first)),
        }))
        .filter(({ path }) => !/(?:^|\/)\.{0,2}(?:\/|$)/.test(path))
        // Under a `baseUrl` alone, `next/link` is a package unless there is a folder `next`.
        .filter(({ startsWell }) => alias.prefix !== '' || startsWell)
    );
  });
  if (modules.length === 0) return unknown('no alias leads to it, so it may be a package');
  const target = modules.map(({ path }) => moduleAt(index, path)).find(Boolean);
  if (target) return holds('the module exists', target);
  const likely = uniqueBy(modules, ({ path }) => path).sort((a, b) => Number(b.startsWell) - Number(a.startsWell));
  return likely.slice(0, MOST_TARGETS).flatMap(({ path, alias, target }) => {
    const stem = path.replace(SCRIPT_EXTENSION, '');
    const files = USUAL_EXTENSIONS.map((extension) => stem + extension);
    return [...new Set([...files, path])].map((file) => ({ path: file, alias, target }));
  });
}

/** How to import the file `path` in the style of `specifier`, if the same alias reaches it. */
export function specifierFor(path: string, { alias, target }: ModuleCandidate, specifier: string): string | undefined {
  const folder = target.slice(0, -1);
  if (alias.suffix !== '' || !target.endsWith('*') || !path.startsWith(folder)) return undefined;
  const extension = SCRIPT_EXTENSION.exec(specifier)?.[0];
  const rest = path.slice(folder.length);
  return (
    alias.prefix + (extension ? rest.replace(SCRIPT_EXTENSION, extension) : rest.replace(/(?:\/index)?\.[jt]sx?$/, ''))
  );
}
