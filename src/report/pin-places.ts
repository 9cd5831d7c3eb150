import type { Diagnostic } from '../engine/findings.ts';
import type { Project } from '../repository/project.ts';
import { resolve } from '../util/paths.ts';

/** The pins of a finding that a link can lead to, with paths from the root. A folder and what is gone have no place. */
export const placesOfPins = ({ pins }: Diagnostic, project: Project) =>
  pins.flatMap(({ path: name, line = 1, text }) => {
    const path = project.inside(resolve(project.folders.workingFolder, name));
    return path && project.index.hasFile(path) ? { path, line, text } : [];
  });
