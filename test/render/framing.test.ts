/** How shots are framed and joined, in drawn frames. Coloured boxes stand for text. */
import { describe, expect, test } from 'vitest';
import { box } from '../direct/staging';
import { Film, PAPER } from './film';

const [RED, MAGENTA, GREEN, GREY] = [
  [255, 0, 0],
  [255, 0, 255],
  [0, 160, 0],
  [120, 120, 120],
];
const rowsAt = (x, y) => [0, 1, 2, 3, 4, 5].map((row) => box(x, y + 30 * row, 380, 13));
const grey = (rows) => rows.map((row) => [row, GREY]);
const isInside = (frame, found) =>
  found !== undefined &&
  Math.min(found.x, found.y) > 0 &&
  found.x + found.width < frame.width &&
  found.y + found.height < frame.height;

/** Types 30 characters at the start of `field`. The first key also draws `ring`. */
function type(film, field, parts, facts, ring = []) {
  const { image } = film.pictures[film.paint(parts)];
  const typed = Array.from({ length: 30 }, (_, key) =>
    film.picture([box(field.x + 6 + 7 * key, field.y + 8, 7, 14), ...(key === 0 ? ring : [])], { image }),
  );
  return film.act('fill', field, { typed, point: { x: field.x + 120, y: field.y + 15 }, ...facts });
}

describe('the load of a page whose result is far away', () => {
  const [FIELD, SAVE, NOTICE] = [box(820, 520, 300, 30), box(820, 580, 70, 30), box(60, 110, 300, 13)];
  const [before, after] = [rowsAt(820, 320), rowsAt(60, 160)];
  const FORM = [...grey(before), [SAVE, RED]];
  const saved = (kind = 'click') => {
    const facts = { fontSize: 13, lines: before };
    return type(new Film().showParts(FORM), FIELD, FORM, facts)
      .act(kind, SAVE, kind === 'click' ? facts : { ...facts, point: undefined, keys: ['Enter'] })
      .showParts([...grey(after), [NOTICE, MAGENTA]])
      .add({ type: 'assertion', target: NOTICE, ink: NOTICE, fontSize: 13, lines: after });
  };

  const textPx = (found) => (3 * 13 * found.width) / NOTICE.width;

  test('by a click is seen in a still wide shot, which then moves in', async () => {
    const { edit, frame, scan } = await saved().shoot({ markResults: false });
    const [{ startFrame, endFrame }] = edit.tracks.transitions;
    const pageAt = async (at) => (await frame(at)).findColor(PAPER, 4);
    expect((await pageAt(edit.actions[0].frame + 40)).width).toBeGreaterThan(590);
    for (const at of [startFrame - 1, endFrame, endFrame + 10])
      expect((await pageAt(at)).width).toBeLessThan(1.01 * (await pageAt(0)).width);
    const sizes = await scan((each) => textPx(each.findColor(MAGENTA, 60)), { from: endFrame, step: 10 });
    expect(sizes.filter((px) => px > 23.5).length).toBeGreaterThanOrEqual(5);
  });

  test('by a key cuts to that result, with neither page in motion', async () => {
    const { edit, frame, scan } = await saved('press').shoot({ markResults: false, keyCaps: false });
    const [{ startFrame, endFrame }] = edit.tracks.transitions;
    const [old, fresh] = [await frame(startFrame - 1), await frame(endFrame)];
    const [button, notice] = [old.findColor(RED, 60), fresh.findColor(MAGENTA, 60)];
    expect(isInside(fresh, notice)).toBe(true);
    expect(textPx(notice)).toBeGreaterThan(23.5);
    const changes = await scan((each) => each.findChange(fresh, 2), {
      from: endFrame,
      to: endFrame + 45,
      step: 5,
    });
    expect(changes.filter(Boolean)).toEqual([]);
    const between = await frame((startFrame + endFrame) / 2);
    for (const [x, y] of [
      [button.x + 2, button.y + 2],
      [notice.x + 2, notice.y + 2],
    ]) {
      const [from, mixed, to] = [old, between, fresh].map((each) => each.pixel(x, y)[1]);
      expect(mixed).toBeGreaterThan(Math.min(from, to) + 20);
      expect(mixed).toBeLessThan(Math.max(from, to) - 20);
    }
  });

  test.each([true, false])('leaves no ripple on the new page (zoom: %s)', async (zoom) => {
    const [on, off] = [
      await saved().shoot({ zoom }),
      await saved().shoot({ zoom, cursor: { ripple: false } }),
    ];
    const rippleAt = async (at) => (await on.frame(at)).findChange(await off.frame(at), 4);
    const [{ startFrame }] = on.edit.tracks.transitions;
    expect(await rippleAt(startFrame - 3)).toBeDefined();
    expect(await rippleAt(startFrame + 5)).toBeUndefined();
  });
});

test('a result that is in view when its page loads is held no longer than it takes to read', async () => {
  const [link, notice, rows] = [box(60, 110, 60, 13), box(60, 140, 300, 13), rowsAt(60, 180)];
  const facts = { fontSize: 13, lines: rows };
  const film = type(new Film().showParts(grey(rows)), box(60, 60, 300, 30), grey(rows), facts).act(
    'click',
    link,
    facts,
  );
  film
    .showParts([...grey(rows), [notice, MAGENTA]])
    .add({ type: 'assertion', target: notice, ink: notice, ...facts });
  const { edit, scan } = await film.act('click', link, facts).shoot();
  const [from, to] = [edit.tracks.transitions[0].endFrame, edit.actions.at(-1).frame];
  expect(to - from).toBeLessThan(85);
  const widths = await scan((each) => each.findColor(MAGENTA, 60).width, { from, to, step: 10 });
  expect((3 * 13 * Math.min(...widths)) / notice.width).toBeGreaterThan(23.5);
});

test('a message is shown with the row that holds what was typed, and that row gets the ring', async () => {
  const [notice, row, rows] = [box(240, 90, 200, 13), box(240, 520, 380, 13), rowsAt(240, 300)];
  const lines = [notice, ...rows, row];
  const film = new Film().showParts([]).act('click', box(240, 470, 60, 30));
  film.showParts([...grey(rows), [notice, MAGENTA], [row, RED]]);
  film.add({
    type: 'assertion',
    target: notice,
    ink: notice,
    fontSize: 14,
    lines,
    standsOut: true,
    entered: box(230, 514, 400, 25),
  });
  const { edit, frame } = await film.shoot({ cursor: false, frame: false, brand: { color: '#0000ff' } });
  const picture = await frame(edit.tracks.marks[0].startFrame + 20);
  const [message, text, ring] = [MAGENTA, RED, [0, 0, 255]].map((color) => picture.findColor(color, 110));
  expect([message, text].every((found) => isInside(picture, found))).toBe(true);
  expect(Math.abs(ring.y + ring.height / 2 - text.y - text.height / 2)).toBeLessThan(3);
});

test.each([
  ['the page as a whole', {}, false],
  ['an element', { target: box(100, 100, 200, 20) }, true],
])('a splash screen before a change that is checked on %s', async (_, facts, isShown) => {
  const [menu, film] = [box(400, 40, 200, 300), new Film()];
  film.showParts([[menu, GREY]]).act('click', box(420, 60, 100, 24));
  const [closed, splash, dark] = [
    film.paint([], [menu]),
    film.paint([[film.whole(), RED]]),
    film.paint([[film.whole(), GREEN]]),
  ];
  film.add(
    { type: 'footage', cause: 'result', frames: [closed, splash, splash, splash, dark] },
    { type: 'assertion', ...facts },
  );
  const { edit, scan, frame } = await film.shoot({ frame: false });
  const found = await scan((each) => each.findColor(RED, 30), { from: edit.actions[0].frame, step: 2 });
  expect(found.some(Boolean)).toBe(isShown);
  expect((await frame(-1)).findColor(GREEN, 10).width).toBe(640);
});

test('a form of wide fields is shown by its labels and typed text, in one shot', async () => {
  const fields = [200, 290, 380].map((y) => box(436, y, 829, 50));
  const labels = fields.map(({ y }) => box(228, y + 6, 50, 13));
  const parts = [
    [labels[0], RED],
    [labels[1], GREEN],
    [labels[2], MAGENTA],
  ];
  const film = new Film().showParts(parts);
  for (const field of fields) {
    const ring = [field.x - 4, field.x + field.width - 2].map((x) => box(x, field.y + 18, 6, 14));
    type(film, field, parts, { fontSize: 12, lines: [box(228, 140, 300, 28), ...labels] }, ring);
  }
  const { edit, frame } = await film.shoot();
  const shots = [];
  for (const action of edit.actions) {
    const picture = await frame(action.frame + 30);
    shots.push([RED, GREEN, MAGENTA].map((color) => picture.findColor(color, 60)));
    expect(shots.at(-1).every((label) => isInside(picture, label))).toBe(true);
    expect((3 * 12 * shots.at(-1)[0].width) / 50).toBeGreaterThan(22);
  }
  expect(shots[2]).toEqual(shots[0]);
});

test('a drawing stays in view while the tools beside it are used', async () => {
  const [shape, swatch, panel] = [box(820, 240, 200, 140), box(70, 180, 24, 24), box(28, 290, 180, 330)];
  const tools = [0, 1, 2, 3, 4, 5].map((row) => box(28, 100 + 80 * row, 120, 12));
  const film = new Film().showParts(grey(tools));
  const drawn = [...grey(tools), [shape, RED]];
  const path = [{ point: { x: 1020, y: 380 }, picture: film.paint(drawn, [shape]) }];
  film.act('drag', film.whole(), { point: { x: 820, y: 240 }, path, lines: tools });
  for (let round = 0; round < 3; round++)
    film.act('click', swatch, { fontSize: 12, lines: tools }).showParts(drawn, 'result', [panel]);
  const { edit, scan } = await film.shoot();
  const shown = await scan((each) => isInside(each, each.findColor(RED, 60)), {
    from: edit.actions[1].frame,
    step: 6,
  });
  expect(shown).not.toContain(false);
});

test.each([
  [60, 60],
  [480, 70],
  [900, 60],
  [60, 330],
])('a close-up at %i, %i shows no thin strip of wallpaper', async (x, y) => {
  const [field, lines] = [box(x, y, 300, 30), rowsAt(x - 20, y + 50)];
  const film = type(new Film().showParts(grey(lines)), field, grey(lines), { fontSize: 13, lines });
  const { edit, frame } = await film.shoot({ brand: { background: '#00a000' } });
  const picture = await frame(edit.actions[0].frame + 40);
  const isWallpaper = ([red, green]) => red < 40 && green > 60;
  const depth = (pixelAt) => Array.from({ length: 200 }, (_, at) => isWallpaper(pixelAt(at))).indexOf(false);
  const strips = [
    depth((at) => picture.pixel(at, 200)),
    depth((at) => picture.pixel(639 - at, 200)),
    depth((at) => picture.pixel(320, at)),
    depth((at) => picture.pixel(320, 359 - at)),
  ].filter((strip) => strip > 0);
  expect(picture.findColor(PAPER, 4).width).toBeGreaterThan(590);
  expect([0, 2]).toContain(strips.length);
  for (const strip of strips) expect(strip).toBeGreaterThan(13);
});

test('after a field is filled without a click, the cursor comes back at that field', async () => {
  const [far, field] = [box(1150, 60, 60, 30), box(200, 400, 300, 30)];
  const film = new Film().showParts([]).act('click', far);
  type(film, field, [], { point: undefined }).act('click', box(200, 600, 80, 30));
  const { edit, scan } = await film.shoot({ zoom: false, frame: false });
  const from = edit.actions[1].frame + 15;
  const found = (await scan((each) => each.findColor([0, 0, 0], 60), { from })).find(Boolean);
  expect(found.x).toBeLessThan((field.x + field.width) / 2);
  expect(found.y).toBeGreaterThan(field.y / 2);
});
