import { defineRule, type Problem } from '../src/rule-api/index.ts';
import { count } from '../src/util/words.ts';

const GENERIC_WORD =
  /^(?:|a|an|the|this|our|my|some|all|and|for|of|to|in|about|general|common|misc|miscellaneous|various|other|important|basic|best|good|project|repo|repository|code|coding|development|claude|file|follow|stuff|things|todo|tbd|description|here|(?:rule|guideline|convention|standard|practice|instruction|note|tip)s?)$/;
const described = (description: string) => ({
  '.claude/rules/api.md': `---\ndescription: ${description}\n---\nValidate each request body.\n`,
});

function faultOf(description: unknown, limit: number): Pick<Problem, 'message' | 'cause'> | undefined {
  const text = typeof description === 'string' ? description.trim() : '';
  if (!text) return { message: 'nothing sums up what this rule is for', cause: 'it has no description' };
  const length = [...text].length;
  if (length >= limit) {
    return {
      message: 'this description is too long to take in at a glance',
      cause: `it has ${count(length, 'character')}, and should have under ${limit}`,
    };
  }
  const words = text.toLowerCase().split(/[\s.,:;!&-]+/);
  return words.every((word) => GENERIC_WORD.test(word))
    ? { message: 'this description would fit any rule', cause: `"${text}" names no subject` }
    : undefined;
}

export default defineRule({
  id: 'weak-description',
  group: 'advice',
  severity: 'info',
  summary: 'A rule has no short, specific description',
  explanation: `A \`description\` in the frontmatter tells whoever maintains the rules which file a new instruction belongs in.
It costs no context: Claude Code does not send frontmatter, and does not use the description to decide what loads.

A rule is reported when its description is missing, has 100 characters or more, or consists only of words that fit any
rule, such as "General coding guidelines". That last test knows only English. Frontmatter that cannot be read is left
alone.`,
  options: { lengthLimit: { default: 100, description: 'A description must have fewer characters than this' } },
  examples: {
    failing: { files: described('General rules') },
    passing: { files: described('Validation and error format of the REST handlers') },
  },
  check: ({ memory, option }) =>
    memory.authored
      .filter(({ kind }) => kind === 'rule')
      .flatMap((file) => {
        const { frontmatter, fields } = file.document;
        if (frontmatter?.error || frontmatter?.overLimit) return [];
        const fault = faultOf(frontmatter?.data.description, option('lengthLimit', file));
        if (!fault) return [];
        return {
          file,
          span: fields.find(({ name }) => name === 'description')?.key,
          ...fault,
          remedy: 'give it a one-line description in its frontmatter that names what it covers',
        };
      }),
});
