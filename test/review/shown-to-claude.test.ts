import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ANSWERS, projectOfMany, reviewedProject, SHOP } from '../support/reviewed-project.ts';
import { CLI } from '../support/run.ts';

/** Each event gives what the model was told. */
function conversation(made) {
  const temporary = join(made.root, 'tmp');
  mkdirSync(temporary);
  const env = { ...made.env, TMPDIR: temporary, TEMP: temporary, CLAUDE_PROJECT_DIR: made.cwd };
  function send(name, fields) {
    const input = JSON.stringify({ hook_event_name: name, session_id: 'one', cwd: made.cwd, ...fields });
    const { stdout } = spawnSync(process.execPath, [CLI, 'claude-hook'], { env, input, encoding: 'utf8' });
    const { systemMessage, hookSpecificOutput } = JSON.parse(stdout || '{}');
    expect(systemMessage ?? '').not.toContain('could not check');
    return hookSpecificOutput?.additionalContext;
  }
  const call = (tool_name, tool_input) => send('PostToolBatch', { tool_calls: [{ tool_name, tool_input }] });
  return {
    ...made,
    start: () => send('SessionStart', { source: 'startup' }),
    shell: () => call('Bash', { command: './change.sh' }),
    edit(path, old_string, new_string) {
      made.replace(path, old_string, new_string);
      return call('Edit', { file_path: made.path(path), old_string, new_string });
    },
  };
}

async function started(...setting) {
  const chat = conversation(await reviewedProject(...setting));
  chat.start();
  return chat;
}

test('a pin that an edit breaks is told once, as a reason to look again', async () => {
  const chat = await started();
  const told = chat.edit('src/log.py', '10', '5');
  expect(told.split('\n')).toEqual([
    expect.stringContaining('Look at each again'),
    '- "CLAUDE.md:3" [evidence-changed] It says "ten backups". "src/log.py:2" had "backups = 10", and now has "backups = 5".',
  ]);
  expect(told).not.toMatch(/false|broken/);
  expect(chat.edit('src/log.py', '5', '6')).toBeUndefined();
  chat.commit();
  expect(chat.shell()).toBeUndefined();
  expect(chat.start()).not.toContain('evidence-changed');
});

test('of two pins of a statement, each is told when it breaks, and neither when it is mended', async () => {
  const chat = await started();
  expect(chat.edit('src/mail.py', '3', '4')).toContain('"retries = 4"');
  const second = chat.edit('src/mail.py', '1', '2');
  expect(second).toContain('"wait = 2"');
  expect(second).not.toContain('retries =');
  expect(chat.edit('src/mail.py', '4', '3')).toBeUndefined();
});

test.each([
  [{ in: 'src', count: 'eval', times: 0 }, { 'src/log.py': 'eval(text)\n' }, '"src/log.py:1" now has "eval(text)".'],
  [{ folder: 'src' }, { 'src/new.py': 'a = 1\n' }, '"src" has changed.'],
  [{ file: 'src/log.py', quote: 'backups = 10' }, { 'src/log.py': null }, '"src/log.py" no longer has "backups = 10".'],
])('the change to %j is told', async (pin, change, words) => {
  const chat = await started(SHOP, { Logs: { verdict: 'true', evidence: [pin] } });
  chat.write(change);
  expect(chat.shell()).toContain(words);
});

test('a commit in the same batch hides nothing', async () => {
  const chat = await started();
  chat.replace('src/log.py', '10', '5');
  chat.commit();
  expect(chat.shell()).toContain('"backups = 5"');
});

test('a hook that first fires after the edit tells of that edit only', async () => {
  const chat = conversation(await reviewedProject());
  chat.replace('src/mail.py', '3', '4');
  expect(chat.edit('src/log.py', '10', '5').match(/CLAUDE.md:\d/g)).toEqual(['CLAUDE.md:3']);
});

test('an edit of a pinned file that breaks no pin starts no audit', async () => {
  const chat = await started();
  // An audit would report this.
  chat.replace('src/mail.py', '3', '4');
  expect(chat.edit('src/log.py', '"info"', '"debug"\nsize = 1')).toBeUndefined();
  expect(chat.shell()).toContain('"retries = 4"');
});

test('long code is cut to the words that differ', async () => {
  const quote = 'export const MOST_BACKUPS: number = 10';
  const chat = await started(
    { ...SHOP, 'log.ts': `${quote};\n` },
    { Logs: { verdict: 'true', evidence: [{ file: 'log.ts', quote }] } },
  );
  expect(chat.edit('log.ts', '10', '5')).toContain(
    'had "…MOST_BACKUPS: number = 10", and now has "…MOST_BACKUPS: number = 5;"',
  );
});

test("at the start, a model's judgement is set apart from what is known", async () => {
  const chat = conversation(await reviewedProject());
  const judged = chat.start();
  expect(judged).toMatch(/^memlint: .* a model judged .*\n- "CLAUDE.md:6" .*proposed "port 8080"\.$/);
  expect(judged).not.toMatch(/known to be false|another port/);
  chat.write({ 'CLAUDE.md': `${SHOP['CLAUDE.md']}\n@docs/gone.md\n` });
  expect(chat.start()).toMatch(/known to be false.*\n.*broken-import.*\n.*a model judged.*\n.*contradicted/);
});

test('a long correction stays out', async () => {
  const correction = 'whichever port the operator has chosen';
  const told = conversation(await reviewedProject(SHOP, { listens: { ...ANSWERS.listens, correction } })).start();
  expect(told).toContain('"src/server.py:1"');
  expect(told).not.toContain('whichever');
});

test('many broken pins stay within the length of a message', async () => {
  const chat = conversation(await projectOfMany(40, 'true'));
  chat.start();
  chat.replace('settings.py', /= 10/g, '= 7');
  const told = chat.shell();
  expect(told.length).toBeLessThan(2000);
  expect(told.match(/^- /gm).length + Number(/leaves out (\d+)/.exec(told)[1])).toBe(40);
});
