import { compareText, groupBy } from '../../../util/collections.ts';
import { count, digits } from '../../../util/words.ts';
import type { PageData, PageFinding } from '../data.ts';
import { button, element, fill } from './dom.ts';
import { findingCard, SEVERITY_NAMES } from './finding-card.ts';
import { emptyNote, panel, showInSteps } from './parts.ts';

/** Goes to the findings of one file. */
export type ShowFindings = (file: string) => void;

/** Few enough to leave the other panels within reach. */
const FIRST_FINDINGS = 5;

interface Filter {
  control: HTMLInputElement | HTMLSelectElement;
  accepts(finding: PageFinding): boolean;
}

/** A menu of the values that findings have, each with its count. */
function menuFilter(
  findings: readonly PageFinding[],
  name: string,
  anyLabel: string,
  choiceOf: (finding: PageFinding) => string,
): Filter & { choose(choice: string): void } {
  const groups = [...groupBy(findings, choiceOf)].sort(([a], [b]) => compareText(a, b));
  const control = element(
    'select',
    { 'aria-label': name },
    element('option', {}, anyLabel),
    ...groups.map(([choice, own]) => element('option', {}, `${choice} (${digits(own.length)})`)),
  );
  return {
    control,
    accepts: (finding) => control.selectedIndex === 0 || groups[control.selectedIndex - 1]?.[0] === choiceOf(finding),
    choose(choice) {
      control.selectedIndex = groups.findIndex(([other]) => other === choice) + 1;
    },
  };
}

function textFilter(): Filter {
  const control = element('input', { type: 'search', placeholder: 'Search', 'aria-label': 'Search the findings' });
  const accepts = ({ rule, file, message, cause, notes, remedy, excerpt }: PageFinding) => {
    const text = [rule, file, message, cause, ...notes, remedy, excerpt?.text].join('\n').toLowerCase();
    return control.value
      .toLowerCase()
      .split(/\s+/)
      .every((word) => text.includes(word));
  };
  return { control, accepts };
}

export function findingsPanel({ findings }: PageData): { panel: HTMLElement; showFindings: ShowFindings } {
  const byFile = menuFilter(findings, 'File', 'All files', ({ file }) => file);
  const filters = [
    textFilter(),
    menuFilter(findings, 'Severity', 'All severities', ({ severity }) => SEVERITY_NAMES[severity]),
    menuFilter(findings, 'Rule', 'All rules', ({ rule }) => rule),
    byFile,
  ];
  const status = element('span', { role: 'status' });
  const results = element('div');
  const clear = button(
    { class: 'link' },
    () => {
      form.reset();
      update();
      filters[0]?.control.focus();
    },
    'Clear the filters',
  );
  const form = element('form', { class: 'filters' }, ...filters.map(({ control }) => control));

  function update(): void {
    const shown = findings.filter((finding) => filters.every((filter) => filter.accepts(finding)));
    const list = element('ul', { class: 'findings' });
    clear.hidden = shown.length === findings.length;
    fill(status, `${clear.hidden ? '' : `${digits(shown.length)} of `}${count(findings.length, 'finding')}`);
    fill(results, list, showInSteps(list, shown, FIRST_FINDINGS, findingCard));
  }
  form.addEventListener('input', update);
  form.addEventListener('submit', (event) => event.preventDefault());
  update();

  const content =
    findings.length > 0
      ? [form, element('p', { class: 'tally' }, status, clear), results]
      : [emptyNote('No problems found.')];
  const whole = panel('findings', 'Findings', 'What goes wrong, the evidence, and the fix.', ...content);
  return {
    panel: whole,
    showFindings(file) {
      form.reset();
      byFile.choose(file);
      update();
      byFile.control.focus({ preventScroll: true });
      whole.scrollIntoView();
    },
  };
}
