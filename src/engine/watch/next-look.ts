import { isOwnSource } from '../../claims/names/code-text.ts';
import { possibleNames } from '../../claims/names/words.ts';
import { manifestNames } from '../../ecosystems/manifest-names.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import type { Snapshot } from '../../repository/project.ts';
import { type Change, changesSince } from '../../tree/changes.ts';
import { commitOf } from '../../tree/commits.ts';
import { Git } from '../../tree/git.ts';
import { editedOnDisk } from '../../tree/old-versions.ts';
import { nameOf } from '../../util/paths.ts';
import type { Inspection } from '../inspection.ts';
import { workingSnapshot } from '../snapshots.ts';
import type { Workspace } from '../workspace.ts';
import { changesBetween, type Look, stampsOf } from './look.ts';
import { LookLog } from './look-log.ts';
import { formerSources, keptSources } from './sources.ts';

const pathsAfter = (changes: readonly Change[]) => changes.map(({ path, movedTo }) => movedTo ?? path);

/** A look that saw the files as they are, and has read none yet. */
async function blankLook({ git }: Workspace, { listing, history }: Snapshot, stamps: Look['stamps']): Promise<Look> {
  const commit = git && history ? await commitOf(git, 'HEAD') : undefined;
  const uncommitted =
    git && history && commit
      ? [
          ...(listing.untracked ?? []),
          ...(await Promise.all([history.uncommitted().then(pathsAfter), editedOnDisk(git, isOwnSource)])).flat(),
        ]
      : listing.files;
  const sources = uncommitted.filter(isOwnSource).map((path): [string, string] => [path, '']);
  return { commit, stamps, texts: [], words: [], sources, formerSources: [] };
}

function textsToKeep({ consulted }: Workspace, { project, memory }: ProjectModel): Look['texts'] {
  const manifests = new Set(manifestNames());
  const paths = [
    ...memory.analysed.map(({ content }) => content.realPath),
    ...[...consulted.contents].filter((path) => manifests.has(nameOf(path))),
  ];
  return paths.flatMap((path): Look['texts'] => {
    const inside = project.inside(path);
    const text = inside && project.tree.textOf(path);
    return inside && text ? [[inside, text]] : [];
  });
}

/**
 * Models the files on disk with the last look as the newest commit of their history, so that the rules judge what has
 * happened since then as they would judge a commit. `look` is to be called after the rules have run.
 */
export async function nextLook(inspection: Inspection, earlier: Look | undefined) {
  const { workspace } = inspection;
  const { root, git = new Git(root, workspace.env) } = workspace;
  const onDisk = await workingSnapshot(workspace);
  const stamps = stampsOf(root, onDisk.listing.files);
  const last = earlier ?? (await blankLook(workspace, onDisk, [...stamps]));
  const gitChanges = async () =>
    last.commit
      ? (await Promise.all([changesSince(git, last.commit), onDisk.history?.uncommitted() ?? []])).flat()
      : [];
  // Git only adds the new name of a file here, so the look can do without it.
  const changes = await changesBetween(new Map(last.stamps), stamps, () => gitChanges().catch(() => []));
  const former = await formerSources(git, last, changes);
  const history = {
    log: new LookLog(git, last),
    isShallow: workspace.isShallow,
    isComparison: true,
    uncommitted: async () => changes,
  };
  const model = await inspection.model({ snapshot: { ...onDisk, history, replaced: async () => former } });

  const look = (): Look => {
    const words = [...possibleNames(model.memory.withClaims.map(({ document }) => document.source.text).join('\n'))];
    return {
      commit: last.commit,
      stamps: [...stamps],
      texts: textsToKeep(workspace, model),
      words,
      sources: keptSources(root, last, pathsAfter(changes), words),
      formerSources: [...former],
    };
  };
  return { model, changes, look };
}
