import { expect, test } from 'vitest';
import { isWindows, project, scoped } from '../support/project.ts';

const QUICK = 'No new problems: this change does not affect memory.\n';
const BASE = {
  'CLAUDE.md': 'See **@docs/a.md**, and run `npm test`.\n',
  'docs/a.md': '@../src/types.ts\n',
  'src/types.ts': '1',
  'src/app.ts': '1',
  'package.json': '{}',
};

function outputFor(staged, { base = {}, unstaged = {} } = {}) {
  const repo = project(staged, { history: [{ ...BASE, ...base }] });
  repo.git('add', '-A');
  repo.write(unstaged);
  return repo.run(['audit', '--staged']).stdout;
}

test.each([
  ['an edit of a source file', { 'src/app.ts': '2' }, { base: { '.claude/rules/a.md': scoped('src/**') } }],
  ['a new file, where no rule is scoped', { 'src/new.ts': '' }, {}],
])('%s gets the quick answer', (_, staged, options) => expect(outputFor(staged, options)).toBe(QUICK));

test.each([
  ['an edit of an import of an import', { 'src/types.ts': '2' }, {}],
  ['an edit of a manifest', { 'package.json': '{ }' }, {}],
  ['a deletion', { 'src/app.ts': null }, {}],
  ['a new file that a scope may match', { 'lib/new.ts': '' }, { base: { '.claude/rules/a.md': scoped('lib/**') } }],
  ['a new file that an import waits for', { 'src/new.ts': '' }, { base: { 'a/CLAUDE.md': '@../src/new.ts\n' } }],
  ['an edit while memory differs on disk', { 'src/types.ts': '2' }, { unstaged: { 'CLAUDE.md': 'No imports.\n' } }],
  [
    'an edit while a rule reads sources',
    { 'src/app.ts': '2' },
    { base: { '.memlint.yaml': 'rules: { stale-identifier: warning }\n' } },
  ],
  ...(isWindows
    ? []
    : [
        [
          'an edit of the target of a link',
          { 'notes.txt': '2' },
          { base: { 'notes.txt': '1', 'a/CLAUDE.md': { symlink: '../notes.txt' } } },
        ],
      ]),
])('%s gets a full audit', (_, staged, options) => expect(outputFor(staged, options)).toContain('Launch cost'));
