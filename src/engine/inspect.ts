import type { Config } from '../config/config.ts';
import { Loader } from '../loading/loader.ts';
import { releaseOf } from '../loading/releases.ts';
import type { Document } from '../markdown/document.ts';
import { Memory } from '../memory/memory.ts';
import type { ProjectModel } from '../memory/project-model.ts';
import { Secrets } from '../memory/secrets.ts';
import { Project, type Snapshot } from '../repository/project.ts';
import type { Progress } from '../repository/sources.ts';
import { templateFolders } from '../repository/template-folders.ts';
import { isWithin } from '../util/paths.ts';
import { listOf } from '../util/words.ts';
import { namedIndexFolders, namedInProject, noteUncheckedFiles } from './named-files.ts';
import { noteSparseFiles } from './sparse-notice.ts';
import type { Workspace } from './workspace.ts';

export interface Inspection {
  workspace: Workspace;
  config: Config;
  claudeVersion?: string | undefined;
  /** Default: the files on disk. */
  snapshot?: Snapshot | undefined;
  /** Default: those of the workspace. */
  notices?: Set<string>;
  /** Default: the project's root. */
  launchFolder?: string;
  /** Read the memory in ignored folders and templates too. */
  readsEverything?: boolean;
  /** Starts listing the commits along with the files. */
  expectsHistory?: boolean;
  documents?: Map<string, Document>;
  progress?: Progress | undefined;
}

/** Lists a project's files and models its memory. Every command starts here. */
export async function inspect(inspection: Inspection): Promise<ProjectModel> {
  const { workspace, config, snapshot, launchFolder = workspace.root } = inspection;
  const release = releaseOf(inspection.claudeVersion ?? config.data.claudeVersion);
  const listed = snapshot ?? workspace.workingSnapshot(inspection.expectsHistory);
  const loader = new Loader(
    workspace.launch(launchFolder, release, snapshot?.tree, namedIndexFolders(workspace)),
    inspection.documents,
  );
  const project = new Project(workspace, await listed, inspection.notices ?? workspace.notices, inspection.progress);
  const { listing } = await listed;
  const isNamed = (folder: string) => workspace.paths.some((path) => isWithin(project.absolute(folder), path));
  const templates = inspection.readsEverything
    ? []
    : templateFolders(project.index).filter((folder) => !isNamed(folder) && !config.isIgnored(folder));
  if (templates.length > 0)
    project.notices.add(
      `Taken for templates of other projects, and left out unless named as a path: ${listOf(templates)}`,
    );
  const isLeftOut = (path: string) =>
    !inspection.readsEverything && (config.isIgnored(path) || templates.some((folder) => isWithin(folder, path)));
  const memory = new Memory(project, loader, isLeftOut, namedInProject(workspace, project));
  noteUncheckedFiles(workspace, project, memory, config.isIgnored);
  const sparse = [...(listing.sparse?.keys() ?? [])].filter((path) => !isLeftOut(path));
  if (sparse.length > 0) noteSparseFiles(workspace, project, memory, sparse);
  return { project, memory, secrets: await Secrets.of(memory) };
}
