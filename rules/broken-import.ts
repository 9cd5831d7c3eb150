import {
  defineRule,
  type Import,
  type MemoryFile,
  type Problem,
  type RuleContext,
  replaceWith,
} from '../src/rule-api/index.ts';
import { groupBy } from '../src/util/collections.ts';
import { extensionOf, isDocumentPath, join, lineage, nameOf, parentOf, resolve } from '../src/util/paths.ts';
import { type Span, spanHolding } from '../src/util/spans.ts';

const message = 'this import loads nothing';
const DATA_EXTENSIONS = ['.json', '.yaml', '.yml', '.toml'];

/** Whether `@name/…` is an npm scope or a path alias in a manifest on the way to the file. */
function isAlias({ project }: RuleContext, file: MemoryFile, written: string): boolean {
  const scope = `"@${written.split('/', 1)[0]}`;
  return lineage(parentOf(file.path))
    .filter((folder) => project.inside(folder) !== undefined)
    .flatMap((folder) =>
      ['package.json', 'tsconfig.json', 'tsconfig.base.json', 'jsconfig.json'].map((name) =>
        project.tree.textOf(join(folder, name)),
      ),
    )
    .some((text) => text?.includes(`${scope}/`) || text?.includes(`${scope}"`));
}

/** Whether a word that leads nowhere is a file's path, and no decorator, handle or package. */
function isMeantAsFile(context: RuleContext, file: MemoryFile, { written }: Import): boolean {
  const { client, project, prose } = context;
  const extension = extensionOf(written);
  if (/^[~/]/.test(written) || prose.isPlaceholder(written) || /[("'=@]/.test(nameOf(written))) return false;
  if (/^\.\.?\/./.test(written) || isDocumentPath(written)) return true;
  if (!written.includes('/'))
    return DATA_EXTENSIONS.includes(extension) && !/^(app|bp|response|request|pytest)\./.test(written);
  const firstFolder = written.split('/', 1)[0] ?? '';
  const startsInProject = [parentOf(file.content.realPath), project.root].some(
    (base) => project.presence(join(base, firstFolder)) === 'present',
  );
  return extension !== '' && client.canImport(written) && startsInProject && !isAlias(context, file, written);
}

function ofExistingFile(
  { client, memory }: RuleContext,
  file: MemoryFile,
  site: Import,
  target: string,
): Problem | undefined {
  const problem = { file, span: site, message };
  if (!client.canImport(target)) {
    if (!file.isProse) return undefined;
    return {
      ...problem,
      cause: `Claude Code never imports ${extensionOf(target)} files`,
      remedy:
        'import a copy or a link whose name ends in .md or .txt, or drop the @ and tell Claude when to read the file',
    };
  }
  if (site.isDropped && !memory.fileAt(target) && file.isProse) {
    return {
      ...problem,
      cause: 'punctuation may follow an import only if its name ends in .md',
      remedy: 'put a space after the name',
      fix: replaceWith({ start: site.end, end: site.end }, ' ', false),
    };
  }
  const isTooDeep = memory.skips.some(({ cause, via }) => cause === 'too-deep' && via?.site === site);
  const loaded = memory.fileAt(target);
  if (!isTooDeep || loaded?.loads === 'launch' || (loaded && file.loads !== 'launch')) return undefined;
  return {
    ...problem,
    cause: 'it is the fifth import in a chain, and Claude Code follows four',
    remedy: 'import the file from higher up in the chain',
  };
}

function ofFolder(context: RuleContext, file: MemoryFile, site: Import, target: string): Problem | undefined {
  const { written, mention } = site;
  const standsAlone = mention.block.text.split('\n').some((line) => line.trim() === `@${written}`);
  const isCodeImport = /\b(from|import|alias)\s+$/i.test(
    file.document.source.text.slice(Math.max(0, site.start - 10), site.start),
  );
  if (!/\w/.test(written) || isCodeImport || !(written.includes('/') || standsAlone) || isAlias(context, file, written))
    return undefined;
  return ofSeveralFiles(context, file, site, target, {
    cause: 'it names a folder, and only files can be imported',
    remedy: 'import each file by name, or drop the @ if it is only a pointer',
  });
}

/** For an import that was meant to load the documents of a folder. */
function ofSeveralFiles(
  context: RuleContext,
  file: MemoryFile,
  span: Span,
  folder: string,
  { cause, remedy }: Pick<Problem, 'cause' | 'remedy'>,
): Problem {
  return asPointer(context, file, span, cause, documentsIn(context, folder)) ?? { file, span, message, cause, remedy };
}

/** An import of a file that loads by itself is only a pointer for people, so nothing is lost when it fails. */
function asPointer(
  { memory, project, scopes }: RuleContext,
  file: MemoryFile,
  span: Span,
  cause: string,
  meant: readonly string[],
) {
  const loaded = meant.map((path) => memory.fileAt(path));
  const loadsAnyway = (other: MemoryFile | undefined) =>
    other && other !== file && (other.loads === 'launch' || (other.kind === 'rule' && other.loads === 'on-read'));
  const [first] = loaded;
  if (!first || !loaded.every(loadsAnyway)) return undefined;
  const when = scopes.isScoped(first) ? ' when its paths match' : '';
  const subject = loaded.length > 1 ? 'its files load' : `${project.show(first.path)} loads`;
  return {
    file,
    span,
    severity: 'info',
    message: 'this import loads nothing, but what it names loads anyway',
    cause,
    remedy: `drop the @: ${subject} without it${when}`,
    fix: replaceWith({ start: span.start, end: span.start + 1 }, '', false),
  } satisfies Problem;
}

/** The Markdown files in and below a folder. */
const documentsIn = ({ project }: RuleContext, folder: string) =>
  project.index
    .filesIn(project.inside(folder) ?? '..')
    .filter((path) => path.endsWith('.md'))
    .map((path) => project.absolute(path));

const dropTheSign = (target: string) => `drop the @: ${extensionOf(target)} files are never imported`;

/** What to do if writing the import `text` would not load `target` either. */
function whyNoImport({ client, project }: RuleContext, target: string, text: string): string | undefined {
  if (text.includes('#')) return `rename ${project.show(target)}, since the path of an import ends at a #`;
  if (!client.canImport(target)) return dropTheSign(target);
  return undefined;
}

async function ofMissingFile(context: RuleContext, file: MemoryFile, site: Import, target: string): Promise<Problem> {
  const { history, imports, project } = context;
  const loss = await history.lossOf(file, site, target);
  const { cause = `${project.show(target)} does not exist`, fact, evidence, safety = 'unsafe' } = loss ?? {};
  const sameName = (project.inside(target) === undefined ? [] : project.index.filesNamed(nameOf(target)))
    .map((path) => project.absolute(path))
    .filter((path) => path !== file.path);
  const meant = loss ? loss.successor : sameName.length === 1 ? sameName[0] : undefined;
  const pointer = asPointer(context, file, site, cause, meant ? [meant] : loss ? [] : sameName);
  if (pointer && !loss) return pointer;
  const text = meant && (safety === 'safe' || safety === 'unsafe') && imports.spell(file, meant);
  const obstacle = text && whyNoImport(context, meant, text);
  return {
    file,
    span: site,
    message: pointer?.message ?? message,
    severity: pointer?.severity,
    cause,
    fact,
    evidence,
    remedy: obstacle || (text ? `write ${text}` : 'correct the path, or remove the import'),
    commonRemedy: obstacle ? undefined : text ? loss && 'write the new name' : 'correct it, or remove it',
    fix: text && !obstacle ? replaceWith(site, text, safety === 'safe') : undefined,
  };
}

/** Only this user loads such a file, so what it imports from outside the project must be on this machine. */
const isUsersOwn = ({ project }: RuleContext, file: MemoryFile) =>
  file.level === 'user' || (file.level === 'local' && !project.isTracked(file.content.realPath));

const namesOutsideFile = ({ prose }: RuleContext, { written }: Import) =>
  !prose.isPlaceholder(written) &&
  (written.startsWith('~/.claude/') || (/^~?\//.test(written) && isDocumentPath(written)));

/** A problem, or `missing` for a file that is gone, which history may explain. */
function judge(context: RuleContext, file: MemoryFile, site: Import): Problem | 'missing' | undefined {
  const { client, imports, project, secrets } = context;
  const { target, written } = site;
  if (!target) return undefined;
  const { kind } = project.tree.locate(target);
  if (kind === 'file') return ofExistingFile(context, file, site, target);
  const mustExistOutside = isUsersOwn(context, file) && namesOutsideFile(context, site) && kind !== 'hidden';
  if (!file.isProse || kind === 'special' || (written.startsWith('~') && !mustExistOutside)) return undefined;
  const isPersonal = project.inside(file.content.realPath) === undefined;
  const presence = isPersonal && kind === 'missing' ? 'absent' : project.presence(target);
  if (presence === 'unknown' && project.inside(target) !== undefined) return undefined;
  const repair = imports.repair(file, site);
  if (repair) {
    const works = client.canImport(repair.target);
    const pointer = asPointer(context, file, repair.span, repair.cause, [repair.target]);
    if (pointer) return pointer;
    return {
      file,
      span: repair.span,
      message,
      cause: repair.cause,
      remedy: works
        ? `write ${repair.text.trim()}${repair.text.endsWith(' ') ? ' with a space after it' : ''}`
        : dropTheSign(repair.target),
      fix:
        works && !secrets.isSecretsFile(repair.target)
          ? replaceWith(repair.span, repair.text, repair.isSafe)
          : undefined,
    };
  }
  if (kind === 'folder') return ofFolder(context, file, site, target);
  const folder = target.slice(0, target.lastIndexOf('/', target.indexOf('*')));
  if (/\/.*\*.*\.md$/.test(written) && project.tree.locate(folder).kind === 'folder') {
    return ofSeveralFiles(context, file, site, folder, {
      cause: 'imports take no wildcards',
      remedy: 'import each file by name, or move the files to .claude/rules/',
    });
  }
  if (mustExistOutside) return 'missing';
  const isDangling = project.tree.isLink(target) && kind !== 'hidden';
  // Written from the root, it may name something that is ignored or in a submodule there.
  const isUnknownFromRoot =
    !isPersonal && !written.startsWith('..') && project.presence(resolve(project.root, written)) === 'unknown';
  return (presence === 'absent' || isDangling) && !isUnknownFromRoot && isMeantAsFile(context, file, site)
    ? 'missing'
    : undefined;
}

export default defineRule({
  id: 'broken-import',
  group: 'core',
  severity: 'error',
  needs: ['renames'],
  freshness: 'stale',
  summary: 'An `@path` import loads nothing',
  explanation: `Claude Code drops an import that it cannot follow, without a word. The path starts from the folder of the
importing file, needs its extension and exact letter case, must name a file of a type that loads, and must be at most
four imports deep. It is only a note if the file that was meant loads anyway, as a rule does.

Most words that start with \`@\` are no imports. Decorators, handles, npm scopes and path aliases are left alone, and so
are files that git ignores and files in submodules. A missing file under \`~/\` is reported only in the user's own files,
since a shared file may import what only some of the team have.`,
  examples: {
    failing: { files: { '.claude/CLAUDE.md': '@docs/guide.md\n', 'docs/guide.md': 'Use tabs.\n' } },
    passing: { files: { '.claude/CLAUDE.md': '@../docs/guide.md\n', 'docs/guide.md': 'Use tabs.\n' } },
  },
  async check(context) {
    const { memory, project } = context;
    const verdicts = memory.distinct
      .filter(({ kind }) => kind !== 'index')
      .flatMap((file) =>
        project
          .withinLimit(file, 'imports', [...groupBy(file.content.imports, ({ start }) => start).values()])
          .map((readings) => {
            // In a list item the client reads a path both with and without its markup, and either may find the file.
            const site =
              readings.find(({ target }) => target && project.tree.isFile(target)) ?? (readings.at(-1) as Import);
            const { source, codeSpans } = file.document;
            const isCode = spanHolding(codeSpans, site.start) !== undefined;
            const before = source.text.slice(Math.max(site.mention.block.start, site.start - 2000), site.start);
            const isComment = before.lastIndexOf('<!--') > before.lastIndexOf('-->');
            return { file, site, verdict: isCode || isComment ? undefined : judge(context, file, site) };
          }),
      );
    const missing = verdicts.filter(({ verdict }) => verdict === 'missing');
    const explained = missing.map(({ file, site }) => ofMissingFile(context, file, site, site.target ?? ''));
    return [
      ...verdicts.flatMap(({ verdict }) => (verdict === 'missing' ? [] : (verdict ?? []))),
      ...(await Promise.all(explained)),
    ];
  },
});
