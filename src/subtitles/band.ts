import type { SubtitleStyle } from '../config/subtitles';
import { clamp, type Rect, type Size } from '../util/geometry';
import type { Cue } from './cue';
import { CHARACTER_EMS, type Metrics, metricsFor } from './metrics';
import { rulesFor } from './rules';
import { weightedLength } from './writing-system';

export type SubtitlePosition = 'bottom' | 'top' | 'center';

/**
 * Where the box around `lineCount` lines of text lies, in whole output pixels. At the top it starts no higher than
 * `limitY`, and at the bottom it ends no lower.
 */
export function boxAround(
  text: { widthPx: number; lineCount: number },
  size: Size,
  metrics: Metrics,
  position: SubtitlePosition,
  limitY?: number,
): Rect {
  const width = 2 * Math.ceil(text.widthPx / 2 + metrics.paddingXPx);
  const height = text.lineCount * metrics.lineHeightPx + 2 * metrics.paddingYPx;
  const room = size.height - height;
  const y = {
    top: Math.max(metrics.marginYPx, limitY ?? 0),
    center: room / 2,
    bottom: Math.min(room - metrics.marginYPx, (limitY ?? size.height) - height),
  }[position];
  const x = metrics.marginXPx + (size.width - 2 * metrics.marginXPx - width) * metrics.leftShare;
  return { x: Math.round(x), y: Math.round(clamp(y, 0, room)), width, height };
}

/**
 * Estimates the area that `cue` covers, without loading fonts. With no cue, estimates that of the largest possible
 * one.
 */
export function subtitleBand(
  size: Size,
  style: SubtitleStyle,
  position: SubtitlePosition,
  cue?: Pick<Cue, 'text'>,
  limitY?: number,
): Rect {
  const metrics = metricsFor(size, style);
  const lengths = cue
    ? cue.text.split('\n').map((line) => weightedLength(line, 1 / CHARACTER_EMS))
    : Array<number>(style.maxLines).fill(rulesFor(size, style).maxLineLength);
  const widthsPx = lengths.map((length) => length * CHARACTER_EMS * metrics.fontPx);
  const text = {
    widthPx: Math.min(metrics.maxTextWidthPx, Math.max(...widthsPx)),
    lineCount: widthsPx.reduce((sum, px) => sum + Math.max(1, Math.ceil(px / metrics.maxTextWidthPx)), 0),
  };
  return boxAround(text, size, metrics, position, limitY);
}
