import { defineRule } from '../src/rule-api/index.ts';
import { count } from '../src/util/words.ts';

const rule = (pattern: string) => ({
  '.claude/rules/api.md': `---\npaths:\n  - "${pattern}"\n  - "!**/*.test.ts"\n---\nValidate each request body.\n`,
  'src/a.ts': '',
  'src/a.test.ts': '',
});

export default defineRule({
  id: 'ineffective-negation',
  group: 'drift',
  severity: 'warning',
  summary: 'A `!` pattern excludes nothing that it names',
  explanation: `As in gitignore, nothing can be taken out of a folder that is matched as a whole, and a later pattern wins over an
earlier \`!\`. \`!dir/**\` loses its \`/**\`, and then excludes no file that another pattern names.

A \`!\` pattern that names no file in the rule's scope is a spare, and is left alone.`,
  examples: { failing: { files: rule('src/**') }, passing: { files: rule('src/**/*.ts') } },
  check: ({ memory, scopes }) =>
    memory.scoped.flatMap((file) => {
      const { patterns } = file;
      const matching = (globs: string[]) => scopes.matching(file, globs);
      const positive = (some: typeof patterns) =>
        some.filter(({ isNegation }) => !isNegation).flatMap(({ globs }) => globs);
      return patterns.flatMap((pattern, index) => {
        if (!pattern.isNegation) return [];
        const [wanted, reached] = [new Set(matching(positive(patterns))), new Set(memory.reach(file))];
        const named = matching(pattern.globs.map((glob) => glob.slice(1))).filter((path) => wanted.has(path));
        const [example] = named;
        if (example === undefined || named.some((path) => !reached.has(path))) return [];
        const isOverruled = matching(positive(patterns.slice(index))).includes(example);
        // If even naming the file itself does not exclude it, a folder above it is matched as a whole.
        const [cause, remedy] = isOverruled
          ? ['a later pattern takes them back in', 'move the ! pattern to the end']
          : matching([...positive(patterns), `!/${example}`, `!${example.split('/').at(-1)}`]).includes(example)
            ? [
                'nothing can be excluded from a folder that is matched as a whole',
                'match files rather than the folder, as in "src/**/*.ts"',
              ]
            : [
                'it names a folder, and the other pattern matches the files themselves',
                `name the files: "${pattern.text.replace(/\/?\**$/, '')}/**/*"`,
              ];
        return {
          file,
          span: pattern.span,
          headline: 'the rule still loads for files that this should exclude',
          message: `the rule still loads for the ${count(named.length, 'file')} that this should exclude`,
          cause,
          remedy,
        };
      });
    }),
});
