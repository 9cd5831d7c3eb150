import type { State } from '../../repository/state.ts';
import { once, remember } from '../../util/collections.ts';
import { join, parentOf } from '../../util/paths.ts';
import type { Definitions, Ecosystem, NameKind } from '../ecosystem.ts';
import { argumentReader, isSentence, namesOf, wordsOf } from '../shared/command-line.ts';
import { doubtFrom, fitsPattern, UNSEEN_RULES } from '../shared/definitions.ts';
import { UNKNOWN, VARYING } from '../shared/make-variables.ts';
import { type Makefile, readMakefile } from '../shared/makefile.ts';

const readArguments = argumentReader({
  folder: '-C --directory',
  valued: '-o --old-file --assume-old -W --what-if --new-file --assume-new',
  // The value of `-j` and `-l` is a number, which is no operand.
  switches: `-b -B -d -e -i -j -k -l -L -m -n -p -q -r -R -s -S -t -w --always-make --debug --dry-run --ignore-errors --jobs
    --just-print --keep-going --output-sync --quiet --silent --trace`,
  uncheckable: '-f --file --makefile -I --include-dir -E --eval -v',
});

/** `configure` and Automake make a Makefile of these, and add targets to it. */
const TEMPLATES = ['Makefile.am', 'Makefile.in', 'GNUmakefile.in'];
/** make's built-in rules compile `NAME` and `NAME.o` from these. */
const COMPILED = wordsOf('.o .c .cc .C .cpp .p .f .F .m .r .s .S .mod .y .l');
const WILD = new RegExp(`[%*?${UNKNOWN}${VARYING}]`);

interface Targets {
  listed: Map<string, string>;
  phony: Set<string>;
  /** Of the rules such as `docker-%:`, as the texts around the `%`. */
  patterns: string[][];
  /** The targets that cannot be told in full, as the texts around what is unknown. */
  computed: { parts: string[]; written: string }[];
  /** The sources that the rules for any name take, as in `%: %.go`. */
  sources: string[];
}

function targetsOf({ rules, variables }: Makefile): Targets {
  const found: Targets = { listed: new Map(), phony: new Set(), patterns: [], computed: [], sources: [] };
  for (const { targets: written, prerequisites, body } of rules) {
    for (const word of variables.expand(written)) {
      const target = word.replaceAll('\\:', ':');
      const parts = target.split(WILD);
      // The old form of `%.html: %.md` is `.md.html:`, and that of `%: %.md` is `.md:`.
      const [, from, to] = /^(\.[a-z]+)(\.[a-z]+)?$/.exec(target) ?? [];
      if (target === '.PHONY') for (const name of variables.expand(prerequisites)) found.phony.add(name);
      else if (target === '.DEFAULT') found.computed.push({ parts: ['', ''], written });
      else if (to) found.patterns.push(['', to]);
      else if (from) found.sources.push(`%${from}`);
      else if (parts.length === 1) {
        if (/^\w/.test(target)) found.listed.set(target, body || (found.listed.get(target) ?? ''));
      } else if (target !== '%' && parts.join('%') === target) found.patterns.push(parts);
      else found.computed.push({ parts, written });
      if (target === '%') found.sources.push(...variables.expand(prerequisites).filter((one) => one.includes('%')));
    }
  }
  return found;
}

function readTargets(files: State, manifest: string): Definitions {
  const makefile = readMakefile(files, manifest);
  const { variables, sourceFolders, unseen, wildcards } = makefile;
  const { listed, phony, patterns, computed, sources } = targetsOf(makefile);
  const home = parentOf(manifest);
  const folders = once(() =>
    ['.', ...variables.expand([...sourceFolders, '$(VPATH)'].join(' ')).flatMap((list) => list.split(':'))].slice(
      0,
      50,
    ),
  );
  const isAtHand = (source: string) =>
    listed.has(source) || folders().some((folder) => files.hasFile(files.follow(home, folder, source) ?? ''));
  // make looks for no implicit rule for a phony target.
  const isMadeFrom = (name: string, forms: readonly string[]) =>
    !phony.has(name) && forms.some((form) => isAtHand(form.replace('%', name)));
  const isExistingPath = (path: string) => files.hasFile(path) || files.hasFolder(path);
  const compiled = COMPILED.map((extension) => `%${extension}`);
  const forAnyName = [...unseen, ...wildcards, ...TEMPLATES.filter((one) => manifest.endsWith(one))];
  const withValues = new Map<string, string[]>();
  return {
    listed,
    accepts: (name) =>
      patterns.some((parts) => fitsPattern(name, parts)) ||
      (name.includes('.') && isExistingPath(join(home, name))) ||
      isMadeFrom(name, sources) ||
      isMadeFrom(name.replace(/\.[ocs]$/, ''), compiled),
    doubt(name) {
      const fitting = computed.filter(({ parts }) => fitsPattern(name, parts)).map(({ written }) => written);
      // With their values, since a name may have moved into a variable that one of these lines uses.
      const lines = remember(withValues, fitting.join('\n'), () => variables.withValues([...forAnyName, ...fitting]));
      // The built-in rule for a script only copies it, which is not what a removed `test` target did.
      const fromScript = isMadeFrom(name, ['%.sh']) ? { reason: 'a built-in rule may make it' } : undefined;
      return doubtFrom(lines, unseen.length > 0 ? UNSEEN_RULES : undefined) ?? fromScript;
    },
  };
}

const MAKE_TARGETS: NameKind = {
  noun: 'target',
  family: 'task',
  manifests: ['GNUmakefile', 'makefile', 'Makefile', ...TEMPLATES],
  generators: ['configure', 'configure.ac', 'CMakeLists.txt', 'Makefile.PL', 'extconf.rb', 'premake5.lua'],
  followsIncludes: true,
  reach: 'folder',
  read: readTargets,
};

export const make: Ecosystem = {
  name: 'make',
  commands: {
    programs: ['make'],
    kinds: [MAKE_TARGETS],
    readCall(words) {
      const args = readArguments(words);
      return (
        args && { folder: args.folder, names: namesOf(MAKE_TARGETS, isSentence(args.operands) ? [] : args.operands) }
      );
    },
  },
};
