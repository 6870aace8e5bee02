import { describe, expect, test } from 'vitest';
import { cursorAt } from '../../src/direct/cursor';
import { contains } from '../../src/util/geometry';
import { box, Script } from './staging';
import { framesOf, levelAt, moves, seen } from './views';

const PORTRAIT = { size: { width: 1080, height: 1920 } };
const SQUARE = { size: { width: 1080, height: 1080 } };
const FIELD = box(30, 100, 200, 36);
const OPTION = box(30, 190, 200, 36);
const HEADING = box(380, 110, 350, 50);

const open = () => new Script().navigate();
const assertion = (ink, more = {}) => ({ type: 'assertion', target: ink, ink, fontSize: 16, ...more });
const lastPicture = (edit) => edit.tracks.screens.at(-1).startFrame;

describe('the camera', () => {
  test('shows a redrawn chart whole, although the spec asserts only its heading', () => {
    const chart = box(410, 330, 790, 120);
    const lines = [FIELD, OPTION, HEADING];
    const edit = open()
      .fill(FIELD, 30, { fontSize: 14, lines })
      .click(OPTION, [HEADING, chart], { fontSize: 14, lines })
      .add(assertion(HEADING, { fontSize: 44, lines }))
      .fill(FIELD, 30, { fontSize: 14, lines })
      .edit();
    expect(contains(seen(edit, edit.actions[2].frame + 45), chart)).toBe(true);
  });

  test('never shows a lone field on a blank page', () => {
    const [title, field] = [box(20, 16, 140, 24), box(330, 520, 620, 40)];
    const edit = open()
      .fill(field, 40, { fontSize: 14, lines: [title, box(340, 530, 200, 18)] })
      .edit();
    for (const frame of framesOf(edit)) expect(contains(seen(edit, frame), title)).toBe(true);
  });

  test('stays on a row through a cut to the same picture', () => {
    const row = box(20, 400, 600, 18);
    const film = (cuts) => {
      const script = open().click(FIELD).footage('scroll', undefined, 10).add(assertion(row));
      const { image } = script.pictures.at(-1);
      if (cuts)
        script.add({ type: 'footage', cause: 'cut', frames: [script.picture([script.whole()], { image })] });
      return script.act('click', box(160, 400, 90, 18)).edit();
    };
    const edit = film(true);
    expect(edit.actions).toEqual(film(false).actions);
    expect(levelAt(edit, edit.actions.at(-1).frame)).toBeGreaterThan(1.3);
  });

  test('makes no small correction between targets that one view holds', () => {
    const lines = Array.from({ length: 20 }, (_, row) => box(340, 60 + 32 * row, 700, 16));
    const script = open();
    for (const y of [520, 300, 200, 440]) script.fill(box(400, y, 300, 24), 30, { fontSize: 13, lines });
    expect(moves(script.edit())).toHaveLength(2);
  });
});

describe('the camera on a page of small text', () => {
  test('stays close on a checkbox between two scrolls, whatever field loses its focus', () => {
    const lines = Array.from({ length: 12 }, (_, row) => box(350, 60 + 50 * row, 300, 18));
    const [field, checkbox] = [box(520, 480, 270, 30), box(350, 490, 14, 14)];
    const edit = open()
      .fill(field, 20, { fontSize: 13, lines })
      .footage('scroll', undefined, 15)
      .click(checkbox, [{ ...field, y: 10 }, checkbox], { ink: checkbox, lines })
      .footage('scroll', undefined, 15)
      .fill(field, 20, { fontSize: 13, lines })
      .edit();
    for (const frame of framesOf(edit, edit.actions[1].frame + 30, edit.actions[3].frame))
      expect(levelAt(edit, frame)).toBeGreaterThan(1.3);
  });

  test('does not crop a heading to centre a result', () => {
    const [title, result] = [box(40, 10, 250, 34), box(340, 100, 600, 270)];
    const lines = [title, ...Array.from({ length: 6 }, (_, row) => box(340, 100 + 50 * row, 600, 18))];
    const edit = open()
      .click(OPTION)
      .footage('navigation')
      .add(assertion(result, { fontSize: 13, lines }))
      .edit();
    const frame = moves(edit).at(-1).startFrame - 1;
    expect(levelAt(edit, frame)).toBeGreaterThan(1.3);
    expect(contains(seen(edit, frame), title)).toBe(true);
  });

  test('frames a drawing, and not the side panel that changes with it', () => {
    const [shape, panel] = [box(400, 240, 220, 150), box(8, 70, 220, 620)];
    const script = open();
    for (let round = 0; round < 3; round++)
      script.click(box(480, 300, 40, 24), [shape, panel], { fontSize: 13 });
    const edit = script.edit();
    expect(levelAt(edit, edit.actions[3].frame)).toBeGreaterThan(1.3);
    expect(contains(seen(edit, edit.actions[3].frame), shape)).toBe(true);
  });
});

describe('a narrow video', () => {
  test('shows both ends of an answer that is wider than the view', () => {
    const answer = box(400, 410, 800, 50);
    const edit = open()
      .act('click', box(400, 250, 100, 30))
      .footage('result', [answer], 90)
      .add(assertion(answer))
      .edit(PORTRAIT);
    expect(contains(seen(edit, edit.actions[1].frame + 60), { ...answer, width: 200 })).toBe(true);
    expect(contains(seen(edit, edit.frameCount - 1), { ...answer, x: 1000, width: 200 })).toBe(true);
  });

  const answer = box(396, 410, 795, 50);
  const answered = () =>
    open()
      .click(box(405, 256, 200, 28), [box(440, 414, 751, 42)])
      .add(assertion(answer));

  test('backs off to show an asserted answer whole', () => {
    const edit = answered().edit(SQUARE);
    expect(contains(seen(edit, edit.frameCount - 1), answer)).toBe(true);
  });

  test('shows the start of an answer that cannot fit', () => {
    const edit = answered().edit(PORTRAIT);
    expect(contains(seen(edit, edit.frameCount - 1), { ...answer, width: 340 })).toBe(true);
  });

  test('leaves time to pan to a far result', () => {
    const gap = (x) => {
      const { actions } = open()
        .click(FIELD, [box(x, 250, 200, 60)])
        .click(OPTION)
        .edit(PORTRAIT);
      return actions[2].frame - actions[1].frame;
    };
    expect(gap(950) - gap(30)).toBeGreaterThanOrEqual(20);
  });
});

test('content that left takes less time than content that came', () => {
  const next = (kind) =>
    open()
      .click(FIELD, [{ ...box(380, 200, 820, 480), kind }])
      .click(OPTION)
      .edit().actions[2].frame;
  expect(next('appeared') - next('vanished')).toBeGreaterThanOrEqual(20);
});

describe('the cursor, while an asserted result is read', () => {
  const opacity = (script) => {
    const edit = script.edit();
    return cursorAt(edit.tracks.cursor, lastPicture(edit) + 30, edit.fps)?.opacity ?? 0;
  };

  test('has faded after a page load, and where it lies on the result', () => {
    expect(opacity(open().act('click', FIELD).footage('navigation').add(assertion(HEADING)))).toBe(0);
    expect(opacity(open().click(HEADING).add(assertion(HEADING)))).toBe(0);
  });

  test('stays beside a result, and on what it hovers', () => {
    expect(opacity(open().click(FIELD, [HEADING]).add(assertion(HEADING)))).toBe(1);
    expect(opacity(open().act('hover', HEADING).footage('result', [HEADING]).add(assertion(HEADING)))).toBe(
      1,
    );
  });
});
