import { Claims } from '../claims/claims.ts';
import { documentsOf } from '../claims/document.ts';
import { formattersOf } from '../ecosystems/formatters.ts';
import { gitHooksOf } from '../ecosystems/git-hooks.ts';
import { findIgnoredScope, unquotedItems } from '../loading/ignored-scope.ts';
import { isImportable } from '../loading/importable.ts';
import { isScoped } from '../loading/load.ts';
import { CLIENT, FIRST_RELEASE_WITH } from '../loading/releases.ts';
import { listedPatterns, scopeOf } from '../loading/scope.ts';
import { whyMemoryFolderIsIgnored } from '../loading/settings.ts';
import { locateSetting } from '../loading/settings-files.ts';
import { isPlaceholder } from '../markdown/placeholders.ts';
import type { Suppression } from '../markdown/suppressions.ts';
import { rewriteScalar } from '../markdown/yaml-edits.ts';
import { deadPatternsOf } from '../memory/dead-patterns.ts';
import { descriptionCosts } from '../memory/extras-cost.ts';
import { repairImport, spellImport } from '../memory/import-repairs.ts';
import { linkAsText } from '../memory/links-as-text.ts';
import type { TextFile } from '../memory/memory-file.ts';
import type { ProjectModel } from '../memory/project-model.ts';
import { renameSafety } from '../memory/renames.ts';
import { isSecretsFile } from '../memory/secret-shapes.ts';
import { swallowedImportsOf } from '../memory/swallowed-imports.ts';
import { englishSentences } from '../prose/english.ts';
import { headingsOf } from '../prose/headings.ts';
import { ordersOf } from '../prose/orders.ts';
import { lossOf } from '../repository/evidence.ts';
import { fateOf } from '../repository/fates.ts';
import { filesMatching } from '../repository/globs.ts';
import { isSourceFile, readSources } from '../repository/sources.ts';
import { scopedSectionsOf, suggestScope } from '../scoping/suggestions.ts';
import { once } from '../util/collections.ts';
import { parentOf } from '../util/paths.ts';
import { falseClaimsOf } from './claim-problems.ts';
import type { Facts, ScopeFacts } from './facts.ts';
import { reviewFactsOf } from './review-facts.ts';

/** What only the engine knows. */
export interface EngineFacts<Option extends string = string> {
  ruleIds: readonly string[];
  /** The comments that suppressed nothing. Complete only for a rule that needs `suppressions`, which runs last. */
  unusedSuppressions(): { file: TextFile; suppression: Suppression }[];
  /** The value of one of the rule's options, for a file or for the project. */
  option(name: Option, file?: { path: string }): number;
}

export type RuleContext<Option extends string = string> = Facts & EngineFacts<Option>;

function scopeFactsOf(model: ProjectModel): ScopeFacts {
  const { project } = model;
  return {
    isScoped,
    globsOf: (patterns) => scopeOf(patterns)?.globs ?? [],
    matching: (file, globs) =>
      filesMatching(project, globs, file.base ?? project.root).map((id) => project.index.path(id)),
    dead: (file) => deadPatternsOf(project, file),
    ignored: findIgnoredScope,
    list: ({ document }) => ({ patterns: listedPatterns(document), unquotedItems: unquotedItems(document) }),
    rewrite: ({ document }, pattern, text) => rewriteScalar(document.source, pattern.span, pattern.text, text),
    suggested: (file) => suggestScope(project, file),
    bySection: (file) => scopedSectionsOf(project, file),
  };
}

/** Called once for each state, so all rules share what has been worked out. */
export function factsOf(model: ProjectModel): Facts {
  const { project, memory, secrets } = model;
  const { files, excludes, externalApproved, whyDenied } = memory.loader.settings;
  const claims = once(
    () =>
      new Claims(
        project,
        documentsOf(model).filter(({ path }) => model.isWanted?.(path) ?? true),
      ),
  );
  return {
    memory,
    project,
    client: { release: memory.release, firstReleaseWith: FIRST_RELEASE_WITH, limits: CLIENT, canImport: isImportable },
    settings: { files, excludes, externalApproved, whyDenied, locate: locateSetting, whyMemoryFolderIsIgnored },
    scopes: scopeFactsOf(model),
    imports: {
      repair: (file, site) => repairImport(project, file, site),
      spell: (file, target) => spellImport(parentOf(file.content.realPath), target),
      swallowed: (file) => swallowedImportsOf(model, file),
      linkAsText: (file) => linkAsText(project, file),
    },
    prose: {
      sentences: ({ document }) => englishSentences(document),
      headings: ({ document }) => headingsOf(document),
      orders: ({ document }) => ordersOf(document),
      isPlaceholder,
    },
    history: {
      async lossOf(file, span, path) {
        const inside = project.inside(path);
        if (inside === undefined) return undefined;
        return project.history.ask(async (past) => {
          const fate = await fateOf(project, past, inside);
          const successor = fate?.successor && project.absolute(fate.successor);
          return (
            fate && { ...lossOf(project, past, fate), successor, safety: await renameSafety(project, file, span, fate) }
          );
        });
      },
    },
    sources: {
      reachedBy: (file) => memory.reach(file).filter(isSourceFile),
      read: (paths, visit) => readSources(project, paths, visit),
      formatters: once(() => formattersOf(project)),
      gitHooks: () => gitHooksOf(project),
    },
    secrets: { in: (document) => secrets.in(document), isSecretsFile },
    claims: { falseOf: (family) => falseClaimsOf(claims(), family) },
    review: reviewFactsOf(model, claims),
    cost: {
      descriptions: () => descriptionCosts(model),
      launchTokensBefore: async () => model.launchTokensBefore?.(),
    },
  };
}
