import type { Sentence } from './sentences.ts';

const SHOUTED = /(?<![\w-])(?:IMPORTANT|CRITICAL|MANDATORY|REQUIRED|FORBIDDEN|ALWAYS|NEVER|MUST|DO NOT|DON'T)(?![\w-])/;

export const isShouted = ({ words }: Sentence): boolean => SHOUTED.test(words);
