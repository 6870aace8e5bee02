import { describe, expect, test } from 'vitest';
import { contains, intersection } from '../../src/util/geometry';
import { box, Script } from './staging';
import { framesOf, levelAt, moves, seen } from './views';

const SAVE = box(1100, 620, 70, 30);
const FIELD = box(60, 60, 400, 28);
const MESSAGE = { target: box(0, 90, 1280, 36), ink: box(40, 100, 330, 16), fontSize: 12 };
const PORTRAIT = { size: { width: 1080, height: 1920 } };
const SQUARE = { size: { width: 1080, height: 1080 } };

const open = () => new Script().navigate();
const assertion = (facts) => ({ type: 'assertion', ...facts });
const saved = (script = open()) => script.act('click', SAVE).footage('navigation').add(assertion(MESSAGE));
const lastPicture = (edit) => edit.tracks.screens.at(-1).startFrame;
const textPx = (edit, frame, fontSize) => (fontSize * edit.size.width) / seen(edit, frame).width;
const legibleFrames = (edit, { ink, fontSize }) =>
  framesOf(edit, lastPicture(edit)).filter(
    (frame) => contains(seen(edit, frame), ink) && textPx(edit, frame, fontSize) >= 24,
  );

describe('what the spec asserts', () => {
  test.each([10, 12, 14])('is held legibly after a page load, in a font of %i px', (fontSize) => {
    const facts = { ...MESSAGE, fontSize };
    const edit = open().act('click', SAVE).footage('navigation').add(assertion(facts)).edit();
    expect(legibleFrames(edit, facts).length).toBeGreaterThanOrEqual(30);
    expect(levelAt(edit, edit.frameCount - 1)).toBeCloseTo(1);
  });

  test('stays legible through a run of page loads, with no quick moves in and out', () => {
    const script = open();
    for (const y of [140, 220, 180, 260, 140])
      script.act('click', box(60, y, 60, 16), { fontSize: 12 }).footage('navigation');
    const edit = script.add(assertion(MESSAGE)).edit();
    for (const { frame } of edit.actions.slice(2)) expect(textPx(edit, frame, 12)).toBeGreaterThan(22);
    expect(moves(edit).length).toBeLessThanOrEqual(4);
  });

  test('gets one shot for several assertions that fit it, and another for one that is far away', () => {
    const near = { target: box(40, 160, 200, 16), fontSize: 12 };
    const far = { target: box(1000, 560, 200, 16), ink: box(1000, 560, 200, 16), fontSize: 12 };
    expect(moves(saved().add(assertion(near)).edit())).toHaveLength(2);
    const edit = saved().add(assertion(far)).edit();
    for (const facts of [MESSAGE, far]) expect(legibleFrames(edit, facts).length).toBeGreaterThanOrEqual(24);
  });

  test('is read together with a result beside it', () => {
    const edit = (...events) =>
      open()
        .click(FIELD)
        .add(...events)
        .click(SAVE)
        .edit();
    const added =
      edit(assertion({ target: box(60, 120, 90, 20) })).actions[2].frame - edit().actions[2].frame;
    expect(added).toBeLessThan(40);
  });

  test('takes no time and no shot when the spec only waits, or nothing shows', () => {
    const status = { target: box(100, 700, 160, 18), fontSize: 12 };
    const film = (first, second) =>
      open()
        .add(...first.map(assertion))
        .click(FIELD)
        .add(...second.map(assertion))
        .click(SAVE)
        .edit();
    expect(film([MESSAGE], [{}, { ...MESSAGE, inView: false }, status, { target: SAVE }])).toEqual(
      film([], []),
    );
  });

  test('is the row that changed, in a list that is too large to read', () => {
    const [list, row] = [box(20, 40, 1240, 660), box(30, 600, 300, 20)];
    const edit = open()
      .click(box(1100, 10, 70, 24), [row])
      .add(assertion({ target: list, ink: list, fontSize: 12 }))
      .edit();
    expect(legibleFrames(edit, { ink: row, fontSize: 12 }).length).toBeGreaterThanOrEqual(24);
  });

  test('is watched from one place while it streams in', () => {
    const script = open().act('click', SAVE);
    const words = Array.from({ length: 24 }, (_, index) =>
      box(100 + (index % 8) * 70, 120 + 22 * Math.floor(index / 8), 66, 16),
    );
    const frames = words.flatMap((word) => Array(4).fill(script.picture([{ ...word, kind: 'appeared' }])));
    const ink = box(100, 120, 556, 60);
    const edit = script
      .add({ type: 'footage', cause: 'result', frames }, assertion({ target: ink, ink, fontSize: 14 }))
      .edit();
    const start = edit.tracks.screens[1].startFrame;
    expect(lastPicture(edit) - start).toBe(92);
    expect(seen(edit, start + 30)).toEqual(seen(edit, lastPicture(edit) + 30));
    expect(legibleFrames(edit, { ink, fontSize: 14 }).length).toBeGreaterThanOrEqual(30);
  });
});

describe('a close-up', () => {
  test.each([
    ['what vanished', { ...box(100, 200, 1100, 500), kind: 'vanished' }],
    ['a clock', { ...box(900, 500, 300, 80), kind: 'ticks' }],
    ['a far counter', box(1200, 400, 30, 14)],
    ['a status bar', box(900, 702, 370, 14)],
  ])('ignores %s', (_, change) => {
    const shots = (more) => {
      const script = open();
      const typed = Array.from({ length: 40 }, (_, key) =>
        script.picture([box(64 + 8 * key, 66, 8, 16), ...more]),
      );
      return script.act('fill', FIELD, { typed }).edit().tracks.camera;
    };
    expect(shots([change])).toEqual(shots([]));
    expect(shots([change]).length).toBeGreaterThan(1);
  });

  test('turns towards the content, away from blank page', () => {
    const lines = Array.from({ length: 12 }, (_, row) => box(40, 200 + 30 * row, 380, 18));
    const edit = open()
      .fill(box(700, 340, 160, 30), 40, { lines })
      .edit();
    const view = seen(edit, lastPicture(edit));
    expect(view.width).toBeLessThan(1200);
    for (const line of lines) expect(contains(view, line)).toBe(true);
  });

  test('stays on a form while an earlier button goes on pulsing', () => {
    const button = box(30, 110, 150, 36);
    const edit = open()
      .click(button, [box(450, 230, 380, 260)])
      .fill(box(700, 290, 350, 40), 30)
      .click(box(700, 370, 350, 40), [button, box(700, 410, 550, 140)])
      .say('Choose one.', 2000)
      .edit();
    expect(levelAt(edit, lastPicture(edit) + 20)).toBeGreaterThan(1.3);
  });

  test('shows a far result that comes as several small changes', () => {
    const swatch = box(60, 180, 22, 22);
    const outline = [box(1000, 240, 20, 12), box(1090, 250, 20, 12), box(1170, 265, 12, 12)];
    const edit = open()
      .fill(FIELD, 30)
      .click(swatch, [swatch, ...outline])
      .say('It is green.', 2000)
      .edit();
    for (const part of outline) expect(contains(seen(edit, lastPicture(edit) + 25), part)).toBe(true);
  });

  test('does not start just before another window takes over', () => {
    const script = open().act('click', SAVE, { fontSize: 10 });
    const popup = script.picture([], { viewport: { width: 800, height: 500 } });
    expect(moves(script.add({ type: 'footage', cause: 'navigation', frames: [popup] }).edit())).toEqual([]);
  });

  test('does not cut the toolbar that was just used', () => {
    const group = box(360, 14, 560, 46);
    const edit = open()
      .click(box(500, 20, 36, 36), undefined, { group })
      .fill(box(260, 280, 120, 30), 40)
      .edit();
    const view = seen(edit, lastPicture(edit));
    expect(view.width).toBeLessThan(1200);
    expect(contains(view, group) || !intersection(view, group)).toBe(true);
  });
});

describe.each([
  ['portrait', PORTRAIT],
  ['square', SQUARE],
])('a %s video of a desktop page', (_, options) => {
  test('follows a long line of typing', () => {
    const script = open();
    const keys = Array.from({ length: 55 }, (_, key) => box(40 + 20 * key, 100, 20, 24));
    const typed = keys.map((key) => script.picture([key]));
    const edit = script
      .add({ type: 'action', kind: 'type', target: box(30, 90, 1200, 44), typed, zoom: false })
      .edit(options);
    expect(contains(seen(edit, edit.tracks.screens[1].startFrame), keys[0])).toBe(true);
    expect(contains(seen(edit, edit.frameCount - 1), keys.at(-1))).toBe(true);
  });
});
