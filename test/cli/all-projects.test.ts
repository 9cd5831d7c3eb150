import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { slugOf } from '../../src/loading/indexes.ts';
import { fromNative } from '../../src/util/paths.ts';
import { isWindows, project } from '../support/project.ts';

/** A home folder to fill. Paths are from it. */
function machine() {
  const { env, run, json } = project({ '~/.claude/CLAUDE.md': 'Answer briefly.\n' });
  const at = (path) => fromNative(join(env.HOME, path));
  const write = (path, text = '') => {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), text);
  };
  const store = (path) => `.claude/projects/${slugOf(at(path))}`;
  return {
    at,
    write,
    store,
    run,
    json,
    remember: (path, text = '- A note\n') => write(`${store(path)}/memory/MEMORY.md`, text),
    record: (...paths) =>
      write('.claude.json', JSON.stringify({ projects: Object.fromEntries(paths.map((path) => [at(path), {}])) })),
    projects: async (options?) => (await json(['audit', '--all-projects'], options)).projects,
  };
}

test('finds a project by its slug alone, and checks the index from there', async () => {
  const { at, write, remember, projects } = machine();
  write('code/my_app.v2/docs/a.md');
  remember('code/my_app.v2', '- [A](docs/a.md)\n- [B](b.md)\n');
  expect(await projects()).toMatchObject([
    { project: at('code/my_app.v2'), status: 'loads', findings: [{ rule: 'memory-index', line: 2 }] },
  ]);
});

test('tells moved, renamed and deleted projects apart', async () => {
  const { at, write, store, remember, record, projects, run } = machine();
  for (const path of ['work/shop/CLAUDE.md', 'code/new/CLAUDE.md', 'code/new/src/a.ts', 'code/new/src/b.ts'])
    write(path);
  remember('code/gone');
  remember('code/old', '- See src/a.ts and src/b.ts.\n');
  remember('code/shop');
  record('code/gone', 'code/old');
  write(`${store('code/shop')}/a.jsonl`, `{"type":"summary"}\n${JSON.stringify({ cwd: at('code/shop/src') })}\n`);
  expect(await projects()).toMatchObject([
    { project: at('code/gone'), status: 'stranded', likelyPlaces: [] },
    { project: at('code/old'), status: 'stranded', likelyPlaces: [{ project: at('code/new') }] },
    { project: at('code/shop'), status: 'stranded', likelyPlaces: [{ folder: at(`${store('work/shop')}/memory`) }] },
  ]);
  expect((await run(['--all-projects'])).status).toBe(0);
  expect((await run(['--all-projects', '--max-warnings', '2'])).status).toBe(1);
});

test.skipIf(isWindows)('does not call a project gone whose drive may be away', async () => {
  const { at, write, remember, record, projects } = machine();
  mkdirSync(at('mount'));
  symlinkSync(at('nowhere'), at('link'));
  for (const path of ['mount/a', 'link/b']) remember(path);
  record('mount/a', 'link/b');
  write('.claude/projects/-Volumes-NoSuchDrive-c/memory/MEMORY.md', '- A note\n');
  write('.claude/projects/chosen/memory/MEMORY.md', '- A note\n');
  expect((await projects()).map(({ status }) => status)).toEqual(Array(4).fill('unknown'));
});

test('follows autoMemoryDirectory, and reports what it leaves behind', async () => {
  const { at, write, remember, projects } = machine();
  write('app/.claude/settings.local.json', '{"autoMemoryDirectory":"~/notes"}');
  write('notes/MEMORY.md', '- A note\n');
  remember('app');
  expect(await projects()).toMatchObject([
    { folder: at('notes'), status: 'loads' },
    { status: 'stranded', likelyPlaces: [{ folder: at('notes') }] },
  ]);
});

test("follows CLAUDE_CONFIG_DIR, and reports a fault of the user's file once", async () => {
  const { at, write, json, run } = machine();
  write('config/CLAUDE.md', '@missing.md\n');
  for (const name of ['a', 'b']) {
    write(`${name}/CLAUDE.md`, '@not-ours.md\n');
    write(`config/projects/${slugOf(at(name))}/memory/MEMORY.md`, '- A note\n');
  }
  const options = { env: { CLAUDE_CONFIG_DIR: at('config') } };
  expect(await json(['--all-projects'], options)).toMatchObject({
    user: { findings: [{ rule: 'broken-import', file: at('config/CLAUDE.md') }] },
    projects: [{ status: 'loads' }, { status: 'loads' }],
    notices: [],
    summary: { errors: 1 },
  });
  expect((await run(['--all-projects'], options)).status).toBe(1);
});

test.each([
  [['--fix'], '--fix does not go with --all-projects'],
  [['--since', 'main'], '--since does not go with --all-projects'],
  [['--format', 'sarif'], 'prints text or json'],
  [['.'], 'takes no paths'],
])('refuses %s', async (args, message) => {
  expect(await machine().run(['audit', '--all-projects', ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test('a plain audit in the home folder searches only the folders that are named', async () => {
  const { at, write, json } = machine();
  write('.claude/rules/style.md', 'Use tabs.\n');
  write('Downloads/x/CLAUDE.md', '@missing.md\n');
  const audit = (...paths) => json(['audit', ...paths], { cwd: at('') });
  const { files, notices } = await audit();
  expect(files.map(({ path }) => path)).toEqual(['.claude/CLAUDE.md', '.claude/rules/style.md']);
  expect(notices.join()).toContain('--all-projects');
  for (const path of ['Downloads', '.']) expect((await audit(path)).summary.errors).toBe(1);
});
