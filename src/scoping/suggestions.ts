// The scopes that the advice rules suggest. They use the parse that an audit already has, so remark is not loaded.

import type { Block } from '../markdown/blocks.ts';
import type { Section } from '../markdown/sections.ts';
import type { MemoryFile } from '../memory/memory-file.ts';
import type { Project } from '../repository/project.ts';
import { nameOf } from '../util/paths.ts';
import { pathsField } from './paths-field.ts';
import { type InferredScope, type NoScope, type Passage, ScopeInference } from './scope-inference.ts';

/** A scope that fits all of a file. */
export interface SuggestedScope {
  /** The file's title, if it has one. */
  heading: Block | undefined;
  /** The line of frontmatter that sets it. */
  field: string;
  evidence: string;
  /** How many files it matches, and which share of all files that is. */
  files: number;
  share: number;
}

export interface ScopedSection extends Section {
  scope: InferredScope | NoScope;
}

const toPassage = (section: Section): Passage => ({ ...section, bodyStart: section.heading.end });

export function scopedSectionsOf(project: Project, file: MemoryFile): ScopedSection[] {
  const scopes = new ScopeInference(project, file);
  return file.document.sections.map((section) => ({ ...section, scope: scopes.of(toPassage(section)) }));
}

export function suggestScope(project: Project, file: MemoryFile): SuggestedScope | undefined {
  const { blocks, bodyStart, sections, source } = file.document;
  const first = blocks.find(({ kind }) => kind !== 'html');
  const heading = first?.kind === 'heading' ? first : undefined;
  const scopes = new ScopeInference(project, file);
  const scope = scopes.of({
    title: heading?.text ?? nameOf(file.path).replace(/\.md$/, '').replace(/[-_]/g, ' '),
    start: bodyStart,
    bodyStart: heading?.end ?? bodyStart,
    end: source.text.length,
  });
  if (scope.kind === 'none' || scopes.misfitIn(scope, sections.map(toPassage))) return undefined;
  const { patterns, evidence } = scope;
  return {
    heading,
    field: pathsField(patterns),
    evidence,
    files: scopes.reach(patterns).length,
    share: scopes.shareOf(patterns),
  };
}
