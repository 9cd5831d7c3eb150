import { runAudit } from '../engine/audit.ts';
import { renderJson } from '../report/json.ts';
import { renderScorecard } from '../report/scorecard.ts';
import { renderTerminal } from '../report/terminal.ts';
import type { AuditOptions } from '../types.ts';
import { type Command, MODEL_FLAGS } from './command.ts';
import type { Flags } from './flags.ts';
import { currentTerminal, print, tell, withProgress } from './io.ts';

function ruleLevels(flags: Flags): AuditOptions['rules'] {
  const pairs = flags.all('rule').map((text) => {
    const [, id, level] = /^([^=]+)=(.*)$/.exec(text) ?? [];
    if (!id) throw new Error(`--rule takes ID=LEVEL, such as file-length=off, not "${text}"`);
    return [id, level === 'warn' ? 'warning' : level];
  });
  return Object.fromEntries(pairs);
}

export const auditCommand: Command = {
  usage: 'audit [...paths]',
  description: 'Check the memory files of a project (the default command)',
  flags: [
    ['--format <format>', 'text or json'],
    ['--scorecard', 'Show how fresh each file is; for one file, each check'],
    ['--quiet', 'Report errors only'],
    ['--max-warnings <count>', 'Exit 1 when there are more warnings than this'],
    ['--rule <id=level>', 'Set a rule to off, info, warning or error; may be repeated'],
    ['--deep', 'Also run the rules that search source text'],
    ['--advice', 'Also run the advice rules'],
    ...MODEL_FLAGS,
  ],
  async run(paths, flags) {
    const format = flags.choice('format', ['text', 'json']);
    const mostWarnings = flags.wholeNumber('max-warnings') ?? Infinity;
    const [scorecard, quiet, deep, advice] = ['scorecard', 'quiet', 'deep', 'advice'].map((name) => flags.isSet(name));
    const request = {
      ...flags.common,
      paths,
      rules: ruleLevels(flags),
      quiet,
      deep,
      advice,
      skipAges: format === 'text' && !scorecard,
    };
    const audit = await withProgress((progress) => runAudit({ ...request, progress }));
    const { result, diagnostics } = audit;
    if (!quiet) for (const notice of result.notices) tell(notice);
    print(
      format === 'json'
        ? renderJson(result)
        : scorecard
          ? renderScorecard(audit, currentTerminal())
          : renderTerminal(result, diagnostics, currentTerminal()),
    );
    return result.summary.errors > 0 || result.summary.warnings > mostWarnings ? 1 : 0;
  },
};
