// What a command takes for granted apart from its names: the project uses this package manager, it has a manifest for
// the tool, and a task that is called without `run` can be reached that way.

import type { Call, NameKind, PackageManager } from '../../ecosystems/ecosystem.ts';
import { ECOSYSTEMS } from '../../ecosystems/list.ts';
import { readJson, stringsIn, tableAt } from '../../ecosystems/shared/data.ts';
import { leadIns } from '../../markdown/lead-ins.ts';
import { evidenceOfTarget } from '../../repository/evidence.ts';
import type { Project } from '../../repository/project.ts';
import type { State } from '../../repository/state.ts';
import { join } from '../../util/paths.ts';
import { type CommandClaim, claimUpTo, commandsIn, mentionOfWords } from '../commands/extract.ts';
import { failsFor, MISSES_TASK } from '../commands/messages.ts';
import { CommandResolver, upwardFrom } from '../commands/resolve.ts';
import { blockAround, CALLED_GONE, hasCue, readAround } from '../cues.ts';
import { excused, type Fault, holds, type Kind, type Resolution, unknown, writing } from '../kind.ts';
import { removalOf } from '../removed.ts';

type Premise = CommandClaim & { check(claim: CommandClaim, project: Project): Resolution | undefined };

const isNamedNearby = ({ file, span }: CommandClaim, words: string) =>
  mentionOfWords(words).test(blockAround(file.document, span));

/** A command that should not be run stands in many texts, as a warning. */
function wrongCommand({ state }: Project, { file, span, text }: CommandClaim, fault: Fault): Resolution {
  const { clause, heading, intro } = readAround(file.document, span);
  const opensList = /[:：]\W*$/.test(leadIns(file.document, span.start).intro?.text.slice(-10) ?? '');
  if ([clause, heading, opensList ? intro : ''].some((words) => hasCue('forbidden', words)))
    return excused(CALLED_GONE);
  const isDenied = stringsIn(tableAt(readJson(state, '.claude/settings.json'), 'permissions').deny).some((rule) => {
    const prefix = /^Bash\(([^*]+?)[: ]?\*?\)$/.exec(rule)?.[1];
    return prefix !== undefined && `${text} `.startsWith(`${prefix} `);
  });
  if (isDenied) return excused("the project's settings deny it, so the text warns against it");
  return { outcome: 'fails', withoutHistory: () => fault };
}

const ownFilesOf = ({ lockfile, otherFiles }: PackageManager) => [lockfile, ...otherFiles];

/** The files in and above `home` which show that a package manager is used. */
const signsOf = (state: State, manager: PackageManager, home: string): string[] =>
  upwardFrom(home).flatMap((folder) => [
    ...ownFilesOf(manager)
      .map((name) => join(folder, name))
      .filter((path) => state.hasFile(path)),
    ...[join(folder, manager.manifest)].filter((path) => manager.isDeclaredIn(state, path)),
  ]);

function usesManager(claim: CommandClaim, project: Project): Resolution {
  const { state } = project;
  const { invocation, folders, home } = claim.command;
  const { name: written, packageManager: own } = invocation.runner;
  const inUse = ECOSYSTEMS.flatMap(({ name, packageManager }) =>
    packageManager && packageManager.manifest === own?.manifest
      ? signsOf(state, packageManager, home).map((sign) => ({ name, sign }))
      : [],
  );
  const [rival] = inUse;
  if (!own || !rival) return unknown('nothing shows which package manager the project uses');
  const near = inUse.find(({ name }) => name === written);
  if (near) return holds('the project uses this package manager', near.sign);
  const far = ownFilesOf(own).flatMap((name) => state.named(name)[0] ?? [])[0];
  if (far) return holds('another folder of the project uses this package manager', far);
  if (folders.length > 0) return unknown('it runs in another folder, which may use this package manager');
  if (isNamedNearby(claim, rival.name) || isNamedNearby(claim, `${rival.name}-lock`))
    return excused('the text also names the package manager in use, so it compares them or offers a choice');
  return wrongCommand(project, claim, {
    evidence: evidenceOfTarget(project, rival.sign),
    message: `${claim.file.reader} is told to use ${written}, but this project uses ${rival.name}`,
    cause: `see ${project.showInside(rival.sign)}`,
    remedy: `write the command for ${rival.name}`,
    isRemedySpecific: true,
  });
}

function hasManifest(claim: CommandClaim, project: Project, kind: NameKind): Resolution {
  const resolver = CommandResolver.of(project.state);
  const manifest = resolver.nearestManifest(claim.command, kind);
  if (manifest) return holds('the project has a manifest for it', manifest);
  const wording = {
    message: failsFor(claim),
    remedy: 'give the command that the project uses now, or remove the mention',
  };
  return {
    outcome: 'fails',
    leads: (past) =>
      resolver
        .placesFor(claim.command, kind)
        .flatMap((path) => removalOf(project, past, path, (loss) => ({ ...loss, ...wording }), { needsTime: true })),
    withoutHistory: () => unknown('no manifest was found where it runs'),
  };
}

function hidesNoTask(
  claim: CommandClaim,
  project: Project,
  word: NonNullable<Call['withoutRun']>,
): Resolution | undefined {
  const { state } = project;
  const { text: name, kind, isBuiltIn } = word;
  const { runner, workspaces, names } = claim.command.invocation;
  const resolver = CommandResolver.of(state);
  const isInSeveral = !!workspaces?.length && resolver.manifestsFor(claim.command, kind).length > 1;
  const manifest = isInSeveral ? undefined : resolver.nearestManifest(claim.command, kind);
  if (
    !manifest ||
    !resolver.definitionsOf(kind, manifest).listed.has(name) ||
    !runner.commands.hidesTask?.(state, manifest, name)
  )
    // If it may also reach a task, the verdict on that name stands.
    return names.some(({ start }) => start === word.start) ? undefined : holds("it is one of the tool's own commands");
  if (isNamedNearby(claim, `run ${name}`))
    return excused('the text also gives the command with `run`, so it compares the two');
  const obstacle = isBuiltIn ? 'has a command of that name, which wins' : 'runs it only after "run"';
  const remedy = `write "${runner.commands.programs[0]} run ${name}"`;
  return wrongCommand(project, claim, {
    evidence: evidenceOfTarget(project, manifest),
    message: MISSES_TASK,
    cause: `${project.showInside(manifest)} has a ${kind.noun} "${name}", but ${runner.name} ${obstacle}`,
    remedy,
    successor: { mentions: [], fix: writing(word, `run ${name}`, remedy) },
  });
}

export const commandKind: Kind<Premise> = {
  family: 'command',
  plural: 'commands',
  extract: (file) =>
    commandsIn(file).flatMap((command) => {
      const { names, withoutRun, requiresManifest, requiresThisManager } = command.invocation;
      const task = names.find(({ kind }) => kind.family === 'task');
      const premises: Premise[] = [];
      if (requiresThisManager)
        premises.push({ ...claimUpTo(file, command, task ?? command.words[1]), check: usesManager });
      if (requiresManifest && names.length === 0)
        premises.push({
          ...claimUpTo(file, command, command.words[1]),
          focus: command.words[1],
          check: (claim, project) => hasManifest(claim, project, requiresManifest),
        });
      if (withoutRun)
        premises.push({
          ...claimUpTo(file, command, withoutRun),
          focus: withoutRun,
          check: (claim, project) => hidesNoTask(claim, project, withoutRun),
        });
      return premises;
    }),
  resolve: (claim, project) => claim.check(claim, project),
};
