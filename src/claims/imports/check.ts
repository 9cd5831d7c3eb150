import { filesToCheck, type ProjectModel } from '../../memory/project-model.ts';
import { claimAt, silentFor } from '../claim.ts';
import { homeFolderOf } from '../home-folder.ts';
import type { PlaceVerdict } from '../place-verdict.ts';
import { referenceFolders } from '../reference-folders.ts';
import { Aliases } from './aliases.ts';
import { extractImports } from './extract.ts';
import { judgeMissingModule } from './judge.ts';
import { resolveImport } from './resolve.ts';

/** Checks the imports in code samples that go through an alias of tsconfig.json or jsconfig.json. */
export function checkImports(model: ProjectModel): Promise<PlaceVerdict[]> {
  const { project } = model;
  const aliases = new Aliases(project);
  return Promise.all(
    filesToCheck(model).flatMap((file) => {
      const imports = project.withinLimit(file, 'imports in code samples', extractImports(file.document));
      if (imports.length === 0) return [];
      const configs = aliases.around(referenceFolders(project, file), homeFolderOf(project, file));
      return imports.map((sample) => {
        const claim = claimAt('path', file, sample.span);
        const resolution = resolveImport(project.index, configs, sample.specifier);
        return resolution.status === 'missing'
          ? judgeMissingModule(model, claim, sample, resolution.candidates)
          : silentFor(claim, resolution);
      });
    }),
  );
}
