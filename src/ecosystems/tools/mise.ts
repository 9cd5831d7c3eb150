import type { State } from '../../repository/state.ts';
import { isRecord, once } from '../../util/collections.ts';
import { below, join, lineage } from '../../util/paths.ts';
import type { Call, Definitions, Ecosystem, NameKind, Word } from '../ecosystem.ts';
import { builtInsOf, taskCall } from '../shared/built-ins.ts';
import { argumentReader, namesOf, partOf } from '../shared/command-line.ts';
import { readToml, stringsIn, tableAt } from '../shared/data.ts';
import { doubtFrom, MAY_BE_COMMAND } from '../shared/definitions.ts';
import { configuredFolderOf, isForEnvironment, PERSONAL_MISE_FILES, SHARED_MISE_FILES } from '../shared/mise-files.ts';
import { runsCommand } from '../shared/scripts.ts';

const MANIFESTS = [...SHARED_MISE_FILES, ...PERSONAL_MISE_FILES];
const TASK_FOLDERS = ['mise-tasks', '.mise-tasks', '.mise/tasks', '.config/mise/tasks', 'mise/tasks'];
/** Each TOML file in one of these is part of the configuration. */
const PART_FOLDERS = ['.config/mise/conf.d', '.mise/conf.d', 'mise/conf.d'];
/** In the header of a task's script, as in `#MISE alias="b"`. */
const ALIAS_COMMENT = /^(?:#|\/\/) ?\[?MISE\]? +alias(?:es)? *=(.*)/gim;

const BUILT_INS = builtInsOf({
  winning: `activate b backends bin-paths cache cfg completion config deactivate doctor dr e edit en env exec fmt gen generate
    github help i implode install install-into latest link list ln lock ls ls-remote mcp outdated p plugins prep prepare prune
    r registry remove reshim rm search self-update set settings sh shell shell-alias sync t tasks test-tool tool tool-alias
    tool-stub trust u uninstall unset unuse up upgrade use v version w watch where which x`,
  everyday: 'activate env i lock tasks trust up use',
});

/** How many words come before the task's name, as two do in `tasks run build`. */
const runWordsOf = (operands: readonly Word[]) =>
  /^(?:(?:tasks?|t) )?(?:run|r) |^(?:watch|w) /
    .exec(
      `${operands
        .slice(0, 2)
        .map(({ text }) => text)
        .join(' ')} `,
    )?.[0]
    .match(/ /g)?.length ?? 0;

const readArguments = argumentReader({
  folder: '-C --cd',
  valued: '-j --jobs -o --output -s --shell -t --tool --timeout',
  switches: '-c --continue-on-error -f --force -n --dry-run -q --quiet -r --raw -S --silent -v --verbose -y --yes',
  uncheckable: '-E --env',
  handsOnAfter: (operands) => operands.length > runWordsOf(operands),
});

/** The configuration of one folder that counts in any environment. */
const configsOf = (files: State, root: string) => [
  ...MANIFESTS.map((name) => join(root, name)).filter((path) => files.hasFile(path)),
  ...PART_FOLDERS.flatMap((folder) => files.filesIn(join(root, folder))).filter((path) => path.endsWith('.toml')),
];

const environmentConfigsOf = (files: State, root: string) =>
  files.filesIn(root).filter((path) => path.endsWith('.toml') && isForEnvironment(below(root, path) ?? ''));

function readTasks(files: State, manifest: string, configsIn = configsOf): Definitions {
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
  for (const root of lineage(configuredFolderOf(manifest) ?? '')) {
    const configs = configsIn(files, root);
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
  personalManifests: PERSONAL_MISE_FILES,
  followsIncludes: true,
  reach: 'upward',
  read(files, manifest) {
    const ofEnvironments = once(() => readTasks(files, manifest, environmentConfigsOf).listed);
    return { ...readTasks(files, manifest), accepts: (name) => ofEnvironments().has(name) };
  },
};

/** Without `run`, only a colon tells a task from a command that mise may have gained. */
const TASKS_OR_COMMANDS: NameKind = {
  ...TASKS,
  read(files, manifest) {
    const tasks = TASKS.read(files, manifest);
    return {
      ...tasks,
      doubt: (name) =>
        name.includes(':') ? tasks.doubt?.(name) : { ...MAY_BE_COMMAND, unseen: tasks.doubt?.(name)?.unseen },
    };
  },
};

function readCall(words: readonly Word[]): Call | undefined {
  const args = readArguments(words);
  if (!args) return undefined;
  const runWords = runWordsOf(args.operands);
  const word = args.operands[runWords];
  if (runWords === 0 && !word?.text.includes(':'))
    return taskCall(args, { builtIns: BUILT_INS, afterRun: TASKS, bare: TASKS_OR_COMMANDS });
  if (!word) return undefined;
  // In a monorepo, `//web:build` is the task `build` of the folder `web`.
  const [prefix = '', folder] = /^(?:\/\/([^:]*))?:/.exec(word.text) ?? [];
  const further = folder === undefined ? words.filter((_, at) => words[at - 1]?.text === ':::') : [];
  return { folder: folder ?? args.folder, names: namesOf(TASKS, [partOf(word, prefix.length), ...further]) };
}

export const mise: Ecosystem = {
  name: 'mise',
  commands: {
    programs: ['mise'],
    kinds: [TASKS, TASKS_OR_COMMANDS],
    readCall,
    hidesTask: (files, manifest, name) => !runsCommand(readTasks(files, manifest), `mise ${name}`),
  },
};
