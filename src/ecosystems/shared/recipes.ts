// For manifests of `name: prerequisites` lines with indented bodies, which may include other such files.

import type { State } from '../../repository/state.ts';
import { parentOf } from '../../util/paths.ts';

export interface RecipeSyntax {
  /** Matches a line of a recipe's body. */
  body: RegExp;
  /** Its group holds the paths that a line includes. */
  include: RegExp;
}

interface Recipes {
  /** The lines outside bodies, without comments, each with the body that follows it. */
  lines: { text: string; body: string }[];
  /** The included files that cannot be found or read. */
  unseen: string[];
}

export const UNSEEN_RULES = 'includes or generates rules that memlint cannot see';

/** It only sets variables, and is rarely committed. */
const ENV_FILE = /(^|\/)\.env[\w.]*$/;

/** Reads a manifest and all that it includes. */
export function readRecipes(files: State, manifest: string, syntax: RecipeSyntax): Recipes {
  const { lines, unseen }: Recipes = { lines: [], unseen: [] };
  const paths = new Set([manifest]);
  for (const path of paths) {
    const content = files.text(path);
    if (content === undefined) unseen.push(path);
    for (const line of (content ?? '').replace(/\\\r?\n/g, ' ').split(/\r?\n/)) {
      if (/^\s*(?:#|$)/.test(line)) continue;
      if (syntax.body.test(line)) {
        const last = lines.at(-1);
        if (last) last.body += line;
        continue;
      }
      const text = line.replace(/\s#.*/, '').trim();
      lines.push({ text, body: '' });
      for (const name of syntax.include.exec(text)?.[1]?.replace(/["']/g, '').split(/\s+/) ?? []) {
        const included = [manifest, path]
          .map((from) => files.follow(parentOf(from), name) ?? '')
          .find((candidate) => files.hasFile(candidate));
        if (included) paths.add(included);
        else if (!ENV_FILE.test(name)) unseen.push(name);
      }
    }
  }
  return { lines, unseen };
}
