import { maxBy, sum } from '../../../util/collections.ts';
import { count, percent } from '../../../util/words.ts';
import type { PageData, PageFile } from '../data.ts';
import { button, type Child, element, fill } from './dom.ts';
import type { ShowFindings } from './findings.ts';
import { emptyNote, levelBadge, mostTokensOf, panel, pathText, steppedList, tokenRow } from './parts.ts';
import { drawTiles } from './tiles.ts';

const VIEWS: { label: string; loads: PageFile['loads'][] }[] = [
  { label: 'At launch', loads: ['launch'] },
  { label: 'On demand', loads: ['on-read'] },
  { label: 'Both', loads: ['launch', 'on-read'] },
];

const KIND_NAMES: Record<PageFile['kind'], string> = {
  instructions: 'CLAUDE.md',
  agents: 'AGENTS.md',
  rule: 'Rule',
  import: 'Import',
  index: 'MEMORY.md',
  setting: 'Setting',
};

const STEP_BY_KEY: Record<string, number> = {
  ArrowRight: 1,
  ArrowDown: 1,
  ArrowLeft: -1,
  ArrowUp: -1,
  End: Infinity,
  Home: -Infinity,
};

function legendOf(files: readonly PageFile[]): Child[] {
  const key = (classes: string, name: string) =>
    element('li', {}, element('span', { class: `swatch ${classes}` }), name);
  const kinds = [...new Set(files.map(({ kind }) => kind))].map((kind) => key(kind, KIND_NAMES[kind]));
  return [...kinds, files.some(({ loads }) => loads === 'on-read') && key('on-read', 'Hatched: on demand')];
}

function detailsOf(file: PageFile, allTokens: number, findingCount: number, showFindings: ShowFindings): Child[] {
  const sections = file.sections.toSorted((a, b) => b.tokens - a.tokens);
  const mostTokens = mostTokensOf(sections);
  const size = `${count(file.tokens, 'token')} (${percent(file.tokens / allTokens)}) in ${count(file.lines, 'line')}`;
  return [
    element('h3', {}, pathText(file.path), levelBadge(file.level)),
    element('p', {}, size),
    element('p', { class: 'lead' }, file.reason),
    findingCount > 0 &&
      button({ class: 'link' }, () => showFindings(file.path), `See ${count(findingCount, 'finding')}`),
    steppedList(sections, 5, ({ title, line, tokens }) => [tokenRow([title], `line ${line}`, tokens, mostTokens)]),
  ];
}

export function mapPanel({ files, findings }: PageData, showFindings: ShowFindings): HTMLElement {
  const canvas = element('div', {
    class: 'canvas',
    role: 'toolbar',
    'aria-label': 'Files by size; use the arrow keys',
  });
  const details = element('div', { class: 'details' });
  const legend = element('ul', { class: 'legend' });
  let shown: PageFile[] = [];
  let selected: PageFile | undefined;
  let tiles = new Map<PageFile, HTMLButtonElement>();

  // The whole map is one stop for the Tab key.
  function markSelected(): void {
    for (const [file, tile] of tiles) {
      tile.tabIndex = file === selected ? 0 : -1;
      tile.ariaPressed = String(file === selected);
    }
  }

  function select(file: PageFile | undefined): void {
    selected = file;
    markSelected();
    const findingCount = findings.filter((finding) => finding.file === file?.path).length;
    const allTokens = sum(shown, ({ tokens }) => tokens);
    fill(details, ...(file ? detailsOf(file, allTokens, findingCount, showFindings) : []));
  }

  function draw(): void {
    const hadFocus = canvas.contains(document.activeElement);
    tiles = drawTiles(canvas, shown, select);
    if (shown.length === 0) fill(canvas, emptyNote('Nothing loads at this point.'));
    markSelected();
    if (hadFocus && selected) tiles.get(selected)?.focus();
  }

  const switches = VIEWS.map(({ label, loads }) => {
    const own = button(
      {},
      () => {
        for (const other of switches) other.ariaPressed = String(other === own);
        shown = files.filter((file) => loads.includes(file.loads));
        fill(legend, ...legendOf(shown));
        draw();
        select(maxBy(shown, ({ tokens }) => tokens));
      },
      label,
    );
    return own;
  });

  canvas.addEventListener('keydown', (event) => {
    const step = STEP_BY_KEY[event.key];
    if (!step || !selected || event.altKey || event.metaKey) return;
    event.preventDefault();
    const order = [...tiles.keys()];
    select(order[Math.max(0, Math.min(order.length - 1, order.indexOf(selected) + step))]);
    tiles.get(selected)?.focus();
  });
  new ResizeObserver(draw).observe(canvas);
  switches[0]?.click();

  return panel(
    'map',
    'Where the context goes',
    'Each rectangle is a file, divided into its sections. Its area is its tokens.',
    element(
      'div',
      { class: 'controls' },
      element('div', { class: 'switches', role: 'group', 'aria-label': 'Files to show' }, ...switches),
      legend,
    ),
    element('div', { class: 'map' }, canvas, details),
  );
}
