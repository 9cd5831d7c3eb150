// Which sections of a file move to scoped rules, and which stay.
import { Document } from '../../markdown/document.ts';
import { commentSpans } from '../../markdown/inline.ts';
import type { OutlineSection } from '../../markdown/outline.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import type { Project } from '../../repository/project.ts';
import { isOverviewTitle, isWorkflowTitle } from '../../scoping/needed-at-launch.ts';
import { type InferredScope, type NoScope, ScopeInference } from '../../scoping/scope-inference.ts';
import { countTokens } from '../../tokens/count.ts';
import { contains, type Span } from '../../util/spans.ts';

export type SectionScope = InferredScope | { kind: 'given'; patterns: string[]; evidence: string; topic?: undefined };

export interface Verdict {
  section: OutlineSection;
  scope: SectionScope | NoScope;
}

/** What the user decided. A section that is chosen without patterns gets the inferred ones. */
export interface Choices {
  chosen: ReadonlyMap<OutlineSection, string[] | undefined>;
  kept: ReadonlySet<OutlineSection>;
  /** Nothing moves but the chosen sections. */
  isOnlyChosen: boolean;
}

const NO_CHOICES: Choices = { chosen: new Map(), kept: new Set(), isOnlyChosen: false };

/** Below this, a file of its own costs about as much as it saves. */
const LEAST_TOKENS = 50;

export const moves = (verdict: Verdict): verdict is Verdict & { scope: SectionScope } => verdict.scope.kind !== 'none';

export const everySection = (sections: readonly OutlineSection[]): OutlineSection[] =>
  sections.flatMap((section) => [section, ...everySection(section.children)]);

/** The tokens that a part of a file sends. */
export function tokensIn({ source }: Document, span: Span): number {
  const text = source.slice(span);
  return text.includes('<!--') ? new Document(Buffer.from(text)).sent.tokens : countTokens(text.trim());
}

/** What stands between two comments such as `BEGIN x` and `END x`, which a tool writes anew. */
function generatedSpans({ source, blocks }: Document): Span[] {
  const comments = blocks
    .filter(({ kind }) => kind === 'html')
    .flatMap((block) => commentSpans(source.slice(block), block.start))
    .filter(({ start, end }) => end - start < 200);
  return comments.flatMap((opener, at) => {
    if (!/(?<![a-z])(?:begin|start)(?![a-z])/i.test(source.slice(opener))) return [];
    const closer = comments.slice(at + 1).find((other) => /(?<![a-z])end(?![a-z])/i.test(source.slice(other)));
    return closer ? { start: opener.start, end: closer.end } : [];
  });
}

/** The verdicts are in order and apart. Text that none covers stays. */
export function propose(
  project: Project,
  file: MemoryFile,
  sections: readonly OutlineSection[],
  { chosen, kept, isOnlyChosen }: Choices = NO_CHOICES,
): Verdict[] {
  const { document, content } = file;
  const scopes = new ScopeInference(project, file);
  const generated = generatedSpans(document);
  const stays = (reason: string): NoScope => ({ kind: 'none', reason });

  const inferred = (section: OutlineSection, around?: InferredScope): Verdict['scope'] => {
    if (isOnlyChosen) return stays('it was not chosen');
    if (generated.some(({ start, end }) => start < section.end && section.start < end))
      return stays('a tool maintains it, between marker comments');
    const own = scopes.of(section);
    const scope = own.kind === 'none' && own.isNeutral && around ? around : own;
    if (scope.kind === 'none') return scope;
    const site = content.imports.find(
      ({ start, target }) => contains(section, start) && target && project.tree.isFile(target),
    );
    if (site) return stays(`its import of ${site.written} would load without a matching read all the same`);
    return !around && tokensIn(document, section) < LEAST_TOKENS ? stays('it is too short to be worth a file') : scope;
  };

  /** The tests or the language that most parts of a section are about. Its other parts are taken to be so too. */
  const themeOf = (section: OutlineSection): InferredScope | undefined => {
    const scope = scopes.subjectOf(section);
    if (scope.kind === 'none' || scope.kind === 'folders' || isOverviewTitle(section.title)) return undefined;
    const agreeing = section.children.map((child) => scopes.subjectOf(child)).filter(({ kind }) => kind === scope.kind);
    const isShared = scope.kind === 'tests' || agreeing.length > section.children.length / 2;
    return isShared ? { ...scope, evidence: `it is part of "${section.title}"` } : undefined;
  };

  const asChosen = (section: OutlineSection): SectionScope => {
    const patterns = chosen.get(section);
    if (patterns) return { kind: 'given', patterns, evidence: 'the scope was given' };
    const scope = scopes.subjectOf(section);
    if (scope.kind !== 'none') return scope;
    const line = document.source.lineOf(section.start);
    throw new Error(`"${section.title}" has no clear scope, as ${scope.reason}; give one with --paths "${line}=GLOB"`);
  };

  const judge = (section: OutlineSection, decided?: Verdict['scope'], around?: InferredScope): Verdict[] => {
    const parts = everySection(section.children);
    const isWorkflow = isWorkflowTitle(section.title);
    const own = kept.has(section) ? stays('it was kept') : chosen.has(section) ? asChosen(section) : decided;
    const scope = own ?? inferred(section, around);
    const whole = [{ section, scope }];
    const isDivided = parts.some((part) => chosen.has(part) || kept.has(part));
    const isSettled = own || isWorkflow || (scope.kind !== 'none' && scopes.suitsAll(scope, parts));
    if (parts.length === 0 || (isSettled && !isDivided)) return whole;

    const forParts = own ?? (isWorkflow ? scope : undefined);
    const theme = themeOf(section);
    const byPart = section.children.flatMap((child) => judge(child, forParts, theme));
    const intro = { ...section, end: section.children[0]?.start ?? section.end, children: [] };
    const isBare = !document.source.text.slice(intro.bodyStart, intro.end).trim();
    const [first] = byPart;
    // A heading without text of its own moves with its first subsection, but only if all of its subsections move.
    if (first && byPart.every(moves) && isBare && !kept.has(section))
      return [{ ...first, section: { ...first.section, start: section.start } }, ...byPart.slice(1)];
    if (!byPart.some(moves) && !isDivided)
      return scope.kind === 'none' ? whole : [{ section, scope: stays('its parts have no scope in common') }];
    if (isBare) return byPart;
    const introScope =
      forParts ?? (byPart.every(moves) ? inferred(intro, theme) : stays('it introduces parts that stay'));
    return [{ section: intro, scope: introScope }, ...byPart];
  };
  return sections.flatMap((section) => judge(section));
}
