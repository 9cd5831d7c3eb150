import { defineRule, type MemoryFile, type Problem } from '../src/rule-api/index.ts';
import { isTamePattern, LIMITS } from '../src/util/limits.ts';

const SKIP_REMEDIES: Record<string, string | undefined> = {
  'too-large': 'shorten it, or stop importing it',
  unreadable: 'correct its permissions',
  special: 'replace it with a regular file',
};

function ofLoadedFile(file: MemoryFile): Problem[] {
  const { encoding, overLimit } = file.document;
  if (encoding === 'binary') {
    return [
      {
        file,
        message: 'this file reaches Claude as garbage',
        cause: 'it holds binary data, not text',
        remedy: 'replace it with text, or remove it',
      },
    ];
  }
  const hasHugePattern = file.patterns.some(
    ({ text, globs }) => text.length > LIMITS.patternCharacters || !globs.every(isTamePattern),
  );
  const cause = overLimit ?? (hasHugePattern && 'one of its patterns is too long, or has too many **');
  return cause
    ? [
        {
          file,
          message: 'memlint did not check all of this file',
          cause,
          remedy: 'simplify it, or split it into smaller files',
        },
      ]
    : [];
}

export default defineRule({
  id: 'unreadable-file',
  group: 'core',
  severity: 'warning',
  summary: 'A memory or settings file cannot be read',
  explanation: `Claude Code skips a memory file that it may not read, that is over 4 MiB, or that is a device or a pipe. It
ignores a whole settings file that is not valid JSON, or in which [one value has the wrong shape](loading.md#settings-that-are-ignored),
such as a \`PreToolUse\` hook or a list of permissions. In managed settings, only that value is lost.

The rule also names a binary file, and a file that is past one of memlint's own limits. The audit goes on without it.`,
  examples: {
    failing: { files: { '.claude/settings.json': '{ "claudeMdExcludes": "**/vendor/**" }\n' } },
    passing: { files: { '.claude/settings.json': '{ "claudeMdExcludes": ["**/vendor/**"] }\n' } },
  },
  check({ memory, settings }) {
    const skipped = memory.unloaded.flatMap(({ path, cause, reason, via }): Problem[] => {
      const remedy = SKIP_REMEDIES[cause];
      const importer = via && memory.fileAt(via.importer.path);
      if (!remedy) return [];
      if (importer)
        return [{ file: importer, span: via.site, message: 'the imported file does not load', cause: reason, remedy }];
      return [{ file: { path }, message: 'this file does not load', cause: reason, remedy }];
    });
    const ignoredSettings = settings.files.flatMap(({ path, level, text, fault }): Problem[] => {
      if (!fault) return [];
      const span = fault.offset > 0 ? { start: fault.offset, end: fault.offset + 1 } : undefined;
      const isPartial = fault.isWrongValue && level === 'managed';
      // Settings can hold keys, so their lines are never shown.
      const file = { path, text: text.replace(/[^\n]/g, ' ') };
      return [
        {
          file,
          span,
          value: '',
          message: `Claude Code ignores ${isPartial ? 'this setting' : 'all of these settings'}`,
          cause: fault.cause,
          remedy: fault.isWrongValue
            ? `correct that value${isPartial ? '' : "; until then, the file's permissions, hooks and excludes do nothing"}`
            : 'correct the file; JSON allows no comments and no trailing commas',
        },
      ];
    });
    return [...skipped, ...memory.distinct.flatMap(ofLoadedFile), ...ignoredSettings];
  },
});
