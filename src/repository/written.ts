// The one way to date a text: the change that first wrote it, through re-wraps and moves between files.
import { remember } from '../util/collections.ts';
import { isDocumentPath } from '../util/paths.ts';
import { withSingleSpaces } from '../util/words.ts';
import type { Content } from './old-contents.ts';
import type { Past } from './past.ts';

export interface Wording {
  /** A sentence, a row or a line. */
  text: string;
  /** A heading or an introduction that gives it its meaning, so that filing it there counts as writing it. */
  under?: string | undefined;
}

/** Without line breaks, indenting, bullets, quote marks and the branches of a tree, which change with the lines around. */
const unwrapped = (text: string) =>
  withSingleSpaces(text.replace(/^[ \t>]*(?:[-*+]|\d+[.)])?[ \t]|[│├└─]+/gm, ' ')).trim();

const unwrappedContents = new WeakMap<Content, string>();

function standsIn(content: Content, wording: Wording, plain: Wording): boolean {
  if (!wording.under && /\W$/.test(wording.text) && content.bytes.includes(wording.text)) return true;
  const whole = remember(unwrappedContents, content, () => unwrapped(content.text()));
  const { text, under } = plain;
  const sections = under
    ? whole
        .split(under)
        .slice(1)
        .map((rest) => rest.split(/ #{1,6} /, 1)[0] ?? '')
    : [whole];
  return sections.some((section) => {
    const isCut = (at: number) => at > 0 && /\w\w/.test(section.slice(at - 1, at + 1));
    for (let at = section.indexOf(text); at >= 0; at = section.indexOf(text, at + 1))
      if (!isCut(at) && !isCut(at + text.length)) return true;
    return false;
  });
}

/** The moment since which a wording has stood in the file that holds it today, or in those that it was moved from. */
export function whenWritten(past: Past, file: string, wording: Wording): Promise<number> {
  // Adding a full stop does not write a sentence anew.
  const plain = {
    text: unwrapped(wording.text).replace(/[.!。]$/, ''),
    under: wording.under && unwrapped(wording.under),
  };
  const holders = async (ids: readonly (string | undefined)[]) => {
    const found = new Set<string | undefined>();
    await past.contents.scan(
      ids.filter((id) => id !== undefined),
      (content) => standsIn(content, wording, plain) && found.add(content.id),
    );
    return found;
  };

  /** The wording came into `path` at this moment, from another document that changed with it, or newly written. */
  const arrivedAt = async (path: string, at: number): Promise<number> => {
    const others = past.changedAt(at, 'old', (other) => other !== path && isDocumentPath(other));
    const found = await holders(others.map((other) => past.idAt(other, at - 1)));
    const sources = others.filter((other) => found.has(past.idAt(other, at - 1)));
    return Math.min(at, ...(await Promise.all(sources.map((other) => standingAt(other, at - 1)))));
  };

  const standingAt = async (path: string, moment: number): Promise<number> => {
    const versions = past.versionsOf(path).filter(({ at }) => at <= moment);
    const last = versions.at(-1);
    if (!last) return moment;
    return past.factAt(last.at, ['written', path, plain.text, plain.under], async () => {
      // An uncommitted version is followed alone, so that the date of the committed one can come from the cache.
      const earlier = versions.slice(last.at > past.tip ? -2 : 0, -1).reverse();
      const found = await holders(earlier.map(({ id }) => id));
      const lacking = earlier.findIndex(({ id }) => !found.has(id));
      const first = earlier[(lacking < 0 ? earlier.length : lacking) - 1] ?? last;
      return last.at > past.tip && first !== last ? standingAt(path, first.at) : arrivedAt(path, first.at);
    });
  };

  return plain.text ? standingAt(file, past.now) : Promise.resolve(past.now);
}
