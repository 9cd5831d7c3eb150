// Reads a Makefile and all that it includes into rules and variables.
import type { State } from '../../repository/state.ts';
import { nameOf, parentOf } from '../../util/paths.ts';
import { fitsPattern } from './definitions.ts';
import { MakeVariables, splitOutside, UNKNOWN, VARYING } from './make-variables.ts';

export interface MakeRule {
  /** As written, so with their variables. */
  targets: string;
  prerequisites: string;
  body: string;
}

export interface Makefile {
  rules: MakeRule[];
  variables: MakeVariables;
  /** The folders that `vpath` names, as written. */
  sourceFolders: string[];
  /** The included files that cannot be found or read, and the lines that generate rules. */
  unseen: string[];
  /** The includes with a wildcard, which may also match files that git does not list. */
  wildcards: string[];
}

const ASSIGNMENT =
  /^(?:(?:export|override|private)\s+){0,3}((?:[^\s:=?+!$]|\$[({][\w.-]*[)}]){1,500})\s*(:{1,3}|[?+!])?=(.*)/;
const CONDITION = /^(?:ifn?(?:eq|def)\b|else\b|endif\b)(?![\w.-]*\s*[:=])/;
const DEFINE = /^(?:(?:export|override)\s+){0,2}define\s+([^\s:=?+!]+)/;
const INCLUDE = /^(?:-|s)?include\s+([^\s:=].*)/;
/** A line of references alone may expand to rules, unless it only prints. */
const GENERATES_RULES = /^\$[({](?!info|warning|error|if\b)|\$[({]eval\b/;
/** It only sets variables, and is rarely committed. */
const ENV_FILE = /(^|\/)\.env[\w.]*$/;
const MOST_FILES = 1000;

function ruleIn(line: string): MakeRule | undefined {
  const [head = '', ...recipe] = splitOutside(line, ';');
  const [targets = '', ...rest] = splitOutside(head, ':');
  const prerequisites = rest.at(-1)?.trim();
  // `test: LEVEL = 2` only sets a variable for a target.
  if (prerequisites === undefined || ASSIGNMENT.test(rest.join(':').trim())) return undefined;
  return { targets: targets.replace(/&$/, ''), prerequisites, body: recipe.join(';') };
}

/** The files that one word of an include names. make looks from the folder that it runs in. */
function filesNamed(files: State, folders: readonly string[], word: string): string[] {
  const paths = word.includes(UNKNOWN) ? [] : folders.flatMap((folder) => files.follow(folder, word) ?? []);
  if (!word.includes('*')) return paths.filter((path) => files.hasFile(path)).slice(0, 1);
  return paths.slice(0, 1).flatMap((path) => {
    const [folder, parts] = [parentOf(path), nameOf(path).split('*')];
    return files.filesIn(folder).filter((file) => parentOf(file) === folder && fitsPattern(nameOf(file), parts));
  });
}

/** Adds the lines of one file, and hands each include over where it stands. */
function readLines(content: string, makefile: Makefile, include: (words: string) => void): void {
  const { rules, variables, sourceFolders, unseen } = makefile;
  let prefix = '\t';
  // A line that starts with the prefix belongs to a recipe only while a rule is open.
  let rule: MakeRule | undefined;
  const defines: string[] = [];
  for (const line of content.replace(/\\\r?\n/g, ' ').split(/\r?\n/)) {
    if (/^\s*(?:#|$)/.test(line)) continue;
    if (rule && line.startsWith(prefix)) {
      rule.body += line;
      continue;
    }
    const text = line.replace(/(?<!\\)#.*/, '').trim();
    if (defines.length === 0 && CONDITION.test(text)) continue;
    rule = undefined;
    const [, defined] = DEFINE.exec(text) ?? [];
    const [, variable, operator, value = ''] = ASSIGNMENT.exec(text) ?? [];
    const [, included] = INCLUDE.exec(text) ?? [];
    if (defined) defines.push(defined);
    else if (defines[0] && /^endef\b/.test(text)) defines.pop();
    else if (defines[0]) variables.assign(defines[0], text);
    else if (variable) {
      variables.assign(variable, operator === '!' ? `$(shell ${value})` : value);
      if (variable === '.RECIPEPREFIX') prefix = value.trim()[0] ?? '\t';
      if (/\$[({]eval\b/.test(value)) unseen.push(text);
    } else if (included) include(included);
    else if (/^vpath\s/.test(text)) sourceFolders.push(...text.split(/\s+/).slice(2));
    else {
      rule = ruleIn(text);
      if (rule) rules.push(rule);
      else if (GENERATES_RULES.test(text) && splitOutside(text, ':=').length === 1) unseen.push(text);
    }
  }
}

export function readMakefile(files: State, manifest: string): Makefile {
  const makefile: Makefile = {
    rules: [],
    variables: new MakeVariables(),
    sourceFolders: [],
    unseen: [],
    wildcards: [],
  };
  const paths = new Set([manifest]);
  for (const path of paths) {
    const content = paths.size > MOST_FILES ? undefined : files.text(path);
    if (content === undefined) makefile.unseen.push(path);
    readLines(content ?? '', makefile, (written) => {
      for (const word of makefile.variables.expand(written.replace(/["']/g, ''))) {
        if (word.includes(VARYING)) continue;
        const found = filesNamed(files, [parentOf(manifest), parentOf(path)], word);
        for (const one of found) paths.add(one);
        if (found.length === 0 && !ENV_FILE.test(word)) makefile.unseen.push(word.includes(UNKNOWN) ? written : word);
        else if (word.includes('*')) makefile.wildcards.push(word);
      }
    });
  }
  return makefile;
}
