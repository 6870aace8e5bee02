/** Searches for the one view that serves a stretch of requests best. Rectangles are on the stage. */
import { clamp, contains, lerp, type Rect, type Size, sizeToRect, unionAll } from '../../util/geometry';
import { atSidebars, atWindowEdges, onWholePixels } from './framing';
import { cutsSidebar } from './framing-cost';
import { levelFor } from './levels';
import { levelsBetweenSidebars } from './positions';
import type { ShotRequest } from './shot-requests';

const LEVEL_STEPS = 4;
const COARSE_STEPS = 3;
const FINE_STEPS = 20;

/** A request with the cost of showing it in a view, for all of its time. */
export interface CostedRequest {
  request: ShotRequest;
  /** The close views that the camera may move to for it. */
  views: Rect[];
  costOf: (view: Rect) => number;
}

interface Scored {
  view: Rect;
  cost: number;
}

type Axis = 'x' | 'y';

/**
 * Where a view of this length may start and still hold `subject`: on the page, or else so that it ends with the
 * window or with the backdrop beside it. Anything between would leave a sliver.
 */
function startsAlong(
  axis: Axis,
  length: number,
  subject: Rect,
  { focusTarget: { layout, sidebars, topBars } }: ShotRequest,
  size: Size,
  steps: number,
): number[] {
  const extent = axis === 'x' ? 'width' : 'height';
  const { page } = layout;
  const [min, max] = [subject[axis] + subject[extent] - length, subject[axis]];
  const [first, last] = [Math.max(min, page[axis]), Math.min(max, page[axis] + page[extent] - length)];
  const onPage =
    first > last ? [] : Array.from({ length: steps + 1 }, (_, step) => lerp(first, last, step / steps));
  const starts = [
    ...onPage,
    ...atWindowEdges(axis, layout, length, size, [min, max]),
    ...(axis === 'x' ? atSidebars(subject, sidebars, length) : topBars.map(({ y, height }) => y + height)),
  ];
  return [
    ...new Set(
      starts.filter((at) => at >= min && at <= max).map((at) => clamp(at, 0, size[extent] - length)),
    ),
  ];
}

/** Undefined if no close-up holds all of the subjects. */
export function bestViewFor(stretch: readonly CostedRequest[], size: Size): Rect | undefined {
  const requests = stretch.map(({ request }) => request);
  const subject = unionAll(
    requests.flatMap((request) => (request.kind !== 'overview' && request.subject) || []),
  );
  const [first] = requests;
  if (!first || !subject || !contains(sizeToRect(size), subject)) return undefined;
  const closest = Math.min(levelFor(subject, size), Math.max(...requests.map(({ level }) => level)));
  const { loosest } = first.levels;
  if (closest < loosest) return undefined;

  // A view is given up as soon as it costs more than the best so far.
  const cheapest = (views: readonly Rect[], start?: Scored): Scored | undefined =>
    views.reduce((best, view) => {
      if (cutsSidebar(view, first.focusTarget.sidebars)) return best;
      let cost = 0;
      for (const { costOf } of stretch) if (cost < (best?.cost ?? Infinity)) cost += costOf(view);
      return best && best.cost <= cost ? best : { view, cost };
    }, start);
  const starts = (axis: Axis, view: Size, steps: number): number[] =>
    startsAlong(axis, axis === 'x' ? view.width : view.height, subject, first, size, steps);
  const levels = [
    ...Array.from({ length: LEVEL_STEPS + 1 }, (_, step) =>
      lerp(closest, loosest, (step / LEVEL_STEPS) ** 1.3),
    ),
    ...levelsBetweenSidebars(first, subject, size).filter((level) => level < closest && level > loosest),
  ];
  const coarse = [...new Set(levels)].map((level) => {
    const shape = { width: size.width / level, height: size.height / level };
    const ys = starts('y', shape, COARSE_STEPS);
    return starts('x', shape, COARSE_STEPS).flatMap((x) => ys.map((y) => ({ x, y, ...shape })));
  });
  let best = cheapest([...stretch.flatMap(({ views }) => views), ...coarse.flat()]);
  for (const axis of ['y', 'x'] as const) {
    if (!best) return undefined;
    const { view } = best;
    best = cheapest(
      starts(axis, view, FINE_STEPS).map((at) => ({ ...view, [axis]: at })),
      best,
    );
  }
  return best && onWholePixels(best.view, first.focusTarget.layout, size);
}
