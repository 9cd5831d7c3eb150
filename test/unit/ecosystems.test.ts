import { posix } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readInvocation } from '../../src/ecosystems/invocations.ts';
import { ECOSYSTEMS } from '../../src/ecosystems/list.ts';

/** A state of a repository that is on no disk. */
function filesOf(texts) {
  const paths = Object.keys(texts);
  const notes = [];
  return {
    notes,
    named: (name) => paths.filter((path) => posix.basename(path) === name),
    hasFile: (path) => paths.includes(path),
    hasFolder: (folder) => paths.some((path) => path.startsWith(`${folder}/`)),
    follow: (...steps) => posix.join(...steps),
    text: (path) => texts[path],
    noteUnchecked: (path, cause) => notes.push(`${path} ${cause}`),
  };
}

const tool = (name) => ECOSYSTEMS.find((one) => one.name === name);

function callOf(line) {
  const call = readInvocation({ words: line.split(' ').map((text) => ({ text, written: text, start: 0, end: 0 })) });
  return (
    call && {
      ...call,
      runner: call.runner.name,
      tasks: call.names.filter(({ kind }) => kind.family === 'task').map(({ text }) => text),
    }
  );
}

describe('command lines', () => {
  test.each([
    ['npm run build -w web', { runner: 'npm', tasks: ['build'], workspaces: ['web'], requiresThisManager: false }],
    ['npm ci', { tasks: [], requiresThisManager: true }],
    ['pnpm -w lint --filter x', { tasks: ['lint'], workspaces: ['//'], requiresThisManager: true }],
    ['pnpm deploy out', { tasks: [] }],
    ['pnpm deploy', { tasks: ['deploy'], requiresThisManager: false }],
    ['make -ksC=docs html', { tasks: ['html'], folder: 'docs' }],
    ['yarn workspace web run dev', { tasks: ['dev'], workspaces: ['web'] }],
    ['bun run dev', { tasks: ['dev'], requiresThisManager: false }],
    ['composer -d api run stan', { runner: 'Composer', tasks: ['stan'], folder: 'api' }],
    ['make -j 4 fmt vet CI=1 -Cdocs', { tasks: ['fmt', 'vet'], folder: 'docs' }],
    ['just check fast', { tasks: ['check'] }],
  ])('%s', (line, call) => expect(callOf(line)).toMatchObject(call));

  test.each(['ls -l', 'make --makefile x.mk y', 'just --justfile x y', 'npm run x --if-present'])(
    '%s cannot be checked',
    (line) => expect(callOf(line)).toBeUndefined(),
  );
});

describe('tasks', () => {
  function tasksOf(name, texts) {
    const { listed, accepts, doubt } = tool(name).commands.kinds[0].read(filesOf(texts), Object.keys(texts)[0]);
    return { names: [...listed.keys()], defines: accepts, isComplete: !doubt?.('other') };
  }

  test.each([
    ['pnpm', { 'package.json': '{"scripts":{"dev":"x"}}' }, ['dev']],
    ['Composer', { 'composer.json': '{"scripts":{"stan":"x"},"scripts-aliases":{"stan":["s"]}}' }, ['stan']],
    [
      'make',
      { Makefile: 'include mk/a.mk\n.PHONY: gone\nall:\n\tx: y\n', 'mk/a.mk': 'fmt vet:\n' },
      ['all', 'fmt', 'vet'],
    ],
    ['just', { justfile: 'v := "1"\nalias t := check\n@check arg:\n    echo\n' }, ['t', 'check']],
  ])('of %s', (name, texts, names) => expect(tasksOf(name, texts)).toMatchObject({ names, isComplete: true }));

  test('a pattern defines targets that it does not list', () => {
    const { names, defines } = tasksOf('make', { Makefile: 'docker-%:\n' });
    expect([names, defines('docker-web'), defines('web')]).toEqual([[], true, false]);
  });

  test.each([
    ['npm', { 'package.json': '{' }],
    ['make', { Makefile: 'include gone.mk\n' }],
    ['make', { Makefile: '$(eval $(call rules))\n' }],
    ['just', { justfile: 'set fallback\n' }],
  ])('of %s are incomplete in %j', (name, texts) => expect(tasksOf(name, texts).isComplete).toBe(false));
});

describe('dependencies', () => {
  test.each([
    ['npm', '{"dependencies":{"a":"^1","b":"workspace:*"},"packageManager":"pnpm@9.1.0"}', { a: '^1', pnpm: '9.1.0' }],
    ['Go', 'require (\n\tx.io/echo/v4 v4.1.0\n\tx.io/b v1.0.0 // indirect\n)\n', { echo: 'v4.1.0' }],
    ['cargo', '[dependencies]\na = "1"\nb = { version = "2" }\nc = { path = "c" }\n', { a: '1', b: '2' }],
    [
      'Python',
      '[project]\ndependencies = ["A[x]>=5; os"]\n[tool.poetry.dependencies]\nb = "^2"\n',
      { A: '>=5', b: '^2' },
    ],
  ])('of %s', (name, text, ranges) => {
    const { manifests, readDependencies } = tool(name).versions;
    const found = readDependencies(filesOf({ [manifests[0]]: text }), manifests[0]);
    expect(Object.fromEntries(found.map(({ name, range }) => [name, range]))).toEqual(ranges);
  });

  test('a manifest that cannot be parsed is named', () => {
    const files = filesOf({ 'Cargo.toml': '[dependencies' });
    expect(tool('cargo').versions.readDependencies(files, 'Cargo.toml')).toEqual([]);
    expect(files.notes).toEqual(['Cargo.toml is not valid TOML']);
  });
});

test('no two tools claim the same program', () => {
  const programs = ECOSYSTEMS.flatMap(({ commands }) => commands?.programs ?? []);
  expect(programs).toEqual([...new Set(programs)]);
});
