import { execFileSync, execSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { exampleProject, isWindows, REPOSITORY, temporaryFolder } from './support/project.ts';
import { copyOfRepository } from './support/repository.ts';

const npm = (command, cwd) => execSync(`npm ${command}`, { cwd, encoding: 'utf8', stdio: 'pipe' });

test('the packed tarball runs on its own, as a command and as a typed library', () => {
  const [staging, app] = [temporaryFolder(), temporaryFolder()];
  // Packing in place would rebuild dist/ under the other tests.
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(REPOSITORY, 'package.json'), 'utf8'));
  writeFileSync(join(staging, 'package.json'), JSON.stringify(manifest));
  for (const name of ['dist', 'LICENSE']) cpSync(join(REPOSITORY, name), join(staging, name), { recursive: true });
  npm(`pack --pack-destination "${app}"`, staging);
  writeFileSync(join(app, 'package.json'), '{"type":"module"}');
  npm(`install --offline ./${readdirSync(app).find((name) => name.endsWith('.tgz'))}`, app);

  const { cwd, env } = exampleProject();
  const installed = join(app, 'node_modules/claude-memlint');
  const node = (...args) => execFileSync(process.execPath, args, { cwd, env, encoding: 'utf8' });
  expect(node(join(installed, 'dist/cli.js'), 'explain')).toContain('CLAUDE.md');
  writeFileSync(
    join(app, 'use.js'),
    "import { audit } from 'claude-memlint'; console.log((await audit()).summary.errors);",
  );
  expect(node(join(app, 'use.js'))).toBe('2\n');
  writeFileSync(
    join(app, 'use.ts'),
    "import { audit, type Finding } from 'claude-memlint'; export const all: Finding[] = (await audit()).findings;",
  );
  execFileSync(
    process.execPath,
    [join(REPOSITORY, 'node_modules/typescript/bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext', 'use.ts'],
    { cwd: app },
  );
  expect(readFileSync(join(installed, 'dist/THIRD-PARTY-NOTICES.md'), 'utf8')).toMatch(
    /## marked [\s\S]*## js-tiktoken|## js-tiktoken [\s\S]*## marked/,
  );
});

test.runIf(process.env.MEMLINT_FULL_TESTS && !isWindows)(
  'a global install from git builds itself',
  () => {
    const prefix = temporaryFolder();
    npm(`install -g --prefix "${prefix}" --install-links "git+${pathToFileURL(copyOfRepository())}"`, prefix);
    const { cwd, env } = exampleProject();
    expect(execFileSync(join(prefix, 'bin/memlint'), ['explain'], { cwd, env, encoding: 'utf8' })).toContain(
      'CLAUDE.md',
    );
  },
  600_000,
);
