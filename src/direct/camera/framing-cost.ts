/** Scores how badly a view is framed. Costs are in pixels at 1080p, weighted by how visible each flaw is. */
import {
  area,
  clamp,
  contains,
  grow,
  overlapArea,
  type Point,
  type Rect,
  rectCenter,
  type Size,
} from '../../util/geometry';
import type { Layout } from '../edit';
import { designScale, isReframed } from '../layout';

/** The margin that text needs, in line heights. With less, it looks cropped although it is whole. */
const TEXT_MARGIN = { beside: 0.6, above: 0.25, aboveHeading: 0.6 };
/** A line this much taller than the page's usual one is a heading. A cropped one is noticed that much more. */
const HEADING = { height: 1.45, weight: 4 };
/** A sentence is this many times as wide as high. It counts within this share of the page's height above a subject. */
const SENTENCE = { heights: 25, reach: 0.35 };
/** How much backdrop shows beside the window in a close-up, if any does. Much less looks like a mistake. */
const BACKDROP = { wide: 50, narrow: 36, least: 32 };
const STRIP_COST = { thin: 500, lone: 100 };
/** The space wanted above the context, as a share of the view's height. */
const HEADROOM = 0.07;
/** The part of the view's width that subtitles usually take. Their text does not count, so a new line moves no shot. */
export const SUBTITLE_WIDTH = 0.45;
/** A side of the view that lies this near a sidebar's border, as a share of the view's width, is on the border. */
const SIDEBAR_SLACK = 0.002;

/** What a view should show. Rectangles are on the stage. */
export interface Composition {
  layout: Layout;
  /** Wholly in view, and above the subtitles where the stage allows. */
  subject: Rect;
  /** Wholly in view if it fits. */
  context: Rect;
  /** Text that the edges should not cross. */
  lines: readonly Rect[];
  /** Dialogs, toolbars and forms, which should be wholly in view or wholly out of it. */
  panels: readonly Rect[];
  /** Columns that the view's sides should not run through. */
  sidebars: readonly Rect[];
}

/** A rectangle by its edges. The planner compares millions of these, so they all have one shape. */
export interface Edges {
  left: number;
  top: number;
  right: number;
  bottom: number;
  weight: number;
}

export function toEdges({ x, y, width, height }: Rect, weight = 1): Edges {
  return { left: x, top: y, right: x + width, bottom: y + height, weight };
}

function cropCost(view: Edges, { left, top, right, bottom, weight }: Edges): number {
  const height = Math.min(view.bottom, bottom) - Math.max(view.top, top);
  if (height <= 0) return 0;
  const width = Math.min(view.right, right) - Math.max(view.left, left);
  if (width <= 0) return 0;
  // A line that has lost its start cannot be read at all.
  const sideCost = left < view.left ? 7 : 5;
  const lineHeight = bottom - top;
  const cutAtSide = width < right - left - 1 ? sideCost * lineHeight : 0;
  return weight * (cutAtSide + (height < lineHeight - 1 ? Math.min(1.5 * width, 8 * lineHeight) : 0));
}

/** Whether `rect` is a sizeable box in the middle of the page, as a dialog is. */
export function isCenteredPanel(rect: Rect, page: Rect): boolean {
  const offset = Math.abs(rectCenter(rect).x - rectCenter(page).x);
  return area(rect) > 0.05 * area(page) && offset < 0.02 * page.width;
}

/** The lines that are much taller than the page's usual one. A box that is not long is an icon or a picture. */
export function headingsIn(lines: readonly Rect[], leastHeights = 3): Rect[] {
  const usual = lines.map(({ height }) => height).sort((a, b) => a - b)[lines.length >> 1] ?? 0;
  return lines.filter(
    ({ width, height }) => height > HEADING.height * usual && width > leastHeights * height,
  );
}

/** The long lines above the subject in its pane, such as the question that a button answers. */
export function sentencesNear(subject: Rect, lines: readonly Rect[], pane: Rect): Rect[] {
  const top = subject.y - SENTENCE.reach * pane.height;
  return lines.filter(
    (line) =>
      line.width > SENTENCE.heights * line.height &&
      line.y > top &&
      line.y < subject.y &&
      contains(pane, line),
  );
}

/** The window, and the backdrop that a close-up may show round it. */
export function withBackdrop(layout: Layout, size: Size): Rect {
  return grow(layout.outline, BACKDROP[isReframed(layout, size) ? 'narrow' : 'wide'] * designScale(size));
}

/** The depth of the backdrop on each side of the view where some shows. */
export function backdropStrips(view: Rect, outline: Rect): number[] {
  return [
    outline.x - view.x,
    outline.y - view.y,
    view.x + view.width - outline.x - outline.width,
    view.y + view.height - outline.y - outline.height,
  ].filter((gap) => gap > 0.01);
}

/** Returns a function that gives the cost of a view of this composition. Lower is better. */
export function framingCost(
  { layout, context, lines, panels, sidebars }: Composition,
  unit: number,
  subtitleShare: number,
): (view: Rect) => number {
  const { outline, page } = layout;
  const headings = headingsIn(lines);
  const paddedLines = lines.map((line) => {
    const isHeading = headings.includes(line);
    const above = isHeading ? TEXT_MARGIN.aboveHeading : TEXT_MARGIN.above;
    const padded = withRoom(line, line.height * TEXT_MARGIN.beside, line.height * above, sidebars);
    return toEdges(padded, isHeading ? HEADING.weight : 1);
  });
  // A centred dialog or form looks wrong off centre, so cropped text around it counts for less.
  const isDialog = isCenteredPanel(context, page) && panels.some((panel) => overlapArea(panel, context) > 0);
  const textWeight = isDialog ? 0.1 : 1;
  const barHeight = page.y - outline.y;
  const windowButtons = toEdges({ x: outline.x, y: outline.y, width: 2 * barHeight, height: barHeight });

  return (view) => {
    let cost = 0;
    const edges = toEdges(view);
    for (const line of paddedLines) cost += textWeight * cropCost(edges, line);
    if (layout.style === 'window') cost += cropCost(edges, windowButtons);
    if (view.y > outline.y + 0.01 && view.y < page.y - 0.01) cost += 6 * barHeight;
    const strips = backdropStrips(view, outline);
    for (const gap of strips) if (gap < BACKDROP.least * unit) cost += STRIP_COST.thin * unit;
    // With no corner of the window in view, backdrop does not look like a frame.
    if (strips.length === 1) cost += STRIP_COST.lone * unit;

    const headroom = context.y - view.y;
    if (headroom >= 0) cost += 4 * Math.max(0, HEADROOM * view.height - headroom);

    const width = view.width * SUBTITLE_WIDTH;
    const height = view.height * subtitleShare;
    const subtitles = {
      x: view.x + (view.width - width) / 2,
      y: view.y + view.height - height,
      width,
      height,
    };
    cost += (8 * overlapArea(subtitles, context)) / clamp(context.width, 1, width);
    return cost / unit;
  };
}

/** Whether the view's edge crosses a panel that is small enough to be shown whole. */
export function cutsPanel(view: Rect, panels: readonly Rect[]): boolean {
  return panels.some((panel) => {
    const shown = overlapArea(view, panel) / area(panel);
    return panel.width < 0.9 * view.width && panel.height < 0.9 * view.height && shown > 0 && shown < 0.999;
  });
}

/** The part of the page between the sidebars to the left and to the right of `subject`. */
export function paneAround(subject: Rect, sidebars: readonly Rect[], page: Rect): Rect {
  const middle = rectCenter(subject).x;
  const x = Math.max(page.x, ...sidebars.map((bar) => bar.x + bar.width).filter((end) => end <= middle));
  const end = Math.min(
    page.x + page.width,
    ...sidebars.map((bar) => bar.x).filter((start) => start > middle),
  );
  return { ...page, x, width: end - x };
}

/** `rect` with a margin. The margin ends at a sidebar's border, where the page has left what room it wants. */
export function withRoom(rect: Rect, beside: number, above: number, sidebars: readonly Rect[]): Rect {
  const padded = grow(rect, beside, above);
  const pane = paneAround(rect, sidebars, padded);
  return contains(pane, rect) ? pane : padded;
}

/**
 * Where the middle of a view of this width should be: on `rect`, but moved to stay in its pane. Where that is too
 * narrow, the view takes in the right sidebar, because the left one is usually a menu.
 */
export function bestCenter(rect: Rect, sidebars: readonly Rect[], bounds: Rect, width: number): Point {
  const { x, y } = rectCenter(rect);
  const pane = [sidebars, sidebars.filter((bar) => bar.x < x)]
    .map((bars) => paneAround(rect, bars, bounds))
    .find((each) => each.width >= width);
  return { x: pane ? clamp(x, pane.x + width / 2, pane.x + pane.width - width / 2) : x, y };
}

/** Whether the view's left or right side runs through a sidebar. */
export function cutsSidebar(view: Rect, sidebars: readonly Rect[]): boolean {
  const slack = SIDEBAR_SLACK * view.width;
  return [view.x, view.x + view.width].some((side) =>
    sidebars.some(({ x, width }) => side > x + slack && side < x + width - slack),
  );
}

/** Whether the view's top leaves less than half of a bar of the page's header. */
export function cutsTopBar(view: Rect, topBars: readonly Rect[]): boolean {
  return topBars.some(({ y, height }) => view.y > y + height / 2 && view.y < y + height - 0.5);
}
