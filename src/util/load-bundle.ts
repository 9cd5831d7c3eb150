import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { remember } from './collections.ts';

const loaded = new Map<string, unknown>();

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
export function loadBundle(path: string): unknown {
  return remember(loaded, path, () =>
    runBundle(compileBundle(path, existsSync(bytecodePath(path)) ? readFileSync(bytecodePath(path)) : undefined), path),
  );
}

export function runBundle(script: Script, path: string): unknown {
  const module = { exports: {} };
  script.runInThisContext()(module, module.exports, createRequire(path), dirname(path));
  return module.exports;
}

/**
 * A short run ends before most of V8's optimising pays, and that work takes a core from git. The flags differ between
 * releases of V8, and these are Node 20's. Bytecode is refused once a flag has changed, so this comes after loading.
 */
export function optimiseLess(): void {
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=1000000 --no-turbo-inlining');
}
