import { expect } from 'vitest';
import { pageOf, recordedCases } from './support/cases';
import { BLUE, GREEN, RED } from './support/film';

const BUTTON = `<button class="box red" onclick="this.className = 'box green'"></button>`;
const filmed = recordedCases({
  pages: {
    '/button': pageOf(`<title>Other</title>${BUTTON}`),
    '/blue': pageOf('<div class="box blue"></div>'),
    '/outer': pageOf(
      '<iframe src=/button style="margin: 10px 30px; border: 4px solid; padding: 3px; height: 150px; width: 100px"></iframe>',
    ),
    '/closing': pageOf('<button class="box blue" onclick="window.close()"></button>'),
    '/late': pageOf(
      `<script>setTimeout(() => document.body.innerHTML = '<div class="box green"></div>', 200)</script>`,
    ),
  },
  use: { launchOptions: { args: ['--site-per-process'] } },
});

function expectHit(film, action = film.actions.at(-1)) {
  const seen = film.find(film.before(action), RED);
  for (const side of ['x', 'y', 'width', 'height'])
    expect(Math.abs(seen[side] - action.target[side])).toBeLessThanOrEqual(1.5);
  expect(film.colorAt(film.before(action), action.point)).toEqual(RED);
  expect(film.colorAt(film.after(action).frames.at(-1), action.point)).toEqual(GREEN);
}

const sizeOf = ({ width, height }) => `${width}x${height}`;

for (const [what, beside, size] of [
  ['by default', '', '800x600'],
  [
    'with a desktop preset',
    `test.use({ userAgent: devices['Desktop Chrome'].userAgent, deviceScaleFactor: 1 });`,
    '800x600',
  ],
  ['at a scale of 1', 'test.use({ deviceScaleFactor: 1 });', '400x300'],
  ['at a scale of 1.5', 'test.use({ deviceScaleFactor: 1.5 });', '600x450'],
  ['at a scale of 3', 'test.use({ deviceScaleFactor: 3 });', '1200x900'],
]) {
  filmed(
    `the page fills its picture ${what}, and keeps its own pixel ratio`,
    {
      html: BUTTON,
      beside,
      body: `const ratio = await page.evaluate(() => devicePixelRatio);
        await page.click('button');
        expect(await page.evaluate(() => [devicePixelRatio, innerWidth])).toEqual([ratio, 400]);`,
    },
    (film) => {
      expect(new Set(film.pictures.map(sizeOf))).toEqual(new Set([size]));
      expect(film.of('page')[0].scale).toBe(film.pictures[0].width / 400);
      expectHit(film);
    },
  );
}

filmed(
  'a new viewport is filmed whole',
  {
    html: `<button class="box red" style="left: auto; right: 0" onclick="this.className = 'box green'"></button>`,
    body: `await page.setViewportSize({ width: 600, height: 200 }); await page.click('button');`,
  },
  (film) => {
    expect([film.shown[0], film.last].map((index) => sizeOf(film.pictures[index]))).toEqual([
      '800x600',
      '1200x400',
    ]);
    expectHit(film);
  },
);

filmed(
  'a click lands in a nested, cross-origin iframe below the fold',
  {
    html: `<div style="height: 500px">Top</div><iframe id=f style="margin-left: 50px; height: 200px"></iframe>
      <script>f.src = '//localhost:' + location.port + '/outer'</script>`,
    body: `await page.frameLocator('#f').frameLocator('iframe').getByRole('button').click();`,
  },
  (film) => expectHit(film),
);

filmed(
  'a click lands in a scaled iframe',
  {
    html: '<iframe src=/button style="transform: scale(0.75)"></iframe>',
    body: `await page.frameLocator('iframe').getByRole('button').click();`,
  },
  (film) => expectHit(film),
);

filmed(
  'a highlight and a zoom find their element in a scaled iframe',
  {
    html: '<iframe src=/button style="transform: scale(0.75)"></iframe>',
    body: `const button = page.frameLocator('iframe').getByRole('button'); await sw.zoom(button); await sw.highlight(button);`,
  },
  (film) => {
    const [zoom, highlight] = film.events.slice(-2);
    const drawn = film.find(film.last, RED)!;
    for (const side of ['x', 'y', 'width', 'height']) {
      expect(Math.abs(highlight.target[side] - drawn[side]), side).toBeLessThanOrEqual(1);
    }
    expect(zoom.to).toEqual(highlight.target);
  },
);

filmed(
  'a click lands under CSS zoom',
  { html: `<div style="zoom: 1.5">${BUTTON}</div>`, body: `await page.click('button');` },
  (film) => expectHit(film),
);

filmed(
  'shadow DOM is clicked and stepped',
  {
    html: `<div id=host></div><script>host.attachShadow({ mode: 'open' }).innerHTML =
      '<button style="all: unset; display: block; width: 40px; height: 40px; background: red; transition: 300ms linear" onclick="this.style.background = \\'lime\\'"></button>'</script>`,
    body: `await page.click('button');`,
  },
  (film) => {
    expectHit(film);
    expect(new Set(film.after(film.actions[0]).frames).size).toBe(9);
  },
);

filmed(
  'a popup, a second tab and a second context are in one take',
  {
    html: `<a href=/button target=_blank>Open</a>`,
    body: `
      const [popup] = await Promise.all([page.waitForEvent('popup'), page.click('a')]);
      await popup.click('button');
      await popup.close();
      for (const owner of [context, await browser.newContext()]) {
        const other = await owner.newPage();
        await other.goto('/button');
        await other.click('button');
      }
      await page.hover('a');
      await browser.contexts().at(-1).close();`,
  },
  (film) => {
    expect(film.of('page').map(({ id }) => id)).toEqual([0, 1, 0, 2, 3, 0]);
    expect(film.of('page').flatMap(({ id, opener }) => (opener === undefined ? [] : [[id, opener]]))).toEqual(
      [[1, 0]],
    );
    for (const action of film.actions.slice(1, 4)) expectHit(film, action);
  },
);

filmed(
  'a popup that the test only looks at is shown',
  {
    html: `<a href=/blue target=_blank>Open</a>`,
    body: `const [popup] = await Promise.all([page.waitForEvent('popup'), page.click('a')]);
      await popup.waitForLoadState();`,
  },
  (film) => expect(film.find(film.last, BLUE)).toBeDefined(),
);

filmed(
  'a page that closes itself gives the camera back',
  {
    html: `<button class="box red" onclick="window.open('/closing')"></button>`,
    body: `const [popup] = await Promise.all([page.waitForEvent('popup'), page.click('button')]);
      await Promise.all([popup.waitForEvent('close'), popup.click('button').catch(() => {})]);`,
  },
  (film) => {
    expect(film.shows(BLUE)).toBe(true);
    expect(film.find(film.last, RED)).toBeDefined();
  },
);

filmed(
  'a page made in beforeAll is filmed, and has its time back afterwards',
  {
    beside: `let shared;
      test.beforeAll(async ({ browser }) => { shared = await browser.newPage(); await shared.goto('/button'); });
      test.afterAll(async () => { await shared.goto('/late'); await shared.waitForSelector('.green'); await shared.close(); });`,
    body: `await shared.click('button');`,
  },
  (film) => expectHit(film),
);

filmed(
  'the take does not open on a blank page',
  { body: `await page.goto('/late'); await expect(page.locator('.green')).toBeVisible();` },
  (film) => expect(film.find(film.shown[0], GREEN)).toBeDefined(),
);

for (const [what, meta] of [
  ['made for it', '<meta name=viewport content="width=device-width">'],
  ['that it shrinks', ''],
]) {
  filmed(
    `a phone taps a page ${what}`,
    {
      html: `${meta}${BUTTON}`,
      beside: `test.use({ viewport: { width: 200, height: 400 }, deviceScaleFactor: 2.625, isMobile: true, hasTouch: true });`,
      body: `await page.tap('button');`,
    },
    (film) => {
      expect(film.of('page')[0].touch).toBe(true);
      expect(film.actions).toMatchObject([{ kind: 'tap' }]);
      expect(film.pictures[0].width).toBe(525);
      expectHit(film);
    },
  );
}

filmed(
  'alert, confirm and prompt are described, whoever answers them',
  {
    html: `<button onclick="alert('Saved')">a</button><button onclick="confirm('Sure?')">b</button><button onclick="this.textContent = prompt('Name?')">c</button>`,
    body: `await page.getByText('a').click();
      await page.getByText('b').click();
      page.once('dialog', (dialog) => dialog.accept('Ada'));
      await page.getByText('c').click();
      await expect(page.getByText('Ada')).toBeVisible();`,
  },
  (film) => {
    expect(film.of('dialog')).toEqual([
      { type: 'dialog', kind: 'alert', message: 'Saved', accepted: true },
      { type: 'dialog', kind: 'confirm', message: 'Sure?', accepted: false },
      { type: 'dialog', kind: 'prompt', message: 'Name?', accepted: true, value: 'Ada' },
    ]);
    expect(film.outline.slice(-3)).toEqual(['click', 'dialog', 'result']);
  },
);

filmed(
  'a page without scripts is filmed',
  {
    html: '<a href=/blue>Go</a>',
    beside: 'test.use({ javaScriptEnabled: false });',
    body: `await page.click('a');`,
  },
  (film) => expect(film.find(film.last, BLUE)).toBeDefined(),
);
