import { FileIndex } from '../repository/file-index.ts';
import type { Project } from '../repository/project.ts';
import { remember } from '../util/collections.ts';
import { decodeText } from '../util/encoding.ts';
import { resolve } from '../util/paths.ts';
import type { ManifestFiles } from './manifest-files.ts';

const LARGEST_MANIFEST = 2_000_000;

/** How many includes deep the manifests of a commit are read. */
const MOST_ROUNDS = 8;

const depthOf = (path: string) => path.split('/').length;

const known = new WeakMap<Project, ManifestFiles>();

/** The audited state of a project, as the tools see it. It is one object for each project, so parsed files are shared. */
export const manifestsOf = (project: Project): ManifestFiles => remember(known, project, () => filesOf(project));

function nearestFirst(index: FileIndex): ManifestFiles['named'] {
  const lists = new Map<string, string[]>();
  const find = (name: string) =>
    index
      .endingIn(name)
      .filter((path) => index.hasFile(path))
      .sort((a, b) => depthOf(a) - depthOf(b));
  return (name) => [...remember(lists, name, () => find(name))];
}

const lookUpsIn = (project: Project, index: FileIndex): Omit<ManifestFiles, 'text' | 'noteUnchecked'> => ({
  named: nearestFirst(index),
  hasFile: (path) => index.hasFile(path),
  hasFolder: (path) => index.folders.has(path),
  follow: (folder, ...paths) =>
    project.inside(paths.reduce((from, path) => resolve(from, path), project.absolute(folder))),
  filesIn: (folder) => index.filesIn(folder),
});

function filesOf(project: Project): ManifestFiles {
  const { index, tree } = project;
  const noteUnchecked = (path: string, cause: string, checks = 'commands and versions') => {
    project.wereManifestsRead = false;
    project.notices.add(
      `${project.show(project.absolute(path))} ${cause}, so ${checks} that depend on it were not checked.`,
    );
  };
  return {
    ...lookUpsIn(project, index),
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

/**
 * Runs `read` on the files of an earlier commit. Each call to git is costly, so `read` first runs without the texts,
 * which shows what it wants, and then again once those have been fetched together.
 */
export async function readAtCommit<T>(project: Project, commit: string, read: (files: ManifestFiles) => T): Promise<T> {
  const { history } = project;
  const listing = await history.source?.log.filesAt(commit).catch((error) => history.giveUp(error, []));
  const lookUps = lookUpsIn(project, new FileIndex(listing ?? []));
  const texts = new Map<string, string | undefined>();
  for (let round = 0; ; round += 1) {
    const wanted = new Set<string>();
    const text = (path: string) => {
      if (!texts.has(path) && lookUps.hasFile(path)) wanted.add(path);
      return texts.get(path);
    };
    const result = read({ ...lookUps, text, noteUnchecked() {} });
    if (wanted.size === 0 || round === MOST_ROUNDS) return result;
    await Promise.all(
      [...wanted].map(async (path) => {
        const bytes = await history.contentAt(commit, path);
        texts.set(path, bytes && bytes.length <= LARGEST_MANIFEST ? decodeText(bytes) : undefined);
      }),
    );
  }
}
