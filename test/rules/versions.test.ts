import { describe, expect, test } from 'vitest';
import { findingsOf, project } from '../support/project.ts';

const RULE = 'stale-dependency';
const react = (range) => ({ 'package.json': JSON.stringify({ dependencies: { react: range } }) });
const goMod = (version, rest = '') => ({ 'go.mod': `module example.com/m\n\ngo ${version}\n${rest}` });
const engines = (node) => ({ 'package.json': JSON.stringify({ engines: { node } }) });

const withReact = (range, rest) => ({ 'package.json': JSON.stringify({ dependencies: { react: range }, ...rest }) });
const devEngines = (value) => ({ 'package.json': JSON.stringify({ devEngines: value }) });
const RESOLVED = withReact('^17', { resolutions: { '**/react': '18.3.1' } });
const PNPM_OVERRIDE = { 'pnpm-workspace.yaml': 'overrides:\n  react: 18\n' };
const UV_OVERRIDE = {
  'pyproject.toml': '[project]\ndependencies = ["pydantic<2"]\n[tool.uv]\noverride-dependencies = ["Pydantic>=2"]\n',
};
const REPLACED = goMod('1.22', 'require(\n\tx.io/fx v0.7.0\n)\nreplace x.io/fx => x.io/fx v0.8.0\n');

const valuesOf = (findings) => findings.map(({ value }) => value);
const withoutHistory = async (text, files) =>
  valuesOf(await findingsOf(RULE, { ...files, 'CLAUDE.md': `${text}\n` }, { git: [] }));
const afterChange = async (text, before, after) =>
  valuesOf(await findingsOf(RULE, after, { history: [{ ...before, 'CLAUDE.md': `${text}\n` }] }));

describe('by the manifests of today', () => {
  test.each([
    ['The UI is in React 17.', 'React 17', { ...react('catalog:'), 'pnpm-workspace.yaml': 'catalog:\n  react: ^19\n' }],
    ['React 17', 'React 17', { 'pnpm-workspace.yaml': 'catalogs:\n  next:\n    react: 19\n' }],
    ['React 17', 'React 17', { 'package.json': '{"workspaces":{"catalog":{"react":"^19"}}}' }],
    ['React 18', 'React 18', react('^17 || ^19')],
    ['React 20+', 'React 20+', react('^19')],
    ['| React   | 17 |', 'React   | 17', react('^19')],
    ['**React:** 17', 'React:** 17', react('^19')],
    ['Use Node 18.', 'Node 18', engines('>=22')],
    ['Node.js >= 18', 'Node.js >= 18', engines('>=22')],
    ['Requires Node 18 or later.', 'Node 18', engines('>=22')],
    ['Node 18', 'Node 18', { '.nvmrc': 'v22.1.0\n' }],
    ['Node 18', 'Node 18', { '.tool-versions': 'ruby 18\nnodejs 22.1.0\n' }],
    ['Requires: Go 1.22+, `just`.', 'Go 1.22+', goMod('1.25.4')],
    ['Python 3.9', 'Python 3.9', { 'pyproject.toml': '[project]\nrequires-python = ">=3.10"\n' }],
    ['Python 3.11', 'Python 3.11', { 'mise.toml': '[tools]\npython = { version = "3.12" }\n' }],
    ['Pytest 7', 'Pytest 7', { 'pyproject.toml': '[tool.poetry.group.test.dependencies]\npytest = "^8.1"\n' }],
    ['Django 5.1', 'Django 5.1', { 'requirements.txt': 'Django==5.2.1 \\\n  --hash=sha256:00\n' }],
    ['MSRV 1.75', 'MSRV 1.75', { 'Cargo.toml': '[workspace.package]\nrust-version = "1.85"\n' }],
    ['Rust 1.90', 'Rust 1.90', { 'rust-toolchain.toml': '[toolchain]\nchannel = "1.85.0"\n' }],
    ['Rust 2021 edition', 'Rust 2021', { 'Cargo.toml': '[package]\nedition = "2024"\n' }],
    ['axum 0.7', 'axum 0.7', { 'Cargo.toml': '[dependencies]\naxum = "0.8"\n' }],
    ['React 17', 'React 17', RESOLVED],
    ['React 17', 'React 17', { ...react('^17'), ...PNPM_OVERRIDE }],
    ['React 17', 'React 17', withReact('^17', { pnpm: { overrides: { 'react@<18': '^18' } } })],
    [
      'React 18',
      'React 18',
      withReact('^17', { overrides: { next: { react: '18' }, 'a>react': '18', 'react@16': '18' } }),
    ],
    ['React 17', 'React 17', { 'package.yaml': 'dependencies:\n  react: ^19\n' }],
    ['Pydantic 1', 'Pydantic 1', UV_OVERRIDE],
    ['Django 4.2', 'Django 4.2', { 'requirements/base.txt': 'Django \\\r\n ==5.1.2 --hash=sha256:00\r\n' }],
    ['Node 18', 'Node 18', devEngines({ runtime: [{ name: 'bun' }, { name: 'node', version: '>=22' }] })],
    ['pnpm 9.1', 'pnpm 9.1', devEngines({ packageManager: { name: 'pnpm', version: '^11' } })],
    [
      'Node 18',
      'Node 18',
      { '.config/mise/config.toml': '[tools]\n"core:node" = ["prefix:20", { version = "22" }]\n' },
    ],
    ['Python 3.9', 'Python 3.9', { '.tool-versions': 'python 3.12.1 3.11.4 system\n' }],
    ['Fx 0.7', 'Fx 0.7', REPLACED],
  ])('reports %j', async (text, value, files) => expect(await withoutHistory(text, files)).toEqual([value]));

  test.each([
    ['React 19.0', react('^19.2.0')],
    ['In React 17, events moved to the root.', react('^19')],
    ['React 17', react('npm:@preact/compat@10')],
    ["### Don't\n\n- Use React 17 syntax", react('^19')],
    ['Install it: `npm i -g react@17`.', react('^19')],
    ['Go 1.26', goMod('1.25')],
    ['Go 2 levels up.', { '.go-version': '1.25\n' }],
    ['Sort with `slices.Sort`, which needs Go 1.21 features.', goMod('1.25')],
    ['Prefer range over integers (Go 1.22+).', goMod('1.25')],
    ['Node 1 is the leader.', engines('>=22')],
    ['Node 18+', { '.nvmrc': '22\n' }],
    ['Node 18', { '.nvmrc': 'lts/*\n' }],
    ['Node 20', { 'docs/.nvmrc': '18\n' }],
    ['Node 20', { ...engines('>=18'), '.nvmrc': '22\n' }],
    ['The API v2 and Storage v2', goMod('1.25', 'require x.io/api/v3 v3.0.0\nrequire x.io/storage v1.4.0\n')],
    ['Redis 7 and Elasticsearch 7', { 'requirements.txt': 'redis==5.0\nelasticsearch==8.1\n' }],
    ['`black` (88 columns), `numpy` (~1.5 MB)', { 'requirements.txt': 'black==24.1\nnumpy==2.0\n' }],
    ['React 18', RESOLVED],
    ['React 17', { ...RESOLVED, 'yarn.lock': '' }],
    ['React 17', { ...RESOLVED, 'package-lock.json': '{}' }],
    ['React 17', { ...withReact('^17', { overrides: { react: '18' } }), 'pnpm-lock.yaml': '' }],
    ['React 18', { ...react('^17'), ...PNPM_OVERRIDE }],
    ['React 17', { 'package.json': '{"peerDependencies":{"react":"^17 || ^18"}}', ...PNPM_OVERRIDE }],
    ['React 17', withReact('^19', { devDependencies: { old: 'npm:react@^17' } })],
    ['Pydantic 2', UV_OVERRIDE],
    ['Node 18+', devEngines({ runtime: { name: 'node', version: '^22' } })],
    ['Node 22', { 'mise.toml': '[tools]\nnode = ["20", "lts"]\n' }],
    ['Fx 0.8', REPLACED],
    ['Fx 0.8', goMod('1.22', 'require x.io/fx v0.0.0\nreplace (\n\tx.io/fx v0.0.0 => ../fx\n)\n')],
  ])('is silent on %j', async (text, files) => expect(await withoutHistory(text, files)).toEqual([]));
});

describe('by time', () => {
  test.each([
    ['Everything is tested on React 18.', 'React 18', react('^18'), react('^19')],
    ['Wir sind noch auf React 18, not the old one.', 'React 18', react('^18'), react('^19')],
    ['We support only Go 1.22.', 'Go 1.22', goMod('1.22'), goMod('1.23')],
    ['Build it using Go 1.22+.', 'Go 1.22+', goMod('1.22'), goMod('1.23')],
    ['Node 20', 'Node 20', { ...engines('>=18'), '.nvmrc': '20\n' }, { '.nvmrc': '22\n' }],
    ['Go 1.24', 'Go 1.24', goMod('1.22', 'toolchain go1.24.1\n'), goMod('1.22', 'toolchain go1.25.0\n')],
  ])('reports %j', async (text, value, before, after) =>
    expect(await afterChange(text, before, after)).toEqual([value]),
  );

  test.each([
    ['React 18+', react('^18'), react('^19')],
    ['React 18 or later', react('^18'), react('^19')],
    ['Loop variables are per iteration since Go 1.22.', goMod('1.22'), goMod('1.23')],
    ['Use Go 1.22 `range` over integers.', goMod('1.22'), goMod('1.23')],
    ['Call `slices.Concat` (Go 1.22).', goMod('1.22'), goMod('1.23')],
    ['## Recent changes\n\n- Added Go 1.22', goMod('1.22'), goMod('1.23')],
    ['Node 20+', { ...engines('>=20'), '.nvmrc': '20\n' }, { '.nvmrc': '22\n' }],
  ])('%j stays true', async (text, before, after) => expect(await afterChange(text, before, after)).toEqual([]));

  test('a line that was written after the upgrade may be about the past', async () => {
    const history = [react('^18'), react('^19')];
    expect(await findingsOf(RULE, { 'CLAUDE.md': 'We migrated from React 18.\n' }, { history })).toEqual([]);
  });

  test("a folder's memory follows the folder's manifest", async () => {
    const { 'package.json': old } = react('^18');
    const history = [
      { 'a/package.json': old, 'b/package.json': old, 'a/CLAUDE.md': 'React 18\n', 'CLAUDE.md': 'React 18\n' },
    ];
    const findings = await findingsOf(RULE, { 'a/package.json': old.replace('18', '19') }, { history });
    expect(findings.map(({ file }) => file)).toEqual(['a/CLAUDE.md']);
  });

  test('names the commit of the upgrade, however far back', async () => {
    const repo = project({}, { history: [{ ...react('^18'), 'CLAUDE.md': 'Tested on React 18.\n' }] });
    const pass = (commits) => {
      for (let at = 0; at < commits; at += 1) repo.git('commit', '--allow-empty', '-m', 'Wait');
    };
    pass(8);
    repo.write(react('^19'));
    repo.commit();
    const upgrade = repo.git('rev-parse', 'HEAD').slice(0, 7);
    pass(20);
    expect((await repo.audit()).findings).toMatchObject([
      { cause: `package.json has react ^19; ${upgrade} ruled the old version out` },
    ]);
  });

  test('--staged reports the upgrade once, and not again in later changes', async () => {
    const repo = project(react('^19'), { history: [{ ...react('^18'), 'CLAUDE.md': 'Tested on React 18.\n' }] });
    repo.git('add', '.');
    expect((await repo.audit({ staged: true })).findings).toMatchObject([
      { cause: 'package.json has react ^19; this change ruled the old version out' },
    ]);
    repo.commit();
    repo.write(react('^20'));
    repo.git('add', '.');
    expect((await repo.audit({ staged: true })).findings).toEqual([]);
  });
});
