import { defineRule } from '../src/rule-api/index.ts';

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
the commit and the new place, or the places of its parts after a split or a merge. This covers bare file names, names
without backticks, commands, wildcards and braces. Re-wrapping or moving a line does not make it younger; filing it under
a heading about removals does.

A broken link is a warning too. So is a path that was gone before its line was written, and a source file that is missing
while the others of its list or table exist. It is a note when a folder merely lacks the file. Unless it is a link, such a
path is left alone if the clause calls it removed, generated, an example or yet to be created, or if the text names its
successor. A name that matches only the tail of an old path is left alone in a list whose other entries never existed.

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
  check: ({ claims }) => claims.falseOf('path'),
});
