import { describe, expect, test } from 'vitest';
import { RULES } from '../../rules/index.ts';
import { adviceOf, project, scoped } from '../support/project.ts';

const RULE = '.claude/rules/api.md';
const ORDER = '- Validate each request body.\n';
const FACT = '- The ledger has one row for each invoice.\n';
const JAPANESE = '- リクエストは MUST 検証すること。\n';
const advise = (rule, files) => adviceOf(rule, { 'src/a.ts': '', ...files });
const inRoot = (rule, text) => advise(rule, { 'CLAUDE.md': text });

describe('instruction-count', () => {
  test('adds up the files of the launch, and points at the first instruction over the limit', async () => {
    const findings = await advise('instruction-count', { 'CLAUDE.md': ORDER.repeat(100), [RULE]: ORDER.repeat(60) });
    expect(findings).toMatchObject([{ file: RULE, line: 51, message: expect.stringContaining('160 instructions') }]);
  });

  test.each([
    ['exactly the limit', { 'CLAUDE.md': ORDER.repeat(150) }],
    ['facts', { 'CLAUDE.md': FACT.repeat(200) }],
    ['labels', { 'CLAUDE.md': '- Build Tools: Maven\n'.repeat(200) }],
    ['scoped rules', { [RULE]: scoped('src/**', ORDER.repeat(200)) }],
    ['other languages', { 'CLAUDE.md': JAPANESE.repeat(200) }],
  ])('leaves alone %s', async (_, files) => expect(await advise('instruction-count', files)).toEqual([]));

  test('takes its limit from the configuration', async () => {
    const configuration = 'version: 1\nrules:\n  instruction-count: { maxInstructions: 2 }\n';
    const findings = await advise('instruction-count', {
      'CLAUDE.md': ORDER.repeat(3),
      '.memlint.yaml': configuration,
    });
    expect(findings).toMatchObject([{ line: 3 }]);
  });
});

describe('weak-description', () => {
  const described = (text) => advise('weak-description', { [RULE]: `---\ndescription: ${text}\n---\n${ORDER}` });

  test.each([
    ['""', 'no description'],
    ['General coding guidelines', 'names no subject'],
    ['x'.repeat(100), '100 characters'],
  ])('reports %s', async (text, cause) => {
    expect(await described(text)).toMatchObject([{ line: 2, cause: expect.stringContaining(cause) }]);
  });

  test.each(['API rules', 'API の規約', 'x'.repeat(99)])('accepts %s', async (text) => {
    expect(await described(text)).toEqual([]);
  });

  test('asks for one in rules only', async () => {
    expect(await advise('weak-description', { [RULE]: ORDER, 'CLAUDE.md': FACT })).toMatchObject([{ file: RULE }]);
  });
});

describe('missing-example', () => {
  test.each([
    ['40 orders', ORDER.repeat(40), 1],
    ['30 orders', ORDER.repeat(30), 0],
    ['a code block', `${ORDER.repeat(40)}\n\`\`\`ts\nparse(body);\n\`\`\`\n`, 0],
    ['an example in words', `${ORDER.repeat(40)}- Reject odd ids, e.g. zero.\n`, 0],
    ['facts', FACT.repeat(40), 0],
    ['another language', JAPANESE.repeat(40), 0],
  ])('%s', async (_, text, amount) => expect(await advise('missing-example', { [RULE]: text })).toHaveLength(amount));
});

describe('buried-rule', () => {
  const critical = '\nCRITICAL: never edit a released migration.\n\n';
  test.each([
    ['a critical order at the end', FACT.repeat(90) + critical, 1],
    ['a last section of critical rules', `${FACT.repeat(90)}\n## Critical rules\n\n${ORDER}`, 1],
    ['NEVER at the end', `${FACT.repeat(90)}- NEVER push to main.\n`, 1],
    ['NEVER in a subsection', `${FACT.repeat(90)}\n### Mocks\n\n- NEVER mock the clock.\n`, 0],
    ['a warning about one subject', `${FACT.repeat(90)}- IMPORTANT for mocks: reset the clock.\n`, 0],
    ['one at the top too', critical + FACT.repeat(90) + critical, 0],
    ['one in the middle', FACT.repeat(50) + critical + FACT.repeat(50), 0],
    ['a short file', FACT.repeat(40) + critical, 0],
  ])('%s', async (_, text, amount) => expect(await inRoot('buried-rule', text)).toHaveLength(amount));
});

describe('emphasis-overuse', () => {
  const stressed = '- You MUST validate each body.\n';
  test.each([
    ['six of ten', stressed.repeat(6) + FACT.repeat(4), 1],
    ['five of five', stressed.repeat(5), 0],
    ['six of fifty', stressed.repeat(6) + FACT.repeat(44), 0],
    ['six among code', `${stressed.repeat(6)}\n\`\`\`\n${'run();\n'.repeat(40)}\`\`\`\n`, 0],
    ['names in capitals', '- Set `MUST` and NEVER_CACHE.\n'.repeat(10), 0],
    ['another language', JAPANESE.repeat(10), 0],
  ])('%s', async (_, text, amount) => expect(await inRoot('emphasis-overuse', text)).toHaveLength(amount));
});

describe('procedure-in-rule', () => {
  const steps = (length, step = (number) => `${number}. Run script ${number}.\n`) =>
    Array.from({ length }, (_, index) => step(index + 1)).join('');
  test.each([
    ['eight steps', `## Release\n\n${steps(8)}`, 1],
    ['steps with code between them', steps(8, (number) => `${number}. Run this:\n\n\`\`\`\nmake\n\`\`\`\n\n`), 1],
    ['step headings', steps(8, (number) => `## Step ${number}\n\nRun it.\n\n`), 1],
    ['seven steps', steps(7), 0],
    ['two short lists', `${steps(5, () => '1. Run it.\n')}\nLater:\n\n${steps(5, () => '1. Run it.\n')}`, 0],
    ['numbered rules', `## Rules\n\n${steps(10)}`, 0],
    ['numbered facts', steps(10, (number) => `${number}. The parser reads it.\n`), 0],
    ['numbered conventions', `## Handlers\n\n${steps(10, (number) => `${number}. Use a schema.\n`)}`, 0],
    ['bullets', ORDER.repeat(10), 0],
  ])('%s', async (_, text, amount) => expect(await inRoot('procedure-in-rule', text)).toHaveLength(amount));
});

describe('readme-in-rules', () => {
  test.each([
    ['README.md', 'このフォルダについて\n', 1],
    ['index.md', '- api.md\n- db.md\n', 1],
    ['index.md', 'Give each foreign key an index.\n', 0],
    ['README.md', scoped('.claude/rules/**', 'About these rules.\n'), 0],
  ])('%s with %j', async (name, text, amount) => {
    const files = { [RULE]: ORDER, '.claude/rules/db.md': FACT, [`.claude/rules/${name}`]: text };
    expect(await advise('readme-in-rules', files)).toHaveLength(amount);
  });
});

describe('the advice rules', () => {
  const ids = RULES.filter(({ group }) => group === 'advice').map(({ id }) => id);

  test('are off by default', async () => {
    const { audit } = project({ [RULE]: 'Write clean code. We have 412 tests.\n' });
    const adviceIn = ({ findings }) => findings.filter(({ rule }) => ids.includes(rule));
    expect(adviceIn(await audit())).toEqual([]);
    expect(adviceIn(await audit({ advice: true }))).not.toEqual([]);
  });

  test.each([
    ['one word', 'a'.repeat(500_000)],
    ['one heading', `## ${'see '.repeat(100_000)}\n\nSee a.md.\n`],
    ['a heading of filler', `## ${'docs, '.repeat(90)}x\n\n${'- a.md\n'.repeat(2000)}`],
    ['quotation marks', `a ${'“'.repeat(300_000)}`],
    ['one paragraph of bans', 'Never use `a`. '.repeat(20_000)],
    ['a list of steps', '1. Always run `a` before committing.\n'.repeat(9_900)],
    ['a list of orders', '- Write clean code. Use single quotes. We have 412 tests.\n'.repeat(9_900)],
  ])('finish on %s', { timeout: 30_000 }, async (_, text) => {
    const { findings } = await project({ [RULE]: text, '.prettierrc': '{}' }).audit({ advice: true });
    expect(findings.map(({ rule }) => rule)).toContain('weak-description');
  });
});
