// Draws files, and their sections, as rectangles whose area is their tokens.
import { hierarchy, treemap, treemapSquarify } from 'd3-hierarchy';
import { count, digits } from '../../../util/words.ts';
import type { PageFile } from '../data.ts';
import { button, type Child, element } from './dom.ts';

interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

// In pixels. map.css sets the type to match.
const LABEL_HEIGHT = 26;
const INSET = 3;
const SMALLEST_LABELLED = { width: 50, height: 22 };
const SMALLEST_DIVIDED = { width: 170, height: 84 };
const LABEL_CHARACTER_WIDTH = 7.3;
const LINE_HEIGHT = 16;
/** Labels run across, so tiles are laid out as squares and then widened by this much. */
const STRETCH = 1.8;

const holds = (box: Box, least: { width: number; height: number }) =>
  box.width >= least.width && box.height >= least.height;

/** The largest item comes first. */
function layOut<T extends { tokens: number }>(items: readonly T[], area: Box, gap: number): [T, Box][] {
  type Node = { item?: T; children?: Node[] };
  const root = hierarchy<Node>({ children: items.map((item) => ({ item })) })
    .sum(({ item }) => item?.tokens ?? 0)
    .sort((a, b) => (b.value ?? 0) - (a.value ?? 0));
  const arrange = treemap<Node>()
    .tile(treemapSquarify.ratio(1))
    .size([(area.width + gap) / STRETCH, area.height + gap]);
  return arrange(root)
    .leaves()
    .flatMap(({ data: { item }, x0, x1, y0, y1 }): [T, Box][] => {
      const [left, top] = [Math.round(x0 * STRETCH), Math.round(y0)];
      const width = Math.max(1, Math.round(x1 * STRETCH) - left - gap);
      const height = Math.max(1, Math.round(y1) - top - gap);
      return item ? [[item, { left: area.left + left, top: area.top + top, width, height }]] : [];
    });
}

function place<T extends HTMLElement>(tile: T, box: Box): T {
  for (const side of ['left', 'top', 'width', 'height'] as const) tile.style[side] = `${box[side]}px`;
  return tile;
}

/** Drops folders from the start until the path fits, because its end says most. */
function fitPath(path: string, width: number): string {
  const names = path.split('/');
  const room = width / LABEL_CHARACTER_WIDTH;
  if (path.length <= room) return path;
  while (names.length > 1 && names.join('/').length > room) names.shift();
  // Many files are called CLAUDE.md, and only their folder tells them apart.
  const isCommonName = names.length === 1 && /^(CLAUDE|AGENTS|MEMORY)\./.test(names[0] ?? '');
  return isCommonName ? path.split('/').slice(-2).join('/') : names.join('/');
}

/** A name that wraps as far as the box allows, with the tokens below it where they fit. */
function stackedLabel(name: HTMLElement, tokens: number, { height }: Box): Child[] {
  const lines = Math.floor((height - 2 * INSET) / LINE_HEIGHT);
  name.style.setProperty('--lines', String(Math.max(1, lines - 1)));
  return [name, lines > 1 && element('small', {}, digits(tokens))];
}

function sectionTiles({ sections }: PageFile, { width, height }: Box): HTMLElement[] {
  const area = { left: INSET, top: LABEL_HEIGHT, width: width - 2 * INSET, height: height - LABEL_HEIGHT - INSET };
  return layOut(sections, area, 2).map(([{ title, tokens }, box]) => {
    const label = holds(box, SMALLEST_LABELLED) ? stackedLabel(element('bdi', {}, title), tokens, box) : [];
    return place(
      element('span', { class: 'section-tile', title: `${title}: ${count(tokens, 'token')}` }, ...label),
      box,
    );
  });
}

function tileContent(file: PageFile, box: Box): Child[] {
  if (!holds(box, SMALLEST_LABELLED)) return [];
  const name = (room: number) => element('bdi', {}, fitPath(file.path, room));
  if (file.sections.length === 0 || !holds(box, SMALLEST_DIVIDED))
    return [element('span', { class: 'tile-label' }, ...stackedLabel(name(box.width - 16), file.tokens, box))];
  const amount = element('small', {}, digits(file.tokens));
  return [element('span', { class: 'tile-label heading' }, name(box.width - 64), amount), ...sectionTiles(file, box)];
}

function fileTile(file: PageFile, box: Box, onSelect: () => void): HTMLButtonElement {
  const summary = `${file.path}: ${count(file.tokens, 'token')}`;
  const attributes = { class: `tile ${file.kind} ${file.loads}`, title: summary, 'aria-label': summary };
  return place(button(attributes, onSelect, ...tileContent(file, box)), box);
}

export function drawTiles(
  canvas: HTMLElement,
  files: readonly PageFile[],
  onSelect: (file: PageFile) => void,
): Map<PageFile, HTMLButtonElement> {
  const area = { left: 0, top: 0, width: canvas.clientWidth, height: canvas.clientHeight };
  const gap = files.length > 100 ? 1 : 3;
  const tiles = new Map(
    layOut(files, area, gap).map(([file, box]) => [file, fileTile(file, box, () => onSelect(file))]),
  );
  canvas.replaceChildren(...tiles.values());
  return tiles;
}
