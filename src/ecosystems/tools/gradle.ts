import type { State } from '../../repository/state.ts';
import { groupBy } from '../../util/collections.ts';
import { below, nameOf, parentOf } from '../../util/paths.ts';
import type { Definitions, Ecosystem, NameKind } from '../ecosystem.ts';
import { argumentReader, namesOf, partOf } from '../shared/command-line.ts';
import { doubtFrom, UNREADABLE, withoutBodies } from '../shared/definitions.ts';

const BUILD_FILES = ['build.gradle.kts', 'build.gradle'];

const readArguments = argumentReader({
  folder: '-p --project-dir',
  valued:
    '--tests --args --configuration --dependency --console --warning-mode --max-workers -g --gradle-user-home -D -P',
  // The task after `-x` must exist too.
  switches: `-x --exclude-task -q --quiet -i --info -s --stacktrace -t --continuous -m --dry-run --continue --offline
    --parallel --daemon --build-cache --configuration-cache --refresh-dependencies --rerun --rerun-tasks --scan`,
  uncheckable: '-b --build-file -c --settings-file -I --init-script --include-build',
});

const STRING_OR_COMMENT = /("[^"\n]*"|'[^'\n]*')|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
/** A string without a variable in it. */
const LITERAL = /"[^"\n$]*"|'[^'\n]*'/.source;
/** An `include` whose arguments are all such strings. */
const INCLUDE = new RegExp(
  String.raw`\binclude(?:Flat)?(?:\s*\(\s*|[ \t]+)((?:${LITERAL})(?:\s*,\s*(?:${LITERAL})){0,2000})(?=\s*(?:,\s*)?\)|[ \t]*(?:[;}\r\n]|$))`,
  'g',
);
const RENAME = new RegExp(
  String.raw`\b(?:project|findProject)\((${LITERAL})\)[?!]*\.name\s*=\s*(${LITERAL})(?![ \t]*\+)`,
  'g',
);
/** In what is left, a loop, a variable, a function or another script may include or rename modules. */
const COMPUTES_MODULES =
  /\binclude(?!Build\b|Group|Module\b|Version)(?:\b|[A-Z])|\bapply\b|(?<!rootProject)\.name\s*=(?!=)/;
const SETTINGS_PLUGIN = /^plugins\s*\{[^}]{0,2000}?\bid\b[ (]*["'](?!org\.gradle|com\.gradle)/m;

const modulesIn = (code: string) => [...code.matchAll(/["']:?([\w.:-]{1,200})["']/g)].map(([, text = '']) => text);

/** `a:b:c` also makes the modules `a` and `a:b`. */
const withParents = (module: string) => module.split(':').map((_, at, parts) => parts.slice(0, at + 1).join(':'));

function includedModules(code: string): string[] {
  const names = new Map(
    [...code.matchAll(RENAME)].map(([, path = '', name = '']) => [modulesIn(path)[0], modulesIn(name)[0]]),
  );
  return [...code.matchAll(INCLUDE)]
    .flatMap(([, list = '']) => modulesIn(list))
    .map((module) =>
      withParents(module)
        .map((path) => names.get(path) ?? path.split(':').at(-1))
        .join(':'),
    );
}

/** What a script that computes its modules may include: any string in it, and any folder with a build file. */
function possibleModules(files: State, manifest: string, code: string): string[] {
  const folders = BUILD_FILES.flatMap((name) => files.named(name)).flatMap(
    (path) => below(parentOf(manifest), parentOf(path)) || [],
  );
  return [...modulesIn(code), ...folders.flatMap((path) => [path.replaceAll('/', ':'), nameOf(path)])];
}

const humpsOf = (name: string) => name.split(/(?=[A-Z-])/).map((hump) => hump.toLowerCase());

/** Each word of a name may be cut short, and camel case may stand for dashes: `uA` and `u-a` are `user-api`. */
function abbreviates(short: string, name: string): boolean {
  const humps = humpsOf(name);
  return humpsOf(short).every((hump, at) => humps[at]?.startsWith(hump) || humps[at]?.startsWith(`-${hump}`));
}

/** The one of `names` that Gradle takes a part of a path for. The first kind of likeness that any has decides. */
function meantBy(short: string, names: readonly string[]): string | undefined {
  const lower = short.toLowerCase();
  const likenesses = [
    (name: string) => name === short,
    (name: string) => name.toLowerCase() === lower,
    (name: string) => name.startsWith(short),
    (name: string) => name.toLowerCase().startsWith(lower),
    (name: string) => abbreviates(short, name) && humpsOf(short).length === humpsOf(name).length,
    (name: string) => abbreviates(short, name),
  ];
  const [meant, other] = likenesses.map((fits) => names.filter(fits)).find(({ length }) => length > 0) ?? [];
  return other === undefined ? meant : undefined;
}

function readModules(files: State, manifest: string): Definitions {
  const code = files.text(manifest)?.replace(STRING_OR_COMMENT, '$1');
  if (code === undefined) return UNREADABLE;
  const included = includedModules(code);
  const isComputed = COMPUTES_MODULES.test(
    code.replace(INCLUDE, '').replace(RENAME, '').replace(STRING_OR_COMMENT, ''),
  );
  const modules = [...included, ...(isComputed ? possibleModules(files, manifest, code) : [])].flatMap(withParents);
  // An included build has modules of its own, and is named after its folder unless a block names it.
  const builds = [...code.matchAll(/\bincludeBuild[\s(]+["']([^"'\n]+)["'](?:[\s)]*\{\s*name\s*=\s*["']([^"'\n]+))?/g)]
    .map(([, path = '', name]) => name ?? nameOf(path.replace(/\/$/, '')))
    .concat('buildSrc');
  // A block may rename a module too, but which one cannot be told.
  const newNames = [...code.matchAll(/(?:(?<![\w.])name\s*=|\bsetName\()\s*["']([^"'\n]+)/g)].map(([, name]) => name);
  const children = groupBy(new Set([...modules, ...builds]), (path) => path.slice(0, path.lastIndexOf(':') + 1));
  return {
    listed: withoutBodies(modules),
    offered: [...new Set(included)],
    accepts(name) {
      if (newNames.includes(name.split(':').at(-1))) return true;
      let parent = '';
      for (const part of name.split(':')) {
        const meant = meantBy(part, children.get(parent)?.map((path) => path.slice(parent.length)) ?? []);
        if (meant === undefined) return false;
        if (parent === '' && builds.includes(meant)) return true;
        parent += `${meant}:`;
      }
      return true;
    },
    doubt: () => doubtFrom(isComputed || SETTINGS_PLUGIN.test(code) ? ['computed modules'] : []),
  };
}

const MODULES: NameKind = {
  noun: 'module',
  family: 'package',
  manifests: ['settings.gradle.kts', 'settings.gradle'],
  reach: 'upward',
  read: readModules,
};

export const gradle: Ecosystem = {
  name: 'Gradle',
  commands: {
    programs: ['./gradlew', '../gradlew', 'gradlew', 'gradlew.bat', './gradlew.bat', 'gradle'],
    kinds: [MODULES],
    readCall(words) {
      const args = readArguments(words);
      if (!args) return undefined;
      // Tasks come from plugins, so of `:core:api:test` only the module `core:api` can be checked.
      const modules = args.operands.map((word) => {
        const end = word.text.lastIndexOf(':');
        return word.text.startsWith(':') && end > 1 ? partOf(word, 1, end - 1) : undefined;
      });
      return { folder: args.folder, names: namesOf(MODULES, modules) };
    },
  },
};
