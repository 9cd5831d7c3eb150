import { describe, expect, test } from 'vitest';
import { findingsOf, project } from '../support/project.ts';

const imports = (amount, before = '') =>
  Array.from({ length: amount }, (_, at) => `${before}@docs/gone${at}.md\n\n`).join('');

test('an error after 200 in the baseline fails the run', async () => {
  const repo = project({ 'CLAUDE.md': imports(200) });
  await repo.run(['--write-baseline']);
  repo.write({ 'CLAUDE.md': imports(201) });
  expect(await repo.json(['--quiet'])).toMatchObject({
    findings: [{ value: '@docs/gone200.md' }],
    summary: { errors: 1 },
  });
});

test('so does one after 200 that are suppressed, or old', async () => {
  const suppressed = imports(200, '<!-- memlint-disable-next-line broken-import -->\n');
  expect((await project({ 'CLAUDE.md': `${suppressed}@new.md\n` }).audit()).summary.errors).toBe(1);
  const grown = project({ 'CLAUDE.md': imports(201) }, { history: [{ 'CLAUDE.md': imports(200) }] });
  expect((await grown.audit({ since: 'HEAD' })).summary.errors).toBe(1);
});

test('findings past the 200th are counted, stored and not listed', async () => {
  const repo = project({ 'CLAUDE.md': imports(230).replaceAll('\n\n', ' ') });
  const { findings, summary, notices } = await repo.audit();
  expect([findings.length, summary.errors]).toEqual([200, 230]);
  expect(notices.join()).toContain('30 more findings of broken-import');
  expect((await repo.run(['--write-baseline'])).stderr).toContain('Stored 230 findings');
});

test('--quiet hides warnings, and still counts them', async () => {
  const { run } = project({ 'CLAUDE.md': '- x\n'.repeat(201) });
  expect(await run(['--quiet', '--max-warnings', '0'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^1 warning in 1 memory file \(1 not listed\)/),
  });
});

test.each([
  ['package.json', '{ "scripts": { "a": "b", } }', 'Run `npm run lint`.', 'is not valid JSON'],
  ['package.json', '{ "dependencies": { "react": "19", } }', '- React 17', 'is not valid JSON'],
  ['composer.json', '[]', 'Run `composer run lint`.', 'is not valid JSON'],
  ['Cargo.toml', '[dependencies\ntokio = "1"', '- Tokio 2.0', 'is not valid TOML'],
  ['package.json', `{}${' '.repeat(2_000_000)}`, 'Run `npm run lint`.', 'is over 2 MB'],
  ['Makefile', 'include $(RULES)\n', 'Run `make lint`.', 'includes or generates rules'],
])('a %s that cannot be read gets a notice (%#)', async (name, text, claim, cause) => {
  const { notices } = await project({ [name]: text, 'CLAUDE.md': `${claim}\n` }).audit();
  expect(notices).toEqual([expect.stringContaining(`${name} ${cause}`)]);
});

test('a suppression is not called unused while its check is off', async () => {
  const text = '<!-- memlint-disable-next-line stale-command -->\nRun `npm run lint`.\n';
  expect(await findingsOf('unused-suppression', { 'CLAUDE.md': text, 'package.json': '{,}' })).toEqual([]);
});

test('of two copies, the one whose links work is kept', async () => {
  const text = 'Every handler checks its input first, as [the guide](guide.md) says it should.\n';
  const copies = { 'CLAUDE.md': text, 'api/CLAUDE.md': text };
  const remedyWith = async (guide) => (await findingsOf('duplicate-file', { ...copies, [guide]: '' }))[0].remedy;
  expect(await remedyWith('api/guide.md')).toBe('keep it here, where its links work, and remove it from CLAUDE.md');
  expect(await remedyWith('guide.md')).toBe('keep it in CLAUDE.md, where its links work, and remove it here');
});

describe('a memory file that is named', () => {
  const FOLDER = '.claude/projects/-other-project/memory';
  const LONG = { [`~/${FOLDER}/MEMORY.md`]: '- A note\n'.repeat(260), [`~/${FOLDER}/lost.md`]: 'A topic.\n' };

  test.each([`${FOLDER}/MEMORY.md`, FOLDER, '.claude/projects'])('is audited as an index, given %s', async (path) => {
    const { findings, files } = await project(LONG).audit({ paths: [`../home/${path}`] });
    expect(findings.map(({ rule }) => rule)).toEqual(['memory-truncated', 'memory-index']);
    expect(files).toMatchObject([{ level: 'auto', loads: 'launch' }]);
  });

  test('is audited in a folder that git ignores', async () => {
    const repo = project({ '.gitignore': 'out/\n', 'out/CLAUDE.md': '- x\n'.repeat(201) });
    expect((await repo.audit({ paths: ['out/CLAUDE.md'] })).findings).toMatchObject([{ rule: 'file-length' }]);
  });

  test('gets a notice if it does not load', async () => {
    const repo = project({ 'a/CLAUDE.md': '@gone.md\n', '.claude/settings.json': '{"claudeMdExcludes":["**/a/*"]}' });
    expect((await repo.audit({ paths: ['a/CLAUDE.md'] })).notices.join()).toContain('a/CLAUDE.md was not checked');
  });
});
