// Builds on `npm ci` and on an install from git. Plain JavaScript, because it must run before anything is installed.
import './require-node.mjs';
import { execFileSync, execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// A global install from git, which is how pre-commit installs hooks, brings no dev dependencies.
if (!existsSync('node_modules/esbuild') || !existsSync('node_modules/tsx')) {
  execSync('npm ci --global=false --prefix . --include=dev --ignore-scripts', { stdio: ['ignore', 2, 2] });
}
execFileSync(process.execPath, ['node_modules/tsx/dist/cli.mjs', 'scripts/build/main.ts'], { stdio: 'inherit' });
