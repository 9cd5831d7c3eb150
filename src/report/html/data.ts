// What the page carries as JSON. The command writes it and the page's script reads it.
import type { Excerpt } from '../../engine/findings.ts';
import type { LoadKind } from '../../loading/load.ts';
import type { ExtrasCost } from '../../memory/extras-cost.ts';
import type { AuditedFile, AuditResult, Finding, Level } from '../../types.ts';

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

/** Patterns see a path from the root without `strip` and with `prefix`, as their folder lies below or above the root. */
export interface PageScope {
  patterns: string[];
  strip: string;
  prefix: string;
}

/** Something that a read may load. */
export interface Candidate extends PageLoad {
  /** Undefined outside the project. */
  pathFromRoot: string | undefined;
  /** AGENTS.md files load in a step of their own, so a file that they import may be sent a second time. */
  isOfAgentsStep: boolean;
  scope: PageScope | undefined;
}

/** All that decides what reading a path loads. Its paths start from the project's root. */
export interface ReadTable {
  candidates: Candidate[];
  /** The folders that hold memory, each after its parents, with their candidates in load order. */
  folders: { path: string; candidateIds: number[] }[];
  /** Links that lead out of the working folders, so that a read through them loads nothing. */
  exits: string[];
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
}
