import { groupBy } from '../../util/collections.ts';
import { join, parentOf } from '../../util/paths.ts';
import type { Ecosystem, NameKind } from '../ecosystem.ts';
import { argumentReader, isSentence, namesOf } from '../shared/command-line.ts';
import { doubtFrom, fitsPattern } from '../shared/definitions.ts';
import { type RecipeSyntax, readRecipes, UNSEEN_RULES } from '../shared/recipes.ts';

const readArguments = argumentReader({
  folder: '-C --directory',
  valued: '-o --old-file --assume-old -W --what-if --new-file --assume-new',
  uncheckable: '-f --file --makefile -I --include-dir -E --eval',
});

const SYNTAX: RecipeSyntax = { body: /^\t/, include: /^-?s?include\s+(\S.*)/ };
/** `.PHONY` lists targets, but defines none. */
const PHONY = /^\.PHONY\b/;
const GENERATES_RULES = /^\.DEFAULT *:|\$[({](?:eval|foreach)\b/;
const TARGETS = /^([^:=]+):(?!:{0,2}=)/;
const ASSIGNMENT = /^(?:(?:export|override)\s+)?([\w.-]+)\s*(?::{1,3}|[?+!])?=(.*)/;
const WILDCARD = /%|\$[({][^)}$]*[)}]/;
/** These make new words, which cannot be known without running make. */
const BUILDS_WORDS = /\$[({](?:addprefix|addsuffix|patsubst|subst|notdir|basename|call|[\w.-]+:[^)}$=]*=)/;

function targetsOf(line: string): string | undefined {
  if (PHONY.test(line)) return undefined;
  // A colon may be escaped, or stand in a variable, as in `$(NAMES:%=test-%)`.
  const masked = line.replace(/\\:|\$\([^()$]*\)/g, (part) => '_'.repeat(part.length));
  const length = TARGETS.exec(masked)?.[1]?.length;
  // `test: LEVEL = 2` only sets a variable for a target.
  return length && !ASSIGNMENT.test(line.slice(length + 1).trim()) ? line.slice(0, length) : undefined;
}

/** The texts, with the values of all the variables that they use, directly or through others. */
function withValues(texts: readonly string[], lines: readonly string[]): string[] {
  const assignments = groupBy(
    lines.map((line) => ASSIGNMENT.exec(line)),
    (match) => match?.[1],
  );
  const found = new Set(texts);
  for (const text of found) {
    for (const [, variable] of text.matchAll(/\$[({]([\w.-]+)/g)) {
      for (const match of assignments.get(variable) ?? []) found.add(match?.[2] ?? '');
      assignments.delete(variable);
    }
  }
  return [...found];
}

const MAKE_TARGETS: NameKind = {
  noun: 'target',
  family: 'task',
  manifests: ['GNUmakefile', 'makefile', 'Makefile'],
  followsIncludes: true,
  reach: 'folder',
  read(files, manifest) {
    const { lines, unseen } = readRecipes(files, manifest, SYNTAX);
    const listed = new Map<string, string>();
    const computed: string[] = [];
    for (const { text, body } of lines) {
      if (GENERATES_RULES.test(text) && !PHONY.test(text)) unseen.push(text);
      const targets = targetsOf(text) ?? '';
      if (/[%$]/.test(targets)) computed.push(targets);
      for (const name of targets.replaceAll('\\:', ':').split(/\s+/))
        if (/^\w[^%$)]*$/.test(name)) listed.set(name, body);
    }
    // `$(TOOLS):` defines each word of a variable. Variables are not expanded, so any word of its value may be a target.
    const values = withValues(
      computed,
      lines.map(({ text }) => text),
    );
    const words = new Set(values.flatMap((value) => value.split(/[\s=,()]+/)));
    const patterns = computed
      .flatMap((targets) => targets.split(/\s+/))
      .map((target) => target.split(WILDCARD))
      .filter((parts) => parts.length > 1 && parts.join('') !== '');
    // `%:` takes any name, often only so that arguments can be passed. Lists of object files name no task.
    const anyName = values.filter(
      (value) => value.trim() === '%' || (BUILDS_WORDS.test(value) && !/\.o\b/.test(value)),
    );
    const isExistingPath = (path: string) => files.hasFile(path) || files.hasFolder(path);
    return {
      listed,
      accepts: (name) =>
        words.has(name) ||
        patterns.some((parts) => fitsPattern(name, parts)) ||
        (name.includes('.') && isExistingPath(join(parentOf(manifest), name))),
      doubt: () => doubtFrom([...unseen, ...anyName], unseen.length > 0 ? UNSEEN_RULES : undefined),
    };
  },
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
