import type { Audit } from '../../engine/audit.ts';
import { isOfAgentsStep } from '../../loading/loader.ts';
import { isScoped, type Load } from '../../loading/pass.ts';
import type { Project } from '../../project/project.ts';
import { below, parentOf } from '../../tree/paths.ts';
import { compareText, remember } from '../../util/collections.ts';
import type { Candidate, PageScope, ReadTable } from './data.ts';
import { describeLoad } from './files.ts';

const MOST_EXAMPLES = 100;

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

/** Asks the loader about every folder, as `explain` would: the audit leaves out templates and ignored paths. */
function candidatesByFolder({ project, memory }: Audit): { path: string; loads: Load[] }[] {
  const loadsIn = (folder: string) => memory.loader.candidates(project.absolute(folder));
  return [...new Set([...project.index.folders.keys(), ...project.opaqueFolders()])]
    .sort(compareText)
    .map((path) => ({ path, loads: loadsIn(path) }))
    .filter(({ path, loads }) => path === '' || loads !== loadsIn(parentOf(path)));
}

function folderLinks(project: Project): ReadTable['links'] {
  return project.index.files.flatMap((path) => {
    const { kind, realPath } = project.tree.locate(project.absolute(path));
    return kind === 'folder' && realPath !== project.absolute(path) ? [{ path, target: project.inside(realPath) }] : [];
  });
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
  const { project } = audit;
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
  const folders = candidatesByFolder(audit).map(({ path, loads }) => ({ path, candidateIds: loads.map(idOf) }));
  return { candidates, folders, links: folderLinks(project), examples: examplePaths(audit) };
}
