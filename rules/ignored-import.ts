import {
  type Block,
  defineRule,
  type MemoryFile,
  type Problem,
  type RuleContext,
  replaceWith,
} from '../src/rule-api/index.ts';
import { uniqueBy } from '../src/util/collections.ts';
import { parentOf, resolve } from '../src/util/paths.ts';
import { spanAt } from '../src/util/spans.ts';
import { listOf } from '../src/util/words.ts';

// Not after a letter or digit (an address), a backslash (an escape) or a slash (a URL).
const AT_PATH = /(?<![\w\\/@.-])@([^\s@<>()[\]"'`*|,;]{1,300}?\.[A-Za-z]\w*)(?![\w/-]|\.\w)/g;

/** `prefix` is what a fix writes in the place of the `@`. */
function whyNotImported(
  file: MemoryFile,
  block: Block,
  before: string,
  path: string,
): [cause: string, remedy: string, prefix?: string] {
  if (file.kind === 'setting') return ['the claudeMd setting takes no imports', 'put the text itself in the setting'];
  if (block.kind === 'html' && block.text.lastIndexOf('<!--') > block.text.lastIndexOf('-->'))
    return ['a comment above it is never closed', 'end the comment with -->'];
  if (block.kind === 'html')
    return ['imports do not count inside an HTML block', 'put a blank line between the tags and the import'];
  if (before.endsWith('](')) return ["imports do not count in a link's address", `write @${path} in the text`];
  if (/\S$/.test(before))
    return [`an import must follow a space, not "${before.at(-1)}"`, 'put a space before the @', ' @'];
  return ['an imported path must start with an ASCII letter, a digit or a dot', `write @./${path}`, '@./'];
}

const folderOf = ({ kind, path, content }: MemoryFile) => parentOf(kind === 'setting' ? path : content.realPath);

/** Whether an import of `target` would add a file to the context. */
function wouldLoad({ client, memory, project }: RuleContext, file: MemoryFile, target: string): boolean {
  const loaded = memory.fileAt(target);
  return project.tree.isFile(target) && client.canImport(target) && !(loaded && memory.loadTogether(file, loaded));
}

/** The cause and the remedy for each kind of fence. */
const FENCE_FAULTS = {
  unclosed: ['it is never closed, and imports do not count in code', 'close the fence where the code ends'],
  'closed-late': [
    'only the fence of a later block closes it, and imports do not count in code',
    'close the fence where the code ends',
  ],
  wrapper: ['it wraps the whole file, and imports do not count in code', 'remove the fence around the text'],
} as const;

function inFences(context: RuleContext, file: MemoryFile): Problem[] {
  return context.imports.swallowed(file).flatMap(({ opener, kind, imports }) => {
    const lost = imports.filter(({ target }) => wouldLoad(context, file, target)).map(({ spelled }) => `@${spelled}`);
    if (lost.length === 0) return [];
    const [cause, remedy] = FENCE_FAULTS[kind];
    const message = `this code fence swallows ${listOf([...new Set(lost)])}, which Claude never gets`;
    return { file, span: opener, value: lost[0], message, cause, remedy };
  });
}

/** `counted` holds the start of each `@path` that the client does take for an import. */
function inBlock(context: RuleContext, file: MemoryFile, counted: ReadonlySet<number>, block: Block): Problem[] {
  const written = file.document.source.slice(block);
  const { project } = context;
  const text = file.document
    .textOutsideCode(block)
    .replace(/<(code|pre)\b[\s\S]{0,2000}?<\/\1>/g, (code) => ' '.repeat(code.length));

  return [...text.matchAll(AT_PATH)].flatMap(({ index, 0: whole, 1: path = '' }) => {
    const span = spanAt(block.start + index, whole);
    const before = written.slice(Math.max(0, index - 2), index);
    if (counted.has(span.start) || before === '~~') return [];
    const { home } = project.folders;
    const target = home && path.startsWith('~/') ? resolve(home, path.slice(2)) : resolve(folderOf(file), path);
    if (!wouldLoad(context, file, target)) return [];
    const [cause, remedy, prefix] = whyNotImported(file, block, before, path);
    return {
      file,
      span,
      message: `this is not read as an import, so ${project.show(target)} does not load`,
      cause,
      remedy: `${remedy}; if it is only a mention, drop the @`,
      fix: prefix ? replaceWith(spanAt(span.start, '@'), prefix, false) : undefined,
    };
  });
}

function denied({ client, memory, project }: RuleContext): Problem[] {
  const skips = memory.skips.filter(({ cause, path }) => cause === 'denied' && !memory.fileAt(path));
  return uniqueBy(skips, ({ via }) => `${via?.importer.content.realPath} ${via?.site.start}`).flatMap(
    ({ path, reason, via }) => {
      const file = via && memory.fileAt(via.importer.path);
      if (!file || !client.canImport(path)) return [];
      return {
        file,
        span: via.site,
        message: `Claude may not read ${project.show(path)}, so this import loads nothing`,
        cause: reason,
        remedy: 'narrow that rule, or drop the @ if the file is meant to stay out',
      };
    },
  );
}

export default defineRule({
  id: 'ignored-import',
  group: 'core',
  severity: 'warning',
  summary: 'An `@path` stands where imports do not count',
  explanation: `An import counts only at the start of text or after white space. Right after \`(\` or \`"\`, inside an HTML
block, or with a path that starts outside ASCII, it is plain text, and the file does not load. A code fence that lost
its closing line, or that wraps the whole file, swallows imports in the same way. So does a \`Read(...)\` rule of
\`permissions.deny\` that matches the imported file.

Only paths of existing files that do not load anyway are reported. Code spans, closed fences and comments are the usual ways to
show an import without making one, and are left alone.`,
  examples: {
    failing: { files: { 'CLAUDE.md': 'Follow the guide (@docs/guide.md).\n', 'docs/guide.md': 'Use tabs.\n' } },
    passing: { files: { 'CLAUDE.md': 'Follow the guide in @docs/guide.md\n', 'docs/guide.md': 'Use tabs.\n' } },
  },
  check(context) {
    const inText = context.memory.prose
      .filter(({ kind, document }) => kind !== 'index' && document.source.text.includes('@'))
      .flatMap((file) => {
        const counted = new Set(file.content.imports.map(({ start }) => start));
        const inBlocks = file.document.blocks
          .filter((block) => block.kind !== 'code' && block.kind !== 'definition' && block.text.includes('@'))
          .flatMap((block) => inBlock(context, file, counted, block));
        return [...inBlocks, ...inFences(context, file)];
      });
    return [...inText, ...denied(context)];
  },
});
