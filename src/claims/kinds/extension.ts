// "The project has this skill, slash command or subagent." Users and plugins define them too, so only history can show
// that one is missing.
import { readFrontmatter } from '../../markdown/frontmatter.ts';
import { Source } from '../../markdown/source.ts';
import type { Past } from '../../repository/past.ts';
import type { Project } from '../../repository/project.ts';
import { join, lineage, nameOf } from '../../util/paths.ts';
import { mentionOfWords } from '../commands/extract.ts';
import { type Claim, claimAt, holds, type Kind, type Lead, MAY_BE_UNLISTED, unknown, writing } from '../kind.ts';
import { removalOf } from '../removed.ts';

interface ExtensionClaim extends Claim {
  name: string;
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

const nameDefinedBy = (path: string) => DEFINITION.exec(path)?.slice(1).find(Boolean);

/** The paths in a `.claude` folder that could define a name. `git:push` is commands/git/push.md. */
function placesIn({ index }: Project, folder: string, { name, isSubagent }: ExtensionClaim): string[] {
  const own = join(folder, isSubagent ? 'agents' : 'commands');
  const files = [own, ...index.subfolders(own)].map((one) => `${one}/${name.replaceAll(':', '/')}.md`);
  return isSubagent ? files : [`${folder}/skills/${name}/SKILL.md`, ...files];
}

/** The user's own definition, or one that gives itself another name than its file has. */
function isDefinedElsewhere(project: Project, claim: ExtensionClaim): boolean {
  const { tree, index, folders } = project;
  const declares = (path: string) => {
    const text = tree.textOf(project.absolute(path)) ?? '';
    return text.includes(claim.name) && readFrontmatter(new Source(text))?.data?.name === claim.name;
  };
  const personal = folders.configFolder ? placesIn(project, folders.configFolder, claim) : [];
  return personal.some((path) => tree.isFile(path)) || index.files.filter(nameDefinedBy).some(declares);
}

async function hasNewPlugin(project: Project, past: Past, since: number): Promise<boolean> {
  const pluginsIn = (text = ''): string[] => text.match(/"[\w.-]+@[\w.-]+"(?=\s*:\s*true)/g) ?? [];
  const enabled = pluginsIn(project.tree.textOf(project.absolute(SETTINGS)));
  const before = enabled.length > 0 ? pluginsIn(await past.textAt(SETTINGS, since)) : [];
  return enabled.some((plugin) => !before.includes(plugin));
}

function leadsFor(project: Project, past: Past, claim: ExtensionClaim): Lead[] {
  const { name, span, file } = claim;
  const places = lineage(file.home).flatMap((folder) => placesIn(project, join(folder, '.claude'), claim));
  return places.flatMap((path) =>
    removalOf(project, past, path, async (loss, fate) => {
      // One that git ignores now, or that a link leads to, may still be there.
      if (places.some((place) => project.presence(project.absolute(place)) !== 'absent')) return MAY_BE_UNLISTED;
      if (isDefinedElsewhere(project, claim)) return holds('it is defined in another place now');
      if (await hasNewPlugin(project, past, fate.at - 1)) return unknown('a plugin may have taken its place');
      const noun = claim.isSubagent ? 'subagent' : nameOf(path) === 'SKILL.md' ? 'skill' : 'slash command';
      const heir = fate.successor && nameDefinedBy(fate.successor);
      const own = { start: span.end - name.length, end: span.end };
      return {
        ...loss,
        message: `the project no longer has the ${noun} "${name}"`,
        successor: heir ? { mentions: [mentionOfWords(heir)], fix: writing(own, heir, `use "${heir}"`) } : undefined,
      };
    }),
  );
}

export const extensionKind: Kind<ExtensionClaim> = {
  family: 'command',
  plural: 'skills and subagents',
  extract(file, { index }) {
    const { source, codeSpans } = file.document;
    return codeSpans.flatMap(({ content: { start, end } }) => {
      const [whole, slash, name] = MENTION.exec(source.text.slice(start, Math.min(end, start + 200))) ?? [];
      if (!whole || !name || (!slash && start + whole.length < end)) return [];
      const noun = (NOUN_AFTER.exec(source.text.slice(end, end + 20)) ??
        NOUN_BEFORE.exec(source.text.slice(Math.max(0, start - 20), start)))?.[1];
      // Without a noun, `/api` may be a route or a folder.
      const isCommand = () =>
        index.foldersNamed('.claude').length > 0 && index.foldersNamed(name).every((path) => path.includes('skills/'));
      if (!noun && !(slash && isCommand())) return [];
      const isSubagent = !slash && /agent/i.test(noun ?? '');
      return { ...claimAt(file, { start, end: start + whole.length }), name, isSubagent };
    });
  },
  resolve(claim, project) {
    const { index } = project;
    if (BUILT_IN.test(claim.name)) return holds('Claude Code has one of this name');
    const last = claim.name.split(':').at(-1) ?? '';
    const namesakes = [
      ...index.filesNamed(`${last}.md`),
      ...index.foldersNamed(last).map((path) => `${path}/SKILL.md`),
    ];
    const target = namesakes.find((path) => index.hasFile(path) && nameDefinedBy(path));
    if (target) return holds('the project defines it', target);
    return {
      outcome: 'fails',
      leads: (past) => leadsFor(project, past, claim),
      withoutHistory: () => unknown('it may come from a plugin, from the user or from Claude Code'),
    };
  },
};
