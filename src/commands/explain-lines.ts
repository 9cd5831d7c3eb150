// `explain FILE:LINE`: the claims on one line of memory, the verdict on each, and what a review said of its passage.

import { Claims } from '../claims/claims.ts';
import { documentsOf } from '../claims/document.ts';
import { maskedEvidence } from '../engine/findings.ts';
import type { Inspection } from '../engine/inspection.ts';
import { asInModel } from '../engine/named-files.ts';
import { evidenceOfTarget } from '../repository/evidence.ts';
import { Review } from '../review/review.ts';
import type { ExplainedLine } from '../types.ts';
import { count } from '../util/words.ts';
import { explainPassage, passagesAt } from './explain-passages.ts';

export interface LinePlace {
  written: string;
  path: string;
  line: number;
}

/** Leaves out the places that are in no memory file. */
export async function explainLines(
  inspection: Inspection,
  places: readonly LinePlace[],
): Promise<Map<string, ExplainedLine>> {
  if (places.length === 0) return new Map();
  // Claims are judged as an audit judges them, from the root, wherever the command was started.
  const model = await inspection.model({ readsEverything: true, expectsHistory: true });
  const { project, memory, secrets } = model;
  const documents = documentsOf(model);
  const [findings, verdicts] = await Promise.all([inspection.findings(model), new Claims(project, documents).all()]);

  const review = new Review(model);

  const explained = places.map(async ({ written, path: named, line }): Promise<[string, ExplainedLine][]> => {
    const path = asInModel(inspection.workspace, memory, named);
    const { realPath } = project.tree.locate(path);
    const file = memory.analysed.find((one) => one.realPath === realPath);
    if (!file) return [];
    const { source } = file.document;
    if (line < 1 || line > source.lineCount)
      throw new Error(`${written}: the file has ${count(source.lineCount, 'line')}`);
    const { start, end } = source.lineSpan(line);
    const own = verdicts
      .filter(({ claim }) => claim.file.realPath === realPath && claim.span.start <= end && claim.span.end > start)
      .sort((a, b) => a.claim.span.start - b.claim.span.start)
      .map((verdict) => {
        const { claim, kind, outcome } = verdict;
        const { cause, evidence } =
          verdict.outcome === 'false'
            ? verdict.fault
            : { cause: verdict.reason, evidence: verdict.target && evidenceOfTarget(project, verdict.target) };
        const at = source.position(claim.span.start);
        const isReported = findings.some(
          (finding) => finding.realPath === realPath && finding.line === at.line && finding.column === at.column,
        );
        const silence =
          outcome === 'false' && !isReported ? '; a comment or the configuration suppresses the finding' : '';
        return {
          kind: kind.family,
          text: secrets.mask(claim.text),
          verdict: outcome,
          reason: secrets.mask(cause) + silence,
          ...(evidence && { evidence: maskedEvidence(evidence, secrets.mask) }),
        };
      });
    if (!documents.some((one) => one.realPath === realPath))
      project.notices.add(`${project.show(path)} is not prose about this project, so its claims are not checked.`);
    const [place] = passagesAt(review, realPath, { start, end });
    const passage = place && (await explainPassage(review, place));
    return [[written, { file: project.nameOf(path), line, claims: own, ...(passage && { passage }) }]];
  });
  return new Map((await Promise.all(explained)).flat());
}
