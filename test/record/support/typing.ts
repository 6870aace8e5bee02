/** Typing whose pictures are made from a few captures, against the same text captured key by key. */
import { expect } from 'vitest';
import type { Rgb } from '../../support/frame';
import type { recordedCases } from './cases';
import { BLUE, type Film, RED } from './film';

const STYLE = `<meta charset=utf-8><style>#a { display: block; width: 300px; margin: 20px 8px; padding: 4px; border: 1px solid #888;
  font: 16px 'DejaVu Sans', sans-serif; outline: 0; resize: none; white-space: pre-wrap }</style>`;
const INPUT = '<input id=a>';
const styled = (style: string) => `<input id=a style="${style}">`;
const FLOATING = `<style>label { position: absolute; left: 14px; top: 24px } :not(:placeholder-shown) + label { top: 0 }</style>
  <input id=a placeholder="Your name, please"><label>Name</label>`;
const graphemes = (text: string) => [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment);

/** A screenshot starts on a grid, and a made patch at its glyph. */
function countCaptures({ take: { pictures } }: Film, indexes: number[]): number {
  return indexes.filter((index) => {
    const { image, patch = { x: 0, y: 0 } } = pictures[index];
    return image !== pictures[index - 1].image && patch.x % 16 === 0 && patch.y % 16 === 0;
  }).length;
}

function countDifferent({ pictures }: Film, a: number, b: number): number {
  const [one, other] = [pictures[a].data, pictures[b].data];
  let count = 0;
  for (let at = 1; at < one.length; at += 3) if (Math.abs(one[at] - other[at]) > 100) count++;
  return count;
}

/** What is typed in, the page, the text, and the most captures for `fill` and for real keys. */
const CASES: [string, string, string, number?, number?][] = [
  ['an input', INPUT, 'Marguerite', 2, 2],
  ['a field with a placeholder and a floating label', FLOATING, 'Quentin', 2, 2],
  ['a password field', '<input id=a type=password>', 'fi, ok!x', 2, 2],
  ['kerned and slanted text', styled('font-style: italic'), 'AVATojfy', 4],
  ['ligatures', INPUT, 'an office', 6, 7],
  ['emoji and accents', INPUT, 'É👍🏽e\u0301ok', 2],
  ['right-to-left text', '<input id=a dir=rtl>', 'שלוםלכם', 2, 2],
  ['mixed directions', '<input id=a dir=rtl>', 'של ab 12 ם'],
  ['a joined script', '<input id=a dir=rtl>', 'مرحبا', 5, 5],
  ['centred text', styled('text-align: center'), 'Hill'],
  ['right-aligned text', styled('text-align: right'), '1250'],
  ['text that scrolls', styled('width: 90px'), 'abcdeghkmnop', 7, 10],
  ['a field that grows', `${styled('width: auto; display: inline; field-sizing: content')}next`, 'Grow'],
  [
    'lines that wrap',
    '<textarea id=a rows=3 style="width: 110px"></textarea>',
    'one longer word\nend',
    7,
    11,
  ],
  ['rich text', '<div id=a contenteditable style="height: 50px"></div>', 'Hello\nthere', 4, 4],
];

export function typingCases(filmed: ReturnType<typeof recordedCases>): void {
  const compare = (title: string, html: string, text: string, call: string, most = Infinity) =>
    filmed(
      title,
      {
        html: STYLE + html,
        beside: 'test.use({ viewport: { width: 336, height: 128 } });',
        body: `await page.locator('#a').${call}(${JSON.stringify(text)});
          await page.reload(); await page.focus('#a');
          for (const key of ${JSON.stringify(graphemes(text))}) await page.keyboard.${call === 'fill' ? 'insertText' : 'type'}(key);`,
      },
      (film) => {
        const { length } = graphemes(text);
        const [first, ...single] = film.actions;
        const made = first.typed.slice(-length);
        const captured = single.flatMap(({ typed = [] }) => typed);
        expect([made.length, captured.length]).toEqual([length, length]);
        // The smallest glyph, a full stop, has about 12 such pixels.
        const wrong = made.map((index, at) => countDifferent(film, index, captured[at]));
        expect(Math.max(...wrong), `${wrong}`).toBeLessThan(8);
        const carets = (indexes) => indexes.slice(0, -1).map((index) => film.take.pictures[index].caret?.x);
        for (const [at, x] of carets(captured).entries())
          if (x !== undefined && text[at] !== '\n') expect(Math.abs(carets(made)[at] - x)).toBeLessThan(1);
        expect(countCaptures(film, made)).toBeLessThanOrEqual(most);
      },
    );

  for (const [what, html, text, fills, keys] of CASES) {
    compare(`few captures: fill looks typed key by key in ${what}`, html, text, 'fill', fills);
    if (keys)
      compare(`few captures: real keys look the same in ${what}`, html, text, 'pressSequentially', keys);
  }

  for (const [what, html, text, most] of [
    ['a counter', `<input id=a oninput="n.textContent = value.length"><p id=n>0</p>`, 'abcde'],
    ['a copy in another field', `<input id=a oninput="b.value = value"><input id=b>`, 'abcde'],
    [
      'a warning for one key',
      `<input id=a oninput="n.hidden = value.length != 4"><p id=n hidden>No`,
      'abcdeghk',
      4,
    ],
    [
      'a message that moves the field',
      `<p id=n hidden>No</p><input id=a oninput="n.hidden = value.length < 4">`,
      'aHlkeg',
    ],
    [
      'a style for a valid field',
      `<style>:valid + p { display: none }</style><input id=a pattern=.{4,} required><p>Short`,
      'abcdeg',
      3,
    ],
    [
      'a formatted number',
      `<input id=a oninput="value = value.replace(/^(\\d{4})(\\d)/, '$1 $2')">`,
      '1234567',
    ],
    [
      'a tag',
      `<input id=a oninput="if (value.endsWith(',')) { n.append(value); value = '' }"><p id=n>`,
      'abcd,eg',
    ],
  ] as const)
    compare(`few captures: real keys show ${what}`, html, text, 'pressSequentially', most);

  filmed(
    'few captures: a counter is sampled in a long text',
    {
      html: `${STYLE}<textarea id=a style="font-size: 8px" oninput="n.textContent = value.length"></textarea><p id=n>0`,
      body: `await page.locator('#a').pressSequentially('one '.repeat(13)); await expect(page.locator('#n')).toHaveText('52');`,
    },
    (film) => {
      expect(film.actions[0].typed).toHaveLength(52);
      expect(countCaptures(film, film.actions[0].typed)).toBeGreaterThan(15);
      expect(countCaptures(film, film.actions[0].typed)).toBeLessThan(22);
    },
  );

  filmed(
    'few captures: an editor that hides the caret gets one while it is filled',
    {
      html: `${STYLE}<div id=a contenteditable style="color: blue; caret-color: transparent"></div>`,
      body: `await page.fill('#a', 'HHH\\nHHHHH');`,
    },
    (film) => {
      for (const index of film.actions[0].typed.filter((index) => film.find(index, BLUE)).slice(0, 3)) {
        const [{ caret }, text] = [film.take.pictures[index], film.find(index, BLUE)!];
        expect(Math.abs(caret!.x - text.x - text.width)).toBeLessThan(3);
      }
      expect(film.take.pictures[film.actions[0].typed.at(-2)].caret).toMatchObject({ color: '#0000ff' });
    },
  );

  filmed(
    'a fill shows the old text selected for a moment, unless it is secret, and the page does not notice',
    {
      html: `<style>.old { display: block; width: 100px; border: 0; outline: 0 } input::selection { background: #00f }</style>
        <input class=old value=Old><input class=old type=email value=a@b.c><div class=old contenteditable>Old</div>
        <input class=old type=password value=Old><input class=old id=m value=Old><script>const seen = [];
        for (const type of ['select', 'selectionchange', 'input', 'change'])
          addEventListener(type, ({ target }) => seen.push(type + ' ' + target.type), true);
        </script>`,
      beside: 'test.use({ viewport: { width: 128, height: 96 } });',
      body: `await sw.mask('#m');
        const paint = () => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
        const fillAll = async () => {
          for (const field of await page.locator('.old').all()) {
            await field.focus(); await paint(); await field.fill(''); await paint();
          }
          // Selection changes in quick succession may come as one event, so only the first is compared.
          return page.evaluate('seen.filter((event, at) => !/^selectionchange/.test(event) || seen.indexOf(event) === at).sort()');
        };
        const recorded = await fillAll();
        await sw.offCamera(async () => { await page.reload(); expect(recorded).toEqual(await fillAll()); });`,
    },
    async (film) => {
      const LIGHT_BLUE: Rgb = [173, 207, 255];
      expect(film.actions.map(({ selectedAt }) => selectedAt !== undefined)).toEqual([
        true,
        true,
        true,
        false,
        false,
      ]);
      const { scan, edit } = await film.shoot();
      const tops = await scan((frame) => (frame.findColor(BLUE, 4) ?? frame.findColor(LIGHT_BLUE, 1))?.y);
      const rows = [...new Set(tops)].filter((top) => top !== undefined);
      expect(rows).toHaveLength(3);
      for (const row of rows)
        expect(tops.filter((top) => top === row).length).toBeGreaterThanOrEqual(0.3 * edit.fps);
    },
  );

  filmed(
    'few captures: masked text leaves no glyph and no caret',
    {
      html: `${STYLE}<style>* { color: red }</style><input id=a><input id=b><div id=c contenteditable><p><br></p></div>`,
      body: `for (const selector of ['input', '#c *']) await sw.mask(selector);
        await page.fill('#a', 'Hidden words'); await page.locator('#b').pressSequentially('Other words');
        await page.locator('#c').pressSequentially('Third words');`,
    },
    (film) => {
      expect(film.holds(RED)).toBe(false);
      expect(film.take.pictures.filter(({ caret }) => caret)).toEqual([]);
      expect(film.actions[0].typed.length).toBeGreaterThan(10);
    },
  );
}
