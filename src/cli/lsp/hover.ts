import type { Hover, MarkupKind, Position } from 'vscode-languageserver';
import type { Audit } from '../../commands/audit/audit.ts';
import { explainPassage, passagesAt } from '../../commands/explain-passages.ts';
import type { Import } from '../../loading/contents.ts';
import { isScoped, type Load } from '../../loading/load.ts';
import type { Pattern } from '../../loading/scope.ts';
import type { MemoryFile, TextFile } from '../../memory/memory-file.ts';
import { printable } from '../../report/terminal-text.ts';
import { VERDICT_WORDS } from '../../report/verdict-words.ts';
import { filesMatching, mayMatchUnlisted } from '../../repository/globs.ts';
import { Review } from '../../review/review.ts';
import type { ExplainedAnswer } from '../../types.ts';
import { sum } from '../../util/collections.ts';
import { contains, type Span } from '../../util/spans.ts';
import { count, digits } from '../../util/words.ts';
import { textFileOf } from './diagnostics.ts';
import type { OpenFile } from './open-file.ts';

const MOST_FILES = 20;

const code = (text: string): string => `\`${printable(text).replaceAll('`', '\\u{60}')}\``;

function describePattern({ project, memory, secrets }: Audit, file: MemoryFile, pattern: Pattern): string {
  const rule = memory.scoped.find(({ content }) => content === file.content) ?? file;
  if (!isScoped(rule)) return 'Claude Code ignores `paths` in this file.';
  const base = rule.base ?? project.root;
  const globs = pattern.isNegation ? pattern.globs.map((glob) => glob.slice(1)) : pattern.globs;
  const reached = new Set(memory.reads.reach(rule));
  const matched = filesMatching(project, globs, base);
  const ids = matched.filter((id) => reached.has(id) !== pattern.isNegation);
  const overruled = matched.length - ids.length;
  const names = ids.slice(0, MOST_FILES).map((id) => `- ${code(secrets.mask(project.index.path(id)))}`);
  if (ids.length > MOST_FILES) names.push(`- and ${digits(ids.length - MOST_FILES)} more`);
  const isUnsure = matched.length === 0 && globs.some((glob) => mayMatchUnlisted(project, glob, base));
  return [
    `${pattern.isNegation ? 'Leaves out' : 'Matches'} ${count(ids.length, 'file')}.`,
    names.join('\n'),
    overruled > 0 &&
      (pattern.isNegation
        ? `The rule still loads for ${count(overruled, 'file')} that it names.`
        : `A negation leaves out ${digits(overruled)} more.`),
    isUnsure && 'It may match files that git does not list.',
  ]
    .filter(Boolean)
    .join('\n\n');
}

const isBroughtInBy = ({ via }: Load, target: MemoryFile): boolean =>
  !!via && (via.importer.content === target.content || isBroughtInBy(via.importer, target));

function describeImport({ project, memory, secrets }: Audit, file: MemoryFile, site: Import): string | undefined {
  if (site.target === undefined || site.isDropped) return undefined;
  const name = code(secrets.mask(project.show(site.target)));
  const target = memory.fileAt(site.target);
  if (!target) {
    const skip = memory.skips.find(({ via }) => via?.importer.content === file.content && via.site === site);
    return skip && `${name} does not load: ${code(secrets.mask(skip.reason))}.`;
  }
  const { tokens, lineCount } = target.sent;
  const own = `${name}: about ${count(tokens, 'token')} in ${count(lineCount, 'line')}.`;
  const further = memory.distinct.filter((other) => isBroughtInBy(other, target));
  if (further.length === 0) return own;
  const total = tokens + sum(further, ({ sent }) => sent.tokens);
  return `${own}\n\nAbout ${count(total, 'token')} with the ${count(further.length, 'file')} that it imports.`;
}

function describeAnswer({ verdict, says, correction, reason, pins }: ExplainedAnswer): string {
  const subject = says ? `: ${code(says)}` : '';
  const details = [
    ...(correction ? [`Correction: ${code(correction)}`] : []),
    ...(reason ? [`Reason: ${code(reason)}`] : []),
    ...pins.map(({ state, text }) => `Evidence (${state}): ${code(text)}`),
  ];
  return [`Review: ${VERDICT_WORDS[verdict]}${subject}`, ...details.map((detail) => `- ${detail}`)].join('\n');
}

type Answer = [span: Span, text: string | undefined] | undefined;

function aboutLoading(audit: Audit, { realPath }: TextFile, offset: number): Answer {
  const file = audit.memory.fileAt(realPath);
  if (!file) return undefined;
  const pattern = file.patterns.find(({ span }) => contains(span, offset));
  if (pattern) return [pattern.span, describePattern(audit, file, pattern)];
  const site = file.content.imports.find((one) => contains(one, offset));
  return site && [site, describeImport(audit, file, site)];
}

/** A passage without an answer gets no hover, or one would follow the pointer over all of the text. */
async function aboutReview(audit: Audit, { realPath }: TextFile, offset: number): Promise<Answer> {
  const review = new Review(audit);
  const [place] = review.isEmpty ? [] : passagesAt(review, realPath, { start: offset, end: offset + 1 });
  if (!place) return undefined;
  const { state, answers } = await explainPassage(review, place);
  const due = state === 'due' ? ['Its evidence or its words have changed, so it is due for `memlint review`.'] : [];
  return answers.length > 0 ? [place.passage, [...answers.map(describeAnswer), ...due].join('\n\n')] : undefined;
}

/** The repository's text appears only in code spans, so it can make no link, image or markup. */
export async function hoverAt(
  audit: Audit,
  open: OpenFile,
  position: Position,
  kind: MarkupKind,
): Promise<Hover | undefined> {
  const file = textFileOf(audit, open) ?? audit.memory.fileAt(open.realPath);
  if (!file) return undefined;
  const { source } = file.document;
  const offset = open.offsetOf(source, position);
  const [span, value] = aboutLoading(audit, file, offset) ?? (await aboutReview(audit, file, offset)) ?? [];
  return value && span ? { contents: { kind, value }, range: open.rangeOf(source, span) } : undefined;
}
