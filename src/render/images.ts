import fs from 'node:fs/promises';
import { type Canvas, createCanvas, type Image, loadImage, type SKRSContext2D } from '@napi-rs/canvas';
import type { Rect } from '../util/geometry';

export type Drawable = Image | Canvas;

/** `label` names the image in an error. */
export async function decodeImage(bytes: Uint8Array, label: string): Promise<Image> {
  try {
    const image = await loadImage(bytes);
    if (image.width > 0 && image.height > 0) return image;
    throw new Error('The image has no size.');
  } catch (cause) {
    throw new Error(`Cannot draw ${label}: it is not a whole PNG, JPEG, WebP or SVG image.`, { cause });
  }
}

let onePixel: Buffer | undefined;

/** Frees the pixels at once. The garbage collector would let several large pictures pile up first. */
export function freePixels(picture: Drawable): void {
  onePixel ??= createCanvas(1, 1).encodeSync('png');
  if ('src' in picture) picture.src = onePixel;
  else picture.width = 1;
}

export async function readImage(file: string, option: string): Promise<Image> {
  const bytes = await fs.readFile(file).catch((cause: Error) => {
    throw new Error(`Cannot read ${file}. Correct the option ${option}.`, { cause });
  });
  return decodeImage(bytes, `${file}, the option ${option}`);
}

/** Plain bilinear sampling is the sharpest and fastest, but it skips pixels below half size. */
export function drawScaled(context: SKRSContext2D, image: Drawable, rect: Rect): void {
  context.imageSmoothingQuality = rect.width < image.width / 2 ? 'medium' : 'low';
  context.drawImage(image, rect.x, rect.y, rect.width, rect.height);
}
