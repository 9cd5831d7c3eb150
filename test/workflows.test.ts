// The workflows that this repository runs, that its manual shows and that `init` writes are held to each other.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { workflowTemplate } from '../src/commands/init-files.ts';
import { REPOSITORY } from './support/project.ts';

const ACTION = 'OWNER/memlint@REF';
const read = (path) => readFileSync(join(REPOSITORY, path), 'utf8');
const blocks = read('docs/github-action.md').match(/(?<=^```yaml\n).*?(?=^```)/gms);
const documented = blocks.filter((text) => text.startsWith('name:'));
const own = readdirSync(join(REPOSITORY, '.github/workflows')).map((name) => read(`.github/workflows/${name}`));

test('the manual shows the workflow that init writes, and the one for forks that runs here', () => {
  const forForks = read('.github/workflows/memlint-forks.yml').replace('uses: ./', `uses: ${ACTION}`);
  expect(documented.map((text) => parse(text))).toEqual([parse(workflowTemplate(ACTION)), parse(forForks)]);
});

test('the workflow for forks follows the first, and checks out and runs nothing of the fork', () => {
  const [first, second] = documented.map((text) => parse(text));
  expect(second.on.workflow_run.workflows).toEqual([first.name]);
  expect(parse(read('.github/workflows/memlint.yml')).name).toBe(first.name);
  expect(JSON.stringify(second.jobs.comment.steps)).not.toMatch(/\$\{\{|"(run|ref|repository)":/);
});

test('the manual passes the Action only inputs that it has', () => {
  const steps = blocks.flatMap((text) => (text.startsWith('name:') ? [] : parse(text)));
  const given = steps.flatMap((step) => (step.uses === ACTION ? Object.keys(step.with) : []));
  expect(given).toContain('review');
  expect(Object.keys(parse(read('action.yml')).inputs)).toEqual(expect.arrayContaining(given));
});

test('no workflow uses a release of an action that runs on Node 20, or another release than the others', () => {
  const used = new Set([...own, ...blocks].join('').match(/(?<=uses: )actions\/\S+/g));
  const majors = [...used].map((action) => action.split('@v'));
  expect(majors.map(([name]) => name).sort()).toEqual(['actions/checkout', 'actions/setup-node']);
  expect(majors.filter(([, major]) => Number(major) < 5)).toEqual([]);
});
