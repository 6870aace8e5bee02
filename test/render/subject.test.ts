/** What the camera shows, in drawn frames. Coloured boxes stand for text, and are as tall as its font. */
import { describe, expect, test } from 'vitest';
import { box } from '../direct/staging';
import { Film, PAPER } from './film';

/** The red and the magenta are not near a colour of the window, the cursor or the subtitles. */
const [RED, MAGENTA, GREY] = [
  [255, 0, 0],
  [255, 0, 255],
  [120, 120, 120],
];
const FONT_SIZE = 13;
const [FIELD, SEND, NOTICE] = [box(70, 70, 380, 30), box(1080, 600, 80, 32), box(60, 130, 300, FONT_SIZE)];
const ROWS = [0, 1, 2, 3, 4, 5].map((row) => box(60, 180 + 30 * row, 420, FONT_SIZE));
const FACTS = { fontSize: FONT_SIZE, lines: ROWS };
const PAGE = [[FIELD, RED], ...ROWS.map((row) => [row, GREY])];
const DONE = [...PAGE, [NOTICE, MAGENTA]];
const ASSERTION = { type: 'assertion', target: box(0, 120, 1280, 34), ink: NOTICE, ...FACTS };
const STEP = 3;

const open = (parts = PAGE) => new Film().showParts(parts);
const shareOf = (frame, color) => (frame.findColor(color, 12)?.count ?? 0) / (frame.width * frame.height);

/** A marker's scale, as it would be in a 1080p video. It is 0 unless the whole marker is in the picture. */
function scaleOf(frame, color, { width, height }) {
  const found = frame.findColor(color, 80);
  if (!found || Math.min(found.x, found.y) === 0) return 0;
  if (found.x + found.width === frame.width || found.y + found.height === frame.height) return 0;
  const isUncovered = found.count > 0.7 * height * width * (found.width / width) ** 2;
  return isUncovered ? (found.width / width) * (1080 / Math.min(frame.width, frame.height)) : 0;
}

const noticePx = (frame) => FONT_SIZE * scaleOf(frame, MAGENTA, NOTICE);
/** 24 px, less what the marker's soft edges take. */
const isLegible = (px) => px >= 23.5;
const legibleFrames = (sizes) => STEP * sizes.filter(isLegible).length;
const lastPicture = (edit) => edit.tracks.screens.at(-1).startFrame;

function type(film, parts) {
  const { image } = film.pictures[film.paint(parts)];
  const typed = Array.from({ length: 40 }, (_, key) =>
    film.picture([box(74 + 8 * key, 77, 8, 16)], { image }),
  );
  return film.act('fill', FIELD, { typed, ...FACTS });
}

describe('an asserted result', () => {
  test.each(['result', 'navigation'])(
    'far from its button is whole and legible for 1 s, after a %s',
    async (cause) => {
      const film = open().act('click', SEND, FACTS);
      film.showParts(DONE, cause, cause === 'result' ? [NOTICE] : undefined).add(ASSERTION);
      const { edit, scan } = await film.shoot();
      expect(
        legibleFrames(await scan(noticePx, { from: lastPicture(edit), step: STEP })),
      ).toBeGreaterThanOrEqual(30);
    },
  );

  test.each(['result', 'navigation'])('keeps the close-up in which it appears, as a %s', async (cause) => {
    const film = type(open(), PAGE).add({
      type: 'action',
      kind: 'press',
      keys: ['Enter'],
      target: FIELD,
      ...FACTS,
    });
    const { edit, scan } = await film.showParts(DONE, cause).add(ASSERTION).shoot();
    // A new page fades in first.
    const from = lastPicture(edit) + 7;
    expect(await scan(noticePx, { from, to: from + 42, step: STEP })).toSatisfy((sizes) =>
      sizes.every(isLegible),
    );
  });

  test('in a step of its own gets a shot, under its caption and within its chapter', async () => {
    const step = (title) => ({ type: 'step', title, depth: 0 });
    const end = { type: 'step-end', depth: 0 };
    const film = open(DONE).add(step('When it is sent')).act('click', SEND, FACTS);
    film
      .add(end, step('Then a notice shows'), ASSERTION, end, step('And on'))
      .act('hover', SEND, FACTS)
      .add(end);
    const { edit, scan } = await film.shoot({ subtitles: { box: { color: '#00ffff', opacity: 1 } } });
    const [, { title, startFrame }, next] = edit.scenes;
    const captioned = (frame) => (frame.findColor([0, 255, 255])?.width > 80 ? noticePx(frame) : 0);
    expect(title).toBe('Then a notice shows');
    expect(
      legibleFrames(await scan(captioned, { from: startFrame, to: next.startFrame, step: STEP })),
    ).toBeGreaterThanOrEqual(24);
  });
});

describe('the close-up of a field', () => {
  const [COUNTER, PANEL] = [box(1130, 480, 130, 24), box(520, 300, 720, 200)];

  test.each([
    ['a far counter changes', [], [[COUNTER, MAGENTA]], COUNTER],
    ['a large panel vanishes', [[PANEL, MAGENTA]], [], { ...PANEL, kind: 'vanished' }],
  ])('stays on it when %s', async (_, before, after, change) => {
    const film = type(open([...PAGE, ...before]), [...PAGE, ...before]);
    film.showParts([...PAGE, ...after], 'result', [FIELD, change]).say('The note is kept as a draft.', 2500);
    const { edit, scan } = await film.shoot();
    const from = lastPicture(edit);
    const scales = await scan((frame) => scaleOf(frame, RED, FIELD), { from, to: from + 36, step: 6 });
    expect(FONT_SIZE * Math.min(...scales)).toSatisfy(isLegible);
  });
});

test.each([
  [true, undefined],
  [true, 2],
  [false, 2],
])(
  'a hover on a full-width heading always shows its words (the take has its ink: %s, zoom: %s)',
  async (hasInk, zoom) => {
    // The camera prefers the start of a wide element, so words at its end show that it follows them.
    const words = box(zoom ? 1090 : 24, 300, 150, 26);
    const film = open([[words, MAGENTA]]);
    const point = { x: words.x + 75, y: 313 };
    const facts = { lines: [words], zoom, ...(hasInk && { ink: words, point }) };
    film.say('Here is the plan for this week.', 3000, () => film.act('hover', box(24, 300, 1232, 26), facts));
    const { scan } = await film.shoot();
    const scales = await scan((frame) => scaleOf(frame, MAGENTA, words), { step: 8 });
    expect(scales).not.toContain(0);
    if (zoom) expect(Math.max(...scales) / scales[0]).toBeGreaterThan(1.5);
  },
);

test.each([
  ['portrait', { width: 360, height: 640 }],
  ['square', { width: 360, height: 360 }],
])('a %s video is mostly page, and pans to each action and to the result', async (_, size) => {
  const BLUE = [0, 0, 255];
  const parts = [...PAGE, [SEND, BLUE]];
  const film = type(open(parts).add({ type: 'caption', text: 'Send a note' }), parts);
  film
    .act('click', SEND, { ...FACTS, zoom: false })
    .showParts(DONE)
    .add(ASSERTION);
  const { edit, frame, scan } = await film.shoot({ size, cursor: false });
  const pageShare = (picture) => [PAPER, RED, GREY].reduce((sum, color) => sum + shareOf(picture, color), 0);
  expect(Math.min(...(await scan(pageShare, { step: 8 })))).toBeGreaterThan(0.55);
  const [fill, click] = edit.actions;
  // The typed text takes the first 324 px of the field. Its blank end may be out of view.
  const field = (await frame(fill.frame + 10)).findColor(RED, 80);
  expect(field.x).toBeGreaterThan(0);
  expect((field.width / field.height) * FIELD.height).toBeGreaterThanOrEqual(324);
  expect(scaleOf(await frame(click.frame), BLUE, SEND)).toBeGreaterThan(0);
  expect(legibleFrames(await scan(noticePx, { from: lastPicture(edit), step: STEP }))).toBeGreaterThanOrEqual(
    30,
  );
});
