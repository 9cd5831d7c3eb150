import {
  type Document,
  defineRule,
  type Fix,
  inTwoParts,
  type MemoryFile,
  type Problem,
  replaceWith,
} from '../src/rule-api/index.ts';
import type { Span } from '../src/util/spans.ts';
import { count } from '../src/util/words.ts';

/** Removes the blank lines above frontmatter. */
function moveToTop({ source }: Document): Fix | undefined {
  const blankLines = /^\s+(?=---\n)/.exec(source.text)?.[0];
  return blankLines ? replaceWith({ start: 0, end: blankLines.length }, '', false) : undefined;
}

function renameToPaths({ frontmatter, source }: Document, key: Span, matchesFiles: boolean): Fix | undefined {
  if (frontmatter && 'paths' in frontmatter.data) return undefined;
  // With patterns that match nothing, the rename would turn a rule that always loads into one that never does.
  return replaceWith(key, 'paths', matchesFiles && /^(path|globs)$/.test(source.slice(key)));
}

export default defineRule({
  id: 'ignored-scope',
  group: 'core',
  severity: 'error',
  summary: 'A scope is written in a way that Claude Code ignores',
  explanation: `Only the key \`paths\`, in valid YAML frontmatter that starts on line 1 of a file in \`.claude/rules/\`,
scopes a rule. With \`globs\`, \`applyTo\` or \`path\`, with anything above the opening \`---\`, or with broken YAML, the
rule loads in every session and spends tokens on work that it is not about.

It is a warning when a rule without patterns says, in another tool's words, that it should wait until it is wanted:
\`alwaysApply: false\`, \`trigger: manual\` or \`inclusion: manual\`.

\`globs\` beside \`paths\`, a scope that covers everything, \`alwaysApply: true\` and examples of frontmatter further
down are left alone.`,
  examples: {
    failing: {
      files: { '.claude/rules/api.md': '---\nglobs: "src/**"\n---\nValidate each request body.\n', 'src/api.ts': '' },
    },
    passing: {
      files: { '.claude/rules/api.md': '---\npaths: "src/**"\n---\nValidate each request body.\n', 'src/api.ts': '' },
    },
  },
  check({ memory, project, scopes }) {
    return memory.distinct.flatMap((loaded): Problem[] => {
      // A rule that a CLAUDE.md imports is still a rule.
      const ruleBase = /^(.*)\/\.claude\/rules\//.exec(loaded.path)?.[1];
      const file: MemoryFile =
        loaded.kind === 'import' && ruleBase ? { ...loaded, kind: 'rule', base: ruleBase } : loaded;
      const ignored = scopes.ignored(file);
      // An unquoted list item is reported by paths-array.
      if (!ignored || ignored.kind === 'unquoted-item') return [];
      const isNotAlways = ignored.kind === 'not-always';
      // Whoever imports a rule wants it loaded.
      if (isNotAlways && loaded.kind === 'import') return [];
      // Conflict markers break frontmatter too, and merge-conflict reports them.
      const scopeEnd = Math.max(file.document.bodyStart, ignored.span.end);
      if (file.document.mergeConflicts.some(({ marker }) => marker.start < scopeEnd)) return [];
      const globs = scopes.globsOf(ignored.patterns.map((pattern) => pattern.replace(/^\.\//, '')));
      const reach = scopes.matching(file, globs).length;
      const tokens = count(file.sent.tokens, 'token');
      const when = file.folder ? `for every file in ${project.show(file.folder)}/` : 'at every launch';
      const canCountFiles = project.inside(file.path) !== undefined && globs.length > 0;
      return [
        {
          file,
          span: ignored.span,
          severity: isNotAlways ? 'warning' : undefined,
          ...inTwoParts(
            `this ${isNotAlways ? 'setting' : 'scope'} is ignored`,
            ': ',
            `the file costs ${tokens} ${when}`,
          ),
          cause: ignored.cause,
          notes: canCountFiles && reach === 0 ? ['its patterns match no file either, so correct them too'] : [],
          remedy: ignored.remedy + (canCountFiles && reach > 0 ? ` (it then loads for ${count(reach, 'file')})` : ''),
          commonRemedy: ignored.remedy,
          fix:
            ignored.kind === 'key'
              ? renameToPaths(file.document, ignored.span, !canCountFiles || reach > 0)
              : ignored.kind === 'fence'
                ? moveToTop(file.document)
                : undefined,
        },
      ];
    });
  },
});
