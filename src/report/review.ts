// `memlint review` for people: what is answered and what is due, and what became of a list of answers.
import type { Taken } from '../commands/review/answers.ts';
import type { ReviewPacket } from '../commands/review/packet.ts';
import { count, digits, shorten } from '../util/words.ts';
import { hanging, printable, type Terminal } from './terminal-text.ts';

const MOST_FILES = 40;

function table({ files }: ReviewPacket, { colors }: Terminal): string[] {
  const shown = files.length > MOST_FILES ? files.filter(({ due }) => due > 0).slice(0, MOST_FILES) : files;
  const rows = shown.map(({ file, answered, due, changed, isPersonal }) => {
    const asides = [isPersonal && 'personal', changed > 0 && `${digits(changed)} with changed evidence`].filter(
      Boolean,
    );
    const aside = asides.length > 0 ? colors.dim(` (${asides.join('; ')})`) : '';
    return `${digits(answered).padStart(8)}  ${digits(due).padStart(5)}  ${colors.cyan(printable(shorten(file, 300)))}${aside}`;
  });
  const rest = files.length - shown.length;
  return [
    colors.dim('answered    due  file'),
    ...rows,
    ...(rest > 0 ? [colors.dim(`and ${count(rest, 'more file')}`)] : []),
    '',
  ];
}

/** `command` is what was typed, with the arguments that narrow it. */
export function renderReviewStatus(packet: ReviewPacket, command: string, terminal: Terminal): string {
  const { colors, width } = terminal;
  const { passages, answered, due, false: judgedFalse } = packet.summary;
  if (passages === 0) return `No passages to review${command.endsWith('review') ? '' : ' here'}.\n`;
  const steps = [
    judgedFalse > 0 && [`See the ${count(judgedFalse, 'statement')} that a model judged false`, 'memlint audit'],
    due > 0 && ['Have your Claude Code judge what is due', `${command} --run`],
    due > 0 && ['Or give any agent its task', `${command} --format json`],
    due > 0 && ['and keep what it answers', 'memlint review --answers FILE'],
  ].flatMap((step) => (step ? `${step[0]}: ${colors.cyan(printable(step[1] ?? ''))}` : []));
  const verdict = `${digits(answered)} of ${count(passages, 'passage')} answered, ${due > 0 ? digits(due) : 'none'} due.`;
  return `${[...table(packet, terminal), ...hanging('', verdict, width, colors.bold), ...steps].join('\n')}\n`;
}

/** Such as "3 true, 1 false". Empty if there is none. */
export const listOfVerdicts = (verdicts: Taken['verdicts']): string =>
  Object.entries(verdicts)
    .flatMap(([verdict, amount]) => (amount > 0 ? `${digits(amount)} ${verdict}` : []))
    .join(', ');

export function renderTaken({ kept, verdicts, refused }: Taken, { colors, width }: Terminal): string {
  const outcome = `Kept ${count(kept, 'answer')}${kept > 0 ? ` (${listOfVerdicts(verdicts)})` : ''}${refused.length > 0 ? `, and refused ${digits(refused.length)}` : ''}.`;
  const lines = [
    ...refused.flatMap(({ index, id = 'no id', reason }) =>
      hanging('refused: ', `answer ${index + 1} (${shorten(id, 40)}): ${reason}`, width, String, colors.red),
    ),
    ...hanging('', outcome, width, colors.bold),
    ...(refused.length > 0 ? ['Mend the refused answers, and send only those again.'] : []),
    ...(verdicts.false > 0 ? [`See what was judged false: ${colors.cyan('memlint audit')}`] : []),
  ];
  return `${lines.join('\n')}\n`;
}
