import { describe, expect, test } from 'vitest';
import { findingsOf, project, scoped } from '../support/project.ts';

const PASSAGE =
  'Every handler checks its input before it touches the database, returns a typed error when the check fails, and writes one structured log line that carries the request id.\n';
const filler = (word) => `${Array.from({ length: 40 }, (_, index) => `${word}${index}`).join(' ')}\n\n`;
const rulesOf = async (files) =>
  (await project(files).audit()).findings.map(({ rule, file, line }) => `${rule} ${file}:${line}`);

describe('copies', () => {
  test('a passage is found through bullets, wrapping and emphasis', async () => {
    const listed = `- ${PASSAGE.replace(', returns', '\n- Returns').replace('typed', '**typed**')}`;
    expect(
      await rulesOf({ '~/.claude/CLAUDE.md': filler('mine') + PASSAGE, 'CLAUDE.md': filler('ours') + listed }),
    ).toEqual(['duplicate-text CLAUDE.md:3']);
  });

  test.each([
    'すべてのハンドラはデータベースに触れる前に入力を検証し、検証に失敗した場合は型付きのエラーを返して、リクエストの識別子を含むログを一行書きます。\n',
    '每个处理程序在访问数据库之前都要检查输入，检查失败时返回带类型的错误，并写一行带有请求标识的结构化日志。\n',
    '모든 핸들러는 데이터베이스에 접근하기 전에 입력을 검증하고 검증에 실패하면 타입이 있는 오류를 반환하며 요청 식별자가 담긴 로그 한 줄을 반드시 남겨야 합니다.\n',
  ])('a passage is found in %s', async (text) => {
    expect(await rulesOf({ '~/.claude/CLAUDE.md': filler('mine') + text, 'CLAUDE.md': filler('ours') + text })).toEqual(
      ['duplicate-text CLAUDE.md:3'],
    );
  });

  test('commands and headings are no passage', async () => {
    const shared = `## ${PASSAGE}\n\`\`\`sh\n${PASSAGE}\`\`\`\n`;
    expect(
      await rulesOf({ '~/.claude/CLAUDE.md': filler('mine') + shared, 'CLAUDE.md': filler('ours') + shared }),
    ).toEqual([]);
  });

  test('scoped rules are copies only where one file loads both', async () => {
    const files = { 'src/a.ts': '', 'docs/a.md': '', '.claude/rules/a.md': scoped('src/**', PASSAGE) };
    expect(await rulesOf({ ...files, '.claude/rules/b.md': scoped('docs/**', PASSAGE) })).toEqual([]);
    expect(await rulesOf({ ...files, '.claude/rules/b.md': scoped('*.ts', PASSAGE) })).toEqual([
      'duplicate-file .claude/rules/b.md:1',
    ]);
  });

  test('the same pointer in two folders is no copy', async () => {
    const pointer = 'All the instructions for this folder are in @AGENTS.md so read that file.\n';
    expect(
      await rulesOf({
        'CLAUDE.md': pointer,
        'AGENTS.md': 'Root.\n',
        'a/CLAUDE.md': pointer,
        'a/AGENTS.md': 'Nested.\n',
      }),
    ).toEqual([]);
  });

  test('a diverged copy shows both versions, in the file of the project', async () => {
    const findings = await findingsOf('diverged-copy', {
      '~/.claude/rules/x.md': `${PASSAGE}\nRetry three times.\n`,
      'CLAUDE.md': `${PASSAGE}\nRetry five times.\n`,
    });
    expect(findings).toMatchObject([
      {
        file: 'CLAUDE.md',
        line: 3,
        notes: ['only here, line 3: Retry five times.', 'only there, line 3: Retry three times.'],
      },
    ]);
  });
});

describe('sizes', () => {
  const topics = Array.from({ length: 202 }, (_, index) => `- [Topic](t${index + 1}.md)\n`).join('');

  test.each(['~/.claude/projects/{slug}/memory/MEMORY.md'])('%s is cut at a line of the file on disk', async (path) => {
    const findings = await findingsOf('memory-truncated', {
      [path]: `---\nname: index\n---\n\n<!--\nnote\n-->\n${topics}`,
    });
    expect(findings).toMatchObject([{ severity: 'error', line: 208, notes: ['topic files lost: t201.md, t202.md'] }]);
  });

  test.each(['\n', '\r\n'])('the cut is on line 201 with %j line ends, even at a blank line', async (lineEnd) => {
    const text = `${'- note\n'.repeat(200)}\n- lost\n`.replaceAll('\n', lineEnd);
    expect(await findingsOf('memory-truncated', { '.claude/agent-memory/a/MEMORY.md': text })).toMatchObject([
      { line: 201 },
    ]);
  });

  test('200 lines are within the limit, and a longer file is told where to split', async () => {
    expect(await findingsOf('file-length', { 'CLAUDE.md': '- x\n'.repeat(200) })).toEqual([]);
    const findings = await findingsOf('file-length', {
      'CLAUDE.md': `# App\n## Short\n- x\n## Long\n${'- x\n'.repeat(200)}`,
    });
    expect(findings[0].notes[0]).toMatch(/^longest sections: "Long" \(line 4, 201 lines\)/);
  });

  test('the costliest file to read is named', async () => {
    const big = (word) => `${word} ledger entry.\n\n`.repeat(3000);
    const findings = await findingsOf('token-budget', {
      'src/a.ts': '',
      'src/b.py': '',
      '.claude/rules/a.md': scoped('src/**', big('One')),
      '.claude/rules/b.md': scoped('*.py', big('Two')),
    });
    expect(findings).toMatchObject([{ message: 'reading src/b.py brings memory to about 24,000 tokens' }]);
  });
});
