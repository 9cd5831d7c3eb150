import type { Rule } from '../src/engine/rule.ts';
import brokenImport from './broken-import.ts';
import deadGlob from './dead-glob.ts';
import divergedCopy from './diverged-copy.ts';
import duplicateFile from './duplicate-file.ts';
import duplicateText from './duplicate-text.ts';
import fileLength from './file-length.ts';
import ignoredImport from './ignored-import.ts';
import ignoredScope from './ignored-scope.ts';
import memoryTruncated from './memory-truncated.ts';
import pathsArray from './paths-array.ts';
import tokenBudget from './token-budget.ts';
import unreadableFile from './unreadable-file.ts';

/** Every rule, in the order of the manual. */
export const RULES: readonly Rule[] = [
  deadGlob,
  pathsArray,
  ignoredScope,
  brokenImport,
  ignoredImport,
  duplicateFile,
  divergedCopy,
  duplicateText,
  memoryTruncated,
  fileLength,
  tokenBudget,
  unreadableFile,
];
