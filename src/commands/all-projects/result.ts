// What `audit --all-projects --format json` prints. Paths are absolute. Fields may be added, never changed.
import type { Finding } from '../../types.ts';

export interface CheckedMemory {
  /** The folder that holds the memory. */
  folder: string;
  files: number;
  /** What it adds to a launch that loads it. */
  tokens: number;
  errors: number;
  warnings: number;
  infos: number;
  findings: Finding[];
}

export interface LikelyPlace {
  project: string;
  /** Where a launch in that project looks for its auto memory. */
  folder: string | null;
  evidence: string;
}

export interface ProjectMemory extends CheckedMemory {
  /** Null where it is not known, or where the memory is for all projects. */
  project: string | null;
  status: 'loads' | 'off' | 'stranded' | 'unknown';
  reason: string;
  /** The best guess comes first. */
  likelyPlaces: LikelyPlace[];
}

export interface AllProjectsResult {
  schema: 1;
  claudeVersion: string;
  home: string;
  /** The user's and the organisation's files. */
  user: CheckedMemory;
  projects: ProjectMemory[];
  notices: string[];
  summary: { errors: number; warnings: number; infos: number; stranded: number; unknown: number };
}
