// Tells a definition from a use, by the line around a name. A name that the project only used is a library's.

/** Where a text defines a name, or reads it from the environment. */
export interface Definition {
  isVariable: boolean;
  /** The offset of the name. */
  at: number;
}

const LONGEST_LINE = 400;
/** A definition comes early among the uses of its name, and this bounds the work on a hostile file. */
const MOST_OCCURRENCES = 200;

const KEYWORD =
  /(?:^|[\s(])(?:class|interface|struct|enum|trait|protocol|record|object|actor|mixin|module|mod|namespace|type|typealias|function\*?|fn|func|fun|sub|def|defp|defmodule|defmacro|defn-?|macro_rules!|#define) +(?:\([^()]*\) *|<[^()]*> *)?(?:[\w.]+[.:])?$/;
const BINDING = /\b(?:const|let|var|val|static|local)(?: mut)? +$/;
const VISIBLE = /^\s*(?:export|pub|public|private|protected|internal|static)\b/;
const TYPED = /^\s*(?:[\w:<>,?*&[\].]+ +)+[*&]?(?:\w+::)?$/;
const STATEMENT = /\b(?:return|new|await|else|throw|yield|if|while|for|switch|match|case|in|go|defer|try|guard|when)\b/;
const BORROWED = /^\s*(?:import|from|use|using|extern|declare)\b|\boverride\b/;
const READS_ENVIRONMENT = /(?:env|Env|ENV)\w*(?:(?:\.|::)\w+)?(?:\??\.|!?[([] *["']| *= *")$/;
const CONSTANT = /^[A-Z][A-Z0-9_]+$/;

function isFunction(before: string, after: string, path: string): boolean {
  if (!/^(?:<[^()]*>)? ?\(/.test(after) || STATEMENT.test(before)) return false;
  const opensBody = /\)[^()=]*\{\s*\}?\s*$/.test(after);
  if (TYPED.test(before)) return opensBody || VISIBLE.test(before) || /^\S/.test(before);
  // In Kotlin or Swift, `name(a) {` is a call with a closure.
  return before.trim() === '' && opensBody && !/\bfunction\b|=>/.test(after) && /\.(?:[cm]?[jt]sx?|sh)$/.test(path);
}

function isDefinition(name: string, before: string, after: string, path: string): boolean {
  if (BORROWED.test(before) || /\b(?:require|import)\(/.test(after)) return false;
  // Inside a string, or a name that only leads to another, as in `class Holding::Syncer`.
  if (/["'`]/.test(before) || /^(?:\.|::)/.test(after)) return false;
  // `type Props,` is a line of an import, and `struct stat *s` declares a variable.
  if (KEYWORD.test(before)) return !/^\s*(?:,|as\b|\*)/.test(after) && !/\{ *type $/.test(before);
  const isConstant = CONSTANT.test(name);
  // A local variable is nothing that memory would name.
  if (BINDING.test(before)) return /^\s*[:=]/.test(after) && (isConstant || VISIBLE.test(before) || /^\S/.test(before));
  if (/^\s*(?::[^=]+)?=(?![=>])/.test(after)) {
    // In a script, an assignment may only set a variable for another program.
    if (path.endsWith('.sh')) return false;
    return (
      before === '' ||
      (isConstant && (before.trim() === '' || VISIBLE.test(before))) ||
      (before === '\t' && path.endsWith('.go'))
    );
  }
  return isFunction(before, after, path);
}

/** The first definition of `name` in `code`, which is the text of `path` without its comments. */
export function definitionOf(name: string, code: string, path: string): Definition | undefined {
  let at = code.indexOf(name);
  for (let seen = 0; at >= 0 && seen < MOST_OCCURRENCES; seen += 1, at = code.indexOf(name, at + name.length)) {
    const [head, tail] = [
      code.slice(Math.max(0, at - LONGEST_LINE), at),
      code.slice(at + name.length, at + LONGEST_LINE),
    ];
    const [before, after = ''] = [head.slice(head.lastIndexOf('\n') + 1), tail.split('\n', 1)[0]];
    if (/\w$/.test(before) || /^\w/.test(after) || before.length >= LONGEST_LINE) continue;
    if (CONSTANT.test(name) && READS_ENVIRONMENT.test(before)) {
      if (!/^["'\]]* *=[^=]|^["'],/.test(after) || /get|fetch|\benv\(/i.test(before)) return { isVariable: true, at };
    } else if (isDefinition(name, before, after, path) && !/@[Oo]verride\s*\n.*$/.test(head))
      return { isVariable: false, at };
  }
  return undefined;
}

/** The name that stands in the place of a definition in the next version of its file, if nothing else changed there. */
export function successorOf({ at }: Definition, code: string, nextCode: string): string | undefined {
  const start = code.lastIndexOf('\n', at) + 1;
  const isFilled = (line: string) => line.trim() !== '';
  // The line after it tells a rename from an unrelated function with the same signature.
  const tokensOf = (lines: string[]) => lines.join('\n').split(/(\w+)/);
  const tokens = tokensOf(
    code
      .slice(start, at + 4 * LONGEST_LINE)
      .split('\n')
      .filter(isFilled)
      .slice(0, 2),
  );
  const place = code.slice(start, at).split(/(\w+)/).length;
  const oldWords = new Set(code.match(/\w+/g));
  const lines = nextCode.split('\n').filter(isFilled);
  const lineCount = tokens.join('').includes('\n') ? 2 : 1;
  const successors = lines.flatMap((line, index) => {
    if (!line.startsWith(tokens[0] ?? '')) return [];
    const others = tokensOf(lines.slice(index, index + lineCount));
    const isSameButForNewWords =
      others.length === tokens.length &&
      others.every((token, position) => token === tokens[position] || (position % 2 === 1 && !oldWords.has(token)));
    return isSameButForNewWords && others[place] !== tokens[place] ? (others[place] ?? []) : [];
  });
  return successors.length === 1 ? successors[0] : undefined;
}
