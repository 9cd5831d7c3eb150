import type { ProjectModel } from '../memory/project-model.ts';
import { once } from '../util/collections.ts';
import { checkCommands } from './commands/check.ts';
import { checkImports } from './imports/check.ts';
import { joinPaths } from './join-paths.ts';
import { checkLocations } from './locations/check.ts';
import { checkNames } from './names/check.ts';
import { checkPaths } from './paths/check.ts';
import { checkTrees } from './trees/check.ts';
import { checkVersions } from './versions/check.ts';

/**
 * What the memory of a project says about its repository, and whether that holds. Each kind gives a verdict on every
 * claim, file by file, and is worked out once, when it is first asked for.
 */
export class Claims {
  constructor(private readonly model: ProjectModel) {}

  /** Paths in every form. The checks start in one tick, so that their questions to history share a git call. */
  readonly paths = once(async () => {
    const { model } = this;
    const [paths, ...places] = await Promise.all([
      checkPaths(model),
      checkTrees(model),
      checkLocations(model),
      checkImports(model),
    ]);
    return joinPaths(paths, places.flat());
  });
  readonly commands = once(() => checkCommands(this.model));
  readonly versions = once(() => checkVersions(this.model));
  /** Names in code. This reads every source file. */
  readonly names = once(() => checkNames(this.model));
}
