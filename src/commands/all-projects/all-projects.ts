// `audit --all-projects`: the user's own memory once, and the auto memory of every project.
import { RULES } from '../../../rules/index.ts';
import { Config } from '../../config/config.ts';
import { bySeverity, type Diagnostic, toFinding, withinPrintLimit } from '../../engine/findings.ts';
import type { Inspection } from '../../engine/inspection.ts';
import { unlistedSnapshot } from '../../engine/snapshots.ts';
import { personalPlaces } from '../../loading/launch.ts';
import type { Load } from '../../loading/load.ts';
import type { Severity } from '../../types.ts';
import { sum } from '../../util/collections.ts';
import { causeOf } from '../../util/errors.ts';
import { fromNative, isWithin, join, parentOf } from '../../util/paths.ts';
import { Auditor, type AuditorOptions } from '../auditor.ts';
import { isFolder } from './project-folders.ts';
import type { AllProjectsResult, CheckedMemory, ProjectMemory } from './result.ts';
import { memoryFilesIn, surveyAutoMemory } from './survey.ts';

/** Models a launch without listing the project's files, since only memory outside it is reported. */
async function check(inspection: Inspection, indexFolders: string[]) {
  const { workspace } = inspection;
  const snapshot = unlistedSnapshot(workspace);
  const model = await inspection.model({ snapshot, indexFolders, launchFolder: workspace.workingFolder });
  return { ...model, findings: await inspection.findings(model) };
}

function tally(
  findings: readonly Diagnostic[],
  listed: Diagnostic[],
  loads: readonly Load[],
): Omit<CheckedMemory, 'folder' | 'files'> {
  const total = (severity: Severity) => findings.filter((finding) => finding.severity === severity).length;
  return {
    tokens: sum(loads, ({ sent }) => sent.tokens),
    errors: total('error'),
    warnings: total('warning'),
    infos: total('info'),
    findings: listed.sort(bySeverity).map((finding) => toFinding({ ...finding, file: finding.path })),
  };
}

export async function auditAllProjects(given: AuditorOptions): Promise<AllProjectsResult> {
  const places = personalPlaces(given.env ?? process.env, fromNative(given.cwd ?? process.cwd()));
  const { CLAUDE_CONFIG_DIR } = places.env;
  // Each project is opened in its own folder, so relative paths are settled here. A chosen name is for one launch only.
  const env = {
    ...places.env,
    CLAUDE_CONFIG_DIR: CLAUDE_CONFIG_DIR && places.configFolder,
    MEMLINT_MANAGED_DIR: places.managedFolder,
    CLAUDE_CODE_PROJECT_DIR_NAME: undefined,
  };
  const options = { ...given, env };
  const atHome = new Auditor({ ...options, cwd: places.home });
  const own = await check(atHome.inspect(), []);
  const { launch } = own.memory.loader;
  const { home, configFolder, managedFolder } = launch.personal ?? places;
  const { tree, notices } = own.project;
  if (CLAUDE_CONFIG_DIR && !isFolder(tree, configFolder))
    throw new Error(`CLAUDE_CONFIG_DIR names ${configFolder}, which is no folder`);

  const inspectProject = (cwd: string): Inspection => {
    const auditor = new Auditor({ ...options, cwd });
    try {
      return auditor.inspect();
    } catch (error) {
      notices.add(`The auto memory of ${cwd} was checked without its configuration: ${causeOf(error)}`);
      return auditor.inspect({ config: new Config(RULES, {}, options) });
    }
  };
  const listed = (findings: readonly Diagnostic[]) =>
    withinPrintLimit(
      findings.filter(({ severity }) => !given.quiet || severity === 'error'),
      own.project,
    );

  const surveyed = surveyAutoMemory(launch, notices);
  const projects: ProjectMemory[] = [];
  for (const { folder, ...place } of surveyed) {
    given.progress?.('Checking auto memory', projects.length, surveyed.length);
    // An index may link to files of its project, so it is checked from there.
    const cwd = [place.project, place.likelyPlaces[0]?.project].find((path) => path && isFolder(tree, path));
    const { memory, findings } = await check(cwd ? inspectProject(cwd) : atHome.inspect(), [folder]);
    const index = join(folder, 'MEMORY.md');
    const found = findings.filter(({ path }) => parentOf(path) === folder);
    const loads = memory.files.filter(({ path }) => path === index);
    const skip = memory.unloaded.find(({ path, cause }) => path === index && cause !== 'empty');
    if (!tree.isFile(index))
      notices.add(`${folder} has topic files but no MEMORY.md, so none of them loads or was checked.`);
    else if (skip) notices.add(`${index} was not checked: ${skip.reason}.`);
    projects.push({
      ...place,
      folder,
      files: memoryFilesIn(tree, folder).length,
      ...tally(found, listed(found), loads),
    });
  }

  const isPersonal = ({ level }: Pick<Load, 'level'>) => level === 'user' || level === 'managed';
  const files = new Set([...own.memory.files, ...own.memory.unloaded].filter(isPersonal).map(({ path }) => path));
  const found = own.findings.filter(
    ({ path }) =>
      files.has(path) ||
      ([configFolder, managedFolder].some((folder) => isWithin(folder, path)) &&
        !surveyed.some(({ folder }) => parentOf(path) === folder)),
  );
  const user = {
    folder: configFolder,
    files: files.size,
    ...tally(found, listed(found), own.memory.atLaunch.filter(isPersonal)),
  };
  const total = (key: 'errors' | 'warnings' | 'infos') => sum([user, ...projects], (row) => row[key]);
  const having = (status: ProjectMemory['status']) => projects.filter((row) => row.status === status).length;
  return {
    schema: 1,
    claudeVersion: launch.release.version,
    home,
    user,
    projects,
    // No project's own files were asked about, so their history is not missed.
    notices: [...notices].filter((notice) => !notice.startsWith('There is no git history')).map(own.secrets.mask),
    summary: {
      errors: total('errors'),
      warnings: total('warnings'),
      infos: total('infos'),
      stranded: having('stranded'),
      unknown: having('unknown'),
    },
  };
}
