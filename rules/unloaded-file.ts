import { defineRule, type MemoryFile, type Problem, type RuleContext, type Skip } from '../src/rule-api/index.ts';
import { join, nameOf, parentOf, resolve } from '../src/util/paths.ts';
import { spanAt } from '../src/util/spans.ts';

const message = 'this file never loads';

const LINK_REMEDIES: Record<string, string | undefined> = {
  dangling: 'point the link at an existing file, or remove it',
  external: 'copy the file into the project, or put the link in ~/.claude/rules/',
  type: 'give the target a name that ends in .md',
};

/** An AGENTS.md is often for other tools alone, so it is a warning only where Claude is plainly meant to have it. */
function switchedOff({ imports, memory, project }: RuleContext, { path, reason }: Skip): Problem[] {
  const folder = parentOf(path);
  const text = project.tree.textOf(path)?.trim() ?? '';
  if (
    !reason.includes('switches') ||
    !text ||
    !memory.forOtherAgents.some((file) => file.realPath === project.tree.locate(path).realPath)
  )
    return [];
  const sibling = ['CLAUDE.md', '.claude/CLAUDE.md'].map((name) => memory.fileAt(join(folder, name))).find(Boolean);
  if (sibling) {
    if (imports.linkAsText(sibling)?.target === path) return [];
    const own = sibling.document.source.text;
    const pointer = /(?<![\w/@-])(?:\.\/)?AGENTS\.md/.exec(own);
    if (pointer && sibling.sent.text.length < Math.max(600, text.length / 4) && !text.includes('CLAUDE.md')) {
      return [
        {
          file: sibling,
          span: spanAt(pointer.index, pointer[0]),
          message: `${project.show(path)} never loads`,
          cause: 'naming a file does not import it, and this file switches AGENTS.md off',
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
  const isMeantForClaude =
    memory.files.some((file) => nameOf(file.content.realPath) === 'AGENTS.md') || reason.includes('CLAUDE.local.md');
  return [
    {
      file: { path },
      severity: !sibling && isMeantForClaude ? 'warning' : 'info',
      message,
      cause: reason,
      remedy: `if it is meant for Claude too, write @AGENTS.md in ${sibling ? project.show(sibling.path) : 'a CLAUDE.md beside it'}`,
    },
  ];
}

/** A file that holds only a path does not load the file at that path. */
function onlyAPath({ imports, memory, project }: RuleContext, file: MemoryFile): Problem[] {
  const link = imports.linkAsText(file);
  if (!link) return [];
  const { span, written, target } = link;
  const loaded = memory.fileAt(target);
  const exists = project.tree.isFile(target);
  if (loaded ? memory.loadTogether(file, loaded) : !exists && project.presence(target) === 'unknown') return [];
  const asImport = written.startsWith('~/') ? `@${written}` : imports.spell(file, target);
  return [
    {
      file,
      span,
      message: exists ? `${project.show(target)} never loads` : 'Claude gets nothing from this file but a file name',
      cause: exists
        ? 'this looks like a symlink that was checked out as text'
        : `${project.show(target)} does not exist`,
      remedy: exists ? `write ${asImport} on a line of its own` : 'import the file that was meant, or remove this one',
    },
  ];
}

function ignoredSettings(
  { project, settings }: RuleContext,
  file: RuleContext['settings']['files'][number],
): Problem[] {
  const { autoMemoryDirectory: folder, claudeMd } = file.data;
  const problems: Problem[] = [];
  // An empty value is how a settings file undoes the folder that another one sets.
  const fault = typeof folder === 'string' && folder !== '' && settings.whyMemoryFolderIsIgnored(folder);
  if (fault) {
    const index = resolve(project.root, `${folder}/MEMORY.md`);
    problems.push({
      ...settings.locate(file, 'autoMemoryDirectory', folder),
      value: folder,
      message: 'Claude Code ignores this autoMemoryDirectory, and keeps auto memory in its usual place',
      cause: fault,
      notes: project.tree.isFile(index) ? [`${project.show(index)} is not the auto-memory index`] : [],
      remedy: `write the folder's full path${file.level === 'project' ? ', in .claude/settings.local.json' : ''}`,
    });
  }
  if (claudeMd && file.level !== 'managed') {
    problems.push({
      ...settings.locate(file, 'claudeMd'),
      value: 'claudeMd',
      message: 'this text never loads',
      cause: 'claudeMd counts only in managed settings',
      remedy: 'move the text to a CLAUDE.md',
    });
  }
  return problems;
}

function ofSkip(context: RuleContext, skip: Skip): Problem[] {
  const { project, settings } = context;
  const { path, kind, cause, reason, shouldBe } = skip;
  if (kind === 'agents' && cause === 'switched-off') return switchedOff(context, skip);
  if (cause === 'added-folder') {
    const remedy = 'if Claude needs it here, copy it into the project or link it from ~/.claude/rules/';
    return [
      { file: { path }, severity: 'info', message: 'this file does not load in this launch', cause: reason, remedy },
    ];
  }
  if (cause === 'denied') {
    // Where a whole folder is closed to Claude, its memory is meant to stay out too.
    const folder = parentOf(path).replace(/\/\.claude(\/.*)?$/, '');
    const isMeant = !!project.inside(folder) && settings.whyDenied(join(folder, 'x')) !== undefined;
    const remedy = 'narrow that rule, or give the file a name that it does not match';
    return kind === 'import' || isMeant ? [] : [{ file: { path }, message, cause: reason, remedy }];
  }
  const remedy = shouldBe
    ? `${project.tree.isFile(shouldBe) ? 'merge it into' : 'rename it to'} ${project.show(shouldBe)}`
    : (skip.remedy ?? LINK_REMEDIES[cause]);
  // A link into a submodule or to a generated file may be whole on another machine.
  const { realPath } = project.tree.locate(path);
  const mayWork =
    cause === 'dangling' &&
    project.tree.locate(path).kind !== 'loop' &&
    project.inside(realPath) !== undefined &&
    project.presence(realPath) !== 'absent';
  return remedy && kind !== 'import' && !mayWork ? [{ file: { path }, message, cause: reason, remedy }] : [];
}

export default defineRule({
  id: 'unloaded-file',
  group: 'drift',
  severity: 'warning',
  summary: 'A file that is meant as memory never loads',
  explanation: `Claude Code looks only for exact names in exact places. \`claude.md\`, \`.claude/CLAUDE.local.md\`, a rule that
ends in \`.mdc\`, a dangling link and a rule linked from outside the project are all passed over in silence. So are:

- a file of the project that a \`Read(...)\` rule of \`permissions.deny\` matches, unless the rule closes its whole folder;
- the target of a file that holds only its path, which is how git checks a symlink out on Windows;
- a subagent's \`MEMORY.md\` in a folder that does not fit the subagent's \`name\` and \`memory\` fields, or
  whose subagent Claude Code drops;
- a skill that is not at \`.claude/skills/NAME/SKILL.md\` or is named \`synced\`, unless memory, a skill, a command or a
  subagent names its file;
- an \`autoMemoryDirectory\` that is relative, and \`claudeMd\` outside managed settings;
- memory in a folder of \`--add-dir\` that Claude Code leaves out, which gets a note.

Any \`CLAUDE.md\` switches \`AGENTS.md\` off. That is a warning when the \`CLAUDE.md\` only points to it, or when the project
feeds Claude from \`AGENTS.md\` files elsewhere. Otherwise it is a note, since the file may be for other tools.

Files that are excluded on purpose, approved links, files such as \`INDEX.txt\` in a rules folder, and the memory of
subagents that are defined elsewhere are left alone.`,
  examples: {
    failing: { files: { '.claude/rules/api.mdc': 'Validate each request body.\n' } },
    passing: { files: { '.claude/rules/api.md': 'Validate each request body.\n' } },
  },
  check: (context) => [
    ...context.memory.unloaded.flatMap((skip) => ofSkip(context, skip)),
    ...context.memory.prose.flatMap((file) => onlyAPath(context, file)),
    ...context.settings.files.flatMap((file) => ignoredSettings(context, file)),
  ],
});
