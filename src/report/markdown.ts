import { bySeverity, type Diagnostic, hasBrokenPin } from '../engine/findings.ts';
import type { AuditResult } from '../types.ts';
import { sum } from '../util/collections.ts';
import { count, escapeRegExp } from '../util/words.ts';
import { describeFileChange, describeLaunchChange } from './change.ts';
import { alone, type Group, groupFindings, labelsOf } from './groups.ts';
import { commandsFor, objectionsTo } from './next-steps.ts';
import { listingOf, sizeTableOf } from './rows.ts';
import { countsOf } from './terminal.ts';
import { printable } from './terminal-text.ts';

export interface MarkdownOptions {
  /** The address of a finding's line. */
  linkTo?: (finding: Diagnostic) => string;
  /** The report is cut between findings to stay within this many bytes, and so as many characters. */
  mostBytes?: number;
  /** An earlier report on this change had findings. */
  hadFindings?: boolean;
  /** Each finding is shown in full, and none are grouped. */
  isVerbose?: boolean;
}

const MOST_FILE_CHANGES = 30;
const PLACES_PER_ROW = 10;
const PLAIN_WORD =
  /^[("']*[A-Za-z0-9\u00c0-\u024f\u3041-\u9fff\uac00-\ud7a3]*(?:(?:[-']|,(?=\d))[A-Za-z0-9]+)*[%)"',.:;?]*$/;

/** A code span is the one place where GitHub makes no mention, link or markup of a text. */
function code(text: string): string {
  const shown = printable(text);
  const fence = '`'.repeat(1 + (shown.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0));
  const padding = fence.length > 1 ? ' ' : '';
  return `${fence}${padding}${shown}${padding}${fence}`;
}

const inertWords = (text: string): string =>
  text.replace(/\S+/g, (word) => {
    if (word === '→' || (PLAIN_WORD.test(word) && !/gh-\d/i.test(word))) return word;
    const [, opening = '', core = '', closing = ''] = /^(\(?)(.+?(?:\(\))?)([,.:;)]{0,2})$/.exec(word) ?? [];
    return opening + code(core) + closing;
  });

/**
 * Prose that may hold a repository's text. Each word that is more than letters and punctuation becomes code. So does
 * each of `wholes` in one piece, without its quotation marks, where it has spaces and stands apart.
 */
function inert(text: string, wholes: readonly string[] = []): string {
  const patterns = wholes.flatMap((whole) => (whole.includes(' ') ? escapeRegExp(printable(whole)) : []));
  if (patterns.length === 0) return inertWords(printable(text));
  const either = patterns.join('|');
  const apart = new RegExp(`(?<=^| )(?:"(${either})"|(${either}))(?=[,.:;]?(?: |$))`);
  return printable(text)
    .split(apart)
    .map((part = '', at) => (at % 3 ? part && code(part) : inertWords(part)))
    .join('');
}

/** The texts that a finding cites: its own and, for a reviewed statement, the correction and the code. */
function citedBy({ value, pins, fix }: Diagnostic): string[] {
  const ofReview = pins.length > 0 ? [fix?.edits[0]?.text, ...pins.flatMap(({ quote, now }) => [quote, now])] : [];
  return [value.split('\n', 1)[0]?.trim(), ...ofReview].flatMap((text) => text || []);
}

type LinkTo = MarkdownOptions['linkTo'];

function placeOf(finding: Diagnostic, linkTo: LinkTo): string {
  const place = code(`${finding.file}:${finding.line}`);
  return linkTo ? `[${place}](${linkTo(finding)})` : place;
}

function item(finding: Diagnostic, linkTo: LinkTo): string {
  const value = finding.value.split('\n', 1)[0]?.trim();
  const cited = citedBy(finding);
  return [
    `- **${finding.severity}** ${code(finding.rule)} in ${placeOf(finding, linkTo)}: ${inert(finding.message, cited)}`,
    ...(value ? [`  - Found: ${code(value)}`] : []),
    `  - Cause: ${inert(finding.cause, cited)}`,
    ...finding.notes.map((note) => `  - Note: ${inert(note)}`),
    `  - Fix: ${inert(finding.remedy, finding.pins.length > 0 ? cited : [])}`,
  ].join('\n');
}

/** A group as an item of the list. A report that is too long is cut between rows. */
interface Entry {
  head: string[];
  rows: { text: string; findings: number }[];
  foot: string[];
}

function entryOf(group: Group, linkTo: LinkTo): Entry {
  const { kind, findings, title } = group;
  const [first] = findings;
  const label = labelsOf(group)
    .map(({ severity, rules }) => `**${severity}** ${rules.map(code).join(', ')}`)
    .join(', ');
  if (findings.length === 1) {
    const note = `- ${label} in ${placeOf(first, linkTo)}: ${inert(first.brief ?? title)}`;
    return { head: [], rows: [{ text: kind === 'note' ? note : item(first, linkTo), findings: 1 }], foot: [] };
  }
  const head = [`- ${label}: ${inert(title)}`];
  if (kind === 'sizes') {
    const { rows, remedy } = sizeTableOf(group);
    return {
      head: [...head, '', '  | size | limit | of |', '  |--:|--:|---|'],
      rows: rows.map(({ finding, size, limit, of }) => {
        // A bar would end the cell, even in a code span.
        const cell = (of ? inert(of) : placeOf(finding, linkTo)).replaceAll('|', '\\u{7c}');
        return { text: `  | ${size} | ${limit} | ${cell} |`, findings: 1 };
      }),
      foot: ['', `  - Fix: ${inert(remedy)}`],
    };
  }
  const { rows, cause, remedy } = listingOf(group);
  return {
    head,
    rows: rows.flatMap(({ findings: own, text, details = [] }) =>
      Array.from({ length: Math.ceil(own.length / PLACES_PER_ROW) }, (_, index) => {
        const some = own.slice(index * PLACES_PER_ROW, (index + 1) * PLACES_PER_ROW);
        const places = some.map((finding) => placeOf(finding, linkTo)).join(', ');
        const cited = citedBy(own[0]);
        const below = details.map((detail) => `\n    - ${inert(detail, cited)}`).join('');
        return { text: `  - ${places}${text && `: ${inert(text, cited)}`}${below}`, findings: some.length };
      }),
    ),
    foot: [...(cause ? [`  - Cause: ${inert(cause)}`] : []), ...(remedy ? [`  - Fix: ${inert(remedy)}`] : [])],
  };
}

function context({ change, summary }: AuditResult): string[] {
  if (!change) return [`**Context at launch:** about ${count(summary.launchTokens, 'token')}`];
  const shown = change.files
    .slice(0, MOST_FILE_CHANGES)
    .map((file) => `- ${code(file.path.slice(-300))} ${describeFileChange(file)}`);
  const left = change.files.length - shown.length;
  const list = [...shown, ...(left > 0 ? [`- and ${count(left, 'more file')}`] : [])].join('\n');
  return [`**Context at launch:** ${describeLaunchChange(change)}`, ...(list ? [list] : [])];
}

export function renderMarkdown(
  result: AuditResult,
  diagnostics: readonly Diagnostic[],
  options: MarkdownOptions = {},
): string {
  const { linkTo, mostBytes = Infinity, hadFindings, isVerbose } = options;
  const { errors, warnings } = result.summary;
  const counts = countsOf(result.summary, result.change ? 'new ' : '');
  const title =
    hadFindings && errors + warnings === 0 && !diagnostics.some(hasBrokenPin)
      ? 'all fixed, no new problems'
      : counts || (result.change ? 'no new problems' : 'no problems');
  const head = [`### memlint: ${title}`, ...context(result)];
  const canFix = diagnostics.some(({ fix }) => fix?.isSafe)
    ? ['`memlint audit --fix` can make some of these repairs.']
    : [];
  const steps = [...commandsFor(result, diagnostics), ...objectionsTo(diagnostics.toSorted(bySeverity))];
  const notices = result.notices.slice(0, 5).map((notice) => `> Note: ${inert(notice.slice(0, 500))}`);
  const foot = [
    ...canFix,
    ...steps.map(({ purpose, text }) => `${inert(purpose)}: ${code(text)}`),
    ...notices,
    `<sub>Token counts are estimates, for Claude Code ${result.claudeVersion}.</sub>`,
  ];

  let room = mostBytes - Buffer.byteLength([...head, ...foot].join('\n\n')) - 300;
  const groups = isVerbose
    ? diagnostics.toSorted(bySeverity).map(alone)
    : groupFindings(diagnostics, { isChange: !!result.change });
  const items: string[] = [];
  let left = diagnostics.length;
  for (const group of groups) {
    if (room <= 0) break;
    const { head, rows, foot } = entryOf(group, linkTo);
    room -= Buffer.byteLength([...head, ...foot].join('\n')) + 2;
    const fitting = rows.filter(({ text }) => {
      room -= Buffer.byteLength(text) + 1;
      return room > 0;
    });
    if (fitting.length > 0) items.push([...head, ...fitting.map(({ text }) => text), ...foot].join('\n'));
    left -= sum(fitting, ({ findings }) => findings);
  }
  const cut =
    left > 0
      ? [
          `${count(left, 'more finding')} did not fit and ${left === 1 ? 'is' : 'are'} left out. The job's log has them all.`,
        ]
      : [];
  const findings = items.length > 0 ? [`**${result.change ? 'New findings' : 'Findings'}**`, items.join('\n')] : [];
  return `${[...head, ...findings, ...cut, ...foot].join('\n\n')}\n`;
}
