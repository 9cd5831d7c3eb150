// What git leaves in a file when a merge is not finished.

import { type Span, spanAt, spanHolding } from '../util/spans.ts';
import type { ParsedText } from './blocks.ts';
import { commentSpans } from './inline.ts';

export interface MergeConflict {
  /** The line of its first marker. */
  marker: Span;
  /** False for one marker that was overlooked when the others were removed. */
  isWhole: boolean;
}

const MARKER = /^(?:<{7}|>{7})(?: .*)?$/gm;
/** Some editing tools borrow the markers for a format of their own. */
const EDIT_FORMAT = /^.{7} (?:SEARCH|REPLACE|ORIGINAL|UPDATED)\s*$/;
const ABOUT_CONFLICTS = /[ck]onfli|конфликт|冲突|衝突|競合|コンフリクト|충돌/i;

/** Leaves out examples, and what a comment keeps from the model. */
export function mergeConflictsOf({ source, blocks }: ParsedText): MergeConflict[] {
  const markers = [...source.text.matchAll(MARKER)]
    .filter(([line]) => !EDIT_FORMAT.test(line))
    .map(({ 0: line, index }) => spanAt(index, line));
  if (markers.length === 0) return [];
  const opens = (marker: Span | undefined) => !!marker && source.text[marker.start] === '<';
  const code = blocks.filter(({ kind }) => kind === 'code');
  const comments = blocks
    .filter(({ kind }) => kind === 'html')
    .flatMap((block) => commentSpans(source.slice(block), block.start));
  const isAboutConflicts = ABOUT_CONFLICTS.test(source.text.replace(MARKER, ''));

  return markers.flatMap((marker, index) => {
    if (!opens(marker) && opens(markers[index - 1])) return [];
    const next = markers[index + 1];
    const closer = opens(marker) && !opens(next) ? next : undefined;
    const whole = { start: marker.start, end: (closer ?? marker).end };
    const fence = spanHolding(code, marker.start);
    // Git also leaves conflicts in code blocks. An example has its block to itself, or a text that explains it.
    const isExample =
      fence && whole.end <= fence.end && (!closer || isAboutConflicts || fence.text.trim() === source.slice(whole));
    const hasLabel = marker.end - marker.start > 8;
    if (isExample || spanHolding(comments, marker.start) || !(closer || hasLabel)) return [];
    return { marker, isWhole: !!closer };
  });
}
