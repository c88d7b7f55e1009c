// The built playground in headless Chromium, from PATH or CHROMIUM. SCREENSHOTS names a folder for pictures of it.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { launch } from '../support/chromium.js';
import { ROOT } from '../support/index.js';
import { EXAMPLES } from '../../examples/playground/src/examples.js';
import { loadFromDisk, optionsIn, valuesIn } from './real-loader.js';
// `test:playground` names only this file.
import './config.js';

const HOME = join(ROOT, 'examples/playground');
const PAGE = pathToFileURL(join(HOME, 'dist/index.html')).href;
const [DEFAULT, PRODUCTION] = ['config/default.jsonex', 'config/production.jsonex'];

describe('the playground', () => {
  let browser, page, surprises;
  before(async () => (browser = await launch()));
  after(() => browser?.close());
  afterEach(async () => {
    await page.context().close();
    expect(surprises).to.eql([]);
  });

  async function open(state = {}, { address = PAGE, ...options } = {}) {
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
      (request) => request.url().startsWith(address) || surprises.push(request.url()),
    );
    await page.goto(`${address}#${new URLSearchParams(state)}`);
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

  const problems = () => page.locator('#problem > div').allTextContents();
  // What is underlined in an editor, and the notes below its lines.
  const marksIn = async (name) => [
    await editor(name).locator('.cm-lintRange').allTextContents(),
    await editor(name)
      .locator('[data-note]')
      .evaluateAll((lines) => lines.map(({ dataset }) => dataset.note)),
  ];

  it("opens on the README's example, with origins, a mask and the typo underlined", async () => {
    await open();
    expect(await page.locator('#modes > [aria-pressed=true]:first-child').innerText()).to.equal(
      'Config',
    );
    const readme = readFileSync(join(ROOT, 'README.md'), 'utf8');
    expect(readme).to.include(`file=${DEFAULT}\n${await textOf(DEFAULT)}\`\`\``);
    const classesIn = (text) => text.replace(/\s/g, '').match(/class(Db|App)\{.*?\}/g);
    expect(classesIn(await textOf('Class')))
      .to.have.length(2)
      .and.eql(classesIn(readme));
    expect(await textOf('Result')).to.equal(`App {
  db: Db {
    host: "localhost"  # default.jsonex:2
    port: 5432  # class default
    password: [Masked]  # default.jsonex:4
  }
}`);
    expect(readme).to.include(`\n${await problem()}\n`);
    expect(await marksIn(DEFAULT)).to.eql([['prot'], ['unknown property; did you mean "port"?']]);

    await type(DEFAULT, 'db { port: 1 }');
    await type(PRODUCTION, '\ndb{port:"2"}');
    expect(await textOf('Result')).to.include('port: 2  # production.jsonex:2');
    expect([await problem(), await marksIn(DEFAULT)]).to.eql(['', [[], []]]);
  });

  it('shows for each example what Node makes of the code and the layers that are shown', async () => {
    await open({}, { viewport: { width: 1400, height: 900 } });
    for (const title of Object.keys(EXAMPLES.config)) {
      await page.getByLabel('Example').selectOption(title);
      const layers = { default: await textOf(DEFAULT), production: await textOf(PRODUCTION) };
      const real = loadFromDisk(await optionsIn(await textOf('Class')), layers);
      expect({ values: valuesIn(await textOf('Result')), problems: await problems() }).to.eql(real);
      expect(await page.locator('#output').textContent()).not.to.match(/dev|horse|too-short/);
    }
  });

  it('underlines every error in its own layer', async () => {
    await open({ mode: 'config', ...EXAMPLES.config['Four mistakes'] });
    const [[words, notes], above] = [await marksIn(DEFAULT), await marksIn(PRODUCTION)];
    expect(words).to.eql(['80800', 'inof']);
    expect(notes[1]).to.include('did you mean "info"?');
    expect(above).to.eql([
      ['wrokers', 'too-short'],
      [
        'unknown property; did you mean "workers"?',
        'expected at least 16 characters (minLength), got [Masked]',
      ],
    ]);
    await type(PRODUCTION, 'log: "open');
    await press('Format');
    expect((await marksIn(PRODUCTION))[0]).to.eql(['"open']);
  });

  it('lets the caret and typing pass a note', async () => {
    await open({ mode: 'config', default: 'x: 1\ny: 2' });
    await editor(DEFAULT).focus();
    await page.keyboard.press('End');
    await page.keyboard.type('0\nz: 3');
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('End');
    await page.keyboard.type('0');
    for (const key of ['ArrowUp', 'ArrowUp', 'End', '0']) await page.keyboard.press(key);
    expect(await textOf(DEFAULT)).to.equal('x: 100\nz: 3\ny: 20');
    expect((await marksIn(DEFAULT))[0]).to.eql(['x', 'z', 'y']);
  });

  it('keeps the class of edited layers in the address, and takes no code from there or from typing', async () => {
    await open();
    await page.getByLabel('Example').selectOption('Two layers');
    await type(PRODUCTION, 'timeout: 2s');
    await page.waitForURL(/class=service.*2s/);
    await page.reload();
    const code = await textOf('Class');
    await type('Class', 'class Mine {}');
    expect(await textOf('Class'))
      .to.equal(code)
      .and.include('class Service');
    expect(await textOf('Result')).to.include('timeout: 2000  # production.jsonex:1');
    await open({ mode: 'config', class: 'constructor' });
    expect(await textOf('Class')).to.include('class App');
    expect(await textOf('Result')).to.match(/^App \{/);
  });

  it('opens the links that 0.4.0 made', async () => {
    await open();
    for (const [fragment, expected] of [
      ['mode=parse&text=a%3A+1%0A', { a: 1 }],
      ['mode=merge&base=a%3A+1&override=b%3A+2', { a: 1, b: 2 }],
      ['mode=filter&mask=a&exclude=b&data=a%3A+1%2C+b%3A+2', { a: '[Masked]' }],
    ]) {
      await page.goto(`${PAGE}#${fragment}`);
      await page.reload();
      expect([await result(), await editor('Class').count()]).to.eql([expected, 0]);
    }
  });

  it('shows the JSON of what is typed, with all the digits of an integer', async () => {
    await open({ mode: 'parse' });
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
    await editor(DEFAULT).waitFor();
  });

  const CLIPBOARD = { permissions: ['clipboard-read', 'clipboard-write'] };
  async function copied(button) {
    await page.locator('#notice').evaluate((notice) => notice.replaceChildren());
    await press(button);
    await page.getByText(/copied\./i).waitFor();
    return page.evaluate(() => navigator.clipboard.readText());
  }

  it('copies the result, or the errors where there is none', async () => {
    await open({ mode: 'parse', text: 'a: 1' }, CLIPBOARD);
    expect(await copied('Copy')).to.equal('{\n  "a": 1\n}');
    await type('JSONEX', 'a: "open');
    expect(await copied('Copy')).to.match(/^text:1:4: /);
  });

  it('shares a link to what was typed a moment ago, and says that nothing is masked there', async () => {
    await open({ mode: 'parse' }, CLIPBOARD);
    await page.clock.install({ time: 0 });
    await page.clock.pauseAt(60000);
    await type('JSONEX', 'late: 1');
    const link = await copied('Share');
    expect(await page.getByText('your texts unmasked').count()).to.equal(2);
    await open();
    await page.goto(link);
    await page.reload();
    expect(await result()).to.eql({ late: 1 });
  });

  it('says so if the browser has no clipboard for it', async () => {
    await open();
    await page.evaluate(() => Object.defineProperty(navigator, 'clipboard', { value: undefined }));
    await press('Share');
    expect(await page.locator('#notice').textContent()).to.include('from the address bar');
  });

  it('links to the manual of the clone, or of the site that serves it', async () => {
    const manual = () => page.getByRole('link', { name: 'Manual' }).evaluate(({ href }) => href);
    await open();
    expect(await manual()).to.equal(pathToFileURL(join(ROOT, 'docs/index.md')).href);
    const server = createServer((_, response) =>
      response.setHeader('content-type', 'text/html').end(readFileSync(new URL(PAGE))),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    try {
      const base = `http://127.0.0.1:${server.address().port}/any/base/`;
      await open({}, { address: `${base}playground/index.html`, offline: false });
      expect(await manual()).to.equal(base);
    } finally {
      server.close().closeAllConnections();
    }
  });

  it('keeps an edit that was typed just before a visit to the manual', async () => {
    await open({ mode: 'parse', text: 'a: 1' });
    await page.getByRole('link', { name: 'Manual' }).evaluate((link) => (link.href = '?manual'));
    // The page's timers stand still, so the pause before it writes its address never ends.
    await page.clock.install({ time: 0 });
    await page.clock.pauseAt(3_600_000);
    await page.locator('#inputs').getByRole('textbox').fill('a: 2');
    await editor('Result').getByText('2').waitFor();
    await page.getByRole('link', { name: 'Manual' }).click();
    await page.waitForURL(/\?manual/);
    await page.goBack();
    expect(await result()).to.eql({ a: 2 });
  });

  it('clips no line of a class', async () => {
    await open({}, { viewport: { width: 1280, height: 650 } });
    for (const title of Object.keys(EXAMPLES.config)) {
      await page.getByLabel('Example').selectOption(title);
      const hidden = await page
        .locator('#code .cm-scroller')
        .evaluate((pane) => pane.scrollWidth - pane.clientWidth);
      expect(hidden, title).to.equal(0);
    }
  });

  it('fills the window, and scrolls a long text inside its pane', async () => {
    const viewport = { width: 1600, height: 900 };
    for (const text of ['a: 1', `[${'1\n'.repeat(200)}]`]) {
      await open({ mode: 'parse', text }, { viewport });
      const { x, y, width, height } = await page.locator('#output').boundingBox();
      expect(x + width).to.be.within(1560, 1600);
      expect(y + height).to.be.within(840, 900);
      expect(await page.locator('html').evaluate((html) => html.scrollHeight)).to.equal(900);
    }
  });

  it('never makes HTML of a text, in a result or in an error', async () => {
    const html = '<img id=made src=x onerror=alert(1)>';
    for (const state of [
      { mode: 'parse', text: `a: "${html}"` },
      { mode: 'config', default: `db { host: "${html}" }` },
      { mode: 'config', default: `db { port: "${html}" }` },
      { mode: 'merge', base: 'a {}', override: `"${html}" { $append: 1 }` },
    ]) {
      await open(state);
      expect(await page.locator('#output').textContent()).to.include(html);
      expect([await page.locator('#made').count(), surprises]).to.eql([0, []]);
    }
  });

  it('works by keyboard alone, and no editor traps the focus', async () => {
    await open();
    for (const key of ['Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    const stops = [];
    while (stops.length < 9) {
      await page.keyboard.press('Tab');
      stops.push(
        await page.locator(':focus').evaluate((each) => each.ariaLabel ?? (each.id || each.value)),
      );
    }
    expect(stops).to.eql([
      'filter',
      'manual',
      'examples',
      'format',
      'copy',
      'share',
      'Base',
      'Override',
      'Result',
    ]);
  });

  it("follows the system's colours, and fits a phone's width", async () => {
    const backgrounds = new Set();
    const config = (title) => ({ mode: 'config', ...EXAMPLES.config[title] });
    for (const [name, colorScheme, width, height, state] of [
      ['desktop', 'light', 1280, 600, {}],
      ['desktop-dark', 'dark', 1440, 800, config('Two layers')],
      ['desktop-mask', 'light', 1100, 600, { mode: 'filter' }],
      ['tablet', 'light', 820, 900, config('Four mistakes')],
      ['phone', 'light', 360, 740, {}],
      ['phone-dark', 'dark', 360, 740, config('Two layers')],
      [
        'phone-parse',
        'dark',
        360,
        740,
        { mode: 'parse', text: `a: ${'long'.repeat(30)}\nb: "open` },
      ],
    ]) {
      await open(state, { colorScheme, viewport: { width, height } });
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
          path: join(SCREENSHOTS, `${name}.png`),
          fullPage: true,
        });
      }
    }
    expect(backgrounds.size).to.equal(2);
  });
});
