import { TEMPLATE_NAMES } from '../commands/new/bodies.ts';
import { planNewRule } from '../commands/new/new-rule.ts';
import { renderJson } from '../report/json.ts';
import { renderNewRule } from '../report/new-rule.ts';
import { type Command, MODEL_FLAGS } from './command.ts';
import { currentTerminal, print, tell } from './io.ts';
import { writeFiles } from './write-files.ts';

export const newCommand: Command = {
  usage: 'new <name> [...globs]',
  description: 'Write a rule in .claude/rules, and show which files it reaches',
  flags: [
    ['--paths <globs>', 'The files that the rule is for; takes several patterns'],
    ['--template <template>', `${TEMPLATE_NAMES.join(', ')} (default: the first)`],
    ['--force', 'Write the rule even if it would never load'],
    ['--format <format>', 'text or json'],
    ...MODEL_FLAGS,
  ],
  async run([name, ...morePaths], flags) {
    if (name === undefined) throw new Error('name the rule, as in: memlint new api --paths "src/api/**"');
    const format = flags.choice('format', ['text', 'json']);
    const paths = flags.all('paths');
    if (paths.length === 0 && morePaths.length > 0)
      throw new Error(`a rule has one name; if "${morePaths[0]}" is a pattern, put --paths before it`);
    const { result, root, changes } = await planNewRule({
      ...flags.common,
      name,
      paths: [...paths, ...morePaths],
      template: flags.choice('template', TEMPLATE_NAMES),
      force: flags.isSet('force'),
    });
    writeFiles(root, changes);
    for (const notice of result.notices) tell(notice);
    print(format === 'json' ? renderJson(result) : renderNewRule(result, currentTerminal()));
    return 0;
  },
};
