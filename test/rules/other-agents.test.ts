import { expect, test } from 'vitest';
import { project } from '../support/project.ts';
import { githubToken } from '../support/tokens.ts';

const history = (agents) => [
  { 'CLAUDE.md': 'Ferries.\n', 'docs/plan.md': 'Plan.\n', ...agents },
  { 'docs/plan.md': null },
];
const CLAIM = 'The plan is in `docs/plan.md`.';
const auditOf = (agents) => project({}, { history: history(agents) }).audit();
const faultsOf = ({ findings }) => findings.filter(({ severity }) => severity !== 'info').map(({ rule }) => rule);

test("an AGENTS.md that Claude does not load is checked, and is no part of Claude's budget", async () => {
  const result = await auditOf({ 'AGENTS.md': `${CLAIM}\n${'- A note\n'.repeat(300)}` });
  expect(faultsOf(result)).toEqual(['stale-path']);
  expect(result.summary.launchTokens).toBe((await auditOf({})).summary.launchTokens);
  expect(result.files).toContainEqual(
    expect.objectContaining({ path: 'AGENTS.md', loads: 'never', freshness: 'stale' }),
  );
});

test('it takes suppression comments', async () => {
  expect(faultsOf(await auditOf({ 'AGENTS.md': `<!-- memlint-disable-file stale-path -->\n${CLAIM}\n` }))).toEqual([]);
});

test('its credentials are masked', async () => {
  const repo = project({}, { history: history({ 'AGENTS.md': `${CLAIM} ${githubToken()}\n` }) });
  expect((await repo.run([])).stdout).toMatch(/plan\.md`\. \*{40}/);
});

test.each(['fixtures/app/AGENTS.md', 'review/evals/AGENTS.md'])('%s is about another project', async (path) => {
  expect((await auditOf({ [path]: `${CLAIM}\n`, 'review/SKILL.md': '' })).findings).toEqual([]);
});
