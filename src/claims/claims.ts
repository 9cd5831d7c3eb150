import type { ProjectModel } from '../memory/project-model.ts';

/** What the memory of a project says about its repository, and whether that holds. */
export class Claims {
  constructor(readonly model: ProjectModel) {}
}
