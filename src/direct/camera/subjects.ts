/** Finds the part of a target, or of what changed, that is worth looking at. Rectangles are on the stage. */
import {
  area,
  clamp,
  contains,
  grow,
  intersection,
  overlapArea,
  type Rect,
  rectCenter,
  type Size,
  union,
  unionAll,
} from '../../util/geometry';
import type { Layout } from '../edit';
import { pageScale } from '../layout';
import type { FocusTarget, TimedChange } from './focus-target';
import { paneAround } from './framing-cost';
import { levelFor } from './levels';

/** In CSS pixels: the largest counter, how near its target it still counts, the largest icon, and the tallest status bar. */
const COUNTER = { width: 150, height: 26, reach: 160 };
const ICON = 40;
const STATUS_BAR = { height: 32, gap: 10 };
const FRAGMENT_GAP = { x: 90, y: 10 };
/** A smaller change than this, in square CSS pixels, is a dot or a caret. */
export const SPECK_AREA = 100;
/** An element that takes more of the page's width than this is often blank for most of it. */
const WIDE_SHARE = 0.4;
/** A side panel takes at most this share of the page's width, and at least that share of its height. */
const SIDE_PANEL = { width: 0.2, height: 0.5 };
/** In CSS pixels: how far to the left of its field a label may start. */
const LABEL_REACH = 220;
const MAIN_SHARE = 0.92;
const MOST = 0.6;
/** A picture takes at least this share of the page, and text at most that share of it. */
const PICTURE = { ofPage: 0.06, text: 0.03 };

export function around(...rects: (Rect | undefined)[]): Rect | undefined {
  return unionAll(rects.filter((rect) => rect !== undefined));
}

export function isSameBox(a: Rect, b: Rect | undefined): boolean {
  return b !== undefined && overlapArea(a, b) > 0.8 * Math.max(area(a), area(b));
}

/** Whether a change is so large that the viewer sees another page. */
export function isPageSized(rect: Rect, { page }: Layout): boolean {
  return area(rect) > 0.5 * area(page);
}

export function isInStatusBar(rect: Rect, layout: Layout): boolean {
  const above = (y: number): number => (layout.page.y + layout.page.height - y) / pageScale(layout);
  return above(rect.y) <= STATUS_BAR.height && above(rect.y + rect.height) <= STATUS_BAR.gap;
}

/** The bounds of the text in `rect`. */
export function textIn(rect: Rect, lines: readonly Rect[]): Rect | undefined {
  return unionAll(lines.filter((line) => overlapArea(line, rect) > 0.7 * area(line)));
}

/** Whether a region that was drawn is a chart or an image: sizeable, and with next to no text. */
export function isPicture(rect: Rect, lines: readonly Rect[], layout: Layout): boolean {
  // A tall region with few words is more often a panel of tools.
  if (rect.height > rect.width) return false;
  if (lines.length === 0 || area(rect) < PICTURE.ofPage * area(layout.page) || isPageSized(rect, layout))
    return false;
  return lines.reduce((sum, line) => sum + overlapArea(line, rect), 0) < PICTURE.text * area(rect);
}

/** The text to the left of a field, on its row. */
export function labelBeside({ target, lines, sidebars, layout }: FocusTarget): Rect | undefined {
  if (!target) return undefined;
  const reach = Math.min(
    LABEL_REACH * pageScale(layout),
    target.x - paneAround(target, sidebars, layout.page).x,
  );
  const beside = { x: target.x - reach, y: target.y, width: reach, height: target.height };
  return unionAll(
    lines.filter((line) => line.x + line.width <= target.x && overlapArea(line, beside) > 0.5 * area(line)),
  );
}

/** The tallest line near the top of the page. */
export function titleOf(lines: readonly Rect[], { page }: Layout): Rect | undefined {
  const top = lines.filter(({ y }) => y < page.y + page.height / 5);
  return top.toSorted((a, b) => b.height - a.height)[0];
}

/** A wide, low box such as a row is reduced to its text. A tall one may hold a chart, and stays whole. */
export function withoutBlank(rect: Rect, lines: readonly Rect[], { page }: Layout): Rect {
  const isRow = rect.width > WIDE_SHARE * page.width && rect.height < 0.2 * page.height;
  const text = isRow ? textIn(rect, lines) : undefined;
  return text ? { ...rect, x: text.x, width: text.width } : rect;
}

/** The target, or its ink where the rest of it is mostly blank. A canvas that fills the page says nothing. */
export function visiblePart({ target, ink, lines, layout }: FocusTarget): Rect | undefined {
  if (target && isPageSized(ink ?? target, layout)) return undefined;
  if (!target || !ink) return ink ?? (target && withoutBlank(target, lines, layout));
  const isLarge = target.width > WIDE_SHARE * layout.page.width || target.height > 0.4 * layout.page.height;
  return isLarge ? ink : union(target, ink);
}

/** Joins small changes that lie side by side in one frame, such as words or the outline of a shape. */
export function joinFragments(changes: readonly TimedChange[], layout: Layout): TimedChange[] {
  const scale = pageScale(layout);
  const isSmall = (rect: Rect): boolean => isCounterSized(rect, layout);
  const joined: TimedChange[] = [];
  for (const change of changes.filter(isSmall).sort((a, b) => a.frame - b.frame || a.x - b.x)) {
    const reach = grow(change, FRAGMENT_GAP.x * scale, FRAGMENT_GAP.y * scale);
    const near = joined
      .slice(-20)
      .find((other) => other.frame === change.frame && intersection(other, reach));
    if (near) Object.assign(near, union(near, change));
    else joined.push({ ...change });
  }
  return [...changes.filter((rect) => !isSmall(rect)), ...joined].sort((a, b) => a.frame - b.frame);
}

function isCounterSized(rect: Rect, layout: Layout): boolean {
  const [width, height] = [rect.width / pageScale(layout), rect.height / pageScale(layout)];
  return (width <= COUNTER.width && height <= COUNTER.height) || Math.max(width, height) <= ICON;
}

/** Leaves out a status bar, and counters and icons that are far from both the target and every larger change. */
export function withoutCounters<Region extends Rect>(
  changes: readonly Region[],
  focusTarget: FocusTarget,
): Region[] {
  const { pointer, layout } = focusTarget;
  const scale = pageScale(layout);
  const isSmall = (rect: Rect): boolean => isCounterSized(rect, layout) || isInStatusBar(rect, layout);
  const own = around(visiblePart(focusTarget), pointer);
  const near = own && grow(own, COUNTER.reach * scale);
  const larger = unionAll(changes.filter((rect) => !isSmall(rect)));
  const kept = changes.filter(
    (rect) => !isSmall(rect) || [near, larger].some((region) => region && intersection(region, rect)),
  );
  if (kept.length > 0) return kept;
  // With nothing else to see, small changes that lie together are the result, such as a short message.
  return changes.filter((rect) => area(rect) > SPECK_AREA * scale ** 2 && !isInStatusBar(rect, layout));
}

/** Leaves out a tall panel at the page's left or right side, such as a drawing's properties, if anything else changed. */
export function withoutSidePanel(
  regions: readonly Rect[],
  { page }: Pick<Layout, 'page'>,
  leastHeight = SIDE_PANEL.height,
): readonly Rect[] {
  const width = SIDE_PANEL.width * page.width;
  for (const x of [page.x, page.x + page.width - width]) {
    const isInside = (rect: Rect): boolean => contains({ ...page, x, width }, rect);
    const [panel, rest] = [unionAll(regions.filter(isInside)), regions.filter((rect) => !isInside(rect))];
    if (panel && panel.height > leastHeight * page.height && rest.length > 0) return rest;
  }
  return regions;
}

/** The bounds of what these targets drew by dragging on a canvas that fills the page. */
export function drawnBy(focusTargets: readonly FocusTarget[]): Rect | undefined {
  return unionAll(
    focusTargets.flatMap(({ gesture, target, changes, gestureEndFrame, layout }) => {
      if (gesture !== 'drag' || !target || !isPageSized(target, layout)) return [];
      return withoutSidePanel(
        changes.filter(({ frame }) => frame < gestureEndFrame),
        layout,
      );
    }),
  );
}

/** The regions that make up nearly all of the changed area, the largest first. The rest are strays, such as a focus ring. */
export function mainRegions(rects: readonly Rect[]): Rect[] {
  const distinct: Rect[] = [];
  // A region that changes in many frames counts once.
  for (const rect of rects.toSorted((a, b) => area(b) - area(a)))
    if (!distinct.some((other) => overlapArea(other, rect) > 0.9 * area(rect))) distinct.push(rect);
  let rest = MAIN_SHARE * distinct.reduce((sum, rect) => sum + area(rect), 0);
  return distinct.filter((rect) => {
    const isMain = rest > 0;
    rest -= area(rect);
    return isMain;
  });
}

/** The part of `rect` that fits the view at `level`: the part with `anchor` in it, or else where reading starts. */
export function cropToFit(rect: Rect, level: number, size: Size, anchor?: Rect): Rect {
  const fit = levelFor(size, size) / level / 1.001;
  const [width, height] = [Math.min(rect.width, size.width * fit), Math.min(rect.height, size.height * fit)];
  const start = { x: rect.x, y: rect.y, width, height };
  if (!anchor || contains(start, anchor)) return start;
  const center = rectCenter(anchor);
  return {
    x: clamp(center.x - width / 2, rect.x, rect.x + rect.width - width),
    y: clamp(center.y - height / 2, rect.y, rect.y + rect.height - height),
    width,
    height,
  };
}

/** `rect` with as many of `others` as fit the view at `level`. Earlier ones come first. */
export function addWhileFitting(rect: Rect, others: readonly Rect[], level: number, size: Size): Rect {
  return others.reduce((all, other) => {
    const wider = union(all, other);
    return levelFor(wider, size) >= level - 1e-9 ? wider : all;
  }, rect);
}

/** What an assertion is about: its ink or, where that is too large to read, its words or what changed inside it. */
export function assertedPart(focusTarget: FocusTarget, level: number, size: Size): Rect | undefined {
  const {
    target,
    ink: whole = visiblePart(focusTarget) ?? target,
    match,
    changes,
    lines,
    layout,
  } = focusTarget;
  if (!whole || !target || levelFor(whole, size) >= level) return whole;
  const ink = (match && intersection(withoutBlank(match, lines, layout), whole)) ?? whole;
  if (levelFor(ink, size) >= level) return ink;
  const inside = changes.flatMap((rect) => intersection(withoutBlank(rect, lines, layout), ink) ?? []);
  const changed = unionAll(inside);
  // A change that takes most of the ink's width and height is read with the rest, such as its icon or label.
  const isMost = changed && changed.width > MOST * ink.width && changed.height > MOST * ink.height;
  return changed && !isMost ? changed : ink;
}
