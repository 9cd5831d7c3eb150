// Gathers the sections that move into rule files, and names each file for all that is in it.
import type { OutlineSection } from '../../markdown/outline.ts';
import type { Source } from '../../markdown/source.ts';
import { stemFor } from '../../scoping/rule-file.ts';
import { groupBy } from '../../util/collections.ts';
import { contains } from '../../util/spans.ts';
import { levelOf } from './move-text.ts';
import { type MovingVerdict, moves, type Verdict } from './proposal.ts';

export interface NewRule {
  /** Without a folder or an extension. */
  stem: string;
  patterns: string[];
  sections: OutlineSection[];
}

const LONGEST_STEM = 48;

/** The value, if all are the same. */
const commonTo = (values: readonly (string | undefined)[]) => (new Set(values).size === 1 ? values[0] : undefined);

function stemOf(group: readonly MovingVerdict[], patterns: readonly string[], mask: (title: string) => string): string {
  const stem = (title: string) => stemFor(mask(title));
  const subjects = [...new Set(group.map(({ section, subject = [section.title] }) => subject.map(stem).join('-')))];
  const topic = commonTo(group.map(({ scope }) => scope.topic));
  if (subjects.length > 1 && topic) return stemFor(topic);
  const joined = subjects.join('-and-');
  if (subjects.length === 1 || (subjects.length === 2 && joined.length <= LONGEST_STEM)) return joined;
  // All that these sections share is their files.
  return stem(patterns.join(' ').replace(/[()]/g, ' '));
}

/** After a higher heading that is not its parent, a subsection would read as a part of that one. */
function canFollow(group: readonly MovingVerdict[], { section }: MovingVerdict, source: Source): boolean {
  const level = levelOf(source, section);
  const higher = group.findLast((other) => levelOf(source, other.section) < level);
  return !higher || (!!higher.opens && contains(higher.opens, section.start));
}

/** Sections with one scope share a file, however long: they load together, so several files would save nothing. */
export function groupIntoRules(
  verdicts: readonly Verdict[],
  source: Source,
  mask: (title: string) => string,
): NewRule[] {
  const byScope = groupBy(verdicts.filter(moves), ({ scope }) => scope.patterns.toSorted().join());
  return [...byScope.values()].flatMap((sameScope) => {
    const groups: MovingVerdict[][] = [];
    for (const verdict of sameScope) {
      const group = groups.find((others) => canFollow(others, verdict, source));
      if (group) group.push(verdict);
      else groups.push([verdict]);
    }
    const patterns = sameScope[0]?.scope.patterns ?? [];
    return groups.map((group) => ({
      stem: stemOf(group, patterns, mask),
      patterns,
      sections: group.map(({ section }) => section),
    }));
  });
}
