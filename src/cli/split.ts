import { planSplit } from '../commands/split/split.ts';
import { renderJson } from '../report/json.ts';
import { renderSplit } from '../report/split.ts';
import { type Command, MODEL_FLAGS } from './command.ts';
import { currentTerminal, print, tell } from './io.ts';
import { writeFiles } from './write-files.ts';

export const splitCommand: Command = {
  usage: 'split <file>',
  description: 'Propose moving sections of a large CLAUDE.md into scoped rules',
  flags: [
    ['--write', 'Carry out the plan'],
    ['--append', 'Add to an existing rule with the same reach, in place of a new one'],
    ['--only <section>', 'Move just this section, named by its heading or line; may be repeated'],
    ['--keep <section>', 'Leave this section where it is; may be repeated'],
    ['--paths <section=globs>', 'Move this section with this scope; may be repeated'],
    ['--format <format>', 'text or json'],
    ...MODEL_FLAGS,
  ],
  async run([file], flags) {
    if (file === undefined) throw new Error('name the file to split, as in: memlint split CLAUDE.md');
    const format = flags.choice('format', ['text', 'json']);
    const [only, keep, paths] = ['only', 'keep', 'paths'].map((name) => flags.all(name));
    const plan = await planSplit({ ...flags.common, file, only, keep, paths, append: flags.isSet('append') });
    const written = flags.isSet('write') && plan.changes.length > 0;
    if (written) writeFiles(plan.root, plan.changes);
    const result = { ...plan.result, written };
    for (const notice of result.notices) tell(notice);
    print(format === 'json' ? renderJson(result) : renderSplit(result, currentTerminal()));
    return 0;
  },
};
