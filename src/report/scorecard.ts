import type { Audit } from '../commands/audit/audit.ts';
import { needsAttention } from '../engine/findings.ts';
import { describeAge, isOverdue } from '../engine/freshness.ts';
import type { AuditedFile } from '../types.ts';
import { compareText, groupBy } from '../util/collections.ts';
import { count, digits } from '../util/words.ts';
import { hanging, padEnd, printable, type Terminal, widthOf } from './terminal-text.ts';

const FRESHNESS_ORDER: readonly AuditedFile['freshness'][] = ['stale', 'needs-review', 'fresh'];

export const worstFirst = (files: readonly AuditedFile[]): AuditedFile[] =>
  files.toSorted(
    (a, b) =>
      FRESHNESS_ORDER.indexOf(a.freshness) - FRESHNESS_ORDER.indexOf(b.freshness) || compareText(a.path, b.path),
  );

const paintOf = (verdict: string, { colors }: Terminal) =>
  verdict === 'stale' || verdict === 'fail'
    ? colors.red
    : verdict === 'fresh' || verdict === 'pass'
      ? colors.green
      : colors.yellow;

/** A verdict, fixed columns, and a text that wraps beside them or, without room, below. */
function row(verdict: string, verdictWidth: number, columns: string, text: string, terminal: Terminal): string[] {
  const prefix = `${verdict.padEnd(verdictWidth)}  ${columns}  `;
  const paint = (line: string) => line.replace(verdict, paintOf(verdict, terminal));
  if (terminal.width - widthOf(prefix) >= 24)
    return hanging(prefix, text, terminal.width, String, paint).map((line) => line.trimEnd());
  return [
    ...hanging(`${verdict} `, columns.replace(/ +/g, ' ').trim(), terminal.width, String, paint),
    ...(text ? hanging('  ', text, terminal.width) : []),
  ];
}

function table(files: readonly AuditedFile[], terminal: Terminal): string[] {
  const pathWidth = Math.min(
    60,
    files.reduce((most, { path }) => Math.max(most, widthOf(printable(path))), 0),
  );
  const rows = worstFirst(files).flatMap(({ freshness, path, tokens, freshnessReason }) =>
    row(
      freshness,
      12,
      `${padEnd(printable(path), pathWidth)}  ${digits(tokens).padStart(6)} tokens`,
      freshnessReason,
      terminal,
    ),
  );
  const totals = FRESHNESS_ORDER.map(
    (verdict) => `${files.filter(({ freshness }) => freshness === verdict).length} ${verdict}`,
  );
  return [...rows, '', terminal.colors.bold(`${totals.join(', ')}.`)];
}

function checklist(
  { counted, config, project, ages, workspace }: Audit,
  file: AuditedFile,
  terminal: Terminal,
): string[] {
  const [path = ''] = workspace.paths;
  const byRule = groupBy(counted, ({ rule }) => rule);
  const rules = config.rules.filter((rule) => config.levelOf(rule, project.inside(path)) !== 'off');
  const idWidth = Math.max(3, ...rules.map(({ id }) => id.length));
  const checks = rules.map(({ id }) => {
    const findings = byRule.get(id) ?? [];
    const worst = findings.find(({ severity }) => severity === 'error') ?? findings.find(needsAttention) ?? findings[0];
    const verdict = worst?.severity === 'error' ? 'fail' : worst && needsAttention(worst) ? 'warn' : 'pass';
    const more = findings.length > 1 ? ` (and ${findings.length - 1} more)` : '';
    return { id, verdict, text: worst ? `line ${worst.line}: ${worst.message}${more}` : '' };
  });
  const age = ages.get(project.tree.locate(path).realPath);
  const all = [...checks, { id: 'age', verdict: isOverdue(age) ? 'warn' : 'pass', text: describeAge(age) }];
  return [
    ...hanging(
      '',
      `${file.path} (${count(file.lines, 'line')}, ${count(file.tokens, 'token')}): ${file.freshness}`,
      terminal.width,
      terminal.colors.bold,
    ),
    ...['fail', 'warn', 'pass'].flatMap((verdict) =>
      all
        .filter((check) => check.verdict === verdict)
        .flatMap(({ id, text }) => row(verdict, 4, id.padEnd(idWidth), text, terminal)),
    ),
  ];
}

/** A table of all files or, when one file was asked for, a list of its checks. */
export function renderScorecard(audit: Audit, terminal: Terminal): string {
  const { files } = audit.result;
  const { paths } = audit.workspace;
  const [only] = paths.length === 1 && audit.project.tree.isFile(paths[0] ?? '') ? files : [];
  if (files.length === 0) return 'No memory files found.\n';
  return `${(only ? checklist(audit, only, terminal) : table(files, terminal)).join('\n')}\n`;
}
