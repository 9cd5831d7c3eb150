import { manifestsOf } from '../../ecosystems/manifests.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import { showPathIn, unknown } from '../claim.ts';
import { homeFolderOf } from '../home-folder.ts';
import { extractFromCommand } from './extract.ts';
import { type CommandVerdict, judgeManager, judgeTask, judgeTaskName } from './judge.ts';
import { CommandResolver } from './resolve.ts';
import { commandsOf } from './shell.ts';

export function checkCommands({ project, memory }: ProjectModel): CommandVerdict[] {
  const resolver = new CommandResolver(manifestsOf(project));
  const show = showPathIn(project);
  return memory.withClaims.flatMap((file) => {
    const home = homeFolderOf(project, file);
    return project.withinLimit(file, 'commands', commandsOf(file.document)).flatMap((command) => {
      const { manager, tasks } = extractFromCommand(file, command);
      const onManager = manager && judgeManager(manager, resolver.resolveManager(manager, home), show);
      const onTasks = tasks.map((task) =>
        onManager?.fault
          ? unknown(task, 'the command is reported for its package manager already')
          : (judgeTaskName(task) ?? judgeTask(task, resolver.resolveTask(task, home), show)),
      );
      return onManager ? [onManager, ...onTasks] : onTasks;
    });
  });
}
