import { scopeOf } from '../src/loading/scope.ts';
import { isScoped } from '../src/loading/walk.ts';
import { rewriteScalar } from '../src/markdown/yaml-edits.ts';
import { filesMatching } from '../src/repository/globs.ts';
import { defineRule, type Problem } from '../src/rule-api/rule.ts';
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
  check: ({ memory, project }) =>
    memory.files
      .filter((file) => isScoped(file) && file.loads !== 'never' && project.inside(file.path) !== undefined)
      .flatMap((file) =>
        (file.content.scope?.patterns ?? []).flatMap(({ text, span, globs }, _, all): Problem[] => {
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
          const reached = new Set(memory.reads.reach(file));
          const below = filesMatching(project, scopeOf([deeper])?.globs ?? [], file.base ?? '');
          const missed = below.filter((id) => !reached.has(id)).length;
          if (missed < 3 || missed * 2 <= below.length || filesMatching(project, globs, file.base ?? '').length === 0)
            return [];
          const edits = rewriteScalar(file.document.source, span, text, deeper);
          return [
            {
              file,
              span,
              message: `this pattern misses ${missed} of the ${count(below.length, 'such file')} below ${folder}`,
              cause: 'a single * does not enter subfolders',
              remedy: `use "${deeper}", if they are meant too`,
              fix: edits && { edits, isSafe: false },
            },
          ];
        }),
      ),
});
