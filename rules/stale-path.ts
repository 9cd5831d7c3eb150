import { type Cues, cuesAround } from '../src/claims/cues.ts';
import { hasExtension, type PathReference } from '../src/claims/paths.ts';
import { type Reading, Resolver } from '../src/claims/resolver.ts';
import type { MemoryFile } from '../src/memory/memory.ts';
import { renameSafety } from '../src/memory/renames.ts';
import { describeFate, type Fate } from '../src/repository/history.ts';
import type { Project } from '../src/repository/project.ts';
import { isSourceFile } from '../src/repository/sources.ts';
import type { RuleContext } from '../src/rule-api/context.ts';
import { defineRule, type Problem, replaceWith } from '../src/rule-api/rule.ts';
import { below, extensionOf, nameOf, parentOf, relative } from '../src/util/paths.ts';

interface Missing {
  file: MemoryFile;
  reference: PathReference;
  readings: Reading[];
  cues: Cues | undefined;
}

function missingIn(project: Project, file: MemoryFile): Missing[] {
  const resolver = new Resolver(project, file);
  return project.withinLimit(file, 'paths', resolver.references).flatMap((reference) => {
    const readings = resolver.missing(reference);
    if (!readings?.length) return [];
    const cues = reference.form === 'link' ? undefined : cuesAround(file.document, reference);
    return cues?.isGone || cues?.isNotYet ? [] : [{ file, reference, readings, cues }];
  });
}

/** To a reader, a name is the same however its accents are composed. */
const isAbsent = (project: Project, path: string) =>
  [...new Set([path, path.normalize('NFC'), path.normalize('NFD')])].every(
    (form) => project.presence(project.absolute(form)) === 'absent',
  );

/** The new place, written the way the old one was. */
function respell(project: Project, { reference, file }: Missing, base: string, target: string): string {
  const written = file.document.source.slice(reference);
  const isRelative = reference.form === 'link' || written.startsWith('../');
  const path = written.startsWith('/')
    ? `/${target}`
    : isRelative
      ? relative(project.absolute(base), project.absolute(target))
      : (below(base, target) ?? target);
  const dotted = written.startsWith('./') && !path.startsWith('../') ? `./${path}` : path;
  return (
    (reference.form === 'link'
      ? dotted.replace(/[ ()]/g, (character) => `%${character.charCodeAt(0).toString(16)}`)
      : dotted) + (written.endsWith('/') ? '/' : '')
  );
}

async function provenByHistory(
  context: RuleContext,
  missing: Missing,
  { base, path }: Reading,
  fate: Fate,
): Promise<Problem> {
  const { project } = context;
  const { file, reference } = missing;
  const show = (inside: string) => project.show(project.absolute(inside));
  const safety = await renameSafety(context, file, reference, fate);
  const text = fate.movedTo && safety !== 'harmful' && respell(project, missing, base, fate.movedTo);
  return {
    file,
    span: reference,
    message: 'Claude is pointed to a path that is gone',
    cause: `${path === reference.path ? 'it' : show(path)} was ${describeFate(fate, show)}`,
    remedy: text
      ? `write ${text}`
      : safety === 'harmful'
        ? 'the new name is already here, so remove the old one unless the text is about the rename'
        : 'name what took its place, or remove the mention',
    fix: text ? replaceWith(reference, text, safety === 'safe' && !/[\s`]/.test(text)) : undefined,
  };
}

function withoutHistory(project: Project, missing: Missing): Problem[] {
  const { file, reference, readings } = missing;
  const { index } = project;
  const [nearest] = readings as [Reading];
  const namesakes = index.filesNamed(nameOf(reference.path));
  const suggest = (base: string) =>
    namesakes.length === 1 ? respell(project, missing, base, namesakes[0] ?? '') : undefined;
  const problem = (reading: Reading, message: string): Problem => {
    const text = suggest(reading.base);
    return {
      file,
      span: reference,
      message,
      cause: `${project.show(project.absolute(reading.path))} does not exist`,
      remedy: text ? `write ${text}, if that is the file meant` : 'correct the path, or remove the mention',
      fix: text ? replaceWith(reference, text, false) : undefined,
    };
  };
  if (reference.form === 'link') {
    // `[text](url)` shows the syntax, and `/docs/intro` is a page of a site.
    const isFile = hasExtension(reference.path)
      ? !/^\/|^[\w-]+\.(com|org|io|dev|net|ai)\b/.test(reference.path) || index.has(parentOf(nearest.path) || '/')
      : /^\.\.?\//.test(reference.path);
    return isFile &&
      !/\b(e\.g|example)\b/i.test(
        file.document.source.text.slice(Math.max(0, reference.start - 60), reference.start).replace(/\[[^[]*$/, ''),
      )
      ? [problem(nearest, 'this link leads nowhere')]
      : [];
  }
  if (reference.form !== 'code' || !/\w\/.*\.\w+$/.test(reference.path) || /[[\]]/.test(reference.path)) return [];
  // Data files come and go at run time, a number marks a made-up name, and a namesake suggests shorthand.
  const isLasting = isSourceFile(reference.path) || /^docs?\//i.test(reference.path);
  if (
    !isLasting ||
    /\d{4}/.test(reference.path) ||
    namesakes.some((path) => path.startsWith(`${parentOf(reference.path)}/`))
  )
    return [];
  const hasSiblings = ({ path }: Reading) =>
    index
      .filesIn(parentOf(path))
      .some((other) => parentOf(other) === parentOf(path) && extensionOf(other) === extensionOf(path));
  const plausible = readings.find(hasSiblings);
  return plausible && !missing.cues?.isExample
    ? [{ ...problem(plausible, 'this path may be out of date'), severity: 'info' }]
    : [];
}

export default defineRule({
  id: 'stale-path',
  group: 'drift',
  severity: 'warning',
  needs: ['history'],
  freshness: 'stale',
  summary: 'The text names a path that is gone',
  explanation: `Claude trusts the paths in its memory, and loses time or invents a file when one is wrong. A path is looked
for as a reader would: from the file, the folders above it, the folders in its scope, a folder that the text names, and
as the tail of any other path.

It is a warning for a broken link, and for a path that git history once held; the finding then names the commit and the
new place. It is a note when a folder merely lacks the file.

Placeholders, ignored files, directory trees in fences, and paths that the sentence calls removed, generated or yet to
be created are left alone.`,
  examples: {
    failing: { files: { 'CLAUDE.md': 'Follow [the release steps](docs/release.md).\n', 'docs/releasing.md': '' } },
    passing: { files: { 'CLAUDE.md': 'Follow [the release steps](docs/releasing.md).\n', 'docs/releasing.md': '' } },
  },
  async check(context) {
    const { memory, project } = context;
    const missing = memory.aboutProject.flatMap((file) => missingIn(project, file));

    const fates = await project.history.fatesOf(missing.flatMap(({ readings }) => readings.map(({ path }) => path)));
    const verdicts = missing.map(async (one) => {
      const reading = one.readings.find(({ path }) => fates.has(path));
      const fate = reading && fates.get(reading.path);
      if (fate?.isTransient && one.reference.form !== 'link') return [];
      const problems = fate ? [await provenByHistory(context, one, reading, fate)] : withoutHistory(project, one);
      // Asked last, since reading the .gitignore files is slow.
      return problems.filter(() => one.readings.every(({ path }) => isAbsent(project, path)));
    });
    return (await Promise.all(verdicts)).flat();
  },
});
