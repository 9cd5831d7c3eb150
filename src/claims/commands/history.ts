// How to find the change that took a name out of the manifests, and what that change did to it.
import type { NameKind } from '../../ecosystems/ecosystem.ts';
import type { LastChange, Search } from '../../repository/last-change.ts';
import type { Past } from '../../repository/past.ts';
import type { Project } from '../../repository/project.ts';
import type { State } from '../../repository/state.ts';
import { readAt } from '../../repository/state-at.ts';
import { maxBy } from '../../util/collections.ts';
import type { Command } from './extract.ts';
import { type Absence, CommandResolver } from './resolve.ts';

export interface Sought {
  command: Command;
  kind: NameKind;
  name: string;
}

/** The files that reading the manifests asks about, or would find in the folders that it lists. */
function includedBy({ state }: Project, past: Past, kind: NameKind, manifests: readonly string[]): string[] {
  const paths: string[] = [];
  const noting =
    <T>(ask: (path: string) => T, pathsAt = (path: string) => [path]) =>
    (path: string) => {
      paths.push(...pathsAt(path));
      return ask(path);
    };
  const recording: State = {
    ...state,
    text: noting(state.text),
    hasFile: noting(state.hasFile),
    filesIn: noting(state.filesIn, (folder) => past.former.filesIn(folder)),
  };
  for (const manifest of manifests) kind.read(recording, manifest);
  return paths;
}

/** The manifest that listed the name just before `changed` did change. */
function listerIn(state: State, { command, kind, name }: Sought, changed: string): string | undefined {
  const then = CommandResolver.of(state);
  const lists = (path: string) => then.definitionsOf(kind, path).listed.has(name);
  if (kind.followsIncludes) return then.manifestsFor(command, kind).find(lists);
  return lists(changed) && then.manifestsFor(command, kind).includes(changed) ? changed : undefined;
}

export function searchFor(project: Project, past: Past, sought: Sought, { manifests }: Absence): Search {
  const { command, kind, name } = sought;
  const removed = kind.manifests.flatMap((manifest) => past.former.endingIn(manifest));
  const included = kind.followsIncludes ? includedBy(project, past, kind, manifests) : [];
  const files = [...new Set([...manifests, ...removed, ...included])].filter((path) => past.lastChangeOf(path) >= 0);
  // Where files include each other, a change can take a name away without touching a line that holds it.
  const word = kind.followsIncludes ? undefined : maxBy(name.match(/\w+/g) ?? [], ({ length }) => length);
  const linesWithWord = new RegExp(`^.*${word}.*`, 'gm');
  const { home, steps, isFolderCertain, invocation } = command;
  const place = JSON.stringify([home, steps, isFolderCertain, invocation.workspaces]);
  return {
    key: ['task', invocation.runner.name, kind.noun, name, place, ...files],
    files,
    word,
    clue: (text) => (word ? text.match(linesWithWord)?.join() : `${text}\n`),
    held: (state, path) => listerIn(state, sought, path) !== undefined,
  };
}

export interface Removal {
  manifest: string;
  /** The new name of the same body. */
  successor: string | undefined;
  /** It may only have moved to where it cannot be seen, such as a new include or a manifest that is now generated. */
  mayHaveMoved: boolean;
}

export function removalAt(project: Project, past: Past, sought: Sought, absence: Absence, { at, path }: LastChange) {
  const { kind, name } = sought;
  return readAt(project, past, at - 1, (state): Removal | undefined => {
    const manifest = listerIn(state, sought, path);
    if (manifest === undefined) return undefined;
    if (!project.index.hasFile(manifest)) {
      const mayHaveMoved = !!absence.doubt?.unseen || project.presence(project.absolute(manifest)) !== 'absent';
      return { manifest, successor: undefined, mayHaveMoved };
    }
    const [before, after] = [state, project.state].map((files) =>
      CommandResolver.of(files).definitionsOf(kind, manifest),
    );
    const body = before?.listed.get(name);
    const heirs = [...(after?.listed ?? [])].filter(
      ([other, text]) => body && text === body && !before?.listed.has(other),
    );
    const wasUnseen = new Set(before?.doubt?.(name)?.unseen);
    return {
      manifest,
      successor: heirs.length === 1 ? heirs[0]?.[0] : undefined,
      mayHaveMoved: !!after?.doubt?.(name)?.unseen?.some((line) => !wasUnseen.has(line)),
    };
  });
}
