import { slug } from 'github-slugger';
import { defineConfig } from 'vitepress';
import { contents, read } from '../contents.js';
import { commandsToCopy, copiedFiles, homeColumns, plainText, titledBlocks } from '../markdown.js';
import { notices } from '../notices.js';
import { nameOf, PLAYGROUND } from '../pages.js';

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="7" fill="#3451b2"/><path d="M13 8c-5 0 0 8-6 8 6 0 1 8 6 8m6-16c5 0 0 8 6 8-6 0-1 8-6 8" fill="none" stroke="#fff" stroke-width="2.4" stroke-linecap="round" stroke-linejoin="round"/></svg>`;

const { description, version } = JSON.parse(read('package.json'));
// The themes give keys a colour of their own only under the scope of JSON's keys.
const grammar = JSON.parse(
  read('grammar/jsonex.tmLanguage.json').replace('property-name.jsonex', 'property-name.json'),
);

function sidebarItem({ title, path, pages }) {
  return {
    text: title.replaceAll('`', ''),
    link: path && `/${nameOf(path)}`,
    items: pages?.map(sidebarItem),
    collapsed: path && pages ? true : undefined,
  };
}

export default defineConfig({
  title: 'jsonex',
  description,
  srcDir: 'pages.tmp',
  head: [['link', { rel: 'icon', href: `data:image/svg+xml,${encodeURIComponent(ICON)}` }]],
  // `gather` has checked the links, and VitePress does not know the files that are copied as they are.
  ignoreDeadLinks: true,
  vite: { plugins: [notices] },
  markdown: {
    languages: [{ ...grammar, name: 'jsonex' }],
    theme: { light: 'github-light-default', dark: 'github-dark-default' },
    anchor: { slugify: (title) => slug(title) },
    attrs: { disable: true },
    codeTransformers: [commandsToCopy],
    config: (md) => md.use(plainText).use(titledBlocks).use(homeColumns).use(copiedFiles),
  },
  themeConfig: {
    nav: [
      { text: 'Manual', link: '/getting-started', activeMatch: '^/(?!$|reference/|changelog)' },
      { text: 'Reference', link: '/reference/', activeMatch: '^/reference/' },
      { text: 'Playground', link: `/${PLAYGROUND}`, target: '_self', noIcon: true },
      { text: version, link: '/changelog' },
    ],
    sidebar: contents().map(sidebarItem),
    outline: [2, 3],
    search: {
      provider: 'local',
      options: {
        detailedView: true,
        miniSearch: {
          // A name such as NODE_ENV is one word.
          options: { tokenize: (text) => text.split(/(?:(?!_)[\s\p{P}])+/u) },
          searchOptions: {
            combineWith: 'AND',
            // The changelog and the reference name everything, but explain little.
            boostDocument: (id) =>
              id.includes('/changelog.html') ? 0.2 : id.includes('/reference/') ? 0.5 : 1,
          },
        },
      },
    },
  },
});
