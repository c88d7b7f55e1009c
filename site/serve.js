// A plain file server for the built site. `vitepress preview` would listen on every interface.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
};

/** Serves a folder below a base path, on a free port of the loopback address. */
export async function serve(folder, base) {
  const server = createServer(async (request, response) => {
    try {
      // The URL has no `..` left, so the file is inside the folder.
      const { pathname } = new URL(request.url, 'http://localhost');
      if (!pathname.startsWith(base)) throw new Error('outside the site');
      const file = join(folder, pathname.replace(/\/$/, '/index.html').slice(base.length));
      const body = await readFile(file);
      response.setHeader('Content-Type', TYPES[extname(file)] ?? 'application/octet-stream');
      response.end(body);
    } catch {
      response.writeHead(404).end('Not found');
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { server, url: `http://127.0.0.1:${server.address().port}${base}` };
}
