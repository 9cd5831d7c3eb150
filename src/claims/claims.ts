import type { ProjectModel } from '../memory/project-model.ts';
import { once } from '../util/collections.ts';
import { checkCommands } from './commands/check.ts';
import { checkNames } from './names/check.ts';
import { checkPaths } from './paths/check.ts';
import { checkVersions } from './versions/check.ts';

/**
 * What the memory of a project says about its repository, and whether that holds. Each kind gives a verdict on every
 * claim, file by file, and is worked out once, when it is first asked for.
 */
export class Claims {
  constructor(private readonly model: ProjectModel) {}

  readonly paths = once(() => checkPaths(this.model));
  readonly commands = once(() => checkCommands(this.model));
  readonly versions = once(() => checkVersions(this.model));
  /** Names in code. This reads every source file. */
  readonly names = once(() => checkNames(this.model));
}
