// Which file of today's code holds a name.
import { searchCode } from '../../repository/code-search.ts';
import type { Project } from '../../repository/project.ts';
import { definitionOf, isHomeOf } from './definitions.ts';
import { lastWordOf, ownerOf, spellingsOf, wholeWord } from './words.ts';

/** For code that holds the last word of `name`, whether it means that name by it. */
function isMeant(name: string, code: string, path: string): boolean {
  const [owner, word] = [ownerOf(name), lastWordOf(name)];
  if (!owner || wholeWord(name).test(code) || isHomeOf(owner, code, path)) return true;
  // A method may be inherited, and anything may be re-exported.
  return /^[a-z]/.test(word) ? definitionOf(word, code, path) !== undefined : code.includes(`${owner}::{`);
}

/** Undefined if no code that could be read holds the name. */
export async function holderOf(project: Project, name: string): Promise<string | undefined> {
  const { consulted } = project.tree;
  const words = spellingsOf(lastWordOf(name));
  const holder = await searchCode(project, { key: name, words, isIn: (code, path) => isMeant(name, code, path) });
  consulted?.words.add(lastWordOf(name));
  if (holder) consulted?.noteHolder(project.absolute(holder.path), ownerOf(name) ? undefined : holder.word);
  else for (const word of words) consulted?.noteMissing(word);
  return holder?.path;
}
