import { basename, join } from 'node:path';
import { type BuildOptions, build, type Metafile, type Plugin } from 'esbuild';

/**
 * Packages that many runs never need, with the functions that the source uses. Each becomes a file of its own, which
 * is loaded on the first call, so the source can import them like any other.
 */
const LAZY_PACKAGES: Record<string, string[]> = {
  yaml: ['parseDocument', 'isMap', 'isNode', 'isScalar'],
  'smol-toml': ['parse'],
  './secretlint.ts': ['scanWithSecretlint'],
  'gray-matter': ['default'],
  micromatch: ['matcher'],
  'fast-glob': ['globStream'],
  'node:crypto': ['createHash'],
};

const fileOf = (name: string) => (name.startsWith('node:') ? name : `./vendor/${basename(name, '.ts')}.js`);

export const lazyPackages: Plugin = {
  name: 'lazy-packages',
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, namespace }) => {
      if (namespace === 'lazy') return { path, external: true };
      return path in LAZY_PACKAGES ? { path, namespace: 'lazy' } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: (LAZY_PACKAGES[path] ?? [])
        .map(
          (name) =>
            `const _${name} = (...args) => require('${fileOf(path)}').${name}(...args); export { _${name} as ${name} };`,
        )
        .join('\n'),
    }));
  },
};

export async function buildLazyPackages(options: BuildOptions, outdir: string): Promise<Metafile[]> {
  const packages = Object.entries(LAZY_PACKAGES).filter(([name]) => !name.startsWith('node:'));
  return Promise.all(
    packages.map(async ([name, functions]) => {
      const stdin = {
        contents: `export { ${functions.join(', ')} } from '${name}';`,
        resolveDir: join(options.absWorkingDir ?? '', 'src/references'),
      };
      return (await build({ ...options, stdin, outfile: `${outdir}/${fileOf(name)}`, metafile: true })).metafile;
    }),
  );
}
