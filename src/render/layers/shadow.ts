import { type Canvas, createCanvas, type SKRSContext2D } from '@napi-rs/canvas';
import { grow, type Rect } from '../../util/geometry';
import { fillRound, withShadow } from '../shapes';

/** How far the shadow reaches, in pixels at 1080p. */
export const SHADOW_REACH = 130;

const LAYERS = [
  { blur: 70, drop: 30, opacity: 0.22 },
  { blur: 28, drop: 12, opacity: 0.14 },
  { blur: 8, drop: 3, opacity: 0.12 },
];
/** A blur is slow and has no detail, so it is made once, at this fraction of 1080p, and stretched. */
const DETAIL = 0.5;
/** Enough for a window and its popups. */
const SHADOWS_KEPT = 4;

function blurred(width: number, height: number, radius: number): Canvas {
  const reach = SHADOW_REACH * DETAIL;
  const context = createCanvas(width + 2 * reach, height + 2 * reach).getContext('2d');
  // The shape is drawn off the canvas, or its colour would show through the device's antialiased edge.
  const offCanvasX = context.canvas.width;
  context.shadowOffsetX = offCanvasX;
  for (const { blur, drop, opacity } of LAYERS) {
    withShadow(context, { blur: blur * DETAIL, drop: drop * DETAIL, opacity }, () =>
      fillRound(context, { x: reach - offCanvasX, y: reach, width, height }, radius, '#000000'),
    );
  }
  return context.canvas;
}

export class Shadow {
  private readonly images = new Map<string, Canvas>();

  /** `unit` is output pixels for each pixel at 1080p, with the camera's zoom. */
  draw(context: SKRSContext2D, outline: Rect, radius: number, unit: number): void {
    const [width = 0, height = 0, corner = 0] = [outline.width, outline.height, radius].map((length) =>
      // The small offset stops floating-point errors in the zoom from changing how a length ending in .5 rounds.
      Math.round((length / unit) * DETAIL + 1e-3),
    );
    const key = `${width} ${height} ${corner}`;
    const image = this.images.get(key) ?? blurred(width, height, corner);
    this.images.set(key, image);
    for (const oldest of [...this.images.keys()].slice(0, -SHADOWS_KEPT)) this.images.delete(oldest);

    const outer = grow(outline, SHADOW_REACH * unit);
    const hidden = grow(outline, -radius - 2);
    context.save();
    context.beginPath();
    context.rect(Math.floor(outer.x), Math.floor(outer.y), Math.ceil(outer.width), Math.ceil(outer.height));
    context.rect(
      Math.ceil(hidden.x),
      Math.ceil(hidden.y),
      Math.max(0, Math.floor(hidden.width)),
      Math.max(0, Math.floor(hidden.height)),
    );
    context.clip('evenodd');
    context.imageSmoothingQuality = 'low';
    context.drawImage(image, outer.x, outer.y, outer.width, outer.height);
    context.restore();
  }
}
