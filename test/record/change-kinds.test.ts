import { createCanvas } from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { classifyRegion } from '../../src/record/capture/change-kinds';
import { pageAddress } from '../../src/record/capture/page-address';
import { area, contains, grow } from '../../src/util/geometry';
import { changedRegions } from '../../src/util/pixel-diff';

const fill = (color, x, y, width, height) => (context) => {
  context.fillStyle = color;
  context.fillRect(x, y, width, height);
};
/** Upright strokes, as a line of text has. */
const words =
  (x, y, width, color = '#222') =>
  (context) => {
    for (let at = 0; at < width; at += 6) fill(color, x + at, y, 2, 12)(context);
  };
const table = Array.from({ length: 20 }, (_, row) =>
  words(40, 40 + 24 * row, row === 10 || row === 11 ? 200 : 700),
);

function changes(before, after, ratio = 1) {
  const [from, to] = [before, after].map((steps) => {
    const [width, height] = [800 * ratio, 600 * ratio];
    const context = createCanvas(width, height).getContext('2d');
    context.scale(ratio, ratio);
    for (const step of [fill('#fff', 0, 0, 800, 600), ...steps]) step(context);
    return { width, height, data: new Uint32Array(context.getImageData(0, 0, width, height).data.buffer) };
  });
  return changedRegions(from, to, 24 * ratio).flatMap((region) => classifyRegion(from, to, region, ratio));
}

test.each([
  ['new text', [], [words(10, 10, 60)], 'appeared'],
  ['other text', [words(10, 10, 60)], [words(13, 10, 30)], 'appeared'],
  ['another colour', [fill('#f00', 9, 9, 40, 40)], [fill('#8f8', 9, 9, 40, 40)], 'appeared'],
  ['a large plain box', [], [fill('#00f', 50, 50, 600, 400)], 'appeared'],
  ['a full table', [], table, 'appeared'],
  [
    'a shadow that is rounded differently',
    [],
    [fill('#fdfdfd', 9, 9, 700, 1), fill('#fdfdfd', 9, 9, 1, 500)],
    'ticks',
  ],
  ['a pale panel', [], [fill('#fdfdfd', 9, 9, 700, 500)], 'appeared'],
  ['removed text', [words(10, 10, 60)], [], 'vanished'],
  ['a removed pale box', [fill('#eee', 9, 9, 40, 40)], [], 'vanished'],
  ['text that fades out', [words(10, 10, 60)], [words(10, 10, 60, '#555')], 'vanished'],
  ['a table that gives way to a plain panel', table, [fill('#123', 20, 20, 760, 560)], 'vanished'],
])('%s has its kind', (_, before, after, kind) => {
  expect(changes(before, after).map((change) => change.kind)).toEqual([kind]);
});

test.each([
  ['an emptied table', [], 1],
  ['an emptied table at 1.5×', [], 1.5],
  ['a dark panel', [fill('#888', 20, 20, 760, 560)], 1],
  ['a dimmed page', [...table, fill('#0008', 0, 0, 800, 600)], 1],
])('a little new text in %s gets a box of its own', (_, behind, ratio) => {
  const found = changes(table, [...behind, words(303, 294, 90, '#000')], ratio);
  const [ink, ...others] = found.filter(({ kind }) => kind === 'appeared');
  const text = { x: 303, y: 294, width: 86, height: 12 };
  expect(others).toEqual([]);
  expect(contains(ink, text) && contains(grow(text, 3), ink)).toBe(true);
  expect(found.reduce((sum, box) => sum + area(box), 0)).toBeGreaterThanOrEqual(698 * 468);
});

test.each([
  ['https://ann:pw@shop.example:8443/a/b?token=1#top', 'https://shop.example:8443', '/a/b'],
  ['http://127.0.0.1:51234/', 'http://localhost', '/'],
  ['http://[::1]:3000/cart;jsessionid=ABC/pay', 'http://localhost', '/cart/pay'],
  ['http://acme.localhost:3000/?a=1#/orders/7?key=2', 'http://acme.localhost', '/#/orders/7'],
  ['https://a.example/#/done/access_token=abc&x=1', 'https://a.example', '/#/done'],
  ['https://a.example/#access_token=abc', 'https://a.example', '/'],
  ['file:///home/ann/a.html', undefined, undefined],
  ['blob:https://a.example/1234', undefined, undefined],
])('the address of %s', (url, origin, path) => {
  expect(pageAddress(url)).toEqual({ origin, pathname: path });
});
