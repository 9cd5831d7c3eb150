// What the page carries as JSON. The command writes it and the page's script reads it.

import type { Excerpt } from '../../engine/findings.ts';
import type { DenyList } from '../../loading/deny-list.ts';
import type { LoadKind } from '../../loading/load.ts';
import type { ExtrasCost } from '../../memory/extras-cost.ts';
import type { Readable } from '../../memory/read-outcome.ts';
import type { AuditedFile, AuditResult, ExplainedAnswer, Finding, Level } from '../../types.ts';
import type { KnownPaths } from './known-paths.ts';

export const DATA_ID = 'report-data';

export interface PageSection {
  title: string;
  line: number;
  tokens: number;
}

export interface PageLoad {
  path: string;
  level: Level;
  reason: string;
  tokens: number;
}

export interface PageFile extends PageLoad {
  kind: LoadKind;
  loads: AuditedFile['loads'];
  lines: number;
  importedBy: string | undefined;
  sections: PageSection[];
}

export interface PageFinding extends Finding {
  excerpt: Excerpt | undefined;
}

export interface PageVerdict extends Omit<AuditedFile, 'freshnessReason'> {
  reasons: string[];
}

export interface PagePassage {
  line: number;
  /** Its start. */
  text: string;
  /** `changed` and `new` are both due. */
  state: 'answered' | 'false' | 'changed' | 'new';
  answers: ExplainedAnswer[];
}

export interface PageReview {
  path: string;
  answered: number;
  due: number;
  /** The statements that stand as judged false. */
  false: number;
  /** Left out for a personal file. */
  passages: PagePassage[] | undefined;
}

/** Something that a read may load, and how the page shows it. */
export interface Candidate extends Readable {
  shown: PageLoad;
}

/** All that decides what reading a path loads. Its own paths start from the project's root. */
export interface ReadTable {
  candidates: Candidate[];
  /** The way to the root from where the paths of candidates start: the topmost folder that patterns count from. */
  rootPrefix: string;
  /** The folders that hold memory, each after its parents, with their candidates in load order. */
  folders: { path: string; candidateIds: number[] }[];
  /** The candidates that are listed when a read does not load them. */
  ruleIds: number[];
  /** Links that lead out of the working folders, so that a read through them loads nothing. */
  exits: string[];
  /** They start from the project's root. A read that is refused loads nothing. */
  denyLists: DenyList[];
  knownPaths: KnownPaths;
  /** The folder that the page's other paths start from. */
  workingFolder: string;
  /** Files that each load something different, the costliest first. */
  examples: string[];
}

export interface PageData {
  projectName: string;
  claudeVersion: string;
  summary: AuditResult['summary'];
  notices: string[];
  personalFiles: string[];
  /** In load order. */
  files: PageFile[];
  extras: ExtrasCost;
  reads: ReadTable;
  /** The worst first. */
  scorecard: PageVerdict[];
  /** Errors first. */
  findings: PageFinding[];
  /** In load order. Empty while nothing is answered. */
  review: PageReview[];
}
