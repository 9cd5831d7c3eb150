// Times whole processes: memlint, bare Node and two other linters. docs/performance.md gives the method.
//   npm run bench -- CHECKOUTS [--rounds N] [--limit SECONDS] [--only corpus|staged|review|scale]
import { execSync } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { git } from '../scripts/cases.ts';
import { editableCopy } from './editable-copy.ts';
import { largeProject } from './large-project.ts';
import { type Dimensions, livedInProject, USUAL } from './lived-in-project.ts';
import { commitMadeUpReview, PINS } from './made-up-review.ts';
import { type Contender, type Measurement, median, race } from './measure.ts';
import { fromCaller, repositoriesIn, scratchFolder } from './support.ts';

const text = (fallback?: string) => ({ type: 'string', default: fallback }) as const;
const { values, positionals } = parseArgs({
  options: { rounds: text('3'), limit: text('5'), only: text() },
  allowPositionals: true,
});
const [checkouts] = positionals;
if (!checkouts) {
  console.error('usage: npm run bench -- CHECKOUTS [--rounds N] [--limit SECONDS] [--only corpus|staged|review|scale]');
  process.exit(2);
}
const [rounds, limit] = [Number(values.rounds), Number(values.limit)];
const root = fileURLToPath(new URL('..', import.meta.url));
const repositories = repositoriesIn(checkouts).map((name) => ({ name, cwd: join(fromCaller(checkouts), name) }));
const memlint = (cwd: string, ...flags: string[]) => ({
  name: 'memlint',
  args: [join(root, 'dist/cli.js'), 'audit', ...flags],
  cwd,
});
const bareNode = (cwd: string) => ({ name: 'node', args: ['-e', '0'], cwd });
const cell = (one: Measurement) =>
  (one.wasStopped ? `over ${limit} s` : `${one.milliseconds.toFixed(0)} ms ${one.megabytes.toFixed(0)} MB`).padStart(
    16,
  );
const ratios = (all: number[], worst: number) => `median ${median(all).toFixed(2)}x, worst ${worst.toFixed(2)}x`;

/** The same run, with the cache that one earlier run left. */
async function withCache(contender: Contender): Promise<Contender> {
  const cached = { ...contender, env: { XDG_CACHE_HOME: scratchFolder() } };
  await race([cached], 1, 120);
  return cached;
}

function stageEdit(cwd: string, path: string): void {
  appendFileSync(join(cwd, path), '\n');
  git(cwd, ['add', '--', path]);
}

/** The first run after a commit: each round commits an edit of `path`, and has the cache of the run before. */
async function afterCommit(cwd: string, path: string): Promise<Contender> {
  const prepare = () => {
    stageEdit(cwd, path);
    git(cwd, ['commit', '-qm', 'Edit']);
  };
  return { ...(await withCache(memlint(cwd, '--format', 'json'))), prepare };
}

/** `--staged` for an edit of `path`, with the cache of a run on an earlier edit. */
async function stagedEdit(cwd: string, path: string): Promise<Contender> {
  stageEdit(cwd, path);
  const cached = await withCache(memlint(cwd, '--staged'));
  stageEdit(cwd, path);
  return cached;
}

/** Prints the time of one column of `rows` as a multiple of another's. */
function printCost(title: string, rows: Measurement[][], column: number, against: number): void {
  const costs = rows.map((row) => (row[column]?.milliseconds ?? 0) / (row[against]?.milliseconds ?? 1));
  console.log(`${title}: ${ratios(costs, Math.max(...costs))}`);
}

const printHeader = (...names: string[]) => console.log(''.padEnd(40), ...names.map((name) => name.padStart(16)));

function installPeers(): string[][] {
  const folder = scratchFolder();
  execSync('npm install --prefix . --ignore-scripts claude-code-lint @yawlabs/ctxlint', {
    cwd: folder,
    stdio: 'ignore',
  });
  const script = (name: string, command: string) => {
    const { bin, version } = JSON.parse(readFileSync(join(folder, 'node_modules', name, 'package.json'), 'utf8'));
    console.log(`${command} ${version}`);
    return join(folder, 'node_modules', name, bin[command] ?? bin);
  };
  return [
    [script('claude-code-lint', 'claudelint'), 'validate-claude-md', '--no-config'],
    [script('@yawlabs/ctxlint', 'ctxlint'), '--format', 'json'],
  ];
}

async function corpus(): Promise<void> {
  const peers = installPeers();
  printHeader('nothing cached', 'after a commit', 'node -e 0', 'claudelint', 'ctxlint');
  const rows: Measurement[][] = [];
  for (const { name, cwd: original } of repositories) {
    const { cwd, source = 'notes.txt' } = editableCopy(original);
    const own = [memlint(cwd, '--format', 'json'), await afterCommit(cwd, source)];
    const others = [bareNode(cwd), ...peers.map((args) => ({ name: 'peer', args, cwd }))];
    const row = await race([...own.map((one) => ({ ...one, mostSeconds: 120 })), ...others], rounds, limit);
    rmSync(cwd, { recursive: true });
    console.log(name.padEnd(40), ...row.map(cell));
    rows.push(row);
  }
  const columnMedian = (column: number, key: 'milliseconds' | 'megabytes') =>
    median(rows.map((row) => row[column]?.[key] ?? 0).filter((value) => value > 0));
  console.log(
    'median'.padEnd(40),
    ...[0, 1, 2, 3, 4].map((at) =>
      cell({
        milliseconds: columnMedian(at, 'milliseconds'),
        megabytes: columnMedian(at, 'megabytes'),
        wasStopped: false,
      }),
    ),
  );
  for (const [column, run] of ['Nothing cached', 'After a commit'].entries()) {
    const gains = rows.map(
      (row) => Math.min(...row.slice(3).map((one) => one.milliseconds)) / (row[column]?.milliseconds ?? 1),
    );
    console.log(`${run}, faster than the faster peer: ${ratios(gains, Math.min(...gains))}`);
  }
}

/** Stages an edit of one source file, and then its rename. */
async function staged(): Promise<void> {
  printHeader('edit', 'edit, cached', 'node -e 0', 'rename', 'full audit');
  const rows: Measurement[][] = [];
  for (const { name, cwd: original } of repositories) {
    const { cwd, source } = editableCopy(original);
    if (!source) continue;
    const own = memlint(cwd, '--staged');
    const cached = await stagedEdit(cwd, source);
    const edit = [...(await race([own], 1, 60)), ...(await race([cached, bareNode(cwd)], rounds * 5, 60))];
    git(cwd, ['mv', '--', source, source.replace('.', '-renamed.')]);
    const row = [...edit, ...(await race([cached, { ...memlint(cwd), env: cached.env ?? {} }], rounds, 60))];
    rmSync(cwd, { recursive: true });
    console.log(name.padEnd(40), ...row.map(cell));
    rows.push(row);
  }
  printCost('An edit against bare Node', rows, 0, 2);
  printCost('An edit with the cache against bare Node', rows, 1, 2);
  printCost('A rename against a full audit, both with the cache', rows, 3, 4);
}

/** Two copies of each repository, one with a record. The edited file is pinned, and the edit breaks no pin. */
async function review(): Promise<void> {
  printHeader(
    'after a commit',
    'with a record',
    'nothing cached',
    'with a record',
    'edit',
    'with a record',
    'node -e 0',
  );
  const rows: Measurement[][] = [];
  for (const { name, cwd: original } of repositories) {
    const [{ cwd: plain, source }, { cwd: reviewed }] = [editableCopy(original), editableCopy(original)];
    const copies = [plain, reviewed];
    if (source && commitMadeUpReview(join(root, 'dist/cli.js'), reviewed, source)) {
      const audits = await Promise.all(copies.map((cwd) => afterCommit(cwd, source)));
      const warm = await race(audits, rounds, 120);
      const cold = await race(
        copies.map((cwd) => memlint(cwd, '--format', 'json')),
        1,
        120,
      );
      const edits = await Promise.all(copies.map((cwd) => stagedEdit(cwd, source)));
      const row = [...warm, ...cold, ...(await race([...edits, bareNode(plain)], rounds * 3, 60))];
      console.log(name.padEnd(40), ...row.map(cell));
      rows.push(row);
    }
    for (const cwd of copies) rmSync(cwd, { recursive: true });
  }
  printCost(`${PINS} pins against none, after a commit, in ${rows.length} repositories`, rows, 1, 0);
  printCost('The same with nothing cached', rows, 3, 2);
  printCost('An edit without a record against bare Node', rows, 4, 6);
  printCost('An edit of a pinned file against bare Node', rows, 5, 6);
}

async function scale(): Promise<void> {
  const [small, large] = await race(
    [10_000, 100_000].map((files) => memlint(largeProject(files))),
    rounds,
    120,
  );
  if (small && large)
    console.log(
      `10,000 files and 50 rules:${cell(small)}; ten times that:${cell(large)} (${(large.milliseconds / small.milliseconds).toFixed(1)}x)`,
    );

  const [longer, wordier] = [{ commits: USUAL.commits * 10 }, { memoryBytes: USUAL.memoryBytes * 10 }];
  const projects: [string, Partial<Dimensions>][] = [
    ['the usual history and memory text', {}],
    ['ten times the history', longer],
    ['ten times the memory text', wordier],
    ['ten times both', { ...longer, ...wordier }],
  ];
  printHeader('nothing cached', 'after a commit');
  for (const [name, dimensions] of projects) {
    const cwd = livedInProject({ ...USUAL, ...dimensions });
    const row = await race([memlint(cwd, '--format', 'json'), await afterCommit(cwd, 'notes.txt')], rounds, 120);
    console.log(name.padEnd(40), ...row.map(cell));
  }
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const part of [corpus, staged, review, scale]) if (!values.only || values.only === part.name) await part();
const [{ unpackedSize }] = JSON.parse(
  execSync('npm pack --dry-run --json --ignore-scripts', { cwd: root, encoding: 'utf8', stdio: 'pipe' }),
);
console.log(`Installed size: ${(unpackedSize / 1e6).toFixed(2)} MB`);
