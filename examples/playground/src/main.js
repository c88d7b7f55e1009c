// Wires the page. A user's text goes only into editors and `textContent`, and so never becomes HTML.
import { format, JsonexError } from 'jsonex';
import { createEditor, setText, underline } from './editor.js';
import { EXAMPLES } from './examples.js';
import { MODES } from './modes.js';

// Safari throws if the address changes more than 100 times in a few seconds.
const ADDRESS_PAUSE_MS = 300;
const NOTICE_MS = 4000;

const byId = (id) => document.getElementById(id);
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value, name)]));

const result = createEditor(byId('result'), { label: 'Result' });
// What each mode held when another was chosen.
let drafts = {};
let mode;
let editors = {};
let addressTimer;
let noticeTimer;

const currentTexts = () => mapValues(editors, (editor) => editor.state.doc.toString());

function open(name, texts = drafts[name] ?? Object.values(EXAMPLES[name])[0]) {
  mode = name;
  for (const button of byId('modes').children) {
    button.setAttribute('aria-pressed', button.value === name);
  }
  byId('about').textContent = MODES[name].about;
  byId('result-title').textContent = MODES[name].result;
  const own = element('option', { textContent: 'Your own', value: '', disabled: true });
  byId('examples').replaceChildren(
    own,
    ...Object.keys(EXAMPLES[name]).map((title) => new Option(title)),
  );
  for (const editor of Object.values(editors)) editor.destroy();
  byId('inputs').replaceChildren();
  editors = mapValues(MODES[name].inputs, (input, key) => {
    const section = element('section', { className: input.isPlain ? 'pane short' : 'pane' });
    const frame = element('div', { className: 'editor' });
    section.append(element('h2', { textContent: input.label }), frame);
    byId('inputs').append(section);
    return createEditor(frame, { ...input, text: texts[key], onChange: update });
  });
  update();
}

function update() {
  const texts = (drafts[mode] = currentTexts());
  const isShown = (example) => Object.keys(texts).every((key) => example[key] === texts[key]);
  byId('examples').value =
    Object.keys(EXAMPLES[mode]).find((title) => isShown(EXAMPLES[mode][title])) ?? '';
  const output = reporting(() => MODES[mode].run(texts));
  setText(result, output ?? '');
  if (output) byId('problem').textContent = MODES[mode].warnings?.(texts).join('\n') ?? '';
  clearTimeout(addressTimer);
  addressTimer = setTimeout(writeAddress, ADDRESS_PAUSE_MS);
}

function writeAddress() {
  history.replaceState(null, '', `#${new URLSearchParams({ mode, ...drafts[mode] })}`);
}

async function copy(text, { done, refused }) {
  try {
    await navigator.clipboard.writeText(text);
    byId('notice').textContent = done;
  } catch {
    byId('notice').textContent = `The browser does not let this page copy. ${refused}`;
  }
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => byId('notice').replaceChildren(), NOTICE_MS);
}

function copyResult() {
  const text = result.state.doc.toString() || byId('problem').innerText;
  copy(text, { done: 'Copied.', refused: 'Select the result instead.' });
}

function share() {
  writeAddress();
  copy(location.href, {
    done: 'Link copied. It holds your texts unmasked.',
    refused: 'Take the link from the address bar.',
  });
}

// Gives the result of some work, or else shows its problems, in words and in their editors.
function reporting(work) {
  let [value, issues] = [undefined, []];
  try {
    value = work();
  } catch (error) {
    issues = error instanceof JsonexError ? error.issues : [{ message: String(error) }];
  }
  byId('problem').textContent = issues.map(({ message }) => message).join('\n');
  for (const [name, editor] of Object.entries(editors)) {
    underline(
      editor,
      issues.filter(({ file }) => file === name),
    );
  }
  return value;
}

function formatInputs() {
  for (const [file, text] of Object.entries(currentTexts())) {
    if (MODES[mode].inputs[file].isPlain) continue;
    const formatted = reporting(() => format(text, { file }));
    if (formatted === undefined) return;
    setText(editors[file], formatted);
  }
  update();
}

function openAddress() {
  const { mode: name, ...texts } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  drafts = {};
  if (Object.hasOwn(MODES, name)) open(name, Object.keys(texts).length > 0 ? texts : undefined);
  else open('parse');
}

for (const [name, { title }] of Object.entries(MODES)) {
  byId('modes').append(
    element('button', {
      type: 'button',
      value: name,
      textContent: title,
      onclick: () => open(name),
    }),
  );
}
byId('examples').onchange = ({ target }) => {
  // Replacing the texts, instead of the editors, lets Undo bring back what was typed.
  for (const [name, text] of Object.entries(EXAMPLES[mode][target.value])) {
    setText(editors[name], text);
  }
};
byId('format').onclick = formatInputs;
byId('copy').onclick = copyResult;
byId('share').onclick = share;
// The site has the manual one folder up. A clone has only the Markdown files.
if (/\/examples\/playground\/dist\/[^/]*$/.test(location.pathname)) {
  byId('manual').href = '../../../docs/index.md';
}
addEventListener('hashchange', openAddress);
openAddress();
