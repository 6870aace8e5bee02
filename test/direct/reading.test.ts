import { describe, expect, test } from 'vitest';
import { viewAt } from '../../src/direct/camera/view';
import { contains } from '../../src/util/geometry';
import { box, Script } from './staging';
import { framesOf, levelAt, moves, seen } from './views';

const PORTRAIT = { size: { width: 1080, height: 1920 } };
const LINK = box(60, 200, 60, 16);
const FIELD = box(400, 480, 270, 30);

const open = () => new Script().navigate();
const step = (title) => ({ type: 'step', title, depth: 0 });
const STEP_END = { type: 'step-end', depth: 0 };
const assertion = (ink, more = {}) => ({ type: 'assertion', target: ink, ink, fontSize: 13, ...more });
const lastPicture = (edit) => edit.tracks.screens.at(-1).startFrame;
const rowsOf = (x, width) => Array.from({ length: 20 }, (_, row) => box(x, 60 + 32 * row, width, 16));

describe('an asserted result', () => {
  test('is held for 2 s once the camera has travelled to it', () => {
    const result = box(900, 300, 200, 16);
    const edit = open().act('click', LINK).footage('navigation').add(assertion(result)).navigate().edit();
    const held = framesOf(edit).filter(
      (frame) => levelAt(edit, frame) > 1.45 && contains(seen(edit, frame), result),
    );
    expect(held.length).toBeGreaterThanOrEqual(55);
  });

  test('is shown with its whole box', () => {
    const [target, ink] = [box(860, 250, 330, 20), box(862, 252, 44, 14)];
    const edit = open()
      .fill(box(500, 250, 200, 30), 20, { fontSize: 13 })
      .add(assertion(ink, { target }))
      .edit(PORTRAIT);
    expect(contains(seen(edit, edit.frameCount - 1), target)).toBe(true);
  });

  test('that is a wide row is not cut by the close-ups around it', () => {
    const row = box(100, 412, 1130, 16);
    const facts = { fontSize: 14, lines: rowsOf(100, 1130) };
    const edit = open()
      .click(LINK, [row], facts)
      .add(assertion(row, { ...facts, role: 'row' }))
      .click(box(200, 110, 170, 36), [box(190, 150, 100, 150)], facts)
      .click(box(210, 160, 60, 30), undefined, facts)
      .edit();
    for (const frame of framesOf(edit, edit.actions[2].frame))
      expect(contains(seen(edit, frame), row)).toBe(true);
  });

  test('below the fold comes soon after its action', () => {
    const edit = open()
      .click(LINK, [box(380, 100, 820, 600)])
      .footage('scroll', undefined, 15)
      .add(assertion(box(380, 160, 820, 400)))
      .edit();
    expect(lastPicture(edit) - edit.actions[1].frame).toBeLessThan(45);
  });
});

describe('the camera', () => {
  test('shows a new page whole before the form on it is filled in and scrolled', () => {
    const facts = { fontSize: 13, lines: rowsOf(340, 600) };
    const form = { fontSize: 13, lines: rowsOf(340, 420) };
    const edit = open()
      .fill(box(370, 170, 360, 25), 30, facts)
      .act('click', box(380, 306, 60, 18), facts)
      .footage('navigation')
      .fill(FIELD, 20, form)
      .footage('scroll', undefined, 15)
      .fill(FIELD, 20, form)
      .edit();
    expect(contains(seen(edit, edit.actions[2].frame + 34), box(10, 10, 1260, 700))).toBe(true);
  });

  test('stays wide on a step that ends with a change of the whole page', () => {
    const script = open().add(step('Go dark')).fill(FIELD, 30, { fontSize: 13 });
    script.click(box(420, 420, 100, 24), [script.whole()], { fontSize: 13 }).add(STEP_END);
    const edit = script.add(step('Save')).fill(FIELD, 30, { fontSize: 13 }).edit();
    const between = framesOf(edit, edit.actions[2].frame, edit.actions[3].frame);
    expect(between.filter((frame) => levelAt(edit, frame) < 1.02).length).toBeGreaterThanOrEqual(60);
  });

  test('is close for the typing of a question whose answer appears in the same view', () => {
    const [field, answer] = [box(316, 512, 648, 56), box(300, 206, 640, 66)];
    const facts = { fontSize: 14, lines: [box(20, 16, 140, 24), box(330, 530, 200, 18)] };
    const edit = open()
      .fill(field, 40, facts)
      .add({ type: 'action', kind: 'press', keys: ['Enter'], target: field, ...facts })
      .footage('result', [answer], 60)
      .add(assertion(answer, { fontSize: 14, lines: [...facts.lines, answer] }))
      .edit();
    expect(levelAt(edit, edit.actions[1].frame + 20)).toBeGreaterThan(1.3);
    expect(moves(edit)).toHaveLength(2);
  });

  test('keeps a target above the subtitles', () => {
    const facts = { fontSize: 14, lines: rowsOf(20, 620) };
    const script = open().add(step('Sort the orders by their total'));
    script.fill(box(20, 100, 200, 30), 40, facts).fill(box(220, 140, 200, 30), 40, facts);
    const edit = script.click(box(420, 500, 40, 17), undefined, facts).edit();
    expect(edit.actions.at(-1).outputPoint.y).toBeLessThan(920);
  });

  test('backs off for a wide result in a portrait video, and leaves the wallpaper below the window', () => {
    const result = box(340, 300, 500, 20);
    const edit = open().add(step('Find it')).click(LINK, [result]).add(assertion(result)).edit(PORTRAIT);
    const view = viewAt(edit.tracks.camera, edit.frameCount - 1, edit.fps, edit.size);
    const { outline } = edit.tracks.screens.at(-1).screen.layout;
    expect(view.height).toBeGreaterThan(1.2 * outline.height);
    expect(view.y + view.height - outline.y - outline.height).toBeGreaterThan(3 * (outline.y - view.y));
  });
});

test('specks far from a small result do not make it stay longer', () => {
  const next = (...specks) =>
    open()
      .click(FIELD, [FIELD, ...specks])
      .click(LINK)
      .edit().actions[2].frame;
  expect(next(box(10, 10, 6, 2), box(1200, 60, 3, 2))).toBe(next());
});

test('a caption keeps its place while the text under it changes', () => {
  const bottom = (x) => [0, 1, 2, 3].map((row) => box(x, 660 + 15 * row, 760, 14));
  const edit = open()
    .add(step('Fill in both'))
    .fill(box(400, 60, 200, 30), 60, { lines: bottom(0) })
    .fill(box(400, 120, 200, 30), 60, { lines: bottom(0) })
    .fill(box(400, 60, 200, 30), 60, { lines: bottom(520) })
    .fill(box(400, 120, 200, 30), 60, { lines: bottom(520) })
    .edit({ zoom: false, frame: false });
  expect(edit.tracks.subtitles).toHaveLength(1);
});
