import fc from 'fast-check';
import { expect, test } from 'vitest';
import { answerFromRecord } from '../../src/cli/quick/before-audit.ts';
import { isWindows, project, scoped } from '../support/project.ts';

const QUICK = 'No new problems: this change does not affect memory.\n';
const NAMED = { 'a/CLAUDE.md': 'Call `withPort()`.\n', 'src/app.ts': 'export function withPort() {}\n' };
const BASE = {
  'CLAUDE.md': 'See **@docs/a.md**, and run `npm test`.\n',
  'docs/a.md': '@../src/types.ts\n',
  'src/types.ts': '1',
  'src/app.ts': '1',
  'package.json': '{}',
};

const recalled = (repo) => answerFromRecord(repo.cwd, repo.env);

/** A project whose index was audited once, while nothing was staged. */
async function audited(base = {}) {
  const repo = project({}, { history: [{ ...BASE, ...base }] });
  await repo.run(['audit', '--staged']);
  return repo;
}

function stage(repo, files) {
  repo.write(files);
  repo.git('add', '-A');
}

/** The output is the same with the record of an earlier run and without. */
async function outputFor(staged, { base = {}, unstaged = {} } = {}) {
  const repo = await audited(base);
  stage(repo, staged);
  repo.write(unstaged);
  const [answer, { stdout }] = [await recalled(repo), await repo.run(['audit', '--staged', '--no-cache'])];
  expect(answer).toBe(stdout === QUICK ? QUICK : undefined);
  return stdout;
}

test.each([
  ['an edit of a source file', { 'src/app.ts': '2' }, { base: { '.claude/rules/a.md': scoped('src/**') } }],
  ['an edit beside a name from memory', { 'src/app.ts': `${NAMED['src/app.ts']}go();\n` }, { base: NAMED }],
  ['an edit of a manifest that no claim needs', { 'Cargo.toml': '#' }, { base: { 'Cargo.toml': '' } }],
  ['an edit beside a configuration', { 'src/app.ts': '2' }, { base: { '.memlint.yaml': 'version: 1\n' } }],
])('%s gets the quick answer', async (_, staged, options) => expect(await outputFor(staged, options)).toBe(QUICK));

test.each([
  ['an edit of an import of an import', { 'src/types.ts': '2' }, {}],
  ['an edit of a manifest', { 'package.json': '{ }' }, {}],
  ['a new file', { 'src/new.ts': '' }, {}],
  ['a deletion', { 'src/app.ts': null }, {}],
  ['a new file that a scope may match', { 'lib/new.ts': '' }, { base: { '.claude/rules/a.md': scoped('lib/**') } }],
  ['a new file that an import waits for', { 'src/new.ts': '' }, { base: { 'a/CLAUDE.md': '@../src/new.ts\n' } }],
  ['an edit while memory differs on disk', { 'src/types.ts': '2' }, { unstaged: { 'CLAUDE.md': 'No imports.\n' } }],
  [
    'an edit while a rule reads sources',
    { 'src/app.ts': '2' },
    { base: { '.memlint.yaml': 'rules: { convention-drift: info }\n', 'CLAUDE.md': 'Never use `console.log`.\n' } },
  ],
  ['an edit of a file whose line is cited', { 'src/app.ts': '2' }, { base: { 'a/CLAUDE.md': 'See `app.ts:1`.\n' } }],
  ['an edit of a pin file', { '.nvmrc': '22' }, { base: { '.nvmrc': '20', 'a/CLAUDE.md': 'We use Node 20.\n' } }],
  ['an edit of a line with a name from memory', { 'src/app.ts': '2' }, { base: NAMED }],
  ['a comment that opens above such a line', { 'src/app.ts': `/*\n${NAMED['src/app.ts']}*/\n` }, { base: NAMED }],
  ...(isWindows
    ? []
    : [
        [
          'an edit of the target of a link',
          { 'notes.txt': '2' },
          { base: { 'notes.txt': '1', 'a/CLAUDE.md': { symlink: '../notes.txt' } } },
        ],
      ]),
])('%s gets a full audit', async (_, staged, options) =>
  expect(await outputFor(staged, options)).toContain('Launch cost'),
);

test('a target that is renamed in a file which the Makefile includes fails the commit', async () => {
  const base = { 'CLAUDE.md': 'Run `make deploy`.\n', Makefile: 'include ops/rules\n', 'ops/rules': 'deploy:\n' };
  expect(await outputFor({ 'ops/rules': 'ship:\n' }, { base })).toContain('stale-command');
});

test.each(['.memlint.yaml', '.memlint-baseline.json'])('a %s that broke on disk is not passed over', async (name) => {
  const repo = await audited({ [name]: name.endsWith('json') ? '{ "version": 1, "findings": [] }' : 'version: 1\n' });
  stage(repo, { 'src/app.ts': '2' });
  expect(await recalled(repo)).toBe(QUICK);
  repo.write({ [name]: '{ "rulez": 1 }' });
  expect((await repo.spawn(['audit', '--staged'])).status).toBe(2);
});

test('a configuration that appears on disk ends the record', async () => {
  const repo = await audited();
  repo.write({ '.memlint.yaml': 'version: 1\n' });
  expect(await recalled(repo)).toBeUndefined();
});

test('the record outlasts commits that change nothing that was consulted', async () => {
  const repo = await audited();
  stage(repo, { 'src/new.ts': '1' });
  await repo.run(['audit', '--staged']);
  for (const text of ['2', '3']) {
    repo.commit();
    stage(repo, { 'src/new.ts': text, 'src/app.ts': text });
    expect(await recalled(repo)).toBe(QUICK);
  }
});

test('memory that came in a commit which memlint never saw ends the record', async () => {
  const repo = await audited({ 'src/app.ts': NAMED['src/app.ts'] });
  stage(repo, { 'CLAUDE.md': NAMED['a/CLAUDE.md'] });
  repo.commit();
  stage(repo, { 'src/app.ts': '2' });
  expect((await repo.spawn(['audit', '--staged'])).stdout).toContain('stale-identifier');
});

test('the record of a change that was then taken back does not count', async () => {
  const repo = await audited(NAMED);
  stage(repo, { 'a/CLAUDE.md': 'Nothing.\n' });
  await repo.run(['audit', '--staged']);
  stage(repo, { ...NAMED, 'src/app.ts': '2' });
  expect((await repo.spawn(['audit', '--staged'])).stdout).toContain('stale-identifier');
});

test('an audit with other rules leaves no record', async () => {
  const repo = project({}, { history: [{ ...BASE, ...NAMED }] });
  await repo.run(['audit', '--staged', '--rule', 'stale-identifier=off']);
  expect(await recalled(repo)).toBeUndefined();
});

test('the command gives the answer with a record and without', async () => {
  const repo = project({}, { history: [BASE] });
  stage(repo, { 'src/app.ts': '2' });
  for (const flags of [[], [], ['-q', '--max-warnings=0'], ['--no-cache']])
    expect(await repo.spawn(['audit', '--staged', ...flags])).toMatchObject({ status: 0, stdout: QUICK, stderr: '' });
});

test.skipIf(isWindows)('whatever gets the quick answer gets no finding from the full audit', async () => {
  const names = ['a.ts', 'b c.md', 'ops/rules', 'ops/x_y.sh', 'docs/メモ', 'docs/n.txt'];
  const name = fc.constantFrom(...names);
  const escaped = (path) => path.replace(' ', '\\ ');
  const uses = [
    (path) => ({ 'CLAUDE.md': `Run \`make deploy\`. See @${escaped(path)}\n` }),
    (path) => ({ 'sub/CLAUDE.md': `_@../${escaped(path)}_ and \`npm run lint:all\`\n` }),
    (path) => ({ '.claude/rules/r.md': { symlink: `../../${path}` } }),
    (path) => ({ Makefile: `-include \\\n  ${path} # more\n` }),
    (path) => ({ Makefile: 'include inner.cfg\n', 'inner.cfg': `include ${path}\n` }),
    (path) => ({ Makefile: { symlink: path } }),
    (path) => ({ justfile: `import '${path}'\n` }),
    (path) => ({ 'Taskfile.yml': `version: 3\nincludes:\n  ops:\n    taskfile: ./${path}\n` }),
    (path) => ({ 'lib/CLAUDE.md': `Call \`withPort()\`, at \`${path}:2\`.\n` }),
    () => ({ 'lib/CLAUDE.md': 'Call `withPort()`.\n' }),
    (path) => ({ 'package.json': { symlink: path } }),
    (path) => ({ '.claude/settings.json': { symlink: `../${path}` } }),
    (path) => ({ 'docs/CLAUDE.md': '@hop.md\n', 'docs/hop.md': `- @../${escaped(path)}\n` }),
  ];
  const healthy = fc.constantFrom(
    'deploy:\n',
    '{ "scripts": { "lint:all": "x" } }\n',
    'tasks:\n  deploy: x\n',
    '\nexport function withPort() {}\n',
  );
  let quickAnswers = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.constantFrom(...uses), name), { minLength: 1, maxLength: 2 }),
      healthy,
      name,
      fc.constantFrom('ship:\n@gone.md\n', '{ "scripts": {}, "claudeMdExcludes": 1 }\n'),
      async (used, text, edited, broken) => {
        const base = {
          'CLAUDE.md': 'Run `make deploy`, `just deploy`, `task ops:deploy` and `npm run lint:all`.\n',
          ...Object.fromEntries(names.map((path) => [path, text])),
          ...Object.assign({}, ...used.map(([use, path]) => use(path))),
        };
        const repo = project({}, { history: [base] });
        await repo.run(['audit', '--staged']);
        stage(repo, { [edited]: broken });
        if (!(await recalled(repo))) return;
        quickAnswers += 1;
        // Unlike --staged, --since never skips the audit of the state before.
        expect(await repo.audit({ since: 'HEAD' })).toMatchObject({ findings: [], change: { files: [] } });
      },
    ),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 60) },
  );
  expect(quickAnswers).toBeGreaterThan(20);
});

test('an edit of the file that holds a qualified name gets a full audit, since its owner may be gone', async () => {
  const repo = await audited({
    'a/CLAUDE.md': 'Call `users::find`.\n',
    'src/db.rs': 'mod users {\n  fn find() {}\n}\n',
  });
  stage(repo, { 'src/db.rs': 'mod store {\n  fn find() {}\n}\n' });
  expect(await recalled(repo)).toBeUndefined();
});

test('a name is reported with its last use, if its definition went in an earlier commit', async () => {
  const repo = await audited({ ...NAMED, 'src/use.ts': 'withPort();\n' });
  stage(repo, { 'src/app.ts': 'export function onPort() {}\n' });
  expect((await repo.spawn(['audit', '--staged'])).stdout).not.toContain('stale-identifier');
  repo.commit();
  stage(repo, { 'src/use.ts': 'onPort();\n' });
  expect((await repo.spawn(['audit', '--staged'])).stdout).toContain('stale-identifier');
});
