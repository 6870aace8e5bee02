/** What the take shows of the time in which a test waits, and of what it asserts. */
import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect } from 'vitest';
import { recordedCases } from './support/cases';
import { BLUE, type Film, GREEN, RED } from './support/film';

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

const sockets = createServer().on('upgrade', (request, socket) => {
  const key = `${request.headers['sec-websocket-key']}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`;
  const accept = createHash('sha1').update(key).digest('base64');
  socket.on('error', () => {});
  socket.write(
    `HTTP/1.1 101 OK\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${accept}\r\n\r\n`,
  );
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

const resultFrames = (film: Film): number[] =>
  film.of('footage').flatMap(({ cause, frames }) => (cause === 'result' ? frames : []));

/** The box round a colour in each frame of the video, from the first action on. */
async function drawn(film: Film, color) {
  const { edit, scan } = await film.shoot();
  return scan((frame) => frame.findColor(color, 90), { from: edit.actions[1].frame });
}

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

for (const [kind, route] of Object.entries({
  'a route that answers it': `page.route('/last', (route) => route.fulfill({ body: 'done' }))`,
  'a route for other requests': `context.route((url) => url.pathname === '/other', (route) => route.abort())`,
  'a route that then throws': `page.route('/last', async (route) => { await route.fulfill({ body: 'done' }); throw new Error('late') })`,
})) {
  filmed(
    `a request after the last assertion is answered, with ${kind}`,
    {
      html: `<button id=b class="box red"></button><script>b.onclick = () => setTimeout(async () => {
        b.className = 'box blue'; await fetch('/last'); b.className = 'box green' }, 350)</script>`,
      body: `await ${route}; await page.click('button');`,
    },
    async (film) => expect((await drawn(film, GREEN)).at(-1)).toBeDefined(),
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

for (const [kind, script] of Object.entries({
  'a blinking caret': `setInterval(() => s.hidden = !s.hidden, 450)`,
  'a spinner made of text': `let turn = 0; setInterval(() => s.textContent = '|/-+'[turn++ % 4], 90)`,
  'a small turning spinner': `s.style.display = 'inline-block'; s.animate({ rotate: '1turn' }, { duration: 800, iterations: Infinity })`,
})) {
  filmed(
    `${kind} does not keep a wait from being cut`,
    {
      html: `<button id=b class="box red"></button><span id=s style="font: 20px monospace">_</span>
        <script>b.onclick = () => { ${script}; setTimeout(() => b.className = 'box green', 3500) }</script>`,
      body: `await page.click('button'); await expect(page.locator('.green')).toBeVisible();`,
    },
    async (film) => {
      expect(resultFrames(film).length).toBeLessThan(40);
      expect((await drawn(film, GREEN)).findIndex(Boolean)).toSatisfy((frames) => frames > 0 && frames < 50);
      const kinds = film.take.pictures.flatMap(({ changed }) => changed).map(({ kind }) => kind);
      // An endless animation is not filmed during a wait, so only a timer's changes are marked.
      if (script.includes('setInterval')) expect(kinds).toContain('ticks');
    },
  );
}

filmed(
  'an SVG animation that runs once plays to its end before the next action',
  {
    html: `<button onclick="go.beginElement()">Go</button><input type=checkbox><svg width=400 height=60 style="display: block">
      <rect width=40 height=40 fill=red><animate id=go attributeName=x from=0 to=300 dur=0.5s begin=indefinite fill=freeze /></rect></svg>`,
    body: `await page.click('button'); await page.check('input');`,
  },
  async (film) => {
    expect(new Set((await drawn(film, RED)).map(({ x }) => x)).size).toBeGreaterThan(12);
    expect(film.find(film.before(film.actions[1]), RED)!.x).toBe(300);
  },
);

filmed(
  'typing that lasts long never goes back',
  {
    html: `<input style="color: red; font: bold 20px monospace; width: 380px; border: 0; outline: 0">`,
    body: `await page.locator('input').pressSequentially('H'.repeat(14), { delay: 170 }); await expect(page.locator('input')).toHaveValue(/H{14}/);`,
  },
  async (film) => {
    const widths = (await drawn(film, RED)).map((text) => text?.width ?? 0);
    expect(widths).toEqual(widths.toSorted((a, b) => a - b));
    expect(new Set(widths).size).toBe(15);
  },
);

const LOADS_LATE = `<h1>Shop</h1><div id=s class="box red"></div><script>setTimeout(() => s.outerHTML = '<button class="box green"></button>', 900)</script>`;
for (const [kind, body] of Object.entries({
  assertions: `await expect(page.locator('h1')).toBeVisible(); await expect(page.locator('button')).toBeVisible(); await page.click('button');`,
  'a step': `await test.step('Buy', () => page.click('button'));`,
  'a line': `await sw.narrate('The shop.'); await page.click('button');`,
})) {
  filmed(
    `with ${kind} first, the take opens on the loaded page`,
    { html: LOADS_LATE, body },
    async (film) => {
      const { edit, frame } = await film.shoot();
      for (const at of [0, edit.posterFrame]) expect((await frame(at)).findColor(GREEN)).toBeDefined();
      expect(film.shows(RED)).toBe(false);
    },
  );
}

filmed(
  'assertions keep their places among the steps, and say what they were about',
  {
    html: `<button onclick="note.textContent = 'Added'">Add</button><p id=note role=status style="font-size: 20px"></p>`,
    body: `await test.step('Add', () => page.click('button'));
      await test.step('It is there', () => expect(page.locator('p')).toHaveText('Added'));
      await test.step('No error', () => expect(page.locator('.error')).toBeHidden());`,
  },
  (film) => {
    const types = film.events.map(({ type }) => type).filter((type) => type !== 'page' && type !== 'footage');
    expect(types.slice(1).join(' ')).toBe(
      'step action step-end step assertion step-end step assertion step-end',
    );
    const [shown, hidden] = film.of('assertion');
    expect(shown).toMatchObject({ value: 'Added', inView: true, target: { x: 0, width: 400 } });
    expect(hidden.target).toBeUndefined();
  },
);

const LOW_RESULT = `<button class="box red" onclick="low.hidden = false"></button><div style="height: 700px"></div>
  <div id=low hidden class=blue style="height: 60px"></div><div id=end style="height: 400px"></div>
  <script>window.heard = []; addEventListener('scroll', () => heard.push('scroll'), true);
  new IntersectionObserver(([entry]) => entry.isIntersecting && heard.push('end')).observe(end)</script>`;

filmed(
  'a result below the fold is shown, and the page notices nothing',
  {
    html: LOW_RESULT,
    body: `await page.click('button'); await expect(page.locator('#low')).toBeVisible(); await sw.narrate('There.');
      await page.hover('button'); expect(await page.evaluate(() => [scrollY, heard])).toEqual([0, []]);`,
  },
  async (film) => {
    const whole = (await drawn(film, BLUE)).filter((result) => result?.height === 60);
    expect(whole.length).toBeGreaterThanOrEqual(30);
    const [assertion] = film.of('assertion');
    expect(film.find(film.before(assertion), BLUE)).toEqual(assertion.target);
    expect(film.find(film.before(film.of('narration')[0]), BLUE)).toBeDefined();
    expect(film.find(film.before(film.actions[1]), RED)).toEqual(film.actions[1].target);
    expect(film.take.warnings).toBeUndefined();
  },
);

filmed(
  'the video ends on a result in a pane, and warns of one that no scroll can show',
  {
    html: `<button onclick="low.hidden = false">Go</button><p id=off style="position: fixed; top: 900px">Lost</p>
      <div style="height: 100px; overflow: auto"><div style="height: 150px"></div><div id=low hidden class=blue style="height: 40px"></div></div>`,
    body: `await page.click('button'); await expect(page.locator('#off')).toBeVisible(); await expect(page.locator('#low')).toBeVisible();`,
  },
  (film) => {
    expect(film.find(film.last, BLUE)?.height).toBe(40);
    expect(film.of('assertion').map(({ inView }) => inView)).toEqual([false, true]);
    expect(film.take.warnings).toEqual([expect.stringContaining('sw.scroll')]);
  },
);
