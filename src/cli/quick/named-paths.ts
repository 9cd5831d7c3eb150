// The paths that a file may lead to, found without a parser. Each list errs towards too many.

/** All that the imports of a memory file may name. Markup and punctuation may end a path at any mark. */
export function possibleImports(text: string): string[] {
  return [...text.matchAll(/@(?<![A-Za-z0-9]@)/g)].flatMap(({ index }) => {
    const word = /^(?:\\ |[^\s#])*/.exec(text.slice(index + 1, index + 1100))?.[0].replaceAll('\\ ', ' ') ?? '';
    return [...word.matchAll(/(?<=.)(?=[^A-Za-z0-9/-]|$)/gs)].map(({ index: end }) => word.slice(0, end));
  });
}

const INCLUDE_LINE = /^[ \t]*(?:-?s?include|import\??|mod\??) +([^#\n]+)/gm;
/** An `includes` block in YAML, or list in TOML. */
const INCLUDE_SECTION = /^["']?includes["']?:(.*(?:\r?\n(?:[ \t#].*)?)*)|\bincludes *= *(\[[^\]]*)/gm;

/** All that a task runner's manifest may include: files, or folders that hold such files. */
export function possibleIncludes(text: string): string[] {
  const lists = [...text.replace(/\\\r?\n/g, ' ').matchAll(INCLUDE_LINE), ...text.matchAll(INCLUDE_SECTION)];
  return lists.flatMap(([, first, second = '']) => (first ?? second).match(/[^\s"',:[\]{}]+/g) ?? []);
}
