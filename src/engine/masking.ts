import type { Content } from '../loading/files.ts';
import type { Memory } from '../project/memory.ts';
import { findSecrets, isSecretsFile, type Secret } from '../references/secrets.ts';
import { escapeRegExp } from '../util/words.ts';

/** A value that is cut short in a report is still recognised by this many characters of either end. */
const TELLING_LENGTH = 8;

/** The credentials in a project's memory. Every text that leaves memlint passes through `mask`, whatever rules run. */
export class Secrets {
  private readonly pattern: RegExp | undefined;

  private constructor(
    private readonly byContent: ReadonlyMap<Content, Secret[]>,
    private readonly values: readonly string[],
  ) {
    const ends = values.flatMap((value) => [value.slice(0, TELLING_LENGTH), value.slice(-TELLING_LENGTH)]);
    this.pattern = values.length > 0 ? new RegExp([...new Set(ends)].map(escapeRegExp).join('|')) : undefined;
  }

  static async of(memory: Memory): Promise<Secrets> {
    const byContent = new Map<Content, Secret[]>();
    const values = new Set<string>();
    for (const [path, content] of memory.distinct.flatMap((file) => [
      [file.path, file.content] as const,
      ...memory.topicsOf(file),
    ])) {
      const { document } = content;
      const { text } = document.asAuthored ?? document.source;
      const secrets = document.encoding === 'binary' ? [] : await findSecrets(text);
      byContent.set(content, secrets);
      const found = secrets.flatMap(({ start, end }) => text.slice(start, end).split('\n'));
      const assigned = isSecretsFile(path)
        ? [...text.matchAll(/[=:][ \t]*["']?([^\n"']+)/g)].map((match) => match[1] ?? '')
        : [];
      for (const value of [...found, ...assigned])
        if (value.trim().length >= 6 && !value.includes('-----')) values.add(value.trim());
    }
    return new Secrets(
      byContent,
      [...values].sort((a, b) => b.length - a.length),
    );
  }

  in(content: Content): Secret[] {
    return this.byContent.get(content) ?? [];
  }

  /** Keeps the length, so columns stay right. */
  readonly mask = (text: string): string => {
    if (!this.pattern?.test(text)) return text;
    return this.values.reduce((masked, value) => maskValue(masked, value), text);
  };

  /** The text of a file as it may be shown. */
  maskFile(path: string, text: string): string {
    return isSecretsFile(path)
      ? text.replace(/^([\w ]+=)?(.*)/gm, (_, key = '', value: string) => key + '*'.repeat(value.length))
      : this.mask(text);
  }
}

function maskValue(text: string, value: string): string {
  const stars = (length: number) => '*'.repeat(length);
  let masked = text.replaceAll(value, stars(value.length));
  for (let length = Math.min(value.length - 1, masked.length); length >= TELLING_LENGTH; length -= 1) {
    masked = masked.replace(`${value.slice(0, length)}…`, `${stars(length)}…`);
    if (masked.endsWith(value.slice(0, length))) masked = masked.slice(0, -length) + stars(length);
    if (masked.startsWith(value.slice(-length))) masked = stars(length) + masked.slice(length);
  }
  return masked;
}
