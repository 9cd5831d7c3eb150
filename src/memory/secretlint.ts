import { lintSource } from '@secretlint/core';
import { creator } from '@secretlint/secretlint-rule-preset-recommend';
import type { Span } from '../util/spans.ts';

// Connection strings have a check of their own, which knows local and placeholder passwords. Comments in a
// repository must not switch the scan off, since masking depends on it.
const LEFT_OUT = /basicauth|database-connection-string|filter-comments/;

/** Runs secretlint's recommended rules. The bundle loads this file on the first call. */
export async function scanWithSecretlint(content: string): Promise<(Span & { service: string })[]> {
  const rules = creator.rules.filter(({ meta }) => !LEFT_OUT.test(meta.id)).map((rule) => ({ id: rule.meta.id, rule }));
  const { messages } = await lintSource({
    source: { content, filePath: 'memory.md', ext: '.md', contentType: 'text' },
    options: { config: { rules }, noPhysicFilePath: true },
  });
  return messages.map(({ range: [start, end], ruleId }) => ({
    start,
    end,
    service: ruleId.replace(/.*secretlint-rule-/, ''),
  }));
}
