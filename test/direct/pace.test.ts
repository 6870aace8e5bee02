import { expect, test } from 'vitest';
import { cursorAt } from '../../src/direct/cursor';
import { describeFrame } from '../../src/direct/frame';
import { box, Script } from './staging';

const BUTTON = box(100, 100, 80, 30);
const open = () => new Script().navigate();
const lastPicture = (edit) => edit.tracks.screens.at(-1).startFrame;

test('a move lasts 180 + 16·√distance ms, starts quickly, lands slowly, and bows 3 to 10%', () => {
  const { cursor } = open().click(BUTTON).edit({ fps: 60 }).tracks;
  const [{ startFrame, endFrame, from, to }] = cursor.moves;
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  expect(endFrame - startFrame).toBe(Math.round((180 + 16 * Math.sqrt(length)) * 0.06));
  const tips = Array.from(
    { length: endFrame - startFrame },
    (_, offset) => cursorAt(cursor, startFrame + offset, 60).tip,
  );
  const halfway = tips[Math.floor(tips.length / 2)];
  expect(Math.hypot(halfway.x - from.x, halfway.y - from.y)).toBeGreaterThan(0.6 * length);
  const bow =
    Math.max(
      ...tips.map(({ x, y }) => Math.abs((to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x))),
    ) /
    length ** 2;
  expect(bow).toBeGreaterThan(0.029);
  expect(bow).toBeLessThan(0.101);
});

test('the hover state shows before the press, and the result only after it', () => {
  const script = open();
  const edit = script.click(BUTTON, undefined, { hover: [script.picture([BUTTON])] }).edit();
  const [, hover, result] = edit.tracks.screens;
  const [press] = edit.tracks.cursor.presses;
  expect(hover.startFrame).toBeLessThan(press.startFrame - 3);
  expect(result.startFrame).toBeGreaterThanOrEqual(press.endFrame);
});

test('typing waits longer for the viewer where no click has shown the field', () => {
  const leadMs = (clicked) => {
    const { actions, tracks } = open().click(clicked).fill(BUTTON, 1, { point: undefined }).edit();
    return (tracks.screens.at(-1).startFrame - actions.at(-1).frame) / 0.03;
  };
  expect(leadMs(box(600, 400, 80, 30)) - leadMs(BUTTON)).toSatisfy((ms) => ms > 250 && ms < 350);
});

test('the camera stays on what the last typing made', () => {
  const edit = open()
    .fill(box(500, 300, 240, 30), 20, { fontSize: 12 })
    .edit();
  expect((edit.tracks.camera.at(-1).startFrame - lastPicture(edit)) / 0.03).toBeGreaterThanOrEqual(1000);
});

test('a drag of a few steps takes as long as a hand would, and the page keeps up with the cursor', () => {
  const script = open();
  const path = [1, 2, 3, 4, 5].map((step) => ({
    point: { x: 140 + 50 * step, y: 115 },
    picture: script.picture([BUTTON]),
  }));
  const { tracks } = script.act('drag', BUTTON, { path }).edit();
  const [{ startFrame, endFrame }] = tracks.cursor.presses;
  expect(endFrame - startFrame).toBeGreaterThan(20);
  const xAt = (frame) => cursorAt(tracks.cursor, frame, 30).tip.x;
  const stride = (xAt(endFrame) - xAt(startFrame)) / path.length;
  for (let frame = startFrame; frame < endFrame; frame++) {
    const shown = tracks.screens.filter((screen) => screen.startFrame <= frame).length - 1;
    expect(Math.abs((xAt(frame) - xAt(startFrame)) / stride - shown)).toBeLessThanOrEqual(0.51);
    expect(xAt(frame + 1) - xAt(frame)).toBeLessThan(stride);
  }
});

test('typing is uneven, out from under the cursor, and no field takes over 3 s', () => {
  const edit = open().fill(BUTTON, 20).edit({ fps: 60 });
  const keys = edit.tracks.screens.slice(1).map(({ startFrame }) => startFrame);
  expect(keys).toHaveLength(20);
  expect(new Set(keys.slice(1).map((frame, index) => frame - keys[index])).size).toBeGreaterThan(2);
  expect(cursorAt(edit.tracks.cursor, keys[2], 60)).toBeUndefined();
  const long = open().fill(BUTTON, 400).edit();
  expect(lastPicture(long) - long.tracks.screens[1].startFrame).toBeLessThanOrEqual(90);
});

test('speech starts just before its action', () => {
  const script = open();
  const edit = script.say('Start a new one.', 3000, () => script.click(BUTTON)).edit();
  const lead = edit.actions[1].frame - edit.narration[0].startFrame;
  expect(lead).toBeGreaterThan(6);
  expect(lead).toBeLessThanOrEqual(36);
});

test('a larger result stays longer, and the last picture rests', () => {
  const stay = (changed) => {
    const edit = open().click(BUTTON, [changed]).click(BUTTON).edit({ zoom: false });
    expect(edit.frameCount - lastPicture(edit)).toBeGreaterThanOrEqual(30);
    return edit.actions[2].frame - edit.actions[1].frame;
  };
  expect(stay(box(0, 0, 1280, 720))).toBeGreaterThan(stay(BUTTON) + 15);
});

test('pace scales the moves, and leaves a hold and a card of a given length alone', () => {
  const travel = (pace) => {
    const [{ startFrame, endFrame }] = open().click(BUTTON).edit({ pace, fps: 60 }).tracks.cursor.moves;
    return endFrame - startFrame;
  };
  expect(travel(0.5) / travel(1)).toBeCloseTo(2, 1);
  const held = (durationMs) => open().add({ type: 'hold', durationMs }).edit({ pace: 2 }).frameCount;
  expect(held(3000) - held(1000)).toBe(60);
  const carded = new Script()
    .add({ type: 'scene', title: 'One', slide: { durationMs: 2000 } })
    .navigate()
    .edit({ pace: 2 });
  expect(carded.tracks.screens[1].startFrame).toBe(60);
});

test('steps become scenes and captions only when the spec gives none', () => {
  const stepped = () =>
    open()
      .add({ type: 'step', title: 'Add an item', depth: 0 })
      .click(BUTTON)
      .add({ type: 'step', title: 'Empty', depth: 0 });
  const edit = stepped().edit();
  expect([edit.scenes.map(({ title }) => title), edit.cues.map(({ text }) => text)]).toEqual([
    ['Add an item'],
    ['Add an item'],
  ]);
  const own = stepped().add({ type: 'scene', title: 'Mine' }).say('My words.', 900).edit();
  expect([own.scenes.map(({ title }) => title), own.cues.map(({ text }) => text)]).toEqual([
    ['Mine'],
    ['My words.'],
  ]);
});

test('a subtitle moves to the top when the action is under it', () => {
  const position = (target) => {
    const script = open();
    return script.say('Send it on its way now.', 2000, () => script.click(target)).edit({ zoom: false })
      .tracks.subtitles[0].position;
  };
  expect([position(BUTTON), position(box(600, 680, 80, 30))]).toEqual(['bottom', 'top']);
});

test('a longer first line moves the later frames without changing them', () => {
  const editWith = (durationMs) =>
    open().say('First words.', durationMs).click(BUTTON).say('Last words.', 2000).edit();
  const [short, long] = [editWith(2000), editWith(3100)];
  for (let back = 1; back < 90; back++) {
    expect(describeFrame(long, long.frameCount - back)).toEqual(
      describeFrame(short, short.frameCount - back),
    );
  }
});

test('waiting for the app is cut to a moment, and a spinner never freezes before its result', () => {
  const waiting = open().act('click', BUTTON);
  const [saving, saved] = [waiting.picture([BUTTON]), waiting.picture([BUTTON])];
  const { screens } = waiting
    .add({ type: 'footage', cause: 'result', frames: [...Array(300).fill(saving), saved] })
    .edit().tracks;
  expect(screens[2].startFrame - screens[1].startFrame).toBe(15);

  const spinning = open()
    .act('click', BUTTON)
    .footage('result', [BUTTON], 20)
    .footage('result', [BUTTON])
    .edit();
  expect(lastPicture(spinning) - spinning.tracks.screens[1].startFrame).toBe(20);
});

test('a closing line plays over the end card, or else over the page', () => {
  const closing = () => open().click(BUTTON).say('That is all.', 4000);
  const carded = closing().edit({ endCard: { title: 'Thanks' } });
  expect(carded.narration[0].startFrame).toBeGreaterThanOrEqual(lastPicture(carded));
  for (const { narration, frameCount } of [carded, closing().edit()])
    expect(frameCount - narration[0].startFrame).toBeGreaterThan(120);
});
