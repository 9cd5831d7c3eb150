import { existsSync, rmSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { definitionOf } from '../../src/claims/names/definitions.ts';
import { extractNames } from '../../src/claims/names/extract.ts';
import { extractSelectors } from '../../src/claims/names/selectors.ts';
import { Document } from '../../src/markdown/document.ts';
import { withoutComments } from '../../src/util/code-text.ts';
import { findingsOf, isWindows, project } from '../support/project.ts';

const RULE = 'stale-identifier';
const own = ({ findings }) => findings.filter(({ rule }) => rule === RULE);
/** The findings after a commit that changes `before` by `after`. */
const afterChange = (text, before, after) =>
  findingsOf(RULE, {}, { history: [{ 'CLAUDE.md': `${text}\n`, ...before }, after] });
const filler = (files) => Object.fromEntries(Array.from({ length: files }, (_, at) => [`pad/${at}.txt`, '']));
const USER = { 'CLAUDE.md': 'Call `findUser()`.\n', 'a.ts': 'export function findUser() {\n  return 1;\n}\n' };
const RENAMED = { 'a.ts': 'export function loadUser() {\n  return 1;\n}\n' };

describe('definitions', () => {
  test.each([
    ['a.ts', 'export const findUser = () => 1;'],
    ['a.ts', '  async findUser(id: string): Promise<User> {'],
    ['a.ts', '  async findUser(\n    id: string,\n  ): Promise<User> {'],
    ['a.ts', '  findUser(done: (user: User) => void) {'],
    ['a.ts', '  private findUser = async (id) => {'],
    ['a.js', 'exports.findUser = function () {};'],
    ['a.js', 'Store.prototype.findUser = function () {};'],
    ['a.go', 'func (s *Store) findUser(id int) error {'],
    ['a.kt', 'fun <T> Store.findUser(id: T) = 1'],
    ['a.java', '  public static User findUser(int id) {'],
    ['a.rb', '  def self.findUser'],
    ['a.lua', 'function items:findUser(id)'],
    ['a.cpp', 'User Store::findUser(int id)'],
  ])('%s: %s', (path, code) => expect(definitionOf('findUser', code, path)).toMatchObject({ isVariable: false }));

  test.each([
    ['a.ts', "import { type findUser } from 'lib';"],
    ['a.ts', '  type findUser,'],
    ['a.js', "const findUser = require('lib');"],
    ['a.ts', '  const findUser = vi.fn();'],
    ['a.ts', '  return findUser(1);'],
    ['a.ts', '  findUser(function () {'],
    ['a.ts', '  findUser(\n    id,\n  ).then(() => {'],
    ['a.kt', '  findUser(1) {'],
    ['a.kt', '  override fun findUser() {'],
    ['a.java', '  @Override\n  public void findUser() {'],
    ['a.py', 'print("def findUser")'],
  ])('not %s: %s', (path, code) => expect(definitionOf('findUser', code, path)).toBeUndefined());

  test.each([
    'process.env.APP_KEY',
    'os.Getenv("APP_KEY")',
    "os.environ.get('APP_KEY', 1)",
    'env::var("APP_KEY")',
    "ENV['APP_KEY']",
  ])('a variable in %s', (code) => expect(definitionOf('APP_KEY', code, 'a.ts')).toMatchObject({ isVariable: true }));

  test.each(['process.env.APP_KEY = "1"', 't.Setenv("APP_KEY", "1")'])('no variable is read in %s', (code) =>
    expect(definitionOf('APP_KEY', code, 'a.ts')).toBeUndefined(),
  );
});

describe('a removed name', () => {
  test('has its commit and successor, and the value that baselines hold', async () => {
    const repo = project({}, { history: [USER, RENAMED] });
    const commit = repo.git('rev-parse', 'HEAD').slice(0, 7);
    expect(own(await repo.audit())).toMatchObject([
      { value: 'findUser()', cause: `${commit} replaced it with loadUser in a.ts` },
    ]);
  });

  test.each([
    ['a comment', { 'a.ts': '/* was\nfindUser */ // findUser\n' }, 1],
    ['a docstring', { 'a.ts': null, 'b.py': 'def f():\n    """Like findUser."""\n' }, 1],
    ['a document', { 'a.ts': null, 'docs/a.md': 'findUser\n' }, 1],
    ['a longer name', { 'a.ts': 'findUserById();\n' }, 1],
    ['another source', { 'a.ts': null, 'b.ts': "get('http://a', findUser);\n" }, 0],
    ['a source with a glob', { 'a.ts': "glob('a/*'); findUser(); glob('*/b');\n" }, 0],
    ['configuration', { 'a.ts': null, 'a.yaml': 'handler: findUser\n' }, 0],
  ])('that is left in %s', async (_, after, count) =>
    expect(await findingsOf(RULE, {}, { history: [USER, after] })).toHaveLength(count),
  );

  test("is no finding if it was a library's", async () => {
    const before = {
      'a.ts': "import { useMemo } from 'react';\nuseMemo(f);\n",
      'vendor/r.js': 'function useMemo() {}\n',
    };
    expect(await afterChange('Prefer `useMemo()`.', before, { 'a.ts': '', 'vendor/r.js': null })).toEqual([]);
  });

  test('is judged by the age of its line before its words', async () => {
    const text = { 'CLAUDE.md': 'The old `findUser()` was slow.\n' };
    expect(await findingsOf(RULE, {}, { history: [{ ...USER, ...text }, RENAMED] })).toHaveLength(1);
    expect(await findingsOf(RULE, text, { history: [USER, RENAMED] })).toEqual([]);
    expect(
      await findingsOf(RULE, { 'CLAUDE.md': '`findUser` heißt jetzt `loadUser`.\n' }, { history: [USER, RENAMED] }),
    ).toEqual([]);
  });

  test('may be qualified, while other classes have its last word', async () => {
    const syncer = (owner) => ({ [`${owner.toLowerCase()}/syncer.rb`]: `class ${owner}::Syncer\nend\n` });
    const before = { ...syncer('Holding'), ...syncer('Account') };
    expect(
      await afterChange('```ruby\nHolding::Syncer.new(Account::Syncer)\n```', before, { 'holding/syncer.rb': null }),
    ).toMatchObject([{ value: 'Holding::Syncer' }]);
  });

  test('in a later sample is excused by comments, and not by code', async () => {
    const history = [
      { 'fare.rb': 'class Fare\nend\n', 'fare/cap.rb': 'class Fare::Cap\nend\n' },
      { 'fare/cap.rb': null },
    ];
    const inSample = (code) => findingsOf(RULE, { 'CLAUDE.md': `\`\`\`ruby\n${code}\n\`\`\`\n` }, { history });
    expect(await inSample('Fare::Cap.expects(:run).once')).toHaveLength(1);
    expect(await inSample('# This was removed\nFare::Cap.new')).toEqual([]);
  });

  test('may be a variable, unless the code puts its name together', async () => {
    const change = (now) =>
      afterChange('```sh\nAPP_DEBUG=1 app\n```', { 'a.py': 'os.getenv("APP_DEBUG")\n' }, { 'a.py': now });
    expect(await change('pass\n')).toMatchObject([{ value: 'APP_DEBUG' }]);
    expect(await change('env_prefix = "APP_"\n')).toEqual([]);
  });
});

describe.each([0, 210])('with %i more files', (files) => {
  const start = () => project({}, { history: [{ ...USER, ...filler(files) }] });

  test('each state is read as it is', async () => {
    const repo = start();
    repo.write(RENAMED);
    const cause = 'this change replaced it with loadUser in a.ts';
    expect(own(await repo.audit())).toMatchObject([{ cause }]);
    expect(own(await repo.audit({ since: 'HEAD' }))).toMatchObject([{ cause }]);
    expect(own(await repo.audit({ staged: true }))).toEqual([]);
    repo.git('add', 'a.ts');
    repo.write({ 'untracked.ts': 'export function findUser() {}\n' });
    expect(own(await repo.audit({ staged: true }))).toMatchObject([{ cause }]);
    expect(own(await repo.audit())).toEqual([]);
    rmSync(repo.path('untracked.ts'));
    repo.commit();
    expect(own(await repo.audit())).toHaveLength(1);
    expect(own(await repo.audit({ since: 'HEAD' }))).toEqual([]);
  });

  test.skipIf(isWindows)("none of the repository's programs runs", async () => {
    const repo = start();
    repo.write({ '.gitattributes': '*.ts filter=own diff=own\n', ...RENAMED });
    for (const key of ['filter.own.clean', 'filter.own.smudge', 'diff.own.textconv', 'diff.external'])
      repo.git('config', key, `touch ${repo.path('ran')}`);
    for (const options of [{}, { deep: true }, { since: 'HEAD' }])
      expect(own(await repo.audit(options))).toHaveLength(1);
    expect(existsSync(repo.path('ran'))).toBe(false);
  });
});

test('a name that the other side of a merge removed is not new', async () => {
  const repo = project({}, { history: [USER] });
  repo.git('checkout', '-qb', 'other');
  repo.write(RENAMED);
  repo.commit();
  repo.git('checkout', '-q', '-');
  repo.git('merge', '--no-ff', '--no-commit', 'other');
  expect(own(await repo.audit({ staged: true }))).toEqual([]);
  expect(own(await repo.audit())).toHaveLength(1);
});

test('a default audit finds a name however many versions have come since', async () => {
  const many = (text) => Object.fromEntries(Array.from({ length: 45 }, (_, at) => [`src/${at}.ts`, `${text}${at}\n`]));
  const repo = project({}, { history: [{ ...USER, ...many('a') }, RENAMED, many('b'), many('c')] });
  const found = own(await repo.audit());
  expect(found).toMatchObject([{ value: 'findUser()' }]);
  expect(own(await repo.audit({ deep: true }))).toEqual(found);
});

describe('closed sets', () => {
  const FILES = {
    'tests/test_fare.py':
      'class TestFare:\n    def test_cap(self): pass\nclass TestMore(Shared):\n    pass\n# test_gone\n',
    'tests/shared.py': 'class Shared:\n    def test_shared(self): pass\n',
    'pkg/fare/fare_test.go': 'func TestFareCap(t *testing.T) {}\n',
    'src/FareTest.kt': 'class FareTest { fun capsFare() {} }\n',
    'src/db.rs': 'pub fn open_db() {}\n',
  };
  const valuesFor = async (code) =>
    (await findingsOf(RULE, { ...FILES, 'CLAUDE.md': `Run \`${code}\`.\n` }, { git: [] })).map(({ value }) => value);

  test.each([
    ['pytest tests/test_fare.py::TestFare::test_gone', 'tests/test_fare.py::TestFare::test_gone'],
    ['go test ./pkg/fare/... -run ^TestRefund$', 'TestRefund'],
    ['./gradlew test --tests "a.b.FareTest.refunds"', 'FareTest.refunds'],
    ['db::find_user(db::open_db())', 'db::find_user(db::open_db())'],
  ])('%s', async (code, value) => expect(await valuesFor(code)).toContain(value));

  test.each([
    'pytest tests/test_fare.py::TestFare::test_cap[1]',
    'pytest tests/test_fare.py::TestMore::test_shared',
    'pytest tests/test_fare.py::test_function_name',
    'go test ./pkg/fare -run TestFare',
    'go test ./... -run TestRefund',
    './gradlew test --tests "*.FareTest.capsFare"',
    'db::find_user',
  ])('not %s', async (code) => expect(await valuesFor(code)).toEqual([]));
});

test('any text gives spans inside it', () => {
  const pieces = [
    '`',
    '```sh\n',
    '```rs\n',
    '\n',
    ' ',
    '::',
    '.',
    '(',
    ')',
    '=',
    '"',
    '/*',
    '#',
    'findUser',
    'APP_KEY',
    'db',
    'Fare',
    'a.py',
    'test',
    ' go test -run ',
    'TestFare',
    ' --tests ',
  ];
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 40, size: 'max' }).map((parts) => parts.join(''));
  const property = fc.property(texts, (text) => {
    const document = new Document(Buffer.from(text));
    for (const { span, name } of [...extractNames(document), ...extractSelectors(document)])
      expect(text.slice(span.start, span.end)).toContain(name.split('::').at(-1));
    expect(withoutComments(text, 'a.ts').split('\n')).toHaveLength(text.split('\n').length);
  });
  fc.assert(property);
});

test.runIf(process.platform === 'linux')('a file whose name is not UTF-8 hides no finding', async () => {
  const repo = project({}, { history: [USER] });
  writeFileSync(Buffer.concat([Buffer.from(repo.path('caf')), Buffer.from('\xe9.json', 'latin1')]), '{}');
  repo.write(RENAMED);
  repo.commit();
  expect(own(await repo.audit())).toHaveLength(1);
});

test.each([
  ['did not change with it', {}, 1],
  ['changed with it', { 'big.ts': 'later\n' }, 0],
])('a source that cannot be read, and %s', async (_, change, count) => {
  const repo = project({}, { history: [{ ...USER, 'big.ts': 'first\n' }] });
  repo.write({ ...RENAMED, ...change });
  repo.git('add', '-A');
  const id = repo.git('rev-parse', ':big.ts');
  for (const path of ['big.ts', `.git/objects/${id.slice(0, 2)}/${id.slice(2)}`])
    rmSync(repo.path(path), { force: true });
  const result = await repo.audit({ staged: true });
  expect(own(result)).toHaveLength(count);
  expect(result.notices).toContainEqual(expect.stringContaining('some source files could not be read'));
});
