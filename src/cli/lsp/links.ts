import { pathToFileURL } from 'node:url';
import type { DocumentLink } from 'vscode-languageserver';
import { type ClaimDocument, documentsOf } from '../../claims/document.ts';
import { PathResolver } from '../../claims/paths/resolve.ts';
import type { Audit } from '../../commands/audit/audit.ts';
import type { Project } from '../../repository/project.ts';
import { uniqueBy } from '../../util/collections.ts';
import { LIMITS } from '../../util/limits.ts';
import { parentOf, resolve } from '../../util/paths.ts';
import type { Span } from '../../util/spans.ts';
import { textFileOf } from './diagnostics.ts';
import type { OpenFile } from './open-file.ts';

interface Reference {
  span: Span;
  target: string | undefined;
}

function pathsIn(project: Project, file: ClaimDocument): Reference[] {
  const resolver = new PathResolver(project, file);
  return resolver.references.slice(0, LIMITS.referencesPerFile).map((span) => {
    const [nearest, ...others] = resolver.targets(span);
    // `index.ts` may be the end of many paths, and a link to one of them would be a guess.
    const isClear = others.length === 0 || [nearest, ...others].includes(span.path);
    return { span, target: nearest && isClear ? project.absolute(nearest) : undefined };
  });
}

/** Links on the imports, Markdown links and paths that lead to a file. */
export function linksIn(audit: Audit, open: OpenFile): DocumentLink[] {
  const { project, memory } = audit;
  const file = textFileOf(audit, open);
  if (!file) return [];
  const { document, realPath } = file;
  const withClaims = documentsOf(audit).find((one) => one.realPath === realPath);
  const references: Reference[] = [
    ...(memory.fileAt(realPath)?.content.imports ?? []).map((site) => ({ span: site, target: site.target })),
    ...document.links.map((link) => ({ span: link, target: resolve(parentOf(realPath), link.path) })),
    ...(withClaims ? pathsIn(project, withClaims) : []),
  ];
  const links = references.flatMap(({ span, target }) =>
    target && project.tree.isFile(target) ? { span, target: pathToFileURL(target).href } : [],
  );
  return uniqueBy(links, ({ span }) => span.end)
    .sort((a, b) => a.span.start - b.span.start)
    .map(({ span, target }) => ({ range: open.rangeOf(document.source, span), target }));
}
