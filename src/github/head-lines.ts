// The audit reads GitHub's test merge, but a pull request shows the lines of its head commit.
import { diffArrays } from 'diff';
import type { Diagnostic } from '../engine/findings.ts';
import { repositoryPath } from '../report/annotations.ts';
import type { Project } from '../repository/project.ts';
import { entriesOfCommit } from '../tree/git-storage.ts';
import { groupBy } from '../util/collections.ts';
import type { PreparedCheckout } from './checkout.ts';
import { ensureCommits } from './commits.ts';

/** Diffing takes quadratic time in the number of changed lines. */
const MOST_EDITS = 2000;

/** For each line of `from` that `to` has too, its number there. */
function matchLines(from: string, to: string): Map<number, number> {
  const [fromLines = [], toLines = []] = [from, to].map((text) => text.split(/\r\n?|\n/));
  const matches = new Map<number, number>();
  let [fromLine, toLine] = [1, 1];
  for (const { added, removed, count } of diffArrays(fromLines, toLines, { maxEditLength: MOST_EDITS }) ?? []) {
    if (!added && !removed) for (let step = 0; step < count; step += 1) matches.set(fromLine + step, toLine + step);
    if (!added) fromLine += count;
    if (!removed) toLine += count;
  }
  return matches;
}

/** The line of each finding in `head`. A finding on a line that only the base has gets none. */
export async function linesInHead(
  checkout: PreparedCheckout,
  head: string,
  project: Project,
  findings: readonly Diagnostic[],
): Promise<Map<Diagnostic, number>> {
  const { git, blobs } = checkout;
  await ensureCommits(checkout, [head]);
  const entries = await entriesOfCommit(git, head, blobs.partialClone);
  const files = [...groupBy(findings, (finding) => repositoryPath(finding, project) ?? '')].flatMap(([path, own]) => {
    const id = entries.get(path)?.id;
    return id ? [{ path: project.absolute(path), id, own }] : [];
  });
  blobs.prefetch(files.map(({ path, id }) => [path, id]));
  const lines = new Map<Diagnostic, number>();
  for (const { path, id, own } of files) {
    if (!project.tree.isFile(path)) continue;
    const matches = matchLines(project.tree.read(path).toString(), blobs.read(path, id).toString());
    for (const finding of own) {
      const line = matches.get(finding.line);
      if (line) lines.set(finding, line);
    }
  }
  return lines;
}
