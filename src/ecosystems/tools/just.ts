import type { Ecosystem, NameKind } from '../ecosystem.ts';
import { argumentReader, namesOf } from '../shared/command-line.ts';
import { doubtFrom } from '../shared/definitions.ts';
import { type RecipeSyntax, readRecipes, UNSEEN_RULES } from '../shared/recipes.ts';

const readArguments = argumentReader({
  valued: `--alias-style --ceiling --chooser --color --command-color --cygpath --dotenv-command -F --dotenv-filename -E
    --dotenv-path --dump-format --group --jobs --shell --shell-arg --tempdir --timestamp-format`,
  uncheckable: `-f --justfile --justfile-name -d --working-directory -g --global-justfile --allow-missing --set -c
    --command --completions --evaluate -l --list --init`,
  handsOnAfter: (operands) => operands.length > 0,
});

const SYNTAX: RecipeSyntax = { body: /^\s/, include: /^import\??\s+(\S.*)/ };
const ALIAS_OR_MODULE = /^(?:alias\s+([\w-]+)\s*:=|mod\??\s+([\w-]+)(?:\s*$|\s+["']))/;
/** A setting or a variable has `:=` or no colon at all. A recipe may still be named `set` or `export`. */
const RECIPE = /^@?([\w-]+)(?:\s[^:]*)?:(?!=)/;

function nameIn(line: string): string | undefined {
  const [, alias, module] = ALIAS_OR_MODULE.exec(line) ?? [];
  return alias ?? module ?? RECIPE.exec(line.replace(/"[^"]*"|'[^']*'|`[^`]*`/g, ''))?.[1];
}

const RECIPES: NameKind = {
  noun: 'recipe',
  family: 'task',
  manifests: ['justfile', 'Justfile', '.justfile', 'JUSTFILE'],
  followsIncludes: true,
  reach: 'upward',
  read(files, manifest) {
    const { lines, unseen } = readRecipes(files, manifest, SYNTAX);
    const listed = new Map<string, string>();
    for (const { text, body } of lines) {
      const name = nameIn(text);
      if (name) listed.set(name, body);
      // With this setting, just also tries the justfiles of the folders above.
      if (/^set\s+fallback(?!\s*:=\s*false)/.test(text)) unseen.push(text);
    }
    return {
      listed,
      // Of `module::recipe`, only the module is checked.
      accepts: (name) => listed.has(name.split('::')[0] ?? name),
      doubt: () => doubtFrom(unseen, UNSEEN_RULES),
    };
  },
};

export const just: Ecosystem = {
  name: 'just',
  commands: {
    programs: ['just'],
    kinds: [RECIPES],
    readCall(words) {
      const args = readArguments(words);
      // The words after the first may be the recipe's arguments.
      return args && { names: namesOf(RECIPES, args.operands.slice(0, 1)) };
    },
  },
};
