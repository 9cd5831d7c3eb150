// All that a rule may import, apart from the general helpers in util/. docs/rule-api.md is the guide to it.
export type { Import } from '../loading/contents.ts';
export type { Load, Skip } from '../loading/load.ts';
export type { Block } from '../markdown/blocks.ts';
export type { Document } from '../markdown/document.ts';
export type { DeadPattern } from '../memory/dead-patterns.ts';
export type { MemoryFile } from '../memory/memory-file.ts';
export type { Order } from '../prose/orders.ts';
export type { Sentence } from '../prose/sentence.ts';
export type { RuleContext } from './context.ts';
export { type Fix, inTwoParts, type Problem, replaceWith } from './problem.ts';
export { defineRule, type Rule } from './rule.ts';
