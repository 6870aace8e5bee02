/** When the camera moves and when it stays, in drawn frames. Coloured boxes stand for text. */
import { describe, expect, test } from 'vitest';
import { box } from '../direct/staging';
import { Film, PAPER } from './film';

const [RED, MAGENTA, GREY, BLACK] = [
  [255, 0, 0],
  [255, 0, 255],
  [120, 120, 120],
  [0, 0, 0],
];
const column = (x, y, width, count = 10) =>
  Array.from({ length: count }, (_, row) => box(x, y + 34 * row, width, 13));
const grey = (rows) => rows.map((row) => [row, GREY]);
const isWide = (frame) => frame.findColor(PAPER, 4).width < 560;
const isWhole = (frame, found) => found.x > 0 && found.x + found.width < frame.width;

function fill(film, field, facts, more = {}) {
  const { image } = film.pictures.at(-1);
  const typed = Array.from({ length: 30 }, (_, key) =>
    film.picture([box(field.x + 6 + 7 * key, field.y + 8, 7, 14)], { image }),
  );
  return film.act('fill', field, { typed, ...facts, ...more });
}

describe('a close-up of small text', () => {
  const [field, link, rows] = [box(340, 150, 300, 30), box(340, 200, 60, 13), column(340, 240, 400)];
  const facts = { fontSize: 13, lines: rows };
  const typing = () => fill(new Film().showParts(grey(rows)), field, facts);

  test.each([
    ['keeps the text round its link', rows, false],
    ['replaces that text', column(340, 250, 300), true],
  ])('meets a load that %s', async (_, lines, pullsOut) => {
    const film = typing().act('click', link, facts).showParts(grey(lines));
    const { edit, frame } = await fill(film, field, { fontSize: 13, lines }).shoot();
    expect(isWide(await frame(edit.tracks.transitions[0].endFrame + 22))).toBe(pullsOut);
  });

  test.each([
    [15, false],
    [26, true],
  ])('meets a scroll of %i frames', async (count, pullsOut) => {
    const film = typing();
    film.add({ type: 'footage', cause: 'scroll', frames: Array(count).fill(film.paint(grey(rows))) });
    const { edit, frame } = await fill(film, field, facts).shoot();
    expect(isWide(await frame(edit.actions[1].frame - 20))).toBe(pullsOut);
  });

  test('cuts no word at its side, where it can end before them', async () => {
    const words = column(1010, 240, 200, 4);
    const film = new Film().showParts([...grey(rows), ...words.map((word) => [word, RED])]);
    const { edit, frame } = await fill(film, box(480, 150, 300, 30), {
      fontSize: 13,
      lines: [...rows, ...words],
    }).shoot();
    const picture = await frame(edit.actions[0].frame + 40);
    const shown = picture.findColor(RED, 60);
    expect(isWide(picture)).toBe(false);
    expect(!shown || isWhole(picture, shown)).toBe(true);
  });

  test('leaves out a menu that is not in use', async () => {
    const [menu, items] = [box(0, 0, 280, 720), column(20, 80, 160)];
    const film = new Film().showParts([[menu, RED], ...grey(rows)]);
    const { edit, frame } = await fill(film, field, {
      fontSize: 13,
      lines: [...items, ...rows],
      sidebars: [menu],
    }).shoot();
    const picture = await frame(edit.actions[0].frame + 40);
    expect(picture.findColor(RED, 60)?.width ?? 0).toBeLessThan(2);
  });

  test('stays on a form from its first field to its last', async () => {
    const [fields, group] = [[200, 290, 380, 480].map((y) => box(436, y, 829, 40)), box(228, 200, 1037, 380)];
    const labels = fields.map(({ y }) => box(228, y + 6, 50, 13));
    const lines = [...column(15, 90, 120, 3), box(228, 140, 300, 28), ...labels];
    const film = new Film().showParts([...grey(lines), [labels[1], RED]]);
    fill(film, box(15, 40, 250, 30), { fontSize: 12, lines });
    for (const [index, each] of fields.entries())
      fill(film, each, { fontSize: index < 3 ? 12 : 15, lines, group, point: { x: 596, y: each.y + 20 } });
    const { edit, frame } = await film.shoot({ cursor: false });
    const places = [];
    for (const action of edit.actions.slice(1))
      places.push((await frame(action.frame + 40)).findColor(RED, 60));
    expect(places).toEqual(Array(4).fill(places[0]));
    expect((3 * 12 * places[0].width) / 50).toBeGreaterThan(21);
  });

  test('follows the typed text of an editor, and not its hidden field', async () => {
    const [text, hidden] = [box(40, 160, 220, 30), box(1000, 160, 240, 20)];
    const lines = column(40, 240, 300);
    const film = new Film().showParts([...grey(lines), [text, RED]]);
    fill(film, text, { lines }, { kind: 'type', role: 'textbox', target: hidden, point: undefined });
    const { edit, frame } = await film.shoot();
    const picture = await frame(edit.actions[0].frame + 40);
    expect(isWide(picture)).toBe(false);
    expect(isWhole(picture, picture.findColor(RED, 60))).toBe(true);
  });
});

test('an option and the chart that it redraws share one still view, closer than the wide shot', async () => {
  const [control, chart] = [box(30, 190, 200, 30), box(410, 330, 780, 260)];
  const parts = [
    [control, RED],
    [chart, MAGENTA],
  ];
  const film = new Film().showParts(parts);
  const facts = { role: 'option', fontSize: 13, lines: [control, box(410, 110, 300, 40)] };
  for (let round = 0; round < 4; round++)
    film.act('click', control, facts).showParts(parts, 'result', [chart]);
  const { edit, frame } = await film.shoot({ cursor: false });
  const charts = [];
  for (const action of edit.actions.slice(1))
    for (const picture of [await frame(action.frame), await frame(action.frame + 15)]) {
      charts.push(picture.findColor(MAGENTA, 60));
      expect([charts.at(-1), picture.findColor(RED, 60)].every((found) => isWhole(picture, found))).toBe(
        true,
      );
    }
  expect(charts).toEqual(Array(6).fill(charts[0]));
  expect(charts[0].width).toBeGreaterThan(1.14 * (await frame(0)).findColor(MAGENTA, 60).width);
});

describe('the cursor', () => {
  const PLAIN = { size: { width: 1280, height: 720 }, zoom: false, frame: false, cursor: { ripple: false } };

  test('moves off a checkbox, so that its tick shows', async () => {
    const tick = box(400, 300, 13, 13);
    const film = new Film()
      .showParts([])
      .act('check', tick)
      .showParts([[tick, RED]], 'result', [tick]);
    const { edit, frame } = await film.act('click', box(900, 300, 60, 30)).shoot(PLAIN);
    const [pressed, after] = [await frame(edit.actions[0].frame), await frame(edit.actions[0].frame + 15)];
    expect(pressed.findColor(BLACK, 60).y).toBeLessThan(tick.y + tick.height - 2);
    expect(after.findColor(BLACK, 60).y).toBeGreaterThan(tick.y + tick.height);
    expect(after.findColor(BLACK, 60).x).toBeLessThan(tick.x + 30);
  });

  test('clicks a blank pane where the typing then starts', async () => {
    const [pane, caret] = [box(300, 70, 920, 600), box(420, 76, 7, 15)];
    const film = new Film().showParts([]).act('click', pane);
    const { edit, frame } = await fill(film, caret, { kind: 'type', point: undefined }).shoot(PLAIN);
    const cursor = (await frame(edit.actions[0].frame)).findColor(BLACK, 60);
    expect(Math.hypot(cursor.x - caret.x, cursor.y - caret.y)).toBeLessThan(80);
  });
});

describe('a drag of ten steps', () => {
  const edge = (step) => 400 + 24 * step;
  const drawn = () => {
    const film = new Film().showParts([]);
    const path = Array.from({ length: 10 }, (_, index) => {
      const shape = box(380, 200, edge(index + 1) - 380, 60);
      return { point: { x: edge(index + 1), y: 330 }, picture: film.paint([[shape, RED]], [shape]) };
    });
    film.act('drag', film.whole(), { point: { x: edge(0), y: 330 }, path });
    return film.showParts([[box(380, 200, 260, 60), MAGENTA]], 'result', [box(370, 190, 280, 80)]);
  };
  const dragging = ({ tracks: { cursor } }) => ({
    from: cursor.presses[0].startFrame + 4,
    to: cursor.presses[0].endFrame,
  });

  test('keeps the cursor on what it drags, and no picture for over two frames', async () => {
    const { edit, scan } = await drawn().shoot({ zoom: false, frame: false });
    const found = await scan((each) => [each.findColor(RED, 60), each.findColor(BLACK, 60)], dragging(edit));
    expect(found.length).toBeGreaterThan(18);
    for (const [at, [shape, cursor]] of found.entries()) {
      expect(Math.abs(shape.x + shape.width - cursor.x)).toBeLessThan(3);
      if (at > 1) expect(shape.width).toBeGreaterThan(found[at - 2][0].width);
    }
  });

  test('that ends the test is seen close, and the camera starts no move during it', async () => {
    const { edit, scan } = await drawn().shoot({ cursor: false });
    const { from, to } = dragging(edit);
    const heights = await scan((each) => each.findColor(RED, 60).height, { from: from + 8, to, step: 3 });
    expect(Math.min(...heights)).toBeGreaterThan(1.3 * 0.43 * 60);
    expect(Math.max(...heights) - Math.min(...heights)).toBeLessThan(2);
  });
});

test('a pull-out starts more gently than a move in', async () => {
  const [field, rows] = [box(490, 300, 300, 30), column(490, 350, 300, 4)];
  const film = new Film().showParts([[field, RED], ...grey(rows)]);
  const { edit, frame } = await fill(film, field, { fontSize: 13, lines: rows }).shoot({ cursor: false });
  const viewWidth = async (at) => 1 / (await frame(at)).findColor(RED, 60).width;
  const [moveIn, pullOut] = edit.tracks.camera.slice(1).map(({ startFrame }) => startFrame);
  const [wide, close] = [await viewWidth(moveIn), await viewWidth(pullOut)];
  const covered = async (start) =>
    Math.abs((await viewWidth(start + 6)) - (await viewWidth(start))) / (wide - close);
  expect(await covered(pullOut)).toBeLessThan(0.85 * (await covered(moveIn)));
  expect(await viewWidth(-1)).toBe(wide);
});

test('a right-click is named by a cap, and a click is not', async () => {
  const shown = async (kind) => {
    const film = () => new Film().showParts([]).act(kind, box(400, 300, 80, 30));
    const [on, off] = [
      await film().shoot({ zoom: false }),
      await film().shoot({ zoom: false, keyCaps: false }),
    ];
    const at = on.edit.actions[0].frame + 12;
    return (await on.frame(at)).findChange(await off.frame(at), 8);
  };
  expect((await shown('rightclick')).width).toBeGreaterThan(50);
  expect(await shown('click')).toBeUndefined();
});

test('the ring on a strongly coloured banner is white, and leaves its colour alone', async () => {
  const [banner, text, rows] = [box(0, 90, 1280, 50), box(300, 108, 200, 13), column(300, 180, 400)];
  const green = [60, 165, 95];
  const film = new Film().showParts([]).act('click', box(300, 500, 60, 30));
  film.showParts([[banner, green], [text, BLACK], ...grey(rows)]);
  const facts = {
    target: banner,
    ink: text,
    match: text,
    standsOut: true,
    fontSize: 13,
    lines: [text, ...rows],
  };
  const { edit, frame } = await film
    .add({ type: 'assertion', ...facts })
    .shoot({ frame: false, cursor: false, size: { width: 1280, height: 720 } });
  const picture = await frame(edit.tracks.marks[0].startFrame + 20);
  const [words, ring] = [picture.findColor(BLACK, 20), picture.findColor([240, 248, 242], 14)];
  expect(ring.x).toBeLessThan(words.x);
  expect(ring.x + ring.width).toBeGreaterThan(words.x + words.width);
  expect([...picture.pixel(words.x - 4, words.y + 6)]).toEqual(green);
});
