// Turns the user's names for sections into choices.
import type { OutlineSection } from '../../markdown/outline.ts';
import type { Source } from '../../markdown/source.ts';
import { patternsIn } from '../../scoping/paths-field.ts';
import { nearest } from '../../util/nearest.ts';
import { listOf } from '../../util/words.ts';
import { type Choices, everySection } from './proposal.ts';

/** A section is named by its heading, or by the line of its heading. */
export interface SectionNames {
  only?: readonly string[];
  keep?: readonly string[];
  /** `SECTION=GLOB,GLOB`. */
  paths?: readonly string[];
}

export function choicesOf(names: SectionNames, sections: readonly OutlineSection[], source: Source): Choices {
  const all = everySection(sections);
  const lineOf = ({ start }: OutlineSection) => String(source.lineOf(start));
  const fold = (title: string) =>
    title
      .replace(/^#+ |[`*]/g, '')
      .trim()
      .toLowerCase();
  const find = (name: string): OutlineSection => {
    const atLine = all.filter((section) => lineOf(section) === name);
    const found = atLine.length > 0 ? atLine : all.filter(({ title }) => fold(title) === fold(name));
    if (found.length > 1)
      throw new Error(`"${name}" heads lines ${listOf(found.map(lineOf), 6)}; name the section by its line`);
    if (found[0]) return found[0];
    const meant = nearest(
      name,
      all.map(({ title }) => title),
      Math.ceil(name.length / 3),
    );
    throw new Error(
      `there is no section "${name}"; ${meant ? `did you mean "${meant}"?` : 'give its heading, or the line of its heading'}`,
    );
  };

  const chosen = new Map<OutlineSection, string[] | undefined>(names.only?.map((name) => [find(name), undefined]));
  for (const text of names.paths ?? []) {
    const [, name, globs = ''] = /^(.+)=(.*)$/s.exec(text) ?? [];
    if (!name || patternsIn([globs]).length === 0)
      throw new Error(`--paths takes SECTION=GLOB, such as "Database=/db/**", not "${text}"`);
    const section = find(name);
    chosen.set(section, patternsIn([...(chosen.get(section) ?? []), globs]));
  }
  const kept = new Set(names.keep?.map(find));
  const torn = [...kept].find((section) => chosen.has(section));
  if (torn) throw new Error(`"${torn.title}" cannot both move and stay`);
  return { chosen, kept, isOnlyChosen: !!names.only?.length };
}
