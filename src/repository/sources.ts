// Searches of the project's source text, for the rules behind --deep.

import { singleSteps } from '../tree/commit-log.ts';
import { extensionOf } from '../util/paths.ts';
import type { Project } from './project.ts';

const SOURCE_EXTENSIONS = new Set(
  `c cc cpp cs cjs clj cts dart erl ex exs go h hpp hs java js jsx kt kts lua m mjs ml mm mts php pl py r rb rs scala sh
  sql svelte swift ts tsx vue zig`.split(/\s+/),
);
const PROSE =
  /\.(?:md[cx]?|markdown|rst|adoc|txt|lock|svg|map|snap)$|(?:^|\/)(?:CHANGELOG|package-lock\.json|pnpm-lock\.yaml)/i;
const LARGEST_FILE = 1_000_000;
const RECENT_COMMITS = 2000;
const COMMITS_PER_CALL = 100;

export const isSourceFile = (path: string): boolean => SOURCE_EXTENSIONS.has(extensionOf(path).slice(1));

/** Calls `visit` with the text of each of the files that can be read. */
export function readSources(
  project: Project,
  paths: readonly string[],
  visit: (text: string, path: string) => void,
): void {
  project.tree.prefetch(paths.map((path) => project.absolute(path)));
  paths.forEach((path, index) => {
    project.progress('Reading sources', index + 1, paths.length);
    const text = project.tree.textOf(project.absolute(path), LARGEST_FILE);
    if (text !== undefined) visit(text, path);
  });
}

/** The names that no file of the project holds, apart from documents. */
export function absentFromSources(project: Project, names: readonly string[]): string[] {
  const absent = new Set(names);
  const paths =
    absent.size === 0
      ? []
      : project.index.files.filter(
          (path) => !PROSE.test(path) && !/\.(png|jpe?g|gif|webp|ico|pdf|woff2?|ttf|zip|gz|jar|mp[34])$/i.test(path),
        );
  for (const path of paths) for (const word of path.split(/\W+/)) absent.delete(word);
  readSources(project, paths, (text) => {
    // Memory may write `size` for a member that the code calls `m_size` or `size_`.
    if (absent.size > 0)
      for (const word of text.match(/\w{6,}/g) ?? [])
        absent.delete(word) || absent.delete(word.replace(/^[a-z]?_+|_$/, ''));
  });
  return [...absent];
}

/** For each name that recent history took out of a source file, the newest such commit. */
export async function removedFromSources(
  project: Project,
  names: readonly string[],
): Promise<Map<string, { commit: string; path: string }>> {
  const found = new Map<string, { commit: string; path: string }>();
  const { history } = project;
  const log = names.length > 0 && history.open();
  if (!log) return found;
  const wanted = new Set(names);
  const sources = [...SOURCE_EXTENSIONS].map((extension) => `*.${extension}`);
  const vendored = ['vendor', 'external', 'third_party', 'node_modules'].map(
    (folder) => `:(exclude,glob)**/${folder}/**`,
  );
  const diff = ['-p', '-U0', '--no-ext-diff', '--no-textconv', '--diff-filter=DM', '--', ...sources, ...vendored];
  try {
    const commits = (await log.commits()).slice(0, RECENT_COMMITS);
    for (let start = 0; start < commits.length && found.size < wanted.size; start += COMMITS_PER_CALL) {
      project.progress('Searching history', start, commits.length);
      let [commit, path] = ['', ''];
      const patch = await log.diff(singleSteps(start, start + COMMITS_PER_CALL), diff, false);
      for (const [line] of patch.matchAll(/^(?:-.{0,1000}|[0-9a-f]{40,}$)/gm)) {
        if (!line.startsWith('-')) commit = line.slice(0, 7);
        else if (line.startsWith('--- a/')) path = line.slice(6).trim();
        // A name that only a comment or a string held was never code.
        else if (!/^-\s*(?:\/\/|#|\*|\/\*|--)/.test(line)) {
          for (const word of line.replace(/"[^"]*"|'[^']*'/g, '').match(/\w{6,}/g) ?? [])
            if (wanted.has(word) && !found.has(word)) found.set(word, { commit, path });
        }
      }
    }
  } catch (error) {
    history.giveUp(error, undefined);
  }
  return found;
}

export type { Progress } from './progress.ts'; // moved
