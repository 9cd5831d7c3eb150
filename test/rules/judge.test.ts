// What must hold for every kind of claim, since one judge decides them all.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { project } from '../support/project.ts';

const lines = (name) => `the text of ${name}\n`.repeat(8);
const scripts = (...names) => JSON.stringify({ scripts: Object.fromEntries(names.map((name) => [name, name])) });
const react = (range) => JSON.stringify({ dependencies: { react: range } });

/** Each claim holds in `before`, and is false once `change` is made. */
const KINDS = {
  path: {
    claim: '`src/fares.ts`',
    before: { 'src/fares.ts': lines('fares'), 'src/main.ts': '' },
    change: { 'src/fares.ts': null },
  },
  task: {
    claim: '`npm run fares`',
    before: { 'package.json': scripts('fares', 'dev') },
    change: { 'package.json': scripts('dev') },
  },
  version: {
    claim: 'React 17',
    before: { 'package.json': react('^17.0.0') },
    change: { 'package.json': react('^19.0.0') },
  },
  name: {
    claim: '`computeFare()`',
    before: { 'src/main.ts': 'export function computeFare() {}\n' },
    change: { 'src/main.ts': '' },
  },
  test: {
    claim: '`pytest tests/test_fare.py::test_refund`',
    before: { 'tests/test_fare.py': 'def test_refund(): pass\ndef test_cap(): pass\n' },
    change: { 'tests/test_fare.py': 'def test_cap(): pass\n' },
  },
};

/** Each with whether it states the claim as a fact of today. */
const SENTENCES = [
  ['Fares use X.', true],
  ['The queue was removed; fares use X.', true],
  ['Jobs (which were removed) use X.', true],
  ['We no longer use X.', false],
  ['## Removed\n\n- X', false],
  ['Such a step could be, for example, X.', false],
];

const stale = async (repo, options) =>
  (await repo.audit(options)).findings.filter(({ rule }) => rule.startsWith('stale-'));

describe.each(Object.entries(KINDS))('a %s', (_, { claim, before, change }) => {
  const memory = (sentence) => ({ 'CLAUDE.md': `${sentence.replace('X', claim)}\n` });

  test.each(SENTENCES)(
    'in %j is stale if it held when written, and otherwise goes by the words',
    async (text, isFact) => {
      expect(await stale(project({}, { history: [{ ...before, ...memory(text) }, change] }))).toHaveLength(1);
      expect(await stale(project({}, { history: [before, change, memory(text)] }))).toHaveLength(Number(isFact));
    },
  );

  test('has its commits and its target as data, while it holds and once it is false', async () => {
    const repo = project({}, { history: [before, memory('Fares use X.'), { 'other.txt': '' }] });
    const [target] = Object.keys(change);
    const { lines: explained } = await repo.explain({ files: ['CLAUDE.md:1'] });
    expect(explained[0].claims).toContainEqual(expect.objectContaining({ verdict: 'holds', evidence: { target } }));

    const [writtenIn, lastHeldIn] = ['HEAD~', 'HEAD'].map((name) => repo.git('rev-parse', name));
    repo.write(change);
    expect(await stale(repo)).toMatchObject([{ evidence: { target, writtenIn, lastHeldIn, brokenIn: null } }]);
    repo.commit();
    const brokenIn = repo.git('rev-parse', 'HEAD');
    expect(await stale(repo)).toMatchObject([{ evidence: { target, writtenIn, lastHeldIn, brokenIn } }]);
  });
});

/** Adds commits that edit, add and delete other sources, in one call of git. */
function addUnrelated(repo, commits, filesEach) {
  const branch = repo.git('symbolic-ref', 'HEAD');
  const start = Number(repo.git('rev-list', '--count', 'HEAD'));
  const commit = (at) => {
    const code = `export const padding${start + at} = 1;\n`;
    const edits = Array.from({ length: filesEach }, (_, file) =>
      (start + at + file) % 5 === 0
        ? `D pad/${file}.ts\n`
        : `M 644 inline pad/${file}.ts\ndata ${code.length}\n${code}`,
    );
    const parent = at === 0 ? `from ${branch}^0\n` : '';
    return `commit ${branch}\ncommitter a <a@example.com> 1800000000 +0000\ndata 0\n${parent}${edits.join('')}\n`;
  };
  const { status } = repo.gitWithInput(Array.from({ length: commits }, (_, at) => commit(at)).join(''), 'fast-import');
  expect(status).toBe(0);
  repo.git('reset', '-q', '--hard');
}

test('unrelated commits never change a finding, with the cache or without', async () => {
  const all = Object.values(KINDS);
  const manifest = (script, range) => ({
    'package.json': JSON.stringify({ ...JSON.parse(scripts('dev', ...script)), ...JSON.parse(react(range)) }),
  });
  const text = (sentence) => all.map(({ claim }) => `${sentence.replace('X', claim)}\n`).join('\n');
  const steps = [
    Object.assign({}, ...all.map(({ before }) => before), manifest(['fares'], '^17.0.0')),
    { 'CLAUDE.md': text('Fares use X.') },
    Object.assign({}, ...all.map(({ change }) => change), manifest([], '^19.0.0')),
    { 'web/CLAUDE.md': text('We no longer use X.'), '.claude/rules/late.md': text('Jobs need X.') },
  ];
  const withoutCommits = ({ findings }) => JSON.stringify(findings).replace(/\b[0-9a-f]{7}(?:[0-9a-f]{33})?\b/g, '');
  const plain = await project({}, { history: steps }).audit();
  expect(plain.findings.filter(({ rule }) => rule.startsWith('stale-'))).toHaveLength(2 * all.length);

  const gap = fc.record({ commits: fc.oneof(fc.nat(3), fc.integer({ min: 60, max: 300 })), filesEach: fc.nat(12) });
  await fc.assert(
    fc.asyncProperty(fc.array(gap, { minLength: steps.length, maxLength: steps.length }), async (gaps) => {
      const repo = project({});
      for (const [at, { commits, filesEach }] of gaps.entries()) {
        repo.write(steps[at]);
        repo.commit();
        // This leaves a cache behind, which the next audit must bring up to date.
        await repo.json(['audit']);
        addUnrelated(repo, commits, filesEach);
      }
      for (const flags of [[], ['--no-cache']])
        expect(withoutCommits(await repo.json(['audit', ...flags]))).toBe(withoutCommits(plain));
    }),
    { numRuns: 5 },
  );
});

test('the cache follows a rebase and a switch of branches', async () => {
  const { claim, before, change } = KINDS.name;
  const repo = project({}, { history: [{ 'CLAUDE.md': `Call ${claim}.\n`, 'src/main.ts': '' }] });
  const causes = async () => {
    const { findings } = await repo.json(['audit']);
    expect(findings).toEqual((await repo.json(['audit', '--no-cache'])).findings);
    return findings.map(({ cause }) => cause.slice(0, 7));
  };
  const start = repo.git('rev-parse', 'HEAD');
  for (const files of [before, change]) {
    repo.write(files);
    repo.commit();
  }
  const removal = repo.git('rev-parse', 'HEAD');
  expect(await causes()).toEqual([removal.slice(0, 7)]);
  repo.git('reset', '-q', '--hard', start);
  addUnrelated(repo, 3, 2);
  expect(await causes()).toEqual([]);
  repo.git('reset', '-q', '--hard', removal);
  expect(await causes()).toEqual([removal.slice(0, 7)]);
});
