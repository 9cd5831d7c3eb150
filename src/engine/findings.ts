import { Source } from '../markdown/source.ts';
import type { Project } from '../repository/project.ts';
import type { Fix, Problem, Size } from '../rule-api/problem.ts';
import type { Evidence, ExplainedPin, Finding, Severity } from '../types.ts';
import { compareText, groupBy } from '../util/collections.ts';
import { LIMITS } from '../util/limits.ts';
import { spanHolding } from '../util/spans.ts';
import { count, digits, shorten } from '../util/words.ts';

/** The part of a line around a finding. `start` and `end` are offsets in `text`. */
export interface Excerpt {
  text: string;
  start: number;
  end: number;
}

/** A finding with all that reports and fixes need beyond the public fields. */
export interface Diagnostic extends Finding {
  path: string;
  realPath: string;
  /** Tells it from other findings of its rule and file in a comparison. It may hold a secret, so it is never shown. */
  identity: string;
  /** The column after the finding, on its first line. */
  endColumn: number;
  excerpt: Excerpt | undefined;
  fix: Fix | undefined;
  source: Source;
  /** `growth` is set where the finding is reported because it grew. */
  size: (Size & { shared: number; growth?: number }) | undefined;
  headline: string;
  detail: string | undefined;
  fact: string | undefined;
  commonRemedy: string | undefined;
  /** Empty unless the finding comes from a review. */
  pins: ExplainedPin[];
  part: string | undefined;
  brief: string | undefined;
  /** What the finding stands in, which decides how a suppression comment is written. Unset outside memory text. */
  syntax: 'frontmatter' | 'code' | 'table' | 'prose' | undefined;
}

export const SEVERITIES: readonly Severity[] = ['error', 'warning', 'info'];
const CONTEXT_CHARACTERS = 200;
const LONGEST_TEXT = 1000;

function syntaxAt({ file, span }: Problem): Diagnostic['syntax'] {
  if (!span || !('document' in file) || !file.isProse) return undefined;
  const { bodyStart, blocks } = file.document;
  if (span.start < bodyStart) return 'frontmatter';
  const block = spanHolding(blocks, span.start);
  if (block?.kind === 'code') return 'code';
  return block?.text.startsWith('|') ? 'table' : 'prose';
}

export function maskedEvidence(evidence: Evidence, mask: (text: string) => string): Evidence {
  const { target, successor, parts } = evidence;
  return {
    ...evidence,
    ...(target && { target: mask(target) }),
    ...(successor && { successor: mask(successor) }),
    ...(parts && { parts: parts.map((part) => mask(part)) }),
  };
}

export function maskedPin(pin: ExplainedPin, mask: (text: string) => string): ExplainedPin {
  const { path, quote, now, text } = pin;
  return { ...pin, path: mask(path), quote: quote && mask(quote), now: now && mask(now), text: mask(text) };
}

type WithPins = Pick<Diagnostic, 'severity' | 'pins'>;

/** The finding means "look again", and never "false". */
export const hasBrokenPin = ({ pins }: WithPins): boolean => pins.some(({ state }) => state === 'broken');

/** The finding rests on a model's word, and on no proof. */
export const isJudgement = (finding: WithPins): boolean => finding.pins.length > 0 && !hasBrokenPin(finding);

/** A broken pin fails nothing, but unlike other notes it leaves someone a thing to do. */
export const needsAttention = (finding: WithPins): boolean => finding.severity !== 'info' || hasBrokenPin(finding);

/** Such a note is for the next review. One of the work in hand is for its author, who knows best what it means. */
export const isOldNote = ({ severity, pins }: WithPins): boolean =>
  severity === 'info' &&
  pins.length > 0 &&
  pins.every(({ state, isUncommitted }) => state === 'broken' && !isUncommitted);

export function toDiagnostic(
  problem: Problem,
  rule: string,
  severity: Severity,
  project: Project,
  mask: (text: string) => string,
): Diagnostic {
  const clean = (text: string) => shorten(mask(text), LONGEST_TEXT);
  const { file, span, size } = problem;
  const source = 'document' in file ? (file.document.asAuthored ?? file.document.source) : new Source(file.text ?? '');
  const { line, column } = source.position(span?.start ?? 0);
  const value = problem.value ?? (span ? source.slice(span) : '');
  const realPath =
    'document' in file
      ? file.realPath
      : project.tree.isFile(file.path) && span
        ? project.tree.locate(file.path).realPath
        : file.path;
  const lineSpan = source.lineSpan(line);
  const end = Math.min(span?.end ?? 0, lineSpan.end);
  const from = Math.max(lineSpan.start, (span?.start ?? 0) - CONTEXT_CHARACTERS);
  const text = source.text.slice(from, Math.min(lineSpan.end, from + CONTEXT_CHARACTERS * 3));
  return {
    rule,
    severity,
    file: project.nameOf(file.path),
    line,
    column,
    value: clean(value),
    message: clean(problem.message),
    cause: clean(problem.cause),
    notes: (problem.notes ?? []).map((note) => clean(note)),
    remedy: clean(problem.remedy),
    ...(problem.evidence && { evidence: maskedEvidence(problem.evidence, mask) }),
    headline: clean(problem.headline ?? problem.message),
    detail: problem.detail && clean(problem.detail),
    fact: problem.fact && clean(problem.fact),
    commonRemedy: problem.commonRemedy && clean(problem.commonRemedy),
    path: file.path,
    realPath,
    endColumn: Math.max(column, end - lineSpan.start + 1),
    excerpt: span && { text: mask(text), start: span.start - from, end: Math.min(end - from, text.length) },
    identity: problem.identity ?? value,
    // Nothing outside the project is ever written.
    fix: project.inside(realPath) === undefined ? undefined : problem.fix,
    source,
    size: size && { shared: size.amount, ...size, of: size.of && clean(size.of) },
    pins: (problem.pins ?? []).map((pin) => maskedPin(pin, mask)),
    part: problem.part,
    brief: problem.brief && clean(problem.brief),
    syntax: syntaxAt(problem),
  };
}

/** Says in a finding by how much its size has grown, and gives whether it has. `since` is a clause: "in this change". */
export function noteGrowth(finding: Diagnostic, from: number, since: string): boolean {
  const { size } = finding;
  if (!size || size.shared <= from) return false;
  if (size.growth === undefined) {
    size.growth = size.shared - from;
    finding.cause += `; it grew by ${count(size.growth, size.unit)} ${since}`;
  }
  return true;
}

export const toFinding = ({
  rule,
  severity,
  file,
  line,
  column,
  value,
  message,
  cause,
  notes,
  remedy,
  evidence,
}: Finding): Finding => ({
  rule,
  severity,
  file,
  line,
  column,
  value,
  message,
  cause,
  notes,
  remedy,
  ...(evidence && { evidence }),
});

export const byPosition = (a: Finding, b: Finding): number =>
  compareText(a.file, b.file) || a.line - b.line || a.column - b.column || compareText(a.rule, b.rule);

/** Errors first. */
export const bySeverity = (a: Finding, b: Finding): number =>
  SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || byPosition(a, b);

/** The findings to list, with a notice for each file that has too many of one rule. The gravest are kept. */
export function withinPrintLimit(findings: readonly Diagnostic[], project: Project): Diagnostic[] {
  const leftOut = new Set(
    [...groupBy(findings, ({ rule, path }) => `${rule}\0${path}`).values()].flatMap((own) => {
      const rest = own.sort(bySeverity).slice(LIMITS.findingsPerRuleAndFile);
      const [first] = rest;
      if (first)
        project.notices.add(
          `${project.show(first.path)} has ${digits(rest.length)} more findings of ${first.rule}, which are counted but not listed.`,
        );
      return rest;
    }),
  );
  return findings.filter((finding) => !leftOut.has(finding));
}
