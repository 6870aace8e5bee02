import { expect, test } from 'vitest';
import { box } from '../direct/staging';
import { Film } from './film';

const [RED, GREEN, BLUE, MAGENTA] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 0, 255],
];
const PORTRAIT = { width: 270, height: 480 };
const SUBTITLES = { box: { color: '#ff00ff', opacity: 1 } };

/** Paints a white page with coloured boxes. */
const page = (...boxes) => {
  return (context) => {
    context.scale(2, 2);
    for (const [{ x, y, width, height }, color] of [[box(0, 0, 1280, 720), [255, 255, 255]], ...boxes]) {
      context.fillStyle = `rgb(${color})`;
      context.fillRect(x, y, width, height);
    }
  };
};
const rows = (x, width) => Array.from({ length: 16 }, (_, row) => box(x, 80 + 36 * row, width, 16));

test.each([
  ['left', box(0, 0, 290, 720), box(480, 300, 240, 30)],
  ['right', box(990, 0, 290, 720), box(560, 300, 240, 30)],
])('a close-up shows all of a sidebar on the %s, or none', async (_, sidebar, field) => {
  const facts = { sidebars: [sidebar], lines: rows(field.x, 240), fontSize: 13 };
  const film = new Film()
    .show(page([sidebar, RED], [field, BLUE]))
    .act('fill', field, { ...facts, typed: Array(30).fill(0) });
  const { edit, frame } = await film.shoot({ cursor: false });
  const picture = await frame(edit.actions[0].frame + 40);
  const scale = picture.findColor(BLUE).width / field.width;
  expect(scale).toBeGreaterThan(0.55);
  const shown = (picture.findColor(RED)?.width ?? 0) / scale;
  expect(Math.min(shown, Math.abs(sidebar.width - shown))).toBeLessThan(6);
});

test('a close-up of a wide result that starts near a sidebar leaves no strip of the sidebar', async () => {
  const [sidebar, result] = [box(0, 0, 300, 720), box(312, 300, 760, 30)];
  const lines = [result, ...rows(result.x, 700)];
  const film = new Film()
    .show(page([sidebar, RED], [result, BLUE]))
    .add({ type: 'assertion', target: result, ink: result, sidebars: [sidebar], lines, fontSize: 11 });
  const { edit, frame } = await film.shoot({ cursor: false });
  const widths = [];
  for (let at = 0; at < edit.frameCount; at += 10) {
    const picture = await frame(at);
    widths.push([picture.findColor(BLUE).width, picture.findColor(RED)?.width ?? 0]);
  }
  const [closest, strip] = widths.sort((a, b) => b[0] - a[0])[0];
  expect(closest / result.width).toBeGreaterThan(0.45);
  expect(strip).toBeLessThan(2);
});

test("the page fills a portrait picture, which shows a field's label and start", async () => {
  const [label, field] = [box(340, 307, 80, 16), box(520, 300, 300, 30)];
  const film = new Film()
    .show(page([label, GREEN], [{ ...field, width: 40 }, BLUE]))
    .act('fill', field, { lines: [label], typed: Array(20).fill(0) });
  const { edit, frame } = await film.shoot({ size: PORTRAIT, cursor: false });
  const picture = await frame(edit.actions[0].frame + 20);
  const [drawnLabel, start] = [picture.findColor(GREEN), picture.findColor(BLUE)];
  expect(drawnLabel.width / start.width).toBeCloseTo(2, 0);
  const white = picture.findColor([255, 255, 255], 4).count;
  expect((white + drawnLabel.count + start.count) / (270 * 480)).toBeGreaterThan(0.99);
});

test('a subtitle rises above a toast for as long as the toast stays', async () => {
  const toast = box(560, 672, 160, 24);
  const film = new Film().show(page([toast, GREEN]));
  const click = (lines) =>
    film.act('click', box(100, 100, 80, 30), { lines }).add({ type: 'hold', durationMs: 1500 });
  film.add({ type: 'step', title: 'Save the order', depth: 0 });
  click([]).add({ type: 'assertion', target: toast, ink: toast, lines: [toast] });
  click([toast]);
  click([box(100, 100, 80, 30)]).add({ type: 'step-end', depth: 0 });
  const { edit, frame } = await film.shoot({ zoom: false, frame: false, subtitles: SUBTITLES });
  const [during, after] = [await frame(edit.actions[1].frame + 10), await frame(edit.actions[2].frame + 20)];
  const [raised, message] = [during.findColor(MAGENTA), during.findColor(GREEN)];
  expect(message.count).toBeGreaterThan(0.8 * 80 * 12);
  expect(message.y - raised.y - raised.height).toBeGreaterThan(2);
  expect(message.y - raised.y - raised.height).toBeLessThan(20);
  expect(after.findColor(MAGENTA).y).toBeGreaterThan(raised.y + 5);
});

test('key caps leave their place for a press whose result they would hide', async () => {
  const result = box(560, 570, 160, 70);
  const film = new Film().show(page());
  const press = () => film.add({ type: 'action', kind: 'press', keys: ['Enter'] });
  for (const x of [60, 1000])
    press()
      .patch(box(x, 570, 220, 70), '#ffffff')
      .add({ type: 'hold', durationMs: 1500 });
  press().patch(result, '#00ff00');
  const { edit, frame } = await film.shoot({ zoom: false, frame: false });
  const picture = await frame(edit.actions[2].frame + 12);
  expect(picture.findColor(GREEN, 70).count).toBeGreaterThan(0.95 * 80 * 35);
  expect(picture.find(([red, green]) => red < 80 && green < 80)).toBeDefined();
});

test.each([
  ['at the centre over a free page', [], {}, 320],
  [
    'at the right if the text is at the left',
    rows(20, 760).map((row) => ({ ...row, y: row.y + 56 })),
    {},
    520,
  ],
  [
    'where the options put them',
    rows(20, 760).map((row) => ({ ...row, y: row.y + 56 })),
    { position: 'bottom' },
    320,
  ],
])('step captions have a number, and stay %s', async (_, lines, style, x) => {
  const film = new Film().show(page());
  for (const title of ['Open the list of orders', 'Sort the list by its total']) {
    film.add({ type: 'step', title, depth: 0 }).act('click', box(100, 40, 80, 30), { lines });
    film.add({ type: 'step-end', depth: 0 });
  }
  const options = { zoom: false, frame: false, cursor: false, brand: { color: '#0000ff' } };
  const { edit, frame } = await film.shoot({ ...options, subtitles: { ...SUBTITLES, ...style } });
  const pictures = [];
  for (const { startFrame } of edit.tracks.subtitles) pictures.push(await frame(startFrame + 10));
  const discs = pictures.map((picture) => {
    const [caption, disc] = [picture.findColor(MAGENTA), picture.findColor(BLUE)];
    expect(Math.abs(caption.x + caption.width / 2 - x)).toBeLessThan(25);
    expect(disc.x - caption.x).toBeLessThan(10);
    return disc;
  });
  // A 2 takes more of its disc than a 1.
  expect(discs[1].count).toBeLessThan(discs[0].count);
  expect(edit.cues[0].text).toBe('Open the list of orders');
});
