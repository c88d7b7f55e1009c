// Types in real VS Code. With SCREENSHOT=docs/editor.png, it also takes the README's picture.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { defineType, t } from '../../dist/index.js';
import { toJSONSchema } from '../../dist/schema.js';
import { folderWith, writeFiles } from '../support/index.js';
import { openEditor } from './editor.js';

class App {
  level = 'info';
  port = 80;
  debug = false;
  hosts = ['a'];
  url = '';
  db = { host: 'localhost', tls: false };
}
defineType(App, { fields: { level: t.enum(['debug', 'info', 'warn', 'error']) } });

const HEAD = '$schema: ./rules.json\n';
// Slow enough for the list of suggestions to open between keys, as it does for a person.
const KEY_DELAY_MS = 200;

describe('in VS Code', () => {
  let folder, page, close;
  const type = (text) => page.keyboard.type(text, { delay: KEY_DELAY_MS });
  const squiggle = () => page.locator('.squiggly-error').first();
  const suggestion = (label) =>
    page.locator('.suggest-widget.visible .monaco-list-row', { hasText: label }).first();

  async function open(name) {
    await page.locator('.explorer-folders-view .monaco-list-row', { hasText: name }).dblclick();
    await page.locator('.tab.active', { hasText: name }).waitFor();
    await page.locator('.editor-instance .view-lines').click();
    await page.keyboard.press('Control+End');
  }

  async function saved(name) {
    await page.keyboard.press('Control+s');
    await page.locator('.tab.dirty').waitFor({ state: 'detached' });
    return readFileSync(join(folder, name), 'utf8');
  }

  before(async () => {
    folder = folderWith({
      'rules.json': JSON.stringify(toJSONSchema(App, {}, { layer: true })),
      'app.jsonex': `${HEAD}prot: 8080\ndb { host: localhost }\n`,
      'typed.jsonex': HEAD,
      'paths.jsonex': HEAD,
    });
    ({ page, close } = await openEditor(folder));
  });
  after(() => close?.());

  it('a typo is underlined, and listed values are completed', async () => {
    await open('app.jsonex');
    await squiggle().waitFor();
    await type('level: ');
    await suggestion('warn').waitFor();
    if (process.env.SCREENSHOT) {
      await sleep(500);
      const { x, y } = await page.locator('.editor-instance').boundingBox();
      await page.screenshot({
        path: process.env.SCREENSHOT,
        clip: { x, y, width: 600, height: 180 },
      });
    }
    await type('wa');
    await page.keyboard.press('Tab');
    expect(await saved('app.jsonex')).to.match(/\nlevel: warn$/);
  });

  it('a config that is typed key by key comes out as it was typed', async () => {
    const text =
      'level: info\nport: 1\ndebug: true # for now\nhosts: [a, "b c"]\nurl: http://${db.host}/x\ndb {\n  host: localhost\n  tls: false\n}\n';
    await open('typed.jsonex');
    // The editor indents, and closes the brace on a line of its own.
    await type(text.replace(/^ +/gm, '').replace(/\n}\n$/, ''));
    await page.keyboard.press('Control+End');
    await type('\n');
    expect(await saved('typed.jsonex')).to.equal(HEAD + text);
  });

  it('a placeholder is completed with a path', async () => {
    await open('paths.jsonex');
    await type('port: ${lev');
    await suggestion('level').waitFor();
    await page.keyboard.press('Tab');
    expect(await saved('paths.jsonex')).to.equal(`${HEAD}port: \${level}`);
  });

  it("an error goes when the schema's file changes", async () => {
    await open('app.jsonex');
    await squiggle().waitFor();
    writeFiles(folder, { 'rules.json': '{}' });
    await squiggle().waitFor({ state: 'detached' });
    expect(await page.locator('.squiggly-error').count()).to.equal(0);
  });
});
