import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Auditor } from '../../src/commands/auditor.ts';
import { extrasOf } from '../../src/loading/extras.ts';
import { NEWEST_RECORDED } from '../../src/loading/releases.ts';
import { fromCase, isCaseSensitive, isWindows, project, REPOSITORY } from '../support/project.ts';

const described = (description, more = '') => `---\n${more}description: ${description}\n---\nThe body.\n`;

test.runIf(isCaseSensitive && !isWindows).each(['layouts', 'subfolder'])('what the client sent in %s', async (name) => {
  const recorded = JSON.parse(readFileSync(join(REPOSITORY, `fixtures/context/${name}.json`), 'utf8'));
  const { cwd, env, root } = fromCase(recorded);
  const addDirs = recorded.args?.slice(1).map((path) => path.replace('{ROOT}', root));
  const { loader } = (await new Auditor({ cwd, env, addDirs }).inspect().model({ launchFolder: cwd })).memory;
  const texts = extrasOf(loader.launch, loader.settings.files).map(({ text }) => text);
  expect(texts.sort()).toEqual(recorded.observed[NEWEST_RECORDED].sort());
});

test('budget names them, apart from the tokens of memory', async () => {
  const memory = { 'CLAUDE.md': 'Use tabs.\n' };
  const made = project({
    ...memory,
    '.claude/skills/deploy/SKILL.md': described('Deploy the shop to staging, and check that it answers'),
    '~/.claude/skills/diary/SKILL.md': described('Keep a diary'),
    '.claude/commands/git/push.md': 'Push the branch.\n',
    '.claude/agents/a.md': described('Reviews a change', 'name: reviewer\n'),
    '.claude/output-styles/terse.md': 'Answer in one line.\n',
    '.claude/settings.json': '{"outputStyle": "terse"}',
  });
  expect((await made.run(['budget'])).stdout.split('\n\n')[1]).toMatchInlineSnapshot(`
    "Also at launch, besides memory: about 52 tokens
      skill descriptions     20 ████████████████████
        deploy               14 ██████████████
        diary (user)          6 ██████
      command descriptions    9 █████████
        git:push              9 █████████
      subagent descriptions  12 ████████████
        reviewer             12 ████████████
      output style           11 ███████████
        terse                11 ███████████"
  `);
  const { launch, extras } = await made.json(['budget']);
  expect(launch).toEqual((await project(memory).json(['budget'])).launch);
  expect((await made.audit()).summary.launchTokens).toBe(launch.tokens);
  expect(extras.items[0]).toMatchObject({ kind: 'skill', name: 'deploy', path: '.claude/skills/deploy/SKILL.md' });
  const shared = await made.json(['budget', '--scope', 'project']);
  expect(shared.extras.items).toEqual(extras.items.filter(({ name }) => name !== 'diary'));
});

test('a list that the client shortens gives an upper bound', async () => {
  const commands = Array.from({ length: 25 }, (_, at) => [
    `.claude/commands/c${at}.md`,
    described('word '.repeat(300)),
  ]);
  const { stdout } = await project(Object.fromEntries(commands)).run(['budget']);
  expect(stdout).toContain('besides memory: at most');
});
