import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findingsOf, isWindows, project, scoped } from '../support/project.ts';
import { githubToken } from '../support/tokens.ts';

const GUIDE = { 'docs/guide.md': 'Use tabs.\n' };
const allFindings = async (files, options = {}) => (await project(files).audit(options)).findings;

describe('merge-conflict', () => {
  const conflict = (ours, theirs) => `<<<<<<< HEAD\n${ours}\n=======\n${theirs}\n>>>>>>> retries\n`;
  const CONFLICT = conflict('Retry twice.', 'Retry five times.');

  test.each([
    ['each conflict', `${CONFLICT}\nText.\n\n${CONFLICT}`, [1, 9]],
    ['CRLF', `Text.\n${CONFLICT}`.replaceAll('\n', '\r\n'), [2]],
    ['the diff3 style', conflict('a\n||||||| base\nb', 'c'), [1]],
    ['an overlooked last marker', 'Retry twice.\n>>>>>>> 1a2b3c4 (Retry less)\n', [2]],
    ['an overlooked first marker', '<<<<<<< Updated upstream\nRetry twice.\n', [1]],
    ['a conflict among commands', `\`\`\`sh\nls\n${conflict('pwd', 'date')}\`\`\`\n`, [3]],
  ])('reports %s', async (_, text, lines) => {
    expect((await findingsOf('merge-conflict', { 'CLAUDE.md': text })).map(({ line }) => line)).toEqual(lines);
  });

  test.each([
    `Never commit this:\n\n\`\`\`\n${CONFLICT}\`\`\`\n`,
    `A conflict looks like this:\n\n\`\`\`js\nstart();\n${CONFLICT}\`\`\`\n`,
    'Heading\n=======\n\nSearch for `<<<<<<< HEAD`.\n',
    '<<<<<<< SEARCH\nold\n=======\nnew\n>>>>>>> REPLACE\n',
    `Text.\n\n<!--\n${CONFLICT}-->\n`,
  ])('is silent on %j', async (text) => expect(await findingsOf('merge-conflict', { 'CLAUDE.md': text })).toEqual([]));

  test('is the only finding for a conflict in frontmatter', async () => {
    const rule = `---\n${conflict('paths: "docs/**"', 'paths: "*.md"')}---\nText.\n`;
    expect(await allFindings({ ...GUIDE, '.claude/rules/a.md': rule })).toMatchObject([{ rule: 'merge-conflict' }]);
  });

  test('looks in topic files', async () => {
    const files = { '.claude/agent-memory/a/MEMORY.md': '- [CI](ci.md)\n', '.claude/agent-memory/a/ci.md': CONFLICT };
    expect(await allFindings(files)).toMatchObject([{ rule: 'merge-conflict', file: '.claude/agent-memory/a/ci.md' }]);
  });
});

describe('an import that something swallows', () => {
  test.each([
    ['```sh\nls\n\nSee @docs/guide.md.\n', 1, 'never closed'],
    ['Text.\n\n````\nls\n```\n\n@docs/guide.md\n', 3, 'never closed'],
    ['~~~\nls\n```\n\n@docs/guide.md\n\n@docs/guide.md\n', 1, 'never closed'],
    ['```sh\nls\n\n@docs/guide.md\n\n```js\nrun();\n```\n', 1, 'later block'],
    ['```sh\nls\n\n@docs/guide.md\n\n```\npwd\n```\n', 1, 'later block'],
    ['```markdown\n# Notes\n\n@docs/guide.md\n```\n', 1, 'whole file'],
    ['<!-- note\n\n@docs/guide.md\n', 3, 'comment above it'],
  ])('%j', async (text, line, cause) => {
    expect(await allFindings({ ...GUIDE, 'CLAUDE.md': text })).toMatchObject([
      { rule: 'ignored-import', line, value: '@docs/guide.md', cause: expect.stringContaining(cause) },
    ]);
  });

  test.each([
    'Import like this:\n\n```\n\n@docs/guide.md\n```\n',
    'Import like this:\n\n````md\n# Notes\n\n@docs/guide.md\n\n```sh\nls\n```\n````\n',
    '> ```\n> @docs/guide.md\n> ```\n',
    '@docs/guide.md\n\n```\n@docs/guide.md\n',
    '```py\n@app.route\n\n`@docs/guide.md`\n',
  ])('is not in %j', async (text) => expect(await allFindings({ ...GUIDE, 'CLAUDE.md': text })).toEqual([]));
});

describe('a file that is only a path', () => {
  test.each([
    ['CLAUDE.md', 'docs/guide.md', 'write @docs/guide.md'],
    ['CLAUDE.md', 'AGENTS.md', 'write @AGENTS.md'],
    ['.claude/CLAUDE.md', '../AGENTS.md\r\n', 'write @../AGENTS.md'],
    ['.claude/rules/guide.md', '../../docs/guide.md', 'write @../../docs/guide.md'],
    ['CLAUDE.md', 'gone.md\n', 'import the file that was meant'],
    ['.claude/rules', '../docs', 'core.symlinks'],
    ['.claude/rules/shared', '../../docs', 'core.symlinks'],
  ])('%s with %j gets one finding', async (file, text, remedy) => {
    const agents = text.includes('AGENTS') && { 'AGENTS.md': 'Timetables are stored in UTC.\n' };
    const findings = await allFindings({ ...GUIDE, ...agents, [file]: text }, { advice: true });
    expect(findings.filter(({ rule }) => rule !== 'weak-description')).toMatchObject([
      { rule: 'unloaded-file', severity: 'warning', file, remedy: expect.stringContaining(remedy) },
    ]);
  });

  test.each([
    { 'CLAUDE.md': 'TODO\n' },
    { 'CLAUDE.md': '@docs/guide.md\n' },
    { 'CLAUDE.md': '@docs/guide.md\n', 'docs/CLAUDE.md': 'guide.md\n' },
    { 'CLAUDE.md': '@list.txt\n', 'list.txt': 'docs/guide.md\n' },
  ])('is not in %j', async (files) => expect(await allFindings({ ...GUIDE, ...files })).toEqual([]));
});

describe('a rule that should wait until it is wanted', () => {
  const rule = (yaml) => ({ ...GUIDE, '.claude/rules/a.md': `---\n${yaml}\n---\nFile each ticket.\n` });

  test.each([
    ['globs:\nalwaysApply: false', 'warning', 'alwaysApply'],
    ['paths: []\nalwaysApply: "false" # later', 'warning', 'alwaysApply'],
    ['trigger: model_decision', 'warning', 'trigger'],
    ['inclusion: manual', 'warning', 'inclusion'],
    ['globs: docs/**\nalwaysApply: false', 'error', 'globs'],
  ])('%j', async (yaml, severity, value) => {
    expect(await allFindings(rule(yaml))).toMatchObject([{ rule: 'ignored-scope', severity, value }]);
  });

  test.each(['paths: docs/**\nalwaysApply: false', 'globs: "**/*"\nalwaysApply: false', 'trigger: always_on'])(
    'is not %j',
    async (yaml) => expect(await allFindings(rule(yaml))).toEqual([]),
  );

  test('is not one that is imported', async () => {
    expect(await allFindings({ ...rule('alwaysApply: false'), 'CLAUDE.md': '@.claude/rules/a.md\n' })).toEqual([]);
  });
});

describe('a missing import from the home folder', () => {
  test.each([
    ['~/.claude/CLAUDE.md', '@~/notes/tone.md'],
    ['~/.claude/rules/a.md', '@~/.claude/tone'],
    ['~/.claude/CLAUDE.md', '@/no/such/folder/tone.md'],
    ['CLAUDE.local.md', '@~/.claude/tone.md'],
  ])('is an error in %s: %s', async (file, text) => {
    const findings = await allFindings({ [file]: `${text}\n` });
    expect(findings).toMatchObject([{ rule: 'broken-import', line: 1 }]);
  });

  test.each([
    ['CLAUDE.md', '@~/.claude/tone.md'],
    ['../managed/CLAUDE.md', '@~/.claude/tone.md'],
    ['~/.claude/CLAUDE.md', 'Import from @~/components/button and call @/users/me'],
  ])('is none in %s: %s', async (file, text) => expect(await allFindings({ [file]: `${text}\n` })).toEqual([]));
});

describe('settings that the client ignores', () => {
  const settings = (data) => ({ '.claude/settings.json': JSON.stringify({ env: { KEY: 'hunter2' }, ...data }) });

  test.each([
    ['.claude/notes', 'absolute'],
    ['$HOME/notes', 'variables'],
    ['~/', 'below the home folder'],
    ['~/../notes', 'below the home folder'],
  ])('autoMemoryDirectory %j', async (value, cause) => {
    const { json, run } = project(settings({ autoMemoryDirectory: value }));
    expect((await json(['--scope', 'project'])).findings).toMatchObject([
      { rule: 'unloaded-file', value, cause: expect.stringContaining(cause) },
    ]);
    const { stdout } = await run([]);
    expect(stdout).toContain(value);
    expect(stdout).not.toContain('hunter2');
  });

  test.each(['~/notes', '/srv/notes', ''])('are not autoMemoryDirectory %j', async (value) => {
    expect(await allFindings(settings({ autoMemoryDirectory: value }))).toEqual([]);
  });

  test('claudeMd in a project', async () => {
    expect(await allFindings(settings({ claudeMd: 'Use tabs.' }))).toMatchObject([{ value: 'claudeMd' }]);
  });
});

describe('the managed claudeMd', () => {
  const managed = (data) => ({ '../managed/managed-settings.json': JSON.stringify(data) });

  test('counts towards the launch, and its credentials are masked', async () => {
    const token = githubToken();
    const { json, run } = project(managed({ claudeMd: `Use ${token}` }));
    expect(await json([])).toMatchObject({
      findings: [{ rule: 'secret' }],
      files: [{ level: 'managed', loads: 'launch' }],
    });
    expect((await json(['budget'])).launch.tokens).toBeGreaterThan(0);
    expect((await run(['explain', '--text'])).stdout).toContain(`Use ${'*'.repeat(token.length)}`);
  });

  test('takes no imports', async () => {
    const files = { ...managed({ claudeMd: '@policy.md' }), '../managed/policy.md': 'Use tabs.\n' };
    expect(await allFindings(files)).toMatchObject([
      { rule: 'ignored-import', cause: expect.stringContaining('claudeMd') },
    ]);
  });

  test('is lost alone when it has the wrong type', async () => {
    expect(await allFindings(managed({ claudeMd: [] }))).toMatchObject([
      { message: 'Claude Code ignores this setting' },
    ]);
  });
});

describe('subagent memory', () => {
  const withAgent = (fields, folder, body = 'Check timetables.') => ({
    '.claude/agents/checker.md': `---\n${fields}\ndescription: Checks\n---\n${body}\n`,
    [`${folder}/MEMORY.md`]: '- Tides matter\n',
  });

  test.each([
    ['name: deck.hand\nmemory: project', '.claude/agent-memory/deck.hand', 'agent-memory/deck-hand/MEMORY.md'],
    ['name: mate\nmemory: project', '.claude/agent-memory/checker', 'agent-memory/mate/MEMORY.md'],
    ['name: mate\nmemory: user', '.claude/agent-memory/mate', '"memory: project"'],
    ['name: mate\nmemory: project', '.claude/agent-memory-local/mate', '"memory: local"'],
    ['name: mate', '.claude/agent-memory/mate', '"memory: project"'],
    ['memory: project', '.claude/agent-memory/checker', "correct the subagent's frontmatter"],
    ['name: mate', '.claude/agent-memory/tools.lint', 'agent-memory/tools-lint/MEMORY.md'],
  ])('of %j is not read in %s', async (fields, folder, remedy) => {
    expect(await allFindings(withAgent(fields, folder))).toMatchObject([
      { rule: 'unloaded-file', file: `${folder}/MEMORY.md`, remedy: expect.stringContaining(remedy) },
    ]);
  });

  test.each([
    ['in its place', withAgent('name: deck.hand\nmemory: project', '.claude/agent-memory/deck-hand')],
    ['of a plugin', withAgent('name: mate', '.claude/agent-memory/tools-lint')],
    ['of another project', withAgent('name: mate\nmemory: project', '~/.claude/agent-memory/mate')],
    [
      'that it opens itself',
      withAgent('name: mate', '.claude/agent-memory/mate', 'Read .claude/agent-memory/mate/ first.'),
    ],
  ])('%s is no fault', async (_, files) => expect(await allFindings(files)).toEqual([]));

  test('is cut with its frontmatter counted', async () => {
    const text = `---\nname: index\n---\n${'- note\n'.repeat(198)}`;
    expect(await allFindings({ '.claude/agent-memory/a/MEMORY.md': text })).toMatchObject([
      { rule: 'memory-truncated', severity: 'error', line: 201 },
    ]);
  });
});

describe('--add-dir', () => {
  const FILES = { '../extra/CLAUDE.md': 'Shared. @gone.md\n', '../extra/.claude/rules/ts.md': scoped('*.ts') };
  const env = { CLAUDE_CODE_ADDITIONAL_DIRECTORIES_CLAUDE_MD: '1' };

  test('says what the variable would add', async () => {
    const { findings, summary } = await project(FILES).json(['--add-dir', '../extra']);
    expect(summary).toMatchObject({ errors: 0, warnings: 0, launchTokens: 0 });
    expect(findings.at(-1).cause).toContain('CLAUDE_CODE_ADDITIONAL_DIRECTORIES_CLAUDE_MD=1');
  });

  test('audits and explains what loads with it', async () => {
    const { json } = project(FILES, { env });
    expect((await json(['--add-dir', '../extra'])).findings).toMatchObject([
      { rule: 'unloaded-file', severity: 'info', cause: expect.stringContaining('with paths') },
      { rule: 'broken-import' },
    ]);
    expect((await json(['explain', '--add-dir', '../extra'])).launch).toMatchObject([
      { reason: 'project instructions, from an added folder' },
    ]);
  });
});

describe.skipIf(isWindows)('links', () => {
  test('approval does not help a linked rule with paths', async () => {
    const findings = await allFindings({
      '~/.claude.json': '{"projects":{"{ROOT}/proj":{"hasClaudeMdExternalIncludesApproved":true}}}',
      '.claude/rules/crew': { symlink: '../../../crew' },
      '../crew/plain.md': 'Two reviewers sign each change.\n',
      '../crew/scoped.md': scoped('*.md'),
    });
    expect(findings).toMatchObject([
      { file: '.claude/rules/crew/scoped.md', cause: expect.stringContaining('even with') },
    ]);
  });

  test("explain takes the shell's name for the launch folder", async () => {
    const { root, env, explain } = project({ '.claude/rules/ts.md': scoped('*.ts'), '../door': { symlink: 'proj' } });
    const door = join(root, 'door');
    const { onRead } = await explain({ env: { ...env, PWD: door }, files: [join(door, 'a.ts')] });
    expect(onRead).toMatchObject([{ file: 'a.ts', loads: [{ path: '.claude/rules/ts.md' }] }]);
  });
});
