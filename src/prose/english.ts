import type { Document } from '../markdown/document.ts';
import { remember } from '../util/collections.ts';
import type { Sentence } from './sentence.ts';
import { sentencesOf } from './split-sentences.ts';

const OTHER_SCRIPT = /[\u0400-\u1dff\u3040-\ud7a3]/;
/** Frequent words of other languages in Latin letters, which borrow such words as "tests" and "changelog". */
const OTHER_WORDS =
  /(?<![^\s(])(?:[Ll]es|[Ll][ea]|[Nn]ous|une|des|dans|avec|pour|sont|[Dd]er|[Dd]as|[Ww]ir|und|nicht|mit|ist|für|gibt|[Ee]l|los|las|una|para|que|con|por|[Tt]enemos|não|uma|che|della|het|een|niet|och|inte|jest|nie|và|của|yang|untuk|için)(?=[ ,])/;
const MOST_FOREIGN_SHARE = 1 / 3;

const isForeign = ({ words }: Sentence) => OTHER_SCRIPT.test(words) || OTHER_WORDS.test(words);

const known = new WeakMap<Document, Sentence[]>();

/** None for a document that is largely in another language, where a rule would miss what explains a sentence. */
export function englishSentences(document: Document): Sentence[] {
  return remember(known, document, () => {
    const all = sentencesOf(document);
    const english = all.filter((sentence) => !isForeign(sentence));
    return all.length - english.length > all.length * MOST_FOREIGN_SHARE ? [] : english;
  });
}
