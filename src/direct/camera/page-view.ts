/** The view between the wide shot and a close-up: the whole page fills the picture, and no text is cropped. */
import { contains, grow, type Rect, type Size, sizeToRect } from '../../util/geometry';
import type { DirectOptions } from '../input';
import { isReframed } from '../layout';
import type { FocusTarget } from './focus-target';
import { levelOf } from './levels';

/** A smaller zoom level is not worth a move. */
const LEAST_LEVEL = 1.15;
/** The view is this much smaller than the page, which keeps the window's round corners out of it. */
const INSET = 0.006;
/** By how much the page's shape may differ from the video's. */
const SHAPE_TOLERANCE = 0.01;

function viewInside(page: Rect, size: Size): Rect {
  const share = (1 - INSET) * Math.min(page.width / size.width, page.height / size.height);
  const [width, height] = [share * size.width, share * size.height];
  return { x: page.x + (page.width - width) / 2, y: page.y + (page.height - height) / 2, width, height };
}

/** Whether the view is the wide shot or the page's own, as opposed to a close-up. */
export function showsWholePage(view: Rect, { layout }: FocusTarget): boolean {
  return contains(grow(view, INSET * view.width), layout.page);
}

/** Undefined where the page has another shape than the video, nearly fills it already, or the options forbid it. */
export function pageView({ layout }: FocusTarget, { size, zoom }: DirectOptions): Rect | undefined {
  const { page } = layout;
  const mismatch = Math.abs(Math.log(page.width / page.height / (size.width / size.height)));
  if (!zoom || mismatch > SHAPE_TOLERANCE || isReframed(layout, size)) return undefined;
  const view = viewInside(page, size);
  const level = levelOf(view, size);
  const isAllowed = level >= LEAST_LEVEL && level <= (zoom.level ?? Infinity);
  return isAllowed && contains(sizeToRect(size), view) ? view : undefined;
}
