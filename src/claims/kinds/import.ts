// "This module exists": an import in a code sample that goes through an alias of tsconfig.json or jsconfig.json.
// Most imports in samples are made up, so a missing module is a fault only if history held it.
import { isPlaceholder } from '../../markdown/placeholders.ts';
import type { Past } from '../../repository/past.ts';
import type { Project } from '../../repository/project.ts';
import { once, remember } from '../../util/collections.ts';
import { spanAt } from '../../util/spans.ts';
import { escapeRegExp } from '../../util/words.ts';
import { type Alias, Aliases } from '../imports/aliases.ts';
import { type ModuleCandidate, resolveImport, specifierFor } from '../imports/resolve.ts';
import { type Claim, claimAt, type Kind, type Lead, unknown, writing } from '../kind.ts';
import { removalOf } from '../removed.ts';

interface ImportClaim extends Claim {
  /** False for an alias that a sentence names, as in "use `@/lib/tides`". */
  isInFence: boolean;
  /** The aliases of each configuration that may apply, nearest first. */
  configs(): Alias[][];
}

const SCRIPT_LANGUAGES = /^(?:|[cm]?[jt]sx?|javascript|typescript|vue|svelte|astro|mdx)$/;
/** A relative import has no known start. */
const SPECIFIER = String.raw`[\w@~#$][\w@~./()[\]-]{0,200}`;
const IMPORT = new RegExp(String.raw`\b(?:from |import ?\(?|require\(|[mM]ock\()['"](${SPECIFIER})['"]`, 'g');
const ALIAS_IN_CODE_SPAN = new RegExp(`\`((?=[@#$]|~\\w)${SPECIFIER})\``, 'g');

const aliases = new WeakMap<Project, Aliases>();

/** Whether a module had a name that the sample takes from it. Otherwise the two may share a path by chance. */
function exportsImportedName({ file, span }: ImportClaim, module = ''): boolean {
  const before = file.document.source.text.slice(Math.max(0, span.start - 400), span.start);
  const names = before.slice(before.lastIndexOf('import ')).match(/\b(?!(?:import|type|from|as)\b)\w{3,}/g) ?? [];
  return names.some((name) => module.includes(name));
}

const leadTo = (project: Project, past: Past, claim: ImportClaim, candidate: ModuleCandidate): Lead[] =>
  removalOf(project, past, candidate.path, async (loss, { successor, isCertain }, { at, path, written }) => {
    if (written >= at && claim.isInFence && !exportsImportedName(claim, await past.textAt(path, at - 1)))
      return unknown('it was gone before the sample was written, and had none of the names that are imported');
    const fault = { ...loss, message: 'this import names a module that is gone' };
    const text = successor && specifierFor(successor, candidate, claim.text);
    if (!text) return fault;
    const fix = writing(claim.span, text, `write ${text}`, isCertain && !/[\s'"`]/.test(text));
    const mentions = [...(loss.successor?.mentions ?? []), new RegExp(`${escapeRegExp(text)}(?![\\w/-])`)];
    return { ...fault, successor: { mentions, fix } };
  });

export const importKind: Kind<ImportClaim> = {
  family: 'path',
  plural: 'imports in code samples',
  extract(file, project) {
    const { blocks, source } = file.document;
    const configs = once(() => remember(aliases, project, () => new Aliases(project)).around(file.bases, file.home));
    return blocks.flatMap((block) => {
      const isInFence = block.kind === 'code';
      if (block.kind === 'html' || (isInFence && !SCRIPT_LANGUAGES.test(block.language))) return [];
      if (!isInFence && !/`(?:[@#$~]|import )/.test(block.text)) return [];
      const text = source.slice(block);
      return [...text.matchAll(IMPORT), ...(isInFence ? [] : text.matchAll(ALIAS_IN_CODE_SPAN))]
        .filter(({ 1: specifier = '' }) => specifier.includes('/') && !isPlaceholder(specifier.replace(/^\$/, '')))
        .map(({ 0: whole, 1: specifier = '', index }) => ({
          ...claimAt(file, spanAt(block.start + index + whole.length - specifier.length - 1, specifier)),
          isInFence,
          configs,
        }));
    });
  },
  resolve(claim, project) {
    const candidates = resolveImport(project.index, claim.configs(), claim.text);
    if ('outcome' in candidates) return candidates;
    return {
      outcome: 'fails',
      leads: (past) => candidates.flatMap((candidate) => leadTo(project, past, claim, candidate)),
      withoutHistory: () => unknown('history does not show it, so the sample may have made it up'),
    };
  },
};
