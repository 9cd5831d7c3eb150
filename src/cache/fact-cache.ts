import { once } from '../util/collections.ts';
import { type CacheFolder, digestOf } from './cache-folder.ts';

/** All that a fact depends on. Only a digest of it is stored, so it may hold a file's text. */
export type Subject = readonly (string | number | boolean | undefined)[];

export const MOST_CHARACTERS = 4_000_000;
/** Each run reads the whole file, so the facts that the last one did not use fill it only up to here. */
const MOST_WITH_UNUSED = 500_000;
const KEY_LENGTH = 24;

export const keyOf = (subject: Subject): string => digestOf(subject.join('\0')).slice(0, KEY_LENGTH);

/**
 * Keeps what follows from commits and contents alone, and so never goes stale. A fact is plain JSON, and holds numbers,
 * ids and file names, never a file's text. Without a folder, it lasts as long as this object.
 */
export class FactCache {
  private readonly used = new Map<string, string>();
  private addedCharacters = 0;
  private isSaved = true;

  constructor(readonly folder?: CacheFolder) {}

  private readonly stored = once(() => {
    const lines = this.folder?.read('facts')?.split('\n') ?? [];
    return new Map(lines.map((line) => [line.slice(0, KEY_LENGTH), line.slice(KEY_LENGTH)]));
  });

  recall<T>(subject: Subject): T | undefined {
    return this.read(keyOf(subject));
  }

  /** Takes the place of an earlier fact about the subject. */
  keep<T>(subject: Subject, fact: T): T {
    return this.write(keyOf(subject), fact);
  }

  getSync<T>(subject: Subject, workOut: () => T): T {
    const key = keyOf(subject);
    return this.read<T>(key) ?? this.write(key, workOut());
  }

  /** A failure is not kept. */
  async get<T>(subject: Subject, workOut: () => Promise<T>): Promise<T> {
    const key = keyOf(subject);
    return this.read<T>(key) ?? this.write(key, await workOut());
  }

  save(): void {
    if (this.isSaved) return;
    const lines: string[] = [];
    let characters = 0;
    const addWithin = (most: number, [key, json]: [string, string]) => {
      if (characters + key.length + json.length >= most) return;
      lines.push(key + json);
      characters += key.length + json.length + 1;
    };
    for (const entry of this.used) addWithin(MOST_CHARACTERS, entry);
    for (const entry of this.stored()) if (!this.used.has(entry[0])) addWithin(MOST_WITH_UNUSED, entry);
    this.folder?.write('facts', lines.join('\n'));
    this.isSaved = true;
  }

  private read<T>(key: string): T | undefined {
    const json = this.used.get(key) ?? this.stored().get(key);
    if (!json) return undefined;
    this.used.set(key, json);
    return JSON.parse(json);
  }

  private write<T>(key: string, fact: T): T {
    const json = JSON.stringify(fact);
    if (json === this.used.get(key)) return fact;
    // In an editor, each keystroke adds facts about a text that is gone with the next.
    if (this.addedCharacters > 2 * MOST_CHARACTERS) {
      this.used.clear();
      this.addedCharacters = 0;
    }
    this.used.set(key, json);
    this.addedCharacters += key.length + json.length;
    this.isSaved = false;
    return fact;
  }
}
