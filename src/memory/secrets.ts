import type { Document } from '../markdown/document.ts';
import { remember } from '../util/collections.ts';
import type { Memory } from './memory.ts';
import { findSecrets, isSecretsFile, type Secret } from './secret-shapes.ts';

/** A value that is cut short in a report is still recognised by this many characters of either end. */
const TELLING_LENGTH = 8;
const SHORTEST_VALUE = 6;

/** The credentials in a project's memory. Every text that leaves memlint passes through `mask`, whatever rules run. */
export class Secrets {
  /** The values by their first and by their last characters, so that `mask` need not search for each. */
  private readonly byEnd = new Map<string, string[]>();
  /** The lengths of the values that start alike. Thousands may, so a text is not searched for each of them. */
  private readonly lengthsByStart = new Map<string, Set<number>>();

  private constructor(
    private readonly byDocument: ReadonlyMap<Document, Secret[]>,
    private readonly values: ReadonlySet<string>,
  ) {
    for (const value of values) {
      for (const end of [value.slice(0, SHORTEST_VALUE), value.slice(-SHORTEST_VALUE)])
        remember(this.byEnd, end, () => []).push(value);
      remember(this.lengthsByStart, value.slice(0, SHORTEST_VALUE), () => new Set()).add(value.length);
    }
  }

  static async of(memory: Memory): Promise<Secrets> {
    const byDocument = new Map<Document, Secret[]>();
    const values = new Set<string>();
    for (const [path, document] of [
      ...memory.analysed.map((file) => [file.path, file.document] as const),
      ...memory.distinct.flatMap((file) => [...memory.topicsOf(file)]),
    ]) {
      const { text } = document.asAuthored ?? document.source;
      const secrets = document.encoding === 'binary' ? [] : await findSecrets(text);
      byDocument.set(document, secrets);
      const found = secrets.flatMap(({ start, end }) => text.slice(start, end).split('\n'));
      const assigned = isSecretsFile(path)
        ? [...text.matchAll(/[=:][ \t]*["']?([^\n"']+)/g)].map((match) => match[1] ?? '')
        : [];
      for (const value of [...found, ...assigned])
        if (value.trim().length >= SHORTEST_VALUE && !value.includes('-----')) values.add(value.trim());
    }
    return new Secrets(byDocument, values);
  }

  in(document: Document): Secret[] {
    return this.byDocument.get(document) ?? [];
  }

  /** Keeps the length, so columns stay right. */
  readonly mask = (text: string): string => {
    if (this.byEnd.size === 0) return text;
    const whole = this.valuesIn(text).sort((a, b) => b.length - a.length);
    const masked = whole.reduce((rest, value) => rest.replaceAll(value, '*'.repeat(value.length)), text);
    return this.cutValuesIn(masked).reduce(maskRemnants, masked);
  };

  private valuesIn(text: string): string[] {
    const found = new Set<string>();
    for (let at = 0; at + SHORTEST_VALUE <= text.length; at += 1)
      for (const length of this.lengthsByStart.get(text.slice(at, at + SHORTEST_VALUE)) ?? []) {
        const candidate = text.slice(at, at + length);
        if (this.values.has(candidate)) found.add(candidate);
      }
    return [...found];
  }

  /** The values of which the text holds the start or the end. */
  private cutValuesIn(text: string): string[] {
    const lists = new Set<string[] | undefined>();
    for (let at = 0; at + SHORTEST_VALUE <= text.length; at += 1)
      lists.add(this.byEnd.get(text.slice(at, at + SHORTEST_VALUE)));
    return [...lists]
      .flatMap((values) => values ?? [])
      .filter((value) => text.includes(value.slice(0, TELLING_LENGTH)) || text.includes(value.slice(-TELLING_LENGTH)));
  }

  /** The text of a file as it may be shown. */
  maskFile(path: string, text: string): string {
    return isSecretsFile(path)
      ? text.replace(/^([\w ]+=)?(.*)/gm, (_, key = '', value: string) => key + '*'.repeat(value.length))
      : this.mask(text);
  }
}

/** Masks what is left of a value where a text was cut. */
function maskRemnants(text: string, value: string): string {
  const stars = (length: number) => '*'.repeat(length);
  let masked = text;
  for (let length = Math.min(value.length - 1, masked.length); length >= TELLING_LENGTH; length -= 1) {
    masked = masked.replace(`${value.slice(0, length)}…`, `${stars(length)}…`);
    if (masked.endsWith(value.slice(0, length))) masked = masked.slice(0, -length) + stars(length);
    if (masked.startsWith(value.slice(-length))) masked = stars(length) + masked.slice(length);
  }
  return masked;
}
