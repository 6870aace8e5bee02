/** Makes the pictures of the keys between two captures, by adding the glyphs of the second to the first. */
import { area, type Rect, union } from '../../util/geometry';
import { encodePart, type Pixels } from '../../util/pixel-diff';

/** A pixel with this share of the strongest contrast is part of a glyph. The others are its smoothed edge. */
const SOLID_SHARE = 0.4;
/** How far a glyph can reach past the caret, as a share of the caret's height. */
const OVERHANG = 0.15;
/** If more of the line than this has changed, so has its background. */
const MAX_CHANGED_SHARE = 0.7;
const NONE = -1;

export interface Line {
  /** The caret's x after each key, in the pixels' own coordinates. */
  carets: number[];
  caretHeight: number;
  isRtl: boolean;
}

function contrastOf(a: number, b: number): number {
  const along = (shift: number) => Math.abs(((a >> shift) & 255) - ((b >> shift) & 255));
  return Math.max(along(0), along(8), along(16));
}

/**
 * The key that draws each changed pixel; `carets.length` for a later one. A connected shape stays whole, so that a
 * kerned or slanted glyph is not cut at the caret. Glyphs that touch are cut there.
 */
function assignPixels(contrast: Uint8Array, width: number, { carets, caretHeight, isRtl }: Line): Int16Array {
  const keys = new Int16Array(contrast.length).fill(NONE);
  const solid = Math.max(1, SOLID_SHARE * contrast.reduce((most, value) => Math.max(most, value), 0));
  const forward = isRtl ? -1 : 1;
  const along = (at: number) => ((at % width) + 0.5) * forward;
  const keyAt = (position: number) => carets.filter((caret) => caret * forward <= position).length;

  /** Adds to `pixels` all that are connected to them and reach `least`, the nearest first. */
  function spread(pixels: number[], least: number): number[] {
    for (const at of pixels) {
      const x = at % width;
      for (const next of [at - width, at + width, x > 0 ? at - 1 : -1, x + 1 < width ? at + 1 : -1]) {
        if (keys[next] !== NONE || (contrast[next] as number) < least) continue;
        keys[next] = keys[at] as number;
        pixels.push(next);
      }
    }
    return pixels;
  }

  const shapes: number[][] = [];
  for (let at = 0; at < contrast.length; at++) {
    if (keys[at] !== NONE || (contrast[at] as number) < solid) continue;
    keys[at] = 0;
    const shape = spread([at], solid);
    const start = shape.reduce((least, pixel) => Math.min(least, along(pixel)), Infinity);
    const end = shape.reduce((most, pixel) => Math.max(most, along(pixel)), -Infinity);
    const reach = Math.min(OVERHANG * caretHeight, (end - start) / 2);
    for (const pixel of shape)
      keys[pixel] = keyAt(Math.min(Math.max(along(pixel), start + reach), end - reach));
    shapes.push(shape);
  }
  // Each edge pixel goes with the nearest shape. Faint marks that stand alone go by their place.
  spread(shapes.flat(), 1);
  for (let at = 0; at < contrast.length; at++)
    if (keys[at] === NONE && contrast[at]) keys[at] = keyAt(along(at));
  return keys;
}

/**
 * One patch for each caret, to lay over the one before; a space has none. Returns `undefined` if more than text has
 * changed on the line.
 */
export function revealGlyphs(
  before: Pixels,
  after: Pixels,
  line: Line,
): ((Rect & { image: Buffer }) | undefined)[] | undefined {
  const { width, height } = before;
  if (after.width !== width || after.height !== height) return undefined;
  const contrast = Uint8Array.from(before.data, (pixel, at) => contrastOf(pixel, after.data[at] as number));
  if (contrast.filter(Boolean).length > MAX_CHANGED_SHARE * area(before)) return undefined;
  const pixelsOfKeys = line.carets.map((): number[] => []);
  assignPixels(contrast, width, line).forEach((key, at) => void pixelsOfKeys[key]?.push(at));

  const shown = { width, height, data: before.data.slice() };
  return pixelsOfKeys.map((pixels) => {
    if (pixels.length === 0) return undefined;
    for (const at of pixels) shown.data[at] = after.data[at] as number;
    const dots = pixels.map((at) => ({ x: at % width, y: Math.floor(at / width), width: 1, height: 1 }));
    const box = dots.reduce(union);
    return { ...box, image: encodePart(shown, box) };
  });
}
