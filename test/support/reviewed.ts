import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { project } from './project.ts';

export const RECORD = '.memlint-review.json';

/** A committed project, with the steps of a review. An answer names its passage by `about`, a part of its text. */
export function reviewable(files, options = {}) {
  const repo = project({}, { history: [files], ...options });
  const ids = new Map();
  const due = async (...args) => (await repo.json(['review', ...args])).passages;
  async function answer(...answers) {
    for (const { text, id } of await due()) ids.set(text, id);
    const idOf = (about = '') => [...ids].find(([text]) => text.includes(about))?.[1];
    const file = join(repo.root, 'answers.json');
    writeFileSync(
      file,
      JSON.stringify({ answers: answers.map(({ about, ...rest }) => ({ id: idOf(about), ...rest })) }),
    );
    const { status, stdout, stderr } = await repo.run(['review', '--answers', file, '--format', 'json']);
    if (!stdout) throw new Error(stderr);
    return { status, stderr, ...JSON.parse(stdout) };
  }
  return {
    ...repo,
    due,
    answer,
    /** Like `answer`, but none may be refused, and the record is committed. */
    async settle(...answers) {
      const { refused } = await answer(...answers);
      if (refused.length > 0) throw new Error(refused[0].reason);
      repo.commit();
    },
    entries: () => (existsSync(repo.path(RECORD)) ? JSON.parse(repo.read(RECORD)).answers : []),
    found: async (rule, options) => (await repo.audit(options)).findings.filter((finding) => finding.rule === rule),
  };
}
