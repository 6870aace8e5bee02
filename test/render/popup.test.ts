import { describe, expect, test } from 'vitest';
import { describeFrame } from '../../src/direct/frame';
import { rectOnStage } from '../../src/direct/layout';
import { contains, distance } from '../../src/util/geometry';
import { box } from '../direct/staging';
import { framesOf, levelAt } from '../direct/views';
import { Film, png } from './film';

const [RED, GREEN, BLUE] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
];
const DIMMED_GREEN = [2, 202, 7];
const DIMMED_RED = [201, 3, 7];
const SMALL = { width: 300, height: 200 };
const PLUS = box(610, 100, 10, 10);

class Windows extends Film {
  open(id, color, viewport, more = {}) {
    const image = this.blob(png(2 * viewport.width, 2 * viewport.height, color));
    const frames = [this.picture([box(0, 0, viewport.width, viewport.height)], { image, viewport })];
    this.add({ type: 'page', id, title: `Page ${id}`, scale: 2, ...more });
    return this.add({ type: 'footage', cause: 'navigation', frames });
  }

  /** Clicks in a popup of the size `SMALL`, where a blue square then appears. */
  clickInPopup(rect, more = {}) {
    const image = this.blob(png(2 * rect.width, 2 * rect.height, '#00f'));
    const patch = { base: this.pictures.length - 1, x: 2 * rect.x, y: 2 * rect.y };
    const frames = [this.picture([rect], { image, patch, viewport: SMALL })];
    return this.act('click', rect, more).add({ type: 'footage', cause: 'result', frames });
  }

  back() {
    return this.open(0, '#0f0', this.viewport).act('click', box(30, 300, 60, 30));
  }
}

const opener = (viewport = { width: 640, height: 360 }) =>
  new Windows(viewport).show('#0f0').act('click', PLUS);
const visit = (page = { opener: 0 }) =>
  opener()
    .open(1, '#f00', SMALL, page)
    .clickInPopup(box(20, 140, 60, 40))
    .back();
const nested = () =>
  opener()
    .open(1, '#f00', SMALL, { opener: 0 })
    .clickInPopup(box(20, 140, 60, 40))
    .open(2, '#ff0', SMALL, { opener: 1 })
    .clickInPopup(box(200, 20, 60, 40))
    .open(1, '#f00', SMALL, { opener: 0 })
    .back();
const spriteAt = (edit, frame, name) =>
  describeFrame(edit, frame)
    .flatMap((sprite) => sprite.to ?? sprite)
    .findLast(({ layer }) => layer === name);

describe('a popup', () => {
  test.each([
    ['a window', {}],
    ['no frame', { frame: false }],
    ['a plain frame', { frame: { style: 'plain' } }],
    ['a phone', { frame: { style: 'phone' } }],
    ['a dark theme', { brand: { theme: 'dark' } }],
    ['portrait', { size: { width: 360, height: 640 } }],
    ['a square', { size: { width: 400, height: 400 } }],
  ])('lies over its dimmed opener, and is clicked where it is drawn: %s', async (_, options) => {
    const { edit, frame } = await visit().shoot({ ...options, cursor: false });
    const [opens, closes] = edit.tracks.transitions;
    const shown = await frame(closes.startFrame - 1);
    const [popup, behind] = [shown.findColor(RED, 6), shown.findColor(DIMMED_GREEN, 6)];
    expect(shown.findColor(GREEN, 20)).toBeUndefined();
    expect(behind.y).toBeLessThan(popup.y);
    expect(behind.y + behind.height).toBeGreaterThan(popup.y + popup.height);

    const { outputPoint, frame: clicked } = edit.actions[1];
    const { x, y, width, height } = (await frame(clicked + 5)).findColor(BLUE, 6);
    expect(distance(outputPoint, { x: x + width / 2, y: y + height / 2 })).toBeLessThan(height / 2);

    for (const index of [opens.startFrame - 1, closes.endFrame]) {
      expect((await frame(index)).findColor(GREEN, 6)).toBeDefined();
      expect((await frame(index)).findColor(RED, 6)).toBeUndefined();
    }
  });

  test('has a bar and a shadow, grows as it fades in, and shrinks as it fades out', async () => {
    const { edit, frame } = await visit().shoot({ zoom: false, cursor: false });
    const [opens, closes] = edit.tracks.transitions;
    const shown = await frame(opens.endFrame);
    const { x, y, width, height } = shown.findColor(RED, 6);
    expect(width / height).toBeCloseTo(1.5, 1);
    expect(Math.min(...shown.pixel(x + width - 20, y - 6))).toBeGreaterThan(220);
    expect(shown.pixel(x + 50, y + height + 4)[1]).toBeLessThan(DIMMED_GREEN[1] - 20);
    for (const { startFrame, endFrame } of [opens, closes]) {
      const half = await frame((startFrame + endFrame) / 2 - 1);
      const part = half.find(([red, green, blue]) => red > 40 && red < 215 && green > 40 && blue < 12);
      expect(part.width).toBeGreaterThan(0.85 * width);
      expect(part.width).toBeLessThan(width - 1);
    }
  });

  test.each([
    ['keeps the scale of its opener where its text is large', { width: 400, height: 300 }, 20, 1.294],
    ['grows until its text is 24 px high', { width: 400, height: 300 }, 14, 24 / 14],
    ['grows no further than it fits', { width: 800, height: 500 }, 12, 1.523],
    ['shrinks where it is taller than its opener', { width: 500, height: 900 }, 16, 0.846],
  ])('%s', (_, viewport, fontSize, scale) => {
    const edit = opener({ width: 1280, height: 720 })
      .open(1, '#f00', viewport, { opener: 0 })
      .act('click', box(20, 20, 60, 30), { fontSize })
      .edit({ zoom: false });
    expect(spriteAt(edit, edit.frameCount - 1, 'page').layout.page.width / viewport.width).toBeCloseTo(
      scale,
      2,
    );
  });

  test('can open another', async () => {
    const { edit, frame } = await nested().shoot({ zoom: false, cursor: false });
    expect(edit.tracks.transitions.map(({ popup }) => popup)).toEqual(['opens', 'opens', 'closes', 'closes']);
    const shown = await frame(edit.tracks.transitions[1].endFrame);
    const lefts = [DIMMED_GREEN, DIMMED_RED, [255, 255, 0]].map((color) => shown.findColor(color, 20).x);
    expect(lefts[0]).toBeLessThan(lefts[1]);
    expect(lefts[1]).toBeLessThan(lefts[2] - 8);
  });

  test('is redrawn in part as it is drawn whole', async () => {
    const { edit, renderer, frame, open } = await nested().shoot({
      size: { width: 320, height: 180 },
      zoom: false,
    });
    const whole = await open();
    for (const index of framesOf(edit)) {
      await renderer.draw(index);
      if (index % 5 > 0) continue;
      whole.restart();
      expect((await frame(index)).findChange(await frame(index, whole), 24)).toBeUndefined();
    }
  });

  test('has frames that depend on the picture behind it, and not on the time', () => {
    const described = (film) => {
      const edit = JSON.parse(
        JSON.stringify(film.open(1, '#f00', SMALL, { opener: 0 }).edit({ zoom: false, cursor: false })),
      );
      const { startFrame, endFrame } = edit.tracks.transitions.at(-1);
      return framesOf(edit, startFrame, endFrame + 1).map((index) => describeFrame(edit, index));
    };
    const start = (color) => new Windows({ width: 640, height: 360 }).show(color);
    const usual = described(opener());
    expect(described(start('#0f0').add({ type: 'hold', durationMs: 3000 }).act('click', PLUS))).toEqual(
      usual,
    );
    expect(described(start('#00f').act('click', PLUS)).at(-1)).not.toEqual(usual.at(-1));
  });
});

describe('around a popup', () => {
  test('text that is asserted in it is framed and marked', () => {
    const target = box(20, 20, 360, 420);
    const match = box(30, 400, 90, 16);
    const lines = Array.from({ length: 20 }, (_, row) => box(30, 20 + 20 * row, 90, 16));
    const edit = opener({ width: 1280, height: 720 })
      .open(1, '#f00', { width: 420, height: 460 }, { opener: 0 })
      .add({ type: 'assertion', target, ink: target, match, lines, fontSize: 12, standsOut: false })
      .edit();
    const [{ startFrame, endFrame }] = edit.tracks.marks;
    const { layout, box: ring } = spriteAt(edit, (startFrame + endFrame) >> 1, 'mark');
    expect(layout.viewport.width).toBe(420);
    expect(contains(ring, match)).toBe(true);
    expect(contains(box(0, 0, 1920, 1080), rectOnStage(layout, ring))).toBe(true);
  });

  test('a close camera pulls out to show a tall popup whole', () => {
    const edit = new Windows({ width: 1280, height: 720 })
      .show('#0f0')
      .fill(box(40, 300, 200, 30), 30, { fontSize: 12 })
      .act('click', box(40, 360, 140, 36), { fontSize: 12 })
      .open(1, '#f00', { width: 420, height: 460 }, { opener: 0 })
      .fill(box(30, 90, 200, 36), 30, { fontSize: 12 })
      .edit();
    expect(levelAt(edit, edit.actions[1].frame)).toBeGreaterThan(1.3);
    const { outline } = spriteAt(edit, edit.tracks.transitions[0].endFrame + 20, 'page').layout;
    expect(contains(box(0, 0, 1920, 1080), outline)).toBe(true);
  });

  test('the cursor never jumps, and stays on the windows', () => {
    const edit = nested().edit({ zoom: false });
    const { page } = spriteAt(edit, 0, 'page').layout;
    const { moves } = edit.tracks.cursor;
    for (const [index, { from }] of moves.slice(1).entries()) expect(from).toEqual(moves[index].to);
    for (const { tip } of framesOf(edit).flatMap((index) => spriteAt(edit, index, 'cursor') ?? [])) {
      expect(Math.abs(tip.x - page.x - page.width / 2)).toBeLessThan(page.width / 2);
      expect(Math.abs(tip.y - page.y - page.height / 2)).toBeLessThan(page.height / 2);
    }
  });

  test('the camera never jumps, and shows the whole popup', async () => {
    const { edit, frame } = await visit().shoot({ cursor: false });
    expect(edit.tracks.camera.filter(({ jump }) => jump)).toHaveLength(1);
    const { width, height } = (await frame(edit.actions[1].frame)).findColor(RED, 6);
    expect(width / height).toBeCloseTo(1.5, 1);
  });
});

test.each([
  ['a smaller page that the test returns from, with no opener named', true, () => visit({})],
  ['a popup that stays open', true, () => opener().open(1, '#f00', SMALL, { opener: 0 })],
  [
    'a tab of the same size',
    false,
    () => opener().open(1, '#f00', { width: 640, height: 360 }, { opener: 0 }).back(),
  ],
  [
    'a page that the test opens itself',
    false,
    () => opener().add({ type: 'action', kind: 'navigate' }).open(1, '#f00', SMALL).back(),
  ],
  ["another user's phone", false, () => visit({ touch: true })],
  ["a code scene's editor", false, () => visit({ origin: 'https://code.invalid' })],
  ['a resized page', false, () => opener().open(0, '#f00', SMALL).back()],
])('%s lies over the page before: %s', async (_, isOver, film) => {
  const { edit, frame } = await film().shoot({ zoom: false });
  const shown = await frame(edit.tracks.transitions[0].endFrame);
  expect(shown.findColor(RED, 6)).toBeDefined();
  expect(shown.findColor(DIMMED_GREEN, 4) !== undefined).toBe(isOver);
});
