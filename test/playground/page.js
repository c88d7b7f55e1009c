// The built playground in headless Chromium, from PATH or CHROMIUM. SCREENSHOTS names a folder for pictures of it.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { ROOT } from '../support/index.js';

const HOME = join(ROOT, 'examples/playground');
const PAGE = pathToFileURL(join(HOME, 'dist/index.html')).href;
const { chromium } = createRequire(join(HOME, 'package.json'))('playwright-core');

describe('the playground', () => {
  let browser, page, surprises;
  before(async () => {
    const executablePath =
      process.env.CHROMIUM ?? execFileSync('which', ['chromium']).toString().trim();
    browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
  });
  after(() => browser?.close());
  afterEach(async () => {
    await page.context().close();
    expect(surprises).to.eql([]);
  });

  async function open(state = {}, options = {}) {
    await page?.context().close();
    page = await browser.newPage({
      offline: true,
      viewport: { width: 1100, height: 600 },
      ...options,
    });
    surprises = [];
    page.on('pageerror', (error) => surprises.push(error.message));
    page.on('console', (message) => surprises.push(message.text()));
    page.on(
      'request',
      (request) => request.url().startsWith(PAGE) || surprises.push(request.url()),
    );
    await page.goto(`${PAGE}#${new URLSearchParams(state)}`);
  }
  const editor = (name) => page.getByRole('textbox', { name, exact: true });
  const textOf = async (name) =>
    (await editor(name).locator('.cm-line').allTextContents()).join('\n');
  const result = async () => JSON.parse(await textOf('Result'));
  const problem = () => page.getByRole('status').textContent();
  const press = (name) => page.getByRole('button', { name }).click();
  async function type(name, text) {
    await editor(name).focus();
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.insertText(text);
  }

  it('shows the JSON of what is typed, with all the digits of an integer', async () => {
    await open();
    await type('JSONEX', 'a: [x, 1], $type: 12345678901234567890123');
    expect((await textOf('Result')).replace(/\s/g, '')).to.equal(
      '{"a":["x",1],"$type":12345678901234567890123}',
    );
  });

  it('underlines an error in place until it is mended, and formats only valid text', async () => {
    await open({ mode: 'parse', text: 'a:1\nb:"open' });
    await press('Format');
    expect(await page.locator('.cm-lintRange-error').allTextContents()).to.eql(['"open']);
    expect(await problem()).to.match(/^text:2:3/);
    expect([await textOf('Result'), await textOf('JSONEX')]).to.eql(['', 'a:1\nb:"open']);
    await type('JSONEX', 'a:1 # c');
    await press('Format');
    expect([
      await page.locator('.cm-lintRange-error').count(),
      await problem(),
      await textOf('JSONEX'),
    ]).to.eql([0, '', 'a: 1 # c\n']);
  });

  it('merges an override, and marks the input that is at fault', async () => {
    await open({ mode: 'merge', base: 'a { b: 1, c: 2 }, list: [1]' });
    await type('Override', 'a { c: 3 }, list { $append: [2] }');
    expect(await result()).to.eql({ a: { b: 1, c: 3 }, list: [1, 2] });
    await type('Override', 'a { $append: 1 }');
    expect(await problem()).to.match(/^override:1:/);
    expect(await editor('Override').locator('.cm-lintRange-error').count()).to.equal(1);
  });

  it('masks and excludes by patterns', async () => {
    await open({ mode: 'filter', data: 'a { myToken: 1, b: 2 }, b: 3' });
    await type('Mask', '*token, ');
    await type('Exclude', 'a.b');
    expect(await result()).to.eql({ a: { myToken: '[Masked]' }, b: 3 });
    await type('Mask', 'b, "myToken"');
    expect(await problem()).to.equal('mask: "myToken" matches nothing');
  });

  it('has examples that work, apart from the mistake, and keeps what a mode held', async () => {
    await open({ mode: 'parse', text: 'mine: 1' });
    await press('Merge');
    await press('Parse');
    expect(await result()).to.eql({ mine: 1 });
    const broken = [];
    for (const mode of ['Parse', 'Merge', 'Mask']) {
      await press(mode);
      for (const title of await page.locator('option:enabled').allTextContents()) {
        await page.getByLabel('Example').selectOption(title);
        if ((await problem()) !== '' || (await textOf('Result')) === '') broken.push(title);
      }
    }
    expect(broken).to.eql(['A mistake']);
  });

  it('keeps its state in the fragment, and opens on a broken one', async () => {
    await open({ mode: 'merge' });
    await type('Base', 'a: "größe & 1+1=2 #%"');
    await page.waitForURL(/base=a%3A/);
    await page.reload();
    expect(await result()).to.include({ a: 'größe & 1+1=2 #%' });
    await page.goto(`${PAGE}#mode=constructor&text=%E0%A4%A`);
    await editor('JSONEX').waitFor();
  });

  it('never makes HTML of a text, in a result or in an error', async () => {
    const html = '<img id=made src=x onerror=alert(1)>';
    for (const state of [
      { mode: 'parse', text: `a: "${html}"` },
      { mode: 'merge', base: 'a {}', override: `"${html}" { $append: 1 }` },
    ]) {
      await open(state);
      expect(await page.locator('main > section').textContent()).to.include(html);
      expect([await page.locator('#made').count(), surprises]).to.eql([0, []]);
    }
  });

  it('works by keyboard alone, and no editor traps the focus', async () => {
    await open();
    for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    const stops = [];
    while (stops.length < 6) {
      await page.keyboard.press('Tab');
      stops.push(
        await page.locator(':focus').evaluate((each) => each.ariaLabel ?? (each.id || each.value)),
      );
    }
    expect(stops).to.eql(['filter', 'examples', 'format', 'Base', 'Override', 'Result']);
  });

  it("follows the system's colours, and fits a phone's width", async () => {
    const backgrounds = new Set();
    for (const [colorScheme, width, mode] of [
      ['light', 1100, 'merge'],
      ['dark', 1100, 'filter'],
      ['light', 360, 'filter'],
      ['dark', 360, 'parse'],
    ]) {
      await open(
        { mode, ...(mode === 'parse' && { text: `a: ${'long'.repeat(30)}\nb: "open` }) },
        { colorScheme, viewport: { width, height: 520 } },
      );
      const [scrollWidth, background] = await page
        .locator('body')
        .evaluate((body) => [
          body.parentElement.scrollWidth,
          globalThis.getComputedStyle(body).backgroundColor,
        ]);
      expect(scrollWidth).to.equal(width);
      backgrounds.add(background);
      const { SCREENSHOTS } = process.env;
      if (SCREENSHOTS) {
        await page.screenshot({
          path: join(SCREENSHOTS, `${colorScheme}-${width}.png`),
          fullPage: true,
        });
      }
    }
    expect(backgrounds.size).to.equal(2);
  });
});
