// `npm start` audits the example project, and `npm start -- FOLDER` another one. Other arguments are passed on.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { makeTemporaryFolder, memlintEnv, writeCase } from './cases.ts';

const cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const args = process.argv.slice(2);
const caller = process.env.INIT_CWD ?? process.cwd();
const run = (cwd: string, env: NodeJS.ProcessEnv, rest: string[]) =>
  spawnSync(process.execPath, [cli, ...rest], { cwd, env, stdio: 'inherit' }).status ?? 2;

const [first = '-', ...rest] = args;
if (!first.startsWith('-') && !/^(audit|explain|rules|budget|split|new)$/.test(first)) {
  const folder = resolve(caller, first);
  process.exitCode = existsSync(`${folder}/.`)
    ? run(folder, process.env, rest.length > 0 ? rest : ['.'])
    : run(caller, process.env, args);
} else {
  const root = makeTemporaryFolder();
  const setting = writeCase(
    JSON.parse(readFileSync(new URL('../fixtures/example.json', import.meta.url), 'utf8')),
    root,
  );
  console.error('This is the example project. For your own, run: npm start -- path/to/project\n');
  const status = run(
    setting.cwd,
    { ...process.env, CLAUDE_CONFIG_DIR: undefined, USERPROFILE: setting.env.HOME, ...memlintEnv(setting, root) },
    args,
  );
  rmSync(root, { recursive: true, force: true });
  // The example's findings are the point, not a failure.
  process.exitCode = status === 1 ? 0 : status;
}
