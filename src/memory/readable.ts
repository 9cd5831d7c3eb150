import { isScoped, type Load } from '../loading/load.ts';
import { isOfAgentsStep } from '../loading/loader.ts';
import { faultOf } from '../loading/pattern-faults.ts';
import { dropTrailingStars } from '../loading/patterns.ts';
import type { ProjectModel } from './project-model.ts';
import type { Readable, ReadScope } from './read-outcome.ts';

/** Renames an absolute path. */
type Placing = (path: string) => string;

function describeScope({ base = '', content }: Load, { project, memory }: ProjectModel, place: Placing): ReadScope {
  const patterns = content.scope?.patterns ?? [];
  return {
    patterns: patterns.map(({ text }) => text),
    prefix: place(base).replace(/[^/]$/, '$&/'),
    folder: project.show(base),
    isLaunchFolder: base === memory.loader.launch.cwd,
    faults: patterns.flatMap((pattern) => {
      const fault = faultOf(pattern, base);
      if (!fault) return [];
      const meant = fault.isCertain ? undefined : fault.repairs.map(dropTrailingStars);
      return { pattern: pattern.text, cause: fault.cause, meant };
    }),
  };
}

/** A load as the plain data that `outcomeOfRead` takes. */
export const toReadable = (load: Load, model: ProjectModel, place: Placing = (path) => path): Readable => ({
  path: place(load.path),
  realPath: place(load.content.realPath),
  isOfAgentsStep: isOfAgentsStep(load),
  scope: isScoped(load) ? describeScope(load, model, place) : undefined,
});
