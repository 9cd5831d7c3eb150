import { defineRule } from '../src/rule-api/index.ts';

export default defineRule({
  id: 'stale-dependency',
  group: 'drift',
  severity: 'warning',
  needs: ['manifests'],
  freshness: 'stale',
  summary: 'The text names a major version that the manifest contradicts',
  explanation: `"React 17" in memory makes Claude write React 17 code, long after the upgrade. Versions are compared with
\`package.json\`, \`pyproject.toml\`, \`go.mod\` and \`Cargo.toml\`.

Only the major version counts, and it is enough for one manifest in the repository to allow it. Sentences about upgrades,
history or compatibility are left alone.`,
  examples: {
    failing: {
      files: { 'CLAUDE.md': '- React 17 with hooks\n', 'package.json': '{ "dependencies": { "react": "^19.1.0" } }\n' },
    },
    passing: {
      files: { 'CLAUDE.md': '- React 19 with hooks\n', 'package.json': '{ "dependencies": { "react": "^19.1.0" } }\n' },
    },
  },
  check: ({ claims }) =>
    claims.versions().flatMap(({ claim: { file, span, product, major }, reason, fault }) => {
      if (!fault) return [];
      return {
        file,
        span,
        message: `Claude will write for ${product} ${major}, which this project does not use`,
        cause: reason,
        remedy: `write ${product} ${fault.majorInUse}, or leave the version out`,
      };
    }),
});
