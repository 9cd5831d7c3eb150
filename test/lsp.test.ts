import { spawn } from 'node:child_process';
import { readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { startEditor, uriOf } from '../scripts/lsp-client.ts';
import { isWindows, project, REPOSITORY, scoped } from './support/project.ts';

const BROKEN = '@docs/gone.md\n';
const codes = (diagnostics) => diagnostics.map(({ code }) => code);
const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });
const applied = (text, { edit }) =>
  TextDocument.applyEdits(TextDocument.create('', '', 0, text), Object.values(edit.changes)[0]);

async function editing(files, { history, git, ...setting } = {}) {
  const made = project(files, { history, git });
  const editor = await startEditor({ cwd: made.cwd, env: made.env, ...setting });
  onTestFinished(() => {
    editor.server.kill();
    return editor.exited;
  });
  const ask = (method, name, params) =>
    editor.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: uriOf(made.path(name)) },
      ...params,
    });
  return {
    ...made,
    editor,
    ask,
    open: (name, text = made.read(name)) => editor.open(made.path(name), text),
    type: (name, text, watched = name) => editor.edit(made.path(name), { text }, made.path(watched)),
    save: (name) =>
      editor.notify('textDocument/didSave', { textDocument: { uri: uriOf(made.path(name)) } }, made.path(name)),
    report: (name, type, watched) =>
      editor.notify(
        'workspace/didChangeWatchedFiles',
        { changes: [{ uri: uriOf(made.path(name)), type }] },
        made.path(watched),
      ),
    actions: (name, line) => ask('codeAction', name, { range: range(line, 0, 0), context: { diagnostics: [] } }),
    hover: async (name, line, character) =>
      (await ask('hover', name, { position: { line, character } }))?.contents.value,
    sent: (method) => editor.received.filter((message) => message.method === method).map(({ params }) => params),
  };
}

describe('diagnostics', () => {
  test('follow unsaved text, and go when the file closes', async () => {
    const { open, type, editor, path, read } = await editing({ 'CLAUDE.md': '# App\n' });
    expect(await open('CLAUDE.md')).toEqual([]);
    expect(await type('CLAUDE.md', `# App\n\n${BROKEN}`)).toMatchObject([
      { code: 'broken-import', source: 'memlint', severity: 1, range: range(2, 0, 13) },
    ]);
    expect(read('CLAUDE.md')).toBe('# App\n');
    expect(await editor.close(path('CLAUDE.md'))).toEqual([]);
    expect(await editor.quit()).toBe(0);
  });

  test('count UTF-16 units, with a BOM and CRLF', async () => {
    const { open } = await editing({ 'CLAUDE.md': '' });
    const found = await open('CLAUDE.md', '\uFEFF😀 @docs/a.md\r\n\r\n😀 @docs/b.md\r\n');
    expect(found.map((one) => one.range)).toEqual([range(0, 4, 14), range(2, 3, 13)]);
  });

  test('mark the first line for a fault of the whole file, and see the encoding on disk', async () => {
    const { open, path } = await editing({ 'CLAUDE.md': '' });
    writeFileSync(path('CLAUDE.md'), Buffer.from('\uFEFF# App\n', 'utf16le'));
    expect(await open('CLAUDE.md', '# App\n')).toMatchObject([{ code: 'bad-encoding', range: range(0, 0, 5) }]);
  });

  test.each([
    ['CLAUDE.md', undefined],
    ['.claude/rules/new.md', undefined],
    ['lib/new/CLAUDE.md', undefined],
    ['lib/CLAUDE.md', []],
  ])('cover %s before it is saved', async (name, git) => {
    const { open } = await editing({ 'lib/a.ts': '' }, { git });
    expect(codes(await open(name, BROKEN))).toEqual(['broken-import']);
  });

  test('cover a file once unsaved text imports it', async () => {
    const { open, type, editor, path } = await editing({ 'CLAUDE.md': '# App\n', 'a.md': BROKEN });
    expect(await open('a.md')).toEqual([]);
    await open('CLAUDE.md');
    expect(codes(await type('CLAUDE.md', '@a.md\n', 'a.md'))).toEqual(['broken-import']);
    expect(await editor.close(path('CLAUDE.md'), path('a.md'))).toEqual([]);
  });

  test.skipIf(isWindows)('reach a file by its link and by its own name', async () => {
    const { open, path } = await editing({ 'notes.md': '# App\n' });
    symlinkSync('notes.md', path('CLAUDE.md'));
    expect(codes(await open('CLAUDE.md', BROKEN))).toEqual(['broken-import']);
    expect(codes(await open('notes.md', BROKEN))).toEqual(['broken-import']);
  });

  test("cover the user's own memory, and keep two projects apart", async () => {
    const { open, editor, env } = await editing({ 'CLAUDE.md': BROKEN, '~/.claude/CLAUDE.md': '# Me\n' });
    const other = project({ 'CLAUDE.md': BROKEN, 'docs/gone.md': 'Here.\n' });
    expect(codes(await open('CLAUDE.md'))).toEqual(['broken-import']);
    expect(await editor.open(other.path('CLAUDE.md'), BROKEN)).toEqual([]);
    expect(codes(await editor.open(join(env.HOME, '.claude/CLAUDE.md'), BROKEN))).toEqual(['broken-import']);
  });

  test('leave out what the baseline holds', async () => {
    const { open, run } = await editing({ 'CLAUDE.md': BROKEN });
    await run(['audit', '--write-baseline']);
    expect(await open('CLAUDE.md', `${BROKEN}@docs/new.md\n`)).toMatchObject([{ range: range(1, 0, 12) }]);
  });

  test('are sent for the last of a burst of edits, and not for each', async () => {
    const { open, type, sent } = await editing({ 'CLAUDE.md': '# App\n' });
    await open('CLAUDE.md');
    const burst = Array.from({ length: 50 }, (_, at) => type('CLAUDE.md', at < 49 ? `@docs/${at}.md\n` : '# App\n'));
    expect(await burst.at(-1)).toEqual([]);
    expect(sent('textDocument/publishDiagnostics').length).toBeLessThan(25);
  });
});

describe('other files', () => {
  const history = [{ 'CLAUDE.md': 'Start at `src/old.ts`.\n', 'src/old.ts': 'export const a = 1;\n' }];

  test('are watched, and an open tab does not keep a deleted one alive', async () => {
    const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
    const { open, path, report, sent } = await editing({}, { history, capabilities });
    await open('src/old.ts');
    expect(await open('CLAUDE.md')).toEqual([]);
    expect(sent('client/registerCapability')).toHaveLength(1);
    rmSync(path('src/old.ts'));
    expect(codes(await report('src/old.ts', 3, 'CLAUDE.md'))).toEqual(['stale-path']);
  });

  test('are looked at on save, where the editor cannot watch', async () => {
    const { open, path, save, sent } = await editing({}, { history });
    await open('CLAUDE.md');
    renameSync(path('src/old.ts'), path('src/new.ts'));
    expect(codes(await save('CLAUDE.md'))).toEqual(['stale-path']);
    expect(sent('client/registerCapability')).toEqual([]);
  });

  test('are looked at on the next keystroke after git has changed', async () => {
    const { open, git, type, read } = await editing({}, { history });
    await open('CLAUDE.md');
    git('mv', 'src/old.ts', 'src/new.ts');
    expect(codes(await type('CLAUDE.md', `${read('CLAUDE.md')}\n`))).toEqual(['stale-path']);
  });

  test('a name is searched for again once a source has changed', async () => {
    const history = [{ 'CLAUDE.md': 'Call `loadLedger()` first.\n', 'src/a.ts': 'export function loadLedger() {}\n' }];
    const { open, write, report } = await editing({}, { history });
    // Only the search of a file that has rested this long is kept.
    const rest = () => new Promise((resolve) => setTimeout(resolve, 2100));
    await rest();
    expect(await open('CLAUDE.md')).toEqual([]);
    write({ 'src/a.ts': 'export function readLedger() {}\n' });
    await rest();
    expect(codes(await report('src/a.ts', 2, 'CLAUDE.md'))).toEqual(['stale-identifier']);
  });

  test('a broken configuration is one message, until it is mended', async () => {
    const { open, type, write, report, sent } = await editing({ 'CLAUDE.md': BROKEN, '.memlint.yaml': 'rules: [' });
    expect(await open('CLAUDE.md')).toEqual([]);
    await type('CLAUDE.md', `${BROKEN}\n`);
    expect(sent('window/showMessage')).toEqual([{ type: 1, message: expect.stringContaining('.memlint.yaml') }]);
    write({ '.memlint.yaml': 'version: 1\nrules:\n  broken-import: warning\n' });
    expect(await report('.memlint.yaml', 2, 'CLAUDE.md')).toMatchObject([{ severity: 2 }]);
  });
});

describe('code actions', () => {
  test('a safe fix is preferred, and keeps a BOM and CRLF', async () => {
    const text = '\uFEFF😀 Start at `src/old.ts`.\r\nThen test.\r\n';
    const { open, git, actions } = await editing({}, { history: [{ 'CLAUDE.md': text, 'src/old.ts': 'let a;\n' }] });
    git('mv', 'src/old.ts', 'src/new.ts');
    await open('CLAUDE.md');
    const [fix, suppression] = await actions('CLAUDE.md', 0);
    expect([fix.isPreferred, suppression.isPreferred]).toEqual([true, false]);
    expect(applied(text, fix)).toBe(text.replace('old', 'new'));
    expect(applied(text, suppression)).toBe(`\uFEFF<!-- memlint-disable-next-line stale-path -->\r\n${text.slice(1)}`);
  });

  test('an unsafe fix is offered, but not preferred', async () => {
    const { open, actions } = await editing({ 'CLAUDE.md': '@docs/api.md\n', 'guides/api.md': 'The API.\n' });
    await open('CLAUDE.md');
    const [fix] = await actions('CLAUDE.md', 0);
    expect(fix).toMatchObject({ title: expect.stringMatching(/^Unsafe fix/), isPreferred: false });
    expect(applied('@docs/api.md\n', fix)).toBe('@guides/api.md\n');
  });

  test('a suppression works wherever it is offered, and keeps the structure', async () => {
    const name = '.claude/rules/a.md';
    const history = [{ [name]: 'Run:\n\n```sh\nnode src/old.js\n```\n', 'src/old.js': 'a\n', 'src/a.ts': '' }];
    const { open, type, actions, git, write } = await editing({}, { history });
    git('rm', '-q', 'src/old.js');
    write({ '.memlint.yaml': 'version: 1\nrules:\n  paths-array: off\n' });
    await open(name);
    const LINE = '<!-- memlint-disable-next-line broken-import -->';
    const FILE = '<!-- memlint-disable-file broken-import -->';
    // Each text is the result. Without its comment, it is the start.
    for (const expected of [
      `# A\n\n${LINE}\n@x/y.md\n`,
      `One line, ${LINE}\nand @x/y.md too.\n`,
      `- a\n${LINE}\n- @x/y.md\n- c\n`,
      `- a\n  - b\n  ${LINE}\n  - @x/y.md\n`,
      `1. a ${LINE}\n1. @x/y.md\n`,
      `> ${LINE}\n> @x/y.md\n`,
      `| a | b |\n|---|---|\n| c | d ${LINE} |\n| e | @x/y.md |\n`,
      `${FILE}\n| a | b |\n|---|---|\n| e | @x/y.md |\n`,
      `---\npaths: src/**\n---\n${FILE}\n| a |\n|---|\n| @x/y.md |\n`,
      '---\npaths:\n  - "src/**"\n  # memlint-disable-next-line dead-glob\n  - "nowhere/**"\n---\nTest it.\n',
      '<!-- memlint-disable-file stale-path -->\nRun:\n\n```sh\nnode src/old.js\n```\n',
    ]) {
      const text = expected.replace(/^[ >]*(?:<!--|#) memlint.*\n| <!-- memlint.*-->/m, '');
      const [finding] = await type(name, text);
      const offered = (await actions(name, finding.range.start.line)).filter(({ title }) => /^Suppress/.test(title));
      expect.soft(applied(text, offered[0])).toBe(expected);
      for (const action of offered) expect.soft(await type(name, applied(text, action)), expected).toEqual([]);
    }
  });
});

describe('hover and links', () => {
  test('a pattern shows its files, as code', async () => {
    const name = '.claude/rules/a.md';
    const files = { 'src/a.ts': '', 'src/[x](y).ts': '', 'src/gen.ts': '', 'b.ts': '' };
    const { open, hover } = await editing({ ...files, [name]: scoped(['src/*.ts', '!src/gen.ts']) });
    await open(name);
    expect(await hover(name, 2, 7)).toBe(
      'Matches 2 files.\n\n- `src/[x](y).ts`\n- `src/a.ts`\n\nA negation leaves out 1 more.',
    );
    expect(await hover(name, 3, 7)).toBe('Leaves out 1 file.\n\n- `src/gen.ts`');
    expect(await hover(name, 5, 2)).toBeUndefined();
  });

  test('an import shows its tokens', async () => {
    const { open, hover, explain } = await editing({
      'CLAUDE.md': '@a.md\n',
      'a.md': 'See @b.md\n',
      'b.md': 'Test.\n',
    });
    const [, a, b] = (await explain()).launch.map(({ tokens }) => tokens);
    await open('CLAUDE.md');
    expect(await hover('CLAUDE.md', 0, 2)).toBe(
      `\`a.md\`: about ${a} tokens in 1 line.\n\nAbout ${a + b} tokens with the 1 file that it imports.`,
    );
  });

  test('no message repeats a secret', async () => {
    const key = ['AKIA', 'Q7R2M9X4K1P8W3Z6'].join('');
    const { open, hover, actions } = await editing({ 'CLAUDE.md': `@${key}.md\n`, [`${key}.md`]: 'Test.\n' });
    const all = JSON.stringify([
      await open('CLAUDE.md'),
      await hover('CLAUDE.md', 0, 2),
      await actions('CLAUDE.md', 0),
    ]);
    expect(all).toContain('****.md');
    expect(all).not.toContain(key);
  });

  test('imports and paths link to the files that they clearly name', async () => {
    const text = '@a.md\n\nSee `src/main.ts`, [this](a.md), `index.ts` and `src/gone.ts`.\n';
    const files = { 'a.md': 'A.\n', 'src/main.ts': '', 'x/index.ts': '', 'y/index.ts': '' };
    const { open, ask, path } = await editing({ ...files, 'CLAUDE.md': text });
    await open('CLAUDE.md');
    expect(await ask('documentLink', 'CLAUDE.md')).toEqual([
      { range: range(0, 0, 5), target: uriOf(path('a.md')) },
      { range: range(2, 5, 16), target: uriOf(path('src/main.ts')) },
      { range: range(2, 26, 30), target: uriOf(path('a.md')) },
    ]);
  });
});

describe('the process', () => {
  test('ends with the editor that --clientProcessId names', async () => {
    const owner = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
    const { editor } = await editing({}, { flags: [`--clientProcessId=${owner.pid}`] });
    owner.kill();
    expect(await editor.exited).toBe(1);
  });

  test('needs --stdio', async () => {
    expect(await project({}).run(['lsp'])).toMatchObject({ status: 2, stderr: expect.stringContaining('--stdio') });
  });

  test("other commands do not load the protocol's library", () => {
    const holdsLibrary = (name) => readFileSync(join(REPOSITORY, 'dist', name)).includes('$/cancelRequest');
    expect(['cli.js', 'core.js', 'lazy-connect.js'].filter(holdsLibrary)).toEqual(['lazy-connect.js']);
  });
});
