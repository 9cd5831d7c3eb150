// Builds dist/: the command, the library with its types, the HTML report's assets, the token table and the licence notices.

import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BuildOptions, build } from 'esbuild';
import ranks from 'js-tiktoken/ranks/cl100k_base';
import { digestOf } from '../../src/cache/cache-folder.ts';
import { packTable } from '../../src/tokens/table.ts';
import { escapeToAscii, writeBytecode } from './bytecode.ts';
import { IN_MAIN_BUNDLE, LAZY_MODULES, lazyFileOf, lazyModules } from './lazy-modules.ts';
import { thirdPartyNotices } from './notices.ts';
import { buildReportPage } from './report-page.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));
const dist = join(root, 'dist');

// CommonJS, because Node starts it faster than an ES module.
const common: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  // Readable names make profiles useful.
  minify: !process.env.MEMLINT_DEBUG,
  define: { MEMLINT_DIST: '__dirname' },
  legalComments: 'none',
  logLevel: 'warning',
};

async function bundle(name: string, options: BuildOptions, own?: string) {
  const plugins = [lazyModules(root, own)];
  return (await build({ ...common, ...options, outfile: join(dist, name), plugins, metafile: true })).metafile;
}

const bundleLazyModules = () =>
  Object.entries(LAZY_MODULES)
    .filter(([name]) => !IN_MAIN_BUNDLE.includes(name))
    .map(([name, functions]) =>
      bundle(
        lazyFileOf(name),
        { stdin: { contents: `export { ${functions} } from '${name}';`, resolveDir: root } },
        name,
      ),
    );

function writeTokenTable(): void {
  const tokens = ranks.bpe_ranks.split('\n').flatMap((line) => line.split(' ').slice(2));
  writeFileSync(join(dist, 'cl100k_base.bin'), packTable(tokens.map((token) => Buffer.from(token, 'base64'))));
}

/** Tells this build's cache files from those of any other. */
function writeBuildId(): void {
  const scripts = readdirSync(dist).filter((name) => name.endsWith('.js'));
  const code = Buffer.concat(scripts.sort().map((name) => readFileSync(join(dist, name))));
  writeFileSync(join(dist, 'build-id'), digestOf(code));
}

function writeTypes(): void {
  const out = mkdtempSync(join(tmpdir(), 'memlint-types-'));
  const flags = [
    '--noEmit',
    'false',
    '--noCheck',
    '--declaration',
    '--emitDeclarationOnly',
    '--rootDir',
    root,
    '--outDir',
    out,
  ];
  execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), '-p', root, ...flags], {
    stdio: 'inherit',
  });
  for (const name of ['index.d.ts', 'types.d.ts']) copyFileSync(join(out, 'src', name), join(dist, name));
  rmSync(out, { recursive: true });
}

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
// The tests take this file's time for the start of the build.
writeFileSync(join(dist, 'package.json'), '{ "type": "commonjs" }\n');
const bundles = await Promise.all([
  // An old Node must be able to parse these two, to be told that it is too old.
  bundle('cli.js', { entryPoints: ['src/cli/bin.ts'], target: 'node8' }),
  bundle('node-version.js', { entryPoints: ['src/util/node-version.ts'], target: 'node8' }),
  bundle('quick.js', { entryPoints: ['src/cli/quick/before-audit.ts'] }),
  bundle('core.js', { entryPoints: ['src/core.ts'] }),
  ...bundleLazyModules(),
  buildReportPage(root, dist),
]);
for (const name of ['quick.js', 'core.js']) escapeToAscii(join(dist, name));
const inputs = bundles.flat().flatMap(({ inputs }) => Object.keys(inputs));
writeFileSync(join(dist, 'THIRD-PARTY-NOTICES.md'), thirdPartyNotices(root, [...inputs, 'node_modules/js-tiktoken/']));
chmodSync(join(dist, 'cli.js'), 0o755);
writeFileSync(
  join(dist, 'index.js'),
  `const fault = require('./node-version.js').nodeVersionFault();
if (fault) throw new Error('memlint: ' + fault);
const core = require('./core.js');
exports.audit = core.audit;
exports.explain = core.explain;
`,
);
writeTokenTable();
writeBuildId();
// The Action runs the command once, so it would only wait for these.
if (!process.argv.includes('--for-one-run')) {
  await writeBytecode(dist);
  writeTypes();
}
