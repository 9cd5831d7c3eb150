// Gathers the sections that move into rule files.
import type { OutlineSection } from '../../markdown/outline.ts';
import type { Source } from '../../markdown/source.ts';
import { stemFor } from '../../scoping/rule-file.ts';
import { groupBy } from '../../util/collections.ts';
import type { Span } from '../../util/spans.ts';
import { moves, type Verdict } from './proposal.ts';

export interface NewRule {
  /** Without a folder or an extension. */
  stem: string;
  patterns: string[];
  sections: OutlineSection[];
}

/** Room for the frontmatter, and for link definitions that come along. */
const SPARE_LINES = 10;

/** Sections with one scope share a file, until it would have over `mostLines`. */
export function groupIntoRules(
  verdicts: readonly Verdict[],
  source: Source,
  mostLines: number,
  mask: (title: string) => string,
): NewRule[] {
  const room = mostLines - SPARE_LINES;
  const linesIn = ({ start, end }: Span) => source.lineOf(end - 1) - source.lineOf(start) + 1;
  const piecesOf = (section: OutlineSection): OutlineSection[] => {
    const [first, ...rest] = linesIn(section) > room ? section.children.flatMap(piecesOf) : [];
    return first ? [{ ...first, title: section.title, start: section.start }, ...rest] : [section];
  };
  return [...groupBy(verdicts.filter(moves), ({ scope }) => scope.patterns.join()).values()].flatMap((group) => {
    const { patterns = [], topic } = group[0]?.scope ?? {};
    const rules: NewRule[] = [];
    let used = Infinity;
    for (const piece of group.flatMap(({ section }) => piecesOf(section))) {
      if (used + linesIn(piece) > room) {
        rules.push({ stem: stemFor(mask(piece.title)), patterns, sections: [] });
        used = 0;
      }
      rules.at(-1)?.sections.push(piece);
      used += linesIn(piece);
    }
    if (!topic || group.length === 1) return rules;
    const prefix = stemFor(topic);
    return rules.map((rule) => ({
      ...rule,
      stem: rules.length === 1 ? prefix : rule.stem.includes(prefix) ? rule.stem : `${prefix}-${rule.stem}`,
    }));
  });
}
