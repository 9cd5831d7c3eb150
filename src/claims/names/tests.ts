// Judges test selectors. The tests of a file or a package are a closed set, so this needs no history.
import { isPlaceholder } from '../../markdown/placeholders.ts';
import type { Project } from '../../repository/project.ts';
import { textsOf } from '../../repository/sources.ts';
import { remember } from '../../util/collections.ts';

import { listOf } from '../../util/words.ts';
import { disproved, excused, holds, showPathIn, unknown } from '../claim.ts';
import { CALLED_GONE, cuesAround } from '../cues.ts';
import { withoutComments } from './code-text.ts';
import type { NameClaim } from './extract.ts';
import type { NameVerdict } from './judge.ts';
import { NameSearch } from './search.ts';
import type { SelectorClaim } from './selectors.ts';

/** `test_function_name` or `TestSomething`: a name made only of words for a test stands for any test. */
const STAND_IN =
  /^(?:test|name|specific|single|function|func|method|class|case|something|example|pattern|feature|the|one|[a-z])$/;
const isStandIn = (name: string) =>
  isPlaceholder(name) ||
  name.split(/_|(?=[A-Z])/).every((word) => word === '' || STAND_IN.test(word.toLowerCase()) || isPlaceholder(word));

function filesOf({ index }: Project, { runner, holders }: SelectorClaim): string[] {
  if (runner === 'gradle')
    return holders.flatMap((type) =>
      ['kt', 'java', 'groovy'].flatMap((extension) => index.filesNamed(`${type}.${extension}`)),
    );
  // The command may run in any folder, so each path that ends in the written one counts.
  const paths = holders.flatMap((path) => index.endingIn(path.replace(/^\.\//, '')));
  if (runner === 'pytest') return paths;
  return (holders.length > 0 ? paths.flatMap((folder) => index.filesIn(folder)) : index.files).filter((path) =>
    path.endsWith('_test.go'),
  );
}

/** Whether a file's classes may have tests that it does not spell out. */
function mayInherit({ runner, text, name }: SelectorClaim, code: string): boolean {
  if (runner === 'go') return false;
  if (runner === 'gradle') return /\bclass \w+(?:\([^()]*\))?\s*(?::|extends\b|implements\b)/.test(code);
  const isMethod = !text.includes(`.py::${name}`);
  return (
    /\bimport \*|\bglobals\(\)/.test(code) ||
    (isMethod && /^class \w+\((?!(?:unittest\.)?TestCase\)|object\))/m.test(code))
  );
}

/** Looks for selected tests, and reads each file once. */
export class Tests {
  private readonly code = new Map<string, string | undefined>();

  constructor(private readonly project: Project) {}

  /** Whether one of the files that could hold the test does. */
  has(claim: SelectorClaim): boolean {
    const { name, runner } = claim;
    // Go takes the name for a pattern, which selects each test that holds it.
    const pattern = new RegExp(runner === 'go' ? `\\bfunc \\w*${name}` : `\\b${name}\\b`);
    return filesOf(this.project, claim).some((path) => pattern.test(this.codeOf(path) ?? ''));
  }

  async judge(claims: readonly SelectorClaim[]): Promise<NameVerdict[]> {
    const verdicts = claims.map((claim) => this.judgeByFiles(claim));
    const inheriting = verdicts.flatMap(({ fault }, at) => {
      const claim = claims[at] as SelectorClaim;
      return fault && filesOf(this.project, claim).some((path) => mayInherit(claim, this.codeOf(path) ?? ''))
        ? claim
        : [];
    });
    const search = new NameSearch(
      this.project,
      inheriting.map(({ name }) => name),
    );
    await search.everywhere();
    const elsewhere = new Set<NameClaim>(
      inheriting.filter(({ name }) => !search.isComplete || !search.missing.has(name)),
    );
    return verdicts.map((verdict) =>
      elsewhere.has(verdict.claim) ? unknown(verdict.claim, 'the test may be inherited') : verdict,
    );
  }

  private judgeByFiles(claim: SelectorClaim): NameVerdict {
    if (this.has(claim)) return holds(claim, 'there is a test of this name');
    if (isStandIn(claim.name)) return excused(claim, 'the name stands for any test');
    const paths = filesOf(this.project, claim);
    if (paths.length === 0 || paths.some((path) => this.codeOf(path) === undefined))
      return unknown(claim, 'the file that would hold the test is missing or could not be read');
    if (cuesAround(claim.file.document, claim.span).isGone) return excused(claim, CALLED_GONE);
    return disproved(claim, `${claim.name} is not in ${listOf(paths.map(showPathIn(this.project)), 2)}`, {
      type: 'test',
    });
  }

  private codeOf(path: string): string | undefined {
    const { tree, root } = this.project;
    return remember(this.code, path, () => {
      const text = textsOf(tree, root, [path]).get(path);
      return text && withoutComments(text, path);
    });
  }
}
