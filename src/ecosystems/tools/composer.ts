import type { Ecosystem } from '../ecosystem.ts';
import { COMMON_FLAGS, readArguments } from '../shared/command-line.ts';
import { readJson, tableAt } from '../shared/data.ts';
import { builtInsWith, packageName, readScripts, scriptCall } from '../shared/scripts.ts';

const BUILT_INS = builtInsWith(
  `about archive browse bump check-platform-reqs clear-cache create-project depends diagnose dump-autoload dumpautoload
  fund global licenses prohibits reinstall require search self-update show status suggests validate`,
);

export const composer: Ecosystem = {
  name: 'Composer',
  commands: {
    programs: ['composer'],
    manifests: ['composer.json'],
    searchesUpward: true,
    taskNoun: 'script',
    readCall(words) {
      const args = readArguments(words, COMMON_FLAGS);
      return args && scriptCall(args, BUILT_INS);
    },
    readTasks(files, manifest) {
      const aliases = Object.values(tableAt(readJson(files, manifest), 'scripts-aliases'));
      return readScripts(files, manifest, aliases.flat().map(String));
    },
    workspaceName: packageName,
  },
};
