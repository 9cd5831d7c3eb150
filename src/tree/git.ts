import { type StdioOptions, spawn, spawnSync } from 'node:child_process';
import { dirname } from 'node:path';
import { FactCache } from '../cache/fact-cache.ts';
import { remember } from '../util/collections.ts';
import { codeOf } from '../util/errors.ts';
import type { RecentCache } from '../util/recent-cache.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

/** The first release that takes settings from the environment, which is how a token reaches a fetch. */
const OLDEST_GIT = { major: 2, minor: 31 };

// A repository's own configuration can name programs. Each setting that these calls could reach is overridden.
const SAFE_SETTINGS = [
  'core.fsmonitor=false',
  'core.hooksPath=/dev/null',
  'log.showSignature=false',
  'log.follow=false',
  // Git's own limit for merges. A user's lower one would make the old findings of a moved file new.
  'diff.renameLimit=7000',
  'gc.auto=0',
  'maintenance.auto=false',
  // The versions of one file are read in a row, so a small cache is as quick as the usual 96 MB.
  'core.deltaBaseCacheLimit=16m',
].flatMap((setting) => ['-c', setting]);

const SAFE_ENVIRONMENT = {
  GIT_OPTIONAL_LOCKS: '0',
  GIT_TERMINAL_PROMPT: '0',
  // Flushing each line would fill the pipe with small writes, and git would wait while memlint parses.
  GIT_FLUSH: '0',
  // A partial clone would fetch missing objects, through whatever command its configuration names.
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: 'none',
  LC_ALL: 'C',
};

const MANY_LINES = 200;

interface Call {
  input?: string | undefined;
  env?: Environment;
  /** After this long the call is ended, and fails. */
  seconds?: number;
  /** Exit codes other than 0 that mean success. */
  accept?: readonly number[];
}

/** All that an answer depends on, apart from the state of the repository. */
type Question = readonly (string | undefined)[];

interface GitOptions {
  /** Git may work in this repository even if another user owns it. */
  isTrusted?: boolean;
  /** Ends the calls that are running. */
  signal?: AbortSignal | undefined;
  /** The output of earlier calls, and what was read from it, which is given again in place of a new call. */
  answers?: RecentCache<string, unknown> | undefined;
  /** Left out where what git tells of a commit may change, as in a shallow or partial clone. */
  cache?: FactCache | undefined;
}

export class OldGitError extends Error {}

/** Git needed an object that a partial clone does not hold. */
export class LackingObjectError extends Error {}

const tookTooLong = ([command]: readonly string[], { seconds }: Call) =>
  new Error(`git ${command} took over ${seconds} seconds`);

/** Runs git in one repository. Every call of git goes through here. */
export class Git {
  private readonly underWay = new Map<string, Promise<unknown>>();

  constructor(
    readonly root: string,
    readonly env: Environment,
    private readonly options: GitOptions = {},
  ) {}

  get signal(): AbortSignal | undefined {
    return this.options.signal;
  }

  /** For facts about commits. They outlast the run if the history is fixed, and otherwise last as long as git's answers. */
  get cache(): FactCache {
    this.options.cache ??= this.keepSync(['facts'], () => new FactCache());
    return this.options.cache;
  }

  async run(args: readonly string[], call: Call = {}): Promise<string> {
    return this.keep([...args, call.input], async () => (await this.runForBytes(args, call)).toString());
  }

  /** For a call that answers each line of its input in turn. Two processes share many lines, so the output has parts. */
  runOnLines(args: readonly string[], lines: readonly string[], manyLines = MANY_LINES): Promise<string[]> {
    const half = lines.length >> 1;
    const parts = lines.length >= manyLines ? [lines.slice(0, half), lines.slice(half)] : [lines];
    const run = async (part: readonly string[]) => (await this.runForBytes(args, { input: asLines(part) })).toString();
    return Promise.all(parts.filter((part) => part.length > 0).map(run));
  }

  /** Keeps what `ask` makes of git's output as long as the output itself. Callers share it, so none may change it. */
  async keep<T>(question: Question, ask: () => Promise<T>): Promise<T> {
    const { answers } = this.options;
    const key = this.keyOf(question);
    const answer =
      (answers?.get(key) as T | undefined) ??
      (await remember(this.underWay, key, () => ask().finally(() => this.underWay.delete(key))));
    answers?.set(key, answer);
    return answer as T;
  }

  keepSync<T>(question: Question, ask: () => T): T {
    const { answers } = this.options;
    return answers ? (remember(answers, this.keyOf(question), ask) as T) : ask();
  }

  /** Unlike `run`, it asks git every time. */
  async runForBytes(args: readonly string[], call: Call = {}): Promise<Buffer> {
    const chunks: Buffer[] = [];
    await this.stream(args, call, (chunk) => chunks.push(chunk));
    return Buffer.concat(chunks);
  }

  /** Hands over the output as it comes, for a call whose output is too large to hold. */
  stream(args: readonly string[], call: Call, take: (chunk: Buffer) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      const stdio: StdioOptions = [call.input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'];
      const child = spawn('git', this.argumentsFor(args), { ...this.optionsFor(call), stdio, signal: this.signal });
      const stderr: Buffer[] = [];
      child.stdout?.on('data', (chunk: Buffer) => {
        try {
          take(chunk);
        } catch (error) {
          reject(error);
          child.stdout?.destroy();
        }
      });
      child.stderr?.on('data', (chunk: Buffer) => stderr.push(chunk));
      child.on('error', () => reject(this.signal?.aborted ? this.signal.reason : new Error('git is not installed')));
      child.on('close', (code) => {
        if (child.killed) reject(tookTooLong(args, call));
        else if (code === 0 || call.accept?.includes(code ?? -1)) resolve();
        else reject(this.failure(args, Buffer.concat(stderr).toString()));
      });
      // Git may exit before it has read its input; the exit code tells the story.
      child.stdin?.on('error', () => {}).end(call.input);
    });
  }

  runSync(args: readonly string[], call: Call = {}): Buffer {
    const options = { ...this.optionsFor(call), input: call.input, maxBuffer: 2 ** 30 };
    const { error, status, stdout, stderr } = spawnSync('git', this.argumentsFor(args), options);
    if (codeOf(error) === 'ETIMEDOUT') throw tookTooLong(args, call);
    if (error && status === null) throw new Error('git is not installed');
    if (status !== 0 && !call.accept?.includes(status ?? -1)) throw this.failure(args, stderr.toString());
    return stdout;
  }

  /** Why this git is too old, if it is. It costs a call, so it is asked only after a failure. */
  versionFault(): OldGitError | undefined {
    const { stdout } = spawnSync('git', ['--version'], { ...this.optionsFor({}), encoding: 'utf8' });
    const [version, major, minor] = /(\d+)\.(\d+)(?:\.\d+)?/.exec(stdout ?? '') ?? [];
    return (Number(major) - OLDEST_GIT.major || Number(minor) - OLDEST_GIT.minor) < 0
      ? new OldGitError(`git ${OLDEST_GIT.major}.${OLDEST_GIT.minor} or later is needed, and this is git ${version}`)
      : undefined;
  }

  private keyOf(question: Question): string {
    return [this.root, ...question].join('\0');
  }

  private failure([command]: readonly string[], stderr: string): Error {
    const isUnknownFlag = /^usage:|(?:unknown|unrecognized|invalid) (?:option|switch|argument)/im.test(stderr);
    const versionFault = isUnknownFlag && this.versionFault();
    if (versionFault) return versionFault;
    // A fetch warns of the same while it looks for what to ask for, and then fails for reasons of its own.
    if (command !== 'fetch' && /lazy fetching disabled|from promisor remote/.test(stderr))
      return new LackingObjectError('this is a partial clone, and it lacks the files or folders of older commits');
    const lines = stderr.trim().split('\n');
    const cause = lines.find((line) => /^(fatal|error):/.test(line)) ?? lines[0] ?? '';
    return new Error(cause.replace(/^(fatal|error): /, '') || 'git failed');
  }

  private argumentsFor(args: readonly string[]): string[] {
    // Before 2.38, git ignores safe.directory on the command line, but it checks no owner of a repository that is named.
    const trust = this.options.isTrusted ? ['-c', `safe.directory=${this.root}`, '--git-dir=.git'] : [];
    return ['-C', this.root, '--no-pager', ...trust, ...SAFE_SETTINGS, ...args];
  }

  private optionsFor(call: Call) {
    // Windows looks for a program in the working folder first, so that must not be the repository.
    return {
      cwd: dirname(process.execPath),
      env: { ...this.env, ...SAFE_ENVIRONMENT, ...call.env },
      windowsHide: true,
      timeout: (call.seconds ?? 0) * 1000,
    };
  }
}

/** The fields of `-z` output. */
export const splitFields = (output: string): string[] => (output ? output.slice(0, -1).split('\0') : []);

export const asLines = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('');

/** Lets the calls of git that have ended hand over to the next ones. One immediate may run before Node looks for them. */
export const letGitGoOn = (): Promise<void> => new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
