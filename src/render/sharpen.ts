/** An unsharp mask for pixels that a browser has enlarged. Pure. */
import type { Rect } from '../util/geometry';
import type { Pixels } from '../util/pixel-diff';

/** A sharpened pixel depends on those up to this far away. */
export const SHARPEN_REACH = 2;
const AMOUNT = 0.6;
/** What rounding can add to a sum of eight values, out of 255. */
const ROUNDING = 12;

/**
 * Whether five values in a line can come from a bilinear doubling. That puts four values round each original pixel, on
 * two lines that meet at it, so one of the two third differences is zero.
 */
function isDoubled(a: number, b: number, c: number, d: number, e: number): boolean {
  return Math.abs(a - d + 3 * (c - b)) <= ROUNDING || Math.abs(b - e + 3 * (d - c)) <= ROUNDING;
}

/**
 * Writes the sharpened `box` of `source`, whose content was enlarged by `ratio`, to `target`, a copy of `source`. No
 * value leaves the range of its neighbours, so edges get no halo. A pixel that is too sharp to have been enlarged, as
 * in the page's own text over a canvas, stays as it is.
 */
export function sharpen(
  { data, width, height }: Pixels,
  target: Uint32Array,
  box: Rect,
  ratio: number,
): void {
  const isDouble = Math.abs(ratio - 2) < 0.002;
  const steepest = 255 / ratio + ROUNDING;
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  const row = 4 * width;

  function sharpenPixel(index: number): number {
    let pixel = 0xff000000;
    for (let channel = 0; channel < 3; channel++) {
      const at = 4 * index + channel;
      const value = bytes[at] as number;
      const left = bytes[at - 4] as number;
      const right = bytes[at + 4] as number;
      const up = bytes[at - row] as number;
      const down = bytes[at + row] as number;
      const farLeft = bytes[at - 8] as number;
      const farRight = bytes[at + 8] as number;
      const farUp = bytes[at - 2 * row] as number;
      const farDown = bytes[at + 2 * row] as number;
      const least = Math.min(value, left, right, up, down);
      const most = Math.max(value, left, right, up, down);
      const isEnlarged = isDouble
        ? isDoubled(farLeft, left, value, right, farRight) && isDoubled(farUp, up, value, down, farDown)
        : most - value <= steepest && value - least <= steepest;
      if (!isEnlarged) return data[index] as number;
      const wanted = Math.round(value + AMOUNT * (4 * value - left - right - up - down));
      const limited =
        wanted < value
          ? Math.max(wanted, Math.min(least, farLeft, farRight, farUp, farDown))
          : Math.min(wanted, Math.max(most, farLeft, farRight, farUp, farDown));
      pixel |= limited << (8 * channel);
    }
    return pixel;
  }

  const start = Math.max(box.x, SHARPEN_REACH);
  const end = Math.min(box.x + box.width, width - SHARPEN_REACH);
  const bottom = Math.min(box.y + box.height, height - SHARPEN_REACH);
  for (let y = Math.max(box.y, SHARPEN_REACH); y < bottom; y++) {
    for (let index = y * width + start, last = y * width + end; index < last; index++) {
      const pixel = data[index];
      const isFlat =
        pixel === data[index - 1] &&
        pixel === data[index + 1] &&
        pixel === data[index - width] &&
        pixel === data[index + width];
      if (!isFlat) target[index] = sharpenPixel(index);
    }
  }
}
