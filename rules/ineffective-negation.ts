import { isScoped } from '../src/loading/walk.ts';
import { filesMatching } from '../src/repository/globs.ts';
import { defineRule } from '../src/rule-api/rule.ts';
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
  check: ({ memory, project }) =>
    memory.files.filter(isScoped).flatMap((file) => {
      const patterns = file.content.scope?.patterns ?? [];
      const matching = (globs: string[]) => filesMatching(project, globs, file.base ?? '');
      const positive = (some: typeof patterns) =>
        some.filter(({ isNegation }) => !isNegation).flatMap(({ globs }) => globs);
      return patterns.flatMap((pattern, index) => {
        if (!pattern.isNegation) return [];
        const [wanted, reached] = [new Set(matching(positive(patterns))), new Set(memory.reads.reach(file))];
        const named = matching(pattern.globs.map((glob) => glob.slice(1))).filter((id) => wanted.has(id));
        const [example] = named;
        if (example === undefined || named.some((id) => !reached.has(id))) return [];
        const isOverruled = matching(positive(patterns.slice(index))).includes(example);
        const [cause, remedy] = isOverruled
          ? ['a later pattern takes them back in', 'move the ! pattern to the end']
          : matching([
                ...positive(patterns),
                `!/${project.index.path(example)}`,
                `!${project.index.path(example).split('/').at(-1)}`,
              ]).includes(example)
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
          message: `the rule still loads for the ${count(named.length, 'file')} that this should exclude`,
          cause,
          remedy,
        };
      });
    }),
});
