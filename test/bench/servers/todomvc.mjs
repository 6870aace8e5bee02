import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { inProject } from '../../../scripts/lib/project.mjs';

/** Serves TodoMVC until this process ends, and returns its address. */
export async function serveTodoMvc() {
  const root = inProject('node_modules/todomvc/examples/vanillajs');
  const server = http.createServer((request, response) => {
    const file = path.join(root, new URL(request.url, 'http://127.0.0.1').pathname);
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return response.writeHead(404).end();
    const type = { '.html': 'text/html', '.css': 'text/css' }[path.extname(file)] ?? 'text/javascript';
    response.writeHead(200, { 'content-type': type }).end(fs.readFileSync(file));
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}
