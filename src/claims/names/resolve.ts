// Looks for names in the project's sources, and in their history.

import { ECOSYSTEMS } from '../../ecosystems/list.ts';
import type { Project } from '../../repository/project.ts';
import { readSources, SOURCE_EXTENSIONS } from '../../repository/sources.ts';
import { singleSteps } from '../../tree/commit-log.ts';
import { escapeRegExp } from '../../util/words.ts';

/** The commit that took a name out of a file. */
interface Removal {
  commit: string;
  path: string;
}

export type NameResolution = { status: 'found' | 'never-seen' } | ({ status: 'removed' } & Removal);

const DOCUMENT_OR_GENERATED = /\.(?:md[cx]?|markdown|rst|adoc|txt|lock|svg|map|snap)$|(?:^|\/)CHANGELOG/i;
const LOCKFILE = new RegExp(
  `(?:^|/)(?:${ECOSYSTEMS.flatMap(({ packageManager }) => packageManager?.lockfile ?? [])
    .map(escapeRegExp)
    .join('|')})`,
  'i',
);
const BINARY = /\.(?:png|jpe?g|gif|webp|ico|pdf|woff2?|ttf|zip|gz|jar|mp[34])$/i;
const RECENT_COMMITS = 2000;
const COMMITS_PER_CALL = 100;

const mayHoldCode = (path: string) => !DOCUMENT_OR_GENERATED.test(path) && !LOCKFILE.test(path) && !BINARY.test(path);

/** Searches for all the names in one pass, and returns a function that looks up the result for one of them. */
export async function resolveNames(
  project: Project,
  names: readonly string[],
): Promise<(name: string) => NameResolution> {
  const absent = new Set(absentFromSources(project, names));
  const removals = await removedFromSources(project, [...absent]);
  return (name) => {
    const removal = removals.get(name);
    return removal ? { status: 'removed', ...removal } : { status: absent.has(name) ? 'never-seen' : 'found' };
  };
}

/** The names that are in no path and no file of the project. Documents and generated files don't count. */
function absentFromSources(project: Project, names: readonly string[]): string[] {
  const absent = new Set(names);
  const paths = absent.size === 0 ? [] : project.index.files.filter(mayHoldCode);
  for (const path of paths) for (const word of path.split(/\W+/)) absent.delete(word);
  readSources(project, paths, (text) => {
    // A text may write `max_size` for the member `m_max_size` or `max_size_`.
    if (absent.size > 0)
      for (const word of text.match(/\w{6,}/g) ?? [])
        absent.delete(word) || absent.delete(word.replace(/^[a-z]?_+|_$/, ''));
  });
  return [...absent];
}

/** For each name that recent history took out of a source file, the newest such commit. */
async function removedFromSources(project: Project, names: readonly string[]): Promise<Map<string, Removal>> {
  const found = new Map<string, Removal>();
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
