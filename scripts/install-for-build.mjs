// Installs what the build needs, at the versions in the lockfile. Plain JavaScript, because nothing is installed yet.
import { execSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Only the linter and the tests use these. A package that is missing from the list just makes the install slower. */
const CHECK_TOOLS = [
  '@biomejs/biome',
  '@microsoft/jest-sarif',
  'ajv',
  'fast-check',
  'knip',
  'oxc-parser',
  'playwright-core',
  'vitest',
];

/** @param {{ withTypes: boolean }} options */
export function installForBuild({ withTypes }) {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  /** @param {string} name */
  const isForTypes = (name) => name === 'typescript' || name.startsWith('@types/');
  const needed = Object.entries(manifest.devDependencies).filter(
    ([name]) => !CHECK_TOOLS.includes(name) && (withTypes || !isForTypes(name)),
  );
  // `npm ci` has no flag for some of the dev dependencies, but it leaves out those that the manifest does not name.
  const staging = mkdtempSync('install-');
  try {
    const reduced = { ...manifest, devDependencies: Object.fromEntries(needed) };
    writeFileSync(join(staging, 'package.json'), JSON.stringify(reduced));
    for (const name of ['package-lock.json', '.npmrc']) if (existsSync(name)) copyFileSync(name, join(staging, name));
    execSync('npm ci --global=false --prefix . --include=dev --ignore-scripts --no-audit --no-fund', {
      cwd: staging,
      stdio: ['ignore', 2, 2],
    });
    rmSync('node_modules', { recursive: true, force: true });
    renameSync(join(staging, 'node_modules'), 'node_modules');
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
