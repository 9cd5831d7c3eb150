import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { emptyHomeEnv } from './support.ts';

export interface Contender {
  name: string;
  /** Arguments for Node. */
  args: string[];
  cwd: string;
  /** Standard input. */
  input?: string;
  /** Laid over the new environment of each run. */
  env?: Record<string, string>;
  /** Runs before each round, untimed. */
  prepare?: () => void;
  /** In place of the limit of the race. */
  mostSeconds?: number;
}

export interface Measurement {
  milliseconds: number;
  /** NaN where GNU time is not installed. */
  megabytes: number;
  /** It was stopped at the time limit, so the time is a lower bound. */
  wasStopped: boolean;
}

const GNU_TIME = '/usr/bin/time';
const hasGnuTime = process.platform === 'linux' && existsSync(GNU_TIME);

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? Number.NaN) + (sorted[sorted.length >> 1] ?? Number.NaN)) / 2;
}

/** One whole process, with a new home and temporary folder, so that no cache of an earlier run helps it. */
async function runOnce(contender: Contender, mostSeconds: number): Promise<Measurement> {
  const { name, args, cwd, input } = contender;
  contender.prepare?.();
  const env = { ...emptyHomeEnv(), ...contender.env };
  const report = join(env.HOME ?? '', 'time.txt');
  const [program = '', ...rest] = [
    ...(hasGnuTime ? [GNU_TIME, '-q', '-f', '%M', '-o', report] : []),
    process.execPath,
    ...args,
  ];
  const start = performance.now();
  const child = spawn(program, rest, {
    cwd,
    env,
    stdio: [input ? 'pipe' : 'ignore', 'ignore', 'ignore'],
    detached: hasGnuTime,
  });
  child.stdin?.end(input);
  let isLate = false;
  const limit = setTimeout(
    () => {
      isLate = true;
      if (hasGnuTime && child.pid) process.kill(-child.pid, 'SIGKILL');
      else child.kill('SIGKILL');
    },
    (contender.mostSeconds ?? mostSeconds) * 1000,
  );
  const [code, signal] = await once(child, 'exit');
  const milliseconds = performance.now() - start;
  clearTimeout(limit);
  if (name.startsWith('memlint') && !isLate && code !== 0 && code !== 1) throw new Error(`${name} failed in ${cwd}`);
  const megabytes = hasGnuTime && !signal ? Number(readFileSync(report, 'utf8')) / 1024 : Number.NaN;
  return { milliseconds, megabytes, wasStopped: signal !== null };
}

/** Runs the contenders in turn, round after round, and gives each one's medians. One that is stopped sits out the rest. */
export async function race(
  contenders: readonly Contender[],
  rounds: number,
  mostSeconds: number,
): Promise<Measurement[]> {
  const runs = contenders.map((): Measurement[] => []);
  for (let round = 0; round < rounds; round += 1) {
    for (const [index, contender] of contenders.entries()) {
      if (!runs[index]?.some(({ wasStopped }) => wasStopped)) runs[index]?.push(await runOnce(contender, mostSeconds));
    }
  }
  return runs.map((own) => ({
    milliseconds: median(own.map(({ milliseconds }) => milliseconds)),
    megabytes: median(own.map(({ megabytes }) => megabytes)),
    wasStopped: own.some(({ wasStopped }) => wasStopped),
  }));
}
