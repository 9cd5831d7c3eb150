// The import aliases that tsconfig.json and jsconfig.json define.

import { parse as parseWithComments } from 'jsonc-parser';
import type { Project } from '../../repository/project.ts';
import { isRecord, once, remember } from '../../util/collections.ts';
import { isWithin, nameOf, parentOf, resolve } from '../../util/paths.ts';

/** One entry of `paths`. A `baseUrl` is an alias whose pattern is `*`. */
export interface Alias {
  /** The pattern around its `*`. Without a `*`, `suffix` is undefined. */
  prefix: string;
  suffix: string | undefined;
  /** From the root, each with the `*` of the pattern. */
  targets: string[];
}

/** The options that a configuration has or inherits, with the absolute folder of the file that set each. */
interface Options {
  baseUrl?: { value: string; folder: string };
  paths?: { value: Record<string, unknown>; folder: string };
}

const MOST_CONFIGS = 200;
const MOST_ALIASES = 500;
const MOST_BASES = 10;
const LARGEST_CONFIG = 200_000;
/** TypeScript puts the folder of the inheriting configuration in its place. */
const CONFIG_DIR = /^\$\{configDir\}/;

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // Few files have comments or trailing commas, so most runs never load the parser for them.
    return parseWithComments(text);
  }
}

export class Aliases {
  private readonly options = new Map<string, Options>();
  private readonly byConfig = new Map<string, Alias[]>();
  private readonly configs = once(() =>
    [...this.project.index.filesWithStem('tsconfig'), ...this.project.index.filesWithStem('jsconfig')].filter((path) =>
      path.endsWith('.json'),
    ),
  );

  constructor(private readonly project: Project) {}

  /** The aliases of each configuration in one of `folders`, and then of those further down in `home`. */
  around(folders: readonly string[], home: string): Alias[][] {
    const near = folders.flatMap((folder) => this.configs().filter((path) => parentOf(path) === folder));
    const below = this.configs().filter(
      (path) => isWithin(home, path) && /^[jt]sconfig(?:\.app|\.base)?\.json$/.test(nameOf(path)),
    );
    const configs = [...new Set([...near, ...below])].slice(0, MOST_CONFIGS);
    this.project.tree.prefetch(
      configs.filter((path) => !this.byConfig.has(path)).map((path) => this.project.absolute(path)),
    );
    return configs
      .map((path) => remember(this.byConfig, path, () => this.aliasesOf(path)))
      .filter((own) => own.length > 0);
  }

  private aliasesOf(config: string): Alias[] {
    const { project } = this;
    const absolute = project.absolute(config);
    const { baseUrl, paths } = this.optionsOf(absolute, 0);
    const follow = (folder: string, path: string) =>
      CONFIG_DIR.test(path) ? resolve(parentOf(absolute), path.replace(CONFIG_DIR, '.')) : resolve(folder, path);
    const base = baseUrl && follow(baseUrl.folder, baseUrl.value);
    const patterns = Object.entries(paths?.value ?? {}).slice(0, MOST_ALIASES);
    if (base) patterns.push(['*', ['*']]);
    return patterns.map(([pattern, targets]) => {
      const [prefix = '', suffix] = pattern.split('*');
      const written = [targets]
        .flat()
        .filter((target) => typeof target === 'string')
        .slice(0, MOST_BASES);
      return {
        prefix,
        suffix,
        targets: written.flatMap((target) => project.inside(follow(base ?? paths?.folder ?? '', target)) ?? []),
      };
    });
  }

  private optionsOf(path: string, depth: number): Options {
    const known = this.options.get(path);
    if (known || depth > MOST_BASES || this.project.inside(path) === undefined) return known ?? {};
    // Stored at once, so that files which extend each other come to an end.
    const options: Options = {};
    this.options.set(path, options);
    const data = this.read(path);
    const folder = parentOf(path);
    // A base in a package is not part of the repository.
    for (const base of [data.extends].flat().slice(0, MOST_BASES))
      if (typeof base === 'string' && base.startsWith('.'))
        Object.assign(options, this.optionsOf(resolve(folder, base.replace(/(?<!\.json)$/, '.json')), depth + 1));
    const { baseUrl, paths } = isRecord(data.compilerOptions) ? data.compilerOptions : {};
    if (typeof baseUrl === 'string') options.baseUrl = { value: baseUrl, folder };
    if (isRecord(paths)) options.paths = { value: paths, folder };
    return options;
  }

  private read(path: string): Record<string, unknown> {
    const text = this.project.tree.textOf(path, LARGEST_CONFIG) ?? '';
    if (!/"(?:paths|baseUrl|extends)"/.test(text)) return {};
    try {
      const data = parse(text);
      if (isRecord(data)) return data;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
    this.project.notices.add(
      `${this.project.show(path)} is not valid JSON, so imports through its aliases were not checked.`,
    );
    return {};
  }
}
