// Finds the rule that already serves the files of a planned one, and adds text to its end.
import { isScoped } from '../../loading/load.ts';
import { reachOf } from '../../loading/reach.ts';
import { type Outline, outlineOf } from '../../markdown/outline.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import { wordsOf } from '../../scoping/scope-inference.ts';
import { isWithin, nameOf } from '../../util/paths.ts';
import type { NewRule } from './grouping.ts';
import { lineEndOf } from './move-text.ts';

export interface ExistingRule {
  file: MemoryFile;
  /** How many files it reaches, and how many of those the planned rule reaches too. */
  files: number;
  sharedFiles: number;
}

/** Of the files that either rule reaches, the share that both must reach when their names show one subject. */
const LEAST_OVERLAP = 0.75;

/** Whether added text would be read as it is now: no fence or comment is left open, and no link label is in both. */
function takesText({ document }: MemoryFile, origin: Outline): boolean {
  if (document.encoding !== 'utf8' || document.overLimit) return false;
  const { text } = document.source;
  const { anchors, definitions } = outlineOf(`${text}\n\n# End`, document.bodyStart);
  const labels = new Set(origin.definitions.map(({ label }) => label));
  return (anchors.at(-1)?.start ?? 0) > text.length && !definitions.some(({ label }) => labels.has(label));
}

/** The rule in `folder` with the same reach, or with nearly the same and a word of its name in common. */
export function existingRuleFor(
  { project, memory }: ProjectModel,
  rule: NewRule,
  { home, folder, outline }: { home: string; folder: string; outline: Outline },
): ExistingRule | undefined {
  const reached = new Set(reachOf(project, rule.patterns, home));
  const words = new Set(wordsOf(rule.stem));
  return (
    memory.files
      .filter((file) => file.kind === 'rule' && isScoped(file) && file.base === home)
      // A rule that is a link is shared with some other place.
      .filter(({ path, content }) => isWithin(folder, path) && path === content.realPath)
      .map((file) => {
        const ids = memory.reads.reach(file);
        const sharedFiles = ids.filter((id) => reached.has(id)).length;
        const overlap = sharedFiles / (ids.length + reached.size - sharedFiles);
        const isNamedAlike = wordsOf(nameOf(file.path).replace(/\.md$/, '')).some((word) => words.has(word));
        return { file, files: ids.length, sharedFiles, overlap, isNamedAlike };
      })
      .filter(({ overlap, isNamedAlike }) => overlap >= (isNamedAlike ? LEAST_OVERLAP : 1))
      .sort((a, b) => Number(b.isNamedAlike) - Number(a.isNamedAlike) || b.overlap - a.overlap)
      .find(({ file }) => takesText(file, outline))
  );
}

/** What to add to a rule so that `text` follows it after a blank line, with the rule's own line ends. */
export function additionTo({ document: { source } }: MemoryFile, text: string): string {
  const gap = source.text.endsWith('\n\n') ? '' : source.text.endsWith('\n') ? '\n' : '\n\n';
  return (gap + text).replace(/\r?\n/g, lineEndOf(source));
}
