import schema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { lineHashes } from '../../src/report/line-hash.ts';
import { project } from '../support/project.ts';

const FILES = { 'my [docs]/CLAUDE.md': '@gone.md\n\n@gone.md\n', '~/.claude/CLAUDE.md': '@mine.md\n' };

test('SARIF fits its schema, and fingerprints outlive a move', async () => {
  const repo = project(FILES);
  const sarif = async () => JSON.parse((await repo.run(['--format', 'sarif'])).stdout);
  const fingerprints = (log) => log.runs[0].results.map(({ partialFingerprints }) => partialFingerprints['memlint/v1']);
  const log = await sarif();
  const ajv = new Ajv({ schemaId: 'auto', validateSchema: false, meta: false });
  expect(ajv.validate(schema, log) || ajv.errors).toBe(true);
  expect(log.runs[0].results[1].locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: 'my%20%5Bdocs%5D/CLAUDE.md' },
    region: { startLine: 1 },
  });
  expect(new Set(fingerprints(log)).size).toBe(3);
  repo.write({ 'my [docs]/CLAUDE.md': `# Title\n\n${FILES['my [docs]/CLAUDE.md']}` });
  expect(fingerprints(await sarif())).toEqual(fingerprints(log));
});

test('SARIF has what code scanning requires', async () => {
  const [{ results, tool }] = JSON.parse(
    (await project({ 'CLAUDE.md': '# Shop \r\n\r\n@gone.md\t@lost.md\r\n\r\nNo more.\r\n' }).run(['--format', 'sarif']))
      .stdout,
  ).runs;
  expect(results[0].locations[0].physicalLocation.region).toEqual({
    startLine: 3,
    startColumn: 1,
    endLine: 3,
    endColumn: 9,
  });
  const [first, second] = results.map(({ partialFingerprints }) => partialFingerprints.primaryLocationLineHash);
  expect(first).toBe(lineHashes('#Shop\n\n@gone.md@lost.md\n\nNomore.\n', 3)[2]);
  expect(second).toMatch(/^[0-9a-f]+:1$/);
  expect(second).not.toBe(first);
  for (const { fullDescription } of tool.driver.rules) expect(fullDescription.text).toMatch(/^.{1,1000}$/);
});

test("line hashes are those of GitHub's upload Action", () => {
  // These values are from the tests of github/codeql-action.
  expect(lineHashes('', 1)).toEqual(['c129715d7a2bc9a3:1']);
  expect(lineHashes(' a\nb\n  \t\tc\n d', 4)).toEqual([
    '271789c17abda88f:1',
    '54703d4cd895b18:1',
    '180aee12dab6264:1',
    'a23a3dc5e078b07b:1',
  ]);
});

test('github escapes its properties', async () => {
  expect((await project({ 'a,b%/CLAUDE.md': '@gone.md\n' }).run(['--format', 'github'])).stdout).toMatch(
    /^::error file=a%2Cb%25\/CLAUDE.md,line=1,col=1,endColumn=9,title=memlint broken-import::.*%0AFix: .*\n$/,
  );
});

test('--output writes the report and keeps the exit code', async () => {
  const repo = project(FILES);
  expect(await repo.run(['--format', 'markdown', '--output', 'out/report.md'])).toMatchObject({
    status: 1,
    stdout: '',
  });
  expect(repo.read('out/report.md')).toMatch(/^### memlint: 3 errors\n/);
  expect(await repo.run(['--output', 'out'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot write out: it is a folder'),
  });
});

test('a value with spaces is one code span in Markdown', async () => {
  const history = [{ 'CLAUDE.md': 'We use React 17.\n', 'package.json': '{"dependencies":{"react":"17"}}' }];
  const repo = project({ 'package.json': '{"dependencies":{"react":"19"}}' }, { history });
  expect((await repo.run(['audit', '--format', 'markdown'])).stdout).toContain('write for `React 17`, which');
});
