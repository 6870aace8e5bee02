import { expect, test } from 'vitest';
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
