// Turns the verdicts on false claims into the problems of a rule.
import type { Claims } from '../claims/claims.ts';
import type { Conviction } from '../claims/judge.ts';
import type { Claim, Kind } from '../claims/kind.ts';
import type { Problem } from './problem.ts';

/** What to do where a successor is known, but must not simply be written. */
const REMEDY_WITHOUT_FIX = {
  listed: 'the new name is already here, so remove the old one unless the text is about the rename',
  late: 'the rename is older than this line, so name what the line means today, or remove the mention',
};

function problemOf({ file, span }: Claim, { fault, safety }: Conviction): Problem {
  const { message, cause, fact, evidence, severity, part, successor, remedy, isRemedySpecific } = fault;
  const problem = { file, span, message, cause, fact, evidence, severity, part };
  const fix = successor?.fix;
  if (!fix) return { ...problem, remedy, commonRemedy: isRemedySpecific ? undefined : 'correct it, or remove it' };
  if (safety === 'listed' || safety === 'late') return { ...problem, remedy: REMEDY_WITHOUT_FIX[safety] };
  return {
    ...problem,
    remedy: fix.remedy,
    commonRemedy: evidence.successor && 'write the new name',
    fix: { edits: [fix.edit], isSafe: safety === 'safe' },
  };
}

export const falseClaimsOf = async (claims: Claims, family: Kind['family']): Promise<Problem[]> =>
  (await claims.of(family)).flatMap((verdict) =>
    verdict.outcome === 'false' ? problemOf(verdict.claim, verdict) : [],
  );
