// Builds on `npm ci`, on an install from git and in the Action. Plain JavaScript, because nothing may be installed yet.
import './require-node.mjs';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { installForBuild } from './install-for-build.mjs';

const flags = process.argv.slice(2);
const isForOneRun = flags.includes('--for-one-run');

// A global install from git, which is how pre-commit installs hooks, brings no dev dependencies.
if (isForOneRun || !existsSync('node_modules/esbuild') || !existsSync('node_modules/tsx'))
  installForBuild({ withTypes: !isForOneRun });
execFileSync(process.execPath, ['node_modules/tsx/dist/cli.mjs', 'scripts/build/main.ts', ...flags], {
  stdio: 'inherit',
});
