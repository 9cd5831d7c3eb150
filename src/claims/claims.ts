import type { Project } from '../repository/project.ts';
import { remember } from '../util/collections.ts';
import type { Span } from '../util/spans.ts';
import type { ClaimDocument } from './document.ts';
import { judge, type Verdict } from './judge.ts';
import type { Kind } from './kind.ts';
import { KINDS } from './kinds/index.ts';

const focusOf = ({ claim }: Verdict): Span => claim.focus ?? claim.span;

/** Of two verdicts on one span, a fault or a decision comes first, and then the later kind, which knows more. */
function prevails(later: Verdict, earlier: Verdict): boolean {
  if (later.kind === earlier.kind) return earlier.outcome !== 'false';
  return later.outcome !== 'unknown' || later.isCovered === true;
}

/** One span gets one verdict, and one fault one finding, although `a.ts:75` is both a path and a line of it. */
function withoutRepeats(verdicts: readonly Verdict[]): Verdict[] {
  const bySpan = new Map<string, Verdict>();
  for (const verdict of verdicts) {
    const key = `${verdict.claim.span.start} ${verdict.claim.span.end} ${focusOf(verdict).start}`;
    const earlier = bySpan.get(key);
    if (!earlier || prevails(verdict, earlier)) bySpan.set(key, verdict);
  }
  let reportedUpTo = 0;
  return [...bySpan.values()]
    .sort((a, b) => focusOf(a).start - focusOf(b).start)
    .filter((verdict) => {
      if (verdict.outcome !== 'false') return true;
      const isRepeat = focusOf(verdict).start < reportedUpTo;
      if (!isRepeat) reportedUpTo = focusOf(verdict).end;
      return !isRepeat;
    });
}

/** What documents say about a repository, and whether that holds. Each family is judged when it is first asked for. */
export class Claims {
  private readonly byFamily = new Map<Kind['family'], Promise<Verdict[]>>();

  constructor(
    private readonly project: Project,
    private readonly documents: readonly ClaimDocument[],
  ) {}

  of(family: Kind['family']): Promise<Verdict[]> {
    const { project } = this;
    const judgeAll = async (file: ClaimDocument) => {
      const verdicts = KINDS.filter((kind) => kind.family === family).map((kind) =>
        judge(project, kind, project.withinLimit(file, kind.plural, kind.extract(file, project))),
      );
      return withoutRepeats((await Promise.all(verdicts)).flat());
    };
    return remember(this.byFamily, family, async () => (await Promise.all(this.documents.map(judgeAll))).flat());
  }

  async all(): Promise<Verdict[]> {
    const families = new Set(KINDS.map(({ family }) => family));
    return (await Promise.all([...families].map((family) => this.of(family)))).flat();
  }
}
