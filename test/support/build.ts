import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const SOURCE_FOLDERS = ['src', 'rules', 'scripts'];
const SOURCE_FILES = ['package.json', 'package-lock.json', 'tsconfig.json', 'fixtures/example.json'];

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0;
// The folders count too, since deleting a file changes only its folder.
const withContents = (folder) => [
  folder,
  ...readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
];

function isCurrent() {
  // A build writes package.json first and the types last. A source that was saved in between may be missing from it.
  const startedAt = changedAt('dist/package.json');
  const sources = [...SOURCE_FILES, ...SOURCE_FOLDERS.flatMap(withContents)];
  return changedAt('dist/types.d.ts') > 0 && sources.every((path) => changedAt(path) < startedAt);
}

/** The tests run what is in dist/, so it must be current. */
export default function build() {
  if (!isCurrent()) execFileSync(process.execPath, ['scripts/prepare.mjs'], { stdio: 'inherit' });
}
