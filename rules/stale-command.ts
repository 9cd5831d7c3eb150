import { defineRule } from '../src/rule-api/index.ts';

export default defineRule({
  id: 'stale-command',
  group: 'drift',
  severity: 'warning',
  needs: ['manifests', 'history'],
  freshness: 'stale',
  summary: 'A command names a script, package or skill that the project does not define',
  explanation: `Commands in code spans and shell fences are checked against the project's manifests. Nothing is run.

- Scripts and tasks of npm, pnpm, Yarn, Bun, Composer, make, just, Task and mise, with their includes and aliases.
- Workspaces (\`--filter\`, \`-w\`), Gradle modules, Cargo packages, and the extras and groups of pip, uv and Poetry.
- A script that a built-in command hides, as in \`pnpm doctor\`, or that needs \`run\`, as in \`npm lint\`.
- A task that is internal, and a runner whose manifest was deleted.
- A package manager other than the one that the lockfile or \`packageManager\` names.
- The project's own skills, slash commands and subagents, if history shows them removed.

\`cd x &&\`, \`--filter\`, \`-C\` and the like say which manifest is meant; otherwise any manifest in the repository will do.

A name that was defined while its line stood, and is gone now, is reported whatever the sentence says. Where the whole
set of names cannot be known, only a name that history shows removed is reported: it may be a built-in of another
release, the binary of a dependency, a computed make target, in a generated Makefile, or the value of an unknown flag.
A name is also left alone if the text calls it removed, planned or another project's.`,
  examples: {
    failing: {
      files: {
        'CLAUDE.md': 'Run `npm run test:unit` first.\n',
        'package.json': '{ "scripts": { "test": "vitest" } }\n',
      },
    },
    passing: {
      files: { 'CLAUDE.md': 'Run `npm test` first.\n', 'package.json': '{ "scripts": { "test": "vitest" } }\n' },
    },
  },
  check: ({ claims }) => claims.falseOf('command'),
});
