/** What the take says of each action's element. */
import { expect } from 'vitest';
import { recordedCases } from './support/cases';
import { RED } from './support/film';

const filmed = recordedCases();

const NAMED = [
  [
    '<button data-t>Save <b>all</b><span hidden> never</span><i aria-hidden=true>x</i></button>',
    'button',
    'Save all',
  ],
  ['<a data-t href=#><img alt=Home width=9 height=9></a>', 'link', 'Home'],
  ['<button data-t aria-label=Close>x</button>', 'button', 'Close'],
  ['<span id=l>Town</span><input data-t aria-labelledby=l>', 'textbox', 'Town'],
  ['<label>Size <select data-t><option>Big</select></label>', 'combobox', 'Size'],
  ['<label><input data-t type=checkbox> Agree</label>', 'checkbox', 'Agree'],
  ['<input data-t type=search placeholder=Find>', 'searchbox', 'Find'],
  ['<input data-t type=submit>', 'button', 'Submit'],
  ['<span data-t role=tab title=More><svg width=9 height=9></svg></span>', 'tab', 'More'],
  ['<h4 data-t style="margin: 0"><div>Two</div><div>lines</div></h4>', 'heading', 'Two lines'],
];

filmed(
  'roles and names are those that getByRole finds',
  {
    html: NAMED.map(([html]) => html).join(''),
    body: `for (const [index, [, role, name]] of ${JSON.stringify(NAMED)}.entries()) {
      await page.locator('[data-t]').nth(index).and(page.getByRole(role, { name, exact: true })).hover();
    }`,
  },
  (film) => expect(film.actions).toMatchObject(NAMED.map(([, role, name]) => ({ role, name }))),
);

filmed(
  'text for screen readers is not among the lines of text',
  {
    html: `<button>Go</button><span style="position: absolute; width: 1px; height: 1px; overflow: hidden; white-space: nowrap">Opens the list</span>`,
    body: `await page.hover('button');`,
  },
  (film) => expect(film.actions[0].lines).toHaveLength(1),
);

filmed(
  'an element with no accessible name is called what a person would call it',
  {
    html: `<p>Nickname <input></p><div id=row>Billing</div><p id=long>${'word '.repeat(30)}</p>
      <button class=box style="top: 200px" aria-label=Delete><svg width=30 height=30></svg></button>
      <iframe style="position: absolute; left: 200px; top: 200px; border: 0" srcdoc="<a href=#x><b>Inner link</b></a>"></iframe>`,
    body: `await page.hover('input'); await page.hover('#row'); await page.hover('#long'); await page.hover('svg');
      await page.mouse.click(40, 220); await page.mouse.move(220, 216);`,
  },
  (film) => {
    expect(film.actions.map(({ role, name }) => [role, name])).toEqual([
      ['textbox', 'Nickname'],
      [undefined, 'Billing'],
      ['paragraph', undefined],
      ['button', 'Delete'],
      ['button', 'Delete'],
      ['link', 'Inner link'],
    ]);
    expect(film.actions[4]).toMatchObject({ point: { x: 40, y: 220 }, target: { width: 40, height: 40 } });
  },
);

filmed(
  'an action has what was typed, chosen, ticked or uploaded',
  {
    html: `<input id=a><input id=b><select multiple><option value=1>Ash<option value=2>Elm</select>
      <input type=checkbox><input type=file>`,
    body: `await page.fill('#a', 'one'); await page.keyboard.type(' t'); await page.keyboard.press('Shift+KeyW');
      await page.keyboard.press('o'); await page.locator('#b').pressSequentially('ab');
      await page.selectOption('select', ['1', '2']);
      await page.check('[type=checkbox]'); await page.uncheck('[type=checkbox]');
      await page.setInputFiles('[type=file]', test.info().file);`,
  },
  (film) =>
    expect(film.actions.map(({ value, checked }) => value ?? checked)).toEqual([
      'one tWo',
      'ab',
      'Ash, Elm',
      true,
      false,
      'a.spec.ts',
    ]),
);

filmed(
  'no name or value comes from a password, or from what is masked or hidden',
  {
    html: `<input id=user><input type=password><label>Key <input class=m placeholder=Qa></label>
      <button>Copy <span class=m>Qb</span><span class=h>Qc</span></button><select class=m><option>Qd<option>Qe</select>
      <input type=file class=m><input id=terminal style="opacity: 0"><iframe class=m height=40 srcdoc="<button>Qf</button>"></iframe>`,
    body: `await sw.mask('.m'); await sw.hide('.h');
      await page.locator('#user').pressSequentially('me\\tQg'); await page.fill('[type=password]', 'Qh');
      await page.keyboard.press('Q'); await page.fill('label input', 'Qi'); await page.click('button');
      await page.selectOption('select', 'Qe');
      await page.setInputFiles('[type=file]', { name: 'Qj', mimeType: 'text/plain', buffer: Buffer.from('a') });
      await page.fill('#terminal', 'Qk'); await page.frameLocator('iframe').locator('button').click();`,
  },
  (film) => {
    expect(JSON.stringify(film.take)).not.toContain('Q');
    expect(film.actions.flatMap(({ value }) => value ?? [])).toEqual(['me']);
    expect(film.actions.map(({ name }) => name)).toEqual(expect.arrayContaining(['Key', 'Copy']));
  },
);

const INKED = {
  'the words of a wide row': '<div id=t style="font-size: 20px">HHHH</div>',
  'the glyph of a tall link': `<style>#t::before { content: 'HH' }</style>
    <a id=t href=# style="position: absolute; left: 300px; height: 250px; font-size: 20px">`,
  'the icon of a wide link': `<a id=t href=# style="display: block; padding: 30px"><span style="position: absolute; right: 0;
    width: 1px; height: 1px; overflow: hidden">Only read aloud</span><svg width=20 height=20 style="background: red"></svg></a>`,
  'the text in a shadow tree':
    '<div id=t><template shadowrootmode=open><p><slot></slot></p></template>HHHH</div>',
};
for (const [what, html] of Object.entries(INKED)) {
  filmed(
    `the ink and the cursor are on ${what}, and the click stays in the middle`,
    {
      html: `<style>#t { color: red }</style><body onclick="window.at = [event.x, event.y]">${html}`,
      body: `const { x, y, width, height } = await page.locator('#t').boundingBox();
        await page.click('#t');
        const [atX, atY] = await page.evaluate('at');
        expect(Math.hypot(atX - x - width / 2, atY - y - height / 2)).toBeLessThan(1.5);`,
    },
    (film) => {
      const [{ ink, point, fontSize }] = film.actions;
      const red = film.find(film.before(film.actions[0]), RED)!;
      for (const side of ['x', 'y', 'width', 'height'])
        expect(Math.abs(ink[side] - red[side])).toBeLessThan(10);
      expect(Math.hypot(point.x - red.x - red.width / 2, point.y - red.y - red.height / 2)).toBeLessThan(4);
      expect(fontSize).toBe(html.includes('svg') ? undefined : html.includes('20px') ? 20 : 16);
    },
  );
}

filmed(
  'the cursor is on the words of a link, and not on the symbol before them',
  {
    html: '<a id=t href=#>* <u style="color: red; border-bottom: 1px solid">HHHHHHHH</u></a>',
    body: `await page.click('#t');`,
  },
  (film) => {
    const red = film.find(film.before(film.actions[0]), RED)!;
    expect(Math.abs(film.actions[0].point.x - red.x - red.width / 2)).toBeLessThan(8);
  },
);

const FILLER = '<p>Other words</p>';
const ROWS = '<tr><td>Ash<td>open<tr id=m><td>Elm<td>paid';
const framed = (html) => `<iframe style="margin: 30px; border: 0" srcdoc="${html}"></iframe>`;
/** The page, and an assertion on `#t` whose match is the box of `#m`. */
const MATCHED = {
  'words across inline elements and line ends': [
    '<div id=t>Paid <span id=m>in <b>fu</b>ll\n   (today)</span> by card</div>',
    `toContainText('in full (today)')`,
  ],
  'a regular expression': ['<div id=t>Order <span id=m>No 42</span> sent</div>', 'toContainText(/no \\d+/i)'],
  'another case': [
    '<div id=t>Now <span id=m>SENT</span></div>',
    `toContainText('sent', { ignoreCase: true })`,
  ],
  'the row round the words': [`<table id=t width=300>${ROWS}</table>`, `toContainText('paid')`],
  'the option of a list box': [
    '<select id=t size=4><option>Ash<option id=m>Elm</select>',
    `toContainText('Elm')`,
  ],
  'words in a shadow tree': [
    '<div id=t><template shadowrootmode=open>By <span id=m>post</span> today</template></div>',
    `toContainText('post')`,
  ],
  'the copy that is shown': [
    '<div id=t><p hidden>Done</p><p style="height: 0; overflow: hidden">Done</p>All <span id=m>Done</span></div>',
    `toContainText('Done')`,
  ],
};
for (const [what, [html, assertion]] of Object.entries(MATCHED)) {
  filmed(
    `an assertion's match is ${what}`,
    {
      html: FILLER + html,
      body: `await expect(page.locator('#t')).${assertion}; await expect(page.locator('#m')).toBeAttached();`,
    },
    (film) => {
      const [{ match, standsOut }, words] = film.of('assertion');
      for (const side of ['x', 'y', 'width', 'height'])
        expect(match[side]).toBeCloseTo(words.target[side], 0);
      expect([standsOut, words.match]).toEqual([false, undefined]);
    },
  );
}

filmed(
  "an assertion's match is found in a frame, in a list of texts, and in the newer of two items",
  {
    html: `${framed(`<table id=t>${ROWS}</table>`)}<ul><li>One<li id=two>Two<li>Three</ul>
      <button onclick="document.querySelector('ul').insertAdjacentHTML('beforeend', '<li id=new>One')">Add</button>`,
    body: `const frame = page.frameLocator('iframe');
      await expect(frame.locator('tr')).toContainText([/Elm/]); await expect(frame.locator('#m')).toBeVisible();
      await expect(page.locator('li')).toContainText(['Two']); await expect(page.locator('#two')).toBeVisible();
      await page.click('button');
      await expect(page.locator('ul')).toBeVisible(); await expect(page.locator('ul')).toContainText(/Three/);
      await expect(page.locator('ul')).toContainText('One'); await expect(page.locator('#new')).toBeVisible();`,
    beside: 'test.use({ viewport: { width: 400, height: 400 } });',
  },
  (film) => {
    const events = film.of('assertion');
    expect(events).toHaveLength(6);
    for (const at of [0, 2, 4]) expect(events[at].match).toEqual(events[at + 1].target);
  },
);

filmed(
  'an assertion has no match for masked, absent or repeated text, and the page sees nothing',
  {
    html: `<div id=a>Key <span class=m>Qa</span></div><div id=b class=m>Qb</div><div id=c>x y x</div><div id=d>z</div>`,
    body: `await sw.mask('.m');
      await page.evaluate(() => document.addEventListener('selectionchange', () => { window.seen = true; }));
      await expect(page.locator('#a')).toContainText('Qa'); await expect(page.locator('#b')).toHaveText('Qb');
      await expect(page.locator('#c')).toContainText('x'); await expect(page.locator('#d')).not.toHaveText('w');
      await page.evaluate(() => { Range.prototype.setStart = () => { throw new Error('replaced'); }; });
      await expect(page.locator('#c')).toContainText('y');
      expect(await page.evaluate('window.seen')).toBeUndefined();`,
  },
  (film) => expect(film.of('assertion').map(({ match }) => match)).toEqual(Array(5).fill(undefined)),
);

filmed(
  'a message has the row that shows what was typed, unless that is in doubt, masked or out of view',
  {
    html: `<input><p role=status>Saved</p><table>${ROWS.replace('id=m', 'id=m style="background: #f00"')}
      <tr><td>Oak<td class=m>Fir<tr><td>Yew<td>late<td>1200</table><p style="margin-top: 400px"><li>Birch late`,
    body: `await sw.mask('.m');
      for (const texts of [['Elm'], ['Ash', 'paid'], ['Fir'], ['Willow', 'open'], ['late'], ['120']]) {
        for (const text of texts) await page.fill('input', text);
        await expect(page.getByRole('status')).toHaveText('Saved');
      }`,
  },
  (film) => {
    const [{ entered }, ...others] = film.of('assertion');
    const row = film.find(film.last, RED)!;
    expect(Math.abs(entered.y - row.y) + Math.abs(entered.height - row.height)).toBeLessThan(2);
    expect(others.map((event) => event.entered)).toEqual(Array(5).fill(undefined));
    expect(JSON.stringify(film.events)).not.toContain('Oak');
  },
);

const PROMINENT = [
  ['<h4 style="margin: 0"><span data-t>a</span></h4>', true],
  ['<div role=status><span data-t>a</span></div>', true],
  ['<div role=dialog><span data-t>a</span></div>', true],
  ['<ul data-t style="margin: 0"><li style="background: oklch(0.95 0.06 145)">a</ul>', true],
  ['<div style="background: #333; color: #fff"><span data-t>a</span></div>', true],
  ['<div style="position: fixed; right: 0; top: 0"><span data-t>a</span></div>', true],
  ['<div style="background: #f4f4f5"><span data-t>a</span></div>', false],
  ['<div role=dialog><li data-t>a</li></div>', false],
  ['<li data-t>b <span style="background: red">a</span></li>', false],
];
filmed(
  'an assertion says whether its result stands out',
  {
    html: PROMINENT.map(([html]) => html).join(''),
    body: `for (const each of await page.locator('[data-t]').all()) await expect(each).toContainText('a');`,
  },
  (film) =>
    expect(film.of('assertion').map(({ standsOut }) => standsOut)).toEqual(PROMINENT.map(([, is]) => is)),
);
