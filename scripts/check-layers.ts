// Fails if a file imports from its own row or from above. docs/architecture.md says what each layer is for.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';

/** From the top down. A folder may import itself, and the rows below its own. */
const LAYERS = [
  ['src/core.ts', 'src/cli', 'src/index.ts'],
  ['src/github'],
  ['src/report'],
  ['src/commands'],
  ['src/engine'],
  ['src/config'],
  ['rules'],
  ['src/rule-api'],
  ['src/review', 'src/scoping'],
  ['src/claims'],
  ['src/prose'],
  ['src/memory'],
  ['src/ecosystems', 'src/loading'],
  ['src/repository'],
  ['src/markdown'],
  ['src/tokens', 'src/tree'],
  ['src/cache'],
  ['src/util'],
  ['src/types.ts', 'package.json'],
];

const root = fileURLToPath(new URL('..', import.meta.url));
const partOf = (path: string) => /^(?:src\/)?[^/]+/.exec(path)?.[0] ?? '';
const rowOf = (path: string) => LAYERS.findIndex((row) => row.includes(partOf(path)));

function faultOf(from: string, to: string): string | undefined {
  if (rowOf(from) < 0) return 'its folder is in no layer';
  // The bundle's entry names the front ends, and the command loads it by its type.
  if (from === 'src/core.ts' || (to === 'src/core.ts' && partOf(from) === 'src/cli')) return undefined;
  if (partOf(from) === 'rules' && from !== 'rules/index.ts')
    return to === 'src/rule-api/index.ts' || partOf(to) === 'src/util' ? undefined : 'a rule sees only the rule API';
  if (partOf(to) === 'rules' && /^src\/(engine|config)\//.test(from)) return 'the engine is given its rules';
  return partOf(from) === partOf(to) || rowOf(to) > rowOf(from) ? undefined : 'that is not in a lower layer';
}

const faults = ['src', 'rules']
  .flatMap((top) => readdirSync(root + top, { recursive: true }).map((name) => `${top}/${name}`.replaceAll('\\', '/')))
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) =>
    [...readFileSync(root + file, 'utf8').matchAll(/(?:from |import[ (])'(\.[^']+)'[;)]/g)].flatMap(
      ([, written = '']) => {
        const target = posix.join(posix.dirname(file), written);
        const fault = faultOf(file, target);
        return fault ? [`${file} imports ${target}: ${fault}`] : [];
      },
    ),
  );
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
