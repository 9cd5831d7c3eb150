import { groupBy, sum } from '../../../util/collections.ts';
import { count } from '../../../util/words.ts';
import type { PageData, PageFile } from '../data.ts';
import { type Child, element } from './dom.ts';
import { emptyNote, levelBadge, mostTokensOf, panel, pathText, steppedList, tokenRow } from './parts.ts';

const STAGES: { loads: PageFile['loads']; title: string }[] = [
  { loads: 'launch', title: 'At launch' },
  { loads: 'on-read', title: 'On demand' },
  { loads: 'never', title: 'Never' },
];

function stage(title: string, files: readonly PageFile[], mostTokens: number): HTMLElement {
  const isSent = files[0]?.loads !== 'never';
  // An importer comes before its imports. One that loads at another stage, or later, can't be their parent here.
  const earlier = new Set<string | undefined>();
  const byImporter = groupBy(files, ({ path, importedBy }) => {
    const parent = earlier.has(importedBy) ? importedBy : undefined;
    earlier.add(path);
    return parent;
  });
  const branch = (file: PageFile): Child[] => {
    const name = [element('span', { class: `swatch ${file.kind}` }), pathText(file.path), levelBadge(file.level)];
    const imports = byImporter.get(file.path);
    byImporter.delete(file.path);
    return [
      tokenRow(name, file.reason, isSent ? file.tokens : undefined, mostTokens),
      imports && steppedList(imports, 8, branch),
    ];
  };
  const total = isSent
    ? `, ${count(
        sum(files, ({ tokens }) => tokens),
        'token',
      )}`
    : '';
  return element(
    'details',
    { class: 'stage', open: true },
    element('summary', {}, title, element('small', {}, count(files.length, 'file') + total)),
    steppedList(byImporter.get(undefined) ?? [], 6, branch),
  );
}

export function hierarchyPanel({ files }: PageData): HTMLElement {
  const mostTokens = mostTokensOf(files);
  const byStage = groupBy(files, ({ loads }) => loads);
  return panel(
    'hierarchy',
    'Load order',
    'Files as they are sent, each with its imports below it.',
    ...STAGES.map(({ loads, title }) => byStage.has(loads) && stage(title, byStage.get(loads) ?? [], mostTokens)),
    files.length === 0 && emptyNote('No memory files found.'),
  );
}
