// Decides how much of each group a report of limited length shows.
import type { Diagnostic } from '../engine/findings.ts';
import { sum } from '../util/collections.ts';
import { groupFindings, PRIORITIES, priorityOf } from './groups.ts';
import { type Block, blockOf } from './terminal-blocks.ts';
import { type Terminal, terminalOf, widthOf } from './terminal-text.ts';

const COLUMNS = 80;
/** What each block gets before any gets more. */
const FIRST_ROWS = 2;

/** The lines that a text takes at 80 columns. Unwrapped output is measured too, as a pager would fold it. */
export function heightOf(draw: (terminal: Terminal) => string[], { width }: Terminal): number {
  const wrapped = draw(terminalOf(false, COLUMNS)).length;
  if (width !== Infinity) return wrapped;
  const folded = sum(draw(terminalOf(false, width)), (line) => Math.ceil(widthOf(line) / COLUMNS) || 1);
  return Math.max(wrapped, folded);
}

/** The blocks to show, most urgent first, with the number of rows of each. */
export function fit(
  diagnostics: readonly Diagnostic[],
  isChange: boolean,
  room: number,
  terminal: Terminal,
): Map<Block, number> {
  const height = (block: Block, rows: number) => (rows ? heightOf((at) => block.draw(rows, at), terminal) : 0);
  const roomy = groupFindings(diagnostics, { isChange }).map((group) => blockOf(group, true));
  const mayFit = sum(roomy, ({ rows }) => rows) <= room;
  if (mayFit && sum(roomy, (block) => height(block, block.rows)) <= room)
    return new Map(roomy.map((block) => [block, block.rows]));

  const blocks = groupFindings(diagnostics, { isChange, isTight: true }).map((group) => blockOf(group, false));
  const shown = new Map<Block, number>();
  let left = room;
  const grow = (block: Block, more: number): boolean => {
    const before = shown.get(block) ?? 0;
    const rows = Math.min(before + more, block.rows);
    if (rows === before) return false;
    const cost = height(block, rows) - height(block, before);
    if (cost > left) return false;
    left -= cost;
    shown.set(block, rows);
    return true;
  };
  const fill = (some: Block[]) => {
    let growing = some.filter((block) => shown.has(block));
    while (growing.length > 0) growing = growing.filter((block) => grow(block, 1));
  };
  for (const priority of PRIORITIES) {
    const own = blocks.filter(({ group }) => priorityOf(group.findings[0]) === priority).slice(0, room);
    const start = (some: Block[]) => some.filter((block) => grow(block, FIRST_ROWS) || grow(block, 1));
    const isError = ({ group }: Block) => group.findings[0].severity === 'error';
    const errors = start(own.filter(isError));
    const others = start(own.filter((block) => !isError(block)));
    fill(errors);
    fill(others);
    // What is only long must not take the lines that a false statement was refused.
    if (priority === 'fault' && own.some((block) => !shown.has(block))) break;
  }
  return shown;
}
