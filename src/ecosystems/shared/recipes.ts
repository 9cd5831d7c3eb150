// For manifests of `name: prerequisites` lines with indented bodies, which may include other such files.
import { join, parentOf } from '../../util/paths.ts';
import type { Tasks } from '../ecosystem.ts';
import type { ManifestFiles } from '../manifest-files.ts';

export interface RecipeSyntax {
  /** The names that a line defines, as written. */
  namesIn(line: string): string[];
  /** Matches a line that lets the tool run tasks which no line names. */
  openEnded: RegExp;
  /** Makes a test for the tasks that are defined in some other way than by their plain name. */
  indirectTasks?(lines: readonly string[], names: readonly string[]): (task: string) => boolean;
}

const BODY_OR_COMMENT = /^(?:\t|\s*#)/;
const INCLUDE = /^ *(?:-?s?include|import\??) +([^#]+)/;
/** It only sets variables, and is rarely committed. */
const ENV_FILE = /(^|\/)\.env[\w.]*$/;

/** The lines of a manifest and of all that it includes, without comments and tab-indented bodies. */
function readLines(files: ManifestFiles, manifest: string): { lines: string[]; isComplete: boolean } {
  const lines: string[] = [];
  const paths = new Set([manifest]);
  let isComplete = true;
  for (const path of paths) {
    const text = files.text(path);
    if (text === undefined) isComplete = false;
    for (const line of (text ?? '').replace(/\\\r?\n/g, ' ').split(/\r?\n/)) {
      if (BODY_OR_COMMENT.test(line)) continue;
      lines.push(line.replace(/\s#.*/, ''));
      for (const name of INCLUDE.exec(line)?.[1]?.replace(/["']/g, '').trim().split(/\s+/) ?? []) {
        const included = [manifest, path]
          .map((from) => files.follow(parentOf(from), name) ?? '')
          .find((candidate) => files.hasFile(candidate));
        if (included) paths.add(included);
        else if (!ENV_FILE.test(name)) isComplete = false;
      }
    }
  }
  return { lines, isComplete };
}

export function readRecipes(files: ManifestFiles, manifest: string, syntax: RecipeSyntax): Tasks {
  const { lines, isComplete } = readLines(files, manifest);
  const names = lines.flatMap(syntax.namesIn);
  const isIndirect = syntax.indirectTasks?.(lines, names);
  const isExistingPath = (task: string) => {
    const path = join(parentOf(manifest), task);
    return task.includes('.') && (files.hasFile(path) || files.hasFolder(path));
  };
  return {
    names: names.filter((name) => /^\w[\w:-]*$/.test(name)),
    // Of `module::task`, only the module is checked.
    defines: (task) => names.includes(task.split('::')[0] ?? task) || isIndirect?.(task) || isExistingPath(task),
    isComplete: isComplete && !lines.some((line) => syntax.openEnded.test(line)),
    whyIncomplete: 'includes or generates rules that memlint cannot see',
  };
}
