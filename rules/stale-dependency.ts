import { defineRule } from '../src/rule-api/index.ts';

export default defineRule({
  id: 'stale-dependency',
  group: 'drift',
  severity: 'warning',
  needs: ['manifests', 'history'],
  freshness: 'stale',
  summary: 'The text names a version that the manifest rules out',
  explanation: `"React 17" in memory makes Claude write React 17 code, long after the upgrade. Versions of packages and runtimes
are compared with \`package.json\`, pnpm's and bun's catalogs, \`pyproject.toml\`, \`requirements.txt\`, \`go.mod\`,
\`Cargo.toml\`, \`composer.json\` and pin files such as \`.nvmrc\`. The minor counts for Go, Python, Rust, PHP, TypeScript,
Django and packages before 1.0, and otherwise only the major. Rust's edition is compared too. Aliases,
overrides, \`resolutions\` and Go's \`replace\` count where the tool obeys them, and \`devEngines\` counts as a pin.

A version that was allowed when its line was written, and is not now, is reported whatever the sentence says, except in
a changelog. For any other line, words about upgrades, history or compatibility excuse it. It is enough for one manifest
to allow a version, unless the line followed a nearer manifest or a pin file that has since moved on.

"React 18+" and "since Go 1.22" stay true after an upgrade. "Requires Go 1.22+" does not, once \`go.mod\` asks for more.
"Redis 7" is taken for the server and "API v2" for no package; write \`redis@4\` to have the library checked.`,
  examples: {
    failing: {
      files: { 'CLAUDE.md': '- React 17 with hooks\n', 'package.json': '{ "dependencies": { "react": "^19.1.0" } }\n' },
    },
    passing: {
      files: { 'CLAUDE.md': '- React 19 with hooks\n', 'package.json': '{ "dependencies": { "react": "^19.1.0" } }\n' },
    },
  },
  check: ({ claims }) => claims.falseOf('version'),
});
