import type { SubtitleStyle } from '../config/subtitles';
import { clamp, type Rect, type Size } from '../util/geometry';
import type { Cue } from './cue';
import { CHARACTER_EMS, type Metrics, metricsFor } from './metrics';
import { rulesFor } from './rules';
import { weightedLength } from './writing-system';

export type SubtitlePosition = 'bottom' | 'top' | 'center';

/** A cue as it is drawn into the video. */
export interface DrawnCue extends Pick<Cue, 'text' | 'words'> {
  /** For a step's caption: its number, drawn in a disc before the text. */
  step?: number;
  /** Puts the box at that side, in place of the centre. */
  side?: 'left' | 'right';
}

/** In ems: the width of a step's disc, and the width that it takes along with the gap before the text. */
export const STEP_DISC = { width: 1.1, room: 1.4 };

/**
 * Where the box around `lineCount` lines of text lies, in whole output pixels. At the top it starts no higher than
 * `limitY`, and at the bottom it ends no lower.
 */
export function boxAround(
  text: Pick<DrawnCue, 'step' | 'side'> & { widthPx: number; lineCount: number },
  size: Size,
  metrics: Metrics,
  position: SubtitlePosition,
  limitY?: number,
): Rect {
  const discPx = text.step ? STEP_DISC.room * metrics.fontPx : 0;
  const width = 2 * Math.ceil((text.widthPx + discPx) / 2 + metrics.paddingXPx);
  const leftShare = text.side ? Number(text.side === 'right') : metrics.leftShare;
  const height = text.lineCount * metrics.lineHeightPx + 2 * metrics.paddingYPx;
  const room = size.height - height;
  const y = {
    top: Math.max(metrics.marginYPx, limitY ?? 0),
    center: room / 2,
    bottom: Math.min(room - metrics.marginYPx, (limitY ?? size.height) - height),
  }[position];
  const x = metrics.marginXPx + (size.width - 2 * metrics.marginXPx - width) * leftShare;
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
  cue?: DrawnCue,
  limitY?: number,
): Rect {
  const metrics = metricsFor(size, style);
  const lengths = cue
    ? cue.text.split('\n').map((line) => weightedLength(line, 1 / CHARACTER_EMS))
    : Array<number>(style.maxLines).fill(rulesFor(size, style).maxLineLength);
  const widthsPx = lengths.map((length) => length * CHARACTER_EMS * metrics.fontPx);
  const text = {
    step: cue?.step,
    side: cue?.side,
    widthPx: Math.min(metrics.maxTextWidthPx, Math.max(...widthsPx)),
    lineCount: widthsPx.reduce((sum, px) => sum + Math.max(1, Math.ceil(px / metrics.maxTextWidthPx)), 0),
  };
  return boxAround(text, size, metrics, position, limitY);
}
