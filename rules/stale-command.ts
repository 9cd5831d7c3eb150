import { commandsOf, type ShellCommand, type Word } from '../src/claims/commands.ts';
import { cuesAround, sentenceAround } from '../src/claims/cues.ts';
import { homeFolderOf } from '../src/claims/resolver.ts';
import { type Invocation, readInvocation } from '../src/ecosystems/invocations.ts';
import { manifestsOf } from '../src/ecosystems/manifests.ts';
import { isPlaceholder } from '../src/markdown/placeholders.ts';
import type { MemoryFile } from '../src/memory/memory.ts';
import type { Project } from '../src/repository/project.ts';
import { defineRule, type Problem, replaceWith } from '../src/rule-api/rule.ts';
import { nearest } from '../src/util/nearest.ts';
import { join, lineage, parentOf, resolve } from '../src/util/paths.ts';
import { spanHolding } from '../src/util/spans.ts';
import { listOf } from '../src/util/words.ts';

const LOCKFILES = {
  npm: ['package-lock.json', 'npm-shrinkwrap.json'],
  pnpm: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'],
  yarn: ['yarn.lock'],
  bun: ['bun.lock', 'bun.lockb'],
};
/** Names that are scripts by custom, so `pnpm dev` is no call of some dependency's binary. */
const SCRIPT_LIKE =
  /:|^(?:dev|start|build|test|lint|format|type-?check|check|e2e|coverage|preview|watch|generate|migrate|seed|release)(?:$|-(?!staged))/;
const PROSE = /^(?:sure|the|an?|it|this|that|to|and|or|is|of|for|in|use|changes|targets?|scripts?|commands?|name)$/;

/** The manifests that may define a task. Undefined when the command runs somewhere unknown. */
function manifestsFor(
  project: Project,
  file: MemoryFile,
  { folders, words }: ShellCommand,
  call: Invocation,
): string[] | undefined {
  const manifests = manifestsOf(project);
  const all = manifests.allFor(call.runner);
  const home = lineage(homeFolderOf(project, file)).reverse();
  if (call.workspace) {
    if (!/^[@\w./-]+$/.test(call.workspace) || call.workspace.includes('...')) return all;
    const wanted = call.workspace.replace(/^\.\/|\/$/g, '');
    const named = all.filter(
      (path) => `/${manifests.json(path)?.name}`.endsWith(`/${wanted}`) || parentOf(path) === wanted,
    );
    return named.length > 0 ? named : undefined;
  }
  const { source } = file.document;
  const start = words[0]?.start ?? 0;
  const before = source.text.slice(Math.max(source.lineSpan(source.lineOf(start)).start, start - 300), start);
  const named = /\b(?:[Ff]rom|[Ii]n|[Ii]nside) `([\w./-]+)`,? run `$/.exec(before)?.[1];
  const steps = [named ?? [], folders, call.folder ?? []].flat();
  if (steps.length === 0)
    return [...new Set([...home.flatMap((folder) => manifests.in(folder, call.runner) ?? []), ...all])];
  // The lines of a fence are often alternatives, so the last `cd` may stand on its own.
  const places = home.flatMap((base) =>
    [steps, steps.slice(-1)].map((way) =>
      project.inside(way.reduce((folder, step) => resolve(folder, step), project.absolute(base))),
    ),
  );
  const found = places.flatMap((place) => {
    if (place === undefined || !project.index.folders.has(place)) return [];
    const searched = call.runner === 'make' ? [place] : lineage(place).reverse();
    return searched.flatMap((folder) => manifests.in(folder, call.runner) ?? []).slice(0, 1);
  });
  const isCertain = named !== undefined || call.folder !== undefined || /\bcd .*&&/.test(before);
  return found.length === 0 ? undefined : [...new Set(isCertain ? found : [...found, ...all])];
}

function missingTask(
  project: Project,
  file: MemoryFile,
  command: ShellCommand,
  call: Invocation,
  task: Word,
): Problem[] {
  const name = task.text;
  if (isPlaceholder(name) || (call.mayBeBinary && (!SCRIPT_LIKE.test(name) || name.includes('.')))) return [];
  const paths = manifestsFor(project, file, command, call) ?? [];
  const [first] = paths;
  const manifests = manifestsOf(project);
  if (!first || paths.some((path) => manifests.tasksOf(path).defines(name))) return [];
  const open = paths.find((path) => manifests.tasksOf(path).isOpen);
  if (open) {
    if (!open.endsWith('.json'))
      manifests.noteUnchecked(open, 'includes or generates rules that memlint cannot see', 'commands');
    return [];
  }
  if (call.mayBeBinary && paths.some((path) => name in manifests.dependenciesOf(path))) return [];
  const { isGone, isNotYet } = cuesAround(file.document, task);
  const isInProse = spanHolding(file.document.blocks, task.start)?.kind !== 'code';
  if (
    isGone ||
    (isInProse &&
      isNotYet &&
      /\b(add|create|new|will|planned|repo\w*|project)\b/i.test(sentenceAround(file.document, task)))
  )
    return [];
  const { names } = manifests.tasksOf(first);
  const meant = nearest(name, names, Math.min(3, Math.floor(name.length / 3)));
  const noun = { make: 'target', just: 'recipe' }[call.runner as string] ?? 'script';
  const related = names.filter((other) => other.split(/[:-]/)[0] === name.split(/[:-]/)[0]);
  const start = command.words[0]?.start ?? task.start;
  return [
    {
      file,
      span: { start, end: task.end },
      message: 'this command fails when Claude runs it',
      cause: `${project.show(project.absolute(first))} has no ${noun} "${name}"${paths.length > 1 ? ', nor has any other manifest' : ''}`,
      remedy: meant
        ? `use "${meant}", if that is the one meant`
        : names.length
          ? `use one that exists: ${listOf(related.length ? related : names, 6)}`
          : `add the ${noun}, or remove the mention`,
      fix: meant ? replaceWith(task, meant, false) : undefined,
    },
  ];
}

function wrongManager(
  project: Project,
  file: MemoryFile,
  { words, folders }: ShellCommand,
  call: Invocation,
): Problem[] {
  const { runner } = call;
  if (
    !(runner in LOCKFILES) ||
    !(call.isInstall || (call.tasks.length > 0 && (runner === 'yarn' || runner === 'pnpm')))
  )
    return [];
  const [manifests, { index }] = [manifestsOf(project), project];
  const declared = (path: string) => String(manifests.json(path)?.packageManager ?? '').split('@')[0];
  const home = lineage(homeFolderOf(project, file)).reverse();
  const evidence = Object.entries(LOCKFILES).flatMap(([manager, names]) =>
    home
      .flatMap((folder) => [
        ...names.map((name) => join(folder, name)).filter((path) => index.hasFile(path)),
        ...[join(folder, 'package.json')].filter((path) => declared(path) === manager),
      ])
      .map((path) => ({ manager, path })),
  );
  const [used] = evidence;
  const isUsedSomewhere = LOCKFILES[runner as keyof typeof LOCKFILES].some((name) => manifests.named(name).length > 0);
  if (!used || isUsedSomewhere || folders.length > 0 || evidence.some(({ manager }) => manager === runner)) return [];
  const span = { start: words[0]?.start ?? 0, end: (call.tasks[0] ?? words[1])?.end ?? 0 };
  // A text that names both managers compares them, or offers a choice.
  const block = spanHolding(file.document.blocks, span.start);
  if (
    new RegExp(`\\b${used.manager}\\b`).test(block?.text ?? '') ||
    cuesAround(file.document, span).isGone ||
    /\b(never|not|avoid|don't)\b/i.test(sentenceAround(file.document, span))
  )
    return [];
  return [
    {
      file,
      span,
      message: `Claude is told to use ${runner}, but this project uses ${used.manager}`,
      cause: `see ${project.show(project.absolute(used.path))}`,
      remedy: `write the command for ${used.manager}`,
    },
  ];
}

export default defineRule({
  id: 'stale-command',
  group: 'drift',
  severity: 'warning',
  needs: ['manifests'],
  freshness: 'stale',
  summary: 'A command names a script that no manifest defines',
  explanation: `Commands in code spans and shell fences are checked against \`package.json\`, \`composer.json\`, Makefiles with
their includes, and justfiles. Nothing is run. \`cd x &&\`, \`--filter\`, \`-C\` and the like say which manifest is meant;
otherwise any manifest in the repository will do.

A package manager other than the one that the lockfile or \`packageManager\` names is reported too.

Built-in commands, binaries of dependencies, and Makefiles whose targets cannot all be known are left alone.`,
  examples: {
    failing: {
      files: {
        'CLAUDE.md': 'Run `npm run test:unit` first.\n',
        'package.json': '{ "scripts": { "test": "vitest" } }\n',
      },
    },
    passing: {
      files: { 'CLAUDE.md': 'Run `npm test` first.\n', 'package.json': '{ "scripts": { "test": "vitest" } }\n' },
    },
  },
  check: ({ memory, project }) =>
    memory.aboutProject.flatMap((file) =>
      project.withinLimit(file, 'commands', commandsOf(file.document)).flatMap((command) => {
        const call = readInvocation(command);
        if (!call || call.tasks.some(({ text }) => PROSE.test(text))) return [];
        const wrong = wrongManager(project, file, command, call);

        return wrong.length > 0 ? wrong : call.tasks.flatMap((task) => missingTask(project, file, command, call, task));
      }),
    ),
});
