import { execFileSync } from 'node:child_process';

/** The tests run dist/cli.js, so it must be current. */
export default function build() {
  execFileSync(process.execPath, ['scripts/prepare.mjs'], { stdio: 'inherit' });
}
