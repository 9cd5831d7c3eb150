// What an audit says of Claude Code's settings and switches. fixtures/loading/ holds what they do to loading.
import { describe, expect, test } from 'vitest';
import { project, scoped } from '../support/project.ts';

const SETTINGS = '.claude/settings.json';
const denying = (...deny) => JSON.stringify({ permissions: { deny } });
const brief = ({ findings }) => findings.map(({ rule, file }) => `${rule} ${file}`);

describe('a Read rule', () => {
  test('is named with its settings file, also when a change adds it', async () => {
    const history = [{ '.claude/rules/secrets.md': 'Use the vault.\n' }];
    const repo = project({ [SETTINGS]: denying('Bash(rm:*)', 'Read(.env)', 'Read(**/*secret*)') }, { history });
    expect(await repo.audit({ since: 'HEAD' })).toMatchObject({
      findings: [{ rule: 'unloaded-file', cause: `permissions.deny in ${SETTINGS} has "Read(**/*secret*)"` }],
      change: { files: [{ kind: 'stops' }] },
    });
    expect(brief(await repo.audit({ claudeVersion: '2.1.289' }))).toEqual([]);
  });

  test('is reported at each import that it stops', async () => {
    const files = { 'CLAUDE.md': '@ops/a.md\n', 'web/CLAUDE.md': '@../ops/a.md\n', 'ops/a.md': 'Tag, then ship.\n' };
    expect(brief(await project({ ...files, [SETTINGS]: denying('Read(ops/**)') }).audit())).toEqual([
      'ignored-import CLAUDE.md',
      'ignored-import web/CLAUDE.md',
    ]);
  });

  test('makes a read load nothing, and explain says why', async () => {
    const repo = project({ '.claude/rules/a.md': scoped('*.ts'), [SETTINGS]: denying('Read(keys.ts)') });
    expect(await repo.explain({ files: ['keys.ts'] })).toMatchObject({
      onRead: [{ loads: [] }],
      notices: [expect.stringMatching(/^Claude may not read keys\.ts, .*"Read\(keys\.ts\)"/)],
    });
  });

  test('that closes a whole folder means its memory too', async () => {
    const files = { 'vendor/CLAUDE.md': 'Theirs.\n', 'vendor/.claude/rules/a.md': 'A.\n', 'web/CLAUDE.md': 'Ours.\n' };
    const repo = project({ ...files, [SETTINGS]: denying('Read(./vendor/**)', 'Read(web/*.md)') });
    expect(brief(await repo.audit())).toEqual(['unloaded-file web/CLAUDE.md']);
  });
});

describe('a value that voids a settings file', () => {
  test.each([
    [{ permissions: { allow: 'Bash' } }, 4, 'permissions.allow must be a list'],
    [{ hooks: { PreToolUse: [{ command: 'x' }] } }, 5, 'hooks.PreToolUse[0].hooks is missing'],
    [
      { hooks: { PreToolUse: [{ hooks: [{ type: 'command', command: 'x', timeout: '3' }] }] } },
      10,
      'hooks.PreToolUse[0].hooks[0].timeout must be a number',
    ],
    [{ oldHooks: { PreToolUse: [{}] } }, 4, 'oldHooks.PreToolUse must be directly under hooks'],
  ])('%j is shown at its line', async (wrong, line, cause) => {
    const { findings } = await project({ [SETTINGS]: JSON.stringify({ model: 'm', ...wrong }, null, 1) }).audit();
    expect(findings).toMatchObject([
      { rule: 'unreadable-file', line, cause, remedy: expect.stringContaining('permissions, hooks and excludes') },
    ]);
  });

  test('a file that is nested without end is no trouble', async () => {
    const text = `{"model": 3, "a": ${'['.repeat(20_000)}${']'.repeat(20_000)}}`;
    expect((await project({ [SETTINGS]: text }).audit()).findings).toMatchObject([{ cause: 'model must be a string' }]);
  });
});

describe('a switch', () => {
  const FILES = {
    'CLAUDE.md': '@gone.md\n',
    '.claude/rules/a.md': scoped('src/**', '@gone.md\n'),
    'src/a.ts': '',
    '~/.claude/projects/{slug}/memory/MEMORY.md': '- A note\n'.repeat(300),
  };

  test.each(['SAFE_MODE', 'SIMPLE', 'DISABLE_CLAUDE_MDS', 'DISABLE_ATTACHMENTS', 'DISABLE_AUTO_MEMORY', 'REMOTE'])(
    'CLAUDE_CODE_%s in the environment is named, and hides no finding',
    async (ending) => {
      const repo = project(FILES);
      const name = `CLAUDE_CODE_${ending}`;
      const { findings, notices } = await repo.json([], { env: { [name]: '1' } });
      expect(findings.map(({ rule }) => rule)).toEqual(expect.arrayContaining(['broken-import', 'memory-truncated']));
      expect(findings).toEqual((await repo.json([])).findings);
      expect(notices).toEqual([expect.stringMatching(`^${name} is set in the environment, .* loads without it`)]);
    },
  );

  test("in the user's settings hides none either, and explain shows its effect", async () => {
    const repo = project({ ...FILES, '~/.claude/settings.json': '{"env":{"CLAUDE_CODE_SAFE_MODE":"1"}}' });
    expect((await repo.audit()).summary.errors).toBeGreaterThan(1);
    expect(await repo.explain()).toMatchObject({
      launch: [],
      notices: [expect.stringMatching(/settings\.json, so Claude Code loads no memory\.$/)],
    });
  });

  test("in the project's settings stops the files for everyone, which a comparison tells", async () => {
    const off = { [SETTINGS]: '{"env":{"CLAUDE_CODE_DISABLE_CLAUDE_MDS":"1"}}' };
    expect(await project(off, { history: [{ 'CLAUDE.md': 'Use tabs.\n' }] }).audit({ since: 'HEAD' })).toMatchObject({
      change: { files: [{ path: 'CLAUDE.md', kind: 'stops' }] },
      notices: [`CLAUDE_CODE_DISABLE_CLAUDE_MDS is set in ${SETTINGS}, so Claude Code loads no memory.`],
    });
  });
});

test("the main agent's memory counts towards the launch", async () => {
  const repo = project({
    [SETTINGS]: '{"agent":"lead"}',
    '.claude/agents/lead.md': '---\nname: lead\ndescription: Leads\nmemory: project\n---\nLead.\n',
    '.claude/agent-memory/lead/MEMORY.md': '- Tides matter\n',
  });
  const { launch } = await repo.explain();
  expect(launch).toMatchObject([{ reason: expect.stringContaining('the agent setting') }]);
  expect((await repo.audit()).summary.launchTokens).toBe(launch[0].tokens);
});
