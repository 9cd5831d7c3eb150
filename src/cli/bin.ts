#!/usr/bin/env node
import { writeSync } from 'node:fs';
import { main } from './main.ts';
import { leavesMemoryUntouched } from './untouched.ts';

const args = process.argv.slice(2);
const isPlainHook = /^(?:audit )?(?=.*--staged)(?:(?:--staged|--quiet|--max-warnings[ =]\d+)(?: |$))+$/.test(
  args.join(' '),
);

async function answerQuickly(): Promise<void> {
  if (!(await leavesMemoryUntouched())) throw new Error('it takes a full audit');
  writeSync(1, 'No new problems: this change does not affect memory.\n');
}

// The bundle loads main.ts only when it is called. Whatever goes wrong on the quick path, it explains better.
if (isPlainHook) answerQuickly().catch(() => main(args));
else main(args);
