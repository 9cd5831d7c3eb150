import type { State } from '../../repository/state.ts';
import { join, parentOf } from '../../util/paths.ts';
import type { Definitions, Ecosystem, NameKind } from '../ecosystem.ts';
import { argumentReader, namesOf } from '../shared/command-line.ts';
import { doubtFrom, UNSEEN_RULES } from '../shared/definitions.ts';

const readArguments = argumentReader({
  valued: `--alias-style --ceiling --chooser --color --command-color --cygpath --dotenv-command -F --dotenv-filename -E
    --dotenv-path --dump-format --group --jobs --list-heading --list-prefix --shell --shell-arg --tempdir
    --timestamp-format`,
  switches: `-n --dry-run -q --quiet -u --unsorted -v --verbose -s --show --usage --explain --highlight --one --timestamp
    --unstable --yes`,
  uncheckable: `-f --justfile --justfile-name -d --working-directory -g --global-justfile --allow-missing --set -c
    --command --completions --evaluate -l --list --init`,
  handsOnAfter: (operands) => operands.length > 0,
});

/** just takes its file in any letter case. The usual spellings come first. */
const MANIFESTS = [
  ...new Set([
    'justfile',
    'Justfile',
    '.justfile',
    ...[...'justfile'].reduce(
      (starts, letter) => starts.flatMap((start) => [start + letter, start + letter.toUpperCase()]),
      ['', '.'],
    ),
  ]),
];
/** Bound the work on modules that load each other. */
const MOST_FILES = 500;
const MOST_CHARACTERS = 4_000_000;

const STRING_OR_COMMENT = /"(?:[^"\\]|\\.)*"?|'[^']*'?|`[^`]*`?|#.*/g;
const ALIAS = /^alias\s+([\w-]+)\s*:=/;
const IMPORT = /^import\??\s+x?["']([^"']+)/;
const MODULE = /^mod\??\s+([\w-]+)(?:\s*(?:#|$)|\s+x?["']([^"']+))/;
/** A setting or a variable has `:=` or no colon at all. A recipe may still be named `set` or `export`. */
const RECIPE = /^@?([\w-]+)(?:\s[^:]*)?:(?!=)/;

/** The lines that start at the margin, each with the indented ones that follow it. */
function itemsIn(content: string): { text: string; body: string }[] {
  const items: { text: string; body: string }[] = [];
  for (const line of content.replace(/\\\r?\n/g, ' ').split(/\r?\n/)) {
    const last = items.at(-1);
    if (/^\s*(?:#|$)/.test(line)) continue;
    if (!/^\s/.test(line)) items.push({ text: line.trim(), body: '' });
    else if (last) last.body += line;
  }
  return items;
}

function moduleFile(files: State, folder: string, name: string, written: string | undefined): string | undefined {
  const place = files.follow(folder, written ?? name);
  if (place === undefined) return undefined;
  const inFolder = ['mod.just', ...MANIFESTS.slice(0, 3)].map((one) => join(place, one));
  return [written ? place : `${place}.just`, ...inFolder].find((path) => files.hasFile(path));
}

function readRecipes(files: State, manifest: string): Definitions {
  const listed = new Map<string, string>();
  const unseen: { prefix: string; line: string }[] = [];
  const pending = [{ path: manifest, prefix: '' }];
  const load = (path: string | undefined, prefix: string, line: string) => {
    if (path === undefined || !files.hasFile(path) || pending.length > MOST_FILES) unseen.push({ prefix, line });
    else if (!pending.some((one) => one.path === path && one.prefix === prefix)) pending.push({ path, prefix });
  };
  let characters = 0;
  for (const { path, prefix } of pending) {
    const content = characters > MOST_CHARACTERS ? undefined : files.text(path);
    characters += content?.length ?? 0;
    if (content === undefined) unseen.push({ prefix, line: path });
    for (const { text, body } of itemsIn(content ?? '')) {
      const [, imported] = IMPORT.exec(text) ?? [];
      const [, module, written] = MODULE.exec(text) ?? [];
      const name = module ?? ALIAS.exec(text)?.[1] ?? RECIPE.exec(text.replace(STRING_OR_COMMENT, ''))?.[1];
      if (name) listed.set(prefix + name, body);
      if (imported) load(files.follow(parentOf(path), imported), prefix, imported);
      if (module) {
        const file = prefix.split('::').length > 5 ? undefined : moduleFile(files, parentOf(path), module, written);
        load(file, `${prefix}${module}::`, text);
      }
      // With this setting, just also tries the justfiles of the folders above.
      if (/^set\s+fallback(?!\s*:=\s*false)/.test(text)) unseen.push({ prefix, line: text });
    }
  }
  return {
    listed,
    doubt: (name) =>
      doubtFrom(
        unseen.filter(({ prefix }) => name.startsWith(prefix)).map(({ line }) => line),
        UNSEEN_RULES,
      ),
  };
}

const RECIPES: NameKind = {
  noun: 'recipe',
  family: 'task',
  manifests: MANIFESTS,
  followsIncludes: true,
  reach: 'upward',
  read: readRecipes,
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
