import type { Project } from '../repository/project.ts';
import { remember } from '../util/collections.ts';
import { resolve } from '../util/paths.ts';
import type { ManifestFiles } from './manifest-files.ts';

const LARGEST_MANIFEST = 2_000_000;

const depthOf = (path: string) => path.split('/').length;

const known = new WeakMap<Project, ManifestFiles>();

/** The audited state of a project, as the tools see it. It is one object for each project, so parsed files are shared. */
export const manifestsOf = (project: Project): ManifestFiles => remember(known, project, () => filesOf(project));

function filesOf(project: Project): ManifestFiles {
  const { index, tree } = project;
  const noteUnchecked = (path: string, cause: string, checks = 'commands and versions') => {
    project.wereManifestsRead = false;
    project.notices.add(
      `${project.show(project.absolute(path))} ${cause}, so ${checks} that depend on it were not checked.`,
    );
  };
  return {
    named: (name) =>
      index
        .endingIn(name)
        .filter((path) => index.hasFile(path))
        .sort((a, b) => depthOf(a) - depthOf(b)),
    hasFile: (path) => index.hasFile(path),
    hasFolder: (path) => index.folders.has(path),
    follow: (folder, ...paths) =>
      project.inside(paths.reduce((from, path) => resolve(from, path), project.absolute(folder))),
    text(path) {
      const absolute = project.absolute(path);
      const text = tree.textOf(absolute, LARGEST_MANIFEST);
      if (text === undefined && index.hasFile(path))
        noteUnchecked(path, tree.isFile(absolute) ? 'is over 2 MB or cannot be read' : 'is no file on disk');
      return text;
    },
    noteUnchecked,
  };
}
