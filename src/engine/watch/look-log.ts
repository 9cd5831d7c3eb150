import { CommitLog } from '../../tree/commit-log.ts';
import type { Git } from '../../tree/git.ts';
import { once } from '../../util/collections.ts';
import type { Look } from './look.ts';

/** A log whose newest commit holds the files as the last look saw them. Without a real commit it starts no git. */
export class LookLog extends CommitLog {
  private readonly real: CommitLog | undefined;
  private readonly stamps: Look['stamps'];
  private readonly texts: Map<string, string>;

  constructor(git: Git, { commit, texts, stamps }: Look) {
    super(git, commit ?? 'last-look');
    this.real = commit ? new CommitLog(git, commit) : undefined;
    this.stamps = stamps;
    this.texts = new Map(texts.map(([path, text]) => [`${this.tip}:${path}`, text]));
  }

  override readonly commits = once(async () => this.real?.commits() ?? []);

  override async readFiles(names: readonly string[]): Promise<Map<string, Buffer>> {
    const others = names.filter((name) => !this.texts.has(name));
    const files = (others.length > 0 && (await this.real?.readFiles(others))) || new Map<string, Buffer>();
    for (const name of names) {
      const text = this.texts.get(name);
      if (text !== undefined) files.set(name, Buffer.from(text));
    }
    return files;
  }

  override async filesAt(commit: string): Promise<string[]> {
    return commit === this.tip ? this.stamps.map(([path]) => path) : super.filesAt(commit);
  }

  override async documentsRemovedSince(commit: string): Promise<string[]> {
    return commit === this.tip ? [] : (this.real?.documentsRemovedSince(commit) ?? []);
  }
}
