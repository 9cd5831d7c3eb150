import { defineRule, type Problem } from '../src/rule-api/index.ts';
import { count } from '../src/util/words.ts';

const FILES = { 'infra/main.tf': '', 'infra/db/main.tf': '', 'infra/dns/main.tf': '', 'infra/web/main.tf': '' };
const rule = (pattern: string) => ({
  '.claude/rules/infra.md': `---\npaths: "${pattern}"\n---\nPin each provider.\n`,
  ...FILES,
});

export default defineRule({
  id: 'shallow-glob',
  group: 'drift',
  severity: 'info',
  summary: '`dir/*.x` misses most such files below `dir`',
  explanation: `A single \`*\` before an extension does not enter subfolders. The rule notes a pattern of that shape when the rule
misses most files of that type below the folder, and at least three.`,
  examples: { failing: { files: rule('infra/*.tf') }, passing: { files: rule('infra/**/*.tf') } },
  check: ({ memory, project, scopes }) =>
    memory.scoped
      .filter((file) => file.loads !== 'never' && project.inside(file.path) !== undefined)
      .flatMap((file) =>
        file.patterns.flatMap((pattern, _, all): Problem[] => {
          const { text, span, globs } = pattern;
          const [, folder, name] = /^([^*!]+\/)(\*\.[\w{},]+)$/.exec(text) ?? [];
          // A second pattern below the same folder shows that the author thought of its subfolders.
          if (
            !folder ||
            all.some(
              (other) =>
                other.text !== text &&
                other.text.replace(/^!/, '').startsWith(folder) &&
                other.text.includes('/', folder.length + 1),
            )
          )
            return [];
          const deeper = `${folder}**/${name}`;
          const reached = new Set(memory.reach(file));
          const below = scopes.matching(file, scopes.globsOf([deeper]));
          const missed = below.filter((path) => !reached.has(path)).length;
          if (missed < 3 || missed * 2 <= below.length || scopes.matching(file, globs).length === 0) return [];
          const edits = scopes.rewrite(file, pattern, deeper);
          return [
            {
              file,
              span,
              headline: 'this pattern misses files in subfolders',
              message: `this pattern misses ${missed} of the ${count(below.length, 'such file')} below ${folder}`,
              cause: 'a single * does not enter subfolders',
              remedy: `use "${deeper}", if they are meant too`,
              fix: edits && { edits, isSafe: false },
            },
          ];
        }),
      ),
});
