// The only ladder of evidence, strongest first:
// 1. The claim was true while its line stood. Then it is stale, whatever the sentence says.
// 2. History never held it, but its neighbours hold, or a closed set lacks it.
// 3. History held it, but it was gone before the line was written. The line may be about the past.
// Cue words count only in 2 and 3.

import { type RenameSafety, safetyOf } from '../memory/renames.ts';
import { evidenceOfTime, nameOfMoment } from '../repository/evidence.ts';
import { lastChange } from '../repository/last-change.ts';
import type { Project } from '../repository/project.ts';
import { whenWritten } from '../repository/written.ts';
import { once, uniqueBy } from '../util/collections.ts';
import { spanHolding } from '../util/spans.ts';
import { blockAround, excuseFor, wordingOf } from './cues.ts';
import type { Break, Claim, Failure, Fault, Kind, Lead, Resolution, Silence } from './kind.ts';
import { excused, unknown } from './kind.ts';
import { listsIn, runsIn } from './neighbours.ts';

export interface Conviction {
  outcome: 'false';
  fault: Fault;
  /** Whether the fix of its successor may be offered. */
  safety: RenameSafety;
}

/** Every claim gets one, so that a silence can be explained as well as a finding. */
export type Verdict = { claim: Claim; kind: Kind } & (Silence | Conviction);

/** What history knows of a claim that fails. */
interface Precedent {
  lead: Lead;
  change: Break;
  wasTrue: boolean;
}

interface Case {
  claim: Claim;
  resolution: Resolution;
  precedent?: Precedent | undefined;
}

const ownPath = (project: Project, { file }: Claim) => project.inside(file.realPath) ?? '';

function lookBack(project: Project, claim: Claim, { leads }: Failure): Promise<Precedent | undefined> | undefined {
  if (!leads) return undefined;
  return project.history.ask(async (past) => {
    const all = leads(past);
    const changes = await Promise.all(all.map(({ search }) => lastChange(project, past, search)));
    if (!changes.some(Boolean)) return undefined;
    const written = await whenWritten(past, ownPath(project, claim), wordingOf(claim.file.document, claim.span));
    const precedents = all.flatMap((lead, place) => {
      const last = changes[place];
      if (!last) return [];
      return {
        lead,
        change: { ...last, past, written, commit: nameOfMoment(past, last.at) },
        wasTrue: written < last.at,
      };
    });
    return precedents.find(({ wasTrue }) => wasTrue) ?? precedents[0];
  });
}

/** Whether the change that broke the claim also brought it into the file. Its author knew of both. */
async function wasWrittenOnRemoval(project: Project, claim: Claim, { past, at, written }: Break): Promise<boolean> {
  const path = ownPath(project, claim);
  // A tree or a sample shows how things are, and cannot tell of a removal.
  if (spanHolding(claim.file.document.blocks, claim.span.start)?.kind === 'code') return false;
  return written >= at && !!past.idAt(path, at - 1) && (await whenWritten(past, path, { text: claim.text })) === at;
}

async function byHistory(project: Project, claim: Claim, precedent: Precedent, wordsCount: boolean) {
  const { lead, change, wasTrue } = precedent;
  const { past, at, written } = change;
  if (!wasTrue && lead.needsTime)
    return unknown('it was already gone when the line was written, so the line may mean something else');
  const fault = await lead.explain(change);
  if ('outcome' in fault) return fault;
  const { mentions = [], fix } = fault.successor ?? {};
  if (wordsCount) {
    const around = blockAround(claim.file.document, claim.span);
    if (mentions.some((mention) => mention.test(around)))
      return excused('the text also names what took its place, so it is about the change');
    if (await wasWrittenOnRemoval(project, claim, change))
      return excused('the change that removed it wrote this mention of it');
    if (fault.excuse) return excused(fault.excuse);
  }
  const safety = safetyOf(project, past, claim.file, claim.span, {
    at,
    written,
    mentions,
    isCertain: !!fix?.isCertain,
  });
  const evidence = { ...fault.evidence, ...evidenceOfTime(past, at, written) };
  return { outcome: 'false', fault: { ...fault, evidence }, safety } satisfies Conviction;
}

async function decide(
  project: Project,
  { claim, precedent }: Case,
  failure: Failure,
  isAmongExamples: () => boolean,
): Promise<Silence | Conviction> {
  const wasTrue = precedent?.wasTrue ?? false;
  if (!wasTrue && failure.otherwise) return failure.otherwise;
  if (precedent?.lead.isWeak && isAmongExamples())
    return excused('most of what is listed with it never existed, so the list is one of examples');
  const wordsCount = failure.words ? failure.words === 'always' : !wasTrue;
  const byWords = () => {
    const isWeak = precedent ? !!precedent.lead.isWeak : true;
    const reason = wordsCount && excuseFor(claim.file.document, claim.span, failure.excuses, isWeak);
    return reason ? excused(reason) : undefined;
  };
  if (precedent)
    return (
      byWords() ??
      (await project.history.ask(() => byHistory(project, claim, precedent, wordsCount))) ??
      unknown('history could not be read')
    );
  const fault = failure.withoutHistory();
  if ('outcome' in fault) return fault;
  return (
    byWords() ?? (wordsCount && fault.excuse ? excused(fault.excuse) : { outcome: 'false', fault, safety: 'unsafe' })
  );
}

/** Judges the claims of one kind in one document. All ask history in one tick, and so share their calls of git. */
export async function judge(project: Project, kind: Kind, claims: readonly Claim[]): Promise<Verdict[]> {
  const resolutions = await Promise.all(claims.map((claim) => kind.resolve(claim, project)));
  const cases = claims.flatMap((claim, at): Case | [] =>
    resolutions[at] ? { claim, resolution: resolutions[at] } : [],
  );
  const failing = cases.flatMap((one) => (one.resolution.outcome === 'fails' ? { one, failure: one.resolution } : []));
  await Promise.all(
    failing.map(async ({ one, failure }) => {
      one.precedent = await lookBack(project, one.claim, failure);
    }),
  );

  const lists = once(() => {
    const entries = uniqueBy(cases, ({ claim }) => claim.span.start).map((one) => ({ ...one.claim.span, one }));
    const { document } = (claims[0] as Claim).file;
    return { entries, finders: [runsIn(document, entries), listsIn(document, entries)] };
  });
  const neverExisted = ({ resolution, precedent }: Case) =>
    resolution.outcome === 'fails' &&
    !precedent &&
    resolution.otherwise?.outcome !== 'holds' &&
    !resolution.isUnlisted?.();
  const isAmongExamples = ({ claim }: Case) => {
    const { entries, finders } = lists();
    const own = entries.find(({ start }) => start === claim.span.start);
    const others = (own && finders.map((find) => find(own)).find(({ length }) => length > 0)) ?? [];
    const never = others.filter(({ one }) => neverExisted(one)).length;
    // A tail with a folder in it is seldom made up by chance.
    return never * 2 > others.length + 1 && (never === others.length || !/\w\/\w/.test(claim.text));
  };
  const rulings = await Promise.all(
    failing.map(
      async ({ one, failure }) => [one, await decide(project, one, failure, () => isAmongExamples(one))] as const,
    ),
  );
  const byCase = new Map(rulings);
  return cases.map((one) => ({ claim: one.claim, kind, ...(byCase.get(one) ?? (one.resolution as Silence)) }));
}
