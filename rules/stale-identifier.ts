import { defineRule } from '../src/rule-api/index.ts';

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
  check: async ({ claims }) =>
    (await claims.names()).flatMap(({ claim: { file, span, name }, reason, fault }) => {
      if (!fault) return [];
      return {
        file,
        span,
        message: `Claude is told about ${name}, which the sources no longer hold`,
        cause: reason,
        remedy: 'name what took its place, or remove the mention',
      };
    }),
});
