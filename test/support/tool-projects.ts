// Small projects that the tools themselves can run, with the commands that do what they say there and those that don't.
const json = JSON.stringify;
const lines = (text) => text.split(/\s*[\n|]\s*/).filter(Boolean);
const node = (names, rest = {}) =>
  json({ version: '1.0.0', ...rest, scripts: Object.fromEntries(names.map((name) => [name, 'echo ran'])) });
const monorepo = (root, rest = {}) => ({
  'package.json': node(root, { name: 'root', private: true, workspaces: ['apps/*', 'top'], ...rest }),
  'apps/web/package.json': node(['build', 'db:seed', 'docs', 'deploy'], { name: '@sea/site' }),
  'top/package.json': node(['build'], { name: 'peak' }),
});
const rules = (...targets) => targets.map((target) => `${target}: ; @echo ran\n`).join('');
const miseTask = (name) => `[tasks.${name}]\nrun = "echo ran"\n`;

export const TOOL_PROJECTS = {
  npm: {
    files: { ...monorepo(['lint', 'test', 'ci', 'docs']), 'api/package.json': '{}', 'api/server.js': '' },
    fail: lines(`npm lint | npm lint --fix | npm build -w peak | npm docs | npm stop | npm start -w peak | npm restart -w peak
      npm run build -w web | npm run build -w site | npm -sw peak run lint | npm t -w peak | npm run -s bench`),
    work: lines(`npm t | npm run lint | npm run build -w top | npm run build -w apps | npm run build -w apps/web
      cd apps && npm run build -w web | npm start --prefix api | cd api && npm run restart | npm run --umask 0o22 lint
      npm run --user-agent probe lint | npm run -ws build | npm root | npm rum lint`),
  },
  'npm 12': {
    files: { 'package.json': node([], { packageManager: 'npm@12.2.3' }), 'server.js': '' },
    fail: ['npm start'],
    work: ['npm run env'],
  },
  'pnpm 10': {
    files: {
      ...monorepo(['lint', 'pipeline', 'clean'], { packageManager: 'pnpm@10.34.10' }),
      'pnpm-workspace.yaml': 'packages: [apps/*, top]\n',
      'apps/yml/package.yaml': 'name: yml\nscripts:\n  check: echo ran\n',
      'apps/five/package.json5': "// note\n{name: 'five', scripts: {'e2e': 'echo \"ran\" // \\'x\\', }',},}",
      'apps/five/server.js': '',
    },
    fail: lines(`pnpm -w build | pnpm -sw run build | pnpm -F site deploy | pnpm -F yml run lint | pnpm -F five run lint
      pnpm -sF harbour build | pnpm run env | pnpm -w t | pnpm run restart`),
    work: lines(`pnpm pipeline | pnpm clean | cd top && pnpm -w lint | pnpm -w -F peak run build | pnpm -rF peak build
      pnpm -F yml check | pnpm -F five run e2e | cd apps/five && pnpm start | cd top && pnpm --parallel run db:seed
      pnpm -F site docs`),
  },
  'pnpm 12': {
    files: { 'package.json': node(['pipeline', 'fund', 'deploy', 'tasks'], { packageManager: 'pnpm@12.30.1' }) },
    fail: ['pnpm pipeline', 'pnpm fund'],
    work: ['pnpm deploy', 'pnpm tasks', 'pnpm clean', 'pnpm run --state-dir state fund'],
  },
  'Yarn 1': {
    files: { ...monorepo(['prune', 'up']), 'server.js': '' },
    fail: lines('yarn prune | cd top && yarn db:seed | yarn -s test'),
    work: lines('yarn start | yarn run env | yarn up | yarn --emoji false up | yarn versions'),
  },
  'Yarn 4': {
    files: { ...monorepo(['lint', 'prune', 'up']), 'server.js': '', '.yarnrc.yml': 'enableColors: false\n' },
    fail: lines('yarn start | yarn up | yarn run -T build | cd top && yarn lint | cd top && yarn db:drop'),
    work: lines('yarn prune | cd top && yarn db:seed | yarn workspace peak db:seed | cd top && yarn run -T lint'),
  },
  Bun: {
    files: {
      ...monorepo(['cloud', 'check', 'up'], { packageManager: 'bun@1.5.0' }),
      'dev.tsx': '',
      'e2e/index.mjs': '',
      'scripts/migrate.ts': '',
      'release/package.json': '{"main": "a.js"}',
      'release/a.js': '',
    },
    fail: lines('bun cloud | bun up | bun run lint | bun run start | bun db:drop | bun --filter peak test'),
    work: lines(`bun lint | bun fmt | bun check | bun run dev | bun e2e | bun run release | cd scripts && bun run migrate
      bun --filter peak build | bun --cwd top build | bun run --user-agent test check`),
  },
  Composer: {
    files: {
      'composer.json': json({ scripts: { 'cs:fix': 'echo ran', test: 'echo ran' } }),
      'api/composer.json': '{}',
    },
    fail: lines('composer -n -d api test | composer run tes | composer lint'),
    work: lines('composer cs:f | composer TEST | composer -nd . test | composer dump'),
  },
  make: {
    files: {
      Makefile: `.PHONY: sift\nAPPS := web api\nSOURCES = $(wildcard *.c)\nifdef WINDOWS\n\tEXE = .exe\nendif\nMK := mk
\tinclude $(MK)/a.mk\nvpath %.c src\ndefine HELP\nusage: none\nendef
${rules('all', '$(addprefix up-,$(APPS))', '$(APPS:%=down-%)', '$(patsubst %,log-%,$(APPS))', '$(SOURCES:.c=.o)')}
${rules('tool$(EXE)', '$(wildcard svc-*)', '$(addsuffix -ci,$(shell echo fast))', 'one two &', '$(APPS:=-fmt)')}
.SUFFIXES: .md .html\n.md.html:\n\t@echo ran\nclean:\n\tinclude none.mk\n`,
      'mk/a.mk': rules('extra'),
      'svc-a/a': '',
      'a.md': '',
      'sift.c': '',
      'src/sieve.c': 'int main(void) { return 0; }\n',
      'docs/Makefile': `.RECIPEPREFIX = >\nhtml:\n> @echo pdf: x\n`,
    },
    fail: lines(`make up-db | make down-db | make log-db | make db-fmt | make usage | make sift | make -kj4 bench | make -sC docs all
      make -C docs pdf`),
    work: lines(`make up-web down-api log-web | make api-fmt | make tool | make svc-a | make fast-ci | make two | make extra | make sieve
      make a.html | make -kCdocs html | make -sf mk/a.mk extra | make -Otarget all`),
  },
  'make, with a Makefile that the build writes': {
    files: { 'CMakeLists.txt': 'project(a NONE)\nadd_custom_target(lint)\n', 'docs/Makefile': rules('html') },
    fail: ['make -C docs lint'],
    work: ['cmake . && make lint'],
  },
  just: {
    files: {
      '.jUSTfile': 'mod db\nimport "a b.just"\n[private]\nhide:\n  @echo ran\ntag name="a #1":\n  @echo ran\n',
      'a b.just': '_inner:\n  @echo ran\n',
      'db/mod.just': 'seed:\n  @echo ran\n',
    },
    fail: lines('just db::drop | just seed | just -vn bench | just --show bench'),
    work: lines(`just hide | just _inner | just tag | just db::seed | just db seed | just --list-prefix item --list
      just -vf db/mod.just seed`),
  },
  Task: {
    files: {
      'Taskfile.yml': `version: '3'\nincludes:\n  lib: {taskfile: lib.yml, internal: true}
tasks:\n  prune: {internal: true, aliases: [pr], cmd: echo ran}\n  lint: {internal: false, cmd: echo ran}\n`,
      'lib.yml': "version: '3'\ntasks:\n  pack: echo ran\n",
      'docs/Taskfile.yml': "version: '3'\ntasks:\n  serve: echo ran\n",
    },
    fail: lines('task prune | task pr | task lib:pack | task -sd docs lint'),
    work: lines('task lint | task -sd docs serve | task --list-all bench'),
  },
  mise: {
    files: {
      'mise.toml': `${miseTask('lint')}hide = true\n${miseTask('fmt')}`,
      '.config/mise/mise.toml': miseTask('graft'),
      'mise.local.toml': miseTask('mine'),
      'mise.ci.toml': miseTask('upload'),
      '.rtx.toml': miseTask('old'),
    },
    fail: lines('mise fmt | mise tasks run bench | mise run lint ::: bench | mise run -qC . bench'),
    work: lines(`mise lint | mise run graft ::: mine | mise tasks run old | MISE_ENV=ci mise run upload | mise run fmt
      mise ls | mise run -qC . lint`),
  },
  Gradle: {
    files: {
      'settings.gradle': `rootProject.name = 'orchard'\ninclude ':core:user-api',\n  'dataStore', 'app', 'apple'
include('old')\nproject(':old').name = 'fresh'\n`,
      ...Object.fromEntries(
        ['core/user-api', 'dataStore', 'app', 'apple', 'old'].map((folder) => [`${folder}/build.gradle`, '']),
      ),
    },
    fail: ['orchard', 'old', 'ap', 'data-store', 'core:api', 'core:userapi'].map((path) => `gradle :${path}:help`),
    work: ['core:userApi', 'co:uA', 'core:u-a', 'dS', 'APP', 'fresh'].map((path) => `gradle :${path}:help`),
  },
  Cargo: {
    files: { 'Cargo.toml': '[package]\nname = "tide"\nversion = "0.1.0"\n', 'src/main.rs': 'fn main() {}\n' },
    fail: ['cargo check -qp ebb', 'cargo run --bin tide -p ebb'],
    work: ['cargo check -qp tide', 'cargo run serve -p port'],
  },
  uv: {
    files: {
      'pyproject.toml': `[project]\nname = "root"\nversion = "0"\noptional-dependencies = { fast = [] }
[tool.uv.workspace]\nmembers = ["press"]\n[dependency-groups]\nlint = []\n`,
      'press/pyproject.toml': '[project]\nname = "press"\nversion = "0"\n[dependency-groups]\ndocs = []\n',
    },
    fail: lines('uv sync --package press --extra fast | uv sync --package root --group docs'),
    work: lines('uv sync --package press --group lint | cd press && uv sync --group lint --group docs'),
  },
};
