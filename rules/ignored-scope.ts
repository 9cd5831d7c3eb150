import { scopeOf } from '../src/loading/scope.ts';
import { findIgnoredScope, type IgnoredScope } from '../src/loading/written-scope.ts';
import { mergeConflictsOf } from '../src/markdown/conflict-markers.ts';
import type { MemoryFile } from '../src/memory/memory.ts';
import { filesMatching } from '../src/repository/globs.ts';
import { defineRule, type Fix, type Problem, replaceWith } from '../src/rule-api/rule.ts';
import { count } from '../src/util/words.ts';

function fixFor({ document }: MemoryFile, { kind, span, field }: IgnoredScope, reach: number): Fix | undefined {
  const { source, frontmatter } = document;
  if (kind === 'key' && field && !(frontmatter && 'paths' in frontmatter.data)) {
    // With patterns that match nothing, the rename would turn a rule that always loads into one that never does.
    return replaceWith(span, 'paths', reach > 0 && /^(path|globs)$/.test(field.name));
  }
  const blankLines = /^\s+(?=---\n)/.exec(source.text)?.[0];
  return kind === 'fence' && blankLines ? replaceWith({ start: 0, end: blankLines.length }, '', false) : undefined;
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
  check({ memory, project }) {
    return memory.distinct.flatMap((loaded): Problem[] => {
      // A rule that a CLAUDE.md imports is still a rule.
      const ruleBase = /^(.*)\/\.claude\/rules\//.exec(loaded.path)?.[1];
      const file: MemoryFile =
        loaded.kind === 'import' && ruleBase ? { ...loaded, kind: 'rule', base: ruleBase } : loaded;
      const ignored = findIgnoredScope(file);
      if (!ignored || ignored.kind === 'unquoted-item') return [];
      const isNotAlways = ignored.kind === 'not-always';
      // Whoever imports a rule wants it loaded.
      if (isNotAlways && loaded.kind === 'import') return [];
      const scopeEnd = Math.max(file.document.bodyStart, ignored.span.end);
      if (mergeConflictsOf(file.document).some(({ marker }) => marker.start < scopeEnd)) return [];
      const globs = scopeOf(ignored.patterns.map((pattern) => pattern.replace(/^\.\//, '')))?.globs ?? [];
      const reach = filesMatching(project, globs, file.base ?? project.root).length;
      const tokens = count(file.sent.tokens, 'token');
      const isOwn = project.inside(file.path) !== undefined && globs.length > 0;
      return [
        {
          file,
          span: ignored.span,
          severity: isNotAlways ? 'warning' : undefined,
          message: `this ${isNotAlways ? 'setting' : 'scope'} is ignored: the file costs ${tokens} ${file.folder ? `for every file in ${project.show(file.folder)}/` : 'at every launch'}`,
          cause: ignored.cause,
          notes: isOwn && reach === 0 ? ['its patterns match no file either, so correct them too'] : [],
          remedy: ignored.remedy + (isOwn && reach > 0 ? ` (it then loads for ${count(reach, 'file')})` : ''),
          fix: fixFor(file, ignored, isOwn ? reach : 1),
        },
      ];
    });
  },
});
