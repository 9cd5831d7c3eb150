import { chmodSync, existsSync, lstatSync, readdirSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { exampleProject, isWindows, project } from '../support/project.ts';

const PROSE = 'Every table has a column for the time of its creation, and every foreign key has an index.\n'.repeat(3);
const DATABASE = `## Database (\`db/\`)\n\n${PROSE}`;
const GIT = '## Git\n\nKeep a commit to one subject.\n';
const MEMORY = `# Shop\n\n${GIT}\n${DATABASE}`;
const CODE = {
  'db/a.sql': '',
  'src/a.py': '',
  'src/b.py': '',
  'src/db/c.py': '',
  'tests/test_a.py': '',
  'docs/a b.md': 'A.\n',
};
const RULE = '.claude/rules/database.md';

const shop = (files = {}) => project({ ...CODE, 'CLAUDE.md': MEMORY, ...files });
const scopesOf = async (text, ...flags) =>
  (await shop({ 'CLAUDE.md': text }).json(['split', 'CLAUDE.md', ...flags])).rules.map(({ paths }) => paths.join(', '));

test('shows the plan, and changes nothing without --write', async () => {
  const example = exampleProject();
  expect((await example.run(['split', 'CLAUDE.md'])).stdout).toMatchInlineSnapshot(`
    "To .claude/rules/database.md
      paths: /db/** (2 files)
        13  Database (82 tokens): it names db/migrations, db/migrate.js

    Stays in CLAUDE.md
         7  Workflow (49 tokens): "Workflow" in its heading suggests that it is needed at launch

    Tokens, estimated
      at launch             248 → 166 (33% less)
      after a read, median  248 → 166 (33% less)
      after a read, most    274 → 248 (9% less)

    Nothing was changed. Add --write to carry this out, or adjust it with --only, --keep and --paths.
    "
  `);
  expect(example.git('status', '--porcelain').toString()).toBe('');
});

test('writes a rule that the oldest release scopes, at the cost that it predicted', async () => {
  const { json, read, explain, audit } = shop();
  const result = await json(['split', 'CLAUDE.md', '--write']);
  expect(read('CLAUDE.md')).toBe(`# Shop\n\n${GIT}`);
  expect(read(RULE)).toBe(`---\npaths: "/db/**"\n---\n\n${DATABASE}`);
  const { onRead } = await explain({ files: ['db/a.sql', 'src/db/c.py'], claudeVersion: '2.1.83' });
  expect(onRead.map(({ loads }) => loads.length)).toEqual([1, 0]);
  expect(result).toMatchObject({
    schema: 1,
    written: true,
    findings: [],
    after: { launch: (await audit()).summary.launchTokens },
  });
  expect(await json(['split', 'CLAUDE.md', '--write'])).toMatchObject({ written: false, rules: [] });
});

test('keeps a BOM, CRLF, the file mode and a rule of the same name', async () => {
  const crlf = (text) => text.replaceAll('\n', '\r\n');
  const { run, read, path } = shop({ 'CLAUDE.md': `\uFEFF${crlf(MEMORY)}`, '.claude/rules/Database.md': 'Mine.\n' });
  chmodSync(path('CLAUDE.md'), 0o640);
  const { mode } = statSync(path('CLAUDE.md'));
  await run(['split', 'CLAUDE.md', '--write']);
  expect(read('CLAUDE.md')).toBe(`\uFEFF${crlf(`# Shop\n\n${GIT}`)}`);
  expect(read('.claude/rules/database-2.md')).toBe(crlf(`---\npaths: "/db/**"\n---\n\n${DATABASE}`));
  expect(readdirSync(path('.claude/rules')).sort()).toEqual(['Database.md', 'database-2.md']);
  expect(statSync(path('CLAUDE.md')).mode).toBe(mode);
});

test('a nested file gets rules in its own folder, with patterns that start there', async () => {
  const files = Object.entries({ ...CODE, 'CLAUDE.md': MEMORY }).map(([path, text]) => [`app/${path}`, text]);
  const { rules } = await project(Object.fromEntries(files)).json(['split', 'app/CLAUDE.md', '--write']);
  expect(rules).toMatchObject([{ path: `app/${RULE}`, paths: ['/db/**'], files: 1 }]);
});

test.skipIf(isWindows)('a link stays a link, and the reader is told about other agents', async () => {
  const { run, read, path } = shop({ 'CLAUDE.md': { symlink: 'AGENTS.md' }, 'AGENTS.md': MEMORY });
  expect((await run(['split', 'CLAUDE.md', '--write'])).stderr).toContain('Other agents read AGENTS.md');
  expect(lstatSync(path('CLAUDE.md')).isSymbolicLink()).toBe(true);
  expect(read('AGENTS.md')).not.toContain('Database');
});

test('a file that only imports AGENTS.md points there', async () => {
  const { run, json } = shop({ 'CLAUDE.md': '@AGENTS.md\n', 'AGENTS.md': MEMORY });
  expect((await run(['split', 'CLAUDE.md'])).stderr).toContain('imports the larger AGENTS.md');
  expect((await json(['split', 'AGENTS.md'])).rules).toMatchObject([{ path: RULE }]);
});

test('a section with an import stays; when chosen, the import is rewritten and is no saving', async () => {
  const { json, read } = shop({
    'CLAUDE.md': `${MEMORY}\nSee @docs/a\\ b.md#top\n`,
    'docs/a b.md': PROSE.replaceAll('table', 'view'),
  });
  expect((await json(['split', 'CLAUDE.md'])).rules).toEqual([]);
  const { after, findings } = await json(['split', 'CLAUDE.md', '--only', '7', '--write']);
  expect(read(RULE)).toContain('See @../../docs/a\\ b.md#top\n');
  expect(after.launch).toBeGreaterThan(60);
  expect(findings.map(({ rule }) => rule)).toEqual(['import-defeats-scope']);
});

const EXAMPLE = '\n```python\nraise\n```\n';
const planOf = (text, files = {}, ...flags) =>
  shop({ 'CLAUDE.md': `${GIT}\n${text}`, ...files }).json(['split', 'CLAUDE.md', ...flags]);
const namesIn = ({ rules }) => rules.map(({ path }) => path.replace('.claude/rules/', ''));
const reasonsIn = ({ sections }) => Object.fromEntries(sections.map(({ title, reason }) => [title, reason]));

describe('topics', () => {
  test('a long guide stays in one file, and the plan shows the warning that this gains', async () => {
    const parts = [1, 2, 3].map((part) => `### Part ${part}\n\n${`- Note ${part}\n`.repeat(80)}\n`);
    const plan = await planOf(`## Style\n${EXAMPLE}\n${parts.join('')}## Errors\n\n${PROSE}${EXAMPLE}${EXAMPLE}`);
    expect(namesIn(plan)).toEqual(['python.md']);
    expect(plan.findings.map(({ rule }) => rule)).toEqual(['file-length']);
    expect(plan.sections.slice(1).map(({ title, reason }) => [title, reason])).toEqual([
      ['Style', 'it has 1 example in Python'],
      ['Errors', 'it has 2 examples in Python'],
    ]);
  });

  const inDb = (...titles) => titles.map((title) => `## ${title} (\`db/\`)\n\n${PROSE}\n`).join('');
  test.each([
    ['two subjects', inDb('Keys', 'Views'), ['keys-and-views.md']],
    ['many subjects', inDb('Keys', 'Views', 'Seeds'), ['db.md']],
    ['a bare language', `## Errors\n\n### Python\n\n${PROSE}\n### Commits\n\nName them.\n`, ['errors-python.md']],
    [
      'a subsection that would fall under a stranger',
      `${inDb('Keys')}## Architecture\n\nLayers.\n\n#${inDb('Views')}`,
      ['keys.md', 'views.md'],
    ],
  ])('names the file for %s', async (_, text, names) => expect(namesIn(await planOf(text))).toEqual(names));

  test.each([
    ['an example', `## Routes\n\nWrap each one.\n\n### A plain one\n\n${PROSE}${EXAMPLE}\n### Checklist\n\nRead it.\n`],
    ['a folder', `## Money\n\nAll is in cents.\n\n#${DATABASE}\n### Commits\n\nName them.\n`],
    ['a grandchild', `## Money\n\nAll is in cents.\n\n### Storage\n\n##${DATABASE}\n### Commits\n\nName them.\n`],
    ['a part of a bare topic', `## Testing\n\n### Test names\n\n${PROSE}\n### Running\n\nOften.\n`],
  ])('%s stays with the parent that explains it', async (_, text) => {
    const { rules, sections } = await planOf(text);
    expect([rules, sections.length]).toEqual([[], 2]);
  });

  test('a part on another language is not hidden in the rule for the first', async () => {
    const plan = await planOf(`## Style\n\n${PROSE}${EXAMPLE}\n### Go\n\n${PROSE}`, { 'a.go': '' });
    expect(reasonsIn(plan).Style).toBe('its part "Go" may be about other files than the rest');
  });

  test('keeping the part that holds a topic back lets the rest move, with reasons of their own', async () => {
    const text = `## Routes\n\n${PROSE}\n### Plain\n${EXAMPLE}\n### Names\n\nShort.\n\n### Checklist\n\nRead it.\n`;
    expect(reasonsIn(await planOf(text)).Routes).toBe('its part "Checklist" may be needed at launch');
    const plan = await planOf(text, {}, '--keep', 'Checklist');
    expect(namesIn(plan)).toEqual(['routes.md']);
    expect(reasonsIn(plan)).toMatchObject({ Routes: 'it introduces its subsections', Names: 'it is part of "Routes"' });
  });

  test('the memory of a test folder gets no scope for tests', async () => {
    const files = { 'tests/CLAUDE.md': `${GIT}\n## Slow tests\n\n${PROSE}`, 'tests/data/tests/b.txt': '' };
    expect((await shop(files).json(['split', 'tests/CLAUDE.md'])).rules).toEqual([]);
  });
});

describe('an existing rule', () => {
  const OLD = '.claude/rules/schema.md';
  const rule = (paths, body = '# Schema\n\n## Names\n\nPlural.\n') => `---\npaths: "${paths}"\n---\n${body}`;

  test('with the same reach is offered, and left alone', async () => {
    const { run, read } = shop({ [OLD]: rule('db/*.sql') });
    const { stdout } = await run(['split', 'CLAUDE.md', '--write']);
    expect(stdout.replace(/\s+/g, ' ')).toContain(
      `${OLD} already reaches all the files that the text is about; add --append`,
    );
    expect([read(OLD), read(RULE)]).toEqual([rule('db/*.sql'), expect.stringContaining(DATABASE)]);
  });

  test('gets the text with --append, in its own line ends and as a main section', async () => {
    const old = `\uFEFF${rule('db/*.sql').trimEnd().replaceAll('\n', '\r\n')}`;
    const text = `## Architecture\n\nLayers.\n\n#${DATABASE}\n#### Keys\n\nSee [a](db/a.sql).\n`;
    const { json, read, path } = shop({ [OLD]: old, 'CLAUDE.md': `${GIT}\n${text}` });
    const { rules } = await json(['split', 'CLAUDE.md', '--append', '--write']);
    expect(rules).toMatchObject([{ path: OLD, paths: ['db/*.sql'], appended: true, existing: { sharedFiles: 1 } }]);
    expect(read(OLD)).toBe(old + `\n\n${DATABASE}\n### Keys\n\nSee [a](../../db/a.sql).\n`.replaceAll('\n', '\r\n'));
    expect(read('CLAUDE.md')).toBe(`${GIT}\n## Architecture\n\nLayers.\n`);
    expect(readdirSync(path('.claude/rules'))).toEqual(['schema.md']);
  });

  const more = { 'db/b.sql': '', 'db/c.sql': '', 'db/seed.py': '' };
  test.each([
    ['nearly the same reach and subject', { ...more, '.claude/rules/databases.md': rule('db/*.sql') }, true],
    ['nearly the same reach alone', { ...more, [OLD]: rule('db/*.sql') }, false],
    ['the same subject alone', { '.claude/rules/databases.md': rule('src/**') }, false],
    ['an open fence', { [OLD]: rule('db/*.sql', '```\nselect\n') }, false],
    ['an open comment', { [OLD]: rule('db/*.sql', 'Plural.\n\n<!-- later\n') }, false],
    [
      'a link label of ours',
      { [OLD]: rule('db/*.sql', '[a]\n\n[a]: #x\n'), 'CLAUDE.md': `${MEMORY}\n[a]\n\n[a]: #git\n` },
      false,
    ],
    ...(isWindows ? [] : [['a link', { 'a.md': rule('db/*.sql'), [OLD]: { symlink: '../../a.md' } }, false]]),
  ])('with %s', async (_, files, appended) =>
    expect((await shop(files).json(['split', 'CLAUDE.md', '--append'])).rules).toMatchObject([{ appended }]),
  );
});

describe('scopes', () => {
  test.each([
    ['a language', `## Errors\n\n${PROSE}\n\`\`\`python\nraise\n\`\`\`\n`, ['**/*.py']],
    ['a file type', `## SQL\n\nIn \`.sql\` files:\n${PROSE}`, ['**/*.sql']],
    ['tests', `## Testing\n\n${PROSE}`, ['**/tests/**']],
    ['a subsection', `## Architecture\n\nLayers.\n\n#${DATABASE}`, ['/db/**']],
    ['no workflow', `## Releasing \`db/\`\n\n${PROSE}`, []],
    ['no order for a commit', `${DATABASE}Check it before committing.\n`, []],
    ['no aside', `## Tables\n\n${PROSE}One is in \`db/a.sql\`.\n`, []],
    ['no missing folder', `## Database (\`store/\`)\n\n${PROSE}`, []],
    ['no generated text', `<!-- BEGIN db -->\n${DATABASE}\n<!-- END db -->\n`, []],
  ])('%s', async (_, section, scopes) => expect(await scopesOf(`${GIT}\n${section}`)).toEqual(scopes));

  test('can be kept, chosen and given', async () => {
    expect(await scopesOf(MEMORY, '--keep', 'database (db/)')).toEqual([]);
    expect(await scopesOf(MEMORY, '--paths', 'Git=*.{py,sql},/docs/**')).toEqual(['*.{py,sql}, /docs/**', '/db/**']);
    expect(await scopesOf(MEMORY, '--only', '3', '--paths', '3=*.py')).toEqual(['*.py']);
  });

  test('a kept subsection stays while the rest of its section moves', async () => {
    const { json, read } = shop({ 'CLAUDE.md': `${MEMORY}\n### Keys\n\nOne.\n\n### Views\n\nTwo.\n` });
    await json(['split', 'CLAUDE.md', '--only', '7', '--keep', 'Keys', '--write']);
    expect(read('CLAUDE.md')).toBe(`# Shop\n\n${GIT}\n### Keys\n\nOne.\n`);
    expect(read(RULE)).toContain(`${DATABASE}\n### Views\n\nTwo.\n`);
  });
});

test.each([
  [[], {}, 'name the file to split'],
  [['src/a.py'], {}, 'not a file that Claude Code loads'],
  [['CLAUDE.local.md'], { 'CLAUDE.local.md': DATABASE }, "not the project's shared memory"],
  [['CLAUDE.md'], { 'CLAUDE.md': { base64: Buffer.from(`${MEMORY}é`, 'latin1').toString('base64') } }, 'not UTF-8'],
  [['CLAUDE.md', '--only', 'Gti'], {}, 'there is no section "Gti"'],
  [['CLAUDE.md', '--only', 'Git'], {}, 'give one with --paths "3=GLOB"'],
  [['CLAUDE.md', '--paths', 'Git=gone/**'], {}, 'no file matches gone/**'],
  [['CLAUDE.md', '--paths', 'Git=**'], {}, 'is no scope'],
  [
    ['CLAUDE.md'],
    { '.claude/settings.json': '{"claudeMdExcludes":["**/rules/**"]}' },
    'would never load: claudeMdExcludes',
  ],
  ...(isWindows ? [] : [[['CLAUDE.md'], { '.claude': { symlink: '../home' } }, 'leads outside the project']]),
])('refuses %j: %#', async (args, files, message) => {
  const { run, path } = shop(files);
  const { status, stderr } = await run(['split', ...args, '--write']);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(existsSync(path(RULE))).toBe(false);
});

test('a secret in a heading reaches neither the report nor a file name', async () => {
  const token = ['ghp', 'x7Kq9Lm2Np4Rs6Tv8Wy1Zb3Cd5Fg7Hj9Kl0M'].join('_');
  const { run } = shop({ 'CLAUDE.md': `${GIT}\n## Key ${token} \x1b[2J (\`db/\`)\n\n${PROSE}` });
  for (const args of [['split', 'CLAUDE.md'], ['budget']]) {
    const { stdout } = await run(args);
    expect(stdout).toContain('Key ***');
    expect(stdout).not.toMatch(/x7Kq9Lm2|\x1b/i);
  }
});
