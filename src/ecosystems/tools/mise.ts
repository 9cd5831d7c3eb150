import type { State } from '../../repository/state.ts';
import { isRecord } from '../../util/collections.ts';
import { below, join, lineage, parentOf } from '../../util/paths.ts';
import type { Definitions, Ecosystem, NameKind } from '../ecosystem.ts';
import { argumentReader, namesOf, partOf } from '../shared/command-line.ts';
import { readToml, stringsIn, tableAt } from '../shared/data.ts';
import { doubtFrom } from '../shared/definitions.ts';

const MANIFESTS = [
  'mise.toml',
  '.mise.toml',
  'mise/config.toml',
  '.mise/config.toml',
  '.config/mise.toml',
  '.config/mise/config.toml',
];
const TASK_FOLDERS = ['mise-tasks', '.mise-tasks', '.mise/tasks', '.config/mise/tasks', 'mise/tasks'];
/** Each TOML file in one of these is part of the configuration. */
const PART_FOLDERS = ['.config/mise/conf.d', '.mise/conf.d', 'mise/conf.d'];
/** In the header of a task's script, as in `#MISE alias="b"`. */
const ALIAS_COMMENT = /^(?:#|\/\/) ?\[?MISE\]? +alias(?:es)? *=(.*)/gim;

const readArguments = argumentReader({
  folder: '-C --cd',
  valued: '-j --jobs -o --output -s --shell -t --tool --timeout',
  uncheckable: '-E --env',
  handsOnAfter: (operands) => operands.length > 1,
});

/** The folder whose tasks a manifest defines: `web` for web/.config/mise.toml. */
const rootOf = (manifest: string) => parentOf(manifest).replace(/(?:^|\/)(?:\.config(?:\/mise)?|\.?mise)$/, '');

function readTasks(files: State, manifest: string): Definitions {
  const listed = new Map<string, string>();
  const unseen: string[] = [];
  const addTable = (path: string, ...keys: string[]) => {
    const data = readToml(files, path);
    if (!data) unseen.push(path);
    for (const [name, task] of Object.entries(tableAt(data, ...keys))) {
      listed.set(name, stringsIn(isRecord(task) ? task.run : task).join('\n'));
      for (const alias of isRecord(task) ? stringsIn(task.alias ?? task.aliases) : []) listed.set(alias, '');
    }
  };
  const addScript = (folder: string, path: string) => {
    const name = (below(folder, path) ?? '').replaceAll('/', ':');
    const text = files.text(path) ?? '';
    listed.set(name, '').set(name.replace(/\.\w+$/, '').replace(/:_default$/, ''), text);
    for (const [, aliases = ''] of text.matchAll(ALIAS_COMMENT))
      for (const [alias] of aliases.matchAll(/[\w:.-]+/g)) listed.set(alias, '');
  };
  // The tasks of the folders above can be run too.
  for (const root of lineage(rootOf(manifest))) {
    const configs = [
      ...MANIFESTS.map((name) => join(root, name)).filter((path) => files.hasFile(path)),
      ...PART_FOLDERS.flatMap((folder) => files.filesIn(join(root, folder))).filter((path) => path.endsWith('.toml')),
    ];
    for (const path of configs) addTable(path, 'tasks');
    const includes = configs.flatMap((path) => stringsIn(tableAt(readToml(files, path), 'task_config').includes));
    for (const written of new Set(includes.length > 0 ? includes : TASK_FOLDERS)) {
      const place = files.follow(root, written);
      if (place && files.hasFile(place)) addTable(place);
      else if (place && files.hasFolder(place))
        for (const path of files.filesIn(place)) path.endsWith('.toml') ? addTable(path) : addScript(place, path);
      else if (!TASK_FOLDERS.includes(written)) unseen.push(written);
    }
  }
  return { listed, doubt: () => doubtFrom(unseen, 'includes tasks that memlint cannot see') };
}

const TASKS: NameKind = {
  noun: 'task',
  family: 'task',
  manifests: MANIFESTS,
  followsIncludes: true,
  reach: 'upward',
  read: readTasks,
};

export const mise: Ecosystem = {
  name: 'mise',
  commands: {
    programs: ['mise'],
    kinds: [TASKS],
    readCall(words) {
      const args = readArguments(words);
      const [first, second] = args?.operands ?? [];
      // `run` may be left out, but only a colon then tells a task from one of mise's own commands.
      const word = /^(?:run|r|watch)$/.test(first?.text ?? '') ? second : first?.text.includes(':') ? first : undefined;
      if (!args || !word) return undefined;
      // In a monorepo, `//web:build` is the task `build` of the folder `web`.
      const [prefix = '', folder] = /^(?:\/\/([^:]*))?:/.exec(word.text) ?? [];
      return { folder: folder ?? args.folder, names: namesOf(TASKS, [partOf(word, prefix.length)]) };
    },
  },
};
