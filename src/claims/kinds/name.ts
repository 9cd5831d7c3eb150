// "The code has a function, type, constant or environment variable of this name." A name that the project never
// defined belongs to a library or an example.

import { unreadSources } from '../../repository/code-search.ts';
import { evidenceOfTarget } from '../../repository/evidence.ts';
import type { Project } from '../../repository/project.ts';
import { isOwnSource, LARGEST_SOURCE } from '../../repository/sources.ts';
import { mayHoldCode, withoutComments } from '../../util/code-text.ts';
import { groupBy } from '../../util/collections.ts';
import { isWithin } from '../../util/paths.ts';
import {
  type Break,
  type Claim,
  claimAt,
  type Fault,
  holds,
  type Kind,
  type Lead,
  type Silence,
  unknown,
  writing,
} from '../kind.ts';
import { defines, definitionOf, qualifiedDefinitionOf, successorOf } from '../names/definitions.ts';
import { extractNames, type Mention } from '../names/extract.ts';
import { holderOf } from '../names/holders.ts';
import { lastWordOf, wholeWord } from '../names/words.ts';

interface NameClaim extends Claim, Mention {
  /** The names that its document gives with the same owner. */
  members: readonly Mention[];
}

const REMEDY = 'name what is meant today, or remove the mention';
export const NEVER_DEFINED = unknown('the project never defined it, so it may belong to a library or an example');
/** Members that a Rust file does not spell out: a re-export of everything, or the work of a macro. */
const OPEN_ENDED = /^pub use [\w:]+\*|^(?!macro_rules)[\w:]+!/m;

function fileNamed({ index }: Project, name: string): Silence | undefined {
  const word = wholeWord(name);
  const path = index.files.find((one) => one.includes(name) && word.test(one) && mayHoldCode(one));
  return path ? holds('a file or folder has this name', path) : undefined;
}

async function removed(project: Project, claim: Claim, name: string, change: Break): Promise<Fault | Silence> {
  const { past, at, path, commit, written } = change;
  if (written >= at && !isWithin(claim.file.home, path))
    return unknown('only another part of the project defined it, and that was before the line was written');
  if (unreadSources(project).some((other) => past.lastChangeOf(other) >= at))
    return unknown('it may have moved to a source file that could not be read');
  const today = project.index.hasFile(path) ? project.tree.textOf(project.absolute(path)) : undefined;
  const texts = await Promise.all([past.textAt(path, at - 1), at === past.now ? today : past.textAt(path, at)]);
  const [before = '', after = ''] = texts.map((text) => withoutComments(text ?? '', path));
  const definition = qualifiedDefinitionOf(name, before, path);
  const heir = definition && successorOf(definition, before, after);
  const successor = heir && wholeWord(heir).test(today ?? '') ? heir : undefined;
  const namesake = successor ? undefined : fileNamed(project, name);
  if (namesake) return namesake;
  const [word, shown] = [lastWordOf(name), project.showInside(path)];
  const start = claim.span.start + claim.text.search(wholeWord(word));
  // Git shows only that one line took the place of another, which need not be a rename.
  const fix =
    successor && writing({ start, end: start + word.length }, successor, `write ${successor}, if that is meant`);
  return {
    evidence: {
      ...evidenceOfTarget(project, path),
      change: past.idAt(path, at) ? 'edited' : 'deleted',
      ...(successor && { successor }),
    },
    message: definition?.isVariable
      ? `the text names the variable ${name}, which the code no longer reads`
      : `the text names ${name}, which the sources no longer hold`,
    fact: successor ? `${name} was replaced with ${successor} in ${shown}` : `${name} was taken out of ${shown}`,
    cause: successor ? `${commit} replaced it with ${successor} in ${shown}` : `${commit} took it out of ${shown}`,
    remedy: REMEDY,
    successor: successor && fix ? { mentions: [wholeWord(successor)], fix } : undefined,
  };
}

/** The lead to the last definition of a name in any of the project's own sources. */
export const leadToDefinition = (project: Project, claim: Claim, name: string): Lead => ({
  search: {
    key: ['name', name],
    files: isOwnSource,
    word: lastWordOf(name),
    clue: (text, path) => text.length <= LARGEST_SOURCE && defines(name, text, path),
  },
  explain: (change) => removed(project, claim, name, change),
});

/**
 * The members of a Rust module are a closed set. Another claim about the module must hold in its file, since `fs::read`
 * may mean the standard library in a project that has an fs.rs.
 */
function missingMember(project: Project, { owner, name, members }: NameClaim): Fault | Silence | undefined {
  const names = new Set(members.map((member) => member.name).filter((one) => !one.includes('::')));
  if (!owner || !/^[a-z]/.test(owner) || !names.has(name) || names.size < 2) return undefined;
  const [path, other] = [`${owner}.rs`, `${owner}/mod.rs`].flatMap((tail) => project.index.endingIn(tail));
  if (!path || other || unreadSources(project).length > 0) return undefined;
  const code = withoutComments(project.tree.textOf(project.absolute(path)) ?? '', path);
  if ([...names].filter((one) => definitionOf(one, code, path)).length * 2 < names.size || OPEN_ENDED.test(code))
    return undefined;
  return (
    fileNamed(project, name) ?? {
      evidence: evidenceOfTarget(project, path),
      message: `the text names ${name}, which its module does not have`,
      cause: `${project.showInside(path)} does not define it, and no other code holds it`,
      remedy: REMEDY,
    }
  );
}

export const nameKind: Kind<NameClaim> = {
  family: 'name',
  plural: 'names',
  extract(file) {
    const mentions = extractNames(file.document);
    const byOwner = groupBy(mentions, ({ owner }) => owner);
    return mentions.map((one) => ({
      ...one,
      ...claimAt(file, one.span),
      members: (one.owner && byOwner.get(one.owner)) || [],
    }));
  },
  async resolve(claim, project) {
    const holder = await holderOf(project, claim.name);
    if (holder) return holds('the code holds it', holder);
    return {
      outcome: 'fails',
      leads: () => [leadToDefinition(project, claim, claim.name)],
      withoutHistory: () => missingMember(project, claim) ?? NEVER_DEFINED,
    };
  },
};
