import { defineRule } from '../src/rule-api/index.ts';
import { nameOf } from '../src/util/paths.ts';
import { count } from '../src/util/words.ts';

const README = /^readme(?:[._-][a-z]{2}(?:-[a-z]{2})?)?\.md$/i;
const INDEX = /^(?:_|\d+[-_])?(?:index|toc|contents)\.md$/i;
const FEWEST_LISTED = 2;
const RULE = { '.claude/rules/api.md': 'Validate each request body.\n' };
const LISTING = '# Rules\n\n- api.md: the REST handlers\n';

export default defineRule({
  id: 'readme-in-rules',
  group: 'advice',
  severity: 'info',
  summary: 'A README in .claude/rules/ loads at each launch',
  explanation: `Claude Code takes every Markdown file in \`.claude/rules/\` for a rule, so an index that was written for people is
sent in every session.

A rule that loads at launch is reported when it is called \`README.md\`, or when it is called \`index.md\`, \`toc.md\` or
\`contents.md\` and names at least ${FEWEST_LISTED} other rules. The language of its text does not matter.`,
  examples: {
    failing: { files: { ...RULE, '.claude/rules/README.md': LISTING } },
    passing: { files: { ...RULE, '.claude/README.md': LISTING } },
  },
  check({ memory }) {
    const rules = memory.authored.filter(({ kind }) => kind === 'rule');
    return rules
      .filter(({ path, loads, sent }) => {
        if (loads !== 'launch') return false;
        const listed = () => rules.filter((other) => other.path !== path && sent.text.includes(nameOf(other.path)));
        return README.test(nameOf(path)) || (INDEX.test(nameOf(path)) && listed().length >= FEWEST_LISTED);
      })
      .map((file) => ({
        file,
        message: 'this index for people is sent to Claude in every session',
        cause: `it is in a rules folder and has no paths, so its ${count(file.sent.tokens, 'token')} load at launch`,
        remedy: 'move it out of the rules folder, or list it in claudeMdExcludes',
      }));
  },
});
