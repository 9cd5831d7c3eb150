// Which English sentences tell their reader to do something.

const LABEL = /^[^:]{1,40}: /;
/** A label in title case: in "Build Tools: Maven", "Build" is no verb. */
const TITLE = /^\w+(?: [A-Z&]\S*){1,3}:/;
const OPENING = /^[^\p{L}\d\0]*(?:(?:please|also|then|first|next|finally|now|you|we),? )*/iu;
const IMPERATIVE =
  /^(?:add|annotate|announce|apply|ask|assert|avoid|build|bump|call|catch|change|check|choose|clean|clone|close|commit|configure|confirm|consider|convert|copy|create|declare|define|delete|deploy|describe|do|document|don't|edit|enable|ensure|execute|explain|export|extend|extract|fetch|find|fix|follow|format|generate|give|handle|identify|implement|import|include|indent|inspect|install|keep|leave|let|limit|list|load|log|look|maintain|make|mark|merge|mock|monitor|move|name|notify|open|pass|pick|place|prefer|prefix|preserve|publish|pull|push|put|read|rebase|record|regenerate|register|remove|rename|replace|report|restart|return|reuse|review|run|save|search|select|send|set|show|skip|sort|split|start|state|stop|store|submit|tag|tell|test|throw|treat|try|update|upload|use|validate|verify|wait|watch|wrap|write) (?!(?:is|are|was|were|has|have|of)\b|[-—–=→(])/i;
const ABSOLUTE = /^(?:always|never|only use)\b/i;
const MODAL = /\b(?:must|should|shall|do not|don't)\b/i;
const CONDITION = /^(?:if|when|whenever|before|after|for|in|on|to)\b[^,]{1,150}, /i;

/** The sentence from its first real word on, and again without a label such as "Tests:" if it has one. */
export function clausesOf(words: string): string[] {
  const forms = LABEL.test(words) ? [words, words.replace(LABEL, '')] : [words];
  return forms.map((form) => form.replace(OPENING, ''));
}

export const isImperative = (words: string): boolean =>
  clausesOf(words)
    .map((clause) => clause.replace(CONDITION, ''))
    .some((clause) => (IMPERATIVE.test(clause) && !TITLE.test(clause)) || ABSOLUTE.test(clause));

export const isInstruction = (words: string): boolean => MODAL.test(words) || isImperative(words);
