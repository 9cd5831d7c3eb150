import type { FormerPaths } from '../repository/former-paths.ts';
import type { Project } from '../repository/project.ts';
import type { Memory } from './memory.ts';
import type { MemoryFile } from './memory-file.ts';
import type { Secrets } from './secrets.ts';

/** One state of a project, such as the disk or a commit, with the memory that Claude Code would load there. */
export interface ProjectModel {
  project: Project;
  memory: Memory;
  secrets: Secrets;
  focus?: Focus;
}

/** Narrows the check of claims to those that a comparison needs. */
export interface Focus {
  /** Default: every file. */
  isWanted?: ((file: MemoryFile) => boolean) | undefined;
  /** The state before the change, and the files that the change removes. Set where old findings are not reported. */
  earlier?: { model: ProjectModel; removed: FormerPaths };
  /** By memory file, the missing paths that the change cannot touch. The audited state fills it for the earlier ones. */
  untouched: Map<string, ReadonlySet<string>>;
}

/** The files whose claims this run checks. */
export const filesToCheck = ({ memory, focus }: ProjectModel): MemoryFile[] =>
  memory.withClaims.filter((file) => focus?.isWanted?.(file) ?? true);
