// Which sections of a file move to scoped rules, and which stay.
import { Document } from '../../markdown/document.ts';
import { commentSpans } from '../../markdown/inline.ts';
import type { OutlineSection } from '../../markdown/outline.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import type { Project } from '../../repository/project.ts';
import { isOverviewTitle, isWorkflowTitle } from '../../scoping/needed-at-launch.ts';
import { type InferredScope, type NoScope, ScopeInference, wordsOf } from '../../scoping/scope-inference.ts';
import { countTokens } from '../../tokens/count.ts';
import { contains, type Span } from '../../util/spans.ts';

export type SectionScope = InferredScope | { kind: 'given'; patterns: string[]; evidence: string; topic?: undefined };

export interface Verdict {
  section: OutlineSection;
  scope: SectionScope | NoScope;
  /** The headings that say what it is about, where its own does not. */
  subject?: readonly string[] | undefined;
  /** The whole section whose heading it starts with, where that is divided. */
  opens?: Span;
}

export type MovingVerdict = Verdict & { scope: SectionScope };

/** What a section passes on to its subsections. */
interface Parent {
  section: OutlineSection;
  /** The verdict for all of its parts, if they are one topic. */
  shared?: Omit<Verdict, 'section'> | undefined;
  above: Parent | undefined;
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

export const moves = (verdict: Verdict): verdict is MovingVerdict => verdict.scope.kind !== 'none';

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

  const inferred = (section: OutlineSection): InferredScope | NoScope => {
    if (isOnlyChosen) return stays('it was not chosen');
    if (generated.some(({ start, end }) => start < section.end && section.start < end))
      return stays('a tool maintains it, between marker comments');
    const scope = scopes.of(section);
    if (scope.kind === 'none') return scope;
    const site = content.imports.find(
      ({ start, target }) => contains(section, start) && target && project.tree.isFile(target),
    );
    if (site) return stays(`its import of ${site.written} would load without a matching read all the same`);
    return tokensIn(document, section) < LEAST_TOKENS ? stays('it is too short to be worth a file') : scope;
  };

  const introOf = (section: OutlineSection) => ({
    ...section,
    end: section.children[0]?.start ?? section.end,
    children: [],
  });
  const isBare = (section: OutlineSection) =>
    !document.source.text.slice(section.bodyStart, introOf(section).end).trim();

  /** The section above, if any, without which a subsection with this scope would lose its meaning. */
  const explainerOf = (scope: InferredScope, parent: Parent | undefined): OutlineSection | undefined => {
    if (!parent) return undefined;
    const { section, above } = parent;
    // An overview lists separate things. Any other text is taken to explain what follows it.
    const standsAlone = isOverviewTitle(section.title)
      ? isBare(section) || scope.kind === 'folders'
      : isBare(section) && !scope.isFromExamples;
    return standsAlone ? explainerOf(scope, above) : section;
  };

  const isDecided = (section: OutlineSection) => chosen.has(section) || kept.has(section);
  const undecidedParts = ({ children }: OutlineSection): OutlineSection[] =>
    children.flatMap((child) => (isDecided(child) ? [] : [child, ...undecidedParts(child)]));

  /** The verdict on a section as a whole. `isOneTopic` means that its subsections are not judged on their own. */
  const judgeWhole = (section: OutlineSection, parent?: Parent): Omit<Verdict, 'section'> & { isOneTopic: boolean } => {
    if (kept.has(section)) return { scope: stays('it was kept'), isOneTopic: true };
    if (chosen.has(section)) return { scope: asChosen(section), isOneTopic: true };
    if (parent?.shared) return { ...parent.shared, isOneTopic: true };
    const scope = inferred(section);
    const hasSubject = () =>
      section.children.length > 0 && !isOnlyChosen && scopes.subjectOf(introOf(section)).kind !== 'none';
    if (scope.kind === 'none') return { scope, isOneTopic: isWorkflowTitle(section.title) || hasSubject() };
    const explainer = explainerOf(scope, parent);
    if (explainer) return { scope: stays(`it is part of "${explainer.title}"`), isOneTopic: true };
    const misfit = scopes.misfitIn(scope, undecidedParts(section));
    if (misfit) return { scope: stays(misfit), isOneTopic: hasSubject() };
    // "Python" under "Error handling" is not about all of Python.
    const needsParent =
      parent &&
      scope.kind !== 'folders' &&
      !isOverviewTitle(parent.section.title) &&
      wordsOf(section.title).length === 1;
    return { scope, subject: needsParent ? [parent.section.title, section.title] : undefined, isOneTopic: true };
  };

  const asChosen = (section: OutlineSection): SectionScope => {
    const patterns = chosen.get(section);
    if (patterns) return { kind: 'given', patterns, evidence: 'the scope was given' };
    const scope = scopes.subjectOf(section);
    if (scope.kind !== 'none') return scope;
    const line = document.source.lineOf(section.start);
    throw new Error(`"${section.title}" has no clear scope, as ${scope.reason}; give one with --paths "${line}=GLOB"`);
  };

  const judge = (section: OutlineSection, parent?: Parent): Verdict[] => {
    const { isOneTopic, ...verdict } = judgeWhole(section, parent);
    const whole = [{ section, ...verdict }];
    const isDivided = everySection(section.children).some(isDecided);
    if (section.children.length === 0 || (isOneTopic && !isDivided)) return whole;

    // The reason for the whole may not be true of a part.
    const because = (reason: string) =>
      verdict.scope.kind === 'none' ? stays(reason) : { ...verdict.scope, evidence: reason };
    const subject = verdict.subject ?? [section.title];
    const shared = isOneTopic ? { scope: because(`it is part of "${section.title}"`), subject } : undefined;
    const byPart = section.children.flatMap((child) => judge(child, { section, shared, above: parent }));
    if (!byPart.some(moves) && !isDivided) return whole;
    const [first, ...rest] = byPart;
    if (!isBare(section)) {
      const scope = because(kept.has(section) ? 'it was kept' : 'it introduces its subsections');
      return [{ section: introOf(section), scope, subject, opens: section }, ...byPart];
    }
    // A heading without text of its own moves with its first subsection, but only if all of its subsections move.
    return first && byPart.every(moves) && !kept.has(section)
      ? [{ ...first, section: { ...first.section, start: section.start }, opens: section }, ...rest]
      : byPart;
  };
  return sections.flatMap((section) => judge(section));
}
