// A report that shows only new findings passes over old ones. JSON also rates each file, and so finds them all.
import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isWindows, project, scoped } from '../support/project.ts';

const SOURCES = { 'src/app.ts': 'app\n', 'src/db.ts': 'db\n', 'src/old.ts': 'old\n', 'lib/util.ts': 'util\n' };

/** A project that lost src/old.ts a commit ago, with a staged change. */
function staged(memory, change) {
  const repo = project({}, { history: [{ ...SOURCES, ...memory }, { 'src/old.ts': null }] });
  // A link cannot be written over.
  for (const path of Object.keys(change)) rmSync(repo.path(path), { force: true });
  repo.write(Object.fromEntries(Object.entries(change).filter(([, body]) => body !== null)));
  repo.git('add', '-A');
  return repo;
}

/** The new findings, once both kinds of report have agreed on them. */
async function newFindings(repo) {
  const { stdout, stderr } = await repo.run(['audit', '--staged', '--format', 'sarif']);
  const brief = JSON.parse(stdout).runs[0].results.map(({ ruleId, locations: [{ physicalLocation }] }) =>
    [ruleId, physicalLocation.artifactLocation.uri, physicalLocation.region.startLine].join(' '),
  );
  const { findings } = await repo.json(['audit', '--staged']);
  expect(brief).toEqual(findings.map(({ rule, file, line }) => [rule, file, line].join(' ')));
  expect(stderr).not.toContain('can go');
  return brief;
}

const OLD_FAULT = 'The entry point is `src/old.ts`.\n';
const RENAME = { 'src/app.ts': null, 'src/main.ts': 'app\n' };

test.each([
  ['an old fault beside a rename', { 'CLAUDE.md': OLD_FAULT }, RENAME, []],
  [
    'a new fault beside an old one',
    { 'CLAUDE.md': `${OLD_FAULT}\nStart in \`src/app.ts\`.\n` },
    RENAME,
    ['CLAUDE.md 3'],
  ],
  ['a bare name of the file that moves', { 'CLAUDE.md': 'Start in `app.ts`.\n' }, RENAME, ['CLAUDE.md 1']],
  [
    'a second mention of an old fault',
    { 'CLAUDE.md': OLD_FAULT },
    { 'CLAUDE.md': OLD_FAULT.repeat(2) },
    ['CLAUDE.md 2'],
  ],
  [
    'an old fault in a file that starts to load',
    { 'CLAUDE.md': 'Hello.\n', 'guide.md': OLD_FAULT },
    { 'CLAUDE.md': '@guide.md\n' },
    ['guide.md 1'],
  ],
  [
    'a path that git no longer ignores',
    { 'CLAUDE.md': 'The entry point is `src/made.ts`.\n', '.gitignore': 'made.ts\n' },
    { '.gitignore': '' },
    ['CLAUDE.md 1'],
  ],
  [
    'a path whose folder gains a file of its type',
    { 'CLAUDE.md': 'The entry point is `lib/run.py`.\n' },
    { 'lib/other.py': '' },
    ['CLAUDE.md 1'],
  ],
  [
    'an old fault that is suppressed',
    { 'CLAUDE.md': `<!-- memlint-disable-next-line stale-path -->\n${OLD_FAULT}` },
    RENAME,
    [],
  ],
])('%s', async (_, memory, change, expected) =>
  expect(await newFindings(staged(memory, change))).toEqual(expected.map((place) => `stale-path ${place}`)),
);

test.each([
  ['a path', OLD_FAULT],
  ['a bare name, which a comparison does not trace', 'The entry point is `old.ts`.\n'],
])('the baseline entry for %s is not called spent', async (_, text) => {
  const repo = staged({ 'CLAUDE.md': text }, {});
  await repo.run(['audit', '--write-baseline']);
  expect(repo.read('.memlint-baseline.json')).toContain('stale-path');
  repo.commit();
  repo.write(RENAME);
  repo.git('add', '-A');
  expect(await newFindings(repo)).toEqual([]);
});

test('a suppression that is added for a bare name is not called unused', async () => {
  const text = 'The entry point is `old.ts`.\n';
  const repo = staged({ 'CLAUDE.md': text }, { 'CLAUDE.md': `<!-- memlint-disable-next-line stale-path -->\n${text}` });
  expect(await newFindings(repo)).toEqual([]);
});

test.skipIf(isWindows)('both kinds of report agree on what any change adds', async () => {
  const files = [...Object.keys(SOURCES), 'src/never.ts', 'lib/run.py', 'lib/db.ts', 'via/db.ts', 'via/old.ts'];
  const path = fc.constantFrom(...files, 'old.ts', 'app.ts', 'db.ts', 'src/', 'lib/', 'src/old', 'src/*.py');
  const line = fc.oneof(
    path.map((one) => `- The code is in \`${one}\`.`),
    path.map((one) => `- See [the code](${one}).`),
    path.map((one) => `\n\`\`\`\n.\n├── lib/\n└── ${one}\n\`\`\`\n`),
  );
  const text = fc.array(line, { minLength: 3, maxLength: 6 }).map((lines) => `${lines.join('\n')}\n`);
  const step = fc.oneof(
    {
      weight: 1,
      arbitrary: fc
        .constantFrom(...files.slice(0, 7))
        .chain((one) => fc.constantFrom({ [one]: null }, { [one]: 'new\n' })),
    },
    { weight: 4, arbitrary: fc.constantFrom(RENAME, { 'src/db.ts': null, 'lib/db.ts': 'db\n' }) },
    fc.constantFrom(
      { via: null },
      { via: { symlink: 'lib' } },
      { '.gitignore': '' },
      { 'lib/.gitignore': '*.py\n' },
      { 'CLAUDE.md': '@guide.md\n' },
      { '.claude/rules/r.md': scoped('lib/**', OLD_FAULT) },
    ),
  );
  let withFindings = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(text, { minLength: 4, maxLength: 4 }),
      fc.array(step, { minLength: 2, maxLength: 3 }),
      async (texts, steps) => {
        const memory = {
          'CLAUDE.md': texts[0],
          'lib/CLAUDE.md': texts[1],
          'guide.md': texts[2],
          '.claude/rules/r.md': scoped('src/**', texts[3]),
          '.gitignore': 'never.ts\n',
          via: { symlink: 'src' },
        };
        if ((await newFindings(staged(memory, Object.assign({}, ...steps)))).length > 0) withFindings += 1;
      },
    ),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 25) },
  );
  expect(withFindings).toBeGreaterThan(8);
});
