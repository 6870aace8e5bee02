/** Decides which pages are drawn as a window over another, and where. */
import { EDITOR_ORIGIN, type EventOf, type Take, type TakeEvent } from '../take/schema';
import { area, clamp, grow, rectCenter, type Size } from '../util/geometry';
import { LEGIBLE_PX } from './camera/levels';
import type { Layout, PageScreen } from './edit';
import type { DirectOptions } from './input';
import { designScale, isReframed, pageScale } from './layout';

/** This share of the first window shows on each side of a popup. */
const MARGIN = 0.07;
/** How far a popup of a popup lies to the right and below, in pixels at 1080p. */
const CASCADE = 44;
/** The corner radius over a phone or a page without a frame, in pixels at 1080p. */
const CARD_RADIUS = 14;
const FONT_SIZE = { least: 12, usual: 16 };
const OPENING_ACTIONS = ['click', 'dblclick', 'tap', 'press'];

export interface Popup {
  openerId: number;
  /** Of the smallest text that the spec acts on or asserts, in CSS pixels. */
  fontSize?: number;
}

/**
 * For a take that names no opener, such as an older one: whether the page at `index` appears
 * straight after a press on `before`, to which the take then returns.
 */
function seemsOpenedBy(before: EventOf<'page'>, events: readonly TakeEvent[], index: number): boolean {
  const page = events[index] as EventOf<'page'>;
  const cause = events.findLast(({ type }, at) => at < index && (type === 'action' || type === 'transition'));
  return (
    cause?.type === 'action' &&
    OPENING_ACTIONS.includes(cause.kind) &&
    page.opener === undefined &&
    page.origin !== EDITOR_ORIGIN &&
    page.touch === before.touch &&
    events.some((event, at) => at > index && event.type === 'page' && event.id === before.id)
  );
}

/** The pages that another page opened, by id. */
export function findPopups({ events }: Take): Map<number, Popup> {
  const popups = new Map<number, Popup>();
  const seen = new Set<number>();
  let page: EventOf<'page'> | undefined;
  for (const [index, event] of events.entries()) {
    if (event.type === 'page') {
      const openerId = page && seemsOpenedBy(page, events, index) ? page.id : (event.opener ?? -1);
      if (!seen.has(event.id) && seen.has(openerId)) popups.set(event.id, { openerId });
      seen.add(event.id);
      page = event;
    } else if (page && (event.type === 'action' || event.type === 'assertion')) {
      const popup = popups.get(page.id);
      if (popup && event.fontSize)
        popup.fontSize = clamp(event.fontSize, FONT_SIZE.least, popup.fontSize ?? Infinity);
    }
  }
  return popups;
}

/** A screen's windows, from back to front. */
export function windowsOf(screen: PageScreen): PageScreen[] {
  return screen.behind ? [...windowsOf(screen.behind), screen] : [screen];
}

/** The layout of the window at the back, which holds every popup. */
export function baseLayoutOf(screen: PageScreen): Layout {
  return screen.behind ? baseLayoutOf(screen.behind) : screen.layout;
}

/** Places a popup over its opener. Undefined for a page that is no smaller than the window at the back: that is a tab. */
export function layOutPopup(
  viewport: Size,
  { fontSize = FONT_SIZE.usual }: Popup,
  opener: PageScreen,
  { size, zoom }: DirectOptions,
): Layout | undefined {
  const base = baseLayoutOf(opener);
  if (area(viewport) >= area(base.viewport)) return undefined;
  const unit = designScale(size);
  const bar = base.style === 'window' ? base.page.y - base.outline.y : 0;
  const room = grow(base.page, -MARGIN * base.page.width, -MARGIN * base.page.height);
  // A narrow video's camera is always close, so the text needs no enlarging there.
  const legible = zoom && isReframed(base, size) ? 0 : (LEGIBLE_PX * unit) / fontSize;
  const scale = Math.min(
    Math.max(pageScale(base), legible),
    room.width / viewport.width,
    Math.max(room.height - bar, room.height / 2) / viewport.height,
  );
  const [width, height] = [viewport.width * scale, viewport.height * scale + bar];
  const shift = (windowsOf(opener).length - 1) * CASCADE * unit;
  const limit = grow(base.page, -0.02 * base.page.width, -0.02 * base.page.height);
  const x = Math.min(rectCenter(room).x - width / 2 + shift, limit.x + limit.width - width);
  const y = Math.min(rectCenter(room).y - height / 2 + shift, limit.y + limit.height - height);
  return {
    style: base.style === 'window' ? 'window' : 'plain',
    viewport,
    page: { x, y: y + bar, width, height: height - bar },
    outline: { x, y, width, height },
    radius: base.style === 'window' || base.style === 'plain' ? base.radius : CARD_RADIUS * unit,
  };
}
