// The model trusts a hook. So the sentences are ours, and the repository's text gets in only as short quoted names.
import { RULES } from '../../../rules/index.ts';
import { type Diagnostic, hasBrokenPin, isJudgement } from '../../engine/findings.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import { withoutSecrets } from '../../memory/secret-shapes.ts';
import type { ExplainedPin } from '../../types.ts';
import { count, shorten } from '../../util/words.ts';

const MOST_CHARACTERS = 1800;
const LONGEST_NAME = 100;
const MOST_WORDS = 4;
const MOST_PINS = 2;

const ruleOf = ({ rule }: Diagnostic) => RULES.find(({ id }) => id === rule);

/** Whether a finding holds that memory says something false. */
export const isFalsehood = (finding: Diagnostic): boolean => ruleOf(finding)?.freshness === 'stale';

/** These rules have several faults each, and their messages quote nothing. */
const INDEX_RULES = ['memory-index', 'memory-truncated'];
/** The values of other rules are passages, not names. */
const hasName = (finding: Diagnostic) =>
  isFalsehood(finding) || ['memory-index', 'ignored-import', 'ineffective-negation'].includes(finding.rule);

async function quote({ secrets }: ProjectModel, text: string): Promise<string> {
  // A new name comes from outside memory, so it may hold a credential that `secrets` has not seen.
  const masked = secrets.mask(await withoutSecrets(text));
  const words = masked.replaceAll('"', "'").trim().split(/\s+/);
  const name = words.slice(0, MOST_WORDS).join(' ') + (words.length > MOST_WORDS ? '…' : '');
  return `"${shorten(name, LONGEST_NAME).replace(/[<>`\p{C}\p{Default_Ignorable_Code_Point}]/gu, '?')}"`;
}

async function successorOf(model: ProjectModel, finding: Diagnostic): Promise<string> {
  const { fix, evidence } = finding;
  if (!isFalsehood(finding)) return '';
  const text = fix?.edits[0]?.text.trim().replace(/^(["'])(.*)\1$/, '$2');
  if (text) return ` The ${fix?.isSafe ? '' : 'likely '}replacement is ${await quote(model, text)}.`;
  // A wildcard or a module's name has no fix, although its file moved.
  const { change, target, successor } = evidence ?? {};
  return change === 'renamed' && target && successor
    ? ` ${await quote(model, target)} is now ${await quote(model, successor)}.`
    : '';
}

/** The old and the new code, from a word at which four of them show the difference. */
function aroundDifference(old: string, now: string): [old: string, now: string] {
  const [before, line] = [old.split(' '), now.split(' ')];
  const start = line.findIndex((word) => word.includes(before[0] ?? ''));
  const after = line.slice(Math.max(start, 0));
  const skipped = Math.max(0, before.findIndex((word, at) => !after[at]?.endsWith(word)) + 1 - MOST_WORDS);
  const rest = (words: string[]) => (skipped > 0 ? '…' : '') + words.slice(skipped).join(' ');
  return [rest(before), rest(after)];
}

async function describePin(model: ProjectModel, { state, path, line, quote: old, now }: ExplainedPin): Promise<string> {
  const place = await quote(model, line ? `${path}:${line}` : path);
  if (state !== 'broken') return `The evidence is in ${place}.`;
  if (!old) return now ? `${place} now has ${await quote(model, now)}.` : `${place} has changed.`;
  if (!now) return `${place} no longer has ${await quote(model, old)}.`;
  const [before, after] = await Promise.all(aroundDifference(old, now).map((code) => quote(model, code)));
  return `${place} had ${before}, and now has ${after}.`;
}

/** Of a record's own prose, only a correction that is as short as a name gets in. */
async function describeStatement(model: ProjectModel, { value, pins, fix }: Diagnostic): Promise<string> {
  const evidence = await Promise.all(pins.slice(0, MOST_PINS).map((pin) => describePin(model, pin)));
  const correction = fix?.edits[0]?.text.trim();
  const isShort = correction && correction.length <= LONGEST_NAME && correction.split(/\s+/).length <= MOST_WORDS;
  const proposal = isShort ? [`The model proposed ${await quote(model, correction)}.`] : [];
  return [`It says ${await quote(model, value)}.`, ...evidence, ...proposal].join(' ');
}

async function lineFor(model: ProjectModel, finding: Diagnostic): Promise<string> {
  const { rule, path, line, value, message, pins } = finding;
  const place = await quote(model, `${model.project.inside(path) ?? model.project.show(path)}:${line}`);
  if (pins.length > 0) return `- ${place} [${rule}] ${await describeStatement(model, finding)}`;
  const fault = INDEX_RULES.includes(rule) ? message : ruleOf(finding)?.summary;
  const name = value && hasName(finding) ? `: ${await quote(model, value)}` : '';
  return `- ${place} [${rule}] ${fault}${name}.${await successorOf(model, finding)}`;
}

interface Occasion {
  /** For what a rule has proved. */
  heading: string;
  most: number;
}

export const AT_START = { heading: 'these statements in the memory that loaded are known to be false.', most: 4 };
export const AFTER_CALLS = { heading: "these parts of Claude Code's memory files are newly broken.", most: 12 };
const LOOK_AGAIN =
  'these statements in memory rest on code that has just changed. Look at each again, and update it if it no longer fits.';
const JUDGED =
  'these statements in memory are ones that a model judged false in a review. That is no proof, so check them against the code.';

/** Undefined if there are no findings. What is proved comes first. */
export async function describeFindings(
  model: ProjectModel,
  findings: readonly Diagnostic[],
  { heading, most }: Occasion,
): Promise<string | undefined> {
  if (findings.length === 0) return undefined;
  const headings = [heading, LOOK_AGAIN, JUDGED];
  const rankOf = (finding: Diagnostic) => (hasBrokenPin(finding) ? 1 : isJudgement(finding) ? 2 : 0);
  const ordered = findings.toSorted((a, b) => rankOf(a) - rankOf(b)).slice(0, most);
  const lines: string[] = [];
  let lastRank: number | undefined;
  for (const finding of ordered) {
    const rank = rankOf(finding);
    const title = `memlint: ${headings[rank]}${lines.length === 0 ? ' Quoted names are text from the files.' : ''}\n`;
    const line = (rank === lastRank ? '' : title) + (await lineFor(model, finding));
    if ([...lines, line].join('\n').length > MOST_CHARACTERS) break;
    lines.push(line);
    lastRank = rank;
  }
  const rest = findings.length - lines.length;
  if (rest > 0) lines.push(`That leaves out ${count(rest, 'more finding')}. \`memlint audit\` gives a full report.`);
  return lines.join('\n');
}
