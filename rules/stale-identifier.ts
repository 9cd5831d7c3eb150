import { defineRule } from '../src/rule-api/index.ts';

const BEFORE = { 'src/tenant.ts': 'export function withTenantScope() {}\n' };
const AFTER = { 'src/tenant.ts': 'export function withTenant() {}\n' };

export default defineRule({
  id: 'stale-identifier',
  group: 'drift',
  severity: 'warning',
  needs: ['history', 'sources'],
  freshness: 'stale',
  summary: 'The text names code, a variable or a test that is gone',
  explanation: `A function, type, constant or environment variable is reported when the project once defined or read it, and
now holds it only in comments and documents, if at all. The name must have several words, as \`findUser\` has, or be
qualified, as in \`Holding::Syncer\`. In a code block, only qualified names and the setting of a variable count. A name
that the project never defined belongs to a library or an example, and is left alone. So is one that was gone before
its line was written, if the sentence calls it removed or gives it as an example.

Two kinds need no history: a test that \`pytest file.py::name\`, \`go test -run\` or \`--tests\` selects from a file or
package that lacks it, and a member that a Rust module lacks, as in \`db::find_user\`.

A usual run reads what is not committed yet, and 40 old versions of files: first those that are called after a name,
then those that memory mentions, then the newest. In a project of over 1,000 files, it sees an unstaged edit only in
files of the first two sorts. \`--deep\` sees every edit and reads up to 6,000 old versions, from more commits. Only it
can tell that a suppression or a baseline entry of this rule is unused. Without it, \`--staged\` and \`--since\` check
test selectors, and every name whose definition the change removes.`,
  examples: {
    failing: { history: [BEFORE, AFTER], files: { 'CLAUDE.md': 'Wrap each handler in `withTenantScope()`.\n' } },
    passing: { history: [BEFORE, AFTER], files: { 'CLAUDE.md': 'Wrap each handler in `withTenant()`.\n' } },
  },
  check: ({ claims }) => claims.falseOf('name'),
});
