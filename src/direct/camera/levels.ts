/** How close the camera may go. A level of 1 shows the whole stage. */
import { area, clamp, type Rect, type Size } from '../../util/geometry';
import type { DirectOptions } from '../input';
import { aspectMismatch, designScale, isReframed, pageScale } from '../layout';
import type { FocusTarget } from './focus-target';
import { isCenteredPanel } from './framing-cost';

/** Room between what must be seen and the edge of the view, as a share of the view. */
export const MARGIN = 0.04;
/** The font size at which text reads well, in pixels at 1080p. */
export const LEGIBLE_PX = 24;
/** Smaller text is hard to read in the widest shot. */
export const SMALL_TEXT_PX = 19;
/** Text of this size stands out without a close-up. */
export const HEADLINE_PX = 34;
/** A headline also takes this share of the page's width: one short word is easy to miss. */
export const HEADLINE_SHARE = 0.1;
/** A smaller zoom level looks like camera shake rather than a close-up. */
const LEAST_LEVEL = 1.3;
const LOOSEST_LEVEL = 1.15;
const SHARP_LEVELS = [1.35, 1.6] as const;
const CLOSEST_LEVEL = 2;
/** In a narrow video, the least share of the picture's height that the window fills. */
const LEAST_WINDOW_SHARE = 0.75;
/** Keeps rounding from showing a line of wallpaper, or from cropping what should just fit. */
const ROUNDING = 1.002;
const DEFAULT_FONT_SIZE = 16;
/** Smaller text on an icon is a badge or a shortcut, which need not be read. */
const LEAST_LABEL_SIZE = 12;
const LEAST_GUESSED_FONT_SIZE = 14;
const CANVAS_SHARE = 0.9;
/** The box of a line of text is about this much taller than its font size. */
const LINE_BOX = 1.17;

export interface Levels {
  /** The level of the widest shot: 1, except in a narrow video, which the page fills. */
  widest: number;
  /** A narrow video may stay this wide, with some wallpaper, between two shots that need it. */
  floor: number;
  /** The least level of a close-up. */
  least: number;
  /** The least level of a view of a control together with the picture that it changes. */
  loosest: number;
  /** The level of a close-up whose text is large enough. */
  usual: number;
  /** The level that makes the target's text legible, within the camera's limits. */
  legible: number;
  /** The level that suits a small subject. */
  closest: number;
  /** The size of the target's text at level 1, in pixels at 1080p. */
  textPx: number;
}

/** The closest level at which `rect` fits the view. */
export function levelFor(rect: Size, size: Size): number {
  return (1 - 2 * MARGIN) * Math.min(size.width / rect.width, size.height / rect.height);
}

export function levelOf(view: Rect, size: Size): number {
  return size.width / view.width;
}

export function isWide(view: Rect, size: Size): boolean {
  return view.width >= size.width;
}

/** On the stage. A target without text, such as an icon, takes the size of the page's usual text. */
function textHeight({ fontSize, lines, layout, ink }: FocusTarget): number {
  const isIcon = ink && ink.width < 1.5 * ink.height;
  if (fontSize)
    return (isIcon && fontSize < LEAST_LABEL_SIZE ? DEFAULT_FONT_SIZE : fontSize) * pageScale(layout);
  const median = lines.map(({ height }) => height).sort((a, b) => a - b)[lines.length >> 1];
  const scale = pageScale(layout);
  return median ? Math.max(median / LINE_BOX, LEAST_GUESSED_FONT_SIZE * scale) : DEFAULT_FONT_SIZE * scale;
}

export function levelsFor(focusTarget: FocusTarget, { zoom, size }: DirectOptions): Levels {
  const { layout, captureScale } = focusTarget;
  const option = zoom ? zoom.level : undefined;
  const { target, fontSize } = focusTarget;
  // A canvas has no text that needs a close-up, whatever the size of the text round it.
  const isCanvas = !fontSize && target && area(target) > CANVAS_SHARE * area(layout.page);
  const textPx = isCanvas ? LEGIBLE_PX : textHeight(focusTarget) / designScale(size);
  // The margin keeps rounding from leaving the text just short of its size.
  const needed = (1.01 * LEGIBLE_PX) / textPx;
  if (!isReframed(layout, size)) {
    const sharp = clamp(captureScale / pageScale(layout), ...SHARP_LEVELS);
    const closest = option ?? clamp(needed, sharp, CLOSEST_LEVEL);
    const legible = clamp(needed, 1, closest);
    return {
      widest: 1,
      floor: 1,
      least: Math.min(LEAST_LEVEL, closest),
      loosest: Math.min(LOOSEST_LEVEL, closest),
      usual: sharp,
      legible,
      closest,
      textPx,
    };
  }
  const usual = Math.max(1, (ROUNDING * size.height) / layout.page.height);
  const floor = Math.max(1, (LEAST_WINDOW_SHARE * size.height) / layout.outline.height);
  // Wallpaper shows only where the asserted result or a dialog then fits whole.
  const { kind, ink, group } = focusTarget;
  const whole = kind === 'assertion' ? ink : group && isCenteredPanel(group, layout.page) ? group : undefined;
  const fit = whole ? levelFor(whole, size) / ROUNDING : 0;
  const widest = fit >= floor ? Math.min(usual, fit) : usual;
  const closest =
    option === undefined
      ? clamp(needed, usual, Math.max(usual, CLOSEST_LEVEL) * 1.2)
      : Math.max(widest, option * aspectMismatch(layout, size) ** 0.42);
  return {
    widest,
    floor,
    least: widest,
    loosest: widest,
    usual,
    legible: clamp(needed, widest, closest),
    closest,
    textPx,
  };
}
