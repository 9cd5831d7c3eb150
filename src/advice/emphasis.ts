import type { Sentence } from './sentences.ts';

const SHOUTED = /(?<![\w-])(?:IMPORTANT|CRITICAL|MANDATORY|REQUIRED|FORBIDDEN|ALWAYS|NEVER|MUST|DO NOT|DON'T)(?![\w-])/;
const MARKED_CRITICAL = /^[^\p{L}\d\0]*(?:(?:CRITICAL|IMPORTANT)(?![\w-])|(?:Critical|Important)[:!])/u;

export const isShouted = ({ words }: Sentence): boolean => SHOUTED.test(words);

/** Whether a sentence or a heading opens by calling itself critical. */
export const isMarkedCritical = (words: string): boolean => MARKED_CRITICAL.test(words);
