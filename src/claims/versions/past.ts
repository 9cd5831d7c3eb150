// Finds the commit since which a manifest rules a version out.
import type { ManifestFiles } from '../../ecosystems/manifest-files.ts';
import type { History } from '../../repository/history.ts';
import { remember } from '../../util/collections.ts';
import { decodeText } from '../../util/encoding.ts';
import { type Requirement, requirementsIn } from './resolve.ts';

export interface Turn {
  /** The newest commit in which the claim held. */
  lastHeldIn: string;
  /** The short id of the commit after it. Undefined when the change is not committed yet. */
  commit: string | undefined;
}

/** The first look back reads commits whose distances from the newest grow by this factor. */
const GROWTH = 1.3;
/** Each later look divides the gap that is left into so many parts. */
const PARTS = 16;
const LARGEST_MANIFEST = 500_000;

/** One old manifest, on its own. That it cannot be parsed is nothing for the user to mend. */
const onlyFile = (text: string): ManifestFiles => ({
  named: () => [],
  filesIn: () => [],
  hasFile: () => false,
  hasFolder: () => false,
  follow: () => undefined,
  text: () => text,
  noteUnchecked() {},
});

/** Reads the manifests of earlier commits. Searches that run together share their git calls. */
export class PastManifests {
  private readonly parsed = new Map<string, Map<string, Requirement[]>>();

  constructor(
    private readonly history: History,
    private readonly names: ReadonlySet<string>,
  ) {}

  /**
   * Where `held` stopped being true of the requirement's manifest. A log of the file would diff every commit, so this
   * samples commits and narrows down, and may miss a version that was in use only briefly.
   */
  async turnOf(requirement: Requirement, held: (then: Requirement) => boolean): Promise<Turn | undefined> {
    const log = this.history.open();
    const commits = (await log?.commits().catch((error) => this.history.giveUp(error, []))) ?? [];
    let places: number[] = [];
    for (let at = 0; at < commits.length - 1; at = Math.floor(at * GROWTH) + 1) places.push(at);
    if (commits.length > 0) places.push(commits.length - 1);
    // The claim did not hold at `newer`, where -1 is the audited tree, and did at `older`.
    let newer = -1;
    let older: number | undefined;
    while (places.length > 0) {
      const states = await Promise.all(places.map((at) => this.read(requirement, commits[at]?.id ?? '')));
      const hit = states.findIndex((state) => state.some(held));
      older = places[hit] ?? older;
      if (older === undefined) return undefined;
      newer = places[hit < 0 ? places.length - 1 : hit - 1] ?? newer;
      const step = Math.ceil((older - newer) / PARTS);
      places = [];
      for (let at = newer + step; at < older; at += step) places.push(at);
    }
    const lastHeldIn = commits[older ?? -1]?.id;
    return lastHeldIn ? { lastHeldIn, commit: commits[newer]?.id.slice(0, 7) } : undefined;
  }

  private async read({ support, manifest, name }: Requirement, commit: string): Promise<Requirement[]> {
    const bytes = await this.history.contentAt(commit, manifest);
    if (!bytes || bytes.length > LARGEST_MANIFEST) return [];
    const text = decodeText(bytes);
    const byText = remember(this.parsed, `${support.runtime} ${manifest}`, () => new Map<string, Requirement[]>());
    const all = remember(byText, text, () => requirementsIn(support, onlyFile(text), manifest, this.names));
    return all.filter((one) => one.name === name);
  }
}
