#!/usr/bin/env node
import './require-node.ts';
import { writeSync } from 'node:fs';
import type * as Core from '../core.ts';
import { assetPath } from '../util/assets.ts';
import { loadBundle } from '../util/load-bundle.ts';
import { leavesMemoryUntouched } from './untouched.ts';

const args = process.argv.slice(2);
const isPlainHook = /^(?:audit )?(?=.*--staged)(?:(?:--staged|--quiet|--max-warnings[ =]\d+)(?: |$))+$/.test(
  args.join(' '),
);

async function runInFull(): Promise<void> {
  await (loadBundle(assetPath('core.js')) as typeof Core).main(args);
  // Leaving as soon as all is written spares the tearing down of the heap.
  process.stderr.write('', () => process.stdout.write('', (error) => error || process.exit()));
}

async function runHook(): Promise<void> {
  // Whatever goes wrong on the quick path, the full audit explains better.
  if (!(await leavesMemoryUntouched().catch(() => false))) return runInFull();
  try {
    writeSync(1, 'No new problems: this change does not affect memory.\n');
  } catch {
    // Nobody is reading, and there was nothing to report.
  }
  process.exit();
}

if (isPlainHook) runHook();
else runInFull();
