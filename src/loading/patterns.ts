// The steps between a `paths` value and the gitignore patterns that the client matches.

/** Splits at commas outside braces. A stray brace of either kind switches splitting off until it is balanced. */
export function splitAtCommas(text: string): string[] {
  const parts: string[] = [];
  let [depth, start] = [0, 0];
  for (let at = 0; at < text.length; at += 1) {
    if (text[at] === '{') depth += 1;
    else if (text[at] === '}') depth -= 1;
    else if (text[at] === ',' && depth === 0) {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...parts, text.slice(start)].map((part) => part.trim());
}

/** Expands lists in braces, but no ranges. Undefined when there are more than `most` results. */
export function expandBraces(pattern: string, most: number): string[] | undefined {
  const done = new Set<string>();
  const pending = [pattern];
  let finished = 0;
  for (let text = pending.pop(); text !== undefined; text = pending.pop()) {
    const group = firstGroup(text);
    if (group) {
      const [before, after] = [text.slice(0, group.open), text.slice(group.close + 1)];
      const choices = splitAtCommas(text.slice(group.open + 1, group.close));
      pending.push(...choices.map((choice) => before + choice + after).reverse());
    } else {
      done.add(text);
      finished += 1;
    }
    if (finished + pending.length > most) return undefined;
  }
  return [...done];
}

function firstGroup(text: string): { open: number; close: number } | undefined {
  const open = text.indexOf('{');
  for (let at = open, depth = 0; open >= 0 && at < text.length; at += 1) {
    if (text[at] === '{') depth += 1;
    if (text[at] === '}') depth -= 1;
    if (depth === 0) return at > open + 1 ? { open, close: at } : undefined;
  }
  return undefined;
}

export const dropTrailingStars = (glob: string): string => (glob.endsWith('/**') ? glob.slice(0, -3) : glob);
