/** What a close-up holds on pages that were not made for the camera, in drawn frames. Coloured boxes stand for text. */
import { expect, test } from 'vitest';
import { box } from '../direct/staging';
import { Film, PAPER } from './film';

const [RED, MAGENTA, GREEN, GREY] = [
  [255, 0, 0],
  [255, 0, 255],
  [0, 255, 0],
  [120, 120, 120],
];
const SUBTITLES = { box: { color: '#ff00ff', opacity: 1 } };
const column = (x, y, width, count = 10) =>
  Array.from({ length: count }, (_, row) => box(x, y + 34 * row, width, 13));
const grey = (rows) => rows.map((row) => [row, GREY]);
const isWide = (frame) => frame.findColor(PAPER, 4).width < 560;
/** The height at 1080p of what is red in a frame of 360 rows. */
const redHeight = (frame) => 3 * frame.findColor(RED, 60).height;
const step = (title) => ({ type: 'step', title, depth: 0 });
const STEP_END = { type: 'step-end', depth: 0 };

function fill(film, field, facts) {
  const { image } = film.pictures.at(-1);
  const typed = Array.from({ length: 30 }, () => film.picture([field], { image }));
  return film.act('fill', field, { typed, ...facts });
}

test('a value beside a wide button is legible and ringed as it appears', async () => {
  const [button, field, value] = [box(32, 346, 600, 40), box(660, 152, 575, 40), box(672, 164, 64, 14)];
  const lines = [box(32, 20, 180, 32), ...column(45, 130, 60, 6), box(660, 126, 36, 14)];
  const film = new Film().showParts(grey(lines));
  film.act('click', box(45, 300, 16, 16), { fontSize: 14, lines });
  film.act('click', button, { fontSize: 16, lines });
  film.showParts([...grey(lines), [value, RED]], 'result', [button, value]);
  const facts = { target: field, ink: value, match: value, words: value, role: 'textbox', standsOut: false };
  film.add({ type: 'assertion', value: '1800 EUR', ...facts, fontSize: 14, lines: [...lines, value] });
  const { edit, frame } = await film.act('click', box(102, 62, 62, 32), { lines }).shoot({ cursor: false });
  expect(redHeight(await frame(edit.tracks.marks[0].startFrame + 10))).toBeGreaterThanOrEqual(24);
});

test('a result is seen close although every close-up of it is flawed', async () => {
  const [result, long] = [box(600, 300, 70, 15), column(10, 30, 1260, 8)];
  const film = new Film().showParts(grey(long)).act('click', box(40, 640, 80, 30), { lines: long });
  film.showParts([...grey(long), [result, RED]], 'result', [result, box(10, 340, 1260, 300)]);
  film.add({ type: 'assertion', target: result, ink: result, fontSize: 15, lines: [...long, result] });
  const { edit, scan } = await film.shoot({ cursor: false });
  const heights = await scan(redHeight, { from: edit.actions[0].frame + 20, step: 5 });
  expect(heights.filter((height) => height >= 24).length).toBeGreaterThan(7);
});

test('a page that only asks to confirm is read in the close-up round it', async () => {
  const [rows, question, yes] = [column(340, 200, 600), box(340, 130, 600, 13), box(340, 330, 100, 36)];
  const facts = { fontSize: 13, lines: rows };
  const film = new Film().showParts(grey(rows));
  for (const x of [340, 440, 540]) film.act('click', box(x, 250, 60, 20), { ...facts, role: 'option' });
  film
    .showParts([
      [question, RED],
      [yes, GREY],
    ])
    .act('click', yes, { fontSize: 13, lines: [question, yes] });
  const message = box(340, 130, 200, 13);
  film.showParts(grey([message, ...rows]));
  film.add({ type: 'assertion', target: message, ink: message, fontSize: 13, lines: [message, ...rows] });
  const { edit, frame } = await film.shoot({ cursor: false });
  expect(redHeight(await frame(edit.actions[3].frame))).toBeGreaterThanOrEqual(24);
});

test('a new page is seen with its title before the camera moves in on its result', async () => {
  const [title, rows, next] = [box(300, 90, 90, 43), column(300, 330, 220, 5), box(900, 560, 100, 40)];
  const old = column(300, 200, 640);
  const film = new Film().showParts(grey(old));
  for (const x of [700, 800, 900])
    film.act('click', { ...next, x }, { role: 'link', fontSize: 13, lines: old });
  const lines = [title, ...column(300, 160, 640, 3), ...rows];
  film.showParts([...grey(lines), [title, RED]]);
  const table = box(300, 330, 220, 150);
  film.add({ type: 'assertion', target: table, ink: table, role: 'row', fontSize: 13, lines });
  const { edit, frame } = await film.shoot({ cursor: false });
  const shown = (await frame(edit.tracks.transitions[0].endFrame + 15)).findColor(RED, 60);
  expect(shown.width / shown.height).toBeCloseTo(90 / 43, 0);
});

test('an icon that typing lights far away does not move the field to the edge', async () => {
  const [field, icon, lines] = [box(325, 436, 665, 26), box(1225, 635, 32, 32), column(325, 200, 400, 6)];
  const parts = [...grey(lines), [field, RED]];
  const film = new Film().showParts(parts);
  const typed = Array.from({ length: 30 }, (_, key) =>
    film.paint(parts, key === 0 ? [icon] : [box(331 + 7 * key, 442, 7, 14)]),
  );
  const { edit, frame } = await film
    .act('fill', field, { typed, fontSize: 12, lines })
    .shoot({ cursor: false });
  const shown = (await frame(edit.actions[0].frame + 40)).findColor(RED, 60);
  expect(Math.abs(shown.x + shown.width / 2 - 320)).toBeLessThan(40);
});

test("a close-up shows no strip of the page's header", async () => {
  for (const y of [150, 190, 230, 270, 310]) {
    const [bar, lines] = [box(0, 0, 1280, 90), column(340, y + 50, 500, 9)];
    const film = new Film().showParts([[bar, RED], ...grey(lines)]);
    for (let clicks = 0; clicks < 4; clicks++)
      film.act('click', box(600, y, 80, 20), { role: 'link', fontSize: 13, lines, topBars: [bar] });
    const { edit, frame } = await film.shoot({ cursor: false });
    const picture = await frame(edit.actions[3].frame);
    expect(isWide(picture)).toBe(false);
    expect(picture.findColor(RED, 60)?.height ?? 0).toSatisfy((height) => height < 2 || height > 28);
  }
});

test("a step's caption stays at the bottom, over the end of a long table", async () => {
  const cells = [60, 460, 860].flatMap((x) => column(x, 100, 360, 18));
  const [table, row] = [box(60, 100, 1160, 592), box(60, 134, 1160, 13)];
  const film = new Film()
    .showParts([])
    .add(step('Open the table'))
    .act('click', box(60, 40, 80, 30));
  film.showParts(grey(cells));
  film.add({
    type: 'assertion',
    target: table,
    ink: table,
    match: row,
    role: 'table',
    fontSize: 13,
    lines: cells,
  });
  film
    .add(STEP_END, step('Go on'))
    .act('click', box(60, 40, 80, 30))
    .add(STEP_END);
  const { edit, scan } = await film.shoot({ zoom: false, subtitles: SUBTITLES });
  const tops = await scan((frame) => frame.findColor(MAGENTA)?.y ?? 300, {
    to: edit.actions[1].frame,
    step: 10,
  });
  expect(Math.min(...tops)).toBeGreaterThan(280);
});

test('a caption keeps off the whole of a toast that is asserted by its words, along with a table', async () => {
  const [toast, words, rows] = [box(500, 640, 290, 48), box(560, 656, 200, 16), column(300, 330, 500, 5)];
  const film = new Film()
    .showParts([])
    .add(step('Send the invitation'))
    .act('click', box(400, 250, 80, 30));
  film.showParts([[toast, GREEN], ...grey(rows)], 'result', [toast, ...rows]);
  const facts = { type: 'assertion', fontSize: 20, lines: [words, ...rows] };
  film.add({ ...facts, target: words, ink: words }, { ...facts, target: rows[0], ink: rows[0] });
  film
    .add(STEP_END, step('Go on'))
    .act('click', box(60, 40, 80, 30))
    .add(STEP_END);
  const shown = async (subtitles) => {
    const { edit, frame } = await film.shoot({ zoom: false, subtitles });
    return (await frame(edit.actions[0].frame + 40)).findColor(GREEN).count;
  };
  expect(await shown(SUBTITLES)).toBe(await shown(false));
});

test.each([
  ['keeps its menu', true],
  ['keeps nothing', false],
])('a close-up lasts through the load of a titled page only if that %s', async (_, isKept) => {
  const [menu, title] = [column(20, 100, 120, 3), box(340, 110, 200, 30)];
  const [old, lines] = [
    [...menu, ...column(340, 200, 400)],
    [...(isKept ? menu : []), title, ...column(340, 215, 300)],
  ];
  const film = new Film().showParts(grey(old));
  const clicks = (text) => {
    for (const x of [400, 500, 600, 400])
      film.act('click', box(x, 300, 60, 13), { role: 'link', fontSize: 13, lines: text });
  };
  clicks(old);
  film.showParts([...grey(lines), [title, RED]]);
  clicks(lines);
  const { edit, frame } = await film.shoot({ cursor: false });
  const picture = await frame(edit.tracks.transitions[0].endFrame + 22);
  const shown = picture.findColor(RED, 60);
  expect(isWide(picture)).toBe(!isKept);
  expect(Math.abs(shown.width / shown.height - 200 / 30)).toBeLessThan(1);
});

test('a form is sent in its close-up, and the camera then pans to a message just above', async () => {
  const [rows, save, message] = [column(300, 260, 500, 8), box(300, 560, 70, 30), box(300, 90, 200, 13)];
  const facts = { fontSize: 13, lines: rows };
  const film = fill(new Film().showParts(grey(rows)), box(400, 500, 300, 30), facts).act(
    'click',
    save,
    facts,
  );
  const lines = [message, ...column(300, 150, 500)];
  film.showParts([...grey(lines), [message, RED]]);
  film.add({ type: 'assertion', target: message, ink: message, fontSize: 13, lines });
  const { edit, frame, scan } = await film.shoot({ cursor: false, markResults: false });
  const [from, to] = [edit.actions[1].frame, edit.tracks.transitions[0].endFrame + 45];
  expect(await scan(isWide, { from, to, step: 6 })).not.toContain(true);
  expect(redHeight(await frame(to))).toBeGreaterThanOrEqual(24);
});

test("text that starts at a sidebar's border is not put at the picture's side", async () => {
  const [menu, rows] = [box(0, 0, 220, 720), column(226, 200, 500)];
  const film = new Film().showParts(rows.map((row) => [row, RED]));
  fill(film, box(400, 150, 300, 30), { fontSize: 13, lines: rows, sidebars: [menu] });
  const { edit, frame } = await film.shoot({ cursor: false });
  const picture = await frame(edit.actions[0].frame + 40);
  expect(isWide(picture)).toBe(false);
  expect(picture.findColor(RED, 60).x).toBeGreaterThan(0.03 * 640);
});

test("a right-click's cap keeps off the menu that it opens", async () => {
  const [menu, item] = [box(480, 300, 460, 400), box(480, 320, 460, 26)];
  const film = new Film().showParts([]).act('rightclick', box(460, 280, 40, 40));
  film.showParts([[menu, GREEN]], 'result', [item]);
  film.act('click', item, { role: 'menuitem', group: menu });
  const shown = async (keyCaps) => {
    const { edit, frame } = await film.shoot({ zoom: false, cursor: false, keyCaps });
    return (await frame(edit.actions[0].frame + 18)).findColor(GREEN).count;
  };
  expect(await shown(true)).toBe(await shown(false));
});

test('a list box is seen with the heading above it, after a target that lies lower', async () => {
  const [heading, list] = [box(620, 115, 140, 16), box(620, 250, 300, 200)];
  const text = [...column(340, 260, 200, 13), ...column(620, 470, 500, 7)];
  const facts = { fontSize: 13, lines: [heading, ...text] };
  const film = new Film().showParts([[heading, RED], ...grey(text)]);
  fill(film, box(340, 540, 200, 30), facts);
  for (let choices = 0; choices < 6; choices++) film.act('select', list, facts);
  const { edit, frame } = await film.shoot({ cursor: false });
  const picture = await frame(edit.actions[5].frame);
  expect(isWide(picture)).toBe(false);
  expect(picture.findColor(RED, 60)?.y).toBeGreaterThan(0);
});
