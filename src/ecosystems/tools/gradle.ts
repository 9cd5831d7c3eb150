import type { State } from '../../repository/state.ts';
import { below, nameOf, parentOf } from '../../util/paths.ts';
import type { Definitions, Ecosystem, NameKind } from '../ecosystem.ts';
import { argumentReader, namesOf, partOf } from '../shared/command-line.ts';
import { abbreviatesOne, doubtFrom, UNREADABLE, withoutBodies } from '../shared/definitions.ts';

const BUILD_FILES = ['build.gradle.kts', 'build.gradle'];

const readArguments = argumentReader({
  folder: '-p --project-dir',
  valued: '--tests --args --configuration --dependency --console --warning-mode --max-workers -g --gradle-user-home',
  uncheckable: '-b --build-file -c --settings-file -I --init-script --include-build',
});

const STRING_OR_COMMENT = /("[^"\n]*"|'[^'\n]*')|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
/** A loop, a variable, a function or another script may include modules that no string names. */
const COMPUTES_MODULES =
  /\binclude(?:\s*\(\s*|[ \t]+)(?:[^\s"')]|"[^"\n$]*\$|["'][^"'\n]*["']\s*\+)|\binclude(?!Build\b|Group|Module\b|Version)[A-Z]|\bapply\b|\.name\s*=\s*[^\s"']/;

/** `a:b:c` also makes the modules `a` and `a:b`. */
const withParents = (module: string) => module.split(':').map((_, at, parts) => parts.slice(0, at + 1).join(':'));

function readModules(files: State, manifest: string): Definitions {
  const code = files.text(manifest)?.replace(STRING_OR_COMMENT, '$1');
  if (code === undefined) return UNREADABLE;
  const strings = [...code.matchAll(/["']:?([\w.:/-]{1,200})["']/g)].map(([, text = '']) => text);
  const isComputed = COMPUTES_MODULES.test(code);
  const folders = BUILD_FILES.flatMap((name) => files.named(name)).flatMap(
    (path) => below(parentOf(manifest), parentOf(path)) || [],
  );
  const fromFolders = isComputed ? folders.flatMap((path) => [path.replaceAll('/', ':'), nameOf(path)]) : [];
  const listed = withoutBodies([...strings.filter((text) => !text.includes('/')), ...fromFolders].flatMap(withParents));
  const builds = [...code.matchAll(/\bincludeBuild[\s(]+["']([^"'\n]+)/g)].map(([, path = '']) => nameOf(path));
  const renamed = [...code.matchAll(/\)\.name\s*=\s*["']([^"'\n]+)/g)].map(([, name]) => name);
  const hasPlugins = /^plugins\s*\{[^}]{0,2000}?\bid\b[ (]*["'](?!org\.gradle|com\.gradle)/m.test(code);
  return {
    listed,
    accepts: (name) =>
      ['buildSrc', ...builds].includes(name.split(':')[0] ?? '') ||
      renamed.includes(name.split(':').at(-1)) ||
      abbreviatesOne(name, listed.keys()),
    doubt: () => doubtFrom(isComputed || hasPlugins ? ['computed modules'] : []),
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
