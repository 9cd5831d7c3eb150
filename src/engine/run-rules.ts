import { RULES } from '../../rules/index.ts';
import type { Config } from '../config/config.ts';
import { suppresses, suppressionsOf } from '../markdown/suppressions.ts';
import type { ProjectModel } from '../memory/project-model.ts';
import { factsOf, type RuleContext } from '../rule-api/context.ts';
import type { Problem, Rule } from '../rule-api/rule.ts';
import { groupBy } from '../util/collections.ts';
import { byPosition, type Diagnostic, toDiagnostic } from './findings.ts';

const LAST = 'unused-suppression';
/** These may have reported a suppressed finding on a machine with the user's files, or with all of history. */
const NEED_PERSONAL_FILES = /^(duplicate-|diverged-copy|conflict|token-budget|external-import)/;
const NEED_HISTORY = /^(stale-path|stale-identifier|local-file-committed)$/;
const NEED_MANIFESTS = /^stale-(command|dependency)$/;

/** Whether a rule's silence on a file means that there is nothing to report, on any machine. */
export function sawEverything({ project, memory }: ProjectModel, config: Config, id: string, path: string): boolean {
  const rule = RULES.find((known) => known.id === id);
  if (rule && config.levelOf(rule, project.inside(path)) === 'off') return false;
  if (NEED_MANIFESTS.test(id) && !project.wereManifestsRead) return false;
  // A tracked file may be outside a sparse checkout, or a partial clone may lack its contents.
  const { tree } = memory.loader.launch;
  if (project.index.hasFile(project.inside(path) ?? '') && !tree.isFile(path) && !tree.isLink(path)) return false;
  const hasAllHistory = project.history.source?.isShallow === false;
  return (
    !(NEED_PERSONAL_FILES.test(id) && !memory.loader.launch.personal) && !(NEED_HISTORY.test(id) && !hasAllHistory)
  );
}

/** Runs the rules that are on, or `only` some of them, and applies the configuration and the suppression comments. */
export async function runRules(model: ProjectModel, config: Config, only?: ReadonlySet<string>): Promise<Diagnostic[]> {
  const { project, memory, secrets } = model;
  const suppressions = memory.distinct.flatMap((file) =>
    suppressionsOf(file.document).map((suppression) => ({ file, suppression, isUsed: false })),
  );
  const suppressionsByFile = groupBy(suppressions, ({ file }) => file.content.realPath);
  const active = RULES.filter((rule) => config.runs(rule) && (!only || only.has(rule.id) || only.has(LAST)));

  const facts = factsOf(model);
  const contextFor = (rule: Rule): RuleContext => ({
    ...facts,
    ruleIds: RULES.map(({ id }) => id),
    option: (name, file) => config.optionOf(rule, name, file && project.inside(file.path)),
    unusedSuppressions: () =>
      suppressions.filter(
        ({ isUsed, file, suppression }) => !isUsed && sawEverything(model, config, suppression.rule ?? '', file.path),
      ),
  });

  const diagnose = (rule: Rule, problem: Problem): Diagnostic[] => {
    const path = project.inside(problem.file.path);
    const level = config.levelOf(rule, path);
    if (level === 'off') return [];
    const own = problem.severity ?? rule.severity;
    // A rule's guesses stay notes, however strictly its proven findings are taken.
    const severity = level === 'default' || (own === 'info' && rule.severity !== 'info') ? own : level;
    const diagnostic = toDiagnostic(problem, rule.id, severity, project, secrets.mask);
    const matching = suppressionsByFile
      .get(diagnostic.realPath)
      ?.filter(
        ({ suppression }) =>
          suppresses(suppression, rule.id, diagnostic.line) && (rule.id !== LAST || suppression.rule),
      );
    for (const entry of matching ?? []) entry.isUsed = true;
    return matching?.length || (path !== undefined && config.isIgnored(path)) ? [] : [diagnostic];
  };

  const run = async (rule: Rule) => (await rule.check(contextFor(rule))).flatMap((problem) => diagnose(rule, problem));

  // The rules that ask git go first, so that it works while the others run.
  const asksGit = (rule: Rule) => rule.check.constructor.name === 'AsyncFunction';

  const waiting = Promise.all(active.filter(asksGit).map(run));
  waiting.catch(() => {});
  await project.history.ready();
  const others: Diagnostic[][] = [];
  for (const rule of active.filter((one) => !asksGit(one) && one.id !== LAST)) {
    // A turn of the event loop lets one git call hand over to the next.
    await new Promise((resolve) => setImmediate(resolve));
    others.push(await run(rule));
  }
  const found = [...others, ...(await waiting)];
  const last = await Promise.all(active.filter(({ id }) => id === LAST).map(run));
  return [...found, ...last].flat().sort(byPosition);
}
