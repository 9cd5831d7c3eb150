import type { Ecosystem } from '../ecosystem.ts';
import { COMMON_FLAGS, callOf, type FlagSyntax, readArguments } from '../shared/command-line.ts';
import { type RecipeSyntax, readRecipes } from '../shared/recipes.ts';

const FLAGS: FlagSyntax = { ...COMMON_FLAGS, uncheckable: [...COMMON_FLAGS.uncheckable, '--justfile'] };

/** The name of a recipe, an alias or a module, unless the line assigns a string to it. */
const DEFINITION = /^(?:alias +|mod\?? +|@)?([\w-]+)(?![^:]*:=.*["'`])/;

const SYNTAX: RecipeSyntax = {
  namesIn: (line) => DEFINITION.exec(line)?.slice(1) ?? [],
  // With this setting, just also tries the justfiles of the folders above.
  openEnded: /^set fallback/,
};

export const just: Ecosystem = {
  name: 'just',
  commands: {
    programs: ['just'],
    manifests: ['justfile', 'Justfile', '.justfile', 'JUSTFILE'],
    searchesUpward: true,
    taskNoun: 'recipe',
    readCall(words) {
      const args = readArguments(words, FLAGS);
      // The words after the first may be the recipe's arguments.
      return args && callOf(args, args.operands.slice(0, 1));
    },
    readTasks: (files, manifest) => readRecipes(files, manifest, SYNTAX),
  },
};
