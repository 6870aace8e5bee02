/** Canvases that a picture shows enlarged. */
import { createCanvas } from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { Pictures } from '../../src/render/pictures';
import { capturedSource, pictureSource } from '../../src/take/picture-sources';

const viewport = { width: 40, height: 20 };
const canvases = [{ x: 0, y: 0, width: 30, height: 20, scale: 1 }];

/** The page at 1×: blue bars on grey, the last of them outside the canvas. */
function bars(...lefts: number[]) {
  const context = createCanvas(40, 20).getContext('2d');
  context.fillStyle = 'rgb(200, 200, 200)';
  context.fillRect(0, 0, 40, 20);
  context.fillStyle = 'rgb(40, 80, 160)';
  for (const left of [...lefts, 33]) context.fillRect(left, 3, 4, 8);
  return context.canvas;
}

/** The page as it is captured at rest, from `left` on, with faint text of its own over the canvas. */
function doubled(page, left = 0, width = 80) {
  const context = createCanvas(width, 40).getContext('2d');
  context.translate(-left, 0);
  context.drawImage(page, 0, 0, 80, 40);
  context.fillStyle = 'rgb(120, 120, 120)';
  context.fillRect(10.5, 30, 2, 6);
  return context.canvas.encodeSync('png');
}

const blobs = {
  one: doubled(bars(5)),
  two: doubled(bars(5, 15)),
  patch: doubled(bars(5, 15), 29, 10),
  moving: bars(5, 15).encodeSync('png'),
};
const PICTURES = [
  { image: 'one' },
  { image: 'patch', patch: { base: 0, x: 29, y: 0 } },
  { image: 'two' },
  { image: 'moving' },
].map((picture) => ({ viewport, changed: [], canvases, ...picture }));

function open(toSource = pictureSource, list = PICTURES) {
  const sources = Object.fromEntries(list.map((picture, index) => [index, toSource(picture, String)]));
  const pictures = new Pictures(sources, async (id) => blobs[id]);
  /** The red values of a row. */
  const read = async (index: number, y = 12) => {
    const context = createCanvas(80, 40).getContext('2d');
    context.drawImage(await pictures.get(String(index)), 0, 0);
    return [...context.getImageData(0, y, 80, 1).data].filter((_, at) => at % 4 === 0);
  };
  return { pictures, read };
}

test('a canvas gets steeper edges, with no halo and the same flat colours', async () => {
  const [soft, sharp] = [await open(capturedSource).read(0), await open().read(0)];
  expect(soft.slice(7, 13)).toEqual([200, 200, 160, 80, 40, 40]);
  expect(sharp.slice(7, 13)).toEqual([200, 200, 184, 56, 40, 40]);
  expect(sharp.slice(60)).toEqual(soft.slice(60));
});

test("the page's own text over a canvas stays as it is", async () => {
  const soft = await open(capturedSource).read(0, 33);
  expect(new Set(soft).size).toBeGreaterThan(2);
  expect(await open().read(0, 33)).toEqual(soft);
});

test('a patch, a whole picture and a frame of fast motion show a canvas alike', async () => {
  const { read, pictures } = open();
  const whole = await read(2);
  await read(0);
  expect(await read(1)).toEqual(whole);
  expect(await open().read(1)).toEqual(whole);
  expect(await read(3)).toEqual(whole);
  expect(await pictures.difference('0', '1')).toEqual([{ x: 27, y: 0, width: 14, height: 40 }]);
});

test('a patch that ends a canvas ends its sharpening everywhere', async () => {
  const { read, pictures } = open(pictureSource, [PICTURES[0], { ...PICTURES[1], canvases: undefined }]);
  await read(0);
  expect(await read(1)).toEqual(await open(capturedSource).read(2));
  expect(await pictures.difference('0', '1')).toBeUndefined();
});
