// What descriptions and the output style cost.
import { definitionPathsOf } from '../loading/definition-files.ts';
import { descriptionsOf, type Extra, extrasOf } from '../loading/extras.ts';
import { countTokens } from '../tokens/count.ts';
import type { Level } from '../types.ts';
import { sum } from '../util/collections.ts';
import type { ProjectModel } from './project-model.ts';

export interface ExtrasCost {
  tokens: number;
  /** The client drops descriptions from so long a list of skills and commands, so `tokens` is an upper bound. */
  overListingLimit: boolean;
  /** The costliest first. */
  items: { kind: Extra['kind']; name: string; path: string; level: Level; tokens: number }[];
}

/** With the default model. A smaller one gets a shorter list. */
const LISTING_CHARACTERS = 30_000;

export function extrasCost({ memory, secrets }: ProjectModel, showPath: (path: string) => string): ExtrasCost {
  const extras = extrasOf(memory.loader.launch, memory.loader.settings.files);
  const listed = extras.filter(({ kind }) => kind === 'skill' || kind === 'command');
  const items = extras.map(({ kind, name, path, level, text }) => ({
    kind,
    name: secrets.mask(name),
    path: showPath(path),
    level,
    tokens: countTokens(text),
  }));
  return {
    tokens: sum(items, ({ tokens }) => tokens),
    overListingLimit: sum(listed, ({ text }) => text.length + 1) > LISTING_CHARACTERS,
    items: items.sort((a, b) => b.tokens - a.tokens),
  };
}

export type DescriptionCost = Pick<Extra, 'path' | 'level'> & { tokens: number };

/** Every audit asks for this, so the cache spares it the parsing of definitions that have not changed. */
export function descriptionCosts({ project, memory }: ProjectModel): DescriptionCost[] {
  const { launch, settings } = memory.loader;
  const { tree, cwd, release } = launch;
  const paths = definitionPathsOf(launch);
  if (paths.length === 0) return [];
  tree.prefetch(paths);
  const definitions = paths.flatMap((path) => [path, tree.locate(path).realPath, tree.textOf(path)]);
  const subject = [
    'descriptions',
    release.version,
    cwd,
    ...launch.addedFolders,
    ...settings.files.map(({ text }) => text),
  ];
  return project.cache.getSync([...subject, ...definitions], () =>
    descriptionsOf(launch, settings.files).map(({ path, level, text }) => ({ path, level, tokens: countTokens(text) })),
  );
}
