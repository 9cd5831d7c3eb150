import type { Cost, SplitResult } from '../commands/split/split.ts';
import { count, digits, percent } from '../util/words.ts';
import { briefFindings } from './brief-findings.ts';
import { hanging, type Terminal } from './terminal-text.ts';

const MEASURES: [keyof Cost, string][] = [
  ['launch', 'at launch'],
  ['median', 'after a read, median'],
  ['max', 'after a read, most'],
];

function change(before: number, after: number): string {
  const share = before && Math.abs(after - before) / before;
  return `${digits(before)} → ${digits(after)}${share < 0.005 ? '' : ` (${percent(share)} ${after < before ? 'less' : 'more'})`}`;
}

function reachOfExisting({
  files,
  sharedFiles,
  neededFiles,
}: NonNullable<SplitResult['rules'][number]['existing']>): string {
  const others = files > sharedFiles ? ` and ${count(files - sharedFiles, 'other')}` : '';
  const shared = sharedFiles < neededFiles ? `${digits(sharedFiles)} of the ${digits(neededFiles)}` : 'all the';
  return `reaches ${shared} files that the text is about${others}`;
}

function describeWrites({ rules, file }: SplitResult): string {
  const extended = rules.filter(({ appended }) => appended).length;
  const steps = [
    ...(extended < rules.length ? [`wrote ${count(rules.length - extended, 'rule')}`] : []),
    ...(extended > 0 ? [`added to ${count(extended, 'existing rule')}`] : []),
  ].join(', ');
  return `${steps.charAt(0).toUpperCase()}${steps.slice(1)} and shortened ${file}.`;
}

export function renderSplit(result: SplitResult, terminal: Terminal): string {
  const { colors, width } = terminal;
  const { file, rules, before, after, findings, written } = result;
  const title = (text: string) => hanging('', text, width, colors.bold);
  const sectionsIn = (rule: string | null) =>
    result.sections
      .filter((section) => section.rule === rule)
      .flatMap(({ title, line, tokens, reason }) =>
        hanging(
          `${String(line).padStart(6)}  `,
          `${title} (${count(tokens, 'token')}): ${reason}`,
          width,
          String,
          colors.dim,
        ),
      );
  const staying = sectionsIn(null);
  const plan = [
    ...rules.flatMap(({ path, paths, files, appended, existing }) => [
      ...title(appended ? `To the end of the existing ${path}` : `To ${path}`),
      ...hanging('  paths: ', `${paths.join(', ')} (${count(files, 'file')})`, width, colors.cyan, colors.dim),
      ...sectionsIn(path),
      ...(existing
        ? hanging(
            '  ',
            appended
              ? `This rule ${reachOfExisting(existing)}.`
              : `${existing.path} already ${reachOfExisting(existing)}; add --append to put the text there.`,
            width,
          )
        : []),
      '',
    ]),
    ...(staying.length > 0 ? [...title(`Stays in ${file}`), ...staying, ''] : []),
  ];
  const outcome =
    rules.length === 0
      ? title(
          staying.length === 0
            ? `Nothing to move: ${file} has no headings.`
            : 'Nothing to move. To give a section a scope yourself, add --paths "SECTION=GLOB".',
        )
      : [
          ...title('Tokens, estimated'),
          ...MEASURES.flatMap(([key, label]) =>
            hanging(`  ${label.padEnd(22)}`, change(before[key], after[key]), width),
          ),
          '',
          ...(findings.length > 0 ? [...title('New in the audit'), ...briefFindings(findings, terminal), ''] : []),
          ...title(
            written
              ? describeWrites(result)
              : 'Nothing was changed. Add --write to carry this out, or adjust it with --only, --keep and --paths.',
          ),
        ];
  return `${[...plan, ...outcome].join('\n')}\n`;
}
