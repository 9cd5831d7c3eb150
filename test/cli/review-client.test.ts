// Which Claude Code a review starts, and with what. fixtures/conversations/ shows what the real one makes of it.
import { chmodSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeFiles } from '../../scripts/cases.ts';
import { findClient } from '../../src/cli/review/find-client.ts';
import { fromNative } from '../../src/util/paths.ts';
import { fakeClaude, pathOf } from '../support/fake-claude.ts';
import { isWindows, project, temporaryFolder } from '../support/project.ts';

const shop = (files = {}) => project(files, { history: [{ 'CLAUDE.md': 'Read @docs/a.md first.\n' }] });
const review = (repo, env) => repo.run(['review', '--run'], { env });
const refusal = (message) => ({ status: 2, stdout: '', stderr: expect.stringContaining(message) });

test('without a client, the message names the other way', async () => {
  expect(await review(shop(), pathOf())).toEqual(refusal('no claude on the PATH; install Claude Code, or give any'));
});

test.each([
  ['2.1.248 (Claude Code)', 'update it to 2.1.251 or later'],
  ['9.0.0', 'does not name a release of Claude Code'],
])('a client whose version is %s is refused', async (version, message) => {
  const { env, calls } = fakeClaude([], { version });
  expect([await review(shop(), env), calls()]).toEqual([refusal(message), []]);
});

describe('no program comes from the project', () => {
  const inFolder = (folder, entry = folder) => ({ ...fakeClaude([], { folder }), entry });
  const linked = (repo, name) => {
    const own = fakeClaude([], { folder: repo.path('bin') });
    const entry = name === 'claude' ? temporaryFolder() : fakeClaude().folder;
    symlinkSync(join(own.folder, 'claude'), join(entry, name));
    return { ...own, entry };
  };

  test.for([
    ['relative', (repo) => inFolder(repo.path('bin'), 'bin')],
    ['relative', (repo) => inFolder(repo.cwd, '')],
    ['it is in the project', (repo) => inFolder(repo.path('bin'))],
    ['dependency', (repo) => inFolder(join(repo.root, 'node_modules/.bin'))],
    ['shim', (repo) => inFolder(join(repo.root, 'home/.volta/bin'))],
    ['claude links into the project', (repo) => linked(repo, 'claude')],
    ['node links into the project', (repo) => linked(repo, 'node')],
  ])('%s', async ([reason, plant], { skip }) => {
    if (isWindows && reason.includes('links')) skip();
    const repo = shop();
    const { entry, calls } = plant(repo);
    expect(await review(repo, pathOf(entry))).toEqual(refusal(reason));

    const own = fakeClaude();
    const { PATH } = own.env;
    expect((await review(repo, { PATH: `${entry}${isWindows ? ';' : ':'}${PATH}` })).status).toBe(0);
    expect([calls(), own.calls()[0].env.PATH]).toEqual([[], PATH]);
  });

  test('nor from the checkout that a worktree belongs to', async () => {
    const repo = project({ 'CLAUDE.md': 'Be brief.\n' }, { worktree: 'tree', cwd: 'tree' });
    const { env } = fakeClaude([], { folder: join(repo.root, 'proj/bin') });
    expect(await review(repo, env)).toEqual(refusal('it is in the project'));
  });
});

describe('on Windows, claude.cmd is read and not run', () => {
  function find(text) {
    const root = temporaryFolder();
    writeFiles({ 'npm/claude.cmd': text }, root);
    chmodSync(join(root, 'npm/claude.cmd'), 0o755);
    const { command } = findClient(join(root, 'npm'), [fromNative(join(root, 'proj'))], 'win32');
    return command.map((word) => fromNative(word.replace(root, '')));
  }

  test.each([
    ['"%dp0%\\node_modules\\cc\\bin\\claude.exe"   %*', ['/npm/node_modules/cc/bin/claude.exe']],
    [
      'IF EXIST "%dp0%\\node.exe" (\r\n"%_prog%"  "%dp0%\\cc\\cli.js" %*',
      [fromNative(process.execPath), '/npm/cc/cli.js'],
    ],
    ['"%~dp0\\..\\store\\claude.exe" %*', ['/store/claude.exe']],
  ])('%s', (text, command) => {
    expect(find(text)).toEqual(command);
  });

  test.each([
    ['npx claude %*', 'cannot tell what'],
    ['"%dp0%\\..\\proj\\claude.exe" %*', 'starts a program of the project'],
  ])('%s is refused', (text, message) => {
    expect(() => find(text)).toThrow(message);
  });
});

async function callWith(settings) {
  const files = Object.entries(settings).map(([path, data]) => [path, JSON.stringify(data)]);
  const { env, calls } = fakeClaude();
  const { stderr } = await review(shop(Object.fromEntries(files)), env);
  return { ...calls()[0], stderr };
}

test("the user's way to a model is carried over, off the command line, and nothing of the project's", async () => {
  const ofProject = { apiKeyHelper: 'echo project', model: 'project', env: { ANTHROPIC_BASE_URL: 'project' } };
  const { args, env, settings } = await callWith({
    '~/.claude/settings.json': {
      apiKeyHelper: 'echo user-key',
      awsAuthRefresh: 3,
      statusLine: { type: 'command', command: 'true' },
      env: { ANTHROPIC_AUTH_TOKEN: 'user-token', CLAUDE_CODE_USE_BEDROCK: 1, PATH: 'bin' },
    },
    '.claude/settings.json': ofProject,
    '.claude/settings.local.json': ofProject,
  });
  expect(settings).toEqual({ apiKeyHelper: 'echo user-key', modelOverrides: {}, permissions: expect.anything() });
  expect(env).toMatchObject({ ANTHROPIC_AUTH_TOKEN: 'user-token', CLAUDE_CODE_USE_BEDROCK: '1' });
  expect(env.PATH).not.toMatch(/^bin/);
  expect(Object.values(env)).not.toContain('project');
  expect(args.join(' ')).not.toContain('user-');
});

test("denials keep their anchors, and a project's exceptions are dropped", async () => {
  const { settings } = await callWith({
    '~/.claude/settings.json': {
      permissions: { deny: ['Read(a.txt)', 'Read(/b)', 'Bash(ls)'], ask: ['Read(~/c/**)'] },
    },
    '.claude/settings.json': { permissions: { deny: ['Read(/d)', 'Read(!a.txt)', 'Read(./!.env)', 'Read(x\n!.env)'] } },
  });
  const rules = settings.permissions.deny.map((rule) => rule.replace(/\/\/.*\/memlint-\w+/, 'ROOT'));
  expect(rules).toEqual(
    expect.arrayContaining(
      ['.env', '.git', 'a.txt', 'ROOT/home/.claude/b', 'ROOT/home/c', 'ROOT/proj/d'].map((glob) => `Read(${glob})`),
    ),
  );
  expect(rules.filter((rule) => /!(?!\.env\.\w)|Bash/.test(rule))).toEqual([]);
});

test('the user is told where managed settings void the denials', async () => {
  const { stderr } = await callWith({ '../managed/managed-settings.json': { allowManagedPermissionRulesOnly: true } });
  expect(stderr).toContain('only theirs limit which files the model reads');
});

test('a passage that imports a file does not attach it to the prompt', async () => {
  const { prompt, passages } = await callWith({});
  expect([passages[0].text, /\s@/.test(prompt)]).toEqual(['Read @docs/a.md first.', false]);
});
