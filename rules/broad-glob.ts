import { defineRule } from '../src/rule-api/index.ts';

const rule = (pattern: string) => ({
  '.claude/rules/api.md': `---\npaths: "${pattern}"\n---\nValidate each request body.\n`,
  'src/api.ts': '',
});

export default defineRule({
  id: 'broad-glob',
  group: 'drift',
  severity: 'info',
  summary: 'A scope covers every file',
  explanation: `A rule scoped to \`**/*\` saves nothing once any file is read, yet Claude does not have it before then.`,
  examples: { failing: { files: rule('**/*') }, passing: { files: rule('src/**') } },
  check: ({ memory }) =>
    memory.scoped.flatMap((file) => {
      const { patterns } = file;
      const broad = patterns.find(({ globs }) => globs.some((glob) => /^\/?(?:\*\*\/)*\*{1,2}$/.test(glob)));
      if (!broad || patterns.some(({ isNegation }) => isNegation)) return [];
      return {
        file,
        span: broad.span,
        message: 'this rule loads for every file, but only after the first read',
        cause: 'the pattern matches everything',
        remedy: 'narrow it, or remove paths so that the rule is there from the start',
      };
    }),
});
