import { defineRule, type Problem } from '../src/engine/rule.ts';
import type { Skip } from '../src/loading/pass.ts';
import { spanAt } from '../src/markdown/source.ts';
import type { Memory } from '../src/project/memory.ts';
import type { Project } from '../src/project/project.ts';
import { join, nameOf, parentOf } from '../src/tree/paths.ts';

const message = 'this file never loads';

const LINK_REMEDIES: Record<string, string | undefined> = {
  dangling: 'point the link at an existing file, or remove it',
  external: 'copy the file into the project, or put the link in ~/.claude/rules/',
  type: 'give the target a name that ends in .md',
};

/** An AGENTS.md is often meant for other tools alone, so it is a warning only where Claude is plainly meant to have it. */
function switchedOff(memory: Memory, project: Project, { path, reason }: Skip): Problem[] {
  const folder = parentOf(path);
  const text = project.tree.textOf(path)?.trim() ?? '';
  if (!reason.includes('switches') || project.inside(path) === undefined || !text) return [];
  const sibling = ['CLAUDE.md', '.claude/CLAUDE.md'].map((name) => memory.fileAt(join(folder, name))).find(Boolean);
  if (sibling) {
    const own = sibling.document.source.text;
    const pointer = /(?<![\w/@-])(?:\.\/)?AGENTS\.md/.exec(own);
    if (pointer && sibling.sent.text.length < Math.max(600, text.length / 4) && !text.includes('CLAUDE.md')) {
      const isLinkAsText = own.trim() === pointer[0];
      const cause = isLinkAsText
        ? 'this looks like a symlink that was checked out as text'
        : 'naming a file does not import it, and this file switches AGENTS.md off';
      return [
        {
          file: sibling,
          span: spanAt(pointer.index, pointer[0]),
          message: `${project.show(path)} never loads`,
          cause,
          remedy: 'write @AGENTS.md on a line of its own',
        },
      ];
    }
    const lines = text
      .split('\n')
      .map((line) => line.trim())
      .filter((line) => line.length > 20);
    const ownLines = new Set(own.split('\n').map((line) => line.trim()));
    const isCopy = lines.filter((line) => ownLines.has(line)).length * 2 >= lines.length;
    if (isCopy || text.includes('CLAUDE.md')) return [];
  }
  const isTheSource =
    memory.files.some((file) => nameOf(file.content.realPath) === 'AGENTS.md') || reason.includes('CLAUDE.local.md');
  return [
    {
      file: { path },
      severity: !sibling && isTheSource ? 'warning' : 'info',
      message,
      cause: reason,
      remedy: `if it is meant for Claude too, write @AGENTS.md in ${sibling ? project.show(sibling.path) : 'a CLAUDE.md beside it'}`,
    },
  ];
}

export default defineRule({
  id: 'unloaded-file',
  group: 'drift',
  severity: 'warning',
  summary: 'A file that is meant as memory never loads',
  explanation: `Claude Code looks only for exact names in exact places. \`claude.md\`, \`.claude/CLAUDE.local.md\`, a rule that
ends in \`.mdc\`, a dangling link and a rule linked from outside the project are all passed over in silence.

Any \`CLAUDE.md\` switches \`AGENTS.md\` off. That is a warning when the \`CLAUDE.md\` only points to it, or when the project
feeds Claude from \`AGENTS.md\` files elsewhere. Otherwise it is a note, since the file may be for other tools.

Files that are excluded on purpose, and files such as \`INDEX.txt\` in a rules folder, are left alone.`,
  examples: {
    failing: { files: { '.claude/rules/api.mdc': 'Validate each request body.\n' } },
    passing: { files: { '.claude/rules/api.md': 'Validate each request body.\n' } },
  },
  check: ({ memory, project }) =>
    memory.unloaded.flatMap((skip): Problem[] => {
      const { path, kind, cause, reason } = skip;
      if (kind === 'agents' && cause === 'switched-off') return switchedOff(memory, project, skip);
      const shouldBe = 'shouldBe' in skip ? skip.shouldBe : undefined;
      const remedy = shouldBe
        ? `${project.tree.isFile(shouldBe) ? 'merge it into' : 'rename it to'} ${project.show(shouldBe)}`
        : LINK_REMEDIES[cause];
      // A link into a submodule or to a generated file may be whole on another machine.
      const mayWork =
        cause === 'dangling' &&
        project.inside(project.tree.locate(path).realPath) !== undefined &&
        project.isUnlisted(project.tree.locate(path).realPath);
      return remedy && kind !== 'import' && !mayWork ? [{ file: { path }, message, cause: reason, remedy }] : [];
    }),
});
