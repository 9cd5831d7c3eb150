import { expect, test } from 'vitest';
import { findingsOf, isCaseSensitive, isWindows } from '../support/project.ts';

const SKILL = '---\ndescription: Deploy the shop\n---\nRun the script.\n';
const remediesOf = async (files) => (await findingsOf('unloaded-file', files)).map(({ remedy }) => remedy);
const RENAME = ['rename it to .claude/skills/deploy/SKILL.md'];

test.each(['skills/deploy.md', 'skills/deploy/deploy.md', 'skills/ops/deploy/SKILL.md', 'skill/deploy/SKILL.md'])(
  'the client never discovers .claude/%s',
  async (path) => expect(await remediesOf({ [`.claude/${path}`]: SKILL })).toEqual(RENAME),
);

test.runIf(isCaseSensitive)('SKILL.md needs its capitals', async () => {
  expect(await remediesOf({ '.claude/skills/deploy/skill.md': SKILL })).toEqual(RENAME);
});

test('a command of the same name is not to be hidden', async () => {
  const files = { '.claude/skills/deploy.md': '# Deploy\n', '.claude/commands/deploy.md': SKILL };
  expect(await remediesOf(files)).toEqual(['merge it into .claude/commands/deploy.md']);
});

test('supporting files, plugins and files that Claude is sent to are left alone', async () => {
  const untouched = 'README.md CONTRIBUTING.md';
  const likeSkills =
    'a/reference.md a/sample/SKILL.md shared/notes.md _old/b/SKILL.md kit/skills/c/SKILL.md style.md guide.md imported.md';
  const inSkills = (names, text) =>
    Object.fromEntries(names.split(' ').map((name) => [`.claude/skills/${name}`, text]));
  expect(
    await remediesOf({
      ...inSkills(untouched, '# Skills\n'),
      ...inSkills(likeSkills, SKILL),
      '.claude/skills/kit/.claude-plugin/plugin.json': '{"name": "kit"}',
      '.claude/skills/a/SKILL.md': `${SKILL}Follow ../style.md.\n`,
      'CLAUDE.md': 'Before a release, read `.claude/skills/guide.md`.\n\n@.claude/skills/imported.md\n',
    }),
  ).toEqual([]);
});

test.skipIf(isWindows)('a link makes a grouped skill work', async () => {
  const files = { '.claude/skills/ops/deploy/SKILL.md': SKILL, '.claude/skills/deploy': { symlink: 'ops/deploy' } };
  expect(await remediesOf(files)).toEqual([]);
});
