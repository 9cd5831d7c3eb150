import { type StdioOptions, spawn, spawnSync } from 'node:child_process';
import { dirname } from 'node:path';

export type Environment = Readonly<Record<string, string | undefined>>;

// A repository's own configuration can name programs. Each setting that these calls could reach is overridden.
const SAFE_SETTINGS = [
  'core.fsmonitor=false',
  'core.hooksPath=/dev/null',
  'log.showSignature=false',
  'log.follow=false',
  'gc.auto=0',
  'maintenance.auto=false',
].flatMap((setting) => ['-c', setting]);

const SAFE_ENVIRONMENT = {
  GIT_OPTIONAL_LOCKS: '0',
  GIT_TERMINAL_PROMPT: '0',
  // Line by line, output fills the pipe's queue long before its size, and git then waits while memlint parses.
  GIT_FLUSH: '0',
  // A partial clone would fetch missing objects, through whatever command its configuration names.
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: 'none',
  GIT_LITERAL_PATHSPECS: '0',
  LC_ALL: 'C',
};

interface Call {
  input?: string;
  env?: Environment;
  /** After this long the call is ended, and fails. */
  seconds?: number;
  /** Exit codes other than 0 that mean success. */
  accept?: readonly number[];
}

function failure(stderr: string): Error {
  const lines = stderr.trim().split('\n');
  const cause = lines.find((line) => /^(fatal|error):/.test(line)) ?? lines[0] ?? '';
  return new Error(cause.replace(/^(fatal|error): /, '') || 'git failed');
}

/** Runs git in one repository. The only place that starts a program. */
export class Git {
  constructor(
    readonly root: string,
    private readonly env: Environment,
  ) {}

  run(args: readonly string[], call: Call = {}): Promise<string> {
    return new Promise((resolve, reject) => {
      const stdio: StdioOptions = [call.input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'];
      const child = spawn('git', this.argumentsFor(args), { ...this.optionsFor(call), stdio });
      const [stdout, stderr]: [Buffer[], Buffer[]] = [[], []];
      child.stdout?.on('data', (chunk: Buffer) => stdout.push(chunk));
      child.stderr?.on('data', (chunk: Buffer) => stderr.push(chunk));
      child.on('error', () => reject(new Error('git is not installed')));
      child.on('close', (code) => {
        if (child.killed) reject(new Error(`git ${args[0]} took over ${call.seconds} seconds`));
        else if (code === 0 || call.accept?.includes(code ?? -1)) resolve(Buffer.concat(stdout).toString());
        else reject(failure(Buffer.concat(stderr).toString()));
      });
      // Git may exit before it has read its input; the exit code tells the story.
      child.stdin?.on('error', () => {}).end(call.input);
    });
  }

  runSync(args: readonly string[], call: Call = {}): Buffer {
    const options = { ...this.optionsFor(call), input: call.input, maxBuffer: 2 ** 30 };
    const { error, status, stdout, stderr } = spawnSync('git', this.argumentsFor(args), options);
    if (error && status === null) throw new Error('git is not installed');
    if (status !== 0 && !call.accept?.includes(status ?? -1)) throw failure(stderr.toString());
    return stdout;
  }

  private argumentsFor(args: readonly string[]): string[] {
    return ['-C', this.root, '--no-pager', ...SAFE_SETTINGS, ...args];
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
