import { defineRule } from '../src/rule-api/index.ts';

const LOCAL = { 'CLAUDE.local.md': 'My sandbox is on port 4000.\n' };

export default defineRule({
  id: 'local-file-committed',
  group: 'drift',
  severity: 'warning',
  needs: ['history'],
  summary: 'Git tracks a CLAUDE.local.md',
  explanation: `\`CLAUDE.local.md\` is for one person's notes. Once it is committed, it loads for the whole team, and nobody can keep
their own.`,
  examples: {
    failing: { history: [LOCAL], files: {} },
    passing: { files: { ...LOCAL, '.gitignore': 'CLAUDE.local.md\n' } },
  },
  check: ({ memory, project }) =>
    memory.files
      .filter(({ path }) => path.endsWith('/CLAUDE.local.md') && project.isTracked(path))
      .map((file) => ({
        file,
        message: 'this personal file loads for everyone who clones the repository',
        cause: 'git tracks it',
        remedy: 'untrack it with git rm --cached and add it to .gitignore, or move its text to CLAUDE.md',
      })),
});
