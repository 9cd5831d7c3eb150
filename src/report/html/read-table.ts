import type { Audit } from '../../commands/audit/audit.ts';
import { isScoped, type Load } from '../../loading/load.ts';
import { isOfAgentsStep } from '../../loading/loader.ts';
import type { Project } from '../../repository/project.ts';
import { compareText, remember } from '../../util/collections.ts';
import { below, join, parentOf } from '../../util/paths.ts';
import type { Candidate, PageScope, ReadTable } from './data.ts';
import { describeLoad } from './files.ts';

const MOST_EXAMPLES = 100;
/** Bounds the page's size, since each link may repeat all the memory folders of the project. */
const MOST_LINKS = 200;

const asPrefix = (folder: string | undefined) => (folder ? `${folder}/` : '');

function describeScope(load: Load, project: Project): PageScope | undefined {
  const { base = '', content } = load;
  if (!isScoped(load)) return undefined;
  return {
    patterns: content.scope?.patterns.map(({ text }) => text) ?? [],
    strip: asPrefix(project.inside(base)),
    prefix: asPrefix(below(base, project.root)),
  };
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

export function readTableOf(audit: Audit): ReadTable {
  const { project, memory } = audit;
  // Each folder repeats the rules of its parents, so the page holds them once and refers to them by number.
  const ids = new Map<string, number>();
  const candidates: Candidate[] = [];
  const idOf = (load: Load) => {
    const candidate = {
      ...describeLoad(load, audit),
      pathFromRoot: project.inside(load.path),
      isOfAgentsStep: isOfAgentsStep(load),
      scope: describeScope(load, project),
    };
    return remember(ids, JSON.stringify(candidate), () => candidates.push(candidate) - 1);
  };
  const links = project.index.files.filter((path) => project.tree.isLink(project.absolute(path)));
  const exits = withAliases(project, links, links).filter(
    (path) => !memory.loader.isInWorkingFolders(project.absolute(path)),
  );
  const folders = candidatesByFolder(audit, links).map(({ path, loads }) => ({ path, candidateIds: loads.map(idOf) }));
  return { candidates, folders, exits, examples: examplePaths(audit) };
}
