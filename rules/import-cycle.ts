import { defineRule, type Load } from '../src/rule-api/index.ts';
import { uniqueBy } from '../src/util/collections.ts';

const chainTo = (load: Load): Load[] => (load.via ? [...chainTo(load.via.importer), load] : [load]);

export default defineRule({
  id: 'import-cycle',
  group: 'drift',
  severity: 'info',
  summary: 'Imports form a cycle',
  explanation: 'Each file loads once, so a cycle does no harm. The import that closes it does nothing, and can go.',
  examples: {
    failing: { files: { 'CLAUDE.md': '@docs/a.md\n', 'docs/a.md': 'Use tabs.\n@../CLAUDE.md\n' } },
    passing: { files: { 'CLAUDE.md': '@docs/a.md\n', 'docs/a.md': 'Use tabs.\n' } },
  },
  check: ({ memory, project }) =>
    uniqueBy(
      memory.skips.filter(({ cause }) => cause === 'repeated'),
      ({ via }) => via?.site.mention,
    ).flatMap(({ via, path }) => {
      const file = via && memory.fileAt(via.importer.path);
      if (!file) return [];
      const chain = chainTo(via.importer);
      const start = chain.findIndex(({ content }) => content.realPath === project.tree.locate(path).realPath);
      if (start < 0) return [];
      const cycle = [...chain.slice(start).map((load) => load.path), path].map((step) => project.show(step));
      return {
        file,
        span: via.site,
        message: 'this import closes a cycle, and does nothing',
        cause: cycle.join(' → '),
        remedy: 'remove the import, or drop its @',
      };
    }),
});
