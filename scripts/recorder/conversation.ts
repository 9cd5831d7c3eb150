// Plays a scripted conversation with a release of Claude Code, against a mock model.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text as readAll } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { isRecord } from '../../src/util/collections.ts';
import { type Case, makeTemporaryFolder, without, writeCase, writeFiles } from '../cases.ts';
import { MANAGED } from './client.ts';
import { PROMPT, type Refusal, serveModel, type ToolCall } from './mock-api.ts';

/**
 * A case with a conversation. `{ROOT}` and `{SLUG:folder}` are filled in everywhere. In a step, `{ID:1}` is the id of the
 * first passage that a review's request holds.
 */
export interface Script extends Case {
  /** Shell commands that run first, in the launch folder, with `claude`, `node` and the built `memlint` on the PATH. */
  setup?: string[];
  /** Commands like those of `setup`, which the model answers. With them, the recorder starts no client itself. */
  commands?: string[];
  /** More arguments for the client. */
  args?: string[];
  /** What the user types, each after the turn before has ended. */
  prompts?: string[];
  /** The model's replies: a call, a batch of calls, an error, or text, which ends the turn. */
  steps?: (ToolCall | ToolCall[] | Refusal | string)[];
  /** Files to read at the end. */
  show?: string[];
}

export interface Recording {
  setup: { command: string; status: number; output: string }[];
  commands: Recording['setup'];
  /** For each request to the model, its credential, its model and its tools. */
  senders: string[];
  /** For each request to the model, the pieces of text that the earlier request lacked. */
  requests: string[][];
  /** The client's events. */
  user: Record<string, unknown>[];
  stderr: string;
  files: Record<string, string | null>;
}

interface Surroundings {
  cwd: string;
  env: Record<string, string>;
  timeout: number;
}

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

function piecesOf(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  if (Array.isArray(value)) return value.flatMap(piecesOf);
  return isRecord(value) ? piecesOf(value.text ?? value.content) : [];
}

function withIds<T>(step: T, request: string): T {
  const ids = request.match(/(?<="id":")[\w-]+/g) ?? [];
  return JSON.parse(JSON.stringify(step).replace(/\{ID:(\d+)\}/g, (_, place) => ids[place - 1] ?? ''));
}

function writeCommands(root: string, commands: Record<string, readonly string[]>): void {
  for (const [name, words] of Object.entries(commands)) {
    writeFiles({ [`bin/${name}`]: `#!/bin/sh\nexec ${words.map((word) => `'${word}'`).join(' ')} "$@"\n` }, root);
    chmodSync(join(root, 'bin', name), 0o755);
  }
}

async function runAll(commands: readonly string[], surroundings: Surroundings): Promise<Recording['setup']> {
  const results: Recording['setup'] = [];
  for (const command of commands) {
    const shell = spawn('sh', ['-c', `exec 2>&1 </dev/null; ${command}`], surroundings);
    const [output, [status]] = await Promise.all([readAll(shell.stdout), once(shell, 'exit')]);
    results.push({ command, status, output });
  }
  return results;
}

async function talk({ args = [], prompts = [PROMPT] }: Script, surroundings: Surroundings) {
  const stream = ['-p', '--verbose', '--input-format', 'stream-json', '--output-format', 'stream-json'];
  const child = spawn('claude', [...stream, ...args], surroundings);
  const stderr = readAll(child.stderr);
  const waiting = [...prompts];
  const typeNext = () => {
    const content = waiting.shift();
    if (content) child.stdin.write(`${JSON.stringify({ type: 'user', message: { role: 'user', content } })}\n`);
    else child.stdin.end();
  };
  const user: Recording['user'] = [];
  typeNext();
  for await (const line of createInterface(child.stdout)) {
    user.push(JSON.parse(line));
    if (user.at(-1)?.type === 'result' && child.stdin.writable) typeNext();
  }
  return { user, stderr: await stderr };
}

/** Needs the private network and the overlay of `isolatedRun`. */
export async function play(client: readonly string[], written: Script): Promise<Recording> {
  const root = makeTemporaryFolder();
  // Writing the script as a file of its own case fills in its placeholders.
  writeFiles({ 'script.json': JSON.stringify(written), 'tmp/.keep': '' }, root);
  const script: Script = JSON.parse(readFileSync(join(root, 'script.json'), 'utf8'));
  const { cwd, env } = writeCase(script, root);
  writeCommands(root, { claude: client, node: [process.execPath], memlint: [process.execPath, CLI] });
  execFileSync('mount', ['--bind', join(root, 'managed'), MANAGED]);

  const requests: string[][] = [];
  const senders: string[] = [];
  let steps: Script['steps'];
  let seen: string[] = [];
  const model = await serveModel(({ model, system, messages = [], tools }, headers) => {
    if (!steps || !tools?.length) return [];
    senders.push(`${headers.authorization ?? headers['x-api-key']} ${model} ${tools.map(({ name }) => name)}.`);
    const pieces = piecesOf([system, messages.filter(({ role }) => role !== 'assistant')]);
    requests.push(without(pieces, seen));
    seen = pieces;
    const step = withIds(steps.shift() ?? [], pieces.join('\n'));
    return typeof step === 'string' ? [] : 'status' in step ? step : [step].flat();
  });
  const own = { PATH: `${root}/bin:/usr/bin:/bin`, TMPDIR: join(root, 'tmp') };
  const surroundings = { cwd, timeout: 120_000, env: { ...own, ...model.env, ...env } };
  try {
    const setup = await runAll(script.setup ?? [], surroundings);
    steps = script.steps ?? [];
    const commands = await runAll(script.commands ?? [], surroundings);
    const told = script.commands ? { user: [], stderr: '' } : await talk(script, surroundings);
    const read = (path: string) => (existsSync(path) ? readFileSync(path, 'utf8') : null);
    const files = Object.fromEntries((script.show ?? []).map((name) => [name, read(join(root, name))]));
    return JSON.parse(
      JSON.stringify({ setup, commands, senders, requests, ...told, files }).replaceAll(root, '{ROOT}'),
    );
  } finally {
    model.close();
    execFileSync('umount', [MANAGED]);
    rmSync(root, { recursive: true, force: true });
  }
}
