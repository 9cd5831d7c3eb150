// Prints the findings that differ between two builds over a folder of repositories, to judge a change to a rule.
//   npm run findings-diff -- OLD/dist/cli.js NEW/dist/cli.js CHECKOUTS [audit flags]
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { printable } from '../src/report/terminal-text.ts';
import type { AuditResult, Finding } from '../src/types.ts';
import { groupBy } from '../src/util/collections.ts';
import { emptyHomeEnv, fromCaller, repositoriesIn } from './support.ts';

const [oldCli, newCli, checkouts, ...flags] = process.argv.slice(2);
if (!oldCli || !newCli || !checkouts) {
  console.error('usage: npm run findings-diff -- OLD/dist/cli.js NEW/dist/cli.js CHECKOUTS [audit flags]');
  process.exit(2);
}
const env = emptyHomeEnv();

function findingsOf(cli: string, cwd: string): Map<string, Finding> {
  const args = [fromCaller(cli), 'audit', '--format', 'json', ...flags];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (!stdout || (status !== 0 && status !== 1)) {
    console.error(`${cli} failed in ${cwd}: ${stderr.trim()}`);
    process.exit(2);
  }
  const { findings } = JSON.parse(stdout) as AuditResult;
  return new Map(
    findings.map((one) => [
      `${one.file}:${one.line}:${one.column} ${one.severity}[${one.rule}] ${one.value} (${one.cause})`,
      one,
    ]),
  );
}

const changes = repositoriesIn(checkouts).flatMap((name) => {
  const cwd = resolve(fromCaller(checkouts), name);
  const [before, after] = [findingsOf(oldCli, cwd), findingsOf(newCli, cwd)];
  const only = (sign: string, here: typeof before, there: typeof before) =>
    [...here]
      .filter(([text]) => !there.has(text))
      .map(([text, { rule }]) => ({ sign, rule, line: `${sign} ${name}/${text}` }));
  const own = [...only('-', before, after), ...only('+', after, before)];
  for (const { line } of own) console.log(printable(line));
  return own;
});

for (const [rule, own] of groupBy(changes, (change) => change.rule)) {
  const added = own.filter(({ sign }) => sign === '+').length;
  console.log(`${rule}: ${added} added, ${own.length - added} removed`);
}
if (changes.length === 0) console.log('No findings differ.');
