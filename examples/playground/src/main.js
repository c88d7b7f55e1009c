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

const code = createEditor(byId('code'), { label: 'Class', isCode: true });
const result = createEditor(byId('result'), { label: 'Result' });
// What each mode held when another was chosen.
let drafts = {};
let mode;
// The name of the class that is shown, in a mode that has classes.
let className;
let editors = {};
let addressTimer;
let noticeTimer;

const currentTexts = () => mapValues(editors, (editor) => editor.state.doc.toString());
const fileOf = (name) => MODES[mode].inputs[name].file ?? name;

function open(name, state = drafts[name] ?? Object.values(EXAMPLES[name])[0]) {
  document.body.dataset.mode = mode = name;
  showClass(state.class);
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
    return createEditor(frame, { ...input, text: state[key], onChange: update });
  });
  update();
}

// An address only names a class. If the name is unknown, the first class is shown and used.
function showClass(name) {
  const { classes = {} } = MODES[mode];
  className = Object.hasOwn(classes, name) ? name : Object.keys(classes)[0];
  byId('class').hidden = !className;
  setText(code, classes[className]?.code ?? '');
}

function update() {
  const state = (drafts[mode] = { ...(className && { class: className }), ...currentTexts() });
  const isShown = (example) => Object.keys(state).every((key) => example[key] === state[key]);
  byId('examples').value =
    Object.keys(EXAMPLES[mode]).find((title) => isShown(EXAMPLES[mode][title])) ?? '';
  setText(result, reporting((warn) => MODES[mode].run(state, warn)) ?? '');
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

// Gives the result of some work, and shows its errors and warnings, in a list and in their editors.
function reporting(work) {
  let [value, errors, warnings] = [undefined, [], []];
  try {
    value = work((warning) => warnings.push(warning));
  } catch (error) {
    errors = error instanceof JsonexError ? error.issues : [{ message: String(error) }];
  }
  const issues = [
    ...errors.map((issue) => ({ ...issue, severity: 'error' })),
    ...warnings.map((issue) => ({ ...issue, severity: 'warning' })),
  ];
  byId('problem').replaceChildren(
    ...issues.map(({ message, severity }) =>
      element('div', { textContent: message, className: severity }),
    ),
  );
  for (const [name, editor] of Object.entries(editors)) {
    underline(
      editor,
      issues.filter(({ file }) => file === fileOf(name)),
    );
  }
  return value;
}

function formatInputs() {
  for (const [name, text] of Object.entries(currentTexts())) {
    if (MODES[mode].inputs[name].isPlain) continue;
    const formatted = reporting(() => format(text, { file: fileOf(name) }));
    if (formatted === undefined) return;
    setText(editors[name], formatted);
  }
  update();
}

function openAddress() {
  const { mode: name, ...state } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  drafts = {};
  if (Object.hasOwn(MODES, name)) open(name, Object.keys(state).length > 0 ? state : undefined);
  else open('config');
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
  const example = EXAMPLES[mode][target.value];
  showClass(example.class);
  // Replacing the texts, instead of the editors, lets Undo bring back what was typed.
  for (const [name, editor] of Object.entries(editors)) setText(editor, example[name]);
};
byId('format').onclick = formatInputs;
byId('copy').onclick = copyResult;
byId('share').onclick = share;
// The site has the manual one folder up. A clone has only the Markdown files.
if (/\/examples\/playground\/dist\/[^/]*$/.test(location.pathname)) {
  byId('manual').href = '../../../docs/index.md';
}
// Back returns to the address that the page had when it was left, so the address must not lag then.
byId('manual').onclick = writeAddress;
addEventListener('hashchange', openAddress);
openAddress();
