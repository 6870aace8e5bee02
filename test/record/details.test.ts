import { expect } from 'vitest';
import { pageOf, recordedCases } from './support/cases';
import { BLUE, RED } from './support/film';
import { typingCases } from './support/typing';

const FIELDS = `<style>input, textarea, [contenteditable] { display: block; width: 200px; margin: 8px; padding: 4px;
  font: 20px monospace; color: red; caret-color: #00f; outline: 0; resize: none }</style>`;
const FIELD_PAGE = pageOf(`<title>Form</title>${FIELDS}<input>`);
const filmed = recordedCases({ pages: { '/field': FIELD_PAGE, '/other': FIELD_PAGE } });
const caretOf = (film, index = film.last) => film.take.pictures[index].caret;

typingCases(filmed);

/** The caret stands just past the red text, on its last line. */
function expectAfterText(film, index, isRtl = false) {
  const [caret, text] = [caretOf(film, index), film.find(index, RED, 110)];
  expect(caret).toMatchObject({ color: '#0000ff' });
  expect(Math.abs(caret.x - (isRtl ? text.x : text.x + text.width))).toBeLessThan(5);
  expect(caret.y).toBeLessThan(text.y + text.height - 3);
  expect(caret.y + caret.height).toBeGreaterThan(text.y + text.height - 1);
  expect(caret.height).toBeLessThan(30);
}

for (const [what, html, text = 'HHHH'] of [
  ['an input', '<input id=a>'],
  ['an e-mail field', '<input id=a type=email>'],
  ['a password field', '<input id=a type=password>'],
  ['a scrolled input', '<input id=a style="width: 50px">', 'HHHHHHHH'],
  ['a right-to-left input', '<input id=a dir=rtl style="width: 50px">', 'םםםםםםםם'],
  ['a scaled textarea', '<textarea id=a style="scale: 0.8"></textarea>'],
  ['rich text', '<div id=a contenteditable></div>'],
  ['a shadow tree', `<div><template shadowrootmode=open>${FIELDS}<input id=a></template></div>`],
]) {
  filmed(
    `the caret follows each key in ${what}`,
    { html: FIELDS + html, body: `await page.fill('#a', '${text}');` },
    (film) => {
      const typed = film.actions[0].typed.filter((index) => film.find(index, RED, 110));
      expect(typed.length).toBeGreaterThan(3);
      for (const index of [...typed, film.last]) expectAfterText(film, index, html.includes('rtl'));
    },
  );
}

filmed(
  'the caret is found in a frame',
  {
    html: '<iframe src=/field style="margin: 30px"></iframe>',
    body: `await page.frameLocator('iframe').locator('input').pressSequentially('HH');`,
  },
  async (film) => {
    expectAfterText(film, film.last);
    const picture = await (await film.shoot()).frame(-1);
    const [caret, text] = [picture.findColor(BLUE), picture.findColor(RED, 110)];
    expect(Math.abs(caret.x - text.x - text.width)).toBeLessThan(5);
    expect(caret.height).toBeGreaterThanOrEqual(text.height);
  },
);

for (const html of ['<textarea id=a rows=2></textarea>', '<div id=a contenteditable></div>']) {
  filmed(
    `the caret moves with keys that change no pixel in ${html.slice(0, 4)}>`,
    {
      html: FIELDS + html,
      body: `await page.click('#a'); await page.keyboard.type('H ');
          for (const key of ['ArrowLeft', 'End', 'Enter']) await page.keyboard.press(key);
          await page.keyboard.type('H');`,
    },
    (film) => {
      const carets = film.shown.flatMap((index) => caretOf(film, index) ?? []);
      const places = carets.map(
        ({ x, y }) => `${Math.round((x - carets[0].x) / 12)},${Math.round((y - carets[0].y) / 24)}`,
      );
      expect(places.filter((place, at) => place !== places[at - 1]).join(' ')).toBe(
        '0,0 1,0 2,0 1,0 2,0 0,1 1,1',
      );
    },
  );
}

filmed(
  'the caret is on the last line of a wrapped and scrolled textarea',
  {
    html: `${FIELDS}<textarea rows=2></textarea>`,
    body: `await page.fill('textarea', 'HHHHHHHHHH '.repeat(3) + 'H'.repeat(12));`,
  },
  (film) => expectAfterText(film, film.last),
);

filmed(
  'the caret is absent where it is masked, hidden or covered',
  {
    html: `${FIELDS}<div id=m><input id=a></div><input id=b style="caret-color: transparent"><input id=c style="opacity: 0">
        <input id=d readonly><input id=e><p style="margin: -50px 0; height: 60px; position: relative; background: #eee">`,
    body: `await sw.mask('#m'); for (const id of 'abce') await page.fill('#' + id, 'HH'); await page.click('#d');`,
  },
  (film) => expect(film.take.pictures.filter(({ caret }) => caret)).toEqual([]),
);

filmed(
  'the address follows a route that changes no pixel',
  {
    html: `<div class="box red" onclick="history.pushState(0, '', '/orders/7?token=abc#top')"></div>`,
    body: `await page.click('div');`,
  },
  (film) => {
    expect(film.of('page')).toMatchObject([{ origin: 'http://localhost' }, { pathname: '/orders/7' }]);
    expect(JSON.stringify(film.take)).not.toContain('token');
  },
);

filmed(
  'the window bar looks the same with and without credentials and a query',
  {
    body: `const url = new URL('/field', test.info().project.use.baseURL);
      const other = new URL('/other', url).href;
      await page.goto(url.href); await sw.hold(500);
      await page.goto(other); await sw.hold(500);
      await page.goto(Object.assign(url, { username: 'guest', password: 'word', search: 'key=1', hash: 'end' }).href);`,
  },
  async (film) => {
    const { edit, frame } = await film.shoot({ size: { width: 960, height: 540 }, frame: { address: true } });
    const [plain, other, full] = [await frame(0), await frame(edit.actions[2].frame - 1), await frame(-1)];
    expect(plain.findChange(other)).toBeDefined();
    expect(plain.findChange(full)).toBeUndefined();
  },
);

filmed(
  'a click on a select records its list only if it opens',
  {
    html: `<select id=a><option disabled>Pick<optgroup label=Trees><option selected>Ash<option hidden>Elm<option>Oak</optgroup>
      <optgroup label=Gone disabled><option>Fern</optgroup></select>
      <select id=b onmousedown="return false"><option>One</select><select id=c><option>Hush</select>`,
    body: `await sw.mask('#c'); await page.click('#b'); await page.click('#a'); await page.selectOption('#a', 'Oak');
      await page.keyboard.press('Escape'); await page.mouse.click(10, 10); await page.keyboard.press('Escape'); await page.click('#c');`,
  },
  (film) => {
    const groups = [
      { label: 'Trees', start: 1, count: 2 },
      { label: 'Gone', start: 3, count: 1 },
    ];
    const menu = { options: ['Pick', 'Ash', 'Oak', 'Fern'], groups, disabled: [0, 3] };
    expect(film.actions.filter(({ kind }) => kind !== 'press').map((action) => action.menu)).toEqual([
      undefined,
      { ...menu, from: 1, to: 1 },
      { ...menu, from: 1, to: 2 },
      { ...menu, from: 2, to: 2 },
      undefined,
    ]);
  },
);

filmed(
  "the browser's own list stays open for the test's keys, and is in no picture",
  {
    html: '<select><option>Ash<option style="background: red">Elm<option>Oak</select>',
    beside: 'test.use({ deviceScaleFactor: 1 });',
    body: `await page.click('select'); await sw.hold(100); await page.keyboard.press('End'); await sw.hold(100);
      expect(await page.locator('select:open').count()).toBe(1);
      await page.selectOption('select', 'Ash');`,
  },
  (film) => expect(film.holds(RED)).toBe(false),
);

/** Two seconds of a square wave, as an 8-bit WAV file. */
const header = '52494646a43e000057415645666d74201000000001000100401f0000401f00000100080064617461803e0000';
const wav = Buffer.concat([Buffer.from(header, 'hex'), Buffer.alloc(16_000, '    ~~~~')]).toString('base64');
const media = (muted) => `const a = new Audio('data:audio/wav;base64,${wav}'); a.muted = ${muted}; a.play();`;
const tone = (gain) => `const c = new AudioContext(), o = c.createOscillator();
    o.connect(new GainNode(c, { gain: ${gain} })).connect(c.destination); o.start();`;
for (const [what, script, warnings] of [
  ['of a media element is warned of', media(false), 1],
  ['of a muted element is not', media(true), 0],
  ['of Web Audio is warned of', tone(0.5), 1],
  ['of Web Audio at no gain is not', tone(0), 0],
]) {
  filmed(
    `sound ${what}`,
    {
      html: `<button class=box onclick="${script}"></button>`,
      body: `await sw.live(async () => { await page.click('button'); await page.waitForTimeout(900); });`,
    },
    (film) =>
      expect(film.take.warnings ?? []).toEqual(Array(warnings).fill(expect.stringContaining('not captured'))),
  );
}

filmed(
  'an enlarged canvas is sharpened, also in a frame and during a scroll, and a dense one is not',
  {
    html: `<body style="height: 400px"><canvas width=60 height=40 style="position: absolute; left: 0; top: 60px"></canvas>
      <canvas width=80 height=80 style="position: absolute; left: 70px; top: 60px; width: 40px"></canvas>
      <iframe style="position: absolute; left: 120px; top: 60px; width: 50px; height: 50px; border: 0"
        srcdoc="<body style='margin: 5px'><canvas width=30 height=30></canvas>"></iframe>`,
    beside: 'test.use({ viewport: { width: 200, height: 120 } });',
    body: `await page.evaluate(() => document.querySelector('canvas').getContext('2d').fillRect(20, 0, 20, 40));
      await page.mouse.wheel(0, 50); await expect.poll(() => page.evaluate('scrollY')).toBe(50);`,
  },
  async (film) => {
    expect(film.take.pictures[film.last].canvases).toEqual([
      { x: 0, y: 10, width: 60, height: 40, scale: 1 },
      { x: 125, y: 15, width: 30, height: 30, scale: 1 },
    ]);
    expect(film.pictures[film.last].pixel(39, 60)[0]).toBeCloseTo(191, -1);
    const { scan } = await film.shoot({ size: { width: 400, height: 240 } });
    const besideEdge = await scan((frame) => frame.pixel(39, frame.findColor([0, 0, 0], 10).y + 40)[0]);
    expect(new Set(film.shown).size).toBeGreaterThan(4);
    for (const value of besideEdge) expect(value).toBeCloseTo(229, -1);
  },
);
