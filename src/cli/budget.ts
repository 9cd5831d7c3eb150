import { budget } from '../commands/budget.ts';
import { renderBudget } from '../report/budget.ts';
import { renderJson } from '../report/json.ts';
import { type Command, MODEL_FLAGS } from './command.ts';
import { currentTerminal, print, tell } from './io.ts';

export const budgetCommand: Command = {
  usage: 'budget',
  description: 'Show where the tokens of memory go, at launch and after reading a file',
  flags: [['--format <format>', 'text or json'], ...MODEL_FLAGS],
  async run(_, flags) {
    const format = flags.choice('format', ['text', 'json']);
    const result = await budget(flags.common);
    for (const notice of result.notices) tell(notice);
    print(format === 'json' ? renderJson(result) : renderBudget(result, currentTerminal()));
    return 0;
  },
};
