import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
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
export function loadBundle(path: string): unknown {
  const script = compileBundle(path, existsSync(bytecodePath(path)) ? readFileSync(bytecodePath(path)) : undefined);
  return runBundle(script, path);
}

export function runBundle(script: Script, path: string): unknown {
  const module = { exports: {} };
  script.runInThisContext()(module, module.exports, createRequire(path), dirname(path));
  return module.exports;
}
