import { type Document, defineRule, type Problem } from '../src/rule-api/index.ts';

const inDocument = (file: Problem['file'], document: Document): Problem[] =>
  document.mergeConflicts.map(({ marker, isWhole }) => ({
    file,
    span: marker,
    message: isWhole ? 'Claude reads both sides of an unfinished merge' : 'Claude reads this leftover of a merge',
    cause: `git's conflict ${isWhole ? 'markers are' : 'marker is'} still in the file`,
    remedy: isWhole ? 'keep the lines that are true, and remove the markers' : 'remove it, and check the lines near it',
  }));

export default defineRule({
  id: 'merge-conflict',
  group: 'drift',
  severity: 'error',
  summary: 'Memory holds the markers of a merge conflict',
  explanation: `No compiler trips over conflict markers in Markdown, so they get committed. Claude then reads both versions as
instructions, and markers in frontmatter cost a rule its scope. A single marker that was overlooked is reported too.

A conflict in a code block is taken for an example if it fills the block, or if the file speaks of conflicts. Comments,
and a heading underlined with \`=======\`, are left alone.`,
  examples: {
    failing: { files: { 'CLAUDE.md': '<<<<<<< HEAD\nRetry twice.\n=======\nRetry five times.\n>>>>>>> retries\n' } },
    passing: { files: { 'CLAUDE.md': 'Retry five times.\n' } },
  },
  check: ({ memory }) =>
    memory.prose.flatMap((file) => [
      ...inDocument(file, file.document),
      ...[...memory.topicsOf(file)].flatMap(([path, document]) =>
        inDocument({ path, text: document.source.text }, document),
      ),
    ]),
});
