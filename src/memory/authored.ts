import type { Memory, MemoryFile } from './memory.ts';

/** The prose that people wrote and Claude gets. Auto memory is Claude's own notes, where dates and pointers belong. */
export const authoredFiles = (memory: Memory): MemoryFile[] =>
  memory.prose.filter(
    ({ kind, loads, via }) => kind !== 'index' && via?.importer.kind !== 'index' && loads !== 'never',
  );

export const ruleFiles = (memory: Memory): MemoryFile[] => authoredFiles(memory).filter(({ kind }) => kind === 'rule');

/** Those that describe this project, so that they can be held against its configuration. */
export function projectFiles(memory: Memory): MemoryFile[] {
  const aboutProject = new Set(memory.aboutProject);
  return authoredFiles(memory).filter((file) => aboutProject.has(file));
}
