// Paths from outside, on a disk that ignores letter case or how accents are composed.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startEditor, uriOf } from '../scripts/lsp-client.ts';
import { pathOfUri } from '../src/cli/lsp/open-file.ts';
import { project, REPOSITORY, scoped } from './support/project.ts';
import { CLI, execute } from './support/run.ts';

const BROKEN = '@docs/gone.md\n';
const [COMPOSED, DECOMPOSED] = ['NFC', 'NFD'].map((form) => 'café'.normalize(form));
const FILES = {
  'CLAUDE.md': BROKEN,
  'web/CLAUDE.md': `Web.\n\n${BROKEN}`,
  'web/.claude/rules/ui.md': scoped('*.tsx'),
  'web/App.tsx': '',
};

/** A project in which `probe` leads to a file: on the real disk if that takes the spelling, and else through a shim. */
function lenient(files, { probe = '../PROJ', ...options } = {}) {
  const made = project(files, options);
  const shim = `--import=${new URL('support/lenient-disk.mjs', import.meta.url)}`;
  const env = { ...made.env, ...(!existsSync(made.path(probe)) && { NODE_OPTIONS: shim }) };
  /** The project's folder, in other letters. */
  const shouted = join(made.root, 'PROJ');
  const run = (args, more) => made.spawn(args, { env: { ...env, ...more } });
  async function json(args, more) {
    const { stdout, stderr } = await run([...args, '--format', 'json'], more);
    return stdout ? JSON.parse(stdout) : expect.fail(stderr);
  }
  const audited = async (...args) => (await json(['audit', ...args])).findings.map(({ file }) => file);
  return { ...made, env, shouted, run, json, audited };
}

describe('commands', () => {
  test('audit takes files and folders in any case', async () => {
    const { audited, shouted } = lenient(FILES);
    expect(await audited('claude.md')).toEqual(['CLAUDE.md']);
    expect(await audited('WEB')).toEqual(['web/CLAUDE.md']);
    expect(await audited(join(shouted, 'Web/Claude.MD'), 'claude.md')).toEqual(['CLAUDE.md', 'web/CLAUDE.md']);
  });

  test('explain gives one answer for each spelling', async () => {
    const { json, shouted } = lenient(FILES);
    const right = await json(['explain', 'web/App.tsx', 'web/New.tsx', 'web/CLAUDE.md', 'CLAUDE.md:1']);
    expect(right.onRead[0].loads).toHaveLength(2);
    expect(
      await json(['explain', join(shouted, 'WEB/app.tsx'), 'web/New.tsx', 'Web/claude.md', 'claude.md:1']),
    ).toEqual(right);
  });

  test.each([[['audit', 'CLAUDE.md']], [['explain', 'web/App.tsx']], [['budget']], [['split', 'claude.md']]])(
    '%j is the same in a working folder of another case',
    async (args) => {
      const { json, shouted } = lenient(FILES);
      expect(await json(args, { PWD: shouted })).toEqual(await json(args));
    },
  );

  test('new writes into a folder that is there under another case', async () => {
    const { json } = lenient({ ...FILES, '.claude/rules/backend/db.md': 'Use transactions.\n' });
    const { path, notices } = await json(['new', 'Backend/api']);
    expect({ path, notices }).toEqual({ path: '.claude/rules/backend/api.md', notices: [] });
  });

  test("the library's cwd and the home folder may be in any case", async () => {
    const { env, cwd, root, shouted } = lenient({ ...FILES, '~/.claude/CLAUDE.md': '@notes/mine.md\n' });
    const code = `const { audit } = await import(process.argv[1]);
      console.log(JSON.stringify(await audit({ cwd: process.argv[2], paths: process.argv.slice(3) })));`;
    const audit = async (home, ...args) => {
      const library = uriOf(join(REPOSITORY, 'dist/index.js'));
      const options = { cwd, env: { ...env, HOME: join(root, home), USERPROFILE: join(root, home) } };
      const { stdout } = await execute(
        process.execPath,
        ['--input-type=module', '-e', code, library, ...args],
        options,
      );
      return JSON.parse(stdout).findings.map(({ file }) => file);
    };
    expect(await audit('home', shouted, join(cwd, 'CLAUDE.md'))).toEqual(['CLAUDE.md']);
    expect(await audit('HOME', shouted)).toEqual(await audit('home', cwd));
  });

  test.each(['claude.md', 'CLAUDE.md'])('%s finds a file that is stored as claude.md', async (name) => {
    const { json, audited } = lenient({ 'claude.md': BROKEN });
    expect(await audited(name)).toEqual(['CLAUDE.md']);
    expect((await json(['explain', name])).memoryFiles).toMatchObject([{ loads: 'launch' }]);
    expect((await json(['explain', `${name}:1`])).lines).toHaveLength(1);
    expect((await json(['split', name])).file).toBe('CLAUDE.md');
  });

  test('audit finds a file that is imported in other letters', async () => {
    const { audited } = lenient({ 'CLAUDE.md': '@Notes/API.md\n', 'notes/api.md': BROKEN });
    for (const name of ['notes', 'notes/api.md', 'Notes/API.md']) expect(await audited(name)).toEqual(['Notes/API.md']);
  });

  test('a report does not replace memory under another case', async () => {
    const { run } = lenient(FILES);
    expect((await run(['audit', '--output', 'claude.md'])).stderr).toContain('reads a file of that name');
  });

  test('accents may be composed in either way, but a pattern sees them as they were written', async () => {
    const files = { [`${DECOMPOSED}/CLAUDE.md`]: BROKEN, '.claude/rules/a.md': scoped([`${COMPOSED}/**`, '*.md']) };
    const { audited, json } = lenient(files, { probe: COMPOSED });
    expect((await audited(COMPOSED)).map((file) => file.normalize())).toEqual([`${COMPOSED}/CLAUDE.md`]);
    const { onRead } = await json(['explain', `${COMPOSED}/a.ts`, `${DECOMPOSED}/a.ts`]);
    expect(onRead.map(({ loads }) => loads.length)).toEqual([2, 1]);
  });

  test('a named file that git spells in another way loads once', async () => {
    const { json, git } = lenient({}, { history: [{ 'web/CLAUDE.md': 'Web.\n' }] });
    git('config', 'core.ignorecase', 'true');
    const id = git('rev-parse', 'HEAD:web/CLAUDE.md');
    git('rm', '-rq', '--cached', 'web');
    git('update-index', '--add', '--cacheinfo', `100644,${id},Web/CLAUDE.md`);
    // Git does not see through the shim, and would take the file for deleted.
    git('update-index', '--skip-worktree', 'Web/CLAUDE.md');
    const names = async (...args) => (await json(['explain', ...args])).onDemand.map(({ path }) => path);
    expect(await names()).toContain('Web/CLAUDE.md');
    expect(await names('web/CLAUDE.md')).toEqual(await names());
  });
});

describe('the editor', () => {
  async function editing(made, folders = [made.cwd]) {
    const editor = await startEditor({ cwd: made.cwd, env: made.env, folders });
    onTestFinished(() => editor.quit());
    return editor;
  }
  const codes = (diagnostics) => diagnostics.map(({ code }) => code);

  // The editor's side waits for diagnostics under the very URI that it sent.
  test.each([
    ['PROJ', 'PROJ/CLAUDE.md', undefined],
    ['PROJ', 'proj/WEB/claude.md', undefined],
    ['proj', 'Proj/.Claude/rules/New.md', undefined],
    ['PROJ', 'proj/notes.md', []],
  ])('in the folder %s checks and edits %s', async (folder, name, git) => {
    const made = lenient(
      { ...FILES, 'CLAUDE.md': '@notes.md\n', 'notes.md': 'A.\n', '.claude/rules/a.md': 'B.\n' },
      { git },
    );
    const editor = await editing(made, [join(made.root, folder)]);
    const path = join(made.root, name);
    expect(codes(await editor.open(path, `${BROKEN}@docs/lost.md\n`))).toEqual(['broken-import', 'broken-import']);
    const start = { line: 0, character: 0 };
    const [action] = await editor.connection.sendRequest('textDocument/codeAction', {
      textDocument: { uri: uriOf(path) },
      range: { start, end: start },
      context: { diagnostics: [] },
    });
    expect(Object.keys(action.edit.changes)).toEqual([uriOf(path)]);
    expect(await editor.edit(path, { text: 'Be brief.\n' })).toEqual([]);
  });

  test.each(['claude.md', 'notes.md'])('follows %s, which the client asks for in other letters', async (name) => {
    const made = lenient({ 'claude.md': '@NOTES.md\n', 'notes.md': 'A.\n', 'a.md': 'A.\n' });
    const editor = await editing(made);
    expect(await editor.open(made.path(name), made.read(name))).toEqual([]);
    expect(codes(await editor.edit(made.path(name), { text: `@a.md\n${BROKEN}` }))).toEqual(['broken-import']);
    const hover = await editor.connection.sendRequest('textDocument/hover', {
      textDocument: { uri: uriOf(made.path(name)) },
      position: { line: 0, character: 2 },
    });
    expect(hover.contents.value).toContain('`a.md`: about');
  });

  test('hears of a change on disk in any case', async () => {
    const made = lenient({ 'CLAUDE.md': BROKEN });
    const editor = await editing(made);
    expect(await editor.open(made.path('CLAUDE.md'), BROKEN)).toHaveLength(1);
    made.write({ 'docs/gone.md': 'Here.\n' });
    const changes = [{ uri: uriOf(join(made.shouted, 'DOCS/gone.md')), type: 1 }];
    expect(await editor.notify('workspace/didChangeWatchedFiles', { changes }, made.path('CLAUDE.md'))).toEqual([]);
  });

  test('a drive letter has one form, and a folder no slash at its end', () => {
    for (const uri of ['file:///c%3A/Code/caf%C3%A9/', 'file:///C:/Code/café'])
      expect(pathOfUri(uri, true)).toBe('C:/Code/café');
    expect(pathOfUri('file:///c%3A/', true)).toBe('C:/');
    expect(pathOfUri('file://server/share/a.md', true)).toBe('//server/share/a.md');
  });
});

test.each([
  ['CLAUDE.md', 'PROJ/claude.md', 'proj'],
  ['claude.md', 'proj/claude.md', 'proj'],
  ['CLAUDE.md', 'proj/CLAUDE.md', 'PROJ'],
])('the hook sees an edit of %s as %s, in the project %s', (stored, edited, folder) => {
  const { env, cwd, root, write } = lenient({ [stored]: 'Be brief.\n' });
  const temporary = join(root, 'tmp');
  mkdirSync(temporary);
  const send = (name, projectFolder, fields) =>
    spawnSync(process.execPath, [CLI, 'claude-hook'], {
      input: JSON.stringify({ hook_event_name: name, session_id: 'one', cwd, ...fields }),
      env: { ...env, TMPDIR: temporary, TEMP: temporary, CLAUDE_PROJECT_DIR: projectFolder },
      encoding: 'utf8',
    }).stdout;
  expect(send('SessionStart', join(root, folder), { source: 'startup' })).toBe('');
  write({ [stored]: BROKEN });
  const call = { tool_name: 'Edit', tool_input: { file_path: join(root, edited), old_string: 'Be brief.' } };
  expect(send('PostToolUse', cwd, call)).toContain('docs/gone.md');
});

test('where the disk tells spellings apart, so does memlint', async ({ skip }) => {
  const { run, audit, explain, path } = project({ ...FILES, 'Web/CLAUDE.md': 'Other.\n', 'web/claude.md': 'Stray.\n' });
  skip(existsSync(path('../PROJ')));
  expect(await run(['audit', 'claude.md'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no such file'),
  });
  expect((await audit({ paths: ['Web'] })).files.map((file) => file.path)).toEqual(['Web/CLAUDE.md']);
  const { onRead, memoryFiles } = await explain({ files: ['WEB/App.tsx', 'web/claude.md'] });
  expect(onRead[0]).toMatchObject({ file: 'WEB/App.tsx', loads: [] });
  expect(memoryFiles).toMatchObject([{ path: 'web/claude.md', loads: 'never' }]);
});
