// "This file has that heading, or that line." Whether the file exists is a claim of its own.
import { type Anchors, anchorsOf } from '../../markdown/anchors.ts';
import { evidenceOfTarget } from '../../repository/evidence.ts';
import type { Project } from '../../repository/project.ts';
import { LARGEST_TEXT } from '../../repository/state.ts';
import { remember } from '../../util/collections.ts';
import { meantBy } from '../../util/nearest.ts';
import { parentOf, resolve } from '../../util/paths.ts';
import { type Excuse, MAY_BE_EXAMPLE } from '../cues.ts';
import { type Break, type Claim, claimAt, type Fault, holds, type Kind, unknown, writing } from '../kind.ts';
import { extractLocations, type Location } from '../paths/locations.ts';

type LocationClaim = Claim & Location;

const MOST_NAMESAKES = 8;
const MOST_HEADINGS = 300;
/** Directives with which site generators add headings: includes, API references and components. */
const ADDS_HEADINGS = /^(?:::: ?[\w]+\.|--8<--|\{[%{!]|<!-- ?@include|import .{1,200} from )/m;
const EXCUSES: Excuse[] = [
  { cues: 'general', in: ['clause', 'intro'], ...MAY_BE_EXAMPLE },
  { cues: 'exampleSection', in: ['heading'], ...MAY_BE_EXAMPLE },
];

/** Renderers differ in what they do with punctuation and accents, and agree on the letters. */
const lettersOf = (anchor: string) => anchor.normalize('NFD').replace(/[^a-z0-9\u0370-\u1fff\u3040-\ud7a3]/g, '');

/** The places in one version of a file. */
class Places {
  private lines: number | undefined;
  private known: { anchors: Anchors | undefined; letters: Set<string> } | undefined;

  constructor(readonly text: string) {}

  get lineCount(): number {
    this.lines ??= this.text.split('\n').length - Number(this.text === '' || this.text.endsWith('\n'));
    return this.lines;
  }

  get headings(): readonly string[] {
    return this.parsed().anchors?.headings ?? [];
  }

  /** Markdown that cannot be parsed is taken to have every anchor. */
  has(place: Location['place']): boolean {
    // Editors show an empty line after the last line end.
    if (typeof place === 'number') return place <= this.lineCount + 1;
    const { anchors, letters } = this.parsed();
    const anchor = place.toLowerCase().replace(/^user-content-/, '');
    return (
      !anchors || anchor === 'top' || anchor === 'readme' || anchors.ids.has(anchor) || letters.has(lettersOf(anchor))
    );
  }

  private parsed() {
    const anchors = this.known ? this.known.anchors : anchorsOf(this.text);
    this.known ??= { anchors, letters: new Set(anchors?.headings.map(lettersOf)) };
    return this.known;
  }
}

const today = new WeakMap<Project, Map<string, Places | undefined>>();

const placesIn = (project: Project, path: string) =>
  remember(
    remember(today, project, () => new Map()),
    path,
    () => {
      const text = project.tree.textOf(project.absolute(path), LARGEST_TEXT);
      return text === undefined ? undefined : new Places(text);
    },
  );

/** A link means one file. A name in the text may mean any file whose path ends in it. */
function filesMeant(project: Project, { file, path, isLink }: LocationClaim): string[] {
  const { index } = project;
  if (!path) return [project.inside(file.realPath) ?? []].flat();
  const folders = [parentOf(file.realPath), ...file.bases.map((folder) => project.absolute(folder))];
  const near = (
    path.startsWith('/') ? [project.absolute(path.slice(1))] : folders.map((folder) => resolve(folder, path))
  )
    .flatMap((absolute) => project.inside(absolute) ?? [])
    .filter((inside) => index.hasFile(inside));
  if (isLink) return near.slice(0, 1);
  const namesakes = index.endingIn(path).filter((other) => index.hasFile(other));
  return [...new Set(near.length > 0 && path.includes('/') ? near : [...near, ...namesakes])];
}

/** The heading that stands where the old one did, between the same neighbours, or else one that the anchor misspells. */
function successorOf(anchor: string, now: readonly string[], before: readonly string[]): string | undefined {
  const at = before.indexOf(anchor);
  if (at < 0) return meantBy(anchor, now.slice(0, MOST_HEADINGS));
  const place = at > 0 ? now.indexOf(before[at - 1] as string) + 1 : 0;
  const heading = (at === 0 || place > 0) && now[place + 1] === before[at + 1] ? now[place] : undefined;
  return heading && !before.includes(heading) ? heading : undefined;
}

/** `last` is the last version of the file that had the place, with the commit that replaced it. */
function faultOf(project: Project, claim: LocationClaim, path: string, now: Places, last?: [Places, string]): Fault {
  const [shown, [before, commit] = []] = [project.showInside(path), last];
  const evidence = { ...evidenceOfTarget(project, path), ...(last && { change: 'edited' as const }) };
  if (typeof claim.place === 'number') {
    const fact = `${shown} ends at line ${now.lineCount}`;
    return {
      evidence,
      message: 'this line number is past the end of the file',
      fact,
      cause: before ? `${fact}; it was shortened from ${before.lineCount} in ${commit}` : fact,
      remedy: 'name the function or section instead, since line numbers shift',
      isRemedySpecific: true,
    };
  }
  const heading = successorOf(claim.place.toLowerCase(), now.headings, before?.headings ?? []);
  const text = claim.text.replace(/#.*/, () => `#${heading}`);
  const fix = writing(claim.span, text, `write ${text}, if that is the heading meant`);
  return {
    evidence,
    message: 'this link points to a heading that does not exist',
    fact: `${shown} has no heading #${claim.place}`,
    cause: before ? `${shown} lost this heading in ${commit}` : `${shown} has no such heading`,
    remedy: 'point to a heading that exists',
    successor: heading ? { mentions: [], fix } : undefined,
  };
}

export const locationKind: Kind<LocationClaim> = {
  family: 'path',
  plural: 'anchors and line numbers',
  extract: (file) =>
    extractLocations(file.document).map((location) => ({ ...location, ...claimAt(file, location.span) })),
  resolve(claim, project) {
    const { place, isLink } = claim;
    const paths = filesMeant(project, claim);
    const [path] = paths;
    if (path === undefined) return unknown('its file is not in the repository');
    if (paths.length > MOST_NAMESAKES) return unknown('many files have this name');
    const target = paths.find((one) => placesIn(project, one)?.has(place));
    if (target) return holds('the file has this line or heading', target);
    if (!paths.every((one) => placesIn(project, one))) return unknown('its file is too large, or cannot be read');
    const now = placesIn(project, path) as Places;
    const explain = async ({ past, at, commit }: Break) =>
      faultOf(project, claim, path, now, [new Places((await past.textAt(path, at - 1)) ?? ''), commit]);
    const clue = (text: string) => new Places(text).has(place);
    return {
      outcome: 'fails',
      leads: () => [{ search: { key: ['place', path, typeof place, place], files: [path], clue }, explain }],
      withoutHistory() {
        if (typeof place === 'string' && ADDS_HEADINGS.test(now.text))
          return unknown('a site generator may add headings to this file');
        if (typeof place === 'number' && !claim.text.includes('/'))
          return unknown('no file of this name was ever that long, so it may be in another project');
        return faultOf(project, claim, path, now);
      },
      excuses: EXCUSES,
      words: isLink ? 'never' : undefined,
    };
  },
};
