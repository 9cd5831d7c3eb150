import { runAudit } from '../engine/audit.ts';
import { renderJson } from '../report/json.ts';
import { renderTerminal } from '../report/terminal.ts';
import { type Command, MODEL_FLAGS } from './command.ts';
import { currentTerminal, print, tell } from './io.ts';

export const auditCommand: Command = {
  usage: 'audit [...paths]',
  description: 'Check the memory files of a project (the default command)',
  flags: [
    ['--format <format>', 'text or json'],
    ['--max-warnings <count>', 'Exit 1 when there are more warnings than this'],
    ...MODEL_FLAGS,
  ],
  async run(paths, flags) {
    const format = flags.choice('format', ['text', 'json']);
    const mostWarnings = flags.wholeNumber('max-warnings') ?? Infinity;
    const { result, diagnostics } = await runAudit({ ...flags.common, paths });
    for (const notice of result.notices) tell(notice);
    print(format === 'json' ? renderJson(result) : renderTerminal(result, diagnostics, currentTerminal()));
    return result.summary.errors > 0 || result.summary.warnings > mostWarnings ? 1 : 0;
  },
};
