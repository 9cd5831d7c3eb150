import type { Past } from './past.ts';
import type { Project } from './project.ts';
import { LARGEST_TEXT, listingFrom, type State } from './state.ts';

/** How many includes deep the files of a commit are read. */
const MOST_ROUNDS = 8;

/**
 * Runs `read` on the project as it was at a moment. Each call to git is costly, so `read` first runs without the
 * texts, which shows what it wants, and then again once those have been fetched together.
 */
export async function readAt<T>(project: Project, past: Past, at: number, read: (state: State) => T): Promise<T> {
  const listing = listingFrom(project.root, [project.index, past.former], (path) => !!past.idAt(path, at));
  const texts = new Map<string, string | undefined>();
  for (let round = 0; ; round += 1) {
    const wanted = new Set<string>();
    const text = (path: string) => {
      if (!texts.has(path) && listing.hasFile(path)) wanted.add(path);
      return texts.get(path);
    };
    const result = read({ ...listing, text, noteUnchecked() {} });
    if (wanted.size === 0 || round === MOST_ROUNDS) return result;
    await Promise.all(
      [...wanted].map(async (path) => {
        const content = await past.textAt(path, at);
        texts.set(path, content && content.length > LARGEST_TEXT ? undefined : content);
      }),
    );
  }
}
