import { describe, expect, test } from 'vitest';
import { findingsOf, project } from '../support/project.ts';
import { TOOL_PROJECTS } from '../support/tool-projects.ts';

const RULE = 'stale-command';
const json = JSON.stringify;
const scripts = (names, rest = {}) => ({ 'package.json': json({ ...rest, scripts: names }) });
const memory = (command) => ({ 'CLAUDE.md': `Run \`${command}\`.\n` });
const today = (command, files) => findingsOf(RULE, { ...files, ...memory(command) });
const afterChange = (command, before, after) =>
  findingsOf(RULE, {}, { history: [{ ...before, ...memory(command) }, after] });

test.each(Object.entries(TOOL_PROJECTS))('the commands that fail in %s', async (_, { files, fail, work }) => {
  const commands = [...fail, ...work];
  const text = commands.map((command) => `Use \`${command}\`.`).join('\n\n');
  const findings = await findingsOf(RULE, { ...files, 'CLAUDE.md': text });
  expect(findings.map(({ line }) => commands[(line - 1) / 2])).toEqual(fail);
});

describe('where a set of names is open, only a removed one is a fault', () => {
  const COMPUTED = '$(shell ./targets):\n';
  const LOOP = "['a', 'b'].each { include it }\n";
  test.each([
    ['bun lint', scripts({ lint: 'a' }), scripts({})],
    ['npm lint', scripts({ lint: 'a' }), scripts({})],
    ['pnpm clean', scripts({ clean: 'a' }), scripts({})],
    ['pnpm run --new-flag lint', scripts({ lint: 'a' }), scripts({})],
    ['yarn build', scripts({ build: 'a' }), { ...scripts({}), '.yarnrc.yml': 'plugins:\n  - path: a.cjs\n' }],
    ['composer check', { 'composer.json': '{"scripts":{"check":"a"}}' }, { 'composer.json': '{}' }],
    ['mise lint', { 'mise.toml': '[tasks.lint]\n' }, { 'mise.toml': '[tools]\n' }],
    ['make lint', { Makefile: `${COMPUTED}lint:\n` }, { Makefile: COMPUTED }],
    ['make test', { Makefile: 'test:\n' }, { Makefile: 'all:\n', 'test.sh': '' }],
    ['make lint', { 'Makefile.in': 'lint:\n' }, { 'Makefile.in': 'all:\n' }],
    [
      'make lint',
      { Makefile: 'include mk/*.mk\n', 'mk/a.mk': 'lint:\n' },
      { Makefile: 'include mk/*.mk\n', 'mk/a.mk': '' },
    ],
    ['gradle :cli:run', { 'settings.gradle': `${LOOP}include 'cli'\n` }, { 'settings.gradle': LOOP }],
  ])('%s', async (command, before, after) => {
    expect(await today(command, after)).toEqual([]);
    expect(await afterChange(command, before, after)).toMatchObject([
      { value: expect.stringContaining(command.slice(0, 8)) },
    ]);
  });

  test.each([
    [
      'make b-ci',
      { Makefile: 'A = a\n$(foreach x,$(A),$x-ci):\nb-ci:\n' },
      { Makefile: 'A = a b\n$(foreach x,$(A),$x-ci):\n' },
    ],
    ['make sieve', { Makefile: 'sieve: sieve.c\n', 'sieve.c': '' }, { Makefile: 'all:\n' }],
    ['make install', { Makefile: 'install:\n' }, { Makefile: null, 'CMakeLists.txt': '' }],
    ['npm start', scripts({ start: 'node server.js' }), { ...scripts({}), 'server.js': '' }],
    ['bun run build', scripts({ build: 'bun build.ts' }), { ...scripts({}), 'build.ts': '' }],
    ['pnpm deploy', scripts({ deploy: 'a' }), scripts({}, { packageManager: 'pnpm@10.1.0' })],
    ['pnpm run build', scripts({ build: 'a' }), { 'package.json': null, 'package.yaml': 'scripts: {build: a}' }],
  ])('`%s` still works', async (command, before, after) =>
    expect(await afterChange(command, before, after)).toEqual([]),
  );
});

test.each([
  ['make lint', { '.gitignore': '/Makefile\n', 'docs/Makefile': 'html:\n' }],
  ['mise run mine', { '.gitignore': '*.local.toml\n', 'mise.toml': '', 'mise.local.toml': '[tasks.mine]\n' }],
])('`%s` may be in a manifest that git ignores', async (command, files) =>
  expect(await today(command, files)).toEqual([]),
);

test.each([
  "include 'app',\n  extra\n",
  'include("app", "c" + "li")\n',
  "include 'app'\nproject(':app').with { name = 'cli' }\n",
  "include 'app'\nrootProject.children.each { it.name = 'c' + it.name }\n",
  "includeBuild('tools') { name = 'cli' }\n",
])('Gradle may have the module with %j', async (settings) =>
  expect(await today('gradle :cli:run', { 'settings.gradle': settings })).toEqual([]),
);

test.each([
  [
    'make data',
    'Makefile',
    `${Array.from({ length: 200 }, (_, at) => `V${at} = $(V${at + 1})a $(V${at + 1})b\n`).join('')}$(V0):\n`,
  ],
  ['make lint', 'Makefile', `${'$(sort '.repeat(50_000)}a${')'.repeat(50_000)}:\n`],
  ['just db::lint', 'justfile', 'abcdefgh'.replace(/./g, 'mod $& "justfile"\n').concat('mod db "far.just"\n')],
  ['pnpm run lint', 'package.json5', `{${"'\\".repeat(200_000)}`],
])('`%s` is left alone beside a %s that is too involved to read', async (command, name, text) =>
  expect(await today(command, { [name]: text })).toEqual([]),
);

describe('what a finding says', () => {
  test.each([
    ['npm start', scripts({ start: 'a' }), scripts({ dev: 'a' }), 'npm run dev'],
    ['npm test', scripts({ test: 'a' }), scripts({ 'test:unit': 'a' }), 'npm run test:unit'],
    ['pnpm guide', scripts({ guide: 'a' }), scripts({ docs: 'a' }), 'pnpm run docs'],
    ['pnpm guide', scripts({ guide: 'a' }), scripts({ manual: 'a' }), 'pnpm manual'],
    ['npm lint', scripts({ lint: 'a' }), { 'a.txt': '' }, 'npm run lint'],
  ])('the fix of `%s` is a command that works', async (command, before, after, fixed) => {
    const repo = project({}, { history: [{ ...before, ...memory(command) }, after] });
    await repo.run(['audit', '--fix', '--unsafe-fixes']);
    expect(repo.read('CLAUDE.md')).toBe(memory(fixed)['CLAUDE.md']);
  });

  test('a built-in that takes over from a script does not fail', async () =>
    expect(await afterChange('bun lint', scripts({ lint: 'a' }), scripts({}))).toMatchObject([
      { message: "this command does not run the project's script" },
    ]));

  test('an internal task is called that, and is not offered', async () => {
    const taskfile = (internal) => ({ 'Taskfile.yml': `tasks: {prune: {internal: ${internal}}, lint: a}` });
    expect(await today('task prune', taskfile(true))).toMatchObject([
      { cause: 'Taskfile.yml has the task "prune", but it is internal', remedy: 'use one that exists: lint' },
    ]);
    expect(await afterChange('task prune', taskfile(false), taskfile(true))).toMatchObject([
      { cause: expect.stringContaining('but it was made internal in') },
    ]);
  });

  test.each(['', "['x'].each { include it }\n"])('Gradle offers only modules, beside %j', async (more) => {
    const settings = (modules) => ({
      'settings.gradle': `plugins { id 'org.gradle.toolchains' version '0.8.0' }\nrootProject.name = 'orchard'
enableFeaturePreview('ACCESSORS')\n${more}include ${modules}\n`,
    });
    expect(await afterChange('gradle :cli:run', settings("'cli'"), settings("'app', ':core:api'"))).toMatchObject([
      { remedy: 'use one that exists: app, core:api' },
    ]);
  });
});
