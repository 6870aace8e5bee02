import { expect, test } from 'vitest';
import { intersection } from '../../src/util/geometry';
import { box } from '../direct/staging';
import { Film } from './film';

const FIELD = box(40, 60, 160, 20);
const PRESS = { type: 'action', kind: 'press', keys: ['Enter'] };
const HOLD = { type: 'hold', durationMs: 1500 };
const CAP_FACE = [250, 251, 253];
const textFrom = (y, count, x = 0, width = 640) =>
  Array.from({ length: count }, (_, row) => box(x, y + 12 * row, width, 11));

/** Where the caps of each press, and the caption at that time, are drawn. */
async function drawn(play, options = {}) {
  const film = new Film({ width: 640, height: 360 }).show('#808080');
  play(film.add({ type: 'step', title: 'Send it', depth: 0 })).add(HOLD, { type: 'step-end', depth: 0 });
  const subtitles = { box: { color: '#ff00ff' }, color: '#000000' };
  const { edit, frame } = await film.shoot({
    zoom: false,
    frame: false,
    cursor: false,
    subtitles,
    ...options,
  });
  const found = [];
  for (const { startFrame, endFrame } of edit.tracks.keyCaps) {
    const picture = await frame((startFrame + endFrame) / 2);
    found.push({ caps: picture.findColor(CAP_FACE, 4), caption: picture.findColor([255, 0, 255]) });
  }
  return found;
}

test('key caps go just under the focused field, past its hint', async () => {
  const lines = [box(40, 84, 160, 10), box(205, 60, 200, 20)];
  const [{ caps }] = await drawn((film) => film.add({ ...PRESS, target: FIELD, lines }));
  expect(intersection(caps, box(40, 96, 160, 30))).toMatchObject({ width: caps.width, y: caps.y });
});

test('key caps go beside the field if its result appears under it', async () => {
  const [{ caps }] = await drawn((film) =>
    film.add({ ...PRESS, target: FIELD }).patch(box(40, 84, 160, 100), '#000000'),
  );
  expect(intersection(caps, box(202, 56, 70, 28))).toMatchObject({ width: caps.width, height: caps.height });
});

test('key caps go above the caption if text surrounds the field, and beside it if text lies there too', async () => {
  const among = async (count) =>
    (await drawn((film) => film.add({ ...PRESS, target: FIELD, lines: textFrom(0, count) })))[0];
  const above = await among(15);
  expect(Math.abs(above.caps.x + above.caps.width / 2 - 320)).toBeLessThan(3);
  expect(above.caption.y - above.caps.y).toBeGreaterThan(above.caps.height);
  expect(above.caption.y - above.caps.y).toBeLessThan(2 * above.caps.height);
  const { caps, caption } = await among(27);
  expect(caps.x).toBeGreaterThan(caption.x + caption.width);
  expect(caps.y).toBeGreaterThan(caption.y);
});

test('key caps stay low over text, although the top is free', async () => {
  const [{ caps }] = await drawn((film) => film.add({ ...PRESS, lines: textFrom(180, 15) }));
  expect(caps.y).toBeGreaterThan(240);
});

test('key caps do not go to a field that the camera is moving', async () => {
  const [{ caps }] = await drawn(
    (film) => film.add({ ...PRESS, target: FIELD }, { type: 'zoom', to: box(400, 200, 100, 40), level: 2 }),
    { zoom: {} },
  );
  expect(caps.y).toBeGreaterThan(240);
});

test('keys in quick succession share a place', async () => {
  const [first, second] = await drawn((film) =>
    film.add({ ...PRESS, target: FIELD }, { ...PRESS, target: { ...FIELD, x: 400 } }),
  );
  expect(second.caps).toEqual(first.caps);
});
