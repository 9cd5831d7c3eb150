// Small projects as path → content maps, and how they are written to disk. docs/loading.md describes the format.
import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';

export type Body =
  | string
  | null
  | { symlink: string }
  | { base64: string }
  | { repeat: string; times: number }
  | { text: string; encoding: BufferEncoding };
export type Files = Record<string, Body>;

export interface Observation {
  launch: string[];
  onRead?: Record<string, string[]>;
  markers?: string[];
  lastMarker?: string;
  /** The markers that reached each subagent. */
  subagents?: Record<string, string[]>;
}

export interface Case {
  name: string;
  files: Files;
  cwd?: string;
  git?: string[];
  history?: Files[];
  worktree?: string;
  env?: Record<string, string>;
  /** As they are typed after `--add-dir`. */
  addDirs?: string[];
  reads?: string[];
  subagents?: string[];
  markers?: 'all' | 'last';
  observed?: Record<string, Observation>;
}

export interface Setting {
  cwd: string;
  env: Record<string, string>;
  addDirs: string[];
}

/** The name under which the client sends the `claudeMd` setting. */
export const MANAGED_TEXT = '<managed-settings>';

export const markersIn = (text: string): string[] => [...new Set(text.match(/MK_\w+/g))];

export const readCases = (file: string): Case[] => JSON.parse(readFileSync(file, 'utf8'));

export const writeFixture = (file: string, data: object): void =>
  writeFileSync(file, `${JSON.stringify(data, null, 1)}\n`);

export const makeTemporaryFolder = (): string => realpathSync.native(mkdtempSync(join(tmpdir(), 'memlint-')));

const withSlashes = (path: string) => path.replaceAll('\\', '/');

const expand = (text: string, root: string) =>
  text
    .replaceAll('{ROOT}', withSlashes(root))
    .replace(/\{SLUG:([^}]*)\}/g, (_, folder) => join(root, folder).replace(/[^a-zA-Z0-9]/g, '-'));

/** Names an absolute path as its case does. */
export function nameInCase(path: string, root: string, { files }: Case): string {
  const name = withSlashes(relative(root, path));
  return Object.keys(files).find((known) => expand(known, root) === name) ?? name;
}

export function writeFiles(files: Files, root: string): void {
  for (const [name, body] of Object.entries(files)) {
    const path = join(root, expand(name, root));
    mkdirSync(dirname(path), { recursive: true });
    if (body === null) rmSync(path, { recursive: true });
    else if (typeof body === 'string') writeFileSync(path, expand(body, root));
    else if ('symlink' in body) symlinkSync(expand(body.symlink, root), path);
    else if ('encoding' in body)
      writeFileSync(path, body.encoding === 'utf16le' ? `\uFEFF${body.text}` : body.text, body.encoding);
    else writeFileSync(path, 'repeat' in body ? body.repeat.repeat(body.times) : Buffer.from(body.base64, 'base64'));
  }
}

const datedAt = (date: string) => ({ GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date });

/** Runs git with none of the machine's configuration. Its author and date are fixed, and so are the ids of commits. */
export function git(cwd: string, args: readonly string[], env: Record<string, string> = {}): string {
  const settings = ['user.name=memlint', 'user.email=memlint@example.com', 'maintenance.auto=false'];
  return execFileSync('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], {
    cwd,
    env: { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1', ...datedAt('2026-01-01T00:00:00Z'), ...env },
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 2 ** 28,
  }).trim();
}

export function commitAll(cwd: string, date?: string): void {
  git(cwd, ['add', '-A']);
  git(cwd, ['commit', '-q', '--allow-empty', '-m', 'step'], date ? datedAt(date) : {});
}

/** The contents of each file by its path, and null for each folder. */
type FolderCopy = [path: string, contents: Buffer | null][];

const copyOfFolder = (folder: string): FolderCopy =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => [
    path,
    statSync(join(folder, path)).isFile() ? readFileSync(join(folder, path)) : null,
  ]);

function restoreFolder(folder: string, copy: FolderCopy): void {
  mkdirSync(folder, { recursive: true });
  for (const [path, contents] of copy) {
    if (contents) writeFileSync(join(folder, path), contents);
    else mkdirSync(join(folder, path), { recursive: true });
  }
}

// Starting git costs more than most tests do, and many cases have the same history. So git makes each history once.
const gitFolders = new Map<string, FolderCopy>();

export function initRepository(folder: string): void {
  const known = gitFolders.get('');
  if (known) restoreFolder(join(folder, '.git'), known);
  else {
    git(folder, ['init', '-q', '-b', 'main', '--template=']);
    gitFolders.set('', copyOfFolder(join(folder, '.git')));
  }
}

function writeHistory({ history = [], git: repositories }: Omit<Case, 'name'>, root: string): void {
  if (history.length === 0) return;
  const folder = join(root, 'proj');
  // A history that names its own folder is like no other.
  const key = expand(JSON.stringify([history, repositories]), root);
  const known = gitFolders.get(key);
  for (const step of history) {
    writeFiles(step, root);
    if (!known) commitAll(folder);
  }
  if (known) {
    restoreFolder(join(folder, '.git'), known);
    // The index holds the times of the first case's files, so git would take these for changed.
    git(folder, ['update-index', '-q', '--refresh']);
  } else gitFolders.set(key, copyOfFolder(join(folder, '.git')));
}

export function writeCase(project: Omit<Case, 'name'>, root: string): Setting {
  const repositories = project.git ?? ['proj'];
  for (const folder of ['home', 'managed', ...repositories]) mkdirSync(join(root, folder), { recursive: true });
  for (const folder of repositories) initRepository(join(root, folder));
  writeHistory(project, root);
  writeFiles(project.files, root);
  const unwritten = (project.reads ?? []).filter((name) => !existsSync(join(root, name)));
  writeFiles(Object.fromEntries(unwritten.map((name) => [name, 'x\n'])), root);
  if (project.worktree) {
    commitAll(join(root, 'proj'));
    git(join(root, 'proj'), ['worktree', 'add', '-q', join(root, project.worktree)]);
  }
  const cwd = join(root, project.cwd ?? 'proj');
  mkdirSync(cwd, { recursive: true });
  const env = Object.fromEntries(Object.entries(project.env ?? {}).map(([name, value]) => [name, expand(value, root)]));
  const addDirs = (project.addDirs ?? []).map((folder) => expand(folder, root));
  return { cwd, env: { HOME: join(root, 'home'), ...env }, addDirs };
}

/** The environment in which memlint sees a written case and nothing of this machine. */
export const memlintEnv = ({ env }: Setting, root: string): Record<string, string> => ({
  PATH: process.env.PATH ?? '',
  MEMLINT_MANAGED_DIR: join(root, 'managed'),
  ...env,
});

/** What differs between two observations. Rules of one folder load in the file system's order, which is not compared. */
export function differences(got: Observation, want: Observation): string[] {
  const ordered = (files: string[]) => files.filter((file) => /(CLAUDE(\.local)?|AGENTS|MEMORY)\.md$/.test(file));
  const compare = (what: string, a: unknown, b: unknown) =>
    JSON.stringify(a) === JSON.stringify(b) ? [] : [`${what}: got ${JSON.stringify(a)}, want ${JSON.stringify(b)}`];
  const compareSets = (what: string, a: string[], b: string[]) =>
    `${a.toSorted()}` === `${b.toSorted()}`
      ? []
      : [`${what}: extra ${JSON.stringify(without(a, b))}, missing ${JSON.stringify(without(b, a))}`];
  return [
    ...compareSets('launch', got.launch, want.launch),
    ...compare('launch order', ordered(got.launch), ordered(want.launch)),
    ...Object.entries(want.onRead ?? {}).flatMap(([file, loads]) => compareSets(file, got.onRead?.[file] ?? [], loads)),
    ...(want.markers ? compare('markers', got.markers, want.markers) : []),
    ...(want.lastMarker ? compare('last marker', got.lastMarker, want.lastMarker) : []),
    ...(want.subagents ? compare('subagents', got.subagents, want.subagents) : []),
  ];
}

/** Removes one occurrence of each item of `seen`, so that a file that is sent twice still shows. */
export function without(files: readonly string[], seen: readonly string[]): string[] {
  const left = [...seen];
  return files.filter((file) => !(left.includes(file) && left.splice(left.indexOf(file), 1)));
}
