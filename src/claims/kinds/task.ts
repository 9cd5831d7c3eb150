// "The project defines this script, target, package or other name that a command uses."
import type { UsedName } from '../../ecosystems/ecosystem.ts';
import { isPlaceholder } from '../../markdown/placeholders.ts';
import { evidenceOfTarget } from '../../repository/evidence.ts';
import type { Project } from '../../repository/project.ts';
import { meantBy, nearest } from '../../util/nearest.ts';
import { join } from '../../util/paths.ts';
import { spanHolding } from '../../util/spans.ts';
import { listOf } from '../../util/words.ts';
import { type CommandClaim, claimUpTo, commandsIn, mentionOfWords } from '../commands/extract.ts';
import { removalAt, searchFor } from '../commands/history.ts';
import { failsFor, MISSES_TASK } from '../commands/messages.ts';
import { type Absence, CommandResolver } from '../commands/resolve.ts';
import { type Break, excused, type Fault, type Kind, type Silence, unknown, writing } from '../kind.ts';

interface TaskClaim extends CommandClaim {
  focus: UsedName;
}

/** Bounds the work on one very long command. */
const MOST_NAMES = 30;
/** A name made of these words, such as `crate-name` or `feature:module`, stands for one that the reader chooses. */
const GENERIC_NAME =
  /^(?:@?(?:package|pkg|crate|module|workspace|project|feature|scope|org|group|extra|name|path|[a-z])(?:[-_:/]|$))+$|[-_]name$|(?:^|[:/])(?:my|your|example)[-_]/i;
/** "lighthouse installs with `…": the sentence starts with a name, in bold or in lower case, and tells how that works. */
const ABOUT_NAMED_THING = /^(?:\*\*([\w.-]+)\*\*|([a-z][\w.-]*)) (?:[^.`]{0,200} )?\w+s (?:with|via|using) `$/;

function isAboutOtherProject({ state }: Project, { file, span, text }: TaskClaim): boolean {
  const block = spanHolding(file.document.blocks, span.start)?.text ?? '';
  const [, bold, plain] = ABOUT_NAMED_THING.exec(block.slice(0, Math.max(0, block.indexOf(text)))) ?? [];
  const subject = bold ?? plain;
  return subject !== undefined && !state.hasFolder(subject) && !state.hasFolder(subject.toLowerCase());
}

const soughtBy = ({ command, focus }: TaskClaim) => ({ command, kind: focus.kind, name: focus.text });

/** `test` for `test:unit` and `test-all`. */
const firstPartOf = (name: string) => name.split(/[:-]/)[0];

const asOther = (project: Project, { elsewhere }: Absence) =>
  elsewhere
    ? `; ${project.showInside(elsewhere.manifest)} has it as ${/^[aeiou]/.test(elsewhere.kind.noun) ? 'an' : 'a'} ${elsewhere.kind.noun}`
    : '';

const spelling = ({ spell }: UsedName, name: string) => spell?.(name) ?? name;

/** Whether a manifest that git does not list may serve the command: a personal one, or one that the build writes. */
function hasUnlistedManifest(project: Project, { command, focus: { kind } }: TaskClaim): boolean {
  const resolver = CommandResolver.of(project.state);
  const isUnlisted = (path: string) => !project.index.hasFile(path) && project.isUnlisted(project.absolute(path));
  const mayBeWritten = (folder: string) => kind.manifests.some((name) => isUnlisted(join(folder, name)));
  if (kind.generators && resolver.foldersWithoutManifest(command, kind).some(mayBeWritten)) return true;
  return (kind.personalManifests ?? []).some((name) => {
    return resolver
      .placesFor(command, { ...kind, manifests: [name] })
      .some((path) => project.tree.isFile(project.absolute(path)) && isUnlisted(path));
  });
}

/** What to use instead, going by today's manifests alone. */
function adviceOn(project: Project, claim: TaskClaim, { manifests, elsewhere }: Absence, mayBeTypo: boolean) {
  const { text: name, kind } = claim.focus;
  const message =
    claim.command.invocation.withoutRun?.isBuiltIn && kind.family === 'task' ? MISSES_TASK : failsFor(claim);
  const advice = (remedy: string) => ({ message, remedy, isRemedySpecific: true });
  if (elsewhere) return advice(`write the command for the ${elsewhere.kind.noun} of that name`);
  const defined = (kind.reach === 'repository' ? manifests : manifests.slice(0, 1)).flatMap((path) => {
    const { listed, offered } = CommandResolver.of(project.state).definitionsOf(kind, path);
    return offered ?? [...listed.keys()];
  });
  if (defined.length === 0) return advice(`add the ${kind.noun}, or remove the mention`);
  const misspelt = mayBeTypo ? meantBy(name, defined) : undefined;
  const guess = misspelt ?? nearest(name, defined, Math.min(3, Math.floor(name.length / 3)));
  const related = defined.filter((other) => firstPartOf(other) === firstPartOf(name));
  const remedy = guess
    ? `use "${spelling(claim.focus, guess)}", if that is the one meant`
    : `use one that exists: ${listOf(related.length > 0 ? related : defined, 6)}`;
  // A name that only looks alike may do something else, so only a slip of the hand has a fix.
  return {
    ...advice(remedy),
    successor: misspelt
      ? { mentions: [], fix: writing(claim.focus, spelling(claim.focus, misspelt), remedy) }
      : undefined,
  };
}

function neverDefined(project: Project, claim: TaskClaim, absence: Absence): Fault | Silence {
  const { text: name, kind } = claim.focus;
  const { manifests, doubt, elsewhere, internalIn } = absence;
  const [manifest] = manifests;
  if (manifest === undefined) return unknown('no manifest was found where it runs');
  if (claim.focus.isUncertain) return unknown('it may be the value of the flag before it');
  if (hasUnlistedManifest(project, claim)) return unknown('a manifest that git does not list may define it');
  // `verify-all` could be a binary, but hardly while the project has a recipe of that very name.
  if (doubt && !(elsewhere && !doubt.unseen && name.includes('-'))) {
    if (doubt.notice) project.state.noteUnchecked(doubt.manifest, doubt.notice, 'commands');
    return unknown(doubt.reason);
  }
  if ((kind.family !== 'task' && GENERIC_NAME.test(name)) || isPlaceholder(name))
    return excused('the name is a placeholder');
  if (isAboutOtherProject(project, claim)) return excused('the sentence is about another project');
  const what = `${kind.noun} "${name}"`;
  const others = manifests.length > 1 && !elsewhere ? ', nor has any other manifest' : asOther(project, absence);
  const cause = internalIn
    ? `${project.showInside(internalIn)} has the ${what}, but it is internal`
    : kind.reach === 'repository'
      ? `no ${kind.manifests[0]} defines the ${what}`
      : `${project.showInside(manifest)} has no ${what}${others}`;
  return {
    ...adviceOn(project, claim, absence, !internalIn),
    evidence: evidenceOfTarget(project, internalIn ?? manifest),
    cause,
    fact: cause,
  };
}

async function removed(project: Project, claim: TaskClaim, absence: Absence, change: Break): Promise<Fault | Silence> {
  const { focus } = claim;
  const removal = await removalAt(project, change.past, soughtBy(claim), absence, change);
  if (!removal || removal.mayHaveMoved) return unknown('it may have moved to a file that cannot be read');
  const { manifest, successor } = removal;
  const [shown, what] = [project.showInside(manifest), `${focus.kind.noun} "${focus.text}"`];
  const isThere = project.index.hasFile(manifest);
  const fact = !isThere
    ? `${shown}, which defined the ${what}, was removed`
    : absence.internalIn
      ? `${shown} has the ${what}, but it was made internal`
      : `${shown} has no ${what}: it was ${successor ? `renamed to "${successor}"` : 'removed'}`;
  const written = successor && spelling(focus, successor);
  const other = asOther(project, absence);
  return {
    ...adviceOn(project, claim, absence, false),
    evidence: {
      ...evidenceOfTarget(project, manifest),
      change: isThere ? 'edited' : 'deleted',
      ...(successor && { successor }),
    },
    fact: fact + other,
    cause: `${fact} in ${change.commit}${other}`,
    successor: written
      ? { mentions: [mentionOfWords(successor)], fix: writing(focus, written, `use "${written}"`) }
      : undefined,
  };
}

export const taskKind: Kind<TaskClaim> = {
  family: 'command',
  plural: 'commands',
  extract: (file) =>
    commandsIn(file).flatMap((command) =>
      command.invocation.names.slice(0, MOST_NAMES).map((focus) => ({ ...claimUpTo(file, command, focus), focus })),
    ),
  resolve(claim, project) {
    const { command, focus } = claim;
    const absence = CommandResolver.of(project.state).resolve(command, focus.kind, focus.text);
    if (absence.outcome !== 'absent') return absence;
    return {
      outcome: 'fails',
      leads: (past) => [
        {
          search: searchFor(project, past, soughtBy(claim), absence),
          explain: (change) => removed(project, claim, absence, change),
        },
      ],
      withoutHistory: () => neverDefined(project, claim, absence),
    };
  },
};
