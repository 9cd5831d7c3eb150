import { describe, expect, test } from 'vitest';
import { project, scoped } from '../support/project.ts';

const rules = (amount, word = 'rule') => Array.from({ length: amount }, (_, at) => `- Keep ${word} ${at}.\n`).join('');
const skill = (words) => `---\ndescription: ${'word '.repeat(words)}\n---\nThe body.\n`;
const brief = ({ findings }) => findings.map(({ rule, file, value }) => `${rule} ${file} ${value}`.trim());
const BASELINE = '.memlint-baseline.json';

/** Each: the configuration, the files at a size, and the finding. */
const LIMITS = [
  ['the launch', 'budgets: {launch: 50}', (size) => ({ 'CLAUDE.md': rules(size) }), 'token-budget CLAUDE.md'],
  [
    'a read',
    'budgets: {onRead: 50}',
    (size) => ({ '.claude/rules/a.md': scoped('src/**', rules(size)), 'src/a.ts': '' }),
    'token-budget .claude/rules/a.md',
  ],
  [
    'descriptions',
    'budgets: {descriptions: 10}',
    (size) => ({ 'CLAUDE.md': 'Use tabs.\n', '.claude/skills/a/SKILL.md': skill(size) }),
    'token-budget CLAUDE.md descriptions',
  ],
  ['a file', 'rules: {file-length: {maxLines: 10}}', (size) => ({ 'CLAUDE.md': rules(size) }), 'file-length CLAUDE.md'],
];

describe.each(LIMITS)('%s, over its limit', (_, config, filesOf, finding) => {
  const overLimit = () => project({}, { history: [{ '.memlint.yaml': config, ...filesOf(30) }] });

  test('is new in a comparison only if it grows', async () => {
    const repo = overLimit();
    expect(brief(await repo.audit())).toEqual([finding]);
    repo.write(filesOf(25));
    expect(brief(await repo.audit({ since: 'HEAD' }))).toEqual([]);
    repo.write(filesOf(31));
    repo.git('add', '-A');
    for (const options of [{ since: 'HEAD' }, { staged: true }]) {
      const result = await repo.audit(options);
      expect(brief(result)).toEqual([finding]);
      expect(result.findings[0].cause).toMatch(/; it grew by \d+ (token|line)s? in this change$/);
    }
  });

  test('is held at its size by a baseline', async () => {
    const repo = overLimit();
    await repo.run(['--write-baseline']);
    expect(await repo.audit()).toMatchObject({ findings: [], notices: [], summary: { baselined: 1 } });
    repo.write(filesOf(31));
    const grown = await repo.audit();
    expect([brief(grown), grown.notices]).toEqual([[finding], []]);
    expect(grown.findings[0].cause).toContain('since the baseline');
    repo.write(filesOf(25));
    expect(brief(await repo.audit())).toEqual([]);
    await repo.run(['--write-baseline']);
    repo.write(filesOf(26));
    expect(brief(await repo.audit())).toEqual([finding]);
  });
});

const OVER = { '.memlint.yaml': 'budgets: {launch: 50}', 'CLAUDE.md': rules(30) };

test('an entry without a size accepts any, and a comparison says so when it grows', async () => {
  const findings = [{ file: 'CLAUDE.md', rule: 'token-budget', value: '', count: 1 }];
  const history = [{ ...OVER, [BASELINE]: JSON.stringify({ version: 1, findings }) }];
  const repo = project({ 'CLAUDE.md': rules(90) }, { history });
  expect(await repo.audit()).toMatchObject({ findings: [], notices: [] });
  expect(await repo.audit({ since: 'HEAD' })).toMatchObject({
    findings: [],
    notices: [expect.stringContaining('accepts token-budget in CLAUDE.md at any size')],
  });
});

test("a baseline's size is the same on every machine", async () => {
  const repo = project({ '~/.claude/CLAUDE.md': rules(40, 'habit') }, { history: [OVER] });
  await repo.run(['--write-baseline']);
  const { launchTokens } = (await repo.audit({ scope: 'project' })).summary;
  expect(JSON.parse(repo.read(BASELINE))).toMatchObject({ version: 1, findings: [{ size: launchTokens }] });
  repo.write({ '~/.claude/CLAUDE.md': rules(80, 'habit'), 'CLAUDE.local.md': rules(9, 'wish') });
  expect(brief(await repo.audit())).toEqual([]);
});

test('a read that shrinks is not new when another rule becomes its largest part', async () => {
  const sized = (a, b) => ({
    '.claude/rules/a.md': scoped('src/**', rules(a)),
    '.claude/rules/b.md': scoped('src/**', rules(b, 'habit')),
  });
  const history = [{ '.memlint.yaml': 'budgets: {onRead: 50}', 'src/a.ts': '', ...sized(30, 20) }];
  expect(brief(await project(sized(10, 20), { history }).audit({ since: 'HEAD' }))).toEqual([]);
});

test('the table of sizes shows the growth', async () => {
  const config = 'budgets: {launch: 50}\nrules: {file-length: {maxLines: 10}}';
  const repo = project({ 'CLAUDE.md': rules(32) }, { history: [{ ...OVER, '.memlint.yaml': config }] });
  expect((await repo.run(['--since', 'HEAD'])).stdout).toMatch(/32 lines \(\+2\) +limit 10 /);
});

describe('the most that one change may add', () => {
  const history = [{ '.memlint.yaml': 'budgets: {growth: 40}', 'CLAUDE.md': rules(30) }];

  test.each([
    [33, []],
    [50, ['token-budget CLAUDE.md growth']],
  ])('with %i lines', async (lines, expected) => {
    const repo = project({ 'CLAUDE.md': rules(lines) }, { history });
    expect(brief(await repo.audit({ since: 'HEAD' }))).toEqual(expected);
    expect(brief(await repo.audit())).toEqual([]);
  });

  test('a merge is no growth, although it is larger than each parent', async () => {
    const repo = project({}, { history: [{ ...OVER, '.memlint.yaml': 'budgets: {launch: 50, growth: 40}' }] });
    repo.git('checkout', '-q', '-b', 'topic');
    repo.write({ '.claude/rules/a.md': rules(20, 'habit') });
    repo.commit();
    repo.git('checkout', '-q', 'main');
    repo.write({ '.claude/rules/b.md': rules(20, 'wish') });
    repo.commit();
    repo.git('merge', '--no-commit', 'topic');
    expect(brief(await repo.audit({ staged: true }))).toEqual([]);
  });
});
