import type { SubtitleStyle } from '../config/subtitles';
import type { Size } from '../util/geometry';

/** A style's lengths, in the pixels of one output. */
export interface Metrics {
  /** How much of the free width lies to the left of the text: 0, a half, or 1. */
  leftShare: number;
  fontPx: number;
  lineHeightPx: number;
  paddingXPx: number;
  paddingYPx: number;
  radiusPx: number;
  outlinePx: number;
  borderPx: number;
  shadowBlurPx: number;
  marginXPx: number;
  marginYPx: number;
  maxTextWidthPx: number;
}

/** The mean width of a Latin character, in ems, with some to spare. */
export const CHARACTER_EMS = 0.54;

export function isPortrait(size: Size): boolean {
  return size.height > size.width;
}

export function metricsFor(size: Size, style: SubtitleStyle): Metrics {
  const scale = Math.min(size.width, size.height) / 1080;
  const fontPx = (style.fontSize ?? (isPortrait(size) ? 54 : 38)) * scale;
  const paddingXPx = (style.box ? style.box.padding : 0) * scale;
  const marginXPx = style.marginHorizontal * scale;
  // Phone apps draw their own captions and buttons over the bottom of a full-height video.
  const defaultMargin = size.height > size.width * 1.5 ? 280 : 30;
  return {
    leftShare: { left: 0, center: 0.5, right: 1 }[style.align],
    fontPx,
    lineHeightPx: Math.round(fontPx * 1.32),
    paddingXPx,
    paddingYPx: Math.round(paddingXPx / 2),
    radiusPx: (style.box ? style.box.radius : 0) * scale,
    outlinePx: (style.outline?.width ?? (style.box ? 0 : 3)) * scale,
    borderPx: Math.max(1, Math.round(2 * scale)),
    shadowBlurPx: (style.shadow?.blur ?? 0) * scale,
    marginXPx,
    marginYPx: (style.marginVertical ?? defaultMargin) * scale,
    maxTextWidthPx: size.width - 2 * (marginXPx + paddingXPx),
  };
}
