import { defineRule, replaceWith } from '../src/rule-api/index.ts';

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

function remedyForRemoved(successor: string | undefined, namesSuccessor = false): string {
  if (successor) return `write ${successor}`;
  return namesSuccessor
    ? 'the new name is already here, so remove the old one unless the text is about the rename'
    : 'name what took its place, or remove the mention';
}

const remedyForMissing = (guess: string | undefined) =>
  guess ? `write ${guess}, if that is the file meant` : 'correct the path, or remove the mention';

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

Placeholders and ignored files are never reported.`,
  examples: {
    failing: { files: { 'CLAUDE.md': 'Follow [the release steps](docs/release.md).\n', 'docs/releasing.md': '' } },
    passing: { files: { 'CLAUDE.md': 'Follow [the release steps](docs/releasing.md).\n', 'docs/releasing.md': '' } },
  },
  check: async ({ claims }) =>
    (await claims.paths()).flatMap(({ claim: { file, span }, reason, fault }) => {
      if (!fault) return [];
      const { type, replacement } = fault;
      const namesSuccessor = 'namesSuccessor' in fault && fault.namesSuccessor;
      return {
        file,
        span,
        message: file.loads === 'never' ? MESSAGES[type].replace('Claude', 'the reader') : MESSAGES[type],
        cause: reason,
        remedy: /removed|gone/.test(type)
          ? remedyForRemoved(replacement?.text, namesSuccessor)
          : remedyForMissing(replacement?.text),
        severity: type === 'not-in-folder' ? 'info' : undefined,
        fix: replacement && replaceWith(span, replacement.text, replacement.isSafe),
      };
    }),
});
