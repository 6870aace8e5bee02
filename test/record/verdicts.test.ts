/** The same project runs with recording off and on, and must not be able to tell. */
import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { beforeAll, expect, test } from 'vitest';
import { ffmpegPath } from '../support/media';
import type { Run } from '../support/project';
import { playwrightModules, scratchDir } from '../support/scratch';
import { type Case, errorOf, pageOf, projectOf } from './support/cases';
import { readFilm } from './support/film';

const LOG_EVENTS = `<script>window.log = [];
  for (const type of 'pointerover pointermove pointerdown pointerup mouseover mousemove mousedown mouseup click dblclick contextmenu focusin focusout keydown keyup beforeinput input change dragstart drop resize visibilitychange'.split(' '))
    addEventListener(type, (e) => log.push([type, e.target.id, e.key, e.data, e.x, e.y, e.isTrusted].join()), true);
  new MutationObserver((records) => log.push('mutation')).observe(document, { subtree: true, attributes: true });
  </script>`;
const LOADING = `<button onclick="p.textContent = 'Loading'; fetch('/data').then((r) => r.text()).then((text) => p.textContent = text)">Go</button><p id=p>`;
const LATE = (ms: number) =>
  `<button onclick="setTimeout(() => p.textContent = 'Late', ${ms})">Go</button><p id=p>`;
const SLOW_MOTION = `<button style="width: 400px; height: 300px" class=red onclick="this.animate({ opacity: 0.1 }, 1500)"></button>`;

const passing: Record<string, Case> = {
  'the page gets the same events': {
    html: `<button id=b>b</button><input id=i value=old><input id=c type=checkbox><select id=s><option>x<option>y</select>
      <div id=e contenteditable>e</div><div id=d draggable=true>d</div><div id=z ondragover="return false">z</div>${LOG_EVENTS}`,
    body: `await page.evaluate(() => { log.length = 0 });
      await page.click('#b'); await page.dblclick('#b'); await page.click('#b', { button: 'right' });
      await page.fill('#i', 'new'); await page.fill('#i', 'newer'); await page.press('#i', 'Tab');
      await page.locator('#i').pressSequentially('ab'); await page.check('#c'); await page.selectOption('#s', 'y');
      await page.fill('#e', 'rich'); await page.hover('#b'); await page.mouse.click(300, 200);
      await sw.fill('#i', 'sw'); await page.dragAndDrop('#d', '#z');
      console.log(await page.evaluate(() => [...log.slice(0, log.findIndex((entry) => entry.startsWith('drop')) + 1), i.value].join('\\n')));`,
  },
  'a toast that lives half a second': {
    html: `<button onclick="t.hidden = false; t.animate({ opacity: [0, 1] }, 300); setTimeout(() => t.hidden = true, 500)">Go</button><p id=t hidden>Saved <a href=#undo>Undo</a>`,
    body: `await page.click('button'); await expect(page.locator('#t')).toBeVisible(); await expect(page.locator('#t')).toContainText('Saved');
      await expect(page.locator('#t')).toBeHidden();`,
  },
  'a loading state while its request is in flight': {
    html: LOADING,
    body: `let answer; const held = new Promise((resolve) => answer = resolve);
      await page.route('**/data', async (route) => { await held; await route.fulfill({ body: 'Done' }); });
      await page.click('button'); await expect(page.locator('p')).toHaveText('Loading');
      expect(await page.textContent('p')).toBe('Loading');
      answer(); await expect(page.locator('p')).toHaveText('Done');`,
  },
  'waits that the recorder cannot see': {
    html: `${LATE(500)}<script>setTimeout(() => fetch('/data'), 900)</script>`,
    body: `await Promise.all([page.waitForResponse('**/data'), page.click('button')]);
      await expect.poll(() => page.textContent('p')).toBe('Late');
      expect(await page.evaluate(() => new Promise((done) => setTimeout(() => requestAnimationFrame(() => done(fetch('/data').then((r) => r.text()))), 200)))).toBe('Data');
      await page.evaluate(() => setTimeout(() => { window.ready = true }, 300)); await page.waitForFunction('window.ready');
      await page.evaluate(() => setTimeout(() => { p.id = 'q' }, 450)); await page.waitForTimeout(900);
      expect(await page.locator('#q').count()).toBe(1);`,
  },
  'a click on something that lives half a second': {
    html: `<button onclick="t.hidden = false; t.animate({ opacity: [0, 1] }, 100); setTimeout(() => t.hidden = true, 500)">Go</button><p id=t hidden><a href=#undo>Undo</a>`,
    body: `await page.click('button'); await page.click('a'); await expect(page).toHaveURL(/#undo/);`,
  },
  'downloads, file choosers and a dialog on a timer': {
    html: `<a href=/data download=d.txt>Get</a><input type=file><button onclick="setTimeout(() => this.id = confirm('Sure?'), 600)">Go</button>`,
    body: `const [download] = await Promise.all([page.waitForEvent('download'), page.click('a')]); await download.path();
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.click('input')]); await chooser.setFiles(__filename);
      const asked = page.waitForEvent('dialog'); await page.click('button'); await (await asked).accept();
      await expect(page.locator('#true')).toBeVisible();`,
  },
  'redirects, XMLHttpRequest and a slow document': {
    html: `<button onclick="const x = new XMLHttpRequest(); x.onload = () => location = '/redirect'; x.open('GET', '/data'); x.send()">Go</button>`,
    body: `await page.click('button'); await expect(page).toHaveURL('/clock'); await page.click('button');`,
  },
  'a debounce': {
    html: `<input oninput="clearTimeout(window.t); t = setTimeout(() => p.append(this.value + ';'), 390)"><p id=p>`,
    body: `await page.fill('input', 'a'); await page.fill('input', 'ab'); await expect(page.locator('p')).toHaveText('ab;');`,
  },
  "the spec's own clock": {
    body: `await page.clock.install({ time: new Date('2030-01-01T00:00:00Z') }); await page.goto('/clock');
      await page.clock.pauseAt(new Date('2030-01-01T01:00:00Z')); await page.click('button');
      await page.clock.runFor(59_999); await expect(page.locator('p')).toHaveText(''); await page.clock.runFor(1);
      await expect(page.locator('p')).toHaveText('Late');
      expect(await page.evaluate(() => new Date().toISOString())).toBe('2030-01-01T01:01:00.000Z');`,
  },
  'a fixed time, set after the page has loaded': {
    html: LATE(200),
    body: `await page.clock.setFixedTime(1e12); await page.click('button'); await expect(page.locator('p')).toHaveText('Late');
      await page.reload(); await page.click('button'); await expect(page.locator('p')).toHaveText('Late');
      expect(await page.evaluate(() => Date.now())).toBe(1e12);`,
  },
  toHaveScreenshot: {
    html: `<button class="box red" style="transition: left 20s" onclick="this.style.left = '200px'"></button><input>`,
    body: `await sw.mask('button'); await page.click('button'); await page.fill('input', 'Text'); await expect(page).toHaveScreenshot('page.png');`,
  },
  'a strict content security policy': {
    body: `const logs = []; page.on('console', (message) => logs.push(message.text()));
      await page.goto('/strict'); await sw.mask('p'); await page.fill('input', 'Text'); await page.fill('div', 'Text'); await page.click('button');
      expect(logs).toEqual([]);`,
  },
  'actions in Promise.all': {
    html: `${LATE(100)}</p><select><option>x<option>y</select>`,
    body: `await Promise.all([page.click('button'), page.selectOption('select', 'y'), expect(page.locator('p')).toHaveText('Late')]);`,
  },
  'a handler for an overlay': {
    html: `${LATE(0)}</p><div id=o style="position: fixed; inset: 0" onclick="this.remove()">Cookies</div>`,
    body: `await page.addLocatorHandler(page.locator('#o'), (overlay) => overlay.click());
      await page.click('button'); await expect(page.locator('p')).toHaveText('Late');`,
  },
  'a button that is covered and disabled for a while': {
    html: `<button id=b disabled>Go</button><div id=o style="position: fixed; inset: 0"></div><script>setTimeout(() => b.disabled = false, 450); setTimeout(() => o.remove(), 900)</script>`,
    body: `await page.click('button');`,
  },
};

const failing: Record<string, Case> = {
  'a missing element': { html: 'Text', body: `await page.getByRole('button').click({ timeout: 700 });` },
  'several elements': { html: '<p>a<p>b', body: `await sw.click('p');` },
  'a wrong selector': { html: 'Text', body: `await page.fill('##', '');` },
  'a result that comes too late': {
    html: LATE(2500),
    body: `await page.click('button'); await expect(page.locator('p')).toHaveText('Late', { timeout: 1000 });`,
  },
  "the test's timeout": { html: 'Text', body: `test.setTimeout(4000); await page.click('button');` },
};

const STEPS = `module.exports = class {
  printsToStdio() { return false; }
  onTestEnd(test, { steps }) {
    const list = (step) => [step.title, step.location?.line, step.error && 'failed', step.steps.map(list)];
    const own = steps.filter(({ category }) => category !== 'hook');
    require('fs').writeFileSync(process.env.SCREENWRIGHT_RECORD + test.title.replace(/\\W/g, ''), JSON.stringify(own.map(list)));
  }
}`;

const pages = {
  '/data': 'Data',
  '/redirect': (_, response) => setTimeout(() => response.writeHead(302, { location: '/clock' }).end(), 500),
  '/clock': pageOf(LATE(60_000)),
  '/strict': (_, response) => {
    const policy = "default-src 'none'; require-trusted-types-for 'script'";
    response.writeHead(200, { 'content-type': 'text/html', 'content-security-policy': policy });
    response.end('<link rel=icon><p>Secret</p><input><div contenteditable>x</div><button>Go</button>');
  },
};

let off: Run;
let on: Run;

// biome-ignore lint/correctness/noEmptyPattern: vitest requires the pattern
beforeAll(async ({}, suite) => {
  // With `-t`, only the cases that it selects are run.
  const cases = Object.entries({ ...passing, ...failing }).filter(([title]) =>
    suite.tasks.some(({ name, mode }) => name.endsWith(`alike: ${title}`) && mode !== 'skip'),
  );
  const project = await projectOf(cases, pages, { 'steps.js': STEPS });
  const config = { reporter: [['list'], ['json'], ['./steps.js']] };
  off = await project.run({ config, env: { SCREENWRIGHT_RECORD: 'off' }, args: ['--update-snapshots'] });
  on = await project.run({ config }).finally(project.close);
});

/** How often Playwright tried again is up to the machine. */
const steady = (message: string) => message.replace(/\d+ × /g, '').replace(/ +/g, ' ');

function factsOf(run: Run, title: string) {
  const { status, errors, stdout } = run.test(title);
  const steps = fs.readFileSync(
    `${run.dir}/${run === on ? 'all' : 'off'}${title.replace(/\W/g, '')}`,
    'utf8',
  );
  return {
    status,
    errors: errors.map(({ message }) => steady(message)),
    printed: stdout
      .flatMap(({ text }) => text.split('\n'))
      .filter((line) => line && !line.includes("doesn't exist")),
    // A poll takes as many rounds as it takes.
    steps: title.startsWith('waits') ? JSON.parse(steps).map(([name]) => name) : steps,
  };
}

test.each(Object.keys(passing))('passes alike: %s', async (title) => {
  expect(factsOf(off, title)).toMatchObject({ status: 'passed', errors: [] });
  expect(factsOf(on, title)).toEqual(factsOf(off, title));
  expect(errorOf(on, title)).toBeUndefined();
  expect((await readFilm(on.take(title))).actions.length).toBeGreaterThan(0);
});

test.each(Object.keys(failing))('fails alike: %s', (title) => {
  expect(factsOf(off, title).status).not.toBe('passed');
  expect(factsOf(on, title)).toEqual(factsOf(off, title));
  expect(() => on.take(title)).toThrow('left no take');
});

test('a plain fill fires one input event', () => {
  const { printed } = factsOf(on, 'the page gets the same events');
  expect(printed.filter((line) => line.startsWith('input,i,,new'))).toEqual([
    'input,i,,new,,,true',
    'input,i,,newer,,,true',
  ]);
});

/** Playwright's `video` wants its own download of ffmpeg. Ours takes its place. */
function browsersWithFfmpeg() {
  const { browsers } = JSON.parse(
    fs.readFileSync(path.join(playwrightModules, 'playwright-core/browsers.json'), 'utf8'),
  );
  const dir = path.join(scratchDir(), `ffmpeg-${browsers.find(({ name }) => name === 'ffmpeg').revision}`);
  fs.mkdirSync(dir);
  const places = process.env.PATH!.split(path.delimiter).map((folder) => path.resolve(folder, ffmpegPath()));
  for (const name of ['linux', 'mac', 'win64.exe'])
    fs.symlinkSync(places.find(fs.existsSync)!, path.join(dir, `ffmpeg-${name}`));
  return path.dirname(dir);
}

test('tracing and video change neither the trace nor the take', async () => {
  const project = await projectOf([
    [
      'traced',
      {
        html: `${LATE(200)}</p><input>`,
        body: `await page.locator('input').pressSequentially('abc'); await page.click('button'); await expect(page.locator('p')).toHaveText('Late');`,
      },
    ],
  ]);
  const use = { trace: 'on', video: 'on' };
  const env = { PLAYWRIGHT_BROWSERS_PATH: browsersWithFfmpeg() };
  const callsIn = (run: Run) => {
    const entries = unzipSync(
      fs.readFileSync(run.test('traced').attachments.find(({ name }) => name === 'trace').path),
    );
    const lines = Object.entries(entries).flatMap(([name, data]) =>
      /\d.*\.trace$/.test(name) ? Buffer.from(data).toString().trim().split('\n') : [],
    );
    return lines
      .map((line) => JSON.parse(line))
      .flatMap(({ type, method, params }) => (type === 'before' ? `${method} ${params.text}` : []));
  };
  const plainTake = fs.readFileSync((await project.run()).take('traced'));
  const plainCalls = callsIn(await project.run({ use, env: { ...env, SCREENWRIGHT_RECORD: 'off' } }));
  const run = await project.run({ use, env }).finally(project.close);
  expect(run.test('traced').status, run.output).toBe('passed');
  expect(plainCalls).toContain('type abc');
  expect(callsIn(run)).toEqual(plainCalls);
  expect(run.test('traced').attachments.map(({ name }) => name)).toContain('video');
  expect(fs.readFileSync(run.take('traced')).equals(plainTake)).toBe(true);
});

test('recording time counts against no timeout', async () => {
  const project = await projectOf(
    [
      [
        'slow',
        {
          html: SLOW_MOTION,
          beside: 'test.use({ deviceScaleFactor: 1, actionTimeout: 3000 });',
          // Each picture is made to take a tenth of a second.
          body: `await page.evaluate(() => Object.defineProperty(document, 'title', { get() { const x = new XMLHttpRequest(); x.open('GET', '/slow', false); x.send(); return '' } }));
          test.setTimeout(5000);
          const response = page.waitForResponse('**/data', { timeout: 4000 });
          const started = Date.now();
          await test.step('Fade', async () => { await page.click('button'); await page.hover('button'); }, { timeout: 4000 });
          await page.evaluate(() => { fetch('/data') }); await response;
          console.log(String(Date.now() - started));`,
        },
      ],
    ],
    { ...pages, '/slow': (_, response) => setTimeout(() => response.end(), 120) },
  );
  const run = await project.run().finally(project.close);
  expect(run.test('slow').status, run.output).toBe('passed');
  expect(Number(run.test('slow').stdout[0].text)).toBeGreaterThan(5000);
});
