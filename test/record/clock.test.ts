/** Each case runs with recording on and off, so that the browser itself confirms what is expected. */
import { beforeAll, expect, test } from 'vitest';
import type { Run } from '../support/project';
import { type Case, errorOf, projectOf } from './support/cases';

const onClick = (script: string) =>
  `<button id=b>Go</button><p id=p></p><div id=d class="box red"></div><script>
    const xhr = (url, timeout) => new Promise((resolve) => {
      const x = new XMLHttpRequest(), events = [];
      for (const type of ['load', 'timeout', 'abort', 'error']) x.addEventListener(type, () => events.push(type));
      x.onloadend = () => resolve([...events, x.readyState, x.status, x.timeout].join(' '));
      x.open('GET', url); x.timeout = timeout; x.send();
    });
    const get = (url, signal) => fetch(url, { signal }).then(() => 'answered', (error) => error.name + ': ' + error.message);
    b.onclick = async () => { p.textContent = await (async () => { ${script} })() };
  </script>`;
const shows = (script: string, text: string, setUp = ''): Case => ({
  html: onClick(script),
  body: `${setUp} await page.click('button'); await expect(page.locator('p')).toHaveText(${JSON.stringify(text)});`,
});
const MOTION = `d.animate({ left: '300px' }, 600);`;

/** Each resolves to a date from outside the page, which is taken 300 ms after it was asked for. */
const SOURCES = {
  fetch: `(await fetch('/after?300')).text()`,
  XMLHttpRequest: `new Promise((resolve) => { const x = new XMLHttpRequest(); x.onload = () => resolve(x.response); x.open('GET', '/after?300'); x.send() })`,
  'a reader': `new TextDecoder().decode((await (await fetch('/stream')).body.getReader().read()).value).slice(17)`,
  'a stream iterator': `(async () => { for await (const part of (await fetch('/stream')).body) return new TextDecoder().decode(part).slice(17) })()`,
  'a pipe': `new Promise(async (resolve) => (await fetch('/stream')).body.pipeTo(new WritableStream({ write: (part) => resolve(new TextDecoder().decode(part).slice(17)) })))`,
  WebSocket: `new Promise((resolve) => { new WebSocket('ws://' + location.host).onmessage = (event) => resolve(event.data) })`,
  EventSource: `new Promise((resolve) => new EventSource('/stream').addEventListener('now', (event) => { event.target.close(); resolve(event.data) }))`,
  Worker: `new Promise((resolve) => { new Worker('/worker.js').onmessage = (event) => resolve(event.data) })`,
  BroadcastChannel: `new Promise((resolve) => { new Worker('/worker.js'); (window.c = new BroadcastChannel('c')).onmessage = (event) => resolve(event.data) })`,
};

const cases: Record<string, Case> = {
  'no date from outside lies in the future': shows(
    `const late = [];
    ${Object.entries(SOURCES)
      .map(([name, source]) => `if (!(Number(await (${source})) <= Date.now())) late.push('${name}');`)
      .join('\n')}
    return 'Behind: ' + (late.join() || 'none');`,
    'Behind: none',
    `await page.routeWebSocket(/./, (socket) => setTimeout(() => socket.send(String(Date.now())), 300)); await page.reload();`,
  ),

  'input, a script and a new document find the clock at real time': {
    html: `<input onkeydown="window.at = Date.now()"><button onclick="window.at = Date.now()">Go</button><script>at = Date.now()</script>`,
    body: `for (const act of [() => page.click('button'), () => page.press('input', 'a'), () => page.evaluate('at = Date.now()'), () => page.reload()]) {
        await page.screenshot();
        const before = Date.now();
        await act();
        expect(await page.evaluate('at')).toBeGreaterThanOrEqual(before);
      }`,
  },

  'every clock agrees with Date': {
    html: onClick(`
      // Counting frames takes the recorder more real time than page time.
      for (let frame = 0; frame < 20; frame++) { d.style.left = frame * 9 + 'px'; await new Promise(requestAnimationFrame) }
      const format = new Intl.DateTimeFormat('en', { timeZone: 'UTC', hourCycle: 'h23', year: 'numeric', month: 'short', day: 'numeric', hour: 'numeric', minute: 'numeric', second: 'numeric', fractionalSecondDigits: 3 });
      const { timeOrigin } = performance;
      const clocks = {
        date: () => +new Date(),
        instant: () => Temporal.Now.instant().epochMilliseconds,
        zoned: () => Temporal.Now.zonedDateTimeISO('Asia/Tokyo').epochMilliseconds,
        plain: () => Temporal.Now.plainDateTimeISO('UTC').toZonedDateTime('UTC').epochMilliseconds,
        format: () => Date.parse(format.format() + ' UTC'),
        parts: () => Date.parse(format.formatToParts().map(({ value }) => value).join('') + ' UTC'),
        file: () => new File([], 'a').lastModified,
        now: () => timeOrigin + performance.now(),
        mark: () => timeOrigin + performance.mark('a').startTime,
        newMark: () => timeOrigin + new PerformanceMark('a').startTime,
        measure: () => timeOrigin + performance.measure('b').duration,
        fromMark: () => { const { startTime, duration } = performance.measure('b', 'a'); return timeOrigin + startTime + duration },
        event: () => timeOrigin + new Event('a').timeStamp,
        timeline: () => timeOrigin + document.timeline.currentTime,
        ownTimeline: () => timeOrigin + new DocumentTimeline({ originTime: 500 }).currentTime + 500,
      };
      // A browser's timeline keeps the time of the frame, so it is allowed more.
      const agrees = (name) => { const before = Date.now(), value = clocks[name](); return value > before - (/timeline/i.test(name) ? 500 : 3) && value < Date.now() + (/timeline/i.test(name) ? 20 : 3) };
      return 'Apart: ' + (Object.keys(clocks).filter((name) => !agrees(name)).join() || 'none');`),
    body: `await page.click('button'); await expect(page.locator('p')).toHaveText('Apart: none');`,
  },

  'replaced functions take the same arguments and throw the same errors': {
    html: '',
    body: `console.log(await page.evaluate(async () => {
      const calls = [
        () => [setTimeout, setInterval, clearTimeout, requestAnimationFrame, fetch, Date, Date.now, File, performance.now, performance.mark, AbortSignal.timeout, Temporal.Now.instant, scheduler.postTask, XMLHttpRequest.prototype.open].map((f) => f.name + f.length + /native code/.test(f)),
        () => setTimeout(), () => ({ setTimeout }).setTimeout(() => {}), () => requestAnimationFrame(1), () => requestIdleCallback(),
        () => new Promise((resolve) => requestIdleCallback((deadline) => resolve(deadline instanceof IdleDeadline))),
        () => AbortSignal.timeout(-1), () => AbortSignal.timeout(), () => performance.now.call({}),
        () => [new Date(5), new Date(undefined), new (class extends Date {})().constructor === Date, new Date().constructor === Date, typeof Date()],
        () => new File([]), () => new File([], 'a', 1), () => File([], 'a'),
        () => [new File([], 'a', { lastModified: 7 }).lastModified, new File([], 'a', new Blob([], { type: 'a/b' })).type],
        () => Temporal.Now.plainDateISO('Nowhere'), () => Temporal.Now.plainTimeISO(null),
        () => { const f = new Intl.DateTimeFormat('en'); return [f.format === f.format, f.format(1e12), f.format(null)] },
        () => performance.mark(), () => performance.mark('a', { startTime: 3, detail: 4 }).detail, () => performance.mark('b', { detail: 5 }).detail,
        () => performance.measure('m', 'missing'), () => performance.measure('m', { detail: 1 }), () => performance.measure('m', { start: 1, duration: 2 }).duration,
        () => performance.measure('m', undefined, 'a').duration, () => performance.measure('m', 'a').startTime,
        () => scheduler.postTask(() => 6, { delay: 20 }), () => scheduler.postTask(() => 6, { delay: 1e6, priority: 'x' }),
        () => { const c = new TaskController(), task = scheduler.postTask(() => 6, { delay: 1e6, signal: c.signal }); c.abort('stop'); return task },
        () => { const x = new XMLHttpRequest(); x.timeout = '7.5'; return x.timeout },
        () => { const x = new XMLHttpRequest(); x.timeout = 7; x.open('GET', '/', false) },
        () => { const x = new XMLHttpRequest(); x.open('GET', '/', false); x.timeout = 7 },
        () => Math.abs(Date.parse(document.lastModified) - Date.now()) < 1100,
        () => fetch(), () => fetch('/', { signal: 1 }), () => new Response('{').json(),
      ];
      const results = [];
      for (const call of calls) results.push(await (async () => JSON.stringify(await call()))().catch((error) => String(error).replace(/^(Type|Range)Error: Temporal.*/, '$1')));
      return results.join('\\n');
    }));`,
  },

  'a prompt response beats a short limit during motion': shows(
    `${MOTION} return (await Promise.all([get('/after?0', AbortSignal.timeout(390)), xhr('/after?0', 390)])).join()`,
    'answered,load 4 200 390',
  ),
  'a slow response misses its limit': shows(
    `const controller = new AbortController(); setTimeout(() => controller.abort(new Error('own')), 450);
    return (await Promise.all([get('/after?900', AbortSignal.timeout(450)), xhr('/after?901', 450), get('/after?902', controller.signal)])).join()`,
    'TimeoutError: signal timed out,timeout 4 0 450,Error: own',
  ),
  'a response that arrives as its limit is counted still misses it': shows(
    `const outcomes = new Set();
    for (let round = 0; round < 4; round++)
      for (const outcome of await Promise.all([0, 1, 2, 3, 4].map((index) => xhr('/after?' + (300 + index), 100)))) outcomes.add(outcome);
    return [...outcomes].join()`,
    'timeout 4 0 100',
  ),
  'a response that never comes misses its limit': shows(
    `return (await Promise.all([get('/never', AbortSignal.timeout(200)), xhr('/never?2', 200)])).join()`,
    'TimeoutError: signal timed out,timeout 4 0 200',
  ),
  'a response that takes seconds comes no earlier than a timer before it': shows(
    `await new Promise((resolve) => setTimeout(resolve, 50));
    let ticks = 0; const tick = () => setTimeout(() => { ticks++; tick() }, 500); tick();
    await fetch('/after?4500'); return ticks >= 6`,
    'true',
  ),
  'the time that a picture takes fires no timer': {
    // The recorder reads the title with each picture, and the browser alone never does.
    html: onClick(`const signal = AbortSignal.timeout(2000), fired = [];
      signal.onabort = () => fired.push('signal');
      setTimeout(() => fired.push('timer'), 2000);
      scheduler.postTask(() => fired.push('task'), { delay: 2000 });
      xhr('/never', 2000).then(() => fired.push('xhr'));
      let stalls = 1;
      Object.defineProperty(document, 'title', { get() {
        if (stalls-- > 0) { const x = new XMLHttpRequest(); x.open('GET', '/after?2200', false); x.send() }
        return '';
      } });
      ${MOTION} b.onclick = () => { p.textContent = 'Fired: ' + (fired.join() || 'none') };
      return 'Set'`),
    body: `await page.click('button'); await page.click('button'); await expect(page.locator('p')).toHaveText('Fired: none');`,
  },
  "the spec's paused clock stays where it is": {
    html: onClick(`await fetch('/after?100'); return Date.now()`),
    body: `await page.clock.install({ time: 0 }); await page.clock.pauseAt(60_000); await page.click('button');
      await expect(page.locator('p')).toHaveText('60000');`,
  },

  'sandboxed frames log nothing': {
    body: `const logs = []; page.on('console', (message) => logs.push(message.text())); page.on('pageerror', (error) => logs.push(error.message));
      await page.goto('/frames');
      await page.click('button');
      await page.mouse.move(50, 80); await page.mouse.wheel(0, 50); await page.keyboard.press('Tab');
      await page.evaluate(() => { document.querySelector('#same').contentDocument.body.append('More') });
      await page.click('button');
      expect(logs).toEqual([]);`,
  },
};

const pages = {
  '/after': (request, response) =>
    setTimeout(() => response.end(String(Date.now())), Number(request.url.split('?')[1])),
  '/never': () => undefined,
  '/stream': (_, response) => {
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
    setTimeout(() => response.end(`event: now\ndata: ${Date.now()}\n\n`), 300);
  },
  '/worker.js': `setTimeout(() => { postMessage(Date.now()); new BroadcastChannel('c').postMessage(Date.now()) }, 300)`,
  '/mail': '<p style="height: 400px">Hello <a href="#">link</a></p>',
  '/frames': `<link rel=icon href="data:,"><button>Go</button><br><style>iframe { width: 80px; height: 80px }</style>
    <iframe sandbox src=/mail></iframe><iframe id=same sandbox=allow-same-origin src=/mail></iframe>
    <iframe sandbox=allow-scripts src=/mail></iframe><iframe sandbox srcdoc=Text></iframe>`,
};

let off: Run;
let on: Run;

beforeAll(async () => {
  const project = await projectOf(Object.entries(cases), pages);
  off = await project.run({ env: { SCREENWRIGHT_RECORD: 'off' } });
  on = await project.run().finally(project.close);
});

test.for(Object.keys(cases))('%s', (title) => {
  for (const run of [off, on]) {
    const { status, errors } = run.test(title);
    const messages = errors.map(({ message }) => message).join('\n');
    expect(status, `Recording ${run === on ? 'on' : 'off'}: ${messages}`).toBe('passed');
  }
  expect(errorOf(on, title)).toBeUndefined();
  expect(on.test(title).stdout).toEqual(off.test(title).stdout);
});
