import { stoodAt } from '../../memory/past-text.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import { spanHolding } from '../../util/spans.ts';
import { disproved, excused, showPathIn, silentFor, type Verdict } from '../claim.ts';
import { CALLED_GONE, cue, cuesAround, hasCue, sentenceAround } from '../cues.ts';
import type { NameClaim } from './extract.ts';
import type { NameResolution } from './resolve.ts';

interface NameFault {
  /** `variable`: one of the environment. `member`: of a module. `test`: what a selector asks for. */
  type: 'removed' | 'variable' | 'member' | 'test';
  /** What git shows in its place. */
  successor?: string | undefined;
  /** The line was written after the name was gone. */
  isLate?: boolean;
}

export type NameVerdict = Verdict<NameClaim, NameFault>;

/** The general list of example words is for paths: "each" or "if" does not excuse a name that the project removed. */
const EXAMPLE = cue(String.raw`e\.g|for (?:example|instance)|examples?|such as|like`, '例|比如|예시|예를');

const NEARBY = 300;

/** Why a line that is younger than the removal of a name may not mean that the name exists, if it gives a sign. */
function excuseFor({ file: { document }, span }: NameClaim): string | undefined {
  const block = spanHolding(document.blocks, span.start);
  if (block?.kind === 'code') {
    // Only the comments above it speak about a sample: the `once` of `expects(:sync).once` is code.
    const { source } = document;
    const upToHere = {
      start: Math.max(block.start, span.start - NEARBY),
      end: source.lineSpan(source.lineOf(span.start)).end,
    };
    const comments =
      source
        .slice(upToHere)
        .slice(0, 2 * NEARBY)
        .match(/(?<!\S)(?:#|\/\/).*/g) ?? [];
    const isGone =
      hasCue('gone', comments.join(' ')) || cuesAround(document, { start: block.start, end: block.start }).isGone;
    return isGone ? CALLED_GONE : undefined;
  }
  if (cuesAround(document, span).isGone) return CALLED_GONE;
  return EXAMPLE.test(sentenceAround(document, span)) ? 'the text gives it as an example' : undefined;
}

function isNamedNearby({ file: { document }, span }: NameClaim, word: string): boolean {
  return new RegExp(`\\b${word}\\b`).test(document.source.slice(spanHolding(document.blocks, span.start) ?? span));
}

export async function judgeName(
  { project, memory }: ProjectModel,
  claim: NameClaim,
  resolution: NameResolution,
): Promise<NameVerdict> {
  if ('reason' in resolution) return silentFor(claim, resolution);
  const file = showPathIn(project)(resolution.path);
  if (resolution.status === 'no-member') {
    if (cuesAround(claim.file.document, claim.span).isGone) return excused(claim, CALLED_GONE);
    return disproved(claim, `${file} does not define it, and no other code holds it`, { type: 'member' });
  }
  const { commit = 'this change', lastSeenIn, successor, isVariable } = resolution;
  if (successor && isNamedNearby(claim, successor)) return excused(claim, 'the text also names what took its place');
  // A line that stood while the name existed is stale, whatever its words are.
  const wasTrue = await stoodAt(project, memory, claim.file, claim.span, lastSeenIn);
  const excuse = wasTrue ? undefined : excuseFor(claim);
  if (excuse) return excused(claim, excuse);
  const reason = successor ? `${commit} replaced it with ${successor} in ${file}` : `${commit} took it out of ${file}`;
  return disproved(claim, reason, { type: isVariable ? 'variable' : 'removed', successor, isLate: !wasTrue });
}

/** A paragraph that tells of one removal often names more removed code in its other sentences. */
export function withPastParagraphsExcused(verdicts: readonly NameVerdict[]): NameVerdict[] {
  const blockOf = ({ claim: { file, span } }: NameVerdict) => spanHolding(file.document.blocks, span.start);
  const past = new Set(verdicts.filter(({ outcome }) => outcome === 'excused').map(blockOf));
  return verdicts.map((verdict) =>
    verdict.fault?.isLate && past.has(blockOf(verdict))
      ? excused(verdict.claim, 'its paragraph is about removed code')
      : verdict,
  );
}
