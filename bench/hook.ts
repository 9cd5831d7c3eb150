// Times `memlint claude-hook` in turn with bare Node and a full audit. docs/claude-code.md gives the method.
//   npm run bench:hook -- CHECKOUTS [--rounds N] [--every N]
import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, renameSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { editableCopy } from './editable-copy.ts';
import { type Contender, median, race } from './measure.ts';
import { emptyHomeEnv, fromCaller, repositoriesIn } from './support.ts';

const { values, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '7' }, every: { type: 'string', default: '1' } },
  allowPositionals: true,
});
const [checkouts] = positionals;
if (!checkouts) {
  console.error('usage: npm run bench:hook -- CHECKOUTS [--rounds N] [--every N]');
  process.exit(2);
}
const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const COLUMNS = ['node', 'read', 'edit', 'audit', 'move', 'start'] as const;
type Column = (typeof COLUMNS)[number];

function contendersIn(cwd: string, source: string): Record<Column, Contender> {
  // The runs of one conversation share its state, and the cache.
  const env = emptyHomeEnv();
  const hook = (event: object): Contender => ({
    name: 'memlint claude-hook',
    args: [CLI, 'claude-hook'],
    cwd,
    env,
    input: JSON.stringify({ session_id: 'bench', cwd, ...event }),
  });
  const after = (tool_name: string, tool_input: object) =>
    hook({ hook_event_name: 'PostToolBatch', tool_calls: [{ tool_name, tool_input }] });
  const start = hook({ hook_event_name: 'SessionStart', source: 'startup' });
  const [file, moved] = [join(cwd, source), join(cwd, source.replace(/\.\w+$/, '-moved$&'))];
  appendFileSync(file, '\nlimit = 2000\n');
  const said = execFileSync(process.execPath, start.args, { cwd, env, input: start.input, encoding: 'utf8' });
  // The hook exits with 0 even when it fails, and a failure may be quick.
  if (said.includes('could not check')) throw new Error(said);
  return {
    node: { name: 'node', args: ['-e', '0'], cwd },
    read: after('Read', { file_path: file }),
    edit: after('Edit', { file_path: file, old_string: 'limit = 1000', new_string: 'limit = 2000' }),
    audit: { name: 'memlint', args: [CLI, 'audit'], cwd, env },
    move: { ...after('Bash', { command: `mv ${file} ${moved}` }), prepare: () => renameSync(file, moved) },
    start: { ...start, prepare: () => existsSync(moved) && renameSync(moved, file) },
  };
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}; medians in ms`);
console.log(''.padEnd(40), ...COLUMNS.map((column) => column.padStart(7)));
const rows: number[][] = [];
for (const name of repositoriesIn(checkouts).filter((_, at) => at % Number(values.every) === 0)) {
  const { cwd, source } = editableCopy(join(fromCaller(checkouts), name));
  if (!source) continue;
  const contenders = contendersIn(cwd, source);
  const inOrder = COLUMNS.map((column) => contenders[column]);
  const row = (await race(inOrder, Number(values.rounds), 60)).map(({ milliseconds }) => milliseconds);
  console.log(name.padEnd(40), ...row.map((time) => time.toFixed(0).padStart(7)));
  rows.push(row);
}
const PAIRS = [
  ['read', 'node'],
  ['edit', 'node'],
  ['move', 'audit'],
  ['start', 'audit'],
] as const;
for (const [own, other] of PAIRS) {
  const ratios = rows.map((row) => (row[COLUMNS.indexOf(own)] ?? 0) / (row[COLUMNS.indexOf(other)] ?? 1));
  console.log(
    `${own} against ${other}: median ${median(ratios).toFixed(2)}x, worst ${Math.max(...ratios).toFixed(2)}x`,
  );
}
