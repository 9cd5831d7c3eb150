import { defineRule } from '../src/rule-api/index.ts';

const FILES = {
  'CLAUDE.md': 'Logs keep ten backups.\n',
  '.memlint-review.json': `{"version":1,"answers":[
{"id":"fdb2a5c6ef","file":"CLAUDE.md","place":"","verdict":"true","evidence":[{"file":"log.py","quote":"backups = 10"}]}
]}
`,
};

export default defineRule({
  id: 'evidence-changed',
  group: 'drift',
  severity: 'info',
  needs: ['renames'],
  summary: 'The code that a review cited for a statement has changed',
  explanation: `A pin that [\`memlint review\`](review.md) recorded no longer holds. That means "look again", and not "false", so it is
a note. Pins follow renames and moved code. \`--staged\` and \`--since\` report only the pins that the change breaks.

It ends when the passage is reworded or reviewed again.`,
  examples: {
    failing: { files: { ...FILES, 'log.py': 'backups = 5\n' } },
    passing: { files: { ...FILES, 'log.py': 'backups = 10\n' } },
  },
  check: async ({ review }) =>
    (await review.changed()).map(({ file, span, words, id, pins: broken }) => {
      const pins = broken.toSorted((a, b) => Number(b.isUncommitted) - Number(a.isUncommitted));
      const [pin] = pins;
      return {
        file,
        span,
        value: words,
        identity: id,
        message: 'the code behind this statement has changed since its review',
        cause: pins.map(({ text }) => text).join('; '),
        evidence: pin && { target: pin.path, change: 'edited', ...(pin.isUncommitted && { brokenIn: null }) },
        pins,
        fact: `"${words}"`,
        remedy: 'update the text if it is no longer true, and run memlint review',
      };
    }),
});
