/** Which part of the page the take gives as an assertion's subject. */
import { expect } from 'vitest';
import { contains, grow } from '../../src/util/geometry';
import { recordedCases } from './support/cases';
import { GREEN, RED } from './support/film';

const filmed = recordedCases();

for (const [kind, field] of Object.entries({
  'a field': '<input>',
  'a right-aligned field': '<input style="text-align: right">',
  'a disabled text area': '<textarea disabled></textarea>',
})) {
  filmed(
    `the value of ${kind} is the subject, and not its blank box`,
    {
      html: `<style>input, textarea { width: 360px; height: 70px; padding: 8px; font: bold 20px sans-serif; color: #f00 }</style>
        ${field}<button onclick="this.previousSibling.value = '1800 EUR'">Go</button>`,
      body: `await page.click('button'); await expect(page.getByRole('textbox')).toHaveValue(/EUR/);`,
    },
    (film) => {
      const [{ ink, match, lines, fontSize }] = film.of('assertion');
      const drawn = film.find(film.last, RED, 100)!;
      expect(contains(grow(ink, 2), drawn) && contains(grow(drawn, 8), ink)).toBe(true);
      expect([match, fontSize]).toEqual([ink, 20]);
      expect(lines).toContainEqual(ink);
    },
  );
}

filmed(
  'the lines of text hold no value of a password or of a masked field',
  {
    html: `<input type=password value=abc><input class=m value=abc><input hidden value=abc><button></button>`,
    body: `await sw.mask('.m'); await page.click('button');`,
  },
  (film) => expect(film.actions[0].lines).toEqual([]),
);

filmed(
  'the font size is that of the expected words',
  {
    html: `<main><h1 style="font-size: 32px">A long summer menu</h1><p style="font-size: 12px">Berry tarts</p></main>`,
    body: `await expect(page.locator('main')).toContainText('tarts');`,
  },
  (film) => expect(film.of('assertion')[0].fontSize).toBe(12),
);

const cards = (script: string) =>
  `<style>li { height: 90px }</style><ul id=list>${'<li>Card'.repeat(8)}</ul><button onclick="${script}">Go</button>`;

filmed(
  'a count is about the item that was added, and not the first',
  {
    html: cards(`list.insertAdjacentHTML('beforeend', '<li class=green>New'); this.scrollIntoView()`),
    body: `await page.click('button'); await expect(page.locator('li')).toHaveCount(9);`,
  },
  (film) =>
    expect(film.of('assertion')[0].target).toMatchObject({
      y: expect.closeTo(film.find(film.last, GREEN)!.y, -0.4),
      height: 90,
    }),
);

filmed(
  'a count scrolls nowhere while some of its items are in view',
  {
    html: cards('list.children[6].remove()'),
    body: `await page.click('button'); await expect(page.locator('li')).toHaveCount(7);`,
  },
  (film) => {
    expect(film.outline.slice(film.outline.indexOf('click'))).not.toContain('scroll');
    expect(film.of('assertion')[0].inView).toBe(true);
  },
);

filmed(
  "the bars of the page's header are measured",
  {
    html: `<div class=red style="height: 30px"></div><div class=green style="height: 20px"></div><button>Go</button>`,
    body: `await page.click('button');`,
  },
  (film) => expect(film.actions[0].topBars).toEqual([film.find(film.last, RED), film.find(film.last, GREEN)]),
);

filmed(
  'a sidebar with no background or border is as wide as its content',
  {
    html: `<nav style="position: fixed; inset: 0 auto 0 0; width: 120px"><div class="box red"></div></nav>
      <button style="margin-left: 200px">Go</button>`,
    body: `await page.click('button');`,
  },
  (film) => expect(film.actions[0].sidebars).toEqual([{ x: 20, y: 0, width: 40, height: 300 }]),
);
