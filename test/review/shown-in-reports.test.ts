import { Lexer, walkTokens } from 'marked';
import { describe, expect, test } from 'vitest';
import { ANSWERS, projectOfMany, reviewedProject, SHOP } from '../support/reviewed-project.ts';

const CHANGE = 'src/log.py:2 had "backups = 10", and now has "backups = 5"';
const heightOf = (text) =>
  text
    .trimEnd()
    .split('\n')
    .reduce((lines, line) => lines + (Math.ceil(line.length / 80) || 1), 0);
const outputOf = async (made, ...args) => (await made.run(['audit', ...args])).stdout;

async function withBrokenPin() {
  const made = await reviewedProject(SHOP, { Logs: ANSWERS.Logs, mailer: ANSWERS.mailer });
  made.replace('src/log.py', '10', '5');
  made.git('add', '-A');
  return made;
}

describe('a pin that a change breaks', () => {
  test('is shown before a commit with the statement and both codes, and fails nothing', async () => {
    const { spawn } = await withBrokenPin();
    const { status, stdout } = await spawn(['audit', '--staged', '--max-warnings', '0'], { env: { PRE_COMMIT: '1' } });
    expect(status).toBe(0);
    expect(stdout).toContain('3 │ - Logs keep ten backups.');
    expect(stdout).toContain(CHANGE);
  });

  test('is shown in full until it is committed, and then only by --since', async () => {
    const made = await withBrokenPin();
    made.replace('src/mail.py', 'wait = 1', 'wait = 2');
    expect(await outputOf(made)).toContain(CHANGE);
    made.commit();
    const old = await outputOf(made);
    expect(old).toMatch(/^info\[evidence-changed\]: CLAUDE.md:3 and 1 more: .*; run memlint review\n/);
    expect(old + (await outputOf(made, '--format', 'markdown'))).not.toContain('backups');
    const since = await outputOf(made, '--since', 'HEAD~1');
    expect(since).toContain(CHANGE);
    expect(since).toContain('statement: The mailer retries three times, and waits a second between tries.');
  });

  test('is shown in full where its code had moved to another file', async () => {
    const made = await reviewedProject();
    made.write({ 'src/log.py': 'level = "info"\n', 'src/rotate.py': 'backups = 10\n' });
    made.commit();
    made.replace('src/rotate.py', '10', '5');
    made.git('add', '-A');
    expect(await outputOf(made, '--staged')).toContain('had "backups = 10"');
  });

  test('has its statement in Markdown, annotations and SARIF', async () => {
    const made = await withBrokenPin();
    const inFormat = (format) => outputOf(made, '--staged', '--format', format);
    expect(await inFormat('markdown')).toContain(
      '  - Found: `ten backups`\n  - Cause: `src/log.py:2` had `backups = 10`, and now has `backups = 5`\n',
    );
    expect(await inFormat('github')).toMatch(/^::notice .*%0AStatement: "ten backups"%0ACause: src.log.py:2 had/);
    const { stdout } = await made.run(['audit', '..', '--format', 'sarif'], { cwd: made.path('src') });
    expect(JSON.parse(stdout).runs[0].results).toMatchObject([
      {
        level: 'note',
        message: { text: expect.stringContaining('Statement: "ten backups"') },
        relatedLocations: [{ physicalLocation: { artifactLocation: { uri: 'src/log.py' }, region: { startLine: 2 } } }],
      },
    ]);
  });

  test('stays text in a comment', async () => {
    const made = await reviewedProject();
    made.replace('src/log.py', '10', '"` @team [a](http://x.example) <b> ``"');
    const markdown = await outputOf(made, '--format', 'markdown');
    const outside = [];
    walkTokens(new Lexer().lex(markdown), ({ type, tokens, items, raw }) => {
      if (type === 'link' || (type !== 'codespan' && !tokens && !items)) outside.push(raw);
    });
    expect(markdown).toContain('@team');
    expect(outside.join(' ')).not.toMatch(/@team|x\.example|<b>/);
  });

  test('forty stay within the length of a report, and are not called out of date', async () => {
    const made = await projectOfMany(40, 'true');
    made.replace('settings.py', /= 10/g, '= 7');
    const text = await outputOf(made, '--since', 'HEAD');
    expect(heightOf(text)).toBeLessThanOrEqual(80);
    expect(text).toContain(
      '  • .claude/rules/a.md:1: "ten jobs"\n    settings.py:2 had "Q1_SIZE = 10", and now has "Q1_SIZE = 7"\n',
    );
    const markdown = await outputOf(made, '--since', 'HEAD', '--format', 'markdown');
    expect(markdown.match(/had `Q\d+_SIZE = 10`, and now has `Q\d+_SIZE = 7`/g)).toHaveLength(40);
    expect(text + (await outputOf(made, '--rule', 'evidence-changed=warning'))).not.toContain('out of date');
  });

  test('puts its file up for review in the scorecard', async () => {
    const made = await withBrokenPin();
    expect(await outputOf(made, '--scorecard')).toMatch(/^needs-review +CLAUDE.md .* evidence-changed\n/);
    expect(await outputOf(made, '--scorecard', 'CLAUDE.md')).toMatch(/\nwarn +evidence-changed +line 3/);
  });
});

describe('a statement that was judged false', () => {
  test('is overruled by the command that its report gives, in place of a suppression', async () => {
    const made = await reviewedProject(SHOP, { listens: { ...ANSWERS.listens, correction: undefined } });
    const text = await outputOf(made);
    expect(text).toContain('a model judged this statement false');
    expect(text).not.toContain('memlint-disable');
    expect(await outputOf(made, '--scorecard')).toMatch(/^stale +CLAUDE.md .* contradicted\n/);
    await made.run(/^If the model is wrong: memlint (.*)$/m.exec(text)[1].split(' '));
    expect((await made.audit()).findings).toEqual([]);
  });

  test('forty each have their evidence and correction, and one way to overrule', async () => {
    const made = await projectOfMany(40, 'false');
    const [text, markdown] = [await outputOf(made), await outputOf(made, '--format', 'markdown')];
    expect(heightOf(text)).toBeLessThanOrEqual(80);
    expect(text).toContain(`warning[contradicted]: a model judged this statement false (40 places)
  • .claude/rules/a.md:1: "ten jobs" should be "five jobs"
    settings.py:2 has "Q1_SIZE = 5"
    the model's reason: The setting is 5
`);
    expect(markdown.match(/`ten jobs` should be `five jobs`\n {4}- `settings.py:\d+` has/g)).toHaveLength(40);
    for (const report of [text, markdown]) expect(report.match(/--overrule FILE:LINE/g)).toHaveLength(1);
  });
});
