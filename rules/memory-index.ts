import { type Document, defineRule, type MemoryFile, type Problem } from '../src/rule-api/index.ts';
import { isRecord } from '../src/util/collections.ts';
import { nearest } from '../src/util/nearest.ts';
import { isWithin, nameOf, parentOf, resolve } from '../src/util/paths.ts';

const TYPES = ['user', 'feedback', 'project', 'reference'];
const FOLDER = '~/.claude/projects/{slug}/memory';

/** The topics that neither the index nor a topic that it reaches names. */
function unreached(index: MemoryFile, topics: Map<string, Document>): string[] {
  const left = new Set(topics.keys());
  const reached = [index.document];
  for (const document of reached) {
    const { text } = document.source;
    const named = new Set([
      ...text.split(/[\s()[\]`'"<>,:;|/*#]+/).map((word) => word.replace(/\.$/, '')),
      ...document.links.map(({ path }) => nameOf(path)),
    ]);
    for (const path of left) {
      if (!named.has(nameOf(path)) && !text.includes(`[[${nameOf(path).slice(0, -3)}]]`)) continue;
      left.delete(path);
      reached.push(topics.get(path) as Document);
    }
  }
  return [...left];
}

function unknownType(path: string, topic: Document): Problem[] {
  const { frontmatter, source } = topic;
  const { type = isRecord(frontmatter?.data.metadata) ? frontmatter.data.metadata.type : undefined } =
    frontmatter?.data ?? {};
  const field = topic.allFields.find(({ name }) => name === 'type');
  if (!field || typeof type !== 'string' || TYPES.includes(type)) return [];
  const span = topic.locateValue(field, type);
  return [
    {
      file: { path, text: source.text },
      span,
      severity: 'info',
      message: 'this is no type that Claude Code knows',
      cause: `the types are ${TYPES.join(', ')}`,
      remedy: `use ${nearest(type, TYPES, 3) ?? 'one of them'}`,
    },
  ];
}

export default defineRule({
  id: 'memory-index',
  group: 'drift',
  severity: 'warning',
  summary: 'A MEMORY.md and its topic files disagree',
  explanation: `Only the index loads, and Claude finds topic files through it. A link to a missing topic is a dead end, and a
topic that neither the index nor another topic names is forgotten. A \`type\` other than \`user\`, \`feedback\`, \`project\`
or \`reference\` gets a note.`,
  examples: {
    failing: {
      files: {
        [`${FOLDER}/MEMORY.md`]: '- [Deploys](deploys.md)\n',
        [`${FOLDER}/testing.md`]: 'Use the real database.\n',
      },
    },
    passing: {
      files: {
        [`${FOLDER}/MEMORY.md`]: '- [Testing](testing.md)\n',
        [`${FOLDER}/testing.md`]: 'Use the real database.\n',
      },
    },
  },
  check: ({ memory, project }) =>
    memory.files
      .filter(({ kind }) => kind === 'index')
      .flatMap((file) => {
        const folder = parentOf(file.path);
        const topics = memory.topicsOf(file);
        const lost = unreached(file, topics);
        const isMissing = (path: string) =>
          path.endsWith('.md') &&
          isWithin(folder, resolve(folder, path)) &&
          project.tree.locate(resolve(folder, path)).kind === 'missing' &&
          project.presence(resolve(project.root, path)) !== 'present';
        const deadLinks = file.document.links
          .filter(({ path }) => isMissing(path))
          .map((link): Problem => {
            const meant = nearest(link.path, lost.map(nameOf), 3);
            return {
              file,
              span: link,
              message: 'this entry leads to no topic file',
              cause: `${link.path} does not exist`,
              remedy: meant ? `link to ${meant}` : 'remove the entry, or restore the file',
            };
          });
        const orphans = lost.map(
          (path): Problem => ({
            file: { path },
            message: 'Claude has no way to find this topic',
            cause: 'no line of MEMORY.md leads to it',
            remedy: `add "- [Title](${nameOf(path)})" to MEMORY.md, or delete the file`,
            commonRemedy: 'add "- [Title](FILE)" to MEMORY.md, or delete the file',
          }),
        );
        return [...deadLinks, ...orphans, ...[...topics].flatMap(([path, topic]) => unknownType(path, topic))];
      }),
});
