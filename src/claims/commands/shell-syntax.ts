// Shell text → its simple commands. The text is a fragment of a document, so it may be no valid script.
import { forEachChild, parse, type SyntaxNode } from 'unbash';
import type { Word } from '../../ecosystems/ecosystem.ts';

/** The words of a command, or the start or the end of a subshell. */
export type Step = Word[] | '(' | ')';

const COMMENT = /(?<![^ \t\n])#.*/g;
const PLAIN_TEXT = /^[\w \t\n./:=@,+…-]*$/;
/** These start or end a compound command. */
const KEYWORD = /^(?:if|then|el(?:if|se)|fi|for|while|until|do|done|case|esac|in|select|function|coproc|time)$/;
/** The parser takes quadratic time on `$(` inside `$(`. */
const MOST_SUBSTITUTIONS = 50;

/** Reads text that has only plain words, `&&` and comments, as most has. That spares loading the parser. */
export function plainSteps(script: string, offset: number): Step[] | undefined {
  const text = script.replace(COMMENT, (comment) => ' '.repeat(comment.length)).replaceAll(' && ', ' \n\n ');
  if (!PLAIN_TEXT.test(text)) return undefined;
  const steps = [...text.matchAll(/\S.*/g)].map(({ 0: line, index: lineStart }) =>
    [...line.matchAll(/\S+/g)].map(({ 0: word, index }): Word => {
      const start = offset + lineStart + index;
      return { text: word, written: word, start, end: start + word.length };
    }),
  );
  return steps.some(([first]) => KEYWORD.test(first?.text ?? '')) ? undefined : steps;
}

/** Comments, redirections and the bodies of heredocs are left out. */
export function parsedSteps(script: string, offset: number): { steps: Step[]; isValid: boolean } {
  const steps: Step[] = [];
  if (script.split(/[$<>]\(/).length > MOST_SUBSTITUTIONS) return { steps, isValid: false };
  const visit = (node: SyntaxNode): void => {
    if (node.type === 'Command') {
      const parts = [...node.prefix, ...(node.name ? [node.name] : []), ...node.suffix];
      const words = parts.flatMap((part): Word[] => {
        if (part.type !== 'Word' && part.type !== 'Assignment') return [];
        const text = part.type === 'Word' ? part.value : part.text;
        const end = Math.min(part.end, script.length);
        return [{ text, written: script.slice(part.pos, end), start: offset + part.pos, end: offset + end }];
      });
      if (words.length > 0) steps.push(words);
    } else if (node.type === 'Subshell') {
      steps.push('(');
      forEachChild(node, visit);
      steps.push(')');
    } else if (node.type !== 'Word' && node.type !== 'HereDoc') forEachChild(node, visit);
  };
  const tree = parse(script);
  visit(tree);
  return { steps, isValid: !tree.errors?.length };
}

export function stepsOf(script: string, offset: number): Step[] {
  const plain = plainSteps(script, offset);
  if (plain) return plain;
  const { steps, isValid } = parsedSteps(script, offset);
  if (isValid) return steps;
  // A fence may mix commands with prose, in which one apostrophe would hide all that follows.
  return [...script.matchAll(/.+/g)].flatMap(
    ({ 0: line, index }) => plainSteps(line, offset + index) ?? parsedSteps(line, offset + index).steps,
  );
}
