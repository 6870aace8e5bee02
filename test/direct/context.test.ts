import { describe, expect, test } from 'vitest';
import { contains } from '../../src/util/geometry';
import { box, Script } from './staging';
import { framesOf, seen } from './views';

const open = () => new Script().navigate();
const step = (title) => ({ type: 'step', title, depth: 0 });
const STEP_END = { type: 'step-end', depth: 0 };
const assertion = (ink, more = {}) => ({ type: 'assertion', target: ink, ink, fontSize: 13, ...more });
const rowsOf = (x, y, width, count) =>
  Array.from({ length: count }, (_, row) => box(x, y + 26 * row, width, 16));

describe('a close-up has a landmark', () => {
  const TITLE = box(20, 16, 140, 18);

  test('beside a menu on a blank page', () => {
    const [menu, items] = [box(760, 370, 330, 260), rowsOf(800, 380, 200, 9)];
    const edit = open()
      .act('rightclick', box(750, 360, 20, 20), { fontSize: 13, lines: [TITLE] })
      .footage('result', [menu])
      .click(items[7], undefined, { fontSize: 13, role: 'menuitem', lines: [TITLE, ...items] })
      .edit();
    expect(contains(seen(edit, edit.actions[2].frame), TITLE)).toBe(true);
  });

  test('beside a field whose answer has not yet appeared', () => {
    const [field, answer] = [box(316, 512, 648, 56), box(300, 206, 640, 66)];
    const facts = { fontSize: 14, lines: [TITLE] };
    const edit = open()
      .fill(field, 40, facts)
      .add({ type: 'action', kind: 'press', keys: ['Enter'], target: field, ...facts })
      .footage('result', [answer], 60)
      .add(assertion(answer, { fontSize: 14, lines: [TITLE, answer] }))
      .edit();
    expect(contains(seen(edit, edit.actions[1].frame + 40), TITLE)).toBe(true);
  });
});

describe('an asserted result is framed', () => {
  test('away from the edge of the shot before it', () => {
    const [result, facts] = [box(890, 250, 290, 19), { fontSize: 13, lines: rowsOf(340, 20, 800, 26) }];
    const edit = open()
      .fill(box(520, 670, 270, 30), 30, facts)
      .click(box(845, 265, 24, 24), [result], facts)
      .add(assertion(result, facts))
      .edit();
    const view = seen(edit, edit.actions[2].frame + 40);
    expect((result.y - view.y) / view.height).toBeGreaterThan(0.17);
  });

  test('with the rows that a page load sorted under it', () => {
    const [heading, rows] = [box(16, 126, 620, 22), box(20, 511, 635, 209)];
    const facts = { fontSize: 16, lines: [heading, ...rowsOf(20, 170, 620, 21)] };
    const edit = open()
      .fill(box(224, 198, 210, 35), 40, { ...facts, fontSize: 13 })
      .act('click', box(587, 509, 30, 17), facts)
      .footage('navigation', [rows])
      .add(assertion(heading, { ...facts, fontSize: 20 }))
      .edit();
    const view = seen(edit, edit.actions[2].frame + 85);
    expect([contains(view, heading), contains(view, { ...rows, height: 200 })]).toEqual([true, true]);
  });
});

test('a long caption leaves the bottom only while its target is there', () => {
  const [high, low] = [box(540, 300, 200, 30), box(540, 685, 200, 30)];
  const script = open().add(step('Fill in the form'));
  for (const target of [high, high, low, high, high]) script.fill(target, 60);
  const edit = script.edit({ zoom: false });
  const { subtitles } = edit.tracks;
  expect(subtitles.map(({ position }) => position)).toEqual(['bottom', 'top', 'bottom']);
  const atTop = framesOf(edit, subtitles[1].startFrame, subtitles[1].endFrame);
  expect(edit.actions.filter(({ frame }) => atTop.includes(frame))).toEqual([edit.actions[3]]);
});

test.each([
  ['leads to its first action', box(158, 399, 94, 17), true],
  ['leads elsewhere', box(158, 99, 94, 17), false],
])('a step starts with an earlier scroll only if that serves it: %s', (_, target, startsWithScroll) => {
  const script = open()
    .add(step('Sort'))
    .click(box(580, 300, 30, 17));
  const scrolled = script.pictures.length;
  script.footage('scroll', undefined, 15).add(assertion(box(16, 392, 636, 33)), STEP_END);
  const { captions, scenes, tracks, pictures } = script.add(step('Open it')).click(target).edit();
  const scroll = tracks.screens.find(({ screen }) => Number(pictures[screen.picture].image) === scrolled);
  expect(captions[1].startFrame < scroll.startFrame).toBe(startsWithScroll);
  expect(scenes[1].startFrame).toBe(captions[1].startFrame);
});

test.each(['Fill it in, and send it.', 'This takes only a moment.', 'Fill it in. Then send it.'])(
  'a line lasts until its last action has landed: %s',
  (text) => {
    const script = open();
    const { narration, actions } = script
      .say(text, 1300, () =>
        script
          .fill(box(100, 100, 200, 30), 17)
          .fill(box(400, 170, 200, 30), 13)
          .click(box(1100, 650, 80, 30)),
      )
      .edit();
    expect(narration[0].endFrame).toBeGreaterThan(actions.at(-1).frame);
    expect(narration[0].pieces.at(-1).startFrame).toBeLessThan(actions.at(-1).frame);
  },
);
