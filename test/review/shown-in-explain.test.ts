import { expect, test } from 'vitest';
import { project } from '../support/project.ts';
import { RECORD, reviewedProject, SHOP } from '../support/reviewed-project.ts';
import { githubToken } from '../support/tokens.ts';

const passageAt = async (made, line) => (await made.explain({ files: [`CLAUDE.md:${line}`] })).lines[0].passage;

test('a line has the answers of its passage, and their pins', async () => {
  const made = await reviewedProject();
  expect(await passageAt(made, 6)).toMatchObject({
    line: 6,
    state: 'answered',
    answers: [
      {
        verdict: 'false',
        says: 'port 3000',
        correction: 'port 8080',
        reason: 'The server sets another port.',
        stands: true,
        pins: [{ state: 'holds', path: 'src/server.py', line: 1, quote: 'PORT = 8080' }],
      },
    ],
  });
  made.replace('src/mail.py', 'wait = 1', 'wait = 2');
  expect(await passageAt(made, 5)).toMatchObject({
    line: 4,
    state: 'due',
    answers: [{ stands: false, pins: [{ state: 'holds' }, { state: 'broken', now: 'wait = 2' }] }],
  });
  const { stdout } = await made.run(['explain', 'CLAUDE.md:5', 'CLAUDE.md:6']);
  expect(stdout).toMatch(/due again.*\n.*a model judged it true\n +holds .*\n +broken +src.mail.py:2 had "wait = 1"/);
  expect(stdout).toMatch(/"port 3000": a model judged it false\n +write +"port 8080"\n +reason +The server/);
});

test('a passage without an answer says so, and a heading is none', async () => {
  const made = project(SHOP);
  expect([await passageAt(made, 1), await passageAt(made, 8)]).toEqual([
    undefined,
    { line: 8, state: 'due', answers: [] },
  ]);
  expect((await made.run(['explain', 'CLAUDE.md:8'])).stdout).toContain('Not reviewed yet');
});

test("a record's text is masked, and cannot steer the terminal", async () => {
  const made = await reviewedProject();
  const token = githubToken();
  const record = JSON.parse(made.read(RECORD));
  Object.assign(
    record.answers.find(({ verdict }) => verdict === 'false'),
    {
      correction: token,
      reason: `\x1b[2J ${token}`,
      evidence: [
        { file: `src/${token}`, quote: token },
        { folder: 'src', names: [token] },
      ],
    },
  );
  made.write({ [RECORD]: JSON.stringify(record) });
  for (const format of ['text', 'json']) {
    const { stdout } = await made.run(['explain', 'CLAUDE.md:6', '--format', format]);
    expect(stdout).toContain('*'.repeat(token.length));
    expect(stdout).not.toContain(token.slice(4));
    expect(stdout).not.toContain('\x1b');
  }
});
