// Times a keystroke in the language server, and follows its memory over many edits. docs/editor.md gives the method.
//   npm run bench:editor -- CHECKOUTS [--keystrokes N] [--edits N]
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { CLI, startEditor } from '../scripts/lsp-client.ts';
import type { ExplainResult } from '../src/types.ts';
import { maxBy } from '../src/util/collections.ts';
import { median, race } from './measure.ts';
import { emptyHomeEnv, fromCaller, repositoriesIn, scratchFolder } from './support.ts';

const { values, positionals } = parseArgs({
  options: { keystrokes: { type: 'string', default: '20' }, edits: { type: 'string', default: '1000' } },
  allowPositionals: true,
});
const [checkouts] = positionals;
if (!checkouts) {
  console.error('usage: npm run bench:editor -- CHECKOUTS [--keystrokes N] [--edits N]');
  process.exit(2);
}

/** Prose, a path and an import, so that some keystrokes raise new questions to git. */
const typedLine = (number: number) =>
  `\nBefore release ${number}, read \`src/app${number}.ts\` and @docs/${number}.md first.`;

/** Opens the largest file that loads at launch, or else later. Nothing is written to the repository. */
async function startTyping(cwd: string, node: string[] = []) {
  const env = emptyHomeEnv();
  const explained = execFileSync(process.execPath, [CLI, 'explain', '--scope=project', '--format=json'], {
    cwd,
    env,
    stdio: 'pipe',
  });
  const { launch, onDemand } = JSON.parse(explained.toString()) as ExplainResult;
  const file = maxBy(launch.length > 0 ? launch : onDemand, ({ lines }) => lines);
  if (!file) return undefined;
  const path = join(cwd, file.path);
  const saved = readFileSync(path, 'utf8');
  const editor = await startEditor({ cwd, env, node });
  await editor.open(path, saved);
  let [line, typed] = [1, 0];
  /** Types one more character, and starts the line again when it is complete. Gives the time until the diagnostics. */
  const type = async () => {
    if (typed === typedLine(line).length) [line, typed] = [line + 1, 0];
    typed += 1;
    const start = performance.now();
    await editor.edit(path, { text: saved + typedLine(line).slice(0, typed) });
    editor.received.length = 0;
    return performance.now() - start;
  };
  return { editor, type };
}

async function keystrokeIn(cwd: string) {
  const typing = await startTyping(cwd);
  if (!typing) return undefined;
  const times: number[] = [];
  while (times.length < Number(values.keystrokes)) times.push(await typing.type());
  await typing.editor.quit();
  const [bare] = await race([{ name: 'node', args: ['-e', '0'], cwd }], 3, 60);
  return { cwd, typical: median(times), slowest: Math.max(...times), node: bare?.milliseconds ?? Number.NaN };
}

async function followMemory(cwd: string): Promise<void> {
  const probe = join(scratchFolder(), 'probe.cjs');
  writeFileSync(probe, `process.on('SIGUSR2', () => { gc(); console.error(JSON.stringify(process.memoryUsage())); });`);
  const typing = await startTyping(cwd, ['--expose-gc', '--require', probe]);
  if (!typing) return;
  const { server } = typing.editor;
  const edits = Number(values.edits);
  const times: number[] = [];
  for (let edit = 1; edit <= edits; edit += 1) {
    times.push(await typing.type());
    if (edit % Math.ceil(edits / 10) !== 0) continue;
    server.kill('SIGUSR2');
    const { heapUsed, rss } = JSON.parse(String(await once(server.stderr, 'data'))) as NodeJS.MemoryUsage;
    console.log(`after ${edit} edits: heap ${(heapUsed / 1e6).toFixed(1)} MB, resident ${(rss / 1e6).toFixed(0)} MB`);
  }
  console.log(`These edits took ${median(times).toFixed(0)} ms each, and ${Math.max(...times).toFixed(0)} ms at most.`);
  await typing.editor.quit();
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}`);
console.log(''.padEnd(40), ...['keystroke', 'slowest', 'node -e 0'].map((name) => name.padStart(10)));
const rows = [];
for (const name of repositoriesIn(checkouts)) {
  const row = await keystrokeIn(join(fromCaller(checkouts), name));
  if (!row) continue;
  console.log(name.padEnd(40), ...[row.typical, row.slowest, row.node].map((ms) => `${ms.toFixed(0)} ms`.padStart(10)));
  rows.push({ ...row, ratio: row.typical / row.node });
}
rows.sort((a, b) => a.ratio - b.ratio);
const ratios = rows.map(({ ratio }) => ratio);
console.log(
  `A keystroke takes ${median(rows.map(({ typical }) => typical)).toFixed(0)} ms; against bare Node:`,
  `median ${median(ratios).toFixed(2)}x, worst ${Math.max(...ratios).toFixed(2)}x`,
);
const middle = rows[rows.length >> 1];
// Windows has no signal to ask the server for its memory.
if (middle && process.platform !== 'win32') {
  console.log(`Memory in ${middle.cwd}:`);
  await followMemory(middle.cwd);
}
