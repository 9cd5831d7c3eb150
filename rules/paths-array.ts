import { defineRule, type MemoryFile, type Problem, type RuleContext, replaceWith } from '../src/rule-api/index.ts';
import { count } from '../src/util/words.ts';

function unquoted({ scopes }: RuleContext, file: MemoryFile): Problem[] {
  const { source } = file.document;
  const items = scopes.list(file).unquotedItems;
  const [first] = items;
  if (!first) return [];
  const cost = `${count(file.sent.tokens, 'token')}${file.loads === 'launch' ? ' at every launch' : ''}`;
  return [
    {
      file,
      span: first,
      message: file.content.scope
        ? 'this list item is lost, so it has no effect'
        : `this rule has no scope, and loads for every file (${cost})`,
      cause: `YAML does not read an unquoted item that starts with ${source.text[first.start]} as text`,
      remedy: `put ${items.length > 1 ? 'each such item' : 'it'} in quotes: ${JSON.stringify(source.slice(first))}`,
      fix: { edits: items.map((item) => ({ ...item, text: JSON.stringify(source.slice(item)) })), isSafe: true },
    },
  ];
}

/** A `paths` that lists several patterns, with the fix that joins them into one string. */
function listOfSeveral({ scopes }: RuleContext, file: MemoryFile) {
  const { fields, source } = file.document;
  const field = fields.findLast(({ name }) => name === 'paths');
  const { patterns } = scopes.list(file);
  if (!field || patterns.length < 2) return [];
  const written = source.slice(field.value).replace(/(\n[ \t]*(#.*)?)+$/, '');
  const joined = JSON.stringify(patterns.join(', '));
  // A comment between the items would be lost.
  const fix = replaceWith(
    { start: field.value.start, end: field.value.start + written.length },
    ` ${joined}`,
    !/\s#/.test(written),
  );
  return [{ file, span: field.key, joined, fix }];
}

export default defineRule({
  id: 'paths-array',
  group: 'core',
  severity: 'error',
  summary: 'Claude Code misreads a YAML list in `paths`',
  explanation: `An unquoted list item that starts with \`*\`, \`{\` or \`!\` is not text to YAML. Usually the frontmatter
then fails as a whole, and the rule loads for every file; at best the item is lost. That is an error on every release.

Up to 2.1.83, a list of several patterns never matched. That is an error when \`--claude-version\` or \`claudeVersion\`
names such a release. While no release is stated, a project that uses lists gets one note. One string with commas works
everywhere.`,
  examples: {
    failing: { files: { '.claude/rules/ts.md': '---\npaths:\n  - **/*.ts\n---\nExport by name.\n', 'src/a.ts': '' } },
    passing: { files: { '.claude/rules/ts.md': '---\npaths:\n  - "**/*.ts"\n---\nExport by name.\n', 'src/a.ts': '' } },
  },
  check(context) {
    const { client, memory, project } = context;
    const { release } = client;
    const rules = memory.distinct.filter(({ base }) => base !== undefined);
    const lists = rules.flatMap((file) => listOfSeveral(context, file));
    const misread = lists.map(({ joined, ...list }) => ({
      ...list,
      message: `this rule never loads on Claude Code ${release.version}`,
      cause: `a list of several patterns works only from ${client.firstReleaseWith.pathLists} on`,
      remedy: `write one string: paths: ${joined}`,
    }));
    const own = lists.filter(({ file }) => project.inside(file.path) !== undefined);
    const note = own.slice(0, release.isStated ? 0 : 1).map(
      ({ file, span }): Problem => ({
        file,
        span,
        severity: 'info',
        message: `a list in paths needs Claude Code ${client.firstReleaseWith.pathLists} or later`,
        brief: `a list in paths needs Claude Code ${client.firstReleaseWith.pathLists}; set claudeVersion`,
        cause: `${count(own.length, 'rule')} here would never load on an older release`,
        remedy:
          'state the oldest release that your team runs, as claudeVersion in .memlint.yaml or with --claude-version',
      }),
    );
    return [...rules.flatMap((file) => unquoted(context, file)), ...(release.pathLists ? note : misread)];
  },
});
