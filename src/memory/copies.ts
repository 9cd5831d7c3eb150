import type { Project } from '../repository/project.ts';
import { parentOf, resolve } from '../util/paths.ts';
import { contains, type Span } from '../util/spans.ts';
import type { MemoryFile } from './memory-file.ts';

/** How many of a file's links and imports would lead somewhere if its text stood in `host`. */
function workingLinks(project: Project, file: MemoryFile, span: Span | undefined, host: MemoryFile): number {
  const imports = file.content.imports.map((site) => ({ ...site, path: site.written }));
  return [...file.document.links, ...imports].filter(
    ({ start, path }) =>
      (!span || contains(span, start)) &&
      project.presence(resolve(parentOf(host.content.realPath), path)) === 'present',
  ).length;
}

/** The advice, with its reason. `span` is the repeated part of `file`, if that is not all of it. */
export function whichToKeep(project: Project, file: MemoryFile, original: MemoryFile, span?: Span): string {
  const other = project.show(original.path);
  if (original.level === 'managed') return `keep ${other}, which your organisation manages`;
  const linksLostByMoving = workingLinks(project, file, span, file) - workingLinks(project, file, span, original);
  if (linksLostByMoving > 0) return `keep it here, where its links work, and remove it from ${other}`;
  if (linksLostByMoving < 0) return `keep it in ${other}, where its links work, and remove it here`;
  if (original.level === 'user' && file.level === 'project')
    return `keep it here, where your team gets it, and remove it from ${other}`;
  return `keep it in ${other}${original.loads === 'launch' && file.loads !== 'launch' ? ', which always loads,' : ''} and remove it here`;
}
