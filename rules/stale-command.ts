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
  needs: ['manifests'],
  freshness: 'stale',
  summary: 'A command names a script that no manifest defines',
  explanation: `Commands in code spans and shell fences are checked against \`package.json\`, \`composer.json\`, Makefiles with
their includes, and justfiles. Nothing is run. \`cd x &&\`, \`--filter\`, \`-C\` and the like say which manifest is meant;
otherwise any manifest in the repository will do.

A package manager other than the one that the lockfile or \`packageManager\` names is reported too.

Built-in commands, binaries of dependencies, and Makefiles whose targets cannot all be known are left alone.`,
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
  check: ({ claims }) =>
    claims.commands().flatMap(({ claim: { file, span }, reason, fault }) => {
      if (!fault) return [];
      if (fault.type === 'wrong-manager')
        return {
          file,
          span,
          message: `Claude is told to use ${fault.written}, but this project uses ${fault.inUse}`,
          cause: reason,
          remedy: `write the command for ${fault.inUse}`,
        };
      const { task, noun, defined } = fault;
      const guess = nearest(task.text, defined, Math.min(3, Math.floor(task.text.length / 3)));
      return {
        file,
        span,
        message: 'this command fails when Claude runs it',
        cause: reason,
        remedy: guess ? `use "${guess}", if that is the one meant` : remedyWithoutGuess(task.text, noun, defined),
        fix: guess ? replaceWith(task, guess, false) : undefined,
      };
    }),
});
