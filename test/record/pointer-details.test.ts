/** Where the cursor goes, how far a target is scrolled, and what stays lit. */
import { expect } from 'vitest';
import { recordedCases } from './support/cases';
import { BLUE, GREEN, RED } from './support/film';

const filmed = recordedCases();
const TALL = '<div style="height: 1500px"></div>';

filmed(
  'the cursor goes to the chosen option of a list box, which is scrolled to first',
  {
    html: `<select multiple style="width: 300px; height: 200px; font-size: 20px"><option>Ash<option style="color: #f00">HHHH
      ${'<option>Elm'.repeat(30)}<option style="color: #0f0" value=last>HHHH</select>`,
    body: `await page.selectOption('select', { index: 1 }); await page.selectOption('select', 'last');`,
  },
  (film) => {
    for (const [index, color] of [RED, GREEN].entries()) {
      const { point } = film.actions[index];
      const { x, y, width, height } = film.find(film.before(film.actions[index]), color)!;
      expect(Math.hypot(point.x - x - width / 2, point.y - y - height / 2)).toBeLessThan(5);
    }
  },
);

filmed(
  'the cursor goes near the start of a wide, empty field, and the take holds the sidebar',
  {
    html: `<body style="margin: 0"><nav style="position: fixed; inset: 0 auto 0 0; width: 60px; background: #eee"><a>Home</a></nav>
      <input id=a style="position: absolute; left: 70px; top: 20px; width: 500px; box-sizing: border-box">
      <input id=b dir=rtl style="position: absolute; left: 70px; top: 80px; width: 500px; box-sizing: border-box">`,
    body: `await page.setViewportSize({ width: 600, height: 300 }); await page.fill('#a', 'a'); await page.click('#b');`,
  },
  (film) => {
    expect(film.actions.map(({ point }) => point.x)).toEqual([230, 410]);
    expect(film.actions[0].sidebars).toEqual([{ x: 0, y: 0, width: 60, height: 300 }]);
  },
);

for (const [how, body] of Object.entries({ click: `click('input')`, fill: `fill('input', 'a')` })) {
  filmed(
    `a ${how} brings a target at the edge well into view`,
    { html: `<input class="box red" style="top: 285px">${TALL}`, body: `await page.${body};` },
    (film) => expect(film.find(film.before(film.actions[0]), RED)).toMatchObject({ y: 170, height: 40 }),
  );

  filmed(
    `a ${how} brings a target out from under a sticky bar`,
    {
      html: `<div style="position: sticky; top: 0; height: 110px; background: #00f; z-index: 1"></div>
        <input class="box red" style="top: 500px">${TALL}`,
      body: `await page.evaluate(() => scrollTo(0, ${how === 'click' ? 510 : 480})); await page.${body};`,
    },
    (film) => expect(film.find(film.before(film.actions[0]), RED)).toMatchObject({ y: 130, height: 40 }),
  );
}

filmed(
  'nothing scrolls further than the test expects',
  {
    html: `<button class="box red" style="top: 258px"></button><button class="box green" style="top: 275px; left: 99px"></button>${TALL}`,
    body: `await page.click('.red'); await page.click('.green', { scroll: 'none' });
      expect(await page.evaluate('scrollY')).toBe(0);
      await page.locator('.green').scrollIntoViewIfNeeded();
      expect(await page.evaluate('scrollY')).toBe(15);`,
  },
  (film) => expect(film.find(film.last, GREEN)).toMatchObject({ y: 260, height: 40 }),
);

const FIELDS = '<input><select><option>Ash<option>Elm</select>';
const LIT = `<style>button { position: absolute; left: 20px; top: 100px; width: 80px; height: 40px; border: 0;
    background: #f00; color: #f00; transition: all 300ms } b { transition: color 50ms }
  button:hover, button.on { background: #00f; color: #00f } button:hover::after { background: #00f }
  button::after { content: ''; position: absolute; left: 90px; width: 9px; height: 9px; background: #f00 }</style>${FIELDS}`;

for (const [how, body] of Object.entries({
  fill: `fill('input', 'ab')`,
  select: `selectOption('select', 'Elm')`,
})) {
  filmed(
    `a hover state goes out when the cursor leaves for a ${how}, and the page does not notice`,
    {
      body: `await page.setContent(${JSON.stringify(`${LIT}<button><span>HH</span></button>`)});
        await page.click('button');
        await page.waitForTimeout(500);
        await page.evaluate(() => {
          window.seen = [];
          for (const type of ['mouseover', 'mouseout', 'mousemove', 'transitionrun']) addEventListener(type, () => seen.push(type));
        });
        await page.${body};
        await expect(page.locator('button')).toHaveCSS('background-color', 'rgb(0, 0, 255)');
        expect(await page.evaluate('seen')).toEqual([]);
        await page.hover('button');`,
    },
    (film) => {
      const [, away, back] = film.actions;
      const isLit = (index) => Boolean(film.find(index, BLUE, 10));
      expect([film.before(away), away.hover[0], film.before(back), film.last].map(isLit)).toEqual([
        true,
        false,
        false,
        true,
      ]);
    },
  );
}

filmed(
  'a look that the click gave stays, and so does a hover state round the cursor',
  {
    html: `${LIT}<button onclick="this.className = 'on'"></button><style>p:hover { background: #0f0 }</style>
      <p style="margin-top: 150px"><a href=#>Edit</a> <input id=inside>`,
    body: `await page.click('button'); await page.fill('input', 'a'); await page.click('a'); await page.fill('#inside', 'a');`,
  },
  (film) => {
    expect(film.colorAt(film.actions[1].typed.at(-1), { x: 40, y: 120 })).toEqual(BLUE);
    expect(film.find(film.last, GREEN)).toMatchObject({ width: 400 });
  },
);

filmed(
  'a row that a scroll brings under the mouse does not stay lit',
  {
    html: `<style>div { height: 50px } div:hover { background: #00f }</style>${'<div>Row</div>'.repeat(12)}<input>`,
    body: `await page.locator('div').nth(1).click(); await page.fill('input', 'a');`,
  },
  (film) => {
    expect(film.find(film.before(film.actions[1]), BLUE, 10)).toBeDefined();
    expect(film.find(film.last, BLUE, 10)).toBeUndefined();
  },
);

const LATE_ROW = `<style>.row { position: absolute; inset: 40px 0 0; background: #f00; transition: background 50ms;
  &:hover { background: #00f } }</style><input autofocus
  oninput="document.body.insertAdjacentHTML('beforeend', '<div class=row></div>')"><script>const seen = [];
  for (const type of ['transitionrun', 'transitioncancel', 'error']) addEventListener(type, () => seen.push(type))</script>`;
filmed(
  'a row that appears under the resting mouse is not lit after typing',
  {
    html: LATE_ROW,
    beside: 'test.use({ viewport: { width: 200, height: 100 } });',
    body: `await page.mouse.move(50, 70); await page.fill('input', 'a');
      await expect(page.locator('.row')).toHaveCSS('background-color', 'rgb(0, 0, 255)');
      expect(await page.evaluate('seen')).toEqual(['transitionrun']);
      await page.mouse.move(60, 70);`,
  },
  (film) => {
    const colors = [film.before(film.actions[2]), film.last].map((index) =>
      film.colorAt(index, { x: 50, y: 70 }),
    );
    expect(colors).toEqual([RED, BLUE]);
  },
);

filmed(
  'what appears under the mouse is not lit, where the click was drawn elsewhere',
  {
    html: `<style>#item { position: absolute; inset: 100px 0 auto; z-index: 1; background: #fff; line-height: 40px }
      .box:hover { background: #00f }</style><button class="box red" style="left: 180px"></button>
      <div id=item role=option onclick="this.remove()">One</div>`,
    body: `await page.click('#item'); await expect(page.locator('.box')).toHaveCSS('background-color', 'rgb(0, 0, 255)');`,
  },
  (film) => {
    expect(film.actions[0].point.x).toBeLessThan(40);
    expect(film.colorAt(film.last, { x: 200, y: 120 })).toEqual(RED);
  },
);

filmed(
  'a slow focus effect has ended before the typing starts',
  {
    html: `<style>input:not(:focus) + div { width: 0 } div { transition: width 400ms linear }</style><input><div class="box red"></div>`,
    body: `await page.fill('input', 'abc');`,
  },
  (film) => expect(film.find(film.actions[0].typed[1], RED)!.width).toBeGreaterThan(38),
);
