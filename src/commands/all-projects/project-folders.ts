// Finds the project that a folder in ~/.claude/projects is for. Its name is lossy: `a-b` may be `a/b`, `a_b` or `a.b`.
import { closeSync, openSync, readSync } from 'node:fs';
import { slugOf } from '../../loading/indexes.ts';
import { CLIENT } from '../../loading/releases.ts';
import type { Tree } from '../../tree/tree.ts';
import { isRecord, maxBy } from '../../util/collections.ts';
import { fromNative, isAbsolute, isWithin, join, lineage, nameOf, parentOf, resolve } from '../../util/paths.ts';

const HEAD_BYTES = 64 * 1024;
const MOST_TRANSCRIPTS = 5;
const MOST_STEPS = 500;
/** Folders in which drives come and go. */
const MOUNT_PARENT = /\/(?:mnt|Volumes|CloudStorage)$|^\/(?:net|(?:run\/)?media(?:\/[^/]+)?)$/;

export const isFolder = (tree: Tree, path: string): boolean => tree.locate(path).kind === 'folder';

const absoluteOnly = (paths: readonly string[]) =>
  paths.map((path) => fromNative(path)).flatMap((path) => (isAbsolute(path) ? resolve('/', path) : []));

/** The folders in which Claude Code has been started, from its state file. */
export function recordedProjects(tree: Tree, stateFile: string, notices: Set<string>): string[] {
  if (tree.locate(stateFile).kind === 'missing') return [];
  try {
    const state: unknown = JSON.parse(tree.textOf(stateFile, 64 * 1024 * 1024) ?? '');
    return absoluteOnly(isRecord(state) && isRecord(state.projects) ? Object.keys(state.projects) : []);
  } catch {
    notices.add(`${stateFile} could not be read as JSON, so its list of projects was not used.`);
    return [];
  }
}

/** A transcript can be huge and is private, so only its start is read, and only the folder is kept. */
function launchFolderIn(transcript: string): string[] {
  let file: number | undefined;
  try {
    file = openSync(transcript, 'r');
    const head = Buffer.alloc(HEAD_BYTES);
    const quoted = /"cwd":\s*("(?:[^"\\\n]|\\.)*")/.exec(head.toString('utf8', 0, readSync(file, head)))?.[1];
    return quoted ? [String(JSON.parse(quoted))] : [];
  } catch {
    return [];
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export function transcriptFolders(tree: Tree, folder: string): string[] {
  const transcripts = tree
    .names(folder)
    .filter((name) => name.endsWith('.jsonl'))
    .slice(0, MOST_TRANSCRIPTS);
  return absoluteOnly(
    transcripts.map((name) => join(folder, name)).flatMap((path) => (tree.isFile(path) ? launchFolderIn(path) : [])),
  );
}

function hasSlug(path: string, slug: string): boolean {
  const whole = slugOf(path);
  return whole.length > CLIENT.slugCharacters
    ? slug.startsWith(`${whole.slice(0, CLIENT.slugCharacters)}-`)
    : whole === slug;
}

/** The folders on disk whose slug is the start of this one, or all of it. */
function foldersAlong(tree: Tree, slug: string): string[] {
  const drive = /^([A-Za-z])--/.exec(slug)?.[1];
  const reached = drive
    ? process.platform === 'win32'
      ? [`${drive.toUpperCase()}:/`]
      : []
    : slug.startsWith('-')
      ? ['/']
      : [];
  for (const folder of reached) {
    if (reached.length > MOST_STEPS || hasSlug(folder, slug)) continue;
    const children = tree.names(folder).map((name) => join(folder, name));
    reached.push(
      ...children.filter(
        (path) => (slug.startsWith(`${slugOf(path)}-`) || hasSlug(path, slug)) && tree.locate(path).kind !== 'file',
      ),
    );
  }
  return reached;
}

/** Why a project that is missing below `nearest` may still exist, if it may. */
function whyUnsure(tree: Tree, home: string, nearest: string, isParent: boolean): string | undefined {
  if (!isFolder(tree, nearest)) return `${nearest} is closed to you, or is a link to something that is not there now`;
  if (tree.names(nearest).length === 0) return `${nearest} is empty or closed to you, like a drive that is not mounted`;
  const holdsDrivesOrHomes = MOUNT_PARENT.test(nearest) || nearest === parentOf(nearest) || nearest === parentOf(home);
  if (holdsDrivesOrHomes || !(isParent || isWithin(home, nearest)))
    return 'it may be on a drive that is not mounted, or on another machine';
  return undefined;
}

export interface MissingProject {
  /** Undefined where only the slug is known. */
  path: string | undefined;
  slug: string;
  /** The deepest part of its path that is still there. */
  nearest: string | undefined;
  /** Undefined where the project is certainly not at its old place. */
  doubt: string | undefined;
}

/** The folders that have this slug, or else what is known of the one that had it. */
export function findProject(
  tree: Tree,
  home: string,
  slug: string,
  recorded: readonly string[],
): string[] | MissingProject {
  // A session may have started below the root of its repository, which gives the slug.
  const named = [...new Set(recorded.flatMap(lineage))].filter((path) => hasSlug(path, slug));
  const present = named.filter((path) => isFolder(tree, path));
  if (present.length > 0) return present;
  const along = foldersAlong(tree, slug);
  const walked = along.filter((path) => hasSlug(path, slug) && isFolder(tree, path));
  if (walked.length > 0) return walked;
  const [path] = named;
  const nearest = path
    ? lineage(path).findLast((part) => tree.locate(part).kind !== 'missing' || tree.isLink(part))
    : maxBy(along, ({ length }) => length);
  const doubt = nearest
    ? whyUnsure(tree, home, nearest, !!path && join(nearest, nameOf(path)) === path)
    : 'its name is no path of this machine; CLAUDE_CODE_PROJECT_DIR_NAME may have chosen it';
  return { path, slug, nearest, doubt };
}
