import type { Audit } from '../../commands/audit/audit.ts';
import type { DenyList } from '../../loading/deny-list.ts';
import type { Load } from '../../loading/load.ts';
import { Memory } from '../../memory/memory.ts';
import type { ReadScope } from '../../memory/read-outcome.ts';
import { toReadable } from '../../memory/readable.ts';
import type { Project } from '../../repository/project.ts';
import { compareText, remember } from '../../util/collections.ts';
import { below, join, lineage, parentOf } from '../../util/paths.ts';
import type { Candidate, ReadTable } from './data.ts';
import { describeLoad } from './files.ts';
import { type KnownPaths, packPaths } from './known-paths.ts';

const MOST_EXAMPLES = 100;
/** Bounds the page's size, since each link may repeat all the memory folders of the project. */
const MOST_LINKS = 200;

/** The stars of a mask would match any name, so in a pattern they become dots that match none. */
function withInertMasks(scope: ReadScope, { secrets }: Audit): ReadScope {
  const inert = (text: string) => secrets.mask(text).replace(/\*/g, (star, at) => (text[at] === star ? star : '•'));
  return { ...scope, patterns: scope.patterns.map(inert) };
}

/** The paths, and their other names behind the project's links to folders. */
function withAliases(project: Project, links: readonly string[], paths: readonly string[]): string[] {
  const aliases = links.slice(0, MOST_LINKS).flatMap((link) => {
    const { kind, realPath } = project.tree.locate(project.absolute(link));
    if (kind !== 'folder') return [];
    return paths.flatMap((path) => {
      const rest = below(realPath, project.absolute(path));
      return rest ? join(link, rest) : [];
    });
  });
  return [...new Set([...paths, ...aliases])];
}

/** Asks the loader about every folder, as `explain` would: the audit leaves out templates and ignored paths. */
function candidatesByFolder({ project, memory }: Audit, links: readonly string[]): { path: string; loads: Load[] }[] {
  const loadsIn = (folder: string) => memory.loader.candidates(project.absolute(folder));
  const holdsMemory = (path: string) => path === '' || loadsIn(path) !== loadsIn(parentOf(path));
  const real = [...project.index.folders.keys(), ...project.opaqueFolders()].filter(holdsMemory);
  const linked = links.filter((link) => memory.loader.isInWorkingFolders(project.absolute(link)));
  return withAliases(project, linked, [...real, ...linked])
    .filter(holdsMemory)
    .sort(compareText)
    .map((path) => ({ path, loads: loadsIn(path) }));
}

function examplePaths({ project, memory }: Audit): string[] {
  const { index } = project;
  const isOrdinary = (path: string) => !/(^|\/)\.|\.md$/.test(path);
  return memory.reads.groups
    .toSorted((a, b) => b.tokens - a.tokens)
    .slice(0, MOST_EXAMPLES)
    .flatMap(({ fileIds }) => fileIds.map((id) => index.path(id)).find(isOrdinary) ?? []);
}

function knownPathsOf({ project, secrets }: Audit, links: readonly string[]): KnownPaths {
  const { index, tree } = project;
  // The top folders that git ignores, such as node_modules, are in no listing.
  const unlisted = [...links, ...tree.names(project.root)].filter(
    (path) => tree.locate(project.absolute(path)).kind === 'folder',
  );
  const known = (paths: readonly string[]) =>
    withAliases(project, links, paths).filter((path) => secrets.mask(path) === path);
  return packPaths(known(index.files), known([...index.folders.keys(), ...project.opaqueFolders(), ...unlisted]));
}

/** The rules that reach into the project, without the way to it. One with a wildcard in that way is left out. */
function fromRoot({ prefix, rules }: DenyList, { root }: Project): DenyList | undefined {
  const own = `${root}/`;
  if (prefix.startsWith(own)) return { prefix: prefix.slice(own.length), rules };
  if (!own.startsWith(prefix)) return undefined;
  const way = own.slice(prefix.length - 1);
  const reaching = rules.flatMap(({ glob, reason }) => {
    if (/^(?:[^/]+\/?$|\/?\*\*\/)/.test(glob)) return { glob, reason };
    const told = 'a rule of permissions.deny names it';
    return glob.startsWith(way) ? { glob: glob.slice(way.length - 1), reason: told } : [];
  });
  return { prefix: '', rules: reaching };
}

export function readTableOf(audit: Audit): ReadTable {
  const { project, memory, workspace } = audit;
  const links = project.index.files.filter((path) => project.tree.isLink(project.absolute(path)));
  const byFolder = candidatesByFolder(audit, links);
  // As for `explain`, with the rules in templates and ignored paths.
  const rules = new Memory(project, memory.loader).scoped;
  // The page does not tell where the project is, unless a rule above it needs that.
  const top = lineage(project.root).find((folder) => rules.some(({ base }) => base === folder)) ?? project.root;
  const place = (path: string) => below(top, path) ?? project.show(path);

  // Each folder repeats the rules of its parents, so the page holds them once and refers to them by number.
  const ids = new Map<string, number>();
  const candidates: Candidate[] = [];
  const idOf = (load: Load) => {
    const { scope, ...readable } = toReadable(load, audit, place);
    const candidate = { ...readable, scope: scope && withInertMasks(scope, audit), shown: describeLoad(load, audit) };
    return remember(ids, JSON.stringify(candidate), () => candidates.push(candidate) - 1);
  };
  return {
    candidates,
    rootPrefix: top === project.root ? '' : `${place(project.root)}/`,
    folders: byFolder.map(({ path, loads }) => ({ path, candidateIds: loads.map(idOf) })),
    ruleIds: rules.map(idOf),
    exits: withAliases(project, links, links).filter(
      (path) => !memory.loader.isInWorkingFolders(project.absolute(path)),
    ),
    denyLists: memory.loader.settings.denyLists.flatMap((list) => fromRoot(list, project) ?? []),
    knownPaths: knownPathsOf(audit, links),
    workingFolder: project.inside(workspace.workingFolder) ?? '',
    examples: examplePaths(audit),
  };
}
