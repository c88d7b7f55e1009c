// Runs the manual's Neovim setup in a headless Neovim, and shows a diagnostic and a completion.
import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';

const DRIVE = `
vim.cmd('edit app.jsonex')
vim.wait(20000, function() return #vim.diagnostic.get(0) > 0 end)
for _, each in ipairs(vim.diagnostic.get(0)) do
  io.write('diagnostic ', each.lnum + 1, ': ', each.message, '\\n')
end
local at = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 2, character = 7 } }
for _, answer in pairs(vim.lsp.buf_request_sync(0, 'textDocument/completion', at, 20000) or {}) do
  for _, item in ipairs(answer.result) do io.write('completion: ', item.label, '\\n') end
end`;

const cwd = mkdtempSync(join(tmpdir(), 'jsonex-neovim-'));
try {
  const type = t.object({ port: Number, level: t.enum(['debug', 'info']) });
  const files = {
    'init.lua': /```lua\n([^]*?)```/.exec(readFileSync('docs/editors.md', 'utf8'))[1],
    'drive.lua': DRIVE,
    'package.json': '{}',
    'app.schema.json': JSON.stringify(toJSONSchema(type, {}, { layer: true })),
    'app.jsonex': '$schema: ./app.schema.json\nprot: 80\nlevel: debug\n',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  mkdirSync(join(cwd, 'node_modules/.bin'), { recursive: true });
  symlinkSync(resolve('dist/cli.js'), join(cwd, 'node_modules/.bin/jsonex'));
  const env = { ...process.env, XDG_CACHE_HOME: cwd, XDG_STATE_HOME: cwd, XDG_DATA_HOME: cwd };
  const nvim = (...args) =>
    execFileSync('nvim', args, { cwd, env, encoding: 'utf8', timeout: 60_000 });
  const shown = nvim(
    '--headless',
    '-n',
    '-i',
    'NONE',
    '-u',
    'init.lua',
    '+luafile drive.lua',
    '+qa!',
  );
  console.log(`${nvim('--version').split('\n')[0]}\n${shown}`);
  assert.equal(
    shown,
    'diagnostic 2: prot: unknown property; did you mean "port"?\ncompletion: debug\ncompletion: info\n',
  );
} finally {
  rmSync(cwd, { recursive: true });
}
