import { defineRule, replaceWith } from '../src/rule-api/index.ts';
import { nearest } from '../src/util/nearest.ts';
import { listOf } from '../src/util/words.ts';

/** `test` for `test:unit` and `test-all`. */
const firstPartOf = (name: string) => name.split(/[:-]/)[0];

function remedyWithoutGuess(name: string, noun: string, defined: readonly string[]): string {
  if (defined.length === 0) return `add the ${noun}, or remove the mention`;
  const related = defined.filter((other) => firstPartOf(other) === firstPartOf(name));
  return `use one that exists: ${listOf(related.length > 0 ? related : defined, 6)}`;
}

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
- A script that a built-in command hides, as in \`pnpm doctor\`, and a runner whose manifest was deleted.
- A package manager other than the one that the lockfile or \`packageManager\` names.
- The project's own skills, slash commands and subagents, if history shows them removed.

\`cd x &&\`, \`--filter\`, \`-C\` and the like say which manifest is meant; otherwise any manifest in the repository will do.

A name that was defined while its line stood, and is gone now, is reported whatever the sentence says. Otherwise a name
is left alone if it may be the binary of a dependency, if a manifest cannot be read in full, or if the text calls it
removed, planned or another project's.`,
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
  check: async ({ claims }) =>
    (await claims.commands()).flatMap(({ claim: { file, span }, reason, fault }) => {
      if (!fault) return [];
      const reader = file.kind === 'agents' && file.loads === 'never' ? 'an agent' : 'Claude';
      const problem = { file, span, cause: reason, message: `this command fails when ${reader} runs it` };
      switch (fault.type) {
        case 'wrong-manager':
          return {
            ...problem,
            message: `${reader} is told to use ${fault.written}, but this project uses ${fault.inUse}`,
            remedy: `write the command for ${fault.inUse}`,
          };
        case 'missing-manifest':
          return { ...problem, remedy: 'give the command that the project uses now, or remove the mention' };
        case 'hidden-task':
          return {
            ...problem,
            message: "this command does not run the project's script",
            remedy: `write "${fault.program} run ${fault.name.text}"`,
            fix: replaceWith(fault.name, `run ${fault.name.text}`, false),
          };
        case 'missing-extension':
          return {
            ...problem,
            message: `the project no longer has the ${fault.noun} "${fault.name.text}"`,
            remedy: fault.successor ? `use "${fault.successor}"` : 'name what took its place, or remove the mention',
            fix: fault.successor ? replaceWith(fault.name, fault.successor, false) : undefined,
          };
        default: {
          const { name, noun, defined, successor, otherNoun } = fault;
          if (successor) return { ...problem, remedy: `use "${successor}"`, fix: replaceWith(name, successor, false) };
          if (otherNoun) return { ...problem, remedy: `write the command for the ${otherNoun} of that name` };
          const guess = nearest(name.text, defined, Math.min(3, Math.floor(name.text.length / 3)));
          return {
            ...problem,
            remedy: guess ? `use "${guess}", if that is the one meant` : remedyWithoutGuess(name.text, noun, defined),
            fix: guess ? replaceWith(name, guess, false) : undefined,
          };
        }
      }
    }),
});
