import { manifestsOf } from '../../ecosystems/manifests.ts';
import { filesToCheck, type ProjectModel } from '../../memory/project-model.ts';
import { silentFor, unknown } from '../claim.ts';
import { homeFolderOf } from '../home-folder.ts';
import { checkExtensions } from './extensions.ts';
import { extractFromCommand, type NameClaim } from './extract.ts';
import type { CommandVerdict } from './fault.ts';
import { CommandJudge } from './judge.ts';
import { removalsOf } from './removals.ts';
import { type Absence, CommandResolver } from './resolve.ts';
import { commandsOf } from './shell.ts';

async function checkShellCommands(model: ProjectModel): Promise<CommandVerdict[]> {
  const { project } = model;
  const resolver = new CommandResolver(manifestsOf(project));
  const judge = new CommandJudge(model, resolver);
  const verdicts: (CommandVerdict | Promise<CommandVerdict>)[] = [];
  const absences = new Map<NameClaim, Absence>();
  for (const file of filesToCheck(model)) {
    const home = homeFolderOf(project, file);
    for (const command of project.withinLimit(file, 'commands', commandsOf(file.document))) {
      const { manager, manifest, builtIn, names } = extractFromCommand(file, home, command);
      const onManager = manager && judge.onManager(manager);
      if (onManager) verdicts.push(onManager);
      if (onManager?.fault) {
        verdicts.push(
          ...names.map((claim) => unknown(claim, 'the command is reported for its package manager already')),
        );
        continue;
      }
      if (manifest) verdicts.push(judge.onManifest(manifest));
      if (builtIn) verdicts.push(judge.onBuiltIn(builtIn));
      for (const claim of names) {
        const resolution = resolver.resolveName(claim);
        if (resolution.status === 'absent') absences.set(claim, resolution);
        else verdicts.push(silentFor(claim, resolution));
      }
    }
  }
  const removals = removalsOf(project, resolver, absences);
  const onAbsent = [...absences].map(async ([claim, absence]) =>
    judge.onAbsentName(claim, absence, (await removals).get(claim)),
  );
  return Promise.all([...verdicts, ...onAbsent]);
}

export async function checkCommands(model: ProjectModel): Promise<CommandVerdict[]> {
  return (await Promise.all([checkShellCommands(model), checkExtensions(model)])).flat();
}
