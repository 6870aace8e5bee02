import { describe, expect, test } from 'vitest';
import { describeFrame } from '../../src/direct/frame';
import { box } from '../direct/staging';
import { Film } from './film';

const isBox = ([red, green, blue]) => red > 240 && green < 20 && blue > 240;
const isCentred = (drawn) => Math.abs(drawn.x + drawn.width / 2 - 320) < 3;

test.each([
  ['auto', false, box(280, 330, 80, 24)],
  ['top', false, box(280, 200, 80, 24)],
  ['top', 2, box(280, 10, 80, 24)],
])('a subtitle at the top is under the window bar (position %s, zoom %s)', async (position, zoom, target) => {
  const film = new Film({ width: 640, height: 360 }).show('#ffffff');
  film.say('Send it on its way now.', 2500, () => film.act('click', target, { zoom }));
  const { edit, frame } = await film.shoot({
    subtitles: { position, box: { color: '#ff00ff', opacity: 1 } },
  });
  const [{ startFrame, endFrame }] = edit.tracks.subtitles;
  for (let at = startFrame + 4; at < endFrame - 4; at += 12) {
    const { page } = describeFrame(edit, at).find(({ layer }) => layer === 'device').layout;
    const drawn = (await frame(at)).find(isBox);
    expect(drawn.y).toBeGreaterThan(page.y);
    expect(drawn.y).toBeLessThan(90);
  }
});

test.each([
  ['left', box(10, 310, 370, 50)],
  ['right', box(260, 310, 370, 50)],
])('a subtitle stays at the bottom centre over plain text on the %s', async (_, table) => {
  const lines = [0, 1, 2, 3].map((row) => ({ ...table, y: table.y + 12.5 * row, height: 12 }));
  const film = new Film({ width: 640, height: 360 }).show('#ffffff');
  film.say('Send it now.', 2500, () => film.fill(box(280, 60, 80, 24), 30, { lines }));
  const { edit, frame } = await film.shoot({
    zoom: false,
    subtitles: { box: { color: '#ff00ff', opacity: 1 } },
  });
  expect(edit.tracks.subtitles).toHaveLength(1);
  const drawn = (await frame(edit.tracks.subtitles[0].startFrame + 20)).find(isBox);
  expect(drawn.y).toBeGreaterThan(300);
  expect(isCentred(drawn)).toBe(true);
});

test("a step's caption is drawn until its last action, and not after the step", async () => {
  const film = new Film({ width: 640, height: 360 }).show('#ffffff');
  film.add({ type: 'step', title: 'Fill it in', depth: 0 });
  for (const y of [40, 80, 120, 160])
    film.act('click', box(200, y, 200, 24)).add({ type: 'hold', durationMs: 1500 });
  film.add({ type: 'step-end', depth: 0 }).act('click', box(40, 40, 60, 24));
  const { edit, frame, scan } = await film.shoot({
    zoom: false,
    subtitles: { box: { color: '#ff00ff', opacity: 1 } },
  });
  const hasCaption = (picture) => Boolean(picture.findColor([255, 0, 255]));
  const [first, , , last, next] = edit.actions;
  expect(last.frame - first.frame).toBeGreaterThan(150);
  expect(await scan(hasCaption, { from: first.frame, to: last.frame + 30, step: 5 })).not.toContain(false);
  expect(hasCaption(await frame(next.frame + 10))).toBe(false);
});

describe("a step's caption", () => {
  const FIELD = box(280, 100, 80, 24);
  const textAt = (x, width) => [0, 1, 2, 3].map((row) => box(x, 310 + 12.5 * row, width, 12));
  const typesOver = (lines) => (film) => film.act('fill', FIELD, { lines, typed: Array(40).fill(0) });

  /** Where the caption of each step is drawn as the step ends. */
  async function placesOf(...steps) {
    const film = new Film({ width: 640, height: 360 }).show('#ffffff');
    for (const play of steps)
      play(film.add({ type: 'step', title: 'Fill it in', depth: 0 })).add({ type: 'step-end', depth: 0 });
    const { edit, frame } = await film.shoot({
      zoom: false,
      frame: false,
      subtitles: { box: { color: '#ff00ff' } },
    });
    const places = [];
    for (const { endFrame } of edit.captions) {
      const drawn = (await frame(endFrame - 10)).find(isBox);
      const side = drawn.x < 100 ? 'left' : 'right';
      places.push(drawn.y < 100 ? 'top' : isCentred(drawn) ? 'centre' : side);
    }
    return places;
  }

  test('goes to the side that is free during its step', async () => {
    const steps = [textAt(10, 370), textAt(260, 370)].map(typesOver);
    const sideIsTaken = typesOver([...textAt(10, 150), ...textAt(480, 150)]);
    expect(await placesOf(sideIsTaken, ...steps)).toEqual(['centre', 'right', 'left']);
  });

  test('stays at the side through a short step that leaves the centre free', async () => {
    const steps = [textAt(10, 370), [], textAt(10, 370)].map(typesOver);
    expect(await placesOf(...steps)).toEqual(['right', 'right', 'right']);
  });

  test.each([
    ['left', box(250, 230, 380, 14)],
    ['top', box(10, 230, 620, 14)],
  ])('goes to the %s, clear of the table round an asserted row', async (place, row) => {
    const table = [0, 1, 2, 3, 4].map((index) => ({ ...row, y: row.y + 25 * index }));
    const lines = [...table, ...textAt(10, 150)];
    const asserts = (film) =>
      film.act('click', FIELD).add({ type: 'assertion', role: 'row', target: row, ink: row, lines });
    expect((await placesOf(typesOver([]), asserts))[1]).toBe(place);
  });
});

test('the default box lets nothing show through, and has an edge on a page of its own colour', async () => {
  const drawnOn = async (paper) => {
    const film = new Film({ width: 640, height: 360 }).show(paper).say('Send it now.', 2000);
    const { edit, frame } = await film.shoot({ frame: false, size: { width: 1920, height: 1080 } });
    return frame(edit.tracks.subtitles[0].startFrame + 20);
  };
  const [light, dark] = [await drawnOn('#ffffff'), await drawnOn('#111218')];
  const { x, y, width } = light.find(([red]) => red < 200, box(600, 900, 720, 180));
  expect(light.pixel(x + width / 2, y + 6)).toEqual(dark.pixel(x + width / 2, y + 6));
  for (const row of [y, y + 1]) expect(dark.pixel(x + width / 2, row)[0]).toBeGreaterThan(90);
});
