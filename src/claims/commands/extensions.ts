// The project's own skills, slash commands and subagents. Users and plugins define them too, so only history can
// show that one is missing.
import type { Word } from '../../ecosystems/ecosystem.ts';
import { readFrontmatter } from '../../markdown/frontmatter.ts';
import { Source } from '../../markdown/source.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import { stoodAt } from '../../memory/past-text.ts';
import { filesToCheck, type ProjectModel } from '../../memory/project-model.ts';
import { describeFate, type Fate } from '../../repository/history.ts';
import type { Project } from '../../repository/project.ts';
import { once, remember } from '../../util/collections.ts';
import { decodeText } from '../../util/encoding.ts';
import { join, lineage, nameOf } from '../../util/paths.ts';
import { type Claim, claimAt, disproved, excused, holds, showPathIn, unknown } from '../claim.ts';
import { CALLED_GONE, cuesAround } from '../cues.ts';
import { homeFolderOf } from '../home-folder.ts';
import { blockMentions } from './excuses.ts';
import type { CommandVerdict } from './fault.ts';
import { deletionsOf } from './removals.ts';

interface ExtensionClaim extends Claim {
  name: Word;
  isSubagent: boolean;
}

const MENTION = /^(\/)?([a-z][a-z\d]*(?:[-_:][a-z\d]+){0,10})(?=$| )/;
const NOUN_AFTER = /^`[*\]]*\s(skill|(?:sub-?)?agent|slash command)\b/i;
const NOUN_BEFORE = /\b(skill|(?:sub-?)?agent|subagent_type)[*:=\s]+`$/i;
/** Claude Code has these itself, so they still work when a project deletes its own. */
const BUILT_IN =
  /^(?:agents|batch|clear|code-review|compact|config|context|debug|diff|doctor|explore|help|hooks|init|loop|mcp|memory|model|plan|pr-comments|resume|review|security-review|simplify|status)$/;
const DEFINITION = /(?:^|\/)(?:skills\/(?:.*\/)?([^/]+)\/SKILL\.md|(?:commands|agents)\/(?:.*\/)?([^/]+)\.md)$/;
const SETTINGS = '.claude/settings.json';
/** Bounds the paths that git is asked about for one name. */
const MOST_SUBFOLDERS = 10;

function extractExtensions(project: Project, file: MemoryFile): ExtensionClaim[] {
  const { source, codeSpans } = file.document;
  const hasClaudeFolder = project.index.foldersNamed('.claude').length > 0;
  return codeSpans.flatMap(({ content }) => {
    const [whole, slash, text] =
      MENTION.exec(source.text.slice(content.start, Math.min(content.end, content.start + 200))) ?? [];
    if (!whole || !text) return [];
    const end = content.start + whole.length;
    if (!slash && end < content.end) return [];
    const noun = (NOUN_AFTER.exec(source.text.slice(content.end, content.end + 20)) ??
      NOUN_BEFORE.exec(source.text.slice(Math.max(0, content.start - 20), content.start)))?.[1];
    // Without a noun, `/api` may be a route or a folder.
    if (
      !noun &&
      !(slash && hasClaudeFolder && project.index.foldersNamed(text).every((path) => path.includes('skills/')))
    )
      return [];
    const name = { text, written: text, start: end - text.length, end };
    return {
      ...claimAt('command', file, { start: content.start, end }),
      name,
      isSubagent: !slash && /agent/i.test(noun ?? ''),
    };
  });
}

/** The paths in a `.claude` folder that could define a name. `git:push` is commands/git/push.md. */
function placesIn({ index }: Project, folder: string, { name: { text }, isSubagent }: ExtensionClaim): string[] {
  const own = join(folder, isSubagent ? 'agents' : 'commands');
  const files = [own, ...index.subfolders(own).slice(0, MOST_SUBFOLDERS)].map(
    (one) => `${one}/${text.replaceAll(':', '/')}.md`,
  );
  return isSubagent ? files : [`${folder}/skills/${text}/SKILL.md`, ...files];
}

const nameDefinedBy = (path: string) => DEFINITION.exec(path)?.slice(1).find(Boolean);

class ExtensionJudge {
  private readonly declared = new Map<string, boolean>();
  private readonly fates = new Map<string, Promise<Fate | undefined>>();

  constructor(private readonly model: ProjectModel) {}

  private readonly definitions = once(() => {
    const { project } = this.model;
    const texts = project.index.files
      .filter(nameDefinedBy)
      .map((path) => project.tree.textOf(project.absolute(path)) ?? '');
    // Up to the end of the frontmatter, since the text below it names other definitions.
    return texts.map((text) => text.slice(0, text.indexOf('---', 3) + 3));
  });

  /** A definition may give itself another name than its file has. */
  private isDeclared(name: string): boolean {
    const declares = (text: string) => text.includes(name) && readFrontmatter(new Source(text))?.data?.name === name;
    return remember(this.declared, name, () => this.definitions().some(declares));
  }

  async judge(claim: ExtensionClaim): Promise<CommandVerdict> {
    const { project, memory } = this.model;
    const { name, file, span } = claim;
    if (BUILT_IN.test(name.text)) return holds(claim, 'Claude Code has one of this name');
    const last = name.text.split(':').at(-1) ?? '';
    const namesakes = [
      ...project.index.filesNamed(`${last}.md`),
      ...project.index.foldersNamed(last).map((path) => `${path}/SKILL.md`),
    ];
    if (namesakes.some((path) => project.index.hasFile(path) && nameDefinedBy(path)))
      return holds(claim, 'the project defines it');
    const places = lineage(homeFolderOf(project, file)).flatMap((folder) =>
      placesIn(project, join(folder, '.claude'), claim),
    );
    const fate = await remember(this.fates, places.join(), () => this.fateOf(places));
    if (!fate) return unknown(claim, 'it may come from a plugin, from the user or from Claude Code');
    const personal = memory.loader.launch.personal?.configFolder;
    const isPersonal =
      personal && placesIn(project, personal, claim).some((path) => memory.loader.launch.tree.isFile(path));
    if (isPersonal || this.isDeclared(name.text)) return holds(claim, 'it is defined in another place now');
    if (await this.hasNewPlugin(fate.lastSeenIn)) return unknown(claim, 'a plugin may have taken its place');
    const successor = fate.movedTo && nameDefinedBy(fate.movedTo);
    if (!(await stoodAt(project, memory, file, span, fate.lastSeenIn))) {
      if (successor && blockMentions(claim, successor)) return excused(claim, 'the text also gives its new name');
      const { isGone, mayBeAbsent } = cuesAround(file.document, span);
      if (isGone) return excused(claim, CALLED_GONE);
      if (mayBeAbsent) return excused(claim, 'the text says that it is yet to be added, or comes from elsewhere');
    }
    const show = showPathIn(project);
    const noun = claim.isSubagent ? 'subagent' : nameOf(fate.path) === 'SKILL.md' ? 'skill' : 'slash command';
    return disproved(claim, `${show(fate.path)} was ${describeFate(fate, show)}`, {
      type: 'missing-extension',
      noun,
      name,
      successor,
    });
  }

  private async fateOf(places: readonly string[]): Promise<Fate | undefined> {
    const { project } = this.model;
    const [fate] = await deletionsOf(project, places);
    // One that git ignores now, or that a link leads to, may still be there.
    const isGone = (path: string) => project.presence(project.absolute(path)) === 'absent';
    return fate && places.every(isGone) ? fate : undefined;
  }

  private async hasNewPlugin(commit: string): Promise<boolean> {
    const { project } = this.model;
    const pluginsIn = (text = '') => text.match(/"[\w.-]+@[\w.-]+"(?=\s*:\s*true)/g) ?? [];
    const enabled = pluginsIn(project.tree.textOf(project.absolute(SETTINGS)));
    if (enabled.length === 0) return false;
    const bytes = await project.history.contentAt(commit, SETTINGS);
    const before = new Set(pluginsIn(bytes && decodeText(bytes)));
    return enabled.some((plugin) => !before.has(plugin));
  }
}

export function checkExtensions(model: ProjectModel): Promise<CommandVerdict[]> {
  const { project } = model;
  const judge = new ExtensionJudge(model);
  const claims = filesToCheck(model).flatMap((file) =>
    project.withinLimit(file, 'skills and subagents', extractExtensions(project, file)),
  );
  return Promise.all(claims.map((claim) => judge.judge(claim)));
}
