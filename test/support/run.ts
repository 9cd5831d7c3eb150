// Two ways to run the built command. Both give its `status`, `stdout` and `stderr`.
import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

// The bundle rather than the source, so that a function missing from scripts/build/lazy-modules.ts fails a test.
const loadMain = () => createRequire(CLI)('./core.js').main;

let isRunning = false;

function capture() {
  const chunks = [];
  const stream = new Writable({
    write(chunk, _, done) {
      chunks.push(chunk);
      done();
    },
  });
  return { stream, text: () => Buffer.concat(chunks).toString() };
}

/** Replaces properties of `process`, and returns a function that puts them back. */
function replaceInProcess(values) {
  const originals = Object.keys(values).map((name) => [name, Object.getOwnPropertyDescriptor(process, name)]);
  for (const [name, value] of Object.entries(values))
    Object.defineProperty(process, name, { value, configurable: true, writable: true });
  return () => Object.defineProperties(process, Object.fromEntries(originals));
}

/** Runs memlint inside the test's own process, which is many times quicker than starting Node. */
export async function runInProcess(args, { cwd, env }) {
  if (isRunning) throw new Error('another run of memlint has not ended; is an await missing?');
  const main = loadMain();
  const [stdout, stderr] = [capture(), capture()];
  const ownFolder = process.cwd();
  process.chdir(cwd);
  const restore = replaceInProcess({ env: { ...env }, stdout: stdout.stream, stderr: stderr.stream });
  isRunning = true;
  try {
    await main(args);
    return { status: process.exitCode ?? 0, stdout: stdout.text(), stderr: stderr.text() };
  } finally {
    isRunning = false;
    process.exitCode = undefined;
    restore();
    process.chdir(ownFolder);
  }
}

/** Starts a program. If a signal ends it, the status is the signal's name. */
export const execute = (file, args, options) =>
  new Promise((resolve) =>
    execFile(file, args, { ...options, maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    ),
  );

/** Runs memlint as a process of its own. `node` holds flags for Node. */
export const runAsProcess = (args, { cwd, env, node = [] }) =>
  execute(process.execPath, [...node, CLI, ...args], { cwd, env });
