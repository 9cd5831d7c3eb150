import { defineRule, replaceWith } from '../src/rule-api/index.ts';
import { nameOf } from '../src/util/paths.ts';

const excluding = (pattern: string) => ({
  '.claude/settings.json': `{ "claudeMdExcludes": ["${pattern}"] }\n`,
  'vendor/CLAUDE.md': 'Vendor notes.\n',
});

export default defineRule({
  id: 'dead-exclude',
  group: 'drift',
  severity: 'warning',
  summary: 'A `claudeMdExcludes` pattern can never match',
  explanation: `These patterns are matched against the absolute paths of files. One that is relative, that starts with \`~\`, or
that ends in a folder's name excludes nothing.`,
  examples: { failing: { files: excluding('vendor/CLAUDE.md') }, passing: { files: excluding('**/vendor/CLAUDE.md') } },
  check: ({ project, settings }) =>
    settings.excludes.flatMap(({ pattern, file, isRelative }) => {
      const isFolder =
        pattern.endsWith('/') ||
        (!nameOf(pattern).includes('.md') && project.index.foldersNamed(nameOf(pattern)).length > 0);
      if (!pattern || !(isRelative || isFolder)) return [];
      const anchored = isRelative ? `**/${pattern.replace(/^(?:[~*]\/|\.{1,2}\/)+/, '')}` : pattern;
      const repaired = JSON.stringify(isFolder ? `${anchored.replace(/\/$/, '')}/**` : anchored);
      const { file: shown, span } = settings.locate(file, 'claudeMdExcludes', pattern);
      return {
        file: shown,
        span,
        value: pattern,
        message: 'this pattern excludes nothing',
        cause: isRelative ? 'it is matched against absolute paths' : 'it names a folder, and only files are matched',
        remedy: `use ${repaired}`,
        fix: span && replaceWith(span, repaired.slice(1, -1), false),
      };
    }),
});
