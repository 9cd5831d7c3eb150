// Lists the auto memory on this machine, and tells for each whether a launch still reads it.
import { autoMemoryFolder } from '../../loading/indexes.ts';
import type { Launch } from '../../loading/launch.ts';
import { readSettings } from '../../loading/settings.ts';
import { findRepository } from '../../tree/find-repository.ts';
import type { Tree } from '../../tree/tree.ts';
import { compareText, remember, uniqueBy } from '../../util/collections.ts';
import { join, nameOf, parentOf } from '../../util/paths.ts';
import { NewPlaces } from './new-places.ts';
import { findProject, isFolder, type MissingProject, recordedProjects, transcriptFolders } from './project-folders.ts';
import type { CheckedMemory, ProjectMemory } from './result.ts';

export type SurveyedMemory = Omit<ProjectMemory, keyof CheckedMemory> & { folder: string };

/** Where a launch in one project looks for auto memory. */
interface Reader {
  project: string;
  folder: string | undefined;
  isFromSettings: boolean;
  whyOff: string | undefined;
}

export const memoryFilesIn = (tree: Tree, folder: string): string[] =>
  tree
    .names(folder)
    .map((name) => join(folder, name))
    .filter((path) => path.endsWith('.md') && tree.isFile(path));

function readerAt(base: Launch, path: string): Reader {
  const cwd = base.tree.locate(path).realPath;
  const launch = { ...base, cwd, repository: findRepository(base.tree, cwd) };
  const settings = readSettings(launch);
  const isFromSettings = settings.autoMemoryFolder !== undefined;
  return {
    project: isFromSettings ? cwd : (launch.repository?.mainRoot ?? cwd),
    folder: autoMemoryFolder({ launch, settings }),
    isFromSettings,
    whyOff: settings.launchOff ?? settings.autoMemoryOff,
  };
}

function inUse(folder: string, readers: readonly Reader[], isForAll: boolean): SurveyedMemory {
  const reader = readers.find(({ whyOff }) => !whyOff) ?? readers[0];
  const how = reader?.isFromSettings ? 'autoMemoryDirectory names this folder' : 'the project is in its place';
  return {
    folder,
    project: isForAll ? null : (reader?.project ?? null),
    status: reader?.whyOff ? 'off' : 'loads',
    reason: reader?.whyOff ?? how,
    likelyPlaces: [],
  };
}

function leftBehind(folder: string, project: string, reader: Reader): SurveyedMemory {
  const reason = reader.isFromSettings
    ? 'autoMemoryDirectory now names another folder'
    : 'the folder now leads into another project, whose memory loads instead';
  const place = {
    project: reader.project,
    folder: reader.folder ?? null,
    evidence: 'a launch in the old folder reads it',
  };
  // Of two long slugs with the same start, only the client knows which is whose.
  if (!reader.folder)
    return {
      folder,
      project,
      status: 'unknown',
      reason: 'its name is cut short, and fits another folder too',
      likelyPlaces: [],
    };
  return { folder, project, status: 'stranded', reason, likelyPlaces: [place] };
}

/** `launch` is one in the home folder. */
export function surveyAutoMemory(launch: Launch, notices: Set<string>): SurveyedMemory[] {
  const { tree, personal } = launch;
  if (!personal) return [];
  const { home, configFolder, stateFile } = personal;
  const projects = join(configFolder, 'projects');
  if (tree.locate(join(projects, 'any')).kind === 'hidden')
    notices.add(`${projects} is closed to you, so it was not checked.`);
  const stores = tree.names(projects).map((name) => join(projects, name));
  const recorded = [
    ...new Set([
      ...recordedProjects(tree, stateFile, notices),
      ...stores.flatMap((store) => transcriptFolders(tree, store)),
    ]),
  ];
  const hasMemory = (folder: string) => memoryFilesIn(tree, folder).length > 0;
  const owners = new Map<string, string[] | MissingProject>();
  for (const folder of stores.map((store) => join(store, 'memory'))) {
    if (hasMemory(folder)) owners.set(folder, findProject(tree, home, nameOf(parentOf(folder)), recorded));
    else if (tree.locate(join(folder, 'MEMORY.md')).kind === 'hidden')
      notices.add(`${folder} is closed to you, so it was not checked.`);
  }

  const known = new Map<string, Reader>();
  const readerOf = (path: string) => remember(known, path, () => readerAt(launch, path));
  const found = [...owners.values()].flatMap((owner) => (Array.isArray(owner) ? owner : []));
  const readers = [home, ...found, ...recorded.filter((path) => isFolder(tree, path))].map(readerOf);
  const oldPlaces = [...owners.values()].flatMap((owner) =>
    Array.isArray(owner) || owner.doubt ? [] : (owner.nearest ?? []),
  );
  const newPlaces = new NewPlaces(tree, home, recorded, oldPlaces, notices);
  const realOf = (folder: string) => tree.locate(folder).realPath;

  const judge = (folder: string): SurveyedMemory => {
    const own = readers.filter((reader) => reader.folder && realOf(reader.folder) === realOf(folder));
    const owner = owners.get(folder);
    const { isFromSettings, folder: homeFolder } = readerOf(home);
    if (own.length > 0 || !owner) return inUse(folder, own, isFromSettings && homeFolder === folder);
    if (Array.isArray(owner)) return leftBehind(folder, owner[0] ?? home, readerOf(owner[0] ?? home));
    const text = memoryFilesIn(tree, folder)
      .map((path) => tree.textOf(path) ?? '')
      .join('\n');
    const likelyPlaces = newPlaces
      .of(owner, text)
      .map((place) => ({ ...place, folder: readerOf(place.project).folder ?? null }));
    const fate =
      likelyPlaces.length > 0 ? 'the project seems to have moved' : 'the project is gone, and no new place was found';
    const status = owner.doubt ? 'unknown' : 'stranded';
    return { folder, project: owner.path ?? null, status, reason: owner.doubt ?? fate, likelyPlaces };
  };
  // Folders that are read come first, so that an old one which is linked to them is not listed twice.
  const folders = [...readers.flatMap(({ folder }) => (folder && hasMemory(folder) ? folder : [])), ...owners.keys()];
  return uniqueBy(folders, realOf)
    .map(judge)
    .sort((a, b) => compareText(a.project ?? a.folder, b.project ?? b.folder));
}
