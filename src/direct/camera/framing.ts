/** Where to put the camera for one shot. Everything here is on the stage. */
import {
  clamp,
  contains,
  distance,
  grow,
  intersection,
  lerp,
  type Rect,
  rectCenter,
  type Size,
  sizeToRect,
  union,
} from '../../util/geometry';
import type { Layout } from '../edit';
import { designScale, isReframed } from '../layout';
import { emptiness } from './emptiness';
import {
  bestCenter,
  type Composition,
  cutsPanel,
  cutsSidebar,
  framingCost,
  paneAround,
  withBackdrop,
  withRoom,
} from './framing-cost';
import { MARGIN } from './levels';

const COARSE_STEPS = 6;
const FINE_STEPS = 40;
/** In the units of `framingCost`: being off centre by a tenth of the view's width equals two or three cropped words. */
const OFF_CENTER_COST = 6000;
const EMPTY_COST = 1500;
const CUT_PANEL_COST = 700;
const CUT_SIDEBAR_COST = 1100;

interface Framing {
  view: Rect;
  cost: number;
}

/** Whether `view` shows `rect` with some room to spare. The stage's edges and a sidebar's border need none. */
export function shows(view: Rect, rect: Rect, size: Size, sidebars: readonly Rect[]): boolean {
  const padded = withRoom(rect, view.width * MARGIN * 0.5, view.height * MARGIN * 0.5, sidebars);
  return contains(grow(view, 1e-6), intersection(padded, sizeToRect(size)) ?? rect);
}

type Range = [min: number, max: number];

/** `range` narrowed to a preferred range or, if they do not overlap, its nearest end. */
function narrow([min, max]: Range, [preferredMin, preferredMax]: Range): Range {
  if (preferredMin > preferredMax) return [min, max];
  return [clamp(preferredMin, min, max), clamp(preferredMax, min, max)];
}

/** Where the view's left or top edge may lie. Earlier constraints take priority over later ones. */
function rangeAlong(
  axis: 'x' | 'y',
  composition: Composition,
  length: number,
  size: Size,
  covered: number,
  margin = MARGIN,
): Range {
  const extent = axis === 'x' ? 'width' : 'height';
  const { subject, context, layout } = composition;
  const holding = (rect: Rect, before: number, after: number): Range => [
    rect[axis] + rect[extent] + after * length - length,
    rect[axis] - before * length,
  ];
  const window = withBackdrop(layout, size);
  const centered = rectCenter(window)[axis] - length / 2;
  // Spare wallpaper goes below the window, where the subtitles are.
  const raised = clamp(window[axis] + window[extent] - length * (1 - covered), centered, window[axis]);
  const onWindow: Range =
    window[extent] > length ? [window[axis], window[axis] + window[extent] - length] : [raised, raised];
  const { page } = layout;
  const within = (rect: Rect): Range => [rect[axis], rect[axis] + rect[extent] - length];
  const pane = paneAround(subject, composition.sidebars, page);
  const middle = rectCenter(subject)[axis];
  return [
    // In a narrow video the stage is mostly wallpaper, so the view stays on the page, or else on the window.
    ...(isReframed(layout, size) ? [page[extent] >= length ? within(union(page, subject)) : onWindow] : []),
    [middle - length * (1 - MARGIN), middle - length * MARGIN] satisfies Range,
    subject[extent] > length
      ? ([middle - length / 2, middle - length / 2] satisfies Range)
      : holding(subject, 0, 0),
    holding(subject, margin, margin),
    ...(isReframed(layout, size) ? [within(pane)] : []),
    holding(context, MARGIN / 2, MARGIN / 2),
    holding(subject, margin, covered),
    onWindow,
  ].reduce(narrow, [0, size[extent] - length]);
}

/** The places in `range` at which the view ends with the page, with the window, or with the backdrop beside it. */
export function atWindowEdges(
  axis: 'x' | 'y',
  layout: Layout,
  length: number,
  size: Size,
  [min, max]: Range,
): number[] {
  const extent = axis === 'x' ? 'width' : 'height';
  return [layout.page, layout.outline, withBackdrop(layout, size)]
    .flatMap((rect) => [rect[axis], rect[axis] + rect[extent] - length])
    .filter((at) => at >= min - 1e-6 && at <= max + 1e-6);
}

/** The places at which a view of this width just leaves out a sidebar, on either side of `subject`. */
export function atSidebars(subject: Rect, sidebars: readonly Rect[], width: number): number[] {
  const middle = rectCenter(subject).x;
  return sidebars.map((bar) => (rectCenter(bar).x < middle ? bar.x + bar.width : bar.x - width));
}

/** The view at `level` with the lowest framing cost, among those roughly centred on the composition. */
export function chooseFraming(
  composition: Composition,
  level: number,
  size: Size,
  subtitleShare: number,
): Rect {
  const width = size.width / level;
  const height = size.height / level;
  const xRange = rangeAlong('x', composition, width, size, MARGIN);
  // A sidebar's border is a good place for the view's side, even where the context then has less room.
  const sideRange = rangeAlong(
    'x',
    { ...composition, context: composition.subject },
    width,
    size,
    MARGIN / 2,
    MARGIN / 2,
  );
  const yRange = rangeAlong('y', composition, height, size, Math.max(MARGIN, subtitleShare));
  const { subject, context, layout, sidebars } = composition;
  const framed = context.height < height ? context : subject;
  const aboveSubtitles = framed.y + framed.height - height * (1 - subtitleShare - MARGIN / 2);
  const center = bestCenter(context.width < width ? context : subject, sidebars, sizeToRect(size), width);
  const ideal = {
    x: clamp(center.x - width / 2, ...xRange),
    y: clamp(Math.max(rectCenter(framed).y - height / 2, aboveSubtitles), ...yRange),
  };
  const costOfView = framingCost(composition, designScale(size), subtitleShare);
  const empty = emptiness(composition);
  const scoreView = (x: number, y: number): Framing => {
    const view = { x, y, width, height };
    const offCenter = (distance(view, ideal) / width) ** 1.5;
    const cut =
      (cutsPanel(view, composition.panels) ? CUT_PANEL_COST : 0) +
      (cutsSidebar(view, sidebars) ? CUT_SIDEBAR_COST : 0);
    return { view, cost: costOfView(view) + cut + EMPTY_COST * empty(view) + OFF_CENTER_COST * offCenter };
  };
  const near = (range: Range, value: number, reach: number, steps: number): number[] => {
    const [min, max] = narrow(range, [value - reach, value + reach]);
    if (min === max) return [value];
    return [value, ...Array.from({ length: steps + 1 }, (_, step) => lerp(min, max, step / steps))];
  };
  const besideSidebars = atSidebars(subject, sidebars, width).filter(
    (x) =>
      (x >= sideRange[0] && x <= sideRange[1]) ||
      (x >= 0 && x <= size.width - width && shows({ ...ideal, x, width, height }, subject, size, sidebars)),
  );
  const xs = (steps: number): number[] => [
    ...near(xRange, ideal.x, width * 0.2, steps),
    ...besideSidebars,
    ...atWindowEdges('x', layout, width, size, sideRange),
  ];
  const ys = (steps: number): number[] => [
    ...near(yRange, ideal.y, height * 0.16, steps),
    ...atWindowEdges('y', layout, height, size, yRange),
  ];

  let best = cheapest(xs(COARSE_STEPS).flatMap((x) => ys(COARSE_STEPS).map((y) => scoreView(x, y))));
  // The fine search finds the gaps between lines of text.
  for (let round = 0; round < 2 && composition.lines.length > 0; round++) {
    const { y: searchedY } = best.view;
    best = cheapest([best, ...xs(FINE_STEPS).map((x) => scoreView(x, best.view.y))]);
    best = cheapest([best, ...ys(FINE_STEPS).map((y) => scoreView(best.view.x, y))]);
    if (best.view.y === searchedY) break;
  }
  return onWholePixels(best.view, layout, size);
}

/** With the page's corner on a whole output pixel, a picture at its own scale is shown unblurred. */
export function onWholePixels(view: Rect, { page }: Layout, size: Size): Rect {
  const level = size.width / view.width;
  const aligned = (axis: 'x' | 'y', most: number): number =>
    clamp(page[axis] - Math.round((page[axis] - view[axis]) * level) / level, 0, most);
  return { ...view, x: aligned('x', size.width - view.width), y: aligned('y', size.height - view.height) };
}

/** The option with the lowest cost; the first one on a tie. */
function cheapest<Option extends { cost: number }>(options: readonly Option[]): Option {
  return options.reduce((best, option) => (option.cost < best.cost ? option : best));
}
