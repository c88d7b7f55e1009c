import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect } from 'chai';
import { HOME, listedPaths, read, ROOT } from '../../site/contents.js';

const pages = readdirSync(join(ROOT, 'docs'), { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name.replaceAll(sep, '/')}`);

describe('the site', () => {
  it(`has each page of docs/ once in the contents of ${HOME}, which make the sidebar`, () => {
    const listed = [HOME, ...listedPaths()].filter((path) => path.startsWith('docs/'));
    expect(listed.sort()).to.eql(pages.sort());
  });

  it('opens each page with a sentence, and ends it with a link home', () => {
    for (const page of pages.filter((each) => each !== HOME)) {
      expect(read(page), page).to.match(/^# .*\n\n(\w|`\w)/);
      expect(read(page), page).to.match(/\n---\n\n\[Manual\]\((\.\.\/)?index\.md\)\n$/);
    }
  });

  it('names no registry in its lockfile', () => {
    expect(read('site/package-lock.json')).not.to.include('"resolved"');
  });
});
