import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** V8's own check would pass bytecode between builds of Node that patch one V8 release differently. */
export const bytecodePath = (bundle: string): string =>
  `${bundle}.${process.version}-${process.platform}-${process.arch}.bin`;

export function compileBundle(path: string, cachedData?: Buffer): Script {
  return new Script(`(function (module, exports, require, __dirname) {${readFileSync(path, 'latin1')}\n})`, {
    filename: path,
    cachedData,
  });
}

/**
 * Loads a CommonJS bundle with the bytecode that the build stored beside it. Node 20 has no compile cache of its own.
 * Another release of Node than the one that built it compiles the source as usual.
 */
export function loadBundle(path: string, isShortRun: boolean): unknown {
  const script = compileBundle(path, existsSync(bytecodePath(path)) ? readFileSync(bytecodePath(path)) : undefined);
  if (isShortRun) optimiseLess(createRequire(path));
  return runBundle(script, path);
}

export function runBundle(script: Script, path: string): unknown {
  const module = { exports: {} };
  script.runInThisContext()(module, module.exports, createRequire(path), dirname(path));
  return module.exports;
}

/** The flags differ between releases of V8, and these are Node 20's. */
const SHORT_RUN_FLAGS = [
  // A short run ends before most optimising pays, and other threads take a core from git.
  '--interrupt-budget=1000000',
  '--no-turbo-inlining',
  '--no-parallel-scavenge',
  '--no-incremental-marking',
  // Nearly every regular expression runs twice, and would be compiled once for each of the two runs.
  '--regexp-tier-up-ticks=0',
];

function optimiseLess(load: (name: string) => unknown): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  // Once a flag has changed, V8 refuses all stored bytecode, Node's own too.
  for (const name of ['node:child_process', 'node:crypto']) load(name);
  setFlagsFromString(SHORT_RUN_FLAGS.join(' '));
}
