import type { Project } from '../repository/project.ts';
import type { Memory } from './memory.ts';
import type { Secrets } from './secrets.ts';

/** One state of a project, such as the disk or a commit, with the memory that Claude Code would load there. */
export interface ProjectModel {
  project: Project;
  memory: Memory;
  secrets: Secrets;
  /** Narrows the check of claims to the files that a comparison needs, by absolute path. Default: every file. */
  isWanted?: (path: string) => boolean;
  /** Set for the later state of a comparison. It gives nothing for a merge. */
  launchTokensBefore?: (() => Promise<number | undefined>) | undefined;
}
