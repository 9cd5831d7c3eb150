import { Source } from '../markdown/source.ts';
import { detectEncoding } from '../tree/encoding.ts';
import { groupBy } from '../util/collections.ts';
import { type Audit, type AuditRequest, comparisonOf, runAudit } from './audit.ts';
import type { Diagnostic } from './findings.ts';

/** One fix may uncover the next: `globs` becomes `paths`, and only then is its `./` a fault. */
const MOST_PASSES = 8;
const BOM = '\xef\xbb\xbf';

export interface Rewrite {
  /** The real file, so a link to it stays a link. */
  path: string;
  before: Buffer;
  after: Buffer;
}

export interface FixPlan {
  rewrites: Rewrite[];
  fixed: number;
  /** The audit of the project as it will be. */
  audit: Audit;
}

/** Applies the fixes that do not overlap, and touches no other byte. */
export function applyFixes(bytes: Buffer, findings: readonly Diagnostic[]): { bytes: Buffer; fixed: number } {
  const hasBom = bytes.toString('latin1', 0, 3) === BOM;
  const body = bytes.subarray(hasBom ? 3 : 0);
  const file = new Source(body.toString());
  const encoding = detectEncoding(bytes);
  const taken: { start: number; end: number; bytes: Buffer }[] = [];
  let fixed = 0;
  for (const { fix, source } of findings) {
    const edits = (fix?.edits ?? []).map(({ start, end, text }) => {
      const [from = 0, to = 0] = [start, end].map((offset) => {
        const { line, column } = source.position(offset);
        return file.rawOffset(file.lineSpan(line).start + column - 1);
      });
      // Past a byte that is not UTF-8, characters no longer tell where the bytes are.
      const isExact =
        encoding === 'utf8' ||
        (encoding === 'legacy' && !file.raw.slice(0, to).includes('\ufffd') && /^[ -~]*$/.test(text));
      const isAsAudited = new Source(file.raw.slice(from, to)).text === source.slice({ start, end });
      const offsetOf = (at: number) => Buffer.byteLength(file.raw.slice(0, at));
      return isExact && isAsAudited
        ? { start: offsetOf(from), end: offsetOf(to), bytes: Buffer.from(text) }
        : undefined;
    });
    const isFree = (edit: (typeof edits)[number]) =>
      edit && taken.every(({ start, end }) => edit.end < start || end < edit.start);
    if (edits.length === 0 || !edits.every(isFree)) continue;
    taken.push(...edits.filter((edit) => edit !== undefined));
    fixed += 1;
  }
  const parts = [bytes.subarray(0, bytes.length - body.length)];
  let at = 0;
  for (const edit of taken.sort((a, b) => a.start - b.start)) {
    parts.push(body.subarray(at, edit.start), edit.bytes);
    at = edit.end;
  }
  return { bytes: Buffer.concat([...parts, body.subarray(at)]), fixed };
}

/** Works out all fixes in memory. Nothing is written. */
export async function planFixes(request: AuditRequest, allowUnsafe: boolean): Promise<FixPlan> {
  // Fixes go to the files on disk, so those are the ones whose positions count.
  const comparison = request.staged && comparisonOf(request) ? ({ against: 'working' } as const) : request.comparison;
  const rewrites = new Map<string, Rewrite>();
  let fixed = 0;
  for (let pass = 0; ; pass += 1) {
    const drafts = new Map([...rewrites].map(([path, { after }]) => [path, after]));
    const audit = await runAudit({ ...request, comparison, drafts });
    const fixable = audit.diagnostics.filter(({ fix }) => pass < MOST_PASSES && fix && (fix.isSafe || allowUnsafe));
    const fixedBefore = fixed;
    for (const [path, findings] of groupBy(fixable, ({ realPath }) => realPath)) {
      const current = audit.project.tree.read(path);
      const outcome = applyFixes(current, findings);
      if (outcome.bytes.equals(current)) continue;
      rewrites.set(path, { path, before: rewrites.get(path)?.before ?? current, after: outcome.bytes });
      fixed += outcome.fixed;
    }
    if (fixed === fixedBefore) return { rewrites: [...rewrites.values()], fixed, audit };
  }
}
