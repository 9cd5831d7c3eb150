import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, lstatSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readCases } from '../../scripts/cases.ts';
import { FIRST_RELEASE, hookGroup } from '../../src/cli/init-claude-hooks.ts';
import { withHooks } from '../../src/cli/init-claude-settings.ts';
import { fromCase, isWindows, project, REPOSITORY } from '../support/project.ts';

const SETTINGS = '.claude/settings.json';
const INIT = ['init', '--claude'];
const jsonAt = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
const both = (group) => ({ SessionStart: [group], PostToolBatch: [group] });
const FOR_PROJECT = { hooks: both(hookGroup('one project')) };
const FOR_USER = { hooks: both(hookGroup('every project')) };

describe('where the hooks go', () => {
  test('to the shared settings, once, with a warning about old releases', async () => {
    const { run, read } = project({});
    const first = await run(INIT);
    expect(first.status).toBe(0);
    expect(first.stderr).toMatch(/before 2\.1\.101 ignores the whole .* teammate/);
    const expected = `${JSON.stringify(FOR_PROJECT, null, 2)}\n`;
    expect(read(SETTINGS)).toBe(expected);
    expect((await run(INIT)).stderr).toContain('hooks already');
    expect(read(SETTINGS)).toBe(expected);
  });

  test('to the local settings, and nowhere else', async () => {
    const { run, cwd, git } = project({});
    expect((await run([...INIT, '--local'])).stderr).toContain('add it to .gitignore');
    expect(jsonAt(cwd, '.claude/settings.local.json')).toEqual(FOR_PROJECT);
    expect(git('status', '--porcelain', '-uall')).toBe('?? .claude/settings.local.json');
    const ignoring = project({ '.gitignore': '*.local.json\n' });
    expect((await ignoring.run([...INIT, '--local'])).stderr).not.toContain('.gitignore');
  });

  test("to the user's settings, wherever CLAUDE_CONFIG_DIR puts them", async () => {
    const { run, root, git } = project({});
    await run([...INIT, '--user'], { env: { CLAUDE_CONFIG_DIR: join(root, 'new/config') } });
    expect(jsonAt(root, 'new/config/settings.json')).toEqual(FOR_USER);
    expect(existsSync(join(root, 'home', SETTINGS))).toBe(false);
    await run([...INIT, '--user']);
    expect(jsonAt(root, 'home', SETTINGS)).toEqual(FOR_USER);
    expect(git('status', '--porcelain')).toBe('');
  });

  test("in the home folder the project's settings are the user's, and never name node_modules", async () => {
    const { run, root } = project({});
    await run(INIT, { cwd: join(root, 'home') });
    expect(jsonAt(root, 'home', SETTINGS)).toEqual(FOR_USER);
  });

  test.skipIf(isWindows)('through a link, with the mode kept, but not out of the project', async () => {
    const { run, root, path } = project({
      [SETTINGS]: { symlink: '../shared.json' },
      'shared.json': '{}',
      '.claude/settings.local.json': { symlink: '../../home/dotfiles.json' },
      [`~/${SETTINGS}`]: { symlink: '../dotfiles.json' },
      '~/dotfiles.json': '{}',
    });
    chmodSync(path('shared.json'), 0o600);
    await run(INIT);
    expect(jsonAt(path('shared.json'))).toEqual(FOR_PROJECT);
    expect(statSync(path('shared.json')).mode & 0o777).toBe(0o600);
    expect(lstatSync(path(SETTINGS)).isSymbolicLink()).toBe(true);
    expect((await run([...INIT, '--local'])).stderr).toContain('a link leads out of the project');
    await run([...INIT, '--user']);
    expect(jsonAt(root, 'home/dotfiles.json')).toEqual(FOR_USER);
  });

  test('says when hooks are switched off', async () => {
    const { stderr } = await project({ [SETTINGS]: '{"disableAllHooks":true}' }).run(INIT);
    expect(stderr).toContain('keeps them from running');
  });
});

describe('what is refused', () => {
  test.each([
    ['{ // a comment\n}', 'not valid JSON'],
    ['{"model":"a",}', 'not valid JSON'],
    ['[]', 'not a JSON object'],
    ['{"claudeMdExcludes":"a"}', 'must be a list of strings'],
    ['{"hooks":null}', 'hooks must be an object'],
    ['{"hooks":[]}', 'hooks must be an object'],
    ['{"hooks":{"Stop":{}}}', 'hooks.Stop must be a list'],
    ['{"hooks":{"SessionStart":[{"command":"a"}]}}', 'hooks.SessionStart[0] must be'],
    ['{"hooks":{"SessionStart":[{"hooks":[null]}]}}', 'hooks.SessionStart[0] must be'],
  ])('%s', async (text, cause) => {
    const { run, read, path } = project({ [SETTINGS]: text });
    expect(await run(INIT)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
    expect(read(SETTINGS)).toBe(text);
    expect(existsSync(path('.memlint.yaml'))).toBe(false);
  });

  test.each([
    [['init', '--user'], {}, '--user needs --claude'],
    [[...INIT, '--user', '--local'], {}, 'not both'],
    [INIT, { [`${SETTINGS}/a`]: '' }, 'not a regular file'],
    [INIT, { '.claude': '' }, 'cannot write'],
  ])('%j in %j', async (args, files, cause) => {
    expect(await project(files).run(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });

  test('shared settings that a release of the team would then ignore', async () => {
    const { run, write, path } = project({ '.memlint.yaml': 'claudeVersion: "2.1.99"\n' });
    expect(await run(INIT)).toMatchObject({ status: 2, stderr: expect.stringContaining('use --local') });
    expect(existsSync(path(SETTINGS))).toBe(false);
    expect((await run([...INIT, '--local'])).status).toBe(0);
    write({ '.memlint.yaml': 'claudeVersion: "2.1.101"\n' });
    expect((await run(INIT)).status).toBe(0);
  });
});

describe('the other bytes', () => {
  const group = { hooks: [{ command: 'memlint claude-hook' }] };
  const other = { matcher: 'startup', hooks: [{ type: 'command', command: 'echo é' }] };
  const add = (text) => withHooks(Buffer.from(text), group).toString();

  test('stay in every layout and encoding, and the addition follows them', () => {
    const groups = fc.constantFrom([], [other], [other, other]);
    const optional = { requiredKeys: [] };
    const hooks = fc.record({ PostToolBatch: groups, Stop: groups, SessionStart: groups }, optional);
    const settings = fc.record({ model: fc.string({ unit: 'grapheme' }), hooks, env: fc.constant({}) }, optional);
    const layout = fc.record({
      indent: fc.constantFrom('', '  ', '    ', '\t'),
      newline: fc.constantFrom('\n', '\r\n'),
      end: fc.constantFrom('', '\n', '\n\n'),
      form: fc.constantFrom(['', 'utf8'], ['\uFEFF', 'utf8'], ['\uFEFF', 'utf16le']),
    });
    const property = fc.property(settings, layout, (data, { indent, newline, end, form: [mark, encoding] }) => {
      fc.pre(Object.keys(data).length > 0);
      const save = (value) =>
        Buffer.from((mark + JSON.stringify(value, null, indent) + end).replaceAll('\n', newline), encoding);
      const expected = { ...data, hooks: { ...data.hooks } };
      for (const event of ['SessionStart', 'PostToolBatch'])
        expected.hooks[event] = [...(expected.hooks[event] ?? []), group];
      expect(withHooks(save(data), group).toString(encoding)).toBe(save(expected).toString(encoding));
      expect(withHooks(save(expected), group).equals(save(expected))).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('stay with odd spacing, long numbers and a repeated key', () => {
    const [start, end] = ['{ "hooks":{}, "n" : 1.000 ,"hooks" : {"Stop":[ ]', '  } }'];
    expect(add(start + end)).toBe(`${start},${JSON.stringify(both(group)).slice(1, -1)}${end}`);
  });

  test('stay where they are not UTF-8', async () => {
    const { run, path } = project({ [SETTINGS]: { text: '{"model":"café"}', encoding: 'latin1' } });
    await run(INIT);
    expect(readFileSync(path(SETTINGS), 'latin1')).toBe(JSON.stringify({ model: 'café', ...FOR_PROJECT }));
  });

  test.each(['', '\n', '{}', '{\n}\n', '\uFEFF'])('%j counts as no settings', (text) => {
    expect(JSON.parse(add(text).trim())).toEqual({ hooks: both(group) });
  });

  test("the user's own call of memlint counts, for its event", () => {
    const own = { hooks: [{ command: '/opt/memlint', args: ['claude-hook'] }] };
    const { hooks } = JSON.parse(add(JSON.stringify({ hooks: { SessionStart: [own] } })));
    expect(hooks).toEqual({ SessionStart: [own], PostToolBatch: [group] });
  });
});

describe.skipIf(isWindows)('the command line', () => {
  const PLACES = { path: 'bin/memlint', project: "my $project's/node_modules/.bin/memlint" };

  test.each([
    ['one project', ['path'], 'path claude-hook EVENT'],
    ['one project', ['project'], 'project claude-hook EVENT'],
    ['one project', ['path', 'project'], 'project claude-hook EVENT'],
    ['one project', [], ''],
    ['every project', ['path', 'project'], 'path claude-hook EVENT'],
    ['every project', ['project'], ''],
  ])('for %s, with a failing memlint in %j', (reach, places, stdout) => {
    const { root } = fromCase({ git: [], files: Object.fromEntries(places.map((place) => [PLACES[place], ''])) });
    for (const place of places) {
      writeFileSync(join(root, PLACES[place]), `#!/bin/sh\nread event; printf "${place} $* $event"; exit 2\n`);
      chmodSync(join(root, PLACES[place]), 0o755);
    }
    const env = { PATH: join(root, 'bin'), CLAUDE_PROJECT_DIR: join(root, "my $project's") };
    const { command } = hookGroup(reach).hooks[0];
    const result = spawnSync('/bin/sh', ['-c', command], { cwd: root, env, input: 'EVENT\n', encoding: 'utf8' });
    expect(result).toMatchObject({ status: 0, stdout, stderr: '' });
  });
});

test('the releases that init names are the recorded ones', () => {
  const [startOnly, withBatch] = readCases(join(REPOSITORY, 'fixtures/setup/releases.json'));
  const isBefore = (a, b) => a.localeCompare(b, 'en', { numeric: true }) < 0;
  expect(Object.keys(withBatch.observed)).toEqual(expect.arrayContaining(Object.values(FIRST_RELEASE)));
  for (const [version, { markers }] of Object.entries(withBatch.observed)) {
    expect(markers.includes('MK_BATCH'), version).toBe(!isBefore(version, FIRST_RELEASE.withBothEvents));
    const isIgnored = isBefore(version, FIRST_RELEASE.skippingUnknownEvents);
    expect(markers.includes('MK_SETTINGS_IGNORED'), version).toBe(isIgnored);
    expect(startOnly.observed[version].markers, version).toEqual(['MK_START']);
  }
});

describe('the plugin', () => {
  test('holds the hooks that init writes for every project', async () => {
    const { run, root } = project({});
    await run([...INIT, '--user']);
    expect(jsonAt(REPOSITORY, 'plugin/hooks/hooks.json')).toEqual(jsonAt(root, 'home', SETTINGS));
  });

  test("is in the marketplace, and has the package's version, without which nobody gets an update", () => {
    const [{ name, source }] = jsonAt(REPOSITORY, '.claude-plugin/marketplace.json').plugins;
    const { version } = jsonAt(REPOSITORY, 'package.json');
    expect(jsonAt(REPOSITORY, source, '.claude-plugin/plugin.json')).toMatchObject({ name, version });
  });

  test('has a skill whose commands run', async () => {
    const skill = readFileSync(join(REPOSITORY, 'plugin/skills/audit/SKILL.md'), 'utf8');
    const commands = new Set(skill.match(/(?<=`memlint )[^`]+/g));
    expect(commands.size).toBeGreaterThan(3);
    const { run } = project({ 'CLAUDE.md': 'Text.\n', 'a.ts': '', 'answers.json': '{"answers": []}' });
    for (const command of commands) {
      const args = command.replace('ID', 'dead-glob').replace('FILE', 'a.ts').replace(/-$/, 'answers.json').split(' ');
      expect((await run(args)).status, command).toBe(0);
    }
  });
});
