import { expect, onTestFinished, test } from 'vitest';
import { startEditor, uriOf } from '../../scripts/lsp-client.ts';
import { ANSWERS, RECORD, reviewedProject, SHOP } from '../support/reviewed-project.ts';

const [INFORMATION, HINT] = [3, 4];
const changedIn = (diagnostics) => diagnostics.filter(({ code }) => code === 'evidence-changed');

/** An editor with CLAUDE.md open. Each event gives the diagnostics of that file. */
async function editing(answers = ANSWERS) {
  const made = await reviewedProject(SHOP, answers);
  const editor = await startEditor({ cwd: made.cwd, env: made.env });
  onTestFinished(() => {
    editor.server.kill();
    return editor.exited;
  });
  const memory = made.path('CLAUDE.md');
  const document = (name) => ({ uri: uriOf(made.path(name)) });
  const ask = (method, params) =>
    editor.connection.sendRequest(`textDocument/${method}`, { textDocument: document('CLAUDE.md'), ...params });
  return {
    ...made,
    ask,
    first: await editor.open(memory, made.read('CLAUDE.md')),
    open: (name) => editor.open(made.path(name), made.read(name)),
    type: (name, text) => editor.edit(made.path(name), { text }, memory),
    save: (name) => editor.notify('textDocument/didSave', { textDocument: document(name) }, memory),
    report: (name) =>
      editor.notify('workspace/didChangeWatchedFiles', { changes: [{ ...document(name), type: 2 }] }, memory),
    hover: async (line) => (await ask('hover', { position: { line, character: 4 } }))?.contents.value,
    messages: () => editor.received.filter(({ method }) => method === 'window/showMessage'),
  };
}

test('a pin that breaks on disk is information until it is committed, and then a hint', async () => {
  const { first, replace, report, commit, save, path } = await editing();
  expect(changedIn(first)).toEqual([]);
  replace('src/log.py', '10', '5');
  expect(changedIn(await report('src/log.py'))).toMatchObject([
    {
      severity: INFORMATION,
      message: expect.stringContaining('had "backups = 10", and now has "backups = 5"'),
      relatedInformation: [{ location: { uri: uriOf(path('src/log.py')), range: { start: { line: 1 } } } }],
    },
  ]);
  replace('src/log.py', '5', '6');
  expect(changedIn(await report('src/log.py'))[0].message).toContain('"backups = 6"');
  commit();
  expect(changedIn(await save('CLAUDE.md'))).toMatchObject([{ severity: HINT }]);
  replace('src/log.py', '6', '10');
  expect(changedIn(await report('src/log.py'))).toEqual([]);
});

test('an absence is watched in files that no pin names', async () => {
  const evidence = [{ in: 'src', count: 'eval', times: 0 }];
  const { write, report } = await editing({ Logs: { verdict: 'true', evidence } });
  write({ 'src/mail.py': 'eval(text)\n' });
  expect(changedIn(await report('src/mail.py'))).toMatchObject([{ severity: INFORMATION }]);
});

test('a pin follows the cited file as it is typed and saved', async () => {
  const { open, type, write, save } = await editing();
  await open('src/log.py');
  expect(changedIn(await type('src/log.py', 'backups = 5\n'))).toMatchObject([{ severity: INFORMATION }]);
  write({ 'src/log.py': 'backups = 5\n' });
  expect(changedIn(await save('src/log.py'))).toMatchObject([{ severity: INFORMATION }]);
});

test('the record counts once it is on disk, and a damaged one is one message until it is mended', async () => {
  const { open, type, read, write, report, run, messages } = await editing();
  const whole = read(RECORD);
  await open(RECORD);
  write({ [RECORD]: '{' });
  type(RECORD, '{');
  expect(await report(RECORD)).toEqual([]);
  await type('CLAUDE.md', read('CLAUDE.md'));
  expect(messages()).toMatchObject([{ params: { type: 1, message: expect.stringContaining(RECORD) } }]);
  // The tab still holds the half-typed text.
  write({ [RECORD]: whole });
  expect(await report(RECORD)).toMatchObject([{ code: 'contradicted', severity: 2 }]);
  await run(['review', '--overrule', 'CLAUDE.md:6']);
  expect(await report(RECORD)).toEqual([]);
});

test('a correction is a quick fix, but not the preferred one', async () => {
  const { ask } = await editing();
  const start = { line: 5, character: 0 };
  const [fix] = await ask('codeAction', { range: { start, end: start }, context: { diagnostics: [] } });
  expect(fix).toMatchObject({ title: 'Unsafe fix: write "port 8080"', isPreferred: false });
  expect(Object.values(fix.edit.changes)).toMatchObject([[{ newText: 'port 8080' }]]);
});

test('the hover on a passage shows its answer, and nothing where there is none', async () => {
  const { hover, replace, report } = await editing();
  expect(await hover(5)).toBe(`Review: a model judged it false: \`port 3000\`
- Correction: \`port 8080\`
- Reason: \`The server sets another port.\`
- Evidence (holds): \`src/server.py:1 has "PORT = 8080"\``);
  expect([await hover(0), await hover(7)]).toEqual([undefined, undefined]);
  replace('src/log.py', '10', '5');
  await report('src/log.py');
  expect(await hover(2)).toMatch(/judged it true.*\n- Evidence \(broken\).*backups = 5.*\n\n.*due/);
});
