// What keeps a finding out of a report: the paths that were asked for, and the baseline.
import type { Config } from '../../config/config.ts';
import { applyBaseline, type Baseline, type BaselineEntry } from '../../engine/baseline.ts';
import type { Diagnostic } from '../../engine/findings.ts';
import { isSilenceConclusive } from '../../engine/run-rules.ts';
import type { Workspace } from '../../engine/workspace.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import type { Project } from '../../repository/project.ts';
import { isWithin, parentOf } from '../../util/paths.ts';
import { count, listOf } from '../../util/words.ts';

/** Tests an absolute path. Naming the root asks for all that loads there, the user's own files included. */
export function askedPaths({ paths, root, spelling }: Workspace, { memory }: ProjectModel): (path: string) => boolean {
  if (paths.length === 0 || paths.includes(root)) return () => true;
  // The findings of an index are partly in its topic files, so naming the index names them.
  const places = paths.map((path) => (memory.fileAt(path)?.kind === 'index' ? parentOf(path) : path));
  return (path) => places.some((place) => isWithin(place, spelling.of(path)));
}

/** The findings that the baseline lacks, in their order, and its entries that no finding needs. */
export function outsideBaseline(
  baseline: Baseline | undefined,
  all: readonly Diagnostic[],
  added: ReadonlySet<Diagnostic> | undefined,
  project: Project,
): { kept: Diagnostic[]; unused: BaselineEntry[] } {
  if (!baseline) return { kept: [...all], unused: [] };
  // In a comparison, the old findings are the ones that use up the baseline's entries.
  const oldFirst = all.toSorted((a, b) => Number(added?.has(a) ?? 0) - Number(added?.has(b) ?? 0));
  const { kept, unused } = applyBaseline(baseline, oldFirst, project);
  const isKept = new Set(kept);
  return { kept: all.filter((finding) => isKept.has(finding)), unused };
}

/** Whether this run can tell that the finding of an unused entry is gone. */
export const isSpent = (model: ProjectModel, config: Config, { rule, file }: BaselineEntry): boolean =>
  isSilenceConclusive(model, config, rule, model.project.absolute(file));

export function noteSpentEntries(
  model: ProjectModel,
  config: Config,
  baseline: Baseline,
  unused: readonly BaselineEntry[],
  isAsked: (path: string) => boolean,
): void {
  const { project } = model;
  const spent = unused.filter((entry) => isAsked(project.absolute(entry.file)) && isSpent(model, config, entry));
  if (spent.length === 0) return;
  const names = listOf(spent.map(({ rule, file, value }) => `${rule} in ${file}${value && ` (${value})`}`));
  project.notices.add(
    `${count(spent.length, 'entry', 'entries')} of the baseline ${baseline.name} can go: ${names}. Run memlint audit --write-baseline`,
  );
}
