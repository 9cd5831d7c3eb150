import { Auditor } from '../commands/auditor.ts';
import { renderExplain } from '../report/explain.ts';
import { renderJson } from '../report/json.ts';
import { ADD_DIR_FLAG, type Command, MODEL_FLAGS } from './command.ts';
import { currentTerminal, print, tell } from './io.ts';

export const explainCommand: Command = {
  usage: 'explain [...files]',
  description:
    'Show what loads at launch, what reading each file adds, and what never loads; for a memory file, when it loads; for FILE:LINE, its claims',
  flags: [
    ['--text', 'Add the text of each file as Claude gets it'],
    ['--format <format>', 'text or json'],
    ...MODEL_FLAGS,
    ADD_DIR_FLAG,
  ],
  async run(files, flags) {
    const format = flags.choice('format', ['text', 'json']);
    const result = await new Auditor(flags.common).explain({ files, text: flags.isSet('text') });
    for (const notice of result.notices) tell(notice);
    print(format === 'json' ? renderJson(result) : renderExplain(result, currentTerminal()));
    return 0;
  },
};
