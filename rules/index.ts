import type { Rule } from '../src/rule-api/index.ts';
import badEncoding from './bad-encoding.ts';
import barePointer from './bare-pointer.ts';
import broadGlob from './broad-glob.ts';
import brokenImport from './broken-import.ts';
import buriedRule from './buried-rule.ts';
import conflict from './conflict.ts';
import contradicted from './contradicted.ts';
import conventionDrift from './convention-drift.ts';
import deadExclude from './dead-exclude.ts';
import deadGlob from './dead-glob.ts';
import divergedCopy from './diverged-copy.ts';
import duplicateFile from './duplicate-file.ts';
import duplicateText from './duplicate-text.ts';
import emphasisOveruse from './emphasis-overuse.ts';
import evidenceChanged from './evidence-changed.ts';
import externalImport from './external-import.ts';
import fileLength from './file-length.ts';
import hiddenText from './hidden-text.ts';
import historyInRule from './history-in-rule.ts';
import hookCandidate from './hook-candidate.ts';
import ignoredImport from './ignored-import.ts';
import ignoredScope from './ignored-scope.ts';
import importCycle from './import-cycle.ts';
import importDefeatsScope from './import-defeats-scope.ts';
import ineffectiveNegation from './ineffective-negation.ts';
import instructionCount from './instruction-count.ts';
import linterOverlap from './linter-overlap.ts';
import localFileCommitted from './local-file-committed.ts';
import memoryIndex from './memory-index.ts';
import memoryTruncated from './memory-truncated.ts';
import mergeConflict from './merge-conflict.ts';
import missingExample from './missing-example.ts';
import mixedTopics from './mixed-topics.ts';
import negativeOnly from './negative-only.ts';
import pathsArray from './paths-array.ts';
import procedureInRule from './procedure-in-rule.ts';
import readmeInRules from './readme-in-rules.ts';
import secret from './secret.ts';
import shallowGlob from './shallow-glob.ts';
import staleCommand from './stale-command.ts';
import staleDependency from './stale-dependency.ts';
import staleIdentifier from './stale-identifier.ts';
import stalePath from './stale-path.ts';
import tokenBudget from './token-budget.ts';
import unloadedFile from './unloaded-file.ts';
import unreadableFile from './unreadable-file.ts';
import unscopedRule from './unscoped-rule.ts';
import unusedSuppression from './unused-suppression.ts';
import vagueWording from './vague-wording.ts';
import volatileFact from './volatile-fact.ts';
import weakDescription from './weak-description.ts';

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
  stalePath,
  staleCommand,
  staleDependency,
  staleIdentifier,
  contradicted,
  evidenceChanged,
  conflict,
  mergeConflict,
  unloadedFile,
  importDefeatsScope,
  ineffectiveNegation,
  deadExclude,
  memoryIndex,
  secret,
  hiddenText,
  badEncoding,
  localFileCommitted,
  unusedSuppression,
  broadGlob,
  shallowGlob,
  externalImport,
  importCycle,
  conventionDrift,
  instructionCount,
  unscopedRule,
  mixedTopics,
  weakDescription,
  vagueWording,
  missingExample,
  negativeOnly,
  buriedRule,
  emphasisOveruse,
  linterOverlap,
  hookCandidate,
  procedureInRule,
  volatileFact,
  historyInRule,
  barePointer,
  readmeInRules,
];
