import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect } from 'chai';
import { HOME, listedPaths, read, ROOT } from '../../site/contents.js';

describe('the site', () => {
  it(`has each page of docs/ once in the contents of ${HOME}, which make the sidebar`, () => {
    const pages = readdirSync(join(ROOT, 'docs'), { recursive: true })
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name.replaceAll(sep, '/')}`);
    const listed = [HOME, ...listedPaths()].filter((path) => path.startsWith('docs/'));
    expect(listed.sort()).to.eql(pages.sort());
  });

  it('names no registry in its lockfile', () => {
    expect(read('site/package-lock.json')).not.to.include('"resolved"');
  });
});
