// The text of `memlint rules`, and of the rule reference that is generated from it.
import type { Example, Rule } from '../rule-api/rule.ts';
import { groupBy } from '../util/collections.ts';
import { digits } from '../util/words.ts';
import { hanging, printableLines, type Terminal, wrap } from './terminal-text.ts';

const GROUP_TITLES: Record<Rule['group'], string> = {
  core: 'Core',
  drift: 'Drift and hygiene',
  deep: 'With --deep',
  advice: 'With --advice',
};

const paragraphsOf = (rule: Rule) => rule.explanation.split('\n\n').map((paragraph) => paragraph.replaceAll('\n', ' '));

/** Each file of an example: a caption, and the text if it has any. */
function filesOf({ history = [], files }: Example): [caption: string, text: string][] {
  return [...history, files].flatMap((step, index) =>
    Object.entries(step).map(([name, content]): [string, string] => {
      const path = index < history.length ? `${name}, in commit ${index + 1}` : name;
      if (typeof content === 'string') return [path, printableLines(content.trimEnd())];
      if ('encoding' in content) return [`${path}, saved as UTF-16`, content.text.trimEnd()];
      return [`${path}, this ${digits(content.times)} times`, content.repeat.trimEnd()];
    }),
  );
}

const optionsOf = (rule: Rule) => Object.entries(rule.options ?? {});

export function renderRuleList(rules: readonly Rule[], { colors, width }: Terminal): string {
  const idWidth = Math.max(...rules.map(({ id }) => id.length));
  const groups = [...groupBy(rules, ({ group }) => group)].flatMap(([group, members]) => [
    colors.bold(GROUP_TITLES[group]),
    ...members.flatMap(({ id, severity, summary }) =>
      hanging(`  ${id.padEnd(idWidth)}  ${severity.padEnd(7)}  `, summary, width),
    ),
    '',
  ]);
  return `${[...groups, 'Run `memlint rules ID` for one rule, with examples.'].join('\n')}\n`;
}

export function renderRule(rule: Rule, { colors, width }: Terminal): string {
  const prose = (text: string) => wrap(text, Math.min(width, 100));
  const example = (title: string, which: Example) => [
    '',
    colors.bold(title),
    ...filesOf(which).flatMap(([caption, text]) => [
      `  ${colors.cyan(caption)}`,
      ...(text ? text.split('\n').map((line) => `    ${line}`.trimEnd()) : []),
    ]),
  ];
  const lines = [
    ...prose(`${rule.id} (${rule.severity}): ${rule.summary}`).map(colors.bold),
    ...paragraphsOf(rule).flatMap((paragraph) => ['', ...prose(paragraph)]),
    ...optionsOf(rule).flatMap(([name, option]) => [
      '',
      ...prose(`Option ${name} (default ${option.default ?? 'none'}): ${option.description}.`),
    ]),
    ...example('Failing', rule.examples.failing),
    ...example('Passing', rule.examples.passing),
  ];
  return `${lines.join('\n')}\n`;
}

export function renderRuleReference(rules: readonly Rule[]): string {
  const example = (title: string, which: Example) => {
    const text = filesOf(which).map(([caption, content]) => `==> ${caption} <==${content && `\n${content}`}`);
    return `${title}:\n\n\`\`\`\`text\n${text.join('\n')}\n\`\`\`\``;
  };
  const tables = [...groupBy(rules, ({ group }) => group)].flatMap(([group, members]) => [
    `**${GROUP_TITLES[group]}**`,
    [
      '| rule | default | reports |',
      '|---|---|---|',
      ...members.map(({ id, severity, summary }) => `| [${id}](#${id}) | ${severity} | ${summary} |`),
    ].join('\n'),
  ]);
  const pages = rules.flatMap((rule) => [
    `## ${rule.id}`,
    ...paragraphsOf(rule).map((paragraph) => wrap(paragraph, 120).join('\n')),
    ...optionsOf(rule).map(
      ([name, option]) => `Option \`${name}\` (default ${option.default ?? 'none'}): ${option.description}.`,
    ),
    example('Failing', rule.examples.failing),
    example('Passing', rule.examples.passing),
  ]);
  const introduction = `An **error** means that a file provably does not do what its author meant. A **warning** is very likely wrong, or over a
documented limit. An **info** finding, shown as a note, never fails a run. Two files *load together* when both load at
launch, or both are loaded once one same file has been read.`;
  return `${['<!-- Generated from rules/ by `npm run generate`. -->\n# Rules', introduction, ...tables, ...pages].join('\n\n')}\n`;
}
