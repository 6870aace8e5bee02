/** What arrives by socket, event stream or streamed response. */
import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect } from 'vitest';
import { recordedCases } from './support/cases';
import { drawn, GREEN, RED } from './support/film';

const PARTS = 12;
const GAP_MS = 120;
const JOB_GAP_MS = 25;

function sendParts(write: (index: number) => void, end: () => void) {
  let index = 0;
  const timer = setInterval(() => {
    write(++index);
    if (index < PARTS) return;
    clearInterval(timer);
    end();
  }, GAP_MS);
}

const streamed = (type: string, part: string) => (_, response) => {
  response.writeHead(200, { 'content-type': type, 'x-content-type-options': 'nosniff' }).flushHeaders();
  sendParts(
    () => response.write(part),
    () => response.end(),
  );
};

let jobStartMs = 0;
/** The stream of a job that an earlier request started. It begins with all that the job has made since. */
const job = (type: string, part: string) => (_, response) => {
  response.writeHead(200, { 'content-type': type });
  const made = Math.min(PARTS, Math.floor((Date.now() - jobStartMs) / JOB_GAP_MS));
  response.write(part.repeat(made));
  for (let left = 1; left <= PARTS - made; left++) setTimeout(() => response.write(part), left * JOB_GAP_MS);
  setTimeout(() => response.end(), (PARTS - made + 1) * JOB_GAP_MS);
};

const message = (text: string) => Buffer.from([0x81, text.length, ...Buffer.from(text)]);

/** Sends parts faster than they can be filmed, and then a ping. The page learns whether its answer came in time. */
function pingAfterParts(socket, ping: string) {
  let parts = 0;
  const timer = setInterval(() => {
    if (++parts <= 60) return void socket.write(message('x'));
    clearInterval(timer);
    const sentMs = Date.now();
    socket.write(message(ping));
    socket.once('data', () => socket.end(message(Date.now() - sentMs < 2000 ? 'kept' : 'dropped')));
  }, 35);
}

const sockets = createServer().on('upgrade', (request, socket) => {
  const key = `${request.headers['sec-websocket-key']}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`;
  const accept = createHash('sha1').update(key).digest('base64');
  socket.on('error', () => {});
  socket.write(
    `HTTP/1.1 101 OK\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${accept}\r\n\r\n`,
  );
  const ping = new URL(request.url!, 'ws://host').searchParams.get('ping');
  if (ping) return pingAfterParts(socket, ping);
  sendParts(
    () => socket.write(Buffer.from([0x81, 1, 120])),
    () => socket.end(Buffer.from([0x88, 0])),
  );
});
const env = { SOCKET_PORT: '' };
beforeAll(async () => {
  await new Promise<void>((resolve) => sockets.listen(0, '127.0.0.1', resolve));
  env.SOCKET_PORT = String((sockets.address() as any).port);
});
afterAll(() => void sockets.close());

const filmed = recordedCases({
  env,
  use: { deviceScaleFactor: 1 },
  pages: {
    '/text': streamed('text/plain', 'x'),
    '/short': (_, response) => {
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write('x');
      setTimeout(() => response.end('x'), 100);
    },
    '/start': (_, response) => {
      jobStartMs = Date.now();
      response.end('started');
    },
    '/job': job('text/event-stream', 'data: x\r\n\r\n'),
    '/job-lines': job('application/x-ndjson', '"x"\n'),
    '/events': streamed('text/event-stream', 'event: word\ndata: x\n\n'),
  },
});

for (const [kind, listen] of Object.entries({
  'a streamed response': `for await (const part of (await fetch('/text')).body) grow(part.length)`,
  'an event stream': `const source = new EventSource('/events'); source.addEventListener('word', () => grow(1) && source.close())`,
  'a socket': `new WebSocket('ws://127.0.0.1:' + port).onmessage = () => grow(1)`,
})) {
  filmed(
    `${kind} plays at its own pace`,
    {
      html: `<button id=b>Ask</button><div id=bar class="box red" style="width: 0"></div><script>let count = 0;
        const grow = (by) => { bar.style.width = (count += by) * 25 + 'px'; if (count === ${PARTS}) return bar.title = 'done' };
        b.onclick = async () => { ${listen} }</script>`,
      body: `await page.evaluate((port) => { window.port = port }, process.env.SOCKET_PORT);
        await page.click('button'); await expect(page.locator('#bar')).toHaveAttribute('title', 'done');`,
    },
    async (film) => {
      const widths = (await drawn(film, RED)).flatMap((bar) => bar?.width ?? []);
      expect(widths.at(-1)).toBe(PARTS * 25);
      expect(new Set(widths).size).toBeGreaterThanOrEqual(PARTS / 2);
      expect(((widths.indexOf(PARTS * 25) + 1) * 1000) / 30).toBeGreaterThan(0.7 * (PARTS - 1) * GAP_MS);
    },
  );
}

const readLetters = (url: string) =>
  `for await (const text of (await fetch('${url}')).body.pipeThrough(new TextDecoderStream())) grow(text.split('x').length - 1)`;

for (const [kind, listen] of Object.entries({
  'a fetched event stream': readLetters('/job'),
  'a stream of JSON lines': readLetters('/job-lines'),
  'an event source': `const source = new EventSource('/job'); source.onmessage = () => grow(1) && source.close()`,
})) {
  filmed(
    `${kind} that is opened on a held response does not arrive all at once`,
    {
      html: `<button id=b>Ask</button><div id=bar class="box red" style="width: 0"></div><script>let count = 0;
        const grow = (by) => { bar.style.width = (count += by) * 25 + 'px'; if (count === ${PARTS}) return bar.title = 'done' };
        b.onclick = async () => { b.animate({ translate: '300px' }, 600); await fetch('/start'); ${listen} }</script>`,
      body: `await page.click('button'); await expect(page.locator('#bar')).toHaveAttribute('title', 'done');`,
    },
    async (film) => {
      const widths = (await drawn(film, RED)).flatMap((bar) => bar?.width ?? []);
      expect(widths.at(-1)).toBe(PARTS * 25);
      expect(new Set(widths).size).toBeGreaterThanOrEqual(PARTS / 2);
    },
  );
}

filmed(
  'the rest of an answer arrives before the app is filmed as busy',
  {
    html: `<style>#bar.busy { transition: background 300ms 200ms; background: #00f }</style><button id=b>Ask</button><input type=checkbox><div id=bar class="box red"></div>
      <script>b.onclick = async () => { bar.classList.add('busy'); for await (const part of (await fetch('/short')).body) bar.title += 'x'; bar.className = 'box green' }</script>`,
    body: `await page.click('button'); await expect(page.locator('#bar')).toHaveAttribute('title', /x/); await page.check('input');`,
  },
  (film) => expect(film.find(film.before(film.actions[1]), GREEN)).toBeDefined(),
);

for (const [kind, ping, query] of [
  ['Socket.IO', '2', 'EIO=4&'],
  ['GraphQL', '{"type":"ping"}', ''],
  ['a plain socket', 'PING', ''],
]) {
  filmed(`the ping of ${kind} is answered while a long answer is being filmed`, {
    beside: 'test.use({ viewport: { width: 1000, height: 700 }, deviceScaleFactor: 2 });',
    html: `<button id=b>Ask</button><p id=out style="font-size: 90px"></p><script>b.onclick = () => {
        const socket = new WebSocket(url);
        socket.onmessage = ({ data }) => data === 'x' ? out.append('x ') : /kept|dropped/.test(data) ? out.title = data : socket.send('pong');
      }</script>`,
    body: `await page.evaluate((url) => { window.url = url }, \`ws://127.0.0.1:\${process.env.SOCKET_PORT}/?${query}ping=${encodeURIComponent(ping)}\`);
        await page.click('button'); await expect(page.locator('#out')).toHaveAttribute('title', 'kept');`,
  });
}
