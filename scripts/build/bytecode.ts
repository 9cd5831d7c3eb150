import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import type * as Core from '../../src/core.ts';
import { bytecodePath, compileBundle, runBundle } from '../../src/util/load-bundle.ts';
import { type Case, makeTemporaryFolder, memlintEnv, writeCase } from '../cases.ts';

/** A project whose memory makes each kind of claim. A build without git does without its history. */
function writeSample(root: string) {
  const sample: Case = JSON.parse(
    readFileSync(new URL('../../fixtures/bytecode-sample.json', import.meta.url), 'utf8'),
  );
  const hasHistory = spawnSync('git', ['--version']).status === 0;
  return { ...writeCase(hasHistory ? sample : { files: sample.history?.[0] ?? {}, git: [] }, root), hasHistory };
}

/** Stores the bytecode of the functions that a usual audit calls. All of it would load more slowly. */
export async function writeBytecode(bundle: string): Promise<void> {
  // The bundle is read as Latin-1, which is quickest, so other characters are escaped even in regular expressions.
  const escaped = (found: string) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(bundle, readFileSync(bundle, 'utf8').replace(/[^\0-\x7f]/g, escaped));

  const root = makeTemporaryFolder();
  const script = compileBundle(bundle);
  try {
    const setting = writeSample(root);
    const { audit } = runBundle(script, bundle) as typeof Core;
    for (const staged of setting.hasHistory ? [false, true] : [false])
      await audit({ cwd: setting.cwd, env: memlintEnv(setting, root), staged });
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
  writeFileSync(bytecodePath(bundle), script.createCachedData());
}
