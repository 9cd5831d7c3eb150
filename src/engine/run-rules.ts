import type { Config } from '../config/config.ts';
import { suppresses, suppressionsOf } from '../markdown/suppressions.ts';
import type { ProjectModel } from '../memory/project-model.ts';
import { factsOf, type RuleContext } from '../rule-api/context.ts';
import type { Problem } from '../rule-api/problem.ts';
import type { Need, Rule } from '../rule-api/rule.ts';
import { letGitGoOn } from '../tree/git.ts';
import { groupBy } from '../util/collections.ts';
import { byPosition, type Diagnostic, toDiagnostic } from './findings.ts';

const needs = (rule: Rule | undefined, need: Need) => rule?.needs?.includes(need) ?? false;

/** Whether a rule's silence on a file means that there is nothing to report, on any machine. */
export function isSilenceConclusive(
  { project, memory }: ProjectModel,
  config: Config,
  id: string,
  path: string,
): boolean {
  const rule = config.rules.find((known) => known.id === id);
  if (rule && config.levelOf(rule, project.inside(path)) === 'off') return false;
  if (needs(rule, 'manifests') && !project.wereManifestsRead) return false;
  // A tracked file may be outside a sparse checkout, or a partial clone may lack its contents.
  const { tree } = memory.loader.launch;
  if (project.index.hasFile(project.inside(path) ?? '') && !tree.isFile(path) && !tree.isLink(path)) return false;
  return (
    !(needs(rule, 'personal-files') && !memory.loader.launch.personal) &&
    !(needs(rule, 'history') && !project.history.isWhole)
  );
}

/** Runs the rules that are on, or `only` some of them, and applies the configuration and the suppression comments. */
export async function runRules(
  model: ProjectModel,
  config: Config,
  { only, signal }: { only: ReadonlySet<string> | undefined; signal: AbortSignal | undefined },
): Promise<Diagnostic[]> {
  const { project, memory, secrets } = model;
  const suppressions = memory.analysed.flatMap((file) =>
    suppressionsOf(file.document).map((suppression) => ({ file, suppression, isUsed: false })),
  );
  const suppressionsByFile = groupBy(suppressions, ({ file }) => file.realPath);
  const runsLast = (rule: Rule) => needs(rule, 'suppressions');
  const asksGit = (rule: Rule) => needs(rule, 'history') || needs(rule, 'renames');
  const wanted = config.rules.filter((rule) => !only || only.has(rule.id));
  // Only all rules together can tell which suppressions are used.
  const active = (wanted.some(runsLast) ? config.rules : wanted).filter((rule) => config.runs(rule));

  const facts = factsOf(model);
  const contextFor = (rule: Rule): RuleContext => ({
    ...facts,
    ruleIds: config.rules.map(({ id }) => id),
    option: (name, file) => config.optionOf(rule, name, file && project.inside(file.path)),
    unusedSuppressions: () =>
      suppressions.filter(
        ({ isUsed, file, suppression }) =>
          !isUsed && isSilenceConclusive(model, config, suppression.rule ?? '', file.path),
      ),
  });

  const diagnose = (rule: Rule, problem: Problem): Diagnostic[] => {
    const path = project.inside(problem.file.path);
    const level = config.levelOf(rule, path);
    if (level === 'off') return [];
    const own = problem.severity ?? rule.severity;
    // Raising a rule's level does not raise the notes in which it only guesses.
    const severity = level === 'default' || (own === 'info' && rule.severity !== 'info') ? own : level;
    const diagnostic = toDiagnostic(problem, rule.id, severity, project, secrets.mask);
    // A comment that names no rule must not silence the finding that it is unused.
    const matching = suppressionsByFile
      .get(diagnostic.realPath)
      ?.filter(
        ({ suppression }) => suppresses(suppression, rule.id, diagnostic.line) && (!runsLast(rule) || suppression.rule),
      );
    for (const entry of matching ?? []) entry.isUsed = true;
    return matching?.length || (path !== undefined && config.isIgnored(path)) ? [] : [diagnostic];
  };

  const run = async (rule: Rule) => (await rule.check(contextFor(rule))).flatMap((problem) => diagnose(rule, problem));

  await letGitGoOn();
  // The rules that ask git go first, so that it works while the others run.
  const waiting = Promise.all(active.filter(asksGit).map(run));
  waiting.catch(() => {});
  const others: Diagnostic[][] = [];
  for (const rule of active.filter((one) => !asksGit(one) && !runsLast(one))) {
    await letGitGoOn();
    signal?.throwIfAborted();
    others.push(await run(rule));
  }
  const found = [...others, ...(await waiting)];
  const last = await Promise.all(active.filter(runsLast).map(run));
  return [...found, ...last].flat().sort(byPosition);
}
