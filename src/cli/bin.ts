#!/usr/bin/env node
import './require-node.ts';
import { writeSync } from 'node:fs';
import type * as Core from '../core.ts';
import { assetPath } from '../util/assets.ts';
import { runClaudeHook } from './hook/run.ts';
import type * as Quick from './quick/before-audit.ts';
import { mayUseRecord } from './quick/plain-flags.ts';

const args = process.argv.slice(2);
const isClaudeHook = args[0] === 'claude-hook' && !args.includes('--help') && !args.includes('-h');

// These bundles wait until they are needed, because Claude Code runs its hook after every batch of tool calls.
const load = async <Bundle>(name: string) =>
  (await import('../util/load-bundle.ts')).loadBundle(assetPath(name)) as Bundle;
const loadCore = () => load<typeof Core>('core.js');

async function runInFull(): Promise<void> {
  await (await loadCore()).main(args);
  // Leaving as soon as all is written spares the tearing down of the heap.
  process.stderr.write('', () => process.stdout.write('', (error) => error || process.exit()));
}

async function checkStaged(): Promise<void> {
  const answer = (await load<typeof Quick>('quick.js')).answerFromRecord();
  if (!answer) return runInFull();
  try {
    writeSync(1, answer);
  } catch {
    // Nobody is reading, and there was nothing to report.
  }
  process.exit();
}

async function answerClaude(): Promise<void> {
  await runClaudeHook(args.slice(1), async (event, state) => (await loadCore()).respondToHook(event, state));
  process.exit(0);
}

if (isClaudeHook) answerClaude();
else if (mayUseRecord(args)) checkStaged();
else runInFull();
