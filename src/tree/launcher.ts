// On Linux, Node starts a program by copying its own process, which holds an audit up for 5 to 15 ms each time.
// A shell is small enough to do the same in under 1 ms, so one shell starts git for a whole audit.
import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

// A request is a number, one line for each argument, and an empty line. Arguments are read as data and never evaluated.
// The shell's input ends when memlint does, however that happens. It then cleans up, and ends the calls that are left.
const SCRIPT = `folder=$1
while read -r call; do
  set --
  while IFS= read -r line && [ -n "$line" ]; do set -- "$@" "\${line#:}"; done
  input=$folder/$call.in
  [ -e "$input" ] || input=/dev/null
  { git "$@" <"$input" >"$folder/$call.out" 2>"$folder/$call.err"; echo "$call $?"; } &
done
trap '' TERM
kill 0
wait
command -p rm -rf "$folder"`;

export interface Outcome {
  code: number;
  output: Buffer;
  /** What git wrote to standard error, if the code is not 0. */
  complaint: string;
}

/** Starts git through a shell. Input and output are private temporary files, so git never waits for memlint to read. */
export class Launcher {
  private readonly waiting = new Map<number, (outcome: Outcome | undefined) => void>();
  private started: { shell: ChildProcess; folder: string } | undefined;
  private isClosed = process.platform !== 'linux';
  private calls = 0;

  constructor(private readonly options: Pick<SpawnOptions, 'cwd' | 'env'>) {}

  /** Undefined if the call could not be made in this way. */
  run(args: readonly string[], input: string | undefined): Promise<Outcome | undefined> | undefined {
    if (this.isClosed || args.some((arg) => /[\n\0]/.test(arg))) return undefined;
    const call = this.calls++;
    try {
      this.started ??= this.start();
      if (input !== undefined) writeFileSync(join(this.started.folder, `${call}.in`), input);
      this.started.shell.stdin?.write(`${call}\n${args.map((arg) => `:${arg}\n`).join('')}\n`);
    } catch {
      this.close();
      return undefined;
    }
    return new Promise((resolve) => this.waiting.set(call, resolve));
  }

  /** Ends the calls that are running. */
  readonly close = (): void => {
    this.isClosed = true;
    this.started?.shell.stdin?.destroy();
    for (const resolve of this.waiting.values()) resolve(undefined);
    this.waiting.clear();
  };

  private start() {
    const folder = mkdtempSync(join(tmpdir(), 'memlint-git-'));
    // Detached, so that `kill 0` reaches only the shell's own children.
    const shell = spawn('/bin/sh', ['-c', SCRIPT, 'sh', folder], {
      ...this.options,
      stdio: ['pipe', 'pipe', 'ignore'],
      detached: true,
    });
    shell.on('error', this.close).on('exit', this.close).stdin.on('error', this.close);
    let unread = '';
    shell.stdout.on('data', (chunk: Buffer) => {
      const lines = `${unread}${chunk}`.split('\n');
      unread = lines.pop() ?? '';
      for (const [call = -1, code = -1] of lines.map((line) => line.split(' ').map(Number))) {
        this.waiting.get(call)?.(outcomeOf(code, join(folder, `${call}`)));
        this.waiting.delete(call);
      }
    });
    return { shell, folder };
  }
}

function outcomeOf(code: number, files: string): Outcome | undefined {
  try {
    const output = readFileSync(`${files}.out`);
    unlinkSync(`${files}.out`);
    return { code, output, complaint: code === 0 ? '' : readFileSync(`${files}.err`, 'utf8') };
  } catch {
    return undefined;
  }
}
