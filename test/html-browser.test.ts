import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { exampleProject, isWindows, project, scoped } from './support/project.ts';

// Chrome comes first for Ubuntu, whose `chromium` is a snap that can't read the temporary folder.
const executablePath = ['google-chrome', 'chromium', 'chromium-browser']
  .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

test.runIf(process.env.MEMLINT_REQUIRE_BROWSER)('a browser is installed', () => {
  expect(executablePath).toBeDefined();
});

describe.runIf(executablePath)('the report in a browser', () => {
  let browser: Browser;
  beforeAll(async () => {
    const { chromium } = await import('playwright-core');
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  }, 120_000);
  afterAll(() => browser?.close(), 60_000);

  /** Any request, script error or breach of the page's policy fails the test. */
  async function open(made, options = {}) {
    const file = join(made.root, 'report.html');
    writeFileSync(file, (await made.run(['audit', '--format', 'html'])).stdout);
    const url = pathToFileURL(file).href;
    const page = await browser.newPage(options);
    const faults = [];
    page.on('request', (request) => request.url() !== url && faults.push(request.url()));
    page.on('console', (message) => faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    await page.locator('.canvas > *').first().waitFor();
    return page;
  }

  const texts = (page, selector) => page.locator(selector).allTextContents();
  const manyRules = (amount) =>
    Object.fromEntries(
      Array.from({ length: amount }, (_, index) => [
        `.claude/rules/${'long-name-'.repeat(8)}${index}.md`,
        `Rule ${index} is in @docs/${'x'.repeat(150)}${index}.md\n`,
      ]),
    );

  test("a tile's area is its tokens", async () => {
    const made = exampleProject();
    const page = await open(made);
    const { launch } = await made.explain();
    const ratios = [];
    for (const { path, tokens } of launch) {
      const { width, height } = await page.getByLabel(`${path}: ${tokens} tokens`, { exact: true }).boundingBox();
      ratios.push((width * height) / tokens);
    }
    expect(await page.locator('.tile').count()).toBe(launch.length);
    expect(Math.max(...ratios) / Math.min(...ratios)).toBeLessThan(1.05);
    await page.getByRole('button', { name: 'On demand', exact: true }).click();
    expect(await page.locator('.tile.on-read').count()).toBe(2);
    expect(await page.locator('.tile.launch').count()).toBe(0);
  });

  test('shows imports below their importer, and the worst file first', async () => {
    const page = await open(exampleProject());
    expect(await texts(page, '#hierarchy li li .path')).toEqual(['docs/style.md']);
    expect((await texts(page, '#scorecard tbody tr'))[0]).toMatch(/^stale\.claude\/rules\/api\.md/);
    expect(await page.locator('#personal').count()).toBe(0);
  });

  test('typing a path shows what explain shows', async () => {
    const made = exampleProject();
    const page = await open(made);
    const files = ['web/components/Cart.tsx', 'web/new/a.test.ts', 'server/routes/v2/new.ts', 'TEST/A.TEST.TS', 'a.go'];
    const { onRead } = await made.explain({ files });
    expect(onRead.map(({ loads }) => loads.length)).toEqual([1, 2, 1, 1, 0]);
    for (const { file, loads, notMatched } of onRead) {
      await page.fill('#path', `"./${file}:12"`);
      expect(await texts(page, '.verdict .path')).toEqual([file]);
      expect(await texts(page, '#read-loads li')).toEqual(
        loads.map(({ path, reason, tokens }) => path + reason + tokens),
      );
      expect(await texts(page, '#not-matched li')).toEqual(notMatched.map(({ path, reason }) => path + reason));
    }
    for (const typed of ['', 'web', 'web/', 'web/**', '../a.ts', '/a.ts']) {
      await page.fill('#path', typed);
      expect(await page.textContent('.verdict')).toMatch(/^\D*Name (a|one) file\D*$/);
      expect(await page.locator('#lookup li').count()).toBe(0);
    }
  });

  test('the unmatched rules stay open, and as long, while a path is typed', async () => {
    const rules = Array.from({ length: 15 }, (_, index) => [`.claude/rules/${index}.md`, scoped(`${index}/**`)]);
    const page = await open(project(Object.fromEntries(rules)));
    await page.fill('#path', 'a.ts');
    await page.locator('#not-matched summary').click();
    await page.locator('#not-matched .more').click();
    await page.fill('#path', '');
    await page.locator('#path').pressSequentially('src/b.ts');
    expect(await page.locator('#not-matched li:visible').count()).toBe(15);
  });

  test('all that a card shows finds it', async () => {
    const page = await open(exampleProject());
    for (const card of await page
      .locator('.finding')
      .evaluateAll((cards) =>
        cards.map((one) =>
          [...one.querySelectorAll('h3, .place > *, .source > *, dd')].map((part) => part.textContent),
        ),
      )) {
      await page.getByLabel('Search the findings').fill(card.join(' '));
      expect(await texts(page, '.finding h3')).toEqual([card[0]]);
    }
  });

  test('Back undoes a jump to the findings of a file, and Forward makes it again', async () => {
    const page = await open(project(manyRules(30)), { viewport: { width: 1000, height: 600 } });
    const view = () =>
      page.evaluate(() => ({
        query: document.querySelector('[type=search]').value,
        cards: document.querySelectorAll('.finding').length,
        top: Math.round(scrollY),
      }));
    await page.getByLabel('Search the findings').fill('import');
    await page.locator('#findings .more').click();
    const link = page.locator('#scorecard .link').first();
    await link.scrollIntoViewIfNeeded();
    const before = await view();
    await link.click();
    const after = await view();
    expect(after.cards).toBeLessThan(before.cards);
    await page.evaluate(() => document.querySelector('nav [href="#map"]').click());
    for (const [step, expected] of [
      ['goBack', after],
      ['goBack', before],
      ['goForward', after],
      ['goBack', before],
    ]) {
      await page[step]();
      await expect.poll(view).toEqual(expected);
    }
    expect(await page.locator('#scorecard .link:focus').count()).toBe(1);
  });

  test('filters findings, which show their source lines', async () => {
    const page = await open(exampleProject());
    const all = await texts(page, '.finding .place code');
    await page.getByLabel('Rule', { exact: true }).selectOption('dead-glob (1)');
    expect(await texts(page, '.source code')).toEqual(['paths: "server/routes/**/*.ts"']);
    expect(await page.textContent('.source mark')).toContain('server/routes/**/*.ts');
    await page.getByLabel('Search the findings').fill('GLOBS web');
    expect(await page.textContent('.tally span')).toBe(`0 of ${all.length} findings`);
    await page.getByRole('button', { name: 'Clear the filters' }).click();
    expect(await texts(page, '.finding .place code')).toEqual(all);
    await page.getByLabel('Search the findings').fill('GLOBS web');
    await page.keyboard.press('Enter');
    expect(await texts(page, '.finding .place code')).toEqual(['ignored-scope']);
    await page.locator('#scorecard').getByRole('button', { name: 'api.md' }).click();
    expect(await texts(page, '.finding .place code')).toEqual(['dead-glob']);
  });

  test('works by keyboard', async () => {
    const page = await open(exampleProject());
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.getByRole('button', { name: 'At launch', exact: true }).focus();
    await press('Tab', 'Tab', 'Enter', 'Tab');
    expect(await page.getAttribute(':focus', 'aria-label')).toMatch(/^CLAUDE\.md/);
    await press('End');
    expect(await page.textContent('.details h3')).toBe('web/CLAUDE.md');
    await press('Tab');
    expect(await page.getAttribute(':focus', 'id')).toBe('path');
  });

  test('long lists grow on request, and nothing overflows a narrow screen', async () => {
    const page = await open(project(manyRules(30)), { viewport: { width: 320, height: 640 } });
    expect(await page.locator('.finding').count()).toBe(5);
    await page.locator('#findings .more').click();
    expect(await page.locator('.finding').count()).toBeGreaterThanOrEqual(30);
    expect(await page.locator('.finding:focus').count()).toBe(1);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  });

  test('the findings start on the first screen, and the scorecard says why in words', async () => {
    const page = await open(exampleProject(), { viewport: { width: 1280, height: 720 } });
    expect((await page.locator('.finding').first().boundingBox()).y).toBeLessThan(600);
    expect((await texts(page, '#scorecard .why'))[0]).toBe('A pattern in paths matches no file');
    expect(await page.locator('#extras, a[href="#extras"]').count()).toBe(0);
  });

  test('names what else is in each launch, and warns when it is personal', async () => {
    const page = await open(
      project({ '.claude/commands/ship.md': 'Ship it.\n', '~/.claude/skills/diary/SKILL.md': 'Keep a diary.\n' }),
    );
    expect(await texts(page, '#extras .path')).toEqual(['diary', 'ship']);
    expect(await page.textContent('#personal')).toContain('~/.claude/skills/diary/SKILL.md');
  });

  test('follows the colour scheme', async () => {
    const page = await open(exampleProject());
    const isLight = () =>
      page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) > 128);
    expect(await isLight()).toBe(true);
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await isLight()).toBe(false);
  });

  test.skipIf(isWindows)('repository text stays text', async () => {
    const markup = '</script><!--<script><img src=x onerror="document.title=1">';
    const page = await open(
      project({
        'CLAUDE.md': `## A ${markup}\n\nSee @docs/gone.md \u202eevil\u001b[31m \\${markup}\n\n## B\u2028\u2066\n\nText.\n`,
        '.claude/rules/<b>"\u202e$&.md': scoped(`<i>${markup}/**`),
      }),
    );
    expect(await page.title()).toBe('proj · memlint report');
    expect(await page.locator('img, b, i').count()).toBe(0);
    const text = await page.textContent('main');
    for (const shown of [markup, '\\u{202e}evil\\u{1b}[31m', '<b>"\\u{202e}$&.md']) expect(text).toContain(shown);
    expect(await page.content()).not.toMatch(/[\u001b\u202e\u2028\u2066]/);
  });

  test('warns of personal files', async () => {
    const page = await open(project({ 'CLAUDE.md': 'Shared.\n', '~/.claude/CLAUDE.md': 'Private.\n' }));
    expect(await page.textContent('#personal')).toMatch(/holds personal files.*~\/\.claude\/CLAUDE\.md/);
  });

  test('a project without memory has a page too', async () => {
    const page = await open(project({ 'a.ts': '' }));
    expect(await page.textContent('#scorecard')).toContain('No memory files found.');
  });
});
