import { expect, test } from 'vitest';
import { box } from '../direct/staging';
import { Film } from './film';

const VIEWPORT = { width: 640, height: 360 };
const BUTTON = box(20, 10, 60, 24);

function page(paper, ink, over = (_context) => {}) {
  return (context) => {
    context.fillStyle = paper;
    context.fillRect(0, 0, 1280, 720);
    context.fillStyle = ink;
    for (let y = 60; y < 500; y += 40) context.fillRect(60, y, 500, 6);
    over(context);
  };
}

const fill = (context, color, ...rect) => {
  context.fillStyle = color;
  context.fillRect(...rect);
};
const dialog = (color) => (context) => {
  fill(context, 'rgba(0, 0, 0, 0.8)', 0, 0, 1280, 720);
  fill(context, color, 490, 280, 300, 160);
};
const LIGHT = page('#ffffff', '#111111');
const DARK = page('#16181d', '#eeeeee');

async function shootBar(film) {
  const { edit, frame, open } = await film.shoot({ zoom: false, cursor: false });
  const { outline } = edit.tracks.screens[0].screen.layout;
  const barAt = async (index, renderer?) => {
    const [red] = (await frame(index, renderer)).pixel(Math.round(outline.x + 80), Math.round(outline.y + 6));
    return red < 128 ? 'dark' : 'light';
  };
  return { edit, barAt, open };
}

test.each([
  ['dark', 'a dark page', DARK],
  ['dark', 'a dark page behind a dialog', page('#16181d', '#eeeeee', dialog('#30333a'))],
  [
    'light',
    'a dark header',
    page('#ffffff', '#111111', (context) => fill(context, '#111111', 0, 0, 1280, 240)),
  ],
  ['light', 'a light page behind a dialog', page('#ffffff', '#111111', dialog('#ffffff'))],
])('the window bar is %s over %s', async (expected, _, look) => {
  const { barAt } = await shootBar(new Film(VIEWPORT).show(look));
  expect(await barAt(-1)).toBe(expected);
});

test('the window bar follows a change of theme, however the frame is reached', async () => {
  const film = new Film(VIEWPORT)
    .show(LIGHT)
    .act('click', BUTTON)
    .show(DARK, 'result')
    .patch(BUTTON, '#ffffff');
  const { barAt, open } = await shootBar(film);
  expect([await barAt(0), await barAt(-1), await barAt(-1, await open())]).toEqual(['light', 'dark', 'dark']);
});

test('the window bar stays light through a scroll to a dark section', async () => {
  const { barAt } = await shootBar(new Film(VIEWPORT).show(LIGHT).show(DARK, 'scroll'));
  expect(await barAt(-1)).toBe('light');
});
