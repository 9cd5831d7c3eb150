// What the end of a report suggests.
import { type Diagnostic, isJudgement } from '../engine/findings.ts';
import type { AuditResult } from '../types.ts';
import { maxBy } from '../util/collections.ts';
import { shorten } from '../util/words.ts';
import { commitOf, ruleOf } from './groups.ts';

/** Something to type, and what it is for. */
export interface Step {
  text: string;
  purpose: string;
}

/** From this many findings on, few people mend them all at one sitting. */
const MANY_FINDINGS = 10;

/** A command is meant to be pasted, so a name that a shell or the flag parser would interpret is not offered. */
const canPaste = (file: string) => /^(?!-)[\p{L}\p{N}_./ -]{1,200}$/u.test(file);
const argumentOf = (text: string) => (text.includes(' ') ? `"${text}"` : text);

function splitStep(diagnostics: readonly Diagnostic[]): Step[] {
  const candidates = diagnostics.filter(({ size, file }) => size?.canSplit && canPaste(file));
  const file = maxBy(candidates, ({ size }) => size?.amount ?? 0)?.file;
  return file ? [{ text: `memlint split ${argumentOf(file)}`, purpose: 'To plan a shorter file' }] : [];
}

function baselineStep({ change, summary }: AuditResult, diagnostics: readonly Diagnostic[]): Step[] {
  const byHand = diagnostics.filter(({ severity, fix }) => severity !== 'info' && !fix?.isSafe);
  // What a change adds should be mended, and whoever has a baseline knows of it.
  if (change || summary.baselined > 0 || byHand.length < MANY_FINDINGS) return [];
  return [{ text: 'memlint --write-baseline', purpose: 'To accept these and hear only of new ones' }];
}

/** With `--fix`, which the report names itself where a fix is safe, there are two commands at most. */
export function commandsFor(result: AuditResult, diagnostics: readonly Diagnostic[]): Step[] {
  const room = diagnostics.some(({ fix }) => fix?.isSafe) ? 1 : 2;
  return [...baselineStep(result, diagnostics), ...splitStep(diagnostics)].slice(0, room);
}

function overruleStep([first, second]: readonly Diagnostic[]): Step[] {
  if (!first) return [];
  const place = !second && canPaste(first.file) ? argumentOf(`${first.file}:${first.line}`) : 'FILE:LINE';
  return [{ text: `memlint review --overrule ${place}`, purpose: 'If the model is wrong' }];
}

/** How to say that a finding is wrong. */
export const objectionsTo = (diagnostics: readonly Diagnostic[]): Step[] => [
  ...suppressionStep(diagnostics.filter((one) => !isJudgement(one))),
  ...overruleStep(diagnostics.filter(isJudgement)),
];

/** A target that no commit removed, and that has no repair, may be planned or generated. */
function suppressionStep(diagnostics: readonly Diagnostic[]): Step[] {
  const finding = diagnostics.find(
    (one) => one.syntax && one.severity !== 'info' && ruleOf(one)?.freshness === 'stale' && !one.fix && !commitOf(one),
  );
  if (!finding) return [];
  const { syntax, rule, file, line } = finding;
  const condition = `If ${shorten(file, 200)}:${line} is intended`;
  const nextLine = `memlint-disable-next-line ${rule}`;
  // A comment would be text in a code block, and would end a table.
  if (syntax === 'code' || syntax === 'table')
    return [{ text: `<!-- memlint-disable-file ${rule} -->`, purpose: `${condition}, add to its file` }];
  return [
    {
      text: syntax === 'frontmatter' ? `# ${nextLine}` : `<!-- ${nextLine} -->`,
      purpose: `${condition}, add above it`,
    },
  ];
}
