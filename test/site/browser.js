// Builds the site for a nested path, and reads it in headless Chromium. SCREENSHOTS names a folder for pictures of it.
/* global document, getComputedStyle */
import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect } from 'chai';
import { HOME, listedPaths, read, ROOT } from '../../site/contents.js';
import { nameOf, PLAYGROUND } from '../../site/pages.js';
import { serve } from '../../site/serve.js';
import { folderWith, node } from '../support/index.js';
import { blocksOf } from '../support/manual.js';
import { launch, screenshot, watch } from '../support/chromium.js';

const BASE = '/team/tools/jsonex/';
const BUILD = join(ROOT, 'site/build.js');
const DESKTOP = { width: 1280, height: 650 };
const PHONE = { width: 360, height: 740 };

const addressOf = (path) => nameOf(path).replace(/\.md$/, '.html');

// This runs in the browser.
function describePage() {
  const all = (selector, name) =>
    [...document.querySelectorAll(selector)].map((each) => each[name]);
  return {
    ids: all('[id]', 'id'),
    links: all('a[href]', 'href'),
    loads: [...all('[src]', 'src'), ...all('link[href]', 'href')],
    previous: all('.pager-link.prev', 'href')[0],
    next: all('.pager-link.next', 'href')[0],
    code: all('.vp-doc pre', 'textContent'),
    ending: all('.vp-doc > div > :last-child', 'textContent')[0],
    isCopied: document.querySelector('.vp-doc') === null,
    width: document.documentElement.scrollWidth,
  };
}

describe('the site', () => {
  let server, home, browser, page, files;
  const surprises = [];
  before(async () => {
    const site = join(folderWith({}), 'site');
    const built = node([BUILD, '--base', BASE, '--out', site]);
    expect(built.status, built.stdout + built.stderr).to.equal(0);
    files = readdirSync(site, { recursive: true })
      .filter((name) => name.endsWith('.html') && name !== '404.html')
      .map((name) => name.replaceAll(sep, '/'));
    ({ server, url: home } = await serve(site, BASE));
    browser = await launch();
    page = await browser.newPage();
    watch(page, home, surprises);
  });
  after(async () => {
    await browser?.close();
    server?.close();
  });
  afterEach(() => expect(surprises.splice(0), 'errors, or requests that leave').to.eql([]));

  async function open(address, viewport = DESKTOP, colorScheme = 'light') {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    await page.goto(home + address);
    await page.waitForFunction(() => document.querySelector('#app')?.__vue_app__ !== undefined);
  }
  const textsOf = (selector) => page.locator(selector).allTextContents();
  const reached = (address) => page.waitForURL(home + address.replace(/index\.html$/, ''));

  // Visits every HTML file on a phone. That is quick without scripts, and the pages are complete.
  async function visitAll() {
    const phone = await browser.newPage({ viewport: PHONE, javaScriptEnabled: false });
    phone.on(
      'request',
      (request) => request.url().startsWith(home) || surprises.push(request.url()),
    );
    const pages = new Map();
    for (const file of files) {
      await phone.goto(home + file);
      pages.set(file, await phone.evaluate(describePage));
    }
    await phone.close();
    return pages;
  }
  let visited;
  const allPages = () => (visited ??= visitAll());
  const fileAt = (url) => url?.split('#')[0].replace(/\/$/, '/index.html').slice(home.length);

  it('shows what jsonex is for and the whole example on the first screen', async () => {
    await open('');
    const steps = page.locator('.steps');
    expect(await steps.textContent())
      .to.include('class App')
      .and.include('[Masked]')
      .and.match(/\.jsonex:\d+:\d+: /);
    const { y, height } = await steps.boundingBox();
    await screenshot(page, 'desktop-home');
    await screenshot(page, 'desktop-home-whole', { fullPage: true });
    expect(y + height).to.be.at.most(DESKTOP.height);
  });

  it('has a page for each link, and a heading for each anchor', async () => {
    const pages = await allPages();
    const dead = [];
    const others = new Set();
    let anchors = 0;
    for (const [file, { links, loads }] of pages) {
      for (const url of loads.filter((each) => !each.startsWith('data:'))) others.add(url);
      for (const url of links.filter((each) => new URL(each).host === new URL(home).host)) {
        const anchor = decodeURIComponent(new URL(url).hash.slice(1));
        const target = url.startsWith(home) && pages.get(fileAt(url));
        if (!target) others.add(url);
        else if (anchor && !target.ids.includes(anchor)) dead.push(`${file}: ${url}`);
        if (anchor) anchors++;
      }
    }
    for (const url of others) {
      if (!url.startsWith(home) || !(await fetch(url, { method: 'HEAD' })).ok) dead.push(url);
    }
    expect(dead).to.eql([]);
    expect(anchors).to.be.above(500);
  });

  it("has GitHub's anchors where VitePress would make others", async () => {
    const pages = await allPages();
    expect(pages.get('changelog.html').ids).to.include('040');
    expect(pages.get('reference/config.html').ids).to.include('the-entry-point-jsonexconfig');
  });

  it('shows the code of each page unchanged, and drops the footer for plain files', async () => {
    const pages = await allPages();
    expect(read('docs/reference/index.md')).to.match(/\[Manual\]\(.*\)\n$/);
    for (const path of [HOME, ...listedPaths()]) {
      const { code, ending } = pages.get(addressOf(path));
      expect(code, path).to.include.members(blocksOf(path).map((block) => block.code.trimEnd()));
      expect(ending, path).not.to.equal('Manual');
    }
  });

  it('leads through the pages in the order of the contents, by sidebar, next and previous', async () => {
    const pages = await allPages();
    const order = listedPaths().map(addressOf);
    expect(
      order.map((file) => [pages.get(file).previous, pages.get(file).next].map(fileAt)),
    ).to.eql(order.map((_, at) => [order[at - 1], order[at + 1]]));

    await open(order[0]);
    const links = page.locator('.VPSidebar a');
    const sidebar = await links.evaluateAll((all) => all.map(({ href }) => href));
    expect(sidebar.map(fileAt)).to.eql(order);
    await page.locator('.pager-link.next').click();
    await reached(order[1]);
    await page.locator(`.pager-link.prev[href$="${order[0]}"]`).click();
    await reached(order[0]);
  });

  it('scrolls the sidebar to the page that is open', async () => {
    await open('reference/config.html#loadconfig', { width: 1440, height: 900 });
    await page.waitForFunction(() => document.querySelector('.VPSidebar').scrollTop > 0);
    const { y } = await page.locator('.VPSidebarItem.is-active').boundingBox();
    expect(y).to.be.within(64, 868);
    await screenshot(page, 'desktop-reference');
  });

  it('finds a name, a topic and a mistyped word, and opens the result', async () => {
    await open('');
    await page.getByRole('button', { name: 'Search' }).click();
    for (const [words, address] of [
      ['secrets', 'secrets.html'],
      ['snapshto', 'snapshots.html'],
      ['watchConfig', 'reference/config.html#watchconfig'],
    ]) {
      await page.locator('#localsearch-input').fill(words);
      await page
        .locator(`.results li:nth-child(-n+3) a.result[href^="${BASE}${address}"]`)
        .first()
        .waitFor();
    }
    await screenshot(page, 'desktop-search');
    await page.locator('a.result[href$="#watchconfig"]').click();
    await reached('reference/config.html#watchconfig');
    await page.locator('h3#watchconfig').waitFor();
  });

  it('ranks the section that explains a word first', async () => {
    await open('');
    await page.getByRole('button', { name: 'Search' }).click();
    for (const [words, address] of [
      ['$extends', 'config.html#build-on-a-file-with-extends'],
      ['NODE_ENV', 'config.html#choose-a-profile-with-node_env'],
      ['array', 'types.html#declare-an-array'],
      ['profile', 'config.html#choose-a-profile-with-node_env'],
      ['default value', 'types.html#a-default-value-shows-the-type'],
      ['loadConfig', 'reference/config.html#loadconfig'],
    ]) {
      await page.locator('#localsearch-input').fill(words);
      await page.locator(`.results li:first-child a.result[href="${BASE}${address}"]`).waitFor();
    }
  });

  it('copies only the commands of a terminal block, and all of another block', async () => {
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await open('production.html');
    const copied = [];
    const blocks = blocksOf('docs/production.md');
    for (const button of await page.locator('.vp-doc button.copy').all()) {
      await button.dispatchEvent('click');
      copied.push(await page.evaluate(() => navigator.clipboard.readText()));
    }
    const commandsOf = (code) => code.match(/(?<=^\$ ).*/gm).join('\n');
    expect(copied).to.eql(
      blocks.map(({ language, code }) =>
        language === 'console' ? commandsOf(code) : code.trimEnd(),
      ),
    );
    expect(copied.at(-1)).to.match(/^npx .* --fix\nnpx .*\nnpx jsonex check config$/);
  });

  it("leaves room for a table's explanations on a phone", async () => {
    await open('config.html#placeholders', PHONE);
    const cell = page.getByRole('cell', { name: 'The config value at that path' });
    await screenshot(page, 'phone-table');
    const { x, width } = await cell.boundingBox();
    expect(width).to.be.at.least(150);
    expect(x + width).to.be.at.most(PHONE.width);
  });

  it('highlights JSONEX in light and dark, and gives files and output their titles', async () => {
    const colours = [];
    for (const scheme of ['light', 'dark']) {
      await open('', DESKTOP, scheme);
      const block = page.locator('.language-jsonex').first();
      for (const text of [/^host$/, /example\.org/, /# no quotes/]) {
        colours.push(await block.getByText(text).evaluate((each) => getComputedStyle(each).color));
      }
    }
    expect(new Set(colours.slice(0, 3)).size).to.equal(3);
    expect(new Set(colours.slice(3)).size).to.equal(3);
    expect(colours[3]).not.to.equal(colours[0]);
    await screenshot(page, 'dark-home');

    await open('config.html');
    expect(await textsOf('.block.file figcaption')).to.include('config/default.jsonex');
    expect(await textsOf('.vp-doc p')).not.to.include('config/default.jsonex:');
    expect(await textsOf('.block.output figcaption')).to.include('Output');
    await screenshot(page, 'desktop-page');
    await open('built-in-types.html', { width: 1680, height: 1000 }, 'dark');
    await screenshot(page, 'dark-page');
  });

  it('opens the playground, one level below the home', async () => {
    for (const link of ['Playground', 'Open the playground']) {
      await open('playground.html');
      await page.getByRole('link', { name: link, exact: true }).click();
      await page.locator('.cm-editor').first().waitFor();
      expect(page.url().split('#')[0]).to.equal(home + PLAYGROUND);
    }
    expect(new URL('../', page.url()).href).to.equal(home);
  });

  it('shows the files outside docs/ that the pages link to', async () => {
    await open('syntax.html');
    await page.locator('.vp-doc a[href*="ebnf"]').first().click();
    await page.getByRole('heading', { name: 'grammar/jsonex.ebnf' }).waitFor();
    expect(await textsOf('.vp-doc pre')).to.eql([read('grammar/jsonex.ebnf').trimEnd()]);
    await page.goBack();
    await page.locator('.vp-doc a[href*="railroad"]').first().click();
    await page.locator('svg.railroad-diagram').first().waitFor();
  });

  it('passes on the licences of the packages that it bundles', async () => {
    const notices = await (await fetch(`${home}THIRD-PARTY-NOTICES.txt`)).text();
    for (const name of ['vitepress', '@vue/runtime-core', 'minisearch']) {
      expect(notices).to.match(new RegExp(`^${name} \\d.*\\n\\n.*\\S`, 'm'));
    }
  });

  it('refuses a base that is no path from the root, and a folder that it would empty', () => {
    const folder = folderWith({ 'mine.txt': '' });
    expect(node([BUILD, '--base', './']).stderr).to.match(/^--base takes/);
    expect(node([BUILD, '--out', folder]).stderr).to.match(/^--out takes a new folder/);
    expect(readdirSync(folder)).to.eql(['mine.txt']);
  });

  it('fits every page on a phone, whose menu leads to the other pages', async () => {
    await open('', PHONE);
    await screenshot(page, 'phone-home', { fullPage: true });
    const tooWide = [...(await allPages())]
      .filter(([, { isCopied, width }]) => !isCopied && width > PHONE.width)
      .map(([file]) => file);
    expect(tooWide).to.eql([]);

    await open('config.html', PHONE, 'dark');
    await screenshot(page, 'phone-page');
    expect((await page.evaluate(describePage)).width).to.equal(PHONE.width);
    await page.getByRole('button', { name: 'Menu' }).click();
    await screenshot(page, 'phone-menu', { animations: 'disabled' });
    await page.locator('.VPSidebar a[href$="secrets.html"]').click();
    await reached('secrets.html');
  });
});
