// Starts headless Chromium, from PATH or CHROMIUM, with the playground's Playwright.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { ROOT } from './index.js';

const { chromium } = createRequire(join(ROOT, 'examples/playground/'))('playwright-core');

// The browser makes no request of its own, and can look up no host.
const OFFLINE = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** A browser that reaches only files and the loopback address. */
export function launch() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error('Put chromium on PATH, or its path in CHROMIUM.');
  return chromium.launch({ executablePath, args: ['--disable-gpu', ...OFFLINE] });
}

/**
 * Adds to `surprises` whatever a page throws or logs, each failed response, and each request that
 * does not start with `home`.
 */
export function watch(page, home, surprises) {
  page.on('pageerror', (error) => surprises.push(error.message));
  page.on('console', (message) => {
    // The browser asks for that file by itself, on a page that names no icon.
    if (!message.location().url.endsWith('/favicon.ico')) surprises.push(message.text());
  });
  page.on('request', (request) => request.url().startsWith(home) || surprises.push(request.url()));
  page.on('response', (response) => response.status() < 400 || surprises.push(response.url()));
}

/** Saves a picture of a page, if SCREENSHOTS names a folder. */
export async function screenshot(page, name, options) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), ...options });
}
