import type { Audit } from '../../commands/audit/audit.ts';
import type { Load } from '../../loading/load.ts';
import { sectionsOf } from '../../markdown/sections.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import { whyDead, whyLoaded } from '../../memory/reasons.ts';
import { countTokens } from '../../tokens/count.ts';
import { bisect } from '../../util/collections.ts';
import type { PageFile, PageLoad, PageSection } from './data.ts';

/** With more sections than this, their tiles would be too small to see. */
const MOST_SECTIONS = 300;

export const describeLoad = (load: Load, { project, memory }: Audit): PageLoad => ({
  path: project.show(load.path),
  level: load.level,
  reason: whyLoaded(load, project, memory),
  tokens: load.sent.tokens,
});

/** Counts the text as it is sent, so that comments and cut lines weigh nothing. */
function weighSections(file: MemoryFile, { secrets }: Audit): PageSection[] {
  const { document, sent } = file;
  const starts = (file.isProse ? sectionsOf(document) : []).map(({ heading, title, start }) => {
    // The raw heading is masked: `title` drops `*` and backticks, and a secret that held one would not be recognised there.
    const masked = secrets.mask(heading.text);
    return { title: masked === heading.text ? title : masked, line: document.source.lineOf(start) };
  });
  if (starts.length < 2 || starts.length > MOST_SECTIONS) return [];
  const { lines } = sent;
  const parts = [{ title: '(opening)', line: sent.fileLine(1) }, ...starts];
  const firstLines = parts.map(({ line }) => bisect(lines.length, (index) => sent.fileLine(index + 1) >= line));
  return parts.flatMap((part, index) => {
    const text = lines.slice(firstLines[index], firstLines[index + 1]).join('\n');
    return text.trim() ? [{ ...part, tokens: countTokens(text) }] : [];
  });
}

/** Every memory file, whether it loads or not. */
export function describeFiles(audit: Audit): PageFile[] {
  const { project, memory } = audit;
  const read = memory.files.map(
    (file): PageFile => ({
      ...describeLoad(file, audit),
      ...(file.loads === 'never' && { reason: whyDead(file) }),
      kind: file.kind,
      loads: file.loads,
      lines: file.sent.lineCount,
      importedBy: file.via && project.show(file.via.importer.path),
      sections: file.loads === 'never' ? [] : weighSections(file, audit),
    }),
  );
  const passedOver = memory.unloaded.map(
    (file): PageFile => ({
      path: project.show(file.path),
      level: file.level,
      reason: file.reason,
      tokens: 0,
      kind: file.kind,
      loads: 'never',
      lines: 0,
      importedBy: undefined,
      sections: [],
    }),
  );
  return [...read, ...passedOver];
}
