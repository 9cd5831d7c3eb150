// The extras, dependency groups and workspace members that pip, uv and Poetry take from pyproject.toml.
import type { State } from '../../repository/state.ts';
import { once } from '../../util/collections.ts';
import { isWithin, join, parentOf } from '../../util/paths.ts';
import type { Call, Doubt, Ecosystem, NameKind, Word } from '../ecosystem.ts';
import { argumentReader, itemsOf, namesOf, partOf } from '../shared/command-line.ts';
import { readToml, stringsIn, tableAt } from '../shared/data.ts';
import { doubtFrom, UNREADABLE, withoutBodies } from '../shared/definitions.ts';

type Pyproject = Record<string, unknown>;

const MANIFEST = 'pyproject.toml';
/** These may define extras that pyproject.toml does not show. */
const SETUP_FILES = ['setup.py', 'setup.cfg'];

/** Python's packaging tools take `Dev_Tools` and `dev-tools` for one name. */
const normalised = (name: string) => name.toLowerCase().replace(/[-_.]+/g, '-');
const keysAt = (data: Pyproject, ...keys: string[]) => Object.keys(tableAt(data, ...keys));

function kindOf(
  about: Pick<NameKind, 'noun'> & Partial<NameKind>,
  namesIn: (data: Pyproject) => string[],
  doubtOf?: (data: Pyproject) => Doubt | undefined,
): NameKind {
  return {
    family: 'dependencies',
    manifests: [MANIFEST],
    reach: 'upward',
    read(files, manifest) {
      // Without a pyproject.toml, the manifest is a setup file.
      const path = join(parentOf(manifest), MANIFEST);
      const data = files.hasFile(path) ? readToml(files, path) : {};
      if (!data) return UNREADABLE;
      const names = namesIn(data);
      const known = new Set(names.map(normalised));
      return {
        listed: withoutBodies(names),
        accepts: (name) => known.has(normalised(name)),
        doubt: () => doubtOf?.(data),
      };
    },
    ...about,
  };
}

const EXTRAS = kindOf(
  { noun: 'extra', manifests: [MANIFEST, ...SETUP_FILES] },
  (data) => [...keysAt(data, 'project', 'optional-dependencies'), ...keysAt(data, 'tool', 'poetry', 'extras')],
  (data) => {
    const isDescribed = keysAt(data, 'project').length + keysAt(data, 'tool', 'poetry').length > 0;
    const isDynamic = stringsIn(tableAt(data, 'project').dynamic).includes('optional-dependencies');
    return doubtFrom(isDescribed && !isDynamic ? [] : ['extras that the build computes']);
  },
);

const GROUPS = kindOf({ noun: 'dependency group' }, (data) => {
  const [uvTable, poetryTable] = [tableAt(data, 'tool', 'uv'), tableAt(data, 'tool', 'poetry')];
  return [
    ...keysAt(data, 'dependency-groups'),
    ...keysAt(poetryTable, 'group'),
    ...(uvTable['dev-dependencies'] || poetryTable['dev-dependencies'] ? ['dev'] : []),
  ];
});

const isUvRoot = (files: State, manifest: string) => 'workspace' in tableAt(readToml(files, manifest), 'tool', 'uv');

/** uv gives a member the groups of its workspace's root. A root that is no project has those of its members. */
const UV_GROUPS: NameKind = {
  ...GROUPS,
  read(files, manifest) {
    const own = GROUPS.read(files, manifest);
    const isVirtual = () => isUvRoot(files, manifest) && !readToml(files, manifest)?.project;
    const lends = (other: string) =>
      isWithin(parentOf(other), manifest) ? isUvRoot(files, other) : isWithin(parentOf(manifest), other) && isVirtual();
    const lenders = once(() =>
      files
        .named(MANIFEST)
        .filter(lends)
        .map((path) => GROUPS.read(files, path)),
    );
    return { ...own, accepts: (name) => [own, ...lenders()].some(({ accepts }) => accepts?.(name)) };
  },
};

const MEMBERS = kindOf({ noun: 'package', family: 'package', reach: 'repository' }, (data) =>
  stringsIn(tableAt(data, 'project').name),
);

const readPipArguments = argumentReader({
  valued: '-e --editable --group -r --requirement -c --constraint -i --index-url -t --target -p --python',
  switches: '-U --upgrade -q --quiet -v --verbose --user --pre --system',
});

/** Reads the words after `pip`. Only the extras of a folder are checked, as in `.[dev]`: others are a package's. */
function readPipCall(words: readonly Word[]): Call | undefined {
  const args = readPipArguments(words);
  if (args?.operands[0]?.text !== 'install') return undefined;
  const groups = namesOf(
    GROUPS,
    args.valuesOf('--group').filter(({ text }) => !text.includes(':')),
  );
  for (const word of [...args.valuesOf('-e --editable'), ...args.operands]) {
    const [, folder, extras] = /^(\.[\w./-]*|[\w.-]+\/[\w./-]*)\[([^\]]+)\]$/.exec(word.text) ?? [];
    if (!folder || !extras) continue;
    const names = namesOf(EXTRAS, itemsOf(partOf(word, folder.length + 1, extras.length)));
    return folder === '.' ? { names: [...names, ...groups] } : { folder, names };
  }
  return { names: groups };
}

export const pip: Ecosystem = {
  name: 'pip',
  commands: { programs: ['pip', 'pip3'], kinds: [EXTRAS, GROUPS], readCall: readPipCall },
};

const readUvArguments = argumentReader({
  folder: '--directory --project',
  workspace: '--package',
  allWorkspaces: '--all-packages',
  valued: `--extra --no-extra --group --only-group --no-group -p --python --with -w --with-editable --with-requirements
    --env-file --index --index-url --default-index --resolution --cache-dir --config-file`,
  switches: '-q -v -n -U',
  uncheckable: '--script --no-project',
  handsOnAfter: ([first, second]) => first?.text === 'run' && second !== undefined,
});

export const uv: Ecosystem = {
  name: 'uv',
  commands: {
    programs: ['uv'],
    kinds: [EXTRAS, GROUPS, UV_GROUPS, MEMBERS],
    readCall(words) {
      if (words[0]?.text === 'pip') return readPipCall(words.slice(1));
      const args = readUvArguments(words);
      const subcommand = args?.operands[0]?.text ?? '';
      // `uv add --group` creates the group.
      if (!args || !/^(?:sync|run|export|build)$/.test(subcommand)) return undefined;
      const names = [
        ...namesOf(MEMBERS, args.selectors),
        ...namesOf(EXTRAS, args.valuesOf('--extra').flatMap(itemsOf)),
        ...namesOf(UV_GROUPS, args.valuesOf('--group --only-group --no-group')),
      ];
      const { folder, workspaces } = args;
      return { folder, workspaces, names, requiresManifest: subcommand === 'sync' ? GROUPS : undefined };
    },
    workspaceName: (files, manifest) => stringsIn(tableAt(readToml(files, manifest), 'project').name)[0],
  },
};

const readPoetryArguments = argumentReader({
  folder: '-C --directory -P --project',
  valued: '--with --without --only -E --extras',
  switches: '-n -q -v',
  handsOnAfter: ([first]) => first?.text === 'run',
});

export const poetry: Ecosystem = {
  name: 'Poetry',
  commands: {
    programs: ['poetry'],
    kinds: [EXTRAS, GROUPS],
    readCall(words) {
      const args = readPoetryArguments(words);
      if (!args || !/^(?:install|sync|export|update|show|run)$/.test(args.operands[0]?.text ?? '')) return undefined;
      // `main` stands for the project's own dependencies.
      const groups = args
        .valuesOf('--with --without --only')
        .flatMap(itemsOf)
        .filter(({ text }) => text !== 'main');
      const names = [...namesOf(GROUPS, groups), ...namesOf(EXTRAS, args.valuesOf('-E --extras').flatMap(itemsOf))];
      return { folder: args.folder, names, requiresManifest: GROUPS };
    },
  },
};
