import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { Auditor } from '../../src/commands/auditor.ts';
import { renderHtml } from '../../src/report/html/page.ts';
import { describeReview } from '../../src/report/html/review.ts';
import { project } from '../support/project.ts';
import { ANSWERS, RECORD, reviewedProject, SHOP } from '../support/reviewed-project.ts';
import { githubToken } from '../support/tokens.ts';

const executablePath = ['google-chrome', 'chromium', 'chromium-browser']
  .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

async function htmlOf({ cwd, env }, options = {}) {
  const audit = await new Auditor({ cwd, env, ...options }).audit();
  return renderHtml({ ...audit, review: await describeReview(audit) });
}
const reviewIn = (html) => JSON.parse(/id="report-data">(.*?)<\/script>/.exec(html)[1]).review;

test('a personal file gives its counts only, and nothing under --scope project', async () => {
  const made = await reviewedProject(
    { ...SHOP, '.gitignore': 'CLAUDE.local.md\n', 'CLAUDE.local.md': 'My sandbox is called walrus.\n' },
    { ...ANSWERS, walrus: { verdict: 'unsure', reason: 'Only the narwhal knows.' } },
  );
  const html = await htmlOf(made);
  expect(reviewIn(html)[1]).toEqual({ path: 'CLAUDE.local.md', answered: 1, due: 0, false: 0 });
  expect(html).not.toMatch(/walrus|narwhal/);
  expect(reviewIn(await htmlOf(made, { scope: 'project' })).map(({ path }) => path)).toEqual(['CLAUDE.md']);
});

test('paths narrow it', async () => {
  const made = await reviewedProject({ ...SHOP, 'src/CLAUDE.md': 'Use type hints.\n' });
  expect(reviewIn(await htmlOf(made, { paths: ['src'] }))).toMatchObject([{ path: 'src/CLAUDE.md', due: 1 }]);
});

test('credentials in a passage and in the record are masked', async () => {
  const made = await reviewedProject();
  const [inMemory, inRecord] = [githubToken(), `ghp_${[...githubToken().slice(4)].reverse().join('')}`];
  made.replace('CLAUDE.md', 'cents', inMemory);
  made.replace(RECORD, 'another port', inRecord);
  const html = await htmlOf(made);
  expect(reviewIn(html)[0].passages.at(-1).text).toMatch(/^Prices are in \*+\.$/);
  for (const token of [inMemory, inRecord]) expect(html).not.toContain(token.slice(4));
});

test.runIf(executablePath)(
  'a browser shows each passage with its state, or one hint',
  async () => {
    const { chromium } = await import('playwright-core');
    const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 320, height: 700 } });
    const faults = [];
    page.on('console', (message) => faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    async function open(made) {
      const file = join(made.root, 'report.html');
      writeFileSync(file, await htmlOf(made));
      await page.goto(pathToFileURL(file).href);
    }

    const made = await reviewedProject();
    made.replace('src/log.py', '10', '"<img src=x>"');
    await open(made);
    expect(await page.textContent('#review summary')).toBe('CLAUDE.md3 answered, 2 due, 1 false');
    await page.click('#review summary');
    const states = await page.locator('#review .badge:visible').allTextContents();
    expect(states).toEqual(['due again', 'answered', 'false', 'answered', 'due']);
    expect(await page.locator('#review li').first().textContent()).toContain('now has "backups = "<img src=x>""');
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320);

    await open(project(SHOP));
    expect(await page.locator('#review, [href="#review"]').count()).toBe(0);
    expect(await page.getByText('memlint review').count()).toBe(1);
    expect(faults).toEqual([]);
  },
  120_000,
);
