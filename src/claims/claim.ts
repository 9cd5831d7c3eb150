import type { MemoryFile } from '../memory/memory-file.ts';
import type { Project } from '../repository/project.ts';
import type { Span } from '../util/spans.ts';

/** A piece of text that says something checkable about the repository. Each kind adds what it read from the text. */
export interface Claim {
  kind: 'path' | 'command' | 'version' | 'name';
  file: MemoryFile;
  span: Span;
  /** The text of the span, as written. */
  text: string;
}

/** Every claim gets one, so that a silence can be explained as well as a finding. */
export type Verdict<C extends Claim = Claim, Fault = unknown> = SilentVerdict<C> | FalseVerdict<C, Fault>;

interface SilentVerdict<C extends Claim> {
  claim: C;
  /** `unknown`: the evidence does not decide it. `excused`: the text does not say that it is true today. */
  outcome: 'holds' | 'unknown' | 'excused';
  /** A fixed phrase. Most claims are silent, so nothing is formatted or looked up for them. */
  reason: string;
  fault?: undefined;
}

interface FalseVerdict<C extends Claim, Fault> {
  claim: C;
  outcome: 'false';
  /** The evidence, in the words of a finding's `cause`. */
  reason: string;
  /** What else a rule needs for its message, remedy and fix. */
  fault: Fault;
}

/** The result of resolving a claim, when it leaves nothing to judge. */
export interface Settled {
  status: 'found' | 'unknown';
  /** A fixed phrase. */
  reason: string;
}

/** Writes a path from the root as a reason shows it. */
export type ShowPath = (path: string) => string;

export const showPathIn =
  (project: Project): ShowPath =>
  (path) =>
    project.show(project.absolute(path));

export const claimAt = <Kind extends Claim['kind']>(
  kind: Kind,
  file: MemoryFile,
  span: Span,
): Claim & { kind: Kind } => ({
  kind,
  file,
  span,
  text: file.document.source.slice(span),
});

const silent =
  (outcome: SilentVerdict<Claim>['outcome']) =>
  <C extends Claim>(claim: C, reason: string): SilentVerdict<C> => ({ claim, outcome, reason });

export const holds = silent('holds');
export const unknown = silent('unknown');
export const excused = silent('excused');

export const silentFor = <C extends Claim>(claim: C, { status, reason }: Settled): SilentVerdict<C> =>
  status === 'found' ? holds(claim, reason) : unknown(claim, reason);

export const disproved = <C extends Claim, Fault>(claim: C, reason: string, fault: Fault): Verdict<C, Fault> => ({
  claim,
  outcome: 'false',
  reason,
  fault,
});

export const MAY_BE_UNLISTED = 'it may exist where git does not list it, such as in an ignored folder or a submodule';
