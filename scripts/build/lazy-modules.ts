import { basename, join } from 'node:path';
import type { Plugin } from 'esbuild';

/**
 * Packages and source files that many runs never need, with the functions that are used of them. Each is loaded on the
 * first call, so the source can import them like any other.
 */
export const LAZY_MODULES: Record<string, string[]> = {
  './src/markdown/lexer.ts': ['newLexer'],
  yaml: ['parseDocument', 'visit', 'isMap', 'isNode', 'isScalar'],
  'gray-matter': ['default'],
  micromatch: ['matcher'],
  'fast-glob': ['globStream'],
  'smol-toml': ['parse'],
  'jsonc-parser': ['parse', 'parseTree', 'findNodeAtLocation'],
  '@valibot/to-json-schema': ['toJsonSchema'],
  diff: ['createTwoFilesPatch', 'diffArrays'],
  './src/memory/secretlint.ts': ['scanWithSecretlint'],
  './src/cli/lsp/connect.ts': ['connect'],
  './src/github/proxy-fetch.ts': ['fetchThrough'],
  './src/ecosystems/shared/range-parsers.ts': ['semverClauses', 'pep440Clauses'],
  './src/markdown/outline.ts': ['outlineOf'],
};

/** What every first run calls stays in the main bundle, which has bytecode. The others are files of their own. */
export const IN_MAIN_BUNDLE = ['./src/markdown/lexer.ts'];

export const lazyFileOf = (name: string): string => `./lazy-${basename(name, '.ts')}.js`;

function standInFor(module: string): string {
  const names = LAZY_MODULES[module] ?? [];
  const file = IN_MAIN_BUNDLE.includes(module) ? module : lazyFileOf(module);
  const functions = names.map(
    (name) => `const _${name} = (...args) => require('${file}').${name}(...args); export { _${name} as ${name} };`,
  );
  // A CommonJS package is imported whole, as its default export.
  const whole = names.includes('default') ? '' : `export default { ${names.map((name) => `${name}: _${name}`)} };`;
  return [...functions, whole].join('\n');
}

/** Replaces each import of a lazy module, apart from `own`, by functions that load it. */
export const lazyModules = (root: string, own?: string): Plugin => ({
  name: 'lazy-modules',
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, namespace, resolveDir, importer, kind }) => {
      if (namespace === 'lazy') return IN_MAIN_BUNDLE.includes(path) ? undefined : { path, external: true };
      // secretlint loads a large library on demand for .p12 files, and is only ever given text.
      if (importer.includes('secretlint-rule') && kind === 'dynamic-import') return { path, external: true };
      if (importer.includes('node_modules')) return undefined;
      // The package's main file hides its own imports from a bundler.
      if (path === own && own === 'jsonc-parser') return { path: join(root, 'node_modules', own, 'lib/esm/main.js') };
      const name = Object.keys(LAZY_MODULES).find((key) =>
        key.startsWith('.') ? join(root, key) === join(resolveDir, path) : key === path,
      );
      return name && name !== own ? { path: name, namespace: 'lazy' } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: standInFor(path),
      resolveDir: root,
    }));
  },
});
