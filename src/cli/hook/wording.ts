// The model trusts a hook. So the sentences are ours, and the repository's text gets in only as short quoted names.
import { RULES } from '../../../rules/index.ts';
import type { Diagnostic } from '../../engine/findings.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import { withoutSecrets } from '../../memory/secret-shapes.ts';
import { count, shorten } from '../../util/words.ts';

const MOST_CHARACTERS = 1800;
const LONGEST_NAME = 100;
const MOST_WORDS = 4;

const ruleOf = ({ rule }: Diagnostic) => RULES.find(({ id }) => id === rule);

/** Whether a finding shows that memory says something false. */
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

async function lineFor(model: ProjectModel, finding: Diagnostic): Promise<string> {
  const { rule, path, line, value, message } = finding;
  const place = await quote(model, `${model.project.inside(path) ?? model.project.show(path)}:${line}`);
  const fault = INDEX_RULES.includes(rule) ? message : ruleOf(finding)?.summary;
  const name = value && hasName(finding) ? `: ${await quote(model, value)}` : '';
  return `- ${place} [${rule}] ${fault}${name}.${await successorOf(model, finding)}`;
}

interface Listing {
  heading: string;
  most: number;
}

/** Undefined if there are no findings. */
export async function describeFindings(
  model: ProjectModel,
  findings: readonly Diagnostic[],
  { heading, most }: Listing,
): Promise<string | undefined> {
  if (findings.length === 0) return undefined;
  const lines = [`memlint: ${heading} Quoted names are text from the files.`];
  for (const finding of findings.slice(0, most)) {
    const line = await lineFor(model, finding);
    if ([...lines, line].join('\n').length > MOST_CHARACTERS) break;
    lines.push(line);
  }
  const rest = findings.length - (lines.length - 1);
  if (rest > 0) lines.push(`That leaves out ${count(rest, 'more finding')}. \`memlint audit\` gives a full report.`);
  return lines.join('\n');
}
