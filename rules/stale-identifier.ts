import { cuesAround } from '../src/claims/cues.ts';
import { isPlaceholder } from '../src/markdown/placeholders.ts';
import { absentFromSources, removedFromSources } from '../src/repository/sources.ts';
import { defineRule } from '../src/rule-api/rule.ts';
import { spanAt } from '../src/util/spans.ts';

// Two words or more, in camel case or with underscores: a single word is too likely to be English.
const IDENTIFIER =
  /^(?=\w{6,80}(?:\(|$))([A-Za-z][a-z0-9]+(?:[A-Z][a-z0-9]*)+|[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)+)(?:\(.*\))?$/;
const BEFORE = { 'src/tenant.ts': 'export function withTenantScope() {}\n' };
const AFTER = { 'src/tenant.ts': 'export function withTenant() {}\n' };

export default defineRule({
  id: 'stale-identifier',
  group: 'deep',
  severity: 'warning',
  needs: ['history', 'sources'],
  freshness: 'stale',
  summary: 'The text names code that was removed',
  explanation: `A function, class or constant in a code span is reported when no source file holds its name any more, and one
of the last 2,000 commits took it out. A name that history never held belongs to a library or an example, and is left
alone, like one that the sentence calls removed or forbids.`,
  examples: {
    failing: { history: [BEFORE, AFTER], files: { 'CLAUDE.md': 'Wrap each handler in `withTenantScope()`.\n' } },
    passing: { history: [BEFORE, AFTER], files: { 'CLAUDE.md': 'Wrap each handler in `withTenant()`.\n' } },
  },
  async check({ memory, project }) {
    const mentions = memory.aboutProject.flatMap((file) =>
      file.document.codeSpans.flatMap(({ content }) => {
        const code = file.document.source.slice(content);
        const name = IDENTIFIER.exec(code)?.[1];
        return name && !isPlaceholder(name) ? [{ file, name, span: spanAt(content.start, code) }] : [];
      }),
    );
    const removed = await removedFromSources(
      project,
      absentFromSources(
        project,
        mentions.map(({ name }) => name),
      ),
    );
    return mentions.flatMap(({ file, name, span }) => {
      const removal = removed.get(name);
      if (!removal || cuesAround(file.document, span).isGone) return [];
      return {
        file,
        span,
        message: `Claude is told about ${name}, which the sources no longer hold`,
        cause: `${removal.commit} took it out of ${removal.path}`,
        remedy: 'name what took its place, or remove the mention',
      };
    });
  },
});
