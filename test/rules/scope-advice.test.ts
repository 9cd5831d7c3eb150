import { expect, test } from 'vitest';
import { adviceOf } from '../support/project.ts';

const CODE = Object.fromEntries(
  [
    'db/a.sql',
    'db/seeds/b.sql',
    'web/a.tsx',
    'web/b.tsx',
    'web/c.tsx',
    'web/d.tsx',
    'locales/en.json',
    'locales/de.json',
  ].map((path) => [path, '']),
);
const advise = (rule, text) => adviceOf(rule, { ...CODE, '.claude/rules/r.md': text });

test('unscoped-rule proposes paths', async () => {
  const findings = await advise('unscoped-rule', '# Schema (`db/`)\n\nIndex each key.\n');
  expect(findings).toMatchObject([{ line: 1, remedy: 'add paths: "/db/**" to its frontmatter (2 files)' }]);
});

test.each([
  ['a scope that the client ignores', '---\nglobs: db/**\n---\n# Schema (`db/`)\n\nIndex each key.\n'],
  ['a part on workflow', '# Schema (`db/`)\n\n## Keys\n\nIndex them.\n\n## Deploying\n\nMigrate first.\n'],
  [
    'data files that serve other code',
    '# Text\n\nKeep `locales/en.json` and `locales/de.json` alike; `locales/en.json` leads.\n',
  ],
])('unscoped-rule leaves alone %s', async (_, text) => expect(await advise('unscoped-rule', text)).toEqual([]));

test.each([
  ['neighbouring folders', '## `db/`\n\nIndex each key.\n\n## `db/seeds/`\n\nKeep them small.\n'],
  ['asides', `## Money\n\n${'Amounts are cents. '.repeat(20)}\n\n## \`db/\`\n\nBigint.\n\n## \`locales/\`\n\nSigns.\n`],
])('mixed-topics leaves alone %s', async (_, text) => expect(await advise('mixed-topics', text)).toEqual([]));
