import { describe, expect, test } from 'vitest';
import { differingFields } from '../../src/diff/words';
import { describeFrame } from '../../src/direct/frame';
import { box } from '../direct/staging';
import { Film } from './film';

const VIEWPORT = { width: 640, height: 360 };
const BARE = { frame: false, zoom: false, cursor: false, subtitles: false, brand: { color: '#0000ff' } };
const BUTTON = box(20, 10, 60, 24);
const LIST = box(100, 60, 300, 240);
const LINES = Array.from({ length: 8 }, (_, index) => box(110, 68 + 30 * index, 120, 14));
const ROW = box(100, 180, 300, 30);
const WORDS = LINES[4];
const RESULT = {
  type: 'assertion',
  target: LIST,
  ink: box(110, 68, 120, 224),
  role: 'list',
  fontSize: 12,
  lines: LINES,
  match: ROW,
  standsOut: false,
};
const OLD = { match: undefined, standsOut: undefined };
const HOLD = { type: 'hold', durationMs: 3000 };

const clicked = (paper = '#ffffff') => new Film(VIEWPORT).show(paper).act('click', BUTTON);
const asserted = (facts = {}, paper = '#ffffff', text = '#000000') =>
  clicked(paper)
    .patch(WORDS, text)
    .add({ ...RESULT, ...facts });
const marksOf = (film, options = {}) => film.edit({ ...BARE, size: VIEWPORT, ...options }).tracks.marks;
const brightness = ([red, green, blue]) => 0.2126 * red + 0.7152 * green + 0.0722 * blue;

async function withAndWithout(film, options = {}) {
  const [on, off] = [
    await film.shoot({ ...BARE, ...options }),
    await film.shoot({ ...BARE, ...options, markResults: false }),
  ];
  return { on, off, mark: on.edit.tracks.marks[0] };
}

test.each([
  ['light', '#ffffff', '#000000'],
  ['dark', '#111111', '#ffffff'],
])('a ring shows on a %s page, leaves the text as it is, and goes', async (_, paper, text) => {
  const { on, off, mark } = await withAndWithout(asserted({}, paper, text).add(HOLD));
  expect(on.edit.frameCount).toBe(off.edit.frameCount);
  expect(mark.endFrame - mark.startFrame).toBe(54);
  const contrastAt = async (frame, x, y) =>
    Math.abs(
      brightness((await on.frame(frame)).pixel(x, y)) - brightness((await off.frame(frame)).pixel(x, y)),
    );
  const middle = mark.startFrame + 25;
  expect(await contrastAt(middle, 300, ROW.y)).toBeGreaterThan(70);
  expect(await contrastAt(middle, 150, WORDS.y + 7)).toBeLessThan(16);
  expect(await contrastAt(mark.startFrame, 300, ROW.y)).toBeLessThan(30);
  expect(await contrastAt(mark.endFrame - 1, 300, ROW.y)).toBeLessThan(30);
  const ring = (await on.frame(middle)).findChange(await off.frame(middle), 60);
  for (const side of ['x', 'y', 'width', 'height']) expect(Math.abs(ring[side] - ROW[side])).toBeLessThan(5);
  for (const frame of [mark.endFrame, mark.startFrame - 1])
    expect((await on.frame(frame)).findChange(await off.frame(frame), 0)).toBeUndefined();
  expect(describeFrame(on.edit, middle + 5)).toEqual(describeFrame(on.edit, middle));
});

test('the ring follows the camera, and a frame is the same however it is reached', async () => {
  const closeUp = clicked().add({ type: 'zoom', to: ROW, level: 1.5 }).patch(WORDS, '#ff0000').add(RESULT);
  const { on, off, mark } = await withAndWithout(closeUp, { zoom: true });
  for (let frame = mark.startFrame; frame < mark.startFrame + 12; frame++) await on.renderer.draw(frame);
  const at = mark.startFrame + 12;
  const [marked, plain] = [await on.frame(at), await off.frame(at)];
  const [ring, words] = [marked.findChange(plain, 60), plain.findColor([255, 0, 0])];
  expect(words.width).toBeGreaterThan(1.3 * WORDS.width);
  expect(Math.abs(ring.y + ring.height / 2 - words.y - words.height / 2)).toBeLessThan(2);
  expect(ring.height / words.height).toBeCloseTo((ROW.height + 2) / WORDS.height, 0);
  expect(marked.findChange(await on.frame(at, await on.open()), 2)).toBeUndefined();
});

test('the camera frames the match in an element that is too large to read', () => {
  const viewAround = (match) => {
    const whole = box(10, 10, 620, 340);
    const film = clicked()
      .show('#ffffff')
      .add({ ...RESULT, target: whole, ink: whole, fontSize: 5, lines: [], match });
    return film.edit({ frame: false }).tracks.camera.find(({ view }) => view.width < 1500)?.view;
  };
  const view = viewAround(box(520, 310, 80, 10));
  expect(view.x + view.width).toBeGreaterThan(3 * 600);
  expect(view.y + view.height).toBeGreaterThan(3 * 320);
  expect(viewAround(box(20, 20, 80, 10)).x).toBeLessThan(3 * 20);
});

test('a take with no match gets its mark from what changed, or from the element', () => {
  expect(marksOf(asserted(OLD))).toMatchObject([{ box: box(103, 185, 134, 20) }]);
  expect(marksOf(asserted({ ...OLD, role: 'row', target: ROW, ink: WORDS }))).toMatchObject([{ box: ROW }]);
});

test('a result is marked after a page load and after a scroll', () => {
  expect(marksOf(clicked().show('#eeeeee').add(RESULT))).toMatchObject([{ box: ROW }]);
  expect(marksOf(clicked().footage('scroll', undefined, 9).add(RESULT))).toMatchObject([{ box: ROW }]);
});

test('a heading that states a figure gets a ring', () => {
  expect(marksOf(asserted({ role: 'heading', name: '213 rows', standsOut: true }))).toHaveLength(1);
});

test('of a banner and a plain result in one shot, the plain one gets the ring', () => {
  const banner = {
    target: box(0, 60, 640, 30),
    ink: LINES[0],
    match: LINES[0],
    role: 'alert',
    standsOut: true,
  };
  const film = clicked()
    .patch(box(100, 60, 300, 160), '#000000')
    .add({ ...RESULT, ...banner });
  expect(marksOf(film)).toHaveLength(1);
  expect(marksOf(film.add(RESULT))).toMatchObject([{ box: ROW }]);
});

test('a banner across the page, and the heading that a test ends on, get a ring round their words', () => {
  const words = { ink: WORDS, match: WORDS, standsOut: true };
  for (const facts of [
    { target: box(0, 180, 640, 30), role: 'alert' },
    { target: WORDS, role: 'heading' },
  ])
    expect(marksOf(asserted({ ...words, ...facts }))).toMatchObject([{ box: box(103, 185, 134, 20) }]);
});

test.each([
  ['some words of a line take in the line', { ink: WORDS, match: box(150, 188, 40, 14), role: undefined }],
  ['a short text leaves out the blank of its wide item', { match: box(100, 180, 500, 30) }],
])('in a ring, %s', async (_, facts) => {
  const { on, off, mark } = await withAndWithout(asserted(facts).add(HOLD));
  const at = mark.startFrame + 25;
  const ring = (await on.frame(at)).findChange(await off.frame(at), 60);
  expect(ring.x).toBeLessThan(WORDS.x - 3);
  expect(ring.x + ring.width).toBeGreaterThan(WORDS.x + WORDS.width + 3);
  expect(ring.width).toBeLessThan(WORDS.width + 20);
});

test('a portrait video shows and marks the asserted words of a row that is too wide', async () => {
  const [row, words] = [box(20, 180, 600, 30), box(540, 188, 60, 14)];
  const lines = [...LINES, words].map((line) => (line === words ? line : { ...line, x: 30, width: 570 }));
  const film = clicked()
    .patch(words, '#ff0000')
    .add({
      ...RESULT,
      target: box(20, 60, 600, 240),
      ink: box(30, 68, 570, 224),
      lines,
      match: row,
      words,
      role: 'row',
    });
  const { edit, frame } = await film.shoot({ ...BARE, zoom: {}, size: { width: 180, height: 320 } });
  const picture = await frame(edit.tracks.marks[0].startFrame + 20);
  const [text, ring] = [picture.findColor([255, 0, 0], 40), picture.findColor([0, 0, 255], 110)];
  expect(text.width).toBeGreaterThan(50);
  expect(ring.x).toBeGreaterThan(0);
  expect(ring.width - text.width).toBeLessThan(20);
});

const PROSE = LINES.map((line) => ({ ...line, width: 290 }));
test.each(
  Object.entries({
    'a heading that the test goes on from': () =>
      asserted({ role: 'heading' }).add(HOLD).act('click', BUTTON),
    'a row of a table that has just appeared': () =>
      new Film(VIEWPORT)
        .show('#ffffff')
        .act('click', BUTTON, { lines: [BUTTON] })
        .patch(ROW, '#000000')
        .add(RESULT),
    'an alert': () => asserted({ ...OLD, role: 'alert' }),
    'a toast': () => asserted({ standsOut: true }),
    'a headline': () => asserted({ fontSize: 30 }),
    'a large element': () =>
      asserted({ match: box(100, 60, 300, 200), lines: LINES.map((l) => ({ ...l, x: 450 })) }),
    'a page with no other text': () => asserted({ lines: [WORDS] }),
    'what may be a toast': () =>
      asserted({ ...OLD, target: WORDS, ink: WORDS, lines: [WORDS, ...LINES.slice(0, 3)] }),
    'words of a paragraph': () => asserted({ role: undefined, lines: PROSE, match: WORDS }),
    'streamed text': () =>
      LINES.slice(2, 5)
        .reduce((film, line) => film.patch(line, '#000000'), clicked())
        .add(RESULT),
    'what the action left as it was': () => clicked().patch(BUTTON, '#000000').add(RESULT),
    'any row of a new page': () =>
      clicked()
        .show('#eeeeee')
        .add({ ...RESULT, match: undefined, role: 'row', target: ROW, ink: WORDS }),
    'a page that was only opened': () => clicked().navigate().add(RESULT),
    'the field that was filled': () =>
      new Film(VIEWPORT)
        .show('#ffffff')
        .fill(ROW, 3)
        .add({ ...RESULT, target: ROW }),
  }),
)('%s gets no mark', (_, film) => expect(marksOf(film().add(HOLD))).toEqual([]));

test('the same place is marked again only after a few seconds', () => {
  const again = (film) => marksOf(film.act('click', BUTTON).patch(WORDS, '#333333').add(RESULT));
  expect(again(asserted())).toHaveLength(1);
  expect(again(asserted().add(HOLD, HOLD))).toHaveLength(2);
});

test('a mark is gone before a change under it, a scroll, a highlight or the next action', () => {
  const editOf = (film) => film.edit({ ...BARE, size: VIEWPORT });
  for (const film of [asserted().patch(WORDS, '#333333'), asserted().footage('scroll')]) {
    const { marks, screens } = editOf(film).tracks;
    expect(marks[0].endFrame).toBeLessThanOrEqual(screens.at(-1).startFrame);
  }
  const { marks, overlays } = editOf(
    asserted().add({ type: 'highlight', target: ROW, style: 'outline' }),
  ).tracks;
  expect(marks[0].endFrame).toBeLessThanOrEqual(overlays[0].startFrame);
  const { tracks, actions } = editOf(asserted().act('click', BUTTON));
  expect(tracks.marks[0].endFrame).toBeLessThan(actions[1].frame);
});

async function drawnRing(film) {
  const { edit, frame } = await film.add(HOLD).shoot(BARE);
  const [{ startFrame, endFrame }] = edit.tracks.marks;
  return (await frame((startFrame + endFrame) / 2)).findChange(await frame(endFrame), 60);
}

/** The least space between the outside of a ring and what it goes round. */
const roomIn = (ring, { x, y, width, height }) => ({
  x: Math.min(x - ring.x, ring.x + ring.width - x - width),
  y: Math.min(y - ring.y, ring.y + ring.height - y - height),
});

test("a ring takes in a message's icon", async () => {
  const banner = box(0, 180, 640, 30);
  const ink = box(86, 188, 144, 14);
  const ring = await drawnRing(asserted({ target: banner, match: banner, ink, standsOut: true }));
  expect(roomIn(ring, ink).x).toBeGreaterThan(5);
  expect(ring.width).toBeLessThan(ink.width + 20);
});

describe('on a new page', () => {
  const TABLE = box(104, 122, 132, 116);
  const SAMPLE = {
    ...RESULT,
    role: 'table',
    target: TABLE,
    ink: box(110, 128, 120, 104),
    match: box(104, 180, 132, 30),
    value: 'Kyoto',
  };
  const loaded = (facts) => new Film(VIEWPORT).show('#ffffff').act('click', BUTTON, facts).show('#eeeeee');

  test('a small table of which the test checks a sample is ringed whole, with room', async () => {
    const room = roomIn(await drawnRing(loaded({}).add(SAMPLE)), TABLE);
    expect(room.x).toBeGreaterThan(7);
    expect(room.y).toBeGreaterThan(4);
    expect(room.y).toBeLessThan(10);
  });

  test.each([
    ['holds what the test entered', { value: 'kyoto' }],
    ['holds what the test chose', { role: 'option', name: 'Kyoto' }],
    ['is in a table that the page before had too', { lines: LINES }],
  ])('a row that %s is ringed alone', (_, facts) => {
    expect(marksOf(loaded(facts).add(SAMPLE))).toMatchObject([{ box: { y: 180, height: 30 } }]);
  });
});

describe('a text that changes with no assertion', () => {
  const FIGURE = box(500, 200, 30, 20);
  const CHART = box(300, 240, 300, 80);
  const acted = (figure = FIGURE) =>
    new Film(VIEWPORT).show('#ffffff').act('click', BUTTON, { lines: [...LINES, figure] });

  test('gets a ring, also beside a chart that is only drawn again', async () => {
    const film = acted().patch(CHART, '#eeeeee').patch(CHART, '#ffffff').patch(FIGURE, '#000000');
    const ring = await drawnRing(film);
    expect(roomIn(ring, FIGURE).x).toBeGreaterThan(5);
    expect(ring.width).toBeLessThan(FIGURE.width + 20);
    expect(marksOf(film, { markResults: false })).toEqual([]);
  });

  const changed = (figure) => acted(figure).footage('result', [figure]);
  test.each(
    Object.entries({
      'beside the target': () => changed(box(120, 14, 30, 16)),
      'in a status bar': () => changed(box(500, 342, 30, 14)),
      'with another text': () => acted().footage('result', [FIGURE, WORDS]),
      'with a chart': () => acted().footage('result', [FIGURE, CHART]),
      'again and again': () => acted().footage('result', [FIGURE], 4),
      'by itself': () => acted().footage('result', [{ ...FIGURE, kind: 'ticks' }]),
      'only in a focus ring': () => acted().footage('result', [box(490, 192, 50, 36)]),
      'and is a time': () => {
        const film = changed(FIGURE);
        film.pictures.at(-1).varying = [{ ...FIGURE, looksLike: 'time', selector: 'time' }];
        return film;
      },
    }),
  )('%s gets none', (_, film) => expect(marksOf(film().add(HOLD))).toEqual([]));
});

test('diff does not tell a take with a match from one without', () => {
  const rules = { hasNames: true, skipsPageText: false };
  expect(differingFields({ ...RESULT, ...OLD } as any, RESULT as any, rules)).toEqual([]);
});
