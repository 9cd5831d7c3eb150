import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { project } from './project.ts';

export const RECORD = '.memlint-review.json';
export const SHOP = {
  'CLAUDE.md': `# Shop

- Logs keep ten backups.
- The mailer retries three times, and
  waits a second between tries.
- The server listens on port 3000.
- Be kind.
- Prices are in cents.
`,
  'src/log.py': 'level = "info"\nbackups = 10\n',
  'src/mail.py': 'retries = 3\nwait = 1\n',
  'src/server.py': 'PORT = 8080\n',
};

/** By words of their passage. The last passage of `SHOP` stays without an answer. */
export const ANSWERS = {
  Logs: { verdict: 'true', says: 'ten backups', evidence: [{ file: 'src/log.py', quote: 'backups = 10' }] },
  mailer: {
    verdict: 'true',
    evidence: ['retries = 3', 'wait = 1'].map((quote) => ({ file: 'src/mail.py', quote })),
  },
  listens: {
    verdict: 'false',
    says: 'port 3000',
    correction: 'port 8080',
    reason: 'The server sets another port.',
    evidence: [{ file: 'src/server.py', quote: 'PORT = 8080' }],
  },
  kind: { verdict: 'no-claim' },
};

/** A project whose files and record are committed. `replace` edits a file on disk. */
export async function reviewedProject(files = SHOP, byWords = ANSWERS) {
  const made = project({}, { history: [files] });
  const { passages } = await made.json(['review']);
  const answers = Object.entries(byWords).map(([words, answer]) => ({
    id: passages.find(({ text }) => text.includes(words)).id,
    ...answer,
  }));
  const file = join(made.root, 'answers.json');
  writeFileSync(file, JSON.stringify({ answers }));
  expect((await made.json(['review', '--answers', file])).refused).toEqual([]);
  made.commit();
  return { ...made, replace: (path, old, now) => made.write({ [path]: made.read(path).replace(old, now) }) };
}

/** Statements in four files, each with a setting of its own in `settings.py`. */
export function projectOfMany(amount, verdict) {
  const numbers = Array.from({ length: amount }, (_, index) => index);
  const statements = (part) =>
    numbers.flatMap((n) => (n % 4 === part ? `- Queue q${n} holds ten jobs.\n` : [])).join('');
  const memory = ['CLAUDE.md', ...['a', 'b', 'c'].map((name) => `.claude/rules/${name}.md`)];
  const size = verdict === 'true' ? 10 : 5;
  const answerTo = (n) => ({
    verdict,
    says: 'ten jobs',
    ...(verdict === 'false' && { correction: 'five jobs', reason: 'The setting is 5.' }),
    evidence: [{ file: 'settings.py', quote: `Q${n}_SIZE = ${size}` }],
  });
  return reviewedProject(
    {
      ...Object.fromEntries(memory.map((path, part) => [path, statements(part)])),
      'settings.py': numbers.map((n) => `Q${n}_SIZE = ${size}\n`).join(''),
    },
    Object.fromEntries(numbers.map((n) => [`q${n} `, answerTo(n)])),
  );
}
