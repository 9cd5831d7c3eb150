// Apart from scope.ts, which also runs in the browser for the HTML report and so cannot use Node's modules.

import { filesMatching } from '../repository/globs.ts';
import type { Project } from '../repository/project.ts';
import { scopeOf } from './scope.ts';

/** The ids of the files that patterns, as written in `paths`, match from the absolute folder `base`. */
export const reachOf = (project: Project, patterns: readonly string[], base: string): number[] =>
  filesMatching(project, scopeOf(patterns)?.globs ?? [], base);
