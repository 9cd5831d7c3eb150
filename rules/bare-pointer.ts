import { defineRule, type Sentence } from '../src/rule-api/index.ts';

const POINTER =
  /^(?:(?:for (?:more|more details|details|more information), )?(?:please |also )?(?:see|read|refer to|consult|check)(?: also)?:? )?([\w./-]+\.(?:mdx?|rst|adoc|txt))(?: for (?:more|(?:more |further |full )?(?:details|info|information)))?\.?$/i;
/** A heading or introduction that says no more than "there are documents". */
const GENERIC_LEAD =
  /^(?:[^\p{L}]|\b(?:see|also|further|more|additional|other|related|useful|key|important|and|project|reading|references?|resources|links|docs|documents|documentation|files|information|details|notes)\b)*$/iu;

/** Whether the heading or introduction above a pointer names a subject, which tells when the document matters. */
function hasSubject({ headings, intro }: Sentence): boolean {
  // The title of the file says nothing about one document.
  const section = headings.findLast(({ level }) => level > 1);
  return [section?.title ?? '', intro].some((lead) => !GENERIC_LEAD.test(lead));
}

/** Whether other words share its paragraph or item, or follow in a list below it. */
const isExplained = ({ block }: Sentence, [previous, next]: (Sentence | undefined)[]) =>
  [previous, next].some((other) => other?.block === block && !POINTER.test(other.text)) ||
  (block.kind === 'item' && (next?.block.listDepth ?? 0) > block.listDepth);

export default defineRule({
  id: 'bare-pointer',
  group: 'advice',
  severity: 'info',
  summary: 'A pointer to a document does not say when to read it',
  explanation: `Claude opens a document when it has a reason to. "See docs/notes.md" gives none, so the document is read always
or never.

A paragraph or item is reported when it is only the path of a document, with at most "see" before it and "for details"
after it. It is left alone when its heading or introduction names a subject, as "Deployment" does and "References" does
not, and when the document loads as memory anyway. Only English is read.`,
  examples: {
    failing: { files: { 'CLAUDE.md': 'See docs/ledger.md.\n', 'docs/ledger.md': 'One row per invoice.\n' } },
    passing: {
      files: {
        'CLAUDE.md': 'Read docs/ledger.md before you change billing.\n',
        'docs/ledger.md': 'One row per invoice.\n',
      },
    },
  },
  check: ({ imports, memory, project, prose }) =>
    memory.authored.flatMap((file) =>
      prose.sentences(file).flatMap((sentence, index, all) => {
        const path = POINTER.exec(sentence.text)?.[1];
        // A file that is only a path is reported by unloaded-file.
        if (!path || imports.linkAsText(file)) return [];
        if (isExplained(sentence, [all[index - 1], all[index + 1]]) || hasSubject(sentence)) return [];
        if (
          project.index.endingIn(path.replace(/^[./]*\//, '')).some((target) => memory.fileAt(project.absolute(target)))
        )
          return [];
        return {
          file,
          span: sentence,
          value: path,
          message: 'Claude cannot tell when this document is worth reading',
          cause: 'nothing here says what it holds or which task needs it',
          remedy: `add the occasion: "Read ${path} before you …"`,
        };
      }),
    ),
});
