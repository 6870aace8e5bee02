/** A picture with its canvases sharpened. The original stays as it is, so patches give the same pixels as a whole picture. */
import { isDeepStrictEqual } from 'node:util';
import { type Canvas, createCanvas, type SKRSContext2D } from '@napi-rs/canvas';
import { LIMITS } from '../take/limits';
import type { SoftCanvases } from '../take/picture-sources';
import { area, grow, intersection, type Rect, sizeToRect, snapOutward, unionAll } from '../util/geometry';
import { type Drawable, freePixels } from './images';
import { SHARPEN_REACH, sharpen } from './sharpen';

/**
 * A frame of fast motion is kept at 1×. It is doubled, as the browser does for a picture at rest, so that a canvas does
 * not turn soft whenever the page moves.
 */
function needsDoubling(picture: Drawable, { viewportWidth }: SoftCanvases): boolean {
  return picture.width <= viewportWidth && 4 * area(picture) <= LIMITS.picturePixels;
}

/** Sharpens the canvases within `part` of `source`, and writes that part to `target`, which may be the same. */
function sharpenPart(source: SKRSContext2D, target: SKRSContext2D, part: Rect, canvases: SoftCanvases): void {
  const whole = sizeToRect(source.canvas);
  const read = intersection(grow(part, SHARPEN_REACH), whole);
  if (!read) return;
  const { width, height } = read;
  const image = source.getImageData(read.x, read.y, width, height);
  const sharp = new Uint32Array(image.data.buffer, image.data.byteOffset, width * height);
  const soft = { width, height, data: sharp.slice() };
  for (const { ratio, ...box } of inPixels(canvases, whole.width))
    sharpen(soft, sharp, { ...box, x: box.x - read.x, y: box.y - read.y }, ratio);
  target.putImageData(image, read.x, read.y, part.x - read.x, part.y - read.y, part.width, part.height);
}

/** The boxes in a picture of this width, each with how much its bitmap is enlarged there. */
function inPixels(
  { viewportWidth, boxes }: SoftCanvases,
  pictureWidth: number,
): (Rect & { ratio: number })[] {
  const by = pictureWidth / viewportWidth;
  return boxes.map(({ x, y, width, height, scale }) => ({
    ...snapOutward({ x: x * by, y: y * by, width: width * by, height: height * by }, 1),
    ratio: by / scale,
  }));
}

export class SharpCopy {
  /** Whether the copy has twice the size of the original. */
  isDoubled = false;
  private context: SKRSContext2D | undefined;
  private canvases: SoftCanvases | undefined;
  private patched: Rect[] = [];

  /** Call it for each patch that is laid on the original. */
  notePatch(rect: Rect): void {
    if (this.context) this.patched.push(rect);
  }

  /** Brings the copy up to date with `original`. */
  update(original: Drawable, canvases: SoftCanvases): Canvas {
    const changed = unionAll(this.patched.splice(0));
    const { context } = this;
    if (context && isDeepStrictEqual(canvases, this.canvases)) {
      if (!changed) return context.canvas;
      if ('getContext' in original && !this.isDoubled) {
        const part = intersection(grow(changed, SHARPEN_REACH), sizeToRect(original));
        if (part) sharpenPart(original.getContext('2d'), context, part, canvases);
        return context.canvas;
      }
    }
    return this.redraw(original, canvases);
  }

  free(): void {
    if (this.context) freePixels(this.context.canvas);
    this.context = undefined;
  }

  private redraw(original: Drawable, canvases: SoftCanvases): Canvas {
    this.free();
    this.isDoubled = needsDoubling(original, canvases);
    const factor = this.isDoubled ? 2 : 1;
    const canvas = createCanvas(original.width * factor, original.height * factor);
    const context = canvas.getContext('2d', { alpha: false });
    context.imageSmoothingQuality = 'low';
    context.drawImage(original, 0, 0, canvas.width, canvas.height);
    const bounds = unionAll(inPixels(canvases, canvas.width));
    const part = bounds && intersection(bounds, sizeToRect(canvas));
    if (part) sharpenPart(context, context, part, canvases);
    this.context = context;
    this.canvases = canvases;
    return canvas;
  }
}
