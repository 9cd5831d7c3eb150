// A stand-in for Claude Code, on a PATH that cannot reach a real one.
import { chmodSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { isWindows, temporaryFolder } from './project.ts';

const GIT = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, isWindows ? 'git.exe' : 'git'))
  .find(existsSync);

/** Runs in the stand-in's own process, so it can use nothing of this file. */
function main(require, folder) {
  const fs = require('node:fs');
  const { version, replies } = JSON.parse(fs.readFileSync(`${folder}/script.json`, 'utf8'));
  const args = process.argv.slice(2);
  if (args[0] === '--version') return console.log(version);
  const prompt = fs.readFileSync(0, 'utf8');
  const { passages } = JSON.parse(/^\{"files".*/m.exec(prompt)[0]);
  const settingsFile = args[args.indexOf('--settings') + 1];
  const settings = JSON.parse(fs.readFileSync(settingsFile, 'utf8'));
  const calls = JSON.parse(fs.readFileSync(`${folder}/calls.json`, 'utf8'));
  const { env, pid } = process;
  calls.push({ args, prompt, passages, settings, settingsFile, env, pid, cwd: process.cwd() });
  fs.writeFileSync(`${folder}/calls.json`, JSON.stringify(calls));

  const { answers, output, signal, ...result } = replies[calls.length - 1] ?? {};
  if (output !== undefined) return console.log(output);
  if (signal) {
    // It is as stubborn as a client can be.
    process.on('SIGTERM', () => {});
    process.kill(process.ppid, signal);
    return setTimeout(() => {}, 60_000);
  }
  const given = answers?.map(({ at = 0, ...answer }) => ({ id: passages[at].id, ...answer }));
  const structured_output = { answers: given ?? passages.map(({ id }) => ({ id, verdict: 'no-claim' })) };
  console.log(JSON.stringify({ type: 'result', total_cost_usd: 0.25, structured_output, ...result }));
}

/**
 * Each of `replies` answers one call; by default all passages get `no-claim` for $0.25. A reply holds fields of the
 * client's result, or `answers` (each `at` a passage), or raw `output`, or a `signal` to send to memlint.
 */
export function fakeClaude(replies = [], { version = '2.1.358 (Claude Code)', folder = temporaryFolder() } = {}) {
  const program = `(${main})(require, ${JSON.stringify(folder)});\n`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'script.json'), JSON.stringify({ version, replies }));
  writeFileSync(join(folder, 'calls.json'), '[]');
  if (isWindows) {
    writeFileSync(join(folder, 'cli.cjs'), program);
    writeFileSync(join(folder, 'claude.cmd'), '"%_prog%"  "%dp0%\\cli.cjs" %*\r\n');
  } else {
    writeFileSync(join(folder, 'claude'), `#!${process.execPath}\n${program}`);
    chmodSync(join(folder, 'claude'), 0o755);
  }
  const calls = () => JSON.parse(readFileSync(join(folder, 'calls.json'), 'utf8'));
  return { folder, calls, env: pathOf(folder) };
}

/** An environment whose PATH holds these entries, and git. */
export function pathOf(...entries) {
  const forGit = isWindows ? dirname(GIT) : temporaryFolder();
  if (!isWindows) symlinkSync(GIT, join(forGit, 'git'));
  return { PATH: [...entries, forGit].join(delimiter) };
}

export const JUDGED_FALSE = {
  verdict: 'false',
  says: 'ten backups',
  correction: 'five backups',
  reason: 'The code keeps five.',
  evidence: [{ file: 'log.py', quote: 'backups = 5' }],
};
