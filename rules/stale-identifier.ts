import { defineRule } from '../src/rule-api/index.ts';

const BEFORE = { 'src/tenant.ts': 'export function withTenantScope() {}\n' };
const AFTER = { 'src/tenant.ts': 'export function withTenant() {}\n' };

export default defineRule({
  id: 'stale-identifier',
  group: 'drift',
  severity: 'warning',
  needs: ['history'],
  freshness: 'stale',
  summary: 'The text names code, a variable or a test that is gone',
  explanation: `A function, type, constant or environment variable is reported when the project once defined or read it, and
now holds it only in comments and documents, if at all. The name must have several words, as \`findUser\` has, or be
qualified, as in \`Holding::Syncer\`. In a code block, only qualified names and the setting of a variable count. A name
that the project never defined belongs to a library or an example, and is left alone. So is one that was gone before
its line was written, if the sentence calls it removed or gives it as an example.

Two kinds need no history: a test that \`pytest file.py::name\`, \`go test -run\` or \`--tests\` selects from a file or
package that lacks it, and a member that a Rust module lacks, as in \`db::find_user\`.

Every version of every source file on the main line is searched, with or without \`--deep\`. A name counts as gone with
its last use in code, so \`--staged\` reports the commit that removes that.`,
  examples: {
    failing: { history: [BEFORE, AFTER], files: { 'CLAUDE.md': 'Wrap each handler in `withTenantScope()`.\n' } },
    passing: { history: [BEFORE, AFTER], files: { 'CLAUDE.md': 'Wrap each handler in `withTenant()`.\n' } },
  },
  check: ({ claims }) => claims.falseOf('name'),
});
