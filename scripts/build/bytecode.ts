import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import type * as Core from '../../src/core.ts';
import { bytecodePath, compileBundle, runBundle } from '../../src/util/load-bundle.ts';
import { type Case, makeTemporaryFolder, memlintEnv, writeCase } from '../cases.ts';

/** Stores the bytecode of the functions that an audit of the example project calls. All of it would load more slowly. */
export async function writeBytecode(bundle: string): Promise<void> {
  // The bundle is read as Latin-1, which is quickest, so other characters are escaped even in regular expressions.
  const escaped = (found: string) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(bundle, readFileSync(bundle, 'utf8').replace(/[^\0-\x7f]/g, escaped));

  const example: Case = JSON.parse(readFileSync(new URL('../../fixtures/example.json', import.meta.url), 'utf8'));
  const root = makeTemporaryFolder();
  const script = compileBundle(bundle);
  try {
    // Without history, so that a build needs no git.
    const setting = writeCase({ files: example.history?.[0] ?? {}, git: [] }, root);
    await (runBundle(script, bundle) as typeof Core).audit({
      cwd: setting.cwd,
      env: memlintEnv(setting, root),
      scope: 'project',
    });
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
  writeFileSync(bytecodePath(bundle), script.createCachedData());
}
