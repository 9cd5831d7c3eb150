// Findings that a team has accepted for now. docs/configuration.md describes the format.
import * as v from 'valibot';
import { BASELINE_NAME } from '../config/names.ts';
import type { Project } from '../repository/project.ts';
import { compareText, groupBy, maxBy } from '../util/collections.ts';
import { join, relative } from '../util/paths.ts';
import { type Diagnostic, noteGrowth } from './findings.ts';
import type { Workspace } from './workspace.ts';

const BASELINE_VERSION = 1;

export interface BaselineEntry {
  /** From the project's root. */
  file: string;
  rule: string;
  value: string;
  count: number;
  /** For a finding that is a size: the largest that is accepted. Without it, any is. */
  size?: number | undefined;
}

export interface Baseline {
  path: string;
  /** As the user would name it. */
  name: string;
  entries: BaselineEntry[];
}

const keyOf = ({ file, rule, value }: BaselineEntry) => `${file}\0${rule}\0${value}`;

/** Undefined for a personal file, which has no place in a shared baseline. */
function entryOf({ path, rule, value, size }: Diagnostic, project: Project): BaselineEntry | undefined {
  const file = project.inside(path);
  // All masked secrets get eight stars, so that the baseline does not give away their length.
  return file ? { file, rule, value: value.replace(/\*{6,}/g, '********'), count: 1, size: size?.shared } : undefined;
}

/** A missing file is an empty baseline, unless it was asked for by name and `mustExist`. */
export function readBaseline(workspace: Workspace, given: string | undefined, mustExist: boolean): Baseline {
  const path = given === undefined ? join(workspace.root, BASELINE_NAME) : workspace.resolve(given);
  const name = given ?? relative(workspace.workingFolder, path);
  const tree = given === undefined ? workspace.tree : workspace.wholeDisk;
  if (tree.locate(path).kind === 'missing') {
    if (given !== undefined && mustExist) throw new Error(`${name}: no such baseline; create it with --write-baseline`);
    return { path, name, entries: [] };
  }
  const broken = (cause: string) => new Error(`${name} ${cause}; repair it, or delete it and run --write-baseline`);
  let data: unknown;
  try {
    data = JSON.parse(tree.textOf(path, 64_000_000) ?? '');
  } catch {
    throw broken('is not valid JSON');
  }
  if (v.is(v.object({ version: v.pipe(v.number(), v.minValue(BASELINE_VERSION + 1)) }), data)) {
    throw new Error(`${name} has format version ${data.version}, which needs a newer memlint`);
  }
  const entry = v.object({
    file: v.string(),
    rule: v.string(),
    value: v.string(),
    count: v.pipe(v.number(), v.integer(), v.minValue(1)),
    size: v.optional(v.pipe(v.number(), v.minValue(0))),
  });
  if (!v.is(v.object({ version: v.literal(BASELINE_VERSION), findings: v.array(entry) }), data))
    throw broken('is no memlint baseline');
  return { path, name, entries: data.findings };
}

/** Splits findings into those that the baseline lacks, and its entries that no finding needs. */
export function applyBaseline(
  { entries, name }: Baseline,
  findings: readonly Diagnostic[],
  project: Project,
): { kept: Diagnostic[]; unused: BaselineEntry[] } {
  const left = new Map(mergeEntries(entries).map((entry) => [keyOf(entry), entry]));
  const kept = findings.filter((finding) => {
    const own = entryOf(finding, project);
    const entry = own && left.get(keyOf(own));
    if (!entry?.count) return true;
    entry.count -= 1;
    if (entry.size !== undefined) return noteGrowth(finding, entry.size, 'since the baseline');
    if (finding.size?.growth)
      project.notices.add(
        `${name} accepts ${finding.rule} in ${entry.file} at any size, and it grew. To hold a size, run memlint audit --write-baseline`,
      );
    return false;
  });
  return { kept, unused: [...left.values()].filter(({ count }) => count > 0) };
}

function mergeEntries(entries: readonly BaselineEntry[]): BaselineEntry[] {
  return [...groupBy(entries, keyOf)]
    .sort(([a], [b]) => compareText(a, b))
    .map(([, twins]) => ({
      ...(twins[0] as BaselineEntry),
      count: twins.reduce((total, { count }) => total + count, 0),
      // A merge may keep the lines of both branches.
      size: maxBy(twins, ({ size }) => size ?? -1)?.size,
    }));
}

/** The findings, with the old entries that this run could not judge. */
export function baselineEntries(
  findings: readonly Diagnostic[],
  project: Project,
  unjudged: readonly BaselineEntry[],
): BaselineEntry[] {
  return mergeEntries([...findings.flatMap((finding) => entryOf(finding, project) ?? []), ...unjudged]);
}

/** One entry a line, so that a diff or a merge of the file stays readable. */
export function formatBaseline(entries: readonly BaselineEntry[]): string {
  const lines = entries.map(
    ({ file, rule, value, count, size }) => `\n    ${JSON.stringify({ file, rule, value, count, size })}`,
  );
  return `{\n  "version": ${BASELINE_VERSION},\n  "findings": [${lines.join(',')}${lines.length > 0 ? '\n  ' : ''}]\n}\n`;
}
