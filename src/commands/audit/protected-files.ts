// The files that no report or baseline may replace.

import { statSync } from 'node:fs';
import { BASELINE_NAME, CONFIG_NAMES } from '../../config/names.ts';
import { isSourceFile } from '../../repository/sources.ts';
import { RECORD_NAME } from '../../review/record.ts';
import { isWithin, nameOf, parentOf } from '../../util/paths.ts';
import { Auditor } from '../auditor.ts';
import type { Audit } from './audit.ts';

/** Names that Claude Code or memlint reads wherever they exist, so that even a new file would become input. */
const READ_BY_NAME =
  /\/(?:(?:CLAUDE(?:\.local)?|AGENTS|MEMORY)\.md|\.claude\/(?:rules\/.*\.md|settings[^/]*\.json)|\.git(?:ignore|modules))$/;
/** What each format starts or ends with. */
const OWN_OUTPUT =
  /^\{\s*"schema": 1,\s*"claudeVersion"|^\{\s*"version": 1,\s*"findings"|"name": "memlint"[\s\S]*"results"|<title>memlint report<|^### memlint: |^::(?:error|warning|notice) |^Launch cost: .*\n$|^\d+ stale, \d+ needs-review/m;

/** Also true under another letter case, where the file system ignores that. */
function isAmong(path: string, others: Iterable<string>): boolean {
  const idOf = (name: string) => statSync(name, { bigint: true, throwIfNoEntry: false })?.ino;
  const lower = path.toLowerCase();
  return [...others].some((other) => other === path || (other.toLowerCase() === lower && idOf(other) === idOf(path)));
}

/** Looks at all memory on disk. The audit may have been of the git index, and may have left out folders. */
async function isMemory({ workspace, config }: Audit, path: string): Promise<boolean> {
  const scope = workspace.home === undefined && isWithin(workspace.root, path) ? 'project' : 'all';
  const checkout = workspace.checkout && { ...workspace.checkout, revision: undefined };
  const inspection = new Auditor({ cwd: workspace.root, env: workspace.env, scope, checkout }).inspect({ config });
  const whole = inspection.workspace;
  const { memory } = await inspection.model({ readsEverything: true });
  const imported = memory.distinct.flatMap(({ content }) => content.imports.flatMap(({ target }) => target ?? []));
  const named = [...imported, ...memory.unloaded.map((file) => file.path)];
  return isAmong(path, [...whole.consulted.contents, ...named.map((name) => whole.wholeDisk.locate(name).realPath)]);
}

/** Why `path` must not be written, if so. `names` are the ways in which it was spelled, links and all. */
export async function whyProtected(audit: Audit, path: string, names: readonly string[]): Promise<string | undefined> {
  const { wholeDisk, consulted, consultedInComparison, repository } = audit.workspace;
  const isSetup = (name: string) => [...CONFIG_NAMES, BASELINE_NAME, RECORD_NAME].includes(nameOf(name));
  if (names.some((name) => READ_BY_NAME.test(name) || isSetup(name)))
    return 'Claude Code or memlint reads a file of that name';
  if (!wholeDisk.isFile(path)) return undefined;
  const isBaseline = audit.baseline && wholeDisk.locate(audit.baseline.path).realPath === path;
  const wasRead = isAmong(path, [...consulted.contents, ...consultedInComparison.contents]);
  if (isBaseline) return 'it is the baseline';
  if (await isMemory(audit, path)) return 'it is part of what Claude Code reads';
  const text = wholeDisk.textOf(path, Infinity) ?? '';
  if (text === '' || OWN_OUTPUT.test(text)) return undefined;
  if (repository && isWithin(repository.commonDir, path)) return 'it belongs to git';
  if (isSourceFile(path) && isWithin(audit.project.root, path)) return 'it is source code';
  const isTopic =
    path.endsWith('.md') &&
    /\/(?:memory|agent-memory[^/]*\/[^/]+)$/.test(parentOf(path)) &&
    wholeDisk.isFile(`${parentOf(path)}/MEMORY.md`);
  return isTopic ? 'it is part of what Claude Code reads' : wasRead ? 'the audit read it as input' : undefined;
}
