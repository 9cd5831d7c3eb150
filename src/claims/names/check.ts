import { filesToCheck, type ProjectModel } from '../../memory/project-model.ts';
import { groupBy } from '../../util/collections.ts';
import { spanHolding } from '../../util/spans.ts';
import { holds } from '../claim.ts';
import { extractNames, type NameClaim } from './extract.ts';
import { judgeName, type NameVerdict, withPastParagraphsExcused } from './judge.ts';
import { resolveNames } from './resolve.ts';
import { extractSelectors, type SelectorClaim } from './selectors.ts';
import { Tests } from './tests.ts';

export async function checkNames(model: ProjectModel): Promise<NameVerdict[]> {
  const { project } = model;
  const found = filesToCheck(model).map((file) => {
    const selectors = project.withinLimit(file, 'test selectors', extractSelectors(file));
    const taken = selectors.map(({ span }) => span).sort((a, b) => a.start - b.start);
    const names = extractNames(file).filter(({ span }) => !spanHolding(taken, span.start));
    return { selectors, names: project.withinLimit(file, 'names', names) };
  });
  const selectors = found.flatMap((own) => own.selectors);
  // A selector that names no file or package may be made up, so like any name it needs history against it.
  const open = selectors.filter(({ holders }) => holders.length === 0);
  const names = found.flatMap((own) => own.names);
  const resolutionOf = await resolveNames(project, [...names, ...open]);
  const tests = new Tests(project);
  const judge = (claim: NameClaim) => judgeName(model, claim, resolutionOf(claim));
  const judgeOpen = async (claim: SelectorClaim) => {
    const verdict = await judge(claim);
    return verdict.fault && tests.has(claim) ? holds(claim, 'it selects another test') : verdict;
  };
  const verdicts = [
    ...(await Promise.all([...names.map(judge), ...open.map(judgeOpen)])),
    ...(await tests.judge(selectors.filter(({ holders }) => holders.length > 0))),
  ];
  return [...groupBy(withPastParagraphsExcused(verdicts), ({ claim }) => claim.file).values()].flatMap(onePerSpan);
}

/** `UserStore.findUser` is two claims. Its verdict is that of the first false part, or else that of the last part. */
function onePerSpan(verdicts: readonly NameVerdict[]): NameVerdict[] {
  return [...groupBy(verdicts, ({ claim }) => claim.span.start).values()].flatMap(
    (parts) => parts.find(({ fault }) => fault) ?? parts.slice(-1),
  );
}
