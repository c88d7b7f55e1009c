// Plug-ins for markdown-it, with which VitePress shows the manual's plain Markdown.

/** Turns off what only VitePress reads into a text, so that a page says the same as on GitHub. */
export function plainText(md) {
  md.disable('emoji');
  for (const name of ['text', 'code_inline']) {
    const render = md.renderer.rules[name];
    // Vue would run what stands between two pairs of braces.
    md.renderer.rules[name] = (...args) => render(...args).replaceAll('{{', '{&#123;');
  }
}

/** Gives a code block a title: its file's name, or what it is. CONTRIBUTING.md has the kinds of block. */
export function titledBlocks(md) {
  md.core.ruler.push('titled_blocks', (state) => {
    const repeats = new Set();
    state.tokens.forEach((token, at, tokens) => {
      if (token.type !== 'fence') return;
      const [language, label = ''] = token.info.split(' ');
      token.meta = describeBlock(language, label, tokens[at - 1]);
      token.info = language;
      // A plain file needs the paragraph "`app.ts`:", which the title replaces.
      const isRepeat =
        tokens[at - 1]?.type === 'paragraph_close' &&
        tokens[at - 2].content === `\`${token.meta?.title}\`:`;
      if (isRepeat) for (const each of tokens.slice(at - 3, at)) repeats.add(each);
    });
    state.tokens = state.tokens.filter((token) => !repeats.has(token));
  });

  const render = md.renderer.rules.fence;
  md.renderer.rules.fence = (tokens, at, ...rest) => {
    const { meta } = tokens[at];
    const block = render(tokens, at, ...rest);
    if (!meta) return block;
    const title = `<figcaption>${md.utils.escapeHtml(meta.title)}</figcaption>`;
    return `<figure class="block ${meta.kind}">${title}${block}</figure>\n`;
  };
}

function describeBlock(language, label, before) {
  const file = /^(?:file|recipe)=(.+)/.exec(label)?.[1];
  if (file) return { kind: 'file', title: file };
  if (label === 'setup') return { kind: 'setup', title: 'Setup for this page' };
  if (language === 'console') return { kind: 'output', title: 'Terminal' };
  if (language === 'text' && before?.type === 'fence') return { kind: 'output', title: 'Output' };
  return undefined;
}

/** Marks all but the commands of a `console` block with the class that VitePress's copy button skips. */
export const commandsToCopy = {
  name: 'commands-to-copy',
  code(code) {
    if (this.options.lang !== 'console') return;
    const text = (value) => ({ type: 'text', value });
    const skipped = (...children) => ({
      type: 'element',
      tagName: 'span',
      properties: { class: 'vp-copy-ignore' },
      children,
    });
    const sources = this.source.split('\n');
    const isCommand = (at) => sources[at].startsWith('$ ');
    code.children = this.lines.flatMap((line, at) => {
      // Only a line end between two commands is copied, so that pasting a single command does not run it.
      const isBetween = isCommand(at) && sources.some((_, other) => other < at && isCommand(other));
      const start = at === 0 ? [] : [isBetween ? text('\n') : skipped(text('\n'))];
      if (!isCommand(at)) return [...start, skipped(line)];
      line.children = [skipped(text('$ ')), ...withoutStart(line.children, '$ '.length)];
      return [...start, line];
    });
  },
};

// The highlighted tokens of a line, without its first characters.
function withoutStart(tokens, length) {
  for (const {
    children: [text],
  } of tokens) {
    const cut = Math.min(length, text.value.length);
    text.value = text.value.slice(cut);
    length -= cut;
  }
  return tokens;
}

/**
 * Wraps the parts of the home page for its columns. A paragraph that starts in bold begins a step of
 * the example, and a heading of level 3 begins a group of the contents.
 */
export function homeColumns(md) {
  md.core.ruler.push('home_columns', (state) => {
    if (state.env.relativePath !== 'index.md') return;
    const html = (content) => Object.assign(new state.Token('html_block', '', 0), { content });
    let open;
    const begin = (kind) => {
      const end = open ? '</section>' : '';
      const tags =
        kind === open
          ? `${end}<section>`
          : `${end && `${end}</div>`}${kind ? `<div class="${kind}"><section>` : ''}`;
      open = kind;
      return html(tags);
    };
    state.tokens = state.tokens.flatMap((token, at, tokens) => {
      if (token.type === 'paragraph_open') {
        const { content } = tokens[at + 1];
        if (content.startsWith('**')) return [begin('steps'), token];
        if (content.includes(') · [')) token.attrSet('class', 'actions');
      }
      if (token.type !== 'heading_open' || (!open && token.tag !== 'h3')) return token;
      return [begin(token.tag === 'h3' ? 'groups' : undefined), token];
    });
    if (open) state.tokens.push(begin(undefined));
  });
}

/** Lets the browser follow a link to a file that is copied as it is, such as `railroad.html`. */
export function copiedFiles(md) {
  const render = md.renderer.rules.link_open;
  md.renderer.rules.link_open = (tokens, at, ...rest) => {
    const isCopied = /^\/[^#]*\.html(#|$)/.test(tokens[at].attrGet('href'));
    // The target keeps VitePress's router away. It comes last, since such a link would get no base.
    return render(tokens, at, ...rest).replace(/>$/, isCopied ? ' target="_self">' : '>');
  };
}
