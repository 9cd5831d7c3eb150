// "There is a test of this name", for a command that selects one. The tests of a file or a package are a closed set.
import { isPlaceholder } from '../../markdown/placeholders.ts';
import { unreadSources } from '../../repository/code-search.ts';
import { evidenceOfTarget } from '../../repository/evidence.ts';
import type { Project } from '../../repository/project.ts';
import { LARGEST_SOURCE } from '../../repository/sources.ts';
import { withoutComments } from '../../util/code-text.ts';
import { remember } from '../../util/collections.ts';
import { listOf } from '../../util/words.ts';
import { type Break, type Claim, claimAt, excused, type Fault, holds, type Kind, unknown } from '../kind.ts';
import { holderOf } from '../names/holders.ts';
import { extractSelectors, type Selector } from '../names/selectors.ts';
import { wholeWord } from '../names/words.ts';
import { leadToDefinition, NEVER_DEFINED } from './name.ts';

type TestClaim = Claim & Selector;

/** `test_function_name` or `TestSomething`: a name made only of words for a test stands for any test. */
const STAND_IN =
  /^(?:test|name|specific|single|function|func|method|class|case|something|example|pattern|feature|the|one|[a-z])$/;
const isStandIn = (name: string) =>
  isPlaceholder(name) ||
  name.split(/_|(?=[A-Z])/).every((word) => word === '' || STAND_IN.test(word.toLowerCase()) || isPlaceholder(word));

function filesOf({ index }: Project, { runner, holders }: Selector): string[] {
  if (runner === 'gradle')
    return holders.flatMap((type) =>
      ['kt', 'java', 'groovy'].flatMap((extension) => index.filesNamed(`${type}.${extension}`)),
    );
  // The command may run in any folder, so each path that ends in the written one counts.
  const paths = holders.flatMap((path) => index.endingIn(path.replace(/^\.\//, '')));
  if (runner === 'pytest') return paths;
  const files = holders.length > 0 ? paths.flatMap((folder) => index.filesIn(folder)) : index.files;
  return files.filter((path) => path.endsWith('_test.go'));
}

/** Whether a file's classes may have tests that it does not spell out. */
function mayInherit({ runner, text, name }: TestClaim, code: string): boolean {
  if (runner === 'go') return false;
  if (runner === 'gradle') return /\bclass \w+(?:\([^()]*\))?\s*(?::|extends\b|implements\b)/.test(code);
  const isMethod = !text.includes(`.py::${name}`);
  return (
    /\bimport \*|\bglobals\(\)/.test(code) ||
    (isMethod && /^class \w+\((?!(?:unittest\.)?TestCase\)|object\))/m.test(code))
  );
}

const texts = new WeakMap<Project, Map<string, string | undefined>>();

const textOf = (project: Project, path: string): string | undefined =>
  remember(
    remember(texts, project, () => new Map()),
    path,
    () => project.tree.textOf(project.absolute(path), LARGEST_SOURCE),
  );

function selectsIn({ runner, name }: Selector, text: string, path: string): boolean {
  // Go takes the name for a pattern, which selects each test that holds it.
  const pattern = runner === 'go' ? new RegExp(`\\bfunc \\w*${name}`) : wholeWord(name);
  return text.includes(name) && pattern.test(withoutComments(text, path));
}

function faultOf(project: Project, { name }: TestClaim, paths: readonly string[], change?: Break): Fault {
  const fact = `${name} is not in ${listOf(
    paths.map((path) => project.showInside(path)),
    2,
  )}`;
  return {
    evidence: { ...evidenceOfTarget(project, change?.path ?? paths[0] ?? ''), ...(change && { change: 'edited' }) },
    message: `this selects no test: there is none called ${name}`,
    fact,
    cause: change ? `${fact}; ${change.commit} took it out` : fact,
    remedy: 'name what is meant today, or remove the mention',
  };
}

export const testKind: Kind<TestClaim> = {
  family: 'name',
  plural: 'test selectors',
  extract: (file) =>
    extractSelectors(file.document).map((selector) => ({ ...selector, ...claimAt(file, selector.span) })),
  async resolve(claim, project) {
    const { name, runner } = claim;
    // A selector that names no file or package may be made up, so like any name it needs history against it.
    const isOpen = claim.holders.length === 0;
    const anywhere = isOpen && (await holderOf(project, name));
    if (anywhere) return holds('the code holds it', anywhere);
    if (isOpen && isStandIn(name)) return excused('the name stands for any test');
    const paths = filesOf(project, claim);
    project.tree.prefetch(paths.map((path) => project.absolute(path)));
    const target = paths.find((path) => selectsIn(claim, textOf(project, path) ?? '', path));
    if (target) return holds('there is a test of this name', target);
    if (isOpen)
      return {
        outcome: 'fails',
        leads: () => [leadToDefinition(project, claim, name)],
        withoutHistory: () => NEVER_DEFINED,
      };
    if (paths.length === 0 || paths.some((path) => textOf(project, path) === undefined))
      return unknown('the file that would hold the test is missing or could not be read');
    const mayBeInherited = paths.some((path) => mayInherit(claim, withoutComments(textOf(project, path) ?? '', path)));
    if (mayBeInherited && ((await holderOf(project, name)) || unreadSources(project).length > 0))
      return unknown('the test may be inherited');
    const search = { key: ['test', runner, name, ...paths], files: paths, clue: selectsIn.bind(undefined, claim) };
    return {
      outcome: 'fails',
      leads: () => [{ search, explain: async (change) => faultOf(project, claim, paths, change) }],
      withoutHistory: () =>
        isStandIn(name) ? excused('the name stands for any test') : faultOf(project, claim, paths),
    };
  },
};
