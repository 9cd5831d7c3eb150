import type { State } from '../../repository/state.ts';
import type { Ecosystem, NameKind } from '../ecosystem.ts';
import { builtInsOf, isRunCommand, taskCall } from '../shared/built-ins.ts';
import { argumentReader, wordsOf } from '../shared/command-line.ts';
import { dependenciesIn, readJson, stringsIn, tableAt } from '../shared/data.ts';
import { MAY_BE_COMMAND } from '../shared/definitions.ts';
import { pinned } from '../shared/pins.ts';
import { composerRange } from '../shared/ranges.ts';
import { isRunByScript, readScripts, SCRIPT_LIKE } from '../shared/scripts.ts';
import type { VersionSupport } from '../version-support.ts';

const MANIFEST = 'composer.json';
const COMMANDS = `about archive audit browse bump cc check-platform-reqs clear-cache clearcache completion config create-project
    depends diagnose dump-autoload dumpautoload exec fund global help home i info init install licenses list outdated
    prohibits r reinstall remove require rm search self-update selfupdate show status suggests u uninstall update upgrade
    validate why why-not`;
const BUILT_INS = builtInsOf({ winning: COMMANDS });

const readArguments = argumentReader({
  folder: '-d --working-dir',
  valued: '--timeout',
  // Composer overlooks `-d` in a cluster, so its short switches are left unknown.
  switches: '--quiet --verbose --ansi --dev --profile',
  uncheckable: '-l --list',
  handsOnAfter: (operands) => !operands.every(isRunCommand),
});

const isAlias = (files: State, manifest: string, name: string) =>
  Object.values(tableAt(readJson(files, manifest), 'scripts-aliases')).some((list) => stringsIn(list).includes(name));

const SCRIPTS: NameKind = {
  noun: 'script',
  family: 'task',
  manifests: [MANIFEST],
  reach: 'upward',
  read: (files, manifest) =>
    readScripts(files, manifest, () => ({ accepts: (name) => isAlias(files, manifest, name) })),
};

const firstPartOf = (name: string) => name.split(':')[0];

/** Each part of a name may be cut short, in any letter case: `c:f` is `cs:fix`. */
function abbreviates(short: string, name: string): boolean {
  const [starts = [], parts = []] = [short, name].map((one) => one.toLowerCase().split(':'));
  return starts.length === parts.length && starts.every((start, at) => parts[at]?.startsWith(start));
}

/** Without `run`, a name may be cut short, or be the command of a plugin, such as `recipes:update`. */
const SCRIPTS_OR_COMMANDS: NameKind = {
  ...SCRIPTS,
  read: (files, manifest) =>
    readScripts(files, manifest, (scripts) => ({
      accepts: (name) =>
        isAlias(files, manifest, name) || [...scripts.keys()].filter((one) => abbreviates(name, one)).length === 1,
      doubt(name) {
        if (wordsOf(COMMANDS).some((command) => abbreviates(name, command))) return MAY_BE_COMMAND;
        const isInFamily = name.includes(':') && [...scripts.keys()].map(firstPartOf).includes(firstPartOf(name));
        return SCRIPT_LIKE.test(name) || isInFamily ? undefined : { reason: 'it may be the command of a plugin' };
      },
    })),
};

const versions: VersionSupport = {
  manifests: ['composer.json'],
  readDependencies(files, manifest) {
    const data = readJson(files, manifest);
    const required = ['require', 'require-dev'].flatMap((key) => dependenciesIn(tableAt(data, key)));
    return [
      ...required.flatMap((dependency) => {
        const [vendor, name] = dependency.name.split('/');
        // Prose calls `phpunit/phpunit` PHPUnit.
        return name && name === vendor ? [dependency, { ...dependency, name }] : dependency;
      }),
      ...pinned('php', tableAt(data, 'config', 'platform').php),
    ];
  },
  readRange: composerRange,
  runtime: 'php',
  minorCountsFor: ['php'],
  products: { PHP: 'php', Laravel: 'laravel/framework', Symfony: 'symfony/framework-bundle', Pest: 'pestphp/pest' },
};

export const composer: Ecosystem = {
  versions,
  name: 'Composer',
  commands: {
    programs: ['composer'],
    kinds: [SCRIPTS, SCRIPTS_OR_COMMANDS],
    readCall(words) {
      const args = readArguments(words);
      if (!args) return undefined;
      const call = taskCall(args, { builtIns: BUILT_INS, afterRun: SCRIPTS, bare: SCRIPTS_OR_COMMANDS });
      return { ...call, requiresManifest: args.operands[0]?.text === 'install' ? SCRIPTS : undefined };
    },
    hidesTask: (files, _, name) => !isRunByScript(files, MANIFEST, `composer ${name}`),
  },
};
