import { expect } from 'vitest';
import { recordedCases } from './support/cases';
import { BLUE, type Film, GREEN, RED } from './support/film';

const filmed = recordedCases();

const scrollFrames = (film: Film): number[] =>
  film.of('footage').find(({ cause }) => cause === 'scroll').frames;
const madeFrames = (film: Film) => scrollFrames(film).filter((index) => film.take.pictures[index].pieces);

/** Each row of the content has a colour that tells its position, so that every pixel of a frame can be checked. */
const rowColor = (row: number) => [200, (row * 7) % 256, Math.floor(row / 8)];
const ROWS = Array.from(
  { length: 900 },
  (_, row) => `<div style="height: 1px; background: rgb(${rowColor(row)})"></div>`,
).join('');

/** Checks that the lines `from` to `to` show consecutive rows, and returns how far the page is scrolled. */
function offsetOf(film: Film, index: number, { x = 200, from = 0, to = 300 } = {}) {
  const colors = Array.from({ length: to - from }, (_, line) => [
    ...film.colorAt(index, { x, y: from + line }),
  ]);
  const first = Array.from({ length: 900 }, (_, row) => `${rowColor(row)}`).indexOf(`${colors[0]}`);
  expect(colors).toEqual(colors.map((_, line) => rowColor(first + line)));
  return first - from;
}

function expectGlide(offsets: number[], end: number) {
  expect(offsets.at(-1)).toBe(end);
  const steps = offsets.slice(1).map((offset, at) => offset - offsets[at]);
  for (const step of steps) expect(step).toSatisfy((value) => value >= 0 && value < 60);
  expect(steps.slice(1, -1)).not.toContain(0);
}

const LOG_SCROLLS = `<script>seen = []; addEventListener('scroll', () => seen.push(scrollY))</script>`;
const SCROLL = `await sw.scroll(400); console.log(await page.evaluate('JSON.stringify(seen)'));`;
function expectEventForEachFrame(offsets: number[], result) {
  const seen = JSON.parse(result.stdout.map(({ text }) => text).join(''));
  expect(seen).toEqual([...new Set(offsets)].filter((offset) => offset > 0));
}

filmed(
  'most frames of a scroll are made from pieces, at the positions that the page had',
  {
    html: `${ROWS}${LOG_SCROLLS}<div class=blue style="position: fixed; inset: 0 0 auto; height: 40px"></div>`,
    body: SCROLL,
  },
  async (film, result) => {
    const frames = scrollFrames(film);
    expect(madeFrames(film).length).toBeGreaterThan(frames.length / 2);
    const offsets = frames.map((index) => offsetOf(film, index, { from: 40 }));
    expectGlide(offsets, 400);
    expectEventForEachFrame(offsets, result);
    for (const index of frames)
      expect(film.find(index, BLUE)).toEqual({ x: 0, y: 0, width: 400, height: 40 });
    expect(film.pictures[film.last].width).toBe(800);
  },
);

filmed(
  'a sticky side bar moves with the page and then stays',
  {
    html: `<div style="position: absolute; top: 80px; height: 800px"><div class=green style="position: sticky; top: 0; width: 60px; height: 300px"></div></div>${ROWS}`,
    body: 'await sw.scroll(400);',
  },
  (film) => {
    expect(madeFrames(film).length).toBeGreaterThan(8);
    for (const index of scrollFrames(film))
      expect(film.find(index, GREEN).y).toBe(Math.max(0, 80 - offsetOf(film, index)));
  },
);

filmed(
  'what lies round an inner scroller stays, and a mask in it holds',
  {
    html: `<div class=blue style="height: 50px"></div><div style="height: 250px; overflow: auto; position: relative">${ROWS}
      <div id=secret class="box green" style="top: 300px"></div><button class=box style="top: 600px">Go</button></div>`,
    body: `await sw.mask(page.locator('#secret')); await page.click('button');`,
  },
  (film) => {
    expect(madeFrames(film).length).toBeGreaterThan(8);
    for (const index of scrollFrames(film)) {
      offsetOf(film, index, { from: 50 });
      expect(film.find(index, BLUE)).toEqual({ x: 0, y: 0, width: 400, height: 50 });
    }
    expect(film.holds(GREEN)).toBe(false);
  },
);

const BAR = 'position: fixed; top: 0; left: 0; height: 40px; background: #00f';
for (const [kind, html, width] of [
  [
    'a scroll listener',
    `<div id=bar style="${BAR}"></div><script>addEventListener('scroll', () => (bar.style.width = scrollY / 4 + 'px'))</script>`,
    (offset) => offset / 4,
  ],
  [
    'a scroll-driven animation',
    `<style>@keyframes grow { from { width: 0 } to { width: 150px } }</style><div style="${BAR}; animation: grow linear both; animation-timeline: scroll()"></div>`,
    (offset) => offset / 4,
  ],
  [
    'a fixed part that is no element',
    `<style>body::after { content: ''; ${BAR}; width: 100px }</style>`,
    () => 100,
  ],
] as const) {
  filmed(
    `with ${kind}, the frames of a scroll are captured`,
    { html: ROWS + LOG_SCROLLS + html, body: SCROLL },
    (film, result) => {
      const frames = scrollFrames(film);
      const offsets = frames.map((index) => offsetOf(film, index));
      expectGlide(offsets, 400);
      expectEventForEachFrame(offsets, result);
      for (const [at, index] of frames.entries()) {
        const { y = 0, width: drawn = 0 } = film.find(index, BLUE) ?? {};
        expect(y).toBe(0);
        expect(Math.abs(drawn - width(offsets[at]))).toBeLessThanOrEqual(1.5);
      }
    },
  );
}

const hoverCase = (style: string) => ({
  html: `<style>button { transition: all 150ms linear } button:hover { ${style} }</style><button class="box red"></button>`,
  body: `await page.click('button');`,
});

filmed(
  'a hover that changes only a colour fades evenly, from two images',
  hoverCase('background: #00f'),
  (film) => {
    const { hover } = film.actions[0];
    expect(new Set(hover.map((index) => film.take.pictures[index].image)).size).toBe(2);
    expect(hover).toHaveLength(5);
    for (const [at, index] of hover.entries()) {
      const blue = Math.min(255, (255 * (at + 1) * 1000) / 30 / 150);
      expect(Math.abs(film.colorAt(index, { x: 40, y: 120 })[2] - blue)).toBeLessThanOrEqual(3);
    }
  },
);

filmed(
  'a hover that moves something is captured frame by frame',
  hoverCase('translate: 9px; color: #00f'),
  (film) => {
    expect(film.actions[0].hover.map((index) => film.find(index, RED).x)).toEqual([22, 24, 26, 28, 29]);
  },
);

filmed(
  'an animation that holds still between its steps is filmed at each step',
  {
    html: `<style>@keyframes blink { 50% { opacity: 0 } }</style><div class="box red" style="animation: blink 420ms steps(1) infinite"></div>`,
    body: 'await sw.wait(800);',
  },
  (film) => {
    const { frames } = film.of('footage').find(({ cause }) => cause === 'wait');
    const runs = frames.map((index) => (film.find(index, RED) ? 'x' : '.')).join('');
    expect(runs).toBe('xxxxxx......xxxxxx......');
  },
);

for (const [kind, wrapper] of Object.entries({
  'has no size': 'position: absolute; top: 0',
  'is hidden': 'visibility: hidden',
})) {
  filmed(
    `an animated element that ${kind} is filmed if its child shows`,
    {
      html: `<div id=wrapper style="${wrapper}"><div class="box red" style="visibility: visible"></div></div>
        <button onclick="wrapper.animate({ translate: '150px' }, { duration: 500, fill: 'both' })">Go</button>`,
      body: `await page.click('button');`,
    },
    (film) => {
      const lefts = film.after(film.actions[0]).frames.map((index) => film.find(index, RED).x);
      expect(lefts.slice(-15)).toEqual(Array.from({ length: 15 }, (_, at) => 30 + at * 10));
    },
  );
}
