// Which of two copies of a text to keep.
import { linksOf } from '../markdown/links.ts';
import type { Project } from '../repository/project.ts';
import { parentOf, resolve } from '../util/paths.ts';
import { contains, type Span } from '../util/spans.ts';
import type { MemoryFile } from './memory.ts';
import type { Copy } from './overlaps.ts';

/** How many of a file's links and imports would lead somewhere if its text stood in `place`. */
function workingLinks(project: Project, file: MemoryFile, span: Span | undefined, place: MemoryFile): number {
  const imports = file.content.imports.map((site) => ({ ...site, path: site.written }));
  return [...linksOf(file.document), ...imports].filter(
    ({ start, path }) =>
      (!span || contains(span, start)) &&
      project.presence(resolve(parentOf(place.content.realPath), path)) === 'present',
  ).length;
}

/** The advice, with its reason. `span` is the repeated part of `file`, if that is not all of it. */
export function whichToKeep({ file, original, span }: Copy & { span?: Span }, project: Project): string {
  const other = project.show(original.path);
  if (original.level === 'managed') return `keep ${other}, which your organisation manages`;
  const lead = workingLinks(project, file, span, file) - workingLinks(project, file, span, original);
  if (lead > 0) return `keep it here, where its links work, and remove it from ${other}`;
  if (lead < 0) return `keep it in ${other}, where its links work, and remove it here`;
  if (original.level === 'user' && file.level === 'project')
    return `keep it here, where your team gets it, and remove it from ${other}`;
  return `keep it in ${other}${original.loads === 'launch' && file.loads !== 'launch' ? ', which always loads,' : ''} and remove it here`;
}
