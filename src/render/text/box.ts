/** Draws the box and the shadow behind a subtitle, and the number of a step. */
import type { SKRSContext2D } from '@napi-rs/canvas';
import type { LookOptions } from '../../config/look';
import type { SubtitleStyle } from '../../config/subtitles';
import { STEP_DISC } from '../../subtitles/band';
import type { Metrics } from '../../subtitles/metrics';
import type { TextDirection } from '../../subtitles/writing-system';
import { grow, type Rect } from '../../util/geometry';
import { readableTextColor } from '../color';
import { cssFont } from './fonts';

export function castShadow(context: SKRSContext2D, color: string, metrics: Metrics): void {
  context.shadowColor = color;
  context.shadowBlur = metrics.shadowBlurPx;
  context.shadowOffsetY = metrics.shadowBlurPx / 3;
}

function trace(context: SKRSContext2D, { x, y, width, height }: Rect, radiusPx: number): void {
  context.beginPath();
  context.roundRect(x, y, width, height, Math.max(0, radiusPx));
}

export function drawBox(
  context: SKRSContext2D,
  rect: Rect,
  box: Exclude<SubtitleStyle['box'], false>,
  metrics: Metrics,
  shadowColor?: string,
): void {
  context.save();
  context.globalAlpha *= box.opacity;
  context.save();
  if (shadowColor) castShadow(context, shadowColor, metrics);
  context.fillStyle = box.color;
  trace(context, rect, metrics.radiusPx);
  context.fill();
  context.restore();
  context.strokeStyle = box.borderColor;
  context.lineWidth = metrics.borderPx;
  trace(context, grow(rect, -metrics.borderPx / 2), metrics.radiusPx - metrics.borderPx / 2);
  context.stroke();
  context.restore();
}

/** The number keeps a short caption, such as "Save", from looking like one of the page's buttons. */
export function drawStepDisc(
  context: SKRSContext2D,
  step: number,
  { box, direction }: { box: Rect; direction: TextDirection },
  { fontPx, paddingXPx }: Metrics,
  brand: LookOptions['brand'],
): void {
  const radius = (STEP_DISC.width * fontPx) / 2;
  const inset = 0.75 * paddingXPx + radius;
  const [x, y] = [direction === 'rtl' ? box.x + box.width - inset : box.x + inset, box.y + box.height / 2];
  const label = String(step);
  const sizePx = fontPx * Math.min(0.68, 1.2 / label.length);
  context.save();
  context.fillStyle = brand.color;
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
  context.font = cssFont({ sizePx, weight: 700 }, label);
  context.fillStyle = brand.textColor ?? readableTextColor(brand.color);
  context.textAlign = 'center';
  context.textBaseline = 'alphabetic';
  context.fillText(label, x, y + 0.36 * sizePx);
  context.restore();
}
