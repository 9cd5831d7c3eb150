import type { State } from '../../repository/state.ts';
import { isRecord } from '../../util/collections.ts';
import { join, parentOf } from '../../util/paths.ts';
import type { Definitions, Ecosystem, NameKind } from '../ecosystem.ts';
import { argumentReader, isSentence, namesOf } from '../shared/command-line.ts';
import { readYaml, stringsIn, tableAt } from '../shared/data.ts';
import { doubtFrom, fitsPattern, UNREADABLE } from '../shared/definitions.ts';

const MANIFESTS = ['.yml', '.yaml', '.dist.yml', '.dist.yaml'].flatMap((end) => [`Taskfile${end}`, `taskfile${end}`]);
/** Bounds the work on files that include each other many times over. */
const MOST_STEPS = 50_000;

const readArguments = argumentReader({
  folder: '-d --dir',
  valued: '-C --concurrency -I --interval -o --output --output-group-begin --output-group-end --sort --timeout',
  switches: `-c --color -f --force -F --failfast -n --dry -p --parallel -s --silent -v --verbose -w --watch -x --exit-code -y
    --yes --summary`,
  uncheckable: '-t --taskfile -g --global -i --init --completion -l --list -a --list-all --status',
});

/** The file that an include names. Undefined for a URL, a template, or a file that is not there. */
function includedFile(files: State, from: string, written: unknown): string | undefined {
  const path = typeof written === 'string' ? files.follow(parentOf(from), written) : undefined;
  if (path === undefined) return undefined;
  return [path, ...MANIFESTS.map((name) => join(path, name))].find((candidate) => files.hasFile(candidate));
}

function readTasks(files: State, manifest: string): Definitions {
  if (!readYaml(files, manifest)) return UNREADABLE;
  const listed = new Map<string, string>();
  const internal = new Set<string>();
  const unseen: { prefix: string; include: string }[] = [];
  const pending = [{ path: manifest, prefix: '', excludes: new Set<string>(), isInternal: false }];
  let steps = 0;
  for (const { path, prefix, excludes, isInternal } of pending) {
    const data = readYaml(files, path);
    for (const [name, task] of Object.entries(tableAt(data, 'tasks'))) {
      if (++steps > MOST_STEPS || excludes.has(name)) continue;
      const { aliases, cmds, cmd } = isRecord(task) ? task : { aliases: [], cmds: task, cmd: undefined };
      const add = (one: string, body = '') =>
        isInternal || (isRecord(task) && task.internal === true) ? internal.add(one) : listed.set(one, body);
      add(prefix + name, stringsIn(cmds ?? cmd).join('\n'));
      for (const alias of stringsIn(aliases)) if (++steps <= MOST_STEPS) add(prefix + alias);
      // The namespace alone runs its default task.
      if (name === 'default' && prefix) add(prefix.slice(0, -1));
    }
    for (const [namespace, value] of Object.entries(tableAt(data, 'includes'))) {
      const include = isRecord(value) ? value : { taskfile: value };
      const included = includedFile(files, path, include.taskfile);
      const own = include.flatten === true ? [''] : [namespace, ...stringsIn(include.aliases)].map((one) => `${one}:`);
      for (const inner of own.map((one) => prefix + one)) {
        if (included && readYaml(files, included) && inner.length < 200 && ++steps <= MOST_STEPS)
          pending.push({
            path: included,
            prefix: inner,
            excludes: new Set(stringsIn(include.excludes)),
            isInternal: isInternal || include.internal === true,
          });
        else unseen.push({ prefix: inner, include: stringsIn(include.taskfile).join() });
      }
    }
    if (steps > MOST_STEPS) {
      unseen.push({ prefix: '', include: path });
      break;
    }
  }
  const patterns = [...listed.keys()].filter((name) => name.includes('*'));
  for (const pattern of patterns) listed.delete(pattern);
  return {
    listed,
    internal,
    accepts: (name) => !internal.has(name) && patterns.some((pattern) => fitsPattern(name, pattern.split('*'))),
    doubt: (name) =>
      doubtFrom(
        unseen.filter(({ prefix }) => `${name}:`.startsWith(prefix)).map(({ include }) => include),
        'includes tasks that memlint cannot see',
      ),
  };
}

const TASKS: NameKind = {
  noun: 'task',
  family: 'task',
  manifests: MANIFESTS,
  followsIncludes: true,
  reach: 'upward',
  read: readTasks,
};

export const task: Ecosystem = {
  name: 'Task',
  commands: {
    programs: ['task', 'go-task'],
    kinds: [TASKS],
    readCall(words) {
      const args = readArguments(words);
      return args && { folder: args.folder, names: namesOf(TASKS, isSentence(args.operands) ? [] : args.operands) };
    },
  },
};
