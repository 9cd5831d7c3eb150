import { defineRule } from '../src/rule-api/index.ts';

export default defineRule({
  id: 'external-import',
  group: 'drift',
  severity: 'info',
  needs: ['personal-files'],
  summary: 'An import waits for approval',
  explanation: `A project file that imports from outside the launch folder makes Claude Code ask each user once. Until they agree,
and in runs without a person, the file does not load. A nested file's import from outside never loads.`,
  examples: {
    failing: { files: { 'CLAUDE.md': '@~/notes/style.md\n', '~/notes/style.md': 'Use tabs.\n' } },
    passing: { files: { 'CLAUDE.md': '@docs/style.md\n', 'docs/style.md': 'Use tabs.\n' } },
  },
  check: ({ memory, project, settings }) =>
    memory.unloaded.flatMap(({ cause, via, path }) => {
      const file = cause === 'external' && via && memory.fileAt(via.importer.path);
      if (!file) return [];
      // With approval, only an import that waits for a read is still refused.
      const isLater = !!file.folder || settings.externalApproved;
      return {
        file,
        span: via.site,
        message: isLater ? 'this import never loads' : 'this import loads only once the user has approved it',
        cause: `${project.show(path)} is outside the launch folder`,
        remedy: isLater
          ? 'move the file into the project'
          : 'approve it when Claude Code asks, or move the file into the project',
      };
    }),
});
