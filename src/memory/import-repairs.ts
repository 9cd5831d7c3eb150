// What an import that loads nothing was meant to load.

import type { Import } from '../loading/contents.ts';
import { isImportable } from '../loading/importable.ts';
import { FIRST_RELEASE_WITH } from '../loading/releases.ts';
import type { Project } from '../repository/project.ts';
import {
  extensionOf,
  isDocumentPath,
  isWithin,
  join,
  lineage,
  nameOf,
  parentOf,
  relative,
  resolve,
} from '../util/paths.ts';
import type { Span } from '../util/spans.ts';
import type { MemoryFile } from './memory-file.ts';

export interface ImportRepair {
  cause: string;
  /** The file that was meant. */
  target: string;
  /** The whole import as its author meant it, which may be more or less than the client reads. */
  span: Span;
  /** What should stand there. */
  text: string;
  isSafe: boolean;
}

/** How an import of `target` is written in a file of `folder`. */
export function spellImport(folder: string, target: string): string {
  const path = relative(folder, target).replaceAll(' ', '\\ ');
  return `@${/^[\w.-]/.test(path) ? '' : './'}${path}`;
}

/** The file whose path is `path` but for letter case, or for the way in which accents are composed. */
function inOtherCase({ tree }: Project, path: string): string | undefined {
  const fold = (name: string) => name.normalize('NFC').toLowerCase();
  let found = lineage(path)[0] ?? '/';
  for (const name of lineage(path).slice(1).map(nameOf)) {
    const entry =
      tree.locate(join(found, name)).kind !== 'missing'
        ? name
        : tree.names(found).find((other) => fold(other) === fold(name));
    if (entry === undefined) return undefined;
    found = join(found, entry);
  }
  return tree.isFile(found) ? found : undefined;
}

export function repairImport(project: Project, file: MemoryFile, site: Import): ImportRepair | undefined {
  const { tree, root } = project;
  const { source } = file.document;
  const { written } = site;
  const folder = parentOf(file.content.realPath);
  const repair = (cause: string, target: string, isSafe: boolean, end = site.end, suffix = ''): ImportRepair => ({
    cause,
    target,
    span: { start: site.start, end },
    text: spellImport(folder, target) + suffix,
    isSafe,
  });
  const isFile = (path: string) => tree.isFile(path) && tree.locate(path).realPath !== file.content.realPath;
  const isPathLike = /[/.]/.test(written);
  const restOfLine = source.text.slice(
    site.start + 1,
    Math.min(source.lineSpan(source.lineOf(site.start)).end, site.start + 300),
  );

  // The client ends the path at a space, a backslash or emphasis, where its author did not.
  for (const { index, 0: extension } of restOfLine.matchAll(/\.[A-Za-z]\w*/g)) {
    const longer = restOfLine.slice(0, index + extension.length);
    const target = resolve(folder, longer.replace(/\\(?=[_* ])/g, '').replaceAll('\\', '/'));
    if (longer.length <= written.length || !isFile(target)) continue;
    const cause = /\\\w/.test(longer)
      ? 'a backslash ends the path'
      : longer.includes(' ')
        ? 'a space ends the path, unless it is escaped'
        : 'Markdown formatting cuts the path short';
    return repair(cause, target, false, site.start + 1 + longer.length);
  }
  // Or the client takes what follows the path, such as a comma, as part of it.
  const [, stem, glued] =
    /^(.*?\.[A-Za-z]\w*)(\W.*|[^\0-\x7f].*)$/.exec(written.replace(/^(\.+\/)+/, (dots) => '_'.repeat(dots.length))) ??
    [];
  const shorter = stem && resolve(folder, written.slice(0, stem.length));
  if (shorter && glued && !/^[./-]\w/.test(glued) && isFile(shorter)) {
    const isPunctuation = /^[.,:;?!)\]}]+$/.test(glued);
    const cause = `"${glued}" is taken as part of the path${isPunctuation ? ` before Claude Code ${FIRST_RELEASE_WITH.importPunctuation}` : ''}`;
    return repair(cause, shorter, false, site.start + 1 + stem.length, ' ');
  }

  const isRooted = written.startsWith('/');
  if (isRooted && !isDocumentPath(written)) return undefined;
  const otherBases = isWithin(root, folder)
    ? lineage(folder).filter((base) => isWithin(root, base) && (base !== folder || isRooted))
    : [];
  const elsewhere = [...new Set(otherBases.map((base) => resolve(base, written.replace(/^\//, ''))))].filter(isFile);
  if (elsewhere[0] && (isPathLike || /^[A-Z]\w*file$|^[A-Z]+$/.test(written))) {
    const cause = isRooted
      ? 'a leading / is the root of the disk'
      : `imports start from the folder of their file, ${project.show(folder)}/`;
    return repair(cause, elsewhere.at(-1) ?? '', elsewhere.length === 1);
  }

  for (const base of [folder, ...otherBases.toReversed()]) {
    const path = resolve(base, written.replace(/^\//, ''));
    const extended = tree
      .names(parentOf(path))
      .filter(
        (name) => name.startsWith(`${nameOf(path)}.`) && name.length === nameOf(path).length + extensionOf(name).length,
      )
      .map((name) => join(parentOf(path), name))
      // `@utils` and `@lib/db` are a handle and an alias, even beside utils.ts and lib/db.ts.
      .filter((other) => isFile(other) && isImportable(other) && (isDocumentPath(other) || written.startsWith('.')));
    const isHandle =
      /^[a-z][\w-]*$/.test(written) &&
      site.mention.block.text.trim() !== `@${written}` &&
      !/\b(see|read|follow)\s+$/i.test(source.text.slice(Math.max(0, site.start - 12), site.start));
    if (extended[0] && !isHandle) return repair('no extension is guessed', extended[0], extended.length === 1);
    const recased = isPathLike ? inOtherCase(project, path) : undefined;
    if (recased && isFile(recased))
      return repair(
        recased.normalize() === path.normalize()
          ? "its accents are composed in another way than those of the file's name"
          : `the file is named ${project.show(recased)}, and letter case counts`,
        recased,
        false,
      );
  }
  return undefined;
}
