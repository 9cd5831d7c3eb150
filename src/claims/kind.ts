// What a kind of claim tells the judge. docs/architecture.md shows how to add one.
import type { LastChange, Search } from '../repository/last-change.ts';
import type { Past } from '../repository/past.ts';
import type { Project } from '../repository/project.ts';
import type { Evidence, ExplainedLine, Severity } from '../types.ts';
import type { Edit, Span } from '../util/spans.ts';
import type { Excuse } from './cues.ts';
import type { ClaimDocument } from './document.ts';

/** A piece of text that says something checkable about the repository. Each kind adds what it read from the text. */
export interface Claim {
  file: ClaimDocument;
  span: Span;
  /** The text of the span, as written. */
  text: string;
  /** The part of the span that would be wrong, where several claims start at one place. Default: all of it. */
  focus?: Span | undefined;
}

export interface Kind<C extends Claim = Claim> {
  /** As `explain` gives it. Each has a rule that reports the false claims. */
  family: ExplainedLine['claims'][number]['kind'];
  /** What its claims are called, in the notice that a file has too many. */
  plural: string;
  extract(file: ClaimDocument, project: Project): C[];
  /** Looks the claim up in today's files. Undefined if it turns out to be no claim, as `and/or` is no path. */
  resolve(claim: C, project: Project): Resolution | undefined | Promise<Resolution | undefined>;
}

export type Resolution = Silence | Failure;

/** Why there is no finding. */
export interface Silence {
  /** `unknown`: the evidence does not decide it. `excused`: the text does not say that it is true today. */
  outcome: 'holds' | 'unknown' | 'excused';
  /** A fixed phrase. Most claims are silent, so nothing is formatted for them. */
  reason: string;
  /** The file or folder that makes it true, from the root. */
  target?: string | undefined;
  /** It is part of a fault that is reported at another place. */
  isCovered?: boolean;
}

/** Nothing of today answers to the claim. The judge decides whether that is a fault. */
export interface Failure {
  outcome: 'fails';
  /** The ways in which history may have held it, the likeliest first. */
  leads?(past: Past): Lead[];
  /** Where the text has another, harmless reading: the verdict, unless the claim was true while its line stood. */
  otherwise?: Silence | undefined;
  /** Whether git would not list it if it were there, so that history says nothing about it. */
  isUnlisted?(): boolean;
  /** The verdict if history never held it. Only its neighbours, or a closed set that lacks it, can make it a fault. */
  withoutHistory(): Fault | Silence;
  /** The words that excuse it, beyond those that excuse any claim. */
  excuses?: readonly Excuse[];
  /** Whether words count. Default: unless the claim was true while its line stood. */
  words?: 'never' | 'always' | undefined;
}

export interface Lead {
  search: Search;
  /** It matches only by a bare name or a tail, which an example may share with it by chance. */
  isWeak?: boolean;
  /** It is no evidence against a line that was written after it was gone. */
  needsTime?: boolean;
  /** Tells what became of it, or why that is no fault after all. */
  explain(change: Break): Promise<Fault | Silence>;
}

/** The change that broke a claim. */
export interface Break extends LastChange {
  past: Past;
  /** The moment at which the claim's line was written. */
  written: number;
  /** "4f2a91c", or "this change". */
  commit: string;
}

/** What is wrong: as data, and in the words of a finding. */
export interface Fault {
  evidence: Evidence;
  /** What happens to the user. */
  message: string;
  cause: string;
  /** The cause for a row of a report: it names its subject, and leaves out the commit. */
  fact?: string;
  /** What to do where there is no successor. */
  remedy: string;
  /** The remedy says more than "correct it, or remove it". */
  isRemedySpecific?: boolean;
  successor?: Successor | undefined;
  /** Something in the text that excuses it wherever cue words would. */
  excuse?: string | undefined;
  severity?: Severity | undefined;
  /** Names the part of the file, such as one directory tree, whose faults are shown together. */
  part?: string;
}

export interface Successor {
  /** Each finds it in a text. A line that names both the old and the new is about the change. */
  mentions: RegExp[];
  /** Left out where it cannot just take the place of the text. */
  fix?: { edit: Edit; remedy: string; isCertain: boolean } | undefined;
}

export const claimAt = (file: ClaimDocument, span: Span): Claim => ({
  file,
  span,
  text: file.document.source.slice(span),
});

export const holds = (reason: string, target?: string): Silence => ({ outcome: 'holds', reason, target });
export const unknown = (reason: string): Silence => ({ outcome: 'unknown', reason });
export const excused = (reason: string): Silence => ({ outcome: 'excused', reason });

export const MAY_BE_UNLISTED = unknown(
  'it may exist where git does not list it, such as in an ignored folder or a submodule',
);

/** A fix that puts `text` in the place of a span. */
export const writing = ({ start, end }: Span, text: string, remedy: string, isCertain = false): Successor['fix'] => ({
  edit: { start, end, text },
  remedy,
  isCertain,
});
