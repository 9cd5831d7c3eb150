import { defineRule, type MemoryFile, replaceWith } from '../src/rule-api/index.ts';
import { bisect } from '../src/util/collections.ts';
import { spanHolding } from '../src/util/spans.ts';

const MESSAGES = {
  removed: 'Claude is pointed to a path that is gone',
  'broken-link': 'this link leads nowhere',
  'not-with-neighbours': 'this path is missing, although those listed with it exist',
  'not-in-folder': 'this path may be out of date',
  'gone-from-tree': 'this tree shows a path that is gone',
  'not-in-tree': 'this tree shows a path that does not exist',
  'wrong-tree': 'most of this tree does not exist',
  'missing-heading': 'this link points to a heading that does not exist',
  'past-the-end': 'this line number is past the end of the file',
  'gone-module': 'this import names a module that is gone',
};

type FaultType = keyof typeof MESSAGES;

function remedyFor(type: FaultType, replacement: string | undefined, namesSuccessor: boolean): string {
  switch (type) {
    case 'removed':
    case 'gone-module':
      if (replacement) return `write ${replacement}`;
      return namesSuccessor
        ? 'the new name is already here, so remove the old one unless the text is about the rename'
        : 'name what took its place, or remove the mention';
    case 'gone-from-tree':
    case 'not-in-tree':
      return replacement ? `write ${replacement}` : 'correct the entry, or remove it';
    case 'wrong-tree':
      return 'draw the tree anew, or remove it; if it is a plan, say so above it';
    case 'missing-heading':
      return replacement ? `write ${replacement}, if that is the heading meant` : 'point to a heading that exists';
    case 'past-the-end':
      return 'name the function or section instead, since line numbers shift';
    default:
      return replacement
        ? `write ${replacement}, if that is the file meant`
        : 'correct the path, or remove the mention';
  }
}

const TREE_FAULTS = new Set<FaultType>(['gone-from-tree', 'not-in-tree', 'wrong-tree']);

/** A tree is one code block or paragraph. One that is drawn as a list is many blocks, so its section stands for it. */
function treeAt({ document }: MemoryFile, offset: number): string {
  const { blocks, sections, source } = document;
  const block = spanHolding(blocks, offset);
  if (block && block.kind !== 'item') return `the tree at line ${source.lineOf(block.start)}`;
  const section = sections[bisect(sections.length, (index) => (sections[index]?.start ?? 0) > offset) - 1];
  return `the tree below line ${source.lineOf(section?.start ?? 0)}`;
}

export default defineRule({
  id: 'stale-path',
  group: 'drift',
  severity: 'warning',
  needs: ['history'],
  freshness: 'stale',
  summary: 'The text names a path that is gone',
  explanation: `Claude trusts the paths in its memory, and loses time or invents a file when one is wrong. A path is looked
for as a reader would: from the file, the folders above it, the folders in its scope, a folder that the text names, and
as the tail of any other path.

A path that existed when its line was written and is gone now is a warning, whatever the sentence says. The finding names
the commit and the new place. This covers bare file names, names without backticks, commands, wildcards and braces.
Re-wrapping or moving a line does not make it younger.

A broken link is a warning too. So is a path that was gone before its line was written, and a source file that is missing
while the others of its list or table exist. It is a note when a folder merely lacks the file. Unless it is a link, such a path is left alone
if the clause calls the path removed, generated or yet to be created, or if the text names its successor.

Directory trees are read whether they are drawn with box characters, ASCII, indenting or nested lists. An entry is
reported if history held it, or if it is missing while its neighbours exist. A tree that is mostly wrong gets one finding,
apart from the entries that were right when they were written. Templates, plans and class hierarchies are left alone.

Also reported are a link to a heading that a Markdown file lacks, a line number past the end of its file, and an import
in a code sample that leads through an alias of tsconfig.json or jsconfig.json to a module that was removed.

Placeholders and ignored files are never reported.`,
  examples: {
    failing: { files: { 'CLAUDE.md': 'Follow [the release steps](docs/release.md).\n', 'docs/releasing.md': '' } },
    passing: { files: { 'CLAUDE.md': 'Follow [the release steps](docs/releasing.md).\n', 'docs/releasing.md': '' } },
  },
  check: async ({ claims }) =>
    (await claims.paths()).flatMap(({ claim: { file, span }, reason, fault }) => {
      if (!fault) return [];
      const { type, replacement } = fault;
      const namesSuccessor = 'namesSuccessor' in fault && fault.namesSuccessor === true;
      return {
        file,
        span,
        message: file.loads === 'never' ? MESSAGES[type].replace('Claude', 'the reader') : MESSAGES[type],
        cause: reason,
        remedy: remedyFor(type, replacement?.text, namesSuccessor),
        part: TREE_FAULTS.has(type) ? treeAt(file, span.start) : undefined,
        severity: type === 'not-in-folder' ? 'info' : undefined,
        fix: replacement && replaceWith(span, replacement.text, replacement.isSafe),
      };
    }),
});
