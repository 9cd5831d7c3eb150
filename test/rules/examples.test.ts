import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { RULES } from '../../rules/index.ts';
import { GENERATED } from '../../scripts/generated.ts';
import { findingsOf, REPOSITORY } from '../support/project.ts';

describe.each(RULES)('the examples of $id', ({ id, group, examples }) => {
  const run = ({ files, history }) =>
    findingsOf(id, files, { history, deep: group === 'deep', advice: group === 'advice' });

  test('failing', async () => {
    const findings = await run(examples.failing);
    expect(findings).not.toEqual([]);
    for (const { message, cause, remedy } of findings)
      expect(`${message}\n${cause}\n${remedy}`).toMatch(/^(?![\s\S]*undefined).+\n.+\n.+$/);
  });

  test('passing', async () => expect(await run(examples.passing)).toEqual([]));
});

test('each file under rules/ is one listed rule', () => {
  const files = readdirSync(join(REPOSITORY, 'rules')).filter((name) => name !== 'index.ts');
  expect(files.sort()).toEqual(RULES.map(({ id }) => `${id}.ts`).sort());
});

test.each(Object.keys(GENERATED))('%s is current (npm run generate)', (path) => {
  expect(readFileSync(join(REPOSITORY, path), 'utf8')).toBe(GENERATED[path]);
});
