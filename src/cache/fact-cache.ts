import { once } from '../util/collections.ts';
import { type CacheFolder, digestOf } from './cache-folder.ts';

/** All that a fact depends on. Only a digest of it is stored, so it may hold a file's text. */
export type Subject = readonly (string | number | boolean | undefined)[];

export interface Packing<T, Packed> {
  pack(value: T): Packed | undefined;
  unpack(packed: Packed): T;
}

export const MOST_CHARACTERS = 4_000_000;
/** Each run reads the whole file, so the facts that the last one did not use fill it only up to here. */
const MOST_WITH_UNUSED = 500_000;
const KEY_LENGTH = 24;

const keyOf = (subject: Subject) => digestOf(subject.join('\0')).slice(0, KEY_LENGTH);

/**
 * Keeps what follows from commits and contents alone, and so never goes stale. A fact is plain JSON, and holds numbers,
 * ids, file names and names from code, never a file's text. Without a folder, nothing is kept.
 */
export class FactCache {
  private readonly used = new Map<string, string>();
  private hasGrown = false;

  constructor(private readonly folder?: CacheFolder) {}

  private readonly stored = once(() => {
    const lines = this.folder?.read('facts')?.split('\n') ?? [];
    return new Map(lines.map((line) => [line.slice(0, KEY_LENGTH), line.slice(KEY_LENGTH)]));
  });

  /** Stands in for a long part that many subjects share. */
  abridge(text: () => string): string {
    return this.folder ? digestOf(text()) : '';
  }

  getSync<T>(subject: Subject, workOut: () => T): T {
    if (!this.folder) return workOut();
    const key = keyOf(subject);
    return (this.recall<T>(key) ?? this.note(key, workOut()))[0] as T;
  }

  /** For a value that is no plain JSON, or holds text. One that cannot be packed is worked out every time. */
  getPacked<T, Packed>(subject: () => Subject, workOut: () => T, { pack, unpack }: Packing<T, Packed>): T {
    if (!this.folder) return workOut();
    const key = keyOf(subject());
    const known = this.recall<Packed>(key);
    if (known?.[0] !== undefined) return unpack(known[0]);
    const value = workOut();
    if (!known) this.note(key, pack(value));
    return value;
  }

  /** A failure is not kept. */
  async get<T>(subject: Subject, workOut: () => Promise<T>): Promise<T> {
    if (!this.folder) return workOut();
    const key = keyOf(subject);
    return (this.recall<T>(key) ?? this.note(key, await workOut()))[0] as T;
  }

  /** One fact for each item. Those that are not known are worked out together, and an item may have no answer. */
  async getEach<T>(
    subject: Subject,
    items: readonly string[],
    workOut: (unknown: readonly string[]) => Promise<ReadonlyMap<string, T>>,
  ): Promise<Map<string, T>> {
    const keys = new Map(this.folder ? items.map((item) => [item, keyOf([...subject, item])]) : []);
    const known = new Map([...keys].map(([item, key]) => [item, this.recall<T>(key)]));
    const unknown = items.filter((item) => !known.get(item));
    const found = unknown.length > 0 ? await workOut(unknown) : new Map<string, T>();
    if (this.folder) for (const item of unknown) this.note(keys.get(item) ?? '', found.get(item));
    return new Map(
      items.flatMap((item): [string, T][] => {
        const answer = known.get(item)?.[0] ?? found.get(item);
        return answer === undefined ? [] : [[item, answer]];
      }),
    );
  }

  save(): void {
    if (!this.hasGrown) return;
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
  }

  /** A fact is in a list, which is empty where the fact is that there is no answer. */
  private recall<T>(key: string): T[] | undefined {
    const json = this.used.get(key) ?? this.stored().get(key);
    if (!json) return undefined;
    this.used.set(key, json);
    return JSON.parse(json);
  }

  private note<T>(key: string, fact: T | undefined): T[] {
    const list = fact === undefined ? [] : [fact];
    this.used.set(key, JSON.stringify(list));
    this.hasGrown = true;
    return list;
  }
}

export const NO_CACHE = new FactCache();
