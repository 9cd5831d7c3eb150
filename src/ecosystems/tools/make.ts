import { escapeRegExp } from '../../util/words.ts';
import type { Ecosystem, Word } from '../ecosystem.ts';
import { COMMON_FLAGS, callOf, type FlagSyntax, readArguments } from '../shared/command-line.ts';
import { type RecipeSyntax, readRecipes } from '../shared/recipes.ts';

const FLAGS: FlagSyntax = {
  ...COMMON_FLAGS,
  position: 'anywhere',
  allWorkspaces: [],
  uncheckable: [...COMMON_FLAGS.uncheckable, '--makefile'],
};

/** `.PHONY` lists targets, but defines none. */
const PHONY = /^\.PHONY\b/;
const TARGETS = /^([^\s:=][^:=]*):(?!:?=)/;
const ASSIGNMENT = /^[^:]*:*[?+]?=/;
/** `%` or `$(VARIABLE)`. */
const WILDCARD = /%|\$[({][^)}]*[)}]/;
const ONLY_VARIABLES = /^(\$[({][^)}]*[)}])+$/;
/** Bounds the time that matching one pattern can take. */
const MOST_PATTERN_PARTS = 4;

const SYNTAX: RecipeSyntax = {
  namesIn: (line) => (PHONY.test(line) ? [] : (TARGETS.exec(line)?.[1]?.trim().split(/\s+/) ?? [])),
  openEnded: /^\.DEFAULT *:|^(?!\.PHONY\b).*\$\((?:eval|foreach)\b/,
  indirectTasks(lines, targets) {
    const patterns = targets
      .filter((target) => /%|\$[({]/.test(target) && !ONLY_VARIABLES.test(target))
      .map((target) => target.split(WILDCARD).slice(0, MOST_PATTERN_PARTS).map(escapeRegExp).join('.+'));
    // `$(TOOLS):` defines each word of a variable. Variables are not expanded, so any assigned word may be a target.
    const assignedWords = lines
      .filter((line) => ASSIGNMENT.test(line) && !PHONY.test(line))
      .join('\n')
      .split(/[\s=,()]+/);
    return (task) => assignedWords.includes(task) || patterns.some((pattern) => new RegExp(`^${pattern}$`).test(task));
  },
};

/** In a fence without a language, "make" may start a sentence or a diagram. */
const isSentence = (operands: readonly Word[]) =>
  operands.length > 3 || operands.some(({ text }) => !/^[ -~]+$/.test(text) || text === '->');

export const make: Ecosystem = {
  name: 'make',
  commands: {
    programs: ['make'],
    manifests: ['GNUmakefile', 'makefile', 'Makefile'],
    searchesUpward: false,
    taskNoun: 'target',
    readCall(words) {
      const args = readArguments(words, FLAGS);
      return args && callOf(args, isSentence(args.operands) ? [] : args.operands);
    },
    readTasks: (files, manifest) => readRecipes(files, manifest, SYNTAX),
  },
};
