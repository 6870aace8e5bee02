/** What the take shows of the time in which a test waits, and of what it asserts. */
import { expect } from 'vitest';
import { recordedCases } from './support/cases';
import { BLUE, drawn, type Film, GREEN, RED } from './support/film';

const filmed = recordedCases({ use: { deviceScaleFactor: 1 } });

const resultFrames = (film: Film): number[] =>
  film.of('footage').flatMap(({ cause, frames }) => (cause === 'result' ? frames : []));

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
