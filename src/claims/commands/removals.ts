// Finds the commit that took away a name which no manifest defines now.
import { readAtCommit } from '../../ecosystems/manifests.ts';
import type { Fate } from '../../repository/history.ts';
import type { Project } from '../../repository/project.ts';
import { commitsRemoving } from '../../repository/removed-words.ts';
import { literally } from '../../tree/git.ts';
import { groupBy } from '../../util/collections.ts';
import { decodeText } from '../../util/encoding.ts';
import { nameOf } from '../../util/paths.ts';
import type { NameClaim } from './extract.ts';
import { type Absence, CommandResolver } from './resolve.ts';

export interface Removal {
  /** The newest commit in which `manifest` listed the name. */
  lastSeenIn: string;
  manifest: string;
  /** Undefined when the change is not committed yet. */
  commit: string | undefined;
  /** The new name of the same body. */
  successor: string | undefined;
  /** It may only have moved to where it cannot be seen, such as a new include or a manifest that is now generated. */
  mayHaveMoved: boolean;
}

/** A change that may have removed a name. */
type Suspect = Pick<Removal, 'lastSeenIn' | 'commit'>;
type Absences = ReadonlyMap<NameClaim, Absence>;

/** These bound the calls to git, and keep their command lines within what Windows allows. */
const MOST_WORDS = 100;
const MOST_PATHS = 150;
const MOST_SUSPECTS_PER_NAME = 3;
const MOST_COMMITS = 20;

/** An included file has only a part of a name such as `docs:build`. */
function wordsOf({ name: { text }, nameKind }: NameClaim): string[] {
  const parts = nameKind.followsIncludes ? text.split(':').filter(Boolean) : [];
  return [...new Set([text, ...parts.slice(0, 1), ...parts.slice(-1)])];
}

/** The names that the changes since the newest commit may have removed. */
async function touchedSinceTip(project: Project, now: CommandResolver, absences: Absences): Promise<NameClaim[]> {
  const { history } = project;
  const changed = (await history.uncommitted()).filter(({ status }) => status !== 'A').map(({ path }) => path);
  // Outside a comparison, git does not list the edits that are not staged.
  if (history.source && !history.source.isComparison) {
    const { tip } = history.source.log;
    const read = new Set([...[...absences.values()].flatMap(({ manifests }) => manifests), ...now.included]);
    await Promise.all(
      [...read].map(async (path) => {
        const bytes = await history.contentAt(tip, path);
        if (bytes && decodeText(bytes) !== now.files.text(path)) changed.push(path);
      }),
    );
  }
  const names = new Set(changed.map(nameOf));
  // Any file may be included, and a Gradle module may be a folder that was deleted.
  const mayBeIncluded = changed.some((path) => now.included.has(path) || !now.files.hasFile(path));
  return [...absences.keys()].filter(
    ({ nameKind }) =>
      nameKind.manifests.some((name) => names.has(nameOf(name))) ||
      (mayBeIncluded && (nameKind.followsIncludes || nameKind.family === 'package')),
  );
}

/** The fates of those of `paths` that history held, in their order. */
export async function deletionsOf({ history }: Project, paths: readonly string[]): Promise<Fate[]> {
  // The answer also holds the paths that others asked about in this tick.
  const fates = await history.fatesOf(paths);
  return paths.flatMap((path) => fates.get(path) ?? []);
}

async function editsFor({ history }: Project, now: CommandResolver, absences: Absences) {
  const claims = [...absences].filter(([, { manifests }]) => manifests.length > 0);
  const log = claims.length > 0 && history.open();
  // A comparison reports only what its own change broke.
  if (!log || history.source?.isComparison) return new Map<string, string[]>();
  const pathspecs = claims.flatMap(([claim, { manifests }]) => {
    const { reach, followsIncludes, manifests: names } = claim.nameKind;
    const paths = [...manifests, ...now.placesFor(claim), ...(followsIncludes ? now.included : [])];
    return reach === 'repository'
      ? names.map((name) => `:(glob)**/${name}`)
      : paths.slice(0, MOST_PATHS).map(literally);
  });
  const words = [...new Set(claims.flatMap(([claim]) => wordsOf(claim)))].slice(0, MOST_WORDS);
  return commitsRemoving(log, words, [...new Set(pathspecs)].slice(0, 2 * MOST_PATHS)).catch((error) =>
    history.giveUp(error, new Map<string, string[]>()),
  );
}

function compare(project: Project, then: CommandResolver, now: CommandResolver, claim: NameClaim, absence: Absence) {
  const { nameKind } = claim;
  const name = claim.name.text;
  const manifest = then.manifestsFor(claim).find((path) => then.definitionsOf(nameKind, path).listed.has(name));
  if (manifest === undefined) return undefined;
  const before = then.definitionsOf(nameKind, manifest);
  if (!now.files.hasFile(manifest)) {
    const mayHaveMoved = !!absence.doubt?.unseen || project.presence(project.absolute(manifest)) !== 'absent';
    return { manifest, successor: undefined, mayHaveMoved };
  }
  const after = now.definitionsOf(nameKind, manifest);
  const body = before.listed.get(name);
  const heirs = [...after.listed].filter(([other, text]) => body && text === body && !before.listed.has(other));
  const wasUnseen = new Set(before.doubt?.(name)?.unseen);
  return {
    manifest,
    successor: heirs.length === 1 ? heirs[0]?.[0] : undefined,
    mayHaveMoved: !!after.doubt?.(name)?.unseen?.some((line) => !wasUnseen.has(line)),
  };
}

/** Git only points at suspects. Each is confirmed by reading the manifests as they were just before it. */
export async function removalsOf(
  project: Project,
  now: CommandResolver,
  absences: Absences,
): Promise<Map<NameClaim, Removal>> {
  const removals = new Map<NameClaim, Removal>();
  if (absences.size === 0) return removals;
  const claims = [...absences.keys()];
  const [touched, edits, deletions] = await Promise.all([
    touchedSinceTip(project, now, absences),
    editsFor(project, now, absences),
    // Where there is no manifest at all, the suspects are the commits that deleted one.
    Promise.all(
      claims.map((claim) => (absences.get(claim)?.manifests[0] ? [] : deletionsOf(project, now.placesFor(claim)))),
    ),
  ]);
  const tip = project.history.source?.log.tip ?? '';
  const isTouched = new Set(touched);
  const cases = claims.map((claim, at) => {
    const commits = new Set(wordsOf(claim).flatMap((word) => edits.get(word) ?? []));
    const suspects: Suspect[] = [
      ...(isTouched.has(claim) ? [{ lastSeenIn: tip, commit: undefined }] : []),
      ...(deletions[at] ?? []),
      ...[...commits].map((id) => ({ lastSeenIn: `${id}^`, commit: id.slice(0, 7) })),
    ];
    return { claim, suspects };
  });
  for (let round = 0; round < MOST_SUSPECTS_PER_NAME; round += 1) {
    const open = cases.flatMap(({ claim, suspects: { [round]: suspect } }) =>
      suspect && !removals.has(claim) ? { claim, lastSeenIn: suspect.lastSeenIn, commit: suspect.commit } : [],
    );
    const byCommit = [...groupBy(open, ({ lastSeenIn }) => lastSeenIn)].slice(0, MOST_COMMITS);
    await Promise.all(
      byCommit.map(async ([lastSeenIn, group]) => {
        const found = await readAtCommit(project, lastSeenIn, (files) => {
          const then = new CommandResolver(files);
          return group.map(({ claim }) => compare(project, then, now, claim, absences.get(claim) as Absence));
        });
        for (const [at, { claim, commit }] of group.entries())
          if (found[at]) removals.set(claim, { ...found[at], lastSeenIn, commit });
      }),
    );
  }
  return removals;
}
