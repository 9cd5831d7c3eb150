// Tells a definition from a use, by the line around a name. A name that the project only used is a library's.

import { withoutComments } from '../../util/code-text.ts';
import { lastWordOf, ownerOf } from './words.ts';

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

const SCRIPT = /\.(?:[cm]?[jt]sx?|vue|svelte|sh)$/;
const EXPORTED = /^\s*(?:(?:module\.)?exports|\w+\.prototype)\.$/;
const MEMBER = /^\s+(?:(?:public|private|protected|static|override|readonly) )*#?$/;
const FUNCTION_VALUE = /^ = (?:async )?(?:function\b|\w+ =>|(?:<[^()]*>)?\()/;
const LONGEST_PARAMETERS = 2000;

/** What follows the first pair of brackets in `rest`, on the line where they close. */
function afterParameters(rest: string): string | undefined {
  let depth = 0;
  for (const { 0: bracket, index } of rest.matchAll(/[()]/g)) {
    depth += bracket === '(' ? 1 : -1;
    if (depth === 0) return rest.slice(index + 1).split('\n', 1)[0];
  }
  return undefined;
}

/** `rest` is the text after the name, which goes on past its line, since parameters may wrap. */
function isFunction(before: string, rest: string, path: string): boolean {
  const isScript = SCRIPT.test(path);
  if (isScript && MEMBER.test(before) && FUNCTION_VALUE.test(rest))
    return !rest.startsWith(' = (') || /^(?::.*)? =>/.test(afterParameters(rest) ?? '');
  if (!/^(?:<[^()]*>)? ?\(/.test(rest) || STATEMENT.test(before)) return false;
  const end = afterParameters(rest) ?? '';
  const opensBody = /^[^()=]*\{\s*\}?\s*$/.test(end) && !/^\s*[,.?&|]/.test(end);
  // In Kotlin or Swift, `name(a) {` is a call with a closure.
  if (isScript && /^[\s#*]*$|^\s*(?:\w+ )+[#*]?$/.test(before) && /^: |^ ?\{/.test(end)) return true;
  return TYPED.test(before) && (opensBody || VISIBLE.test(before) || /^\S/.test(before));
}

function isDefinition(name: string, before: string, rest: string, path: string): boolean {
  const [after = ''] = rest.split('\n', 1);
  if (BORROWED.test(before) || /\b(?:require|import)\(/.test(after)) return false;
  // Inside a string, or a name that only leads to another, as in `class Holding::Syncer`.
  if (/["'`]/.test(before) || /^(?:\.|::)/.test(after)) return false;
  // `type Props,` is a line of an import, and `struct stat *s` declares a variable.
  if (KEYWORD.test(before)) return !/^\s*(?:,|as\b|\*)/.test(after) && !/\{ *type $/.test(before);
  const isConstant = CONSTANT.test(name);
  // A local variable is nothing that memory would name.
  if (BINDING.test(before) && !/^[(<]/.test(after))
    return /^\s*[:=]/.test(after) && (isConstant || VISIBLE.test(before) || /^\S/.test(before));
  if (/^\s*(?::[^=]+)?=(?![=>])/.test(after)) {
    // In a script, an assignment may only set a variable for another program.
    if (path.endsWith('.sh')) return false;
    return (
      before === '' ||
      EXPORTED.test(before) ||
      isFunction(before, rest, path) ||
      (isConstant && (before.trim() === '' || VISIBLE.test(before))) ||
      (before === '\t' && path.endsWith('.go'))
    );
  }
  return isFunction(before, rest, path);
}

/** The first definition of `name` in `code`, which is the text of `path` without its comments. */
export function definitionOf(name: string, code: string, path: string): Definition | undefined {
  let at = code.indexOf(name);
  for (let seen = 0; at >= 0 && seen < MOST_OCCURRENCES; seen += 1, at = code.indexOf(name, at + name.length)) {
    const [head, tail] = [
      code.slice(Math.max(0, at - LONGEST_LINE), at),
      code.slice(at + name.length, at + LONGEST_PARAMETERS),
    ];
    const [before, after = ''] = [head.slice(head.lastIndexOf('\n') + 1), tail.split('\n', 1)[0]];
    if (/\w$/.test(before) || /^\w/.test(after) || before.length >= LONGEST_LINE) continue;
    if (CONSTANT.test(name) && READS_ENVIRONMENT.test(before)) {
      if (!/^["'\]]* *=[^=]|^["'],/.test(after) || /get|fetch|\benv\(/i.test(before)) return { isVariable: true, at };
    } else if (isDefinition(name, before, tail, path) && !/@[Oo]verride\s*\n.*$/.test(head))
      return { isVariable: false, at };
  }
  return undefined;
}

/** `HomeCubit`, `home_cubit` and `home-cubit` are one name when a file is called after it. */
const folded = (name: string) => name.replace(/[_-]/g, '').toLowerCase();

/** Whether a file is where the members of `owner` would be: it defines the owner, or is called after it. */
export const isHomeOf = (owner: string, code: string, path: string): boolean =>
  path.split(/[/.]/).some((part) => folded(part) === folded(owner)) || definitionOf(owner, code, path) !== undefined;

/** Like `definitionOf`, for a name that may have an owner. */
export function qualifiedDefinitionOf(name: string, code: string, path: string): Definition | undefined {
  const [owner, whole] = [ownerOf(name), definitionOf(name, code, path)];
  if (!owner) return whole;
  if (whole) return { ...whole, at: whole.at + owner.length + 2 };
  return isHomeOf(owner, code, path) ? definitionOf(lastWordOf(name), code, path) : undefined;
}

/** Most texts only use the name, and that shows without taking their comments out. */
export const defines = (name: string, text: string, path: string): boolean =>
  !!qualifiedDefinitionOf(name, text, path) && !!qualifiedDefinitionOf(name, withoutComments(text, path), path);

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
