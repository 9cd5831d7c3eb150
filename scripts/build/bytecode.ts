import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type * as Quick from '../../src/cli/quick/before-audit.ts';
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

/** `loadBundle` reads Latin-1, which is quickest, so other characters are escaped even in regular expressions. */
export function escapeToAscii(bundle: string): void {
  const escaped = (found: string) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(bundle, readFileSync(bundle, 'utf8').replace(/[^\0-\x7f]/g, escaped));
}

/** Stores the bytecode of the functions that `use` calls. All of it would load more slowly. */
async function keepWhatRuns<Bundle>(bundle: string, use: (exported: Bundle) => unknown): Promise<void> {
  const script = compileBundle(bundle);
  await use(runBundle(script, bundle) as Bundle);
  writeFileSync(bytecodePath(bundle), script.createCachedData());
}

/** For a usual audit, and for the quick answer to an edit. */
export async function writeBytecode(dist: string): Promise<void> {
  const root = makeTemporaryFolder();
  try {
    const setting = writeSample(root);
    const [cwd, env] = [setting.cwd, memlintEnv(setting, root)];
    await keepWhatRuns<typeof Core>(join(dist, 'core.js'), async ({ audit }) => {
      for (const staged of setting.hasHistory ? [false, true] : [false]) await audit({ cwd, env, staged });
    });
    const stageEdit = () => {
      appendFileSync(join(cwd, 'src/price.ts'), '\n');
      spawnSync('git', ['add', '--update'], { cwd, env });
    };
    stageEdit();
    // The command leaves the record that the quick answer reads.
    spawnSync(process.execPath, [join(dist, 'cli.js'), '--staged'], { cwd, env });
    stageEdit();
    await keepWhatRuns<typeof Quick>(join(dist, 'quick.js'), (quick) => quick.answerFromRecord(cwd, env));
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
