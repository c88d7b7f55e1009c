// Starts real VS Code, as code-server on the loopback interface, with the packed extension in it.
import { execFileSync, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { folderWith, ROOT } from '../support/index.js';

const HERE = import.meta.dirname;
const SERVER = join(HERE, 'node_modules/code-server');
const SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'chat.disableAIFeatures': true,
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.colorTheme': 'Default Light Modern',
  'editor.minimap.enabled': false,
  'files.autoSave': 'off',
};

// code-server needs Node 24.
function installServer() {
  const node = execFileSync('npx', ['--yes', 'node@24', '-p', 'process.execPath'], {
    encoding: 'utf8',
  }).trim();
  const env = { ...process.env, PATH: dirname(node) + delimiter + process.env.PATH };
  const install = (cwd, ...args) =>
    execFileSync('npm', ['install', '--ignore-scripts', ...args], {
      cwd,
      env,
    });
  if (!existsSync(join(SERVER, 'lib/vscode/node_modules'))) {
    install(HERE, '--no-package-lock');
    install(join(SERVER, 'lib/vscode'), '--omit=dev');
  }
  return node;
}

/** Opens a folder in VS Code. Gives the browser's page, and a function that closes all. */
export async function openEditor(folder) {
  const node = installServer();
  const home = folderWith({
    'data/User/settings.json': JSON.stringify(SETTINGS),
    'config.yaml': 'auth: none',
  });
  const vsix = join(home, 'jsonex.vsix');
  execFileSync(process.execPath, ['scripts/vscode.js', vsix], { cwd: ROOT });
  const args = [
    join(SERVER, 'out/node/entry.js'),
    '--config',
    join(home, 'config.yaml'),
    '--user-data-dir',
    join(home, 'data'),
    '--extensions-dir',
    join(home, 'extensions'),
  ];
  // An empty gallery keeps the editor from asking a marketplace.
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: home };
  execFileSync(node, [...args, '--install-extension', vsix], { env, stdio: 'pipe' });

  const flags = [
    '--bind-addr',
    '127.0.0.1:0',
    '--disable-telemetry',
    '--disable-update-check',
    '--disable-workspace-trust',
  ];
  // Its native modules are not built, and it complains of each on standard error.
  const server = spawn(node, [...args, ...flags], { env, stdio: ['ignore', 'pipe', 'ignore'] });
  process.on('exit', () => server.kill());
  const address = await new Promise((resolve, reject) => {
    server.on('exit', () => reject(new Error('code-server has stopped')));
    server.stdout.on('data', (chunk) => {
      const [found] = /http:\/\/127\.0\.0\.1:\d+/.exec(chunk) ?? [];
      if (found) resolve(found);
    });
  });

  const { chromium } = await import('playwright-core');
  const onPath = process.env.PATH.split(delimiter).map((each) => join(each, 'chromium'));
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
  });
  const page = await browser.newPage({
    viewport: { width: 1100, height: 600 },
    deviceScaleFactor: 1.5,
    locale: 'en-US',
  });
  await page.route(
    (url) => url.hostname !== '127.0.0.1',
    (route) => route.abort(),
  );
  await page.goto(`${address}/?folder=${folder}`);
  return { page, close: () => browser.close().finally(() => server.kill()) };
}
