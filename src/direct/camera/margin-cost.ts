/** Scores the room that a close-up leaves round its subject and beside the page's text, in the units of `viewCost`. */
import { clamp, contains, grow, intersection, type Rect } from '../../util/geometry';
import { paneAround } from './framing-cost';
import type { ShotRequest } from './shot-requests';

/** A narrow view has little room to give, and would lose the labels beside a field for it. */
const AT_EDGE = { assertion: 700, narrowAssertion: 260, other: 220 };
/** Added for a subject that has next to no room. */
const JAMMED = { from: 0.6, cost: 700 };
/** The room that a subject wants between it and the view's edges, as a share of the view. */
const EDGE_ROOM = { x: 0.07, y: 0.18 };
/** For text that starts at the view's left side. The gaps are shares of the view's width. */
const CRAMPED = { cost: 220, fullGap: 0.015, noGap: 0.035 };
/** For text that reaches one side of the view, for each share of its width that is blank at the other, beyond `free`. */
const LOPSIDED = { cost: 1000, gap: 0.06, free: 0.15 };

/** From 0 to 1: how much of the room that the subject could have the view leaves out. */
function edgeCloseness(view: Rect, subject: Rect, page: Rect): number {
  const room = (axis: 'x' | 'y', extent: 'width' | 'height'): number =>
    clamp((view[extent] - subject[extent]) / 2.5, 1, EDGE_ROOM[axis] * view[extent]);
  const [roomX, roomY] = [room('x', 'width'), room('y', 'height')];
  const wanted = intersection(grow(subject, roomX, roomY), page) ?? subject;
  const missing = Math.max(
    (view.x - wanted.x) / roomX,
    (wanted.x + wanted.width - view.x - view.width) / roomX,
    (view.y - wanted.y) / roomY,
    (wanted.y + wanted.height - view.y - view.height) / roomY,
  );
  return clamp(missing, 0, 1);
}

/** The blank share of the view's width to the left and to the right of the text in it. */
function sideGaps(view: Rect, lines: readonly Rect[]): [left: number, right: number] {
  let [left, right] = [view.width, view.width];
  for (const { x, y, width, height } of lines) {
    if (y + height < view.y || y > view.y + view.height || x + width < view.x || x > view.x + view.width)
      continue;
    left = Math.min(left, x - view.x);
    right = Math.min(right, view.x + view.width - x - width);
  }
  return [left / view.width, right / view.width];
}

/** `bounds` is as far as a view may reach: the page, or the backdrop round it. */
export function marginCost(
  { kind, level, lines, item, focusTarget: { sidebars, layout } }: ShotRequest,
  subject: Rect,
  bounds: Rect,
  { isNarrow, isDialog }: { isNarrow: boolean; isDialog: boolean },
): (view: Rect) => number {
  const atEdge = AT_EDGE[kind !== 'assertion' ? 'other' : isNarrow ? 'narrowAssertion' : 'assertion'];
  const room = paneAround(subject, sidebars, bounds);
  const pane = paneAround(subject, sidebars, layout.page);
  const content = [subject, ...lines.filter((line) => contains(pane, line))];
  const all = [subject, ...lines];
  return (view) => {
    const closeness = level > 1 ? edgeCloseness(view, item ?? subject, room) : 0;
    if (isNarrow) return atEdge * closeness;
    const jammed = JAMMED.cost * Math.max(0, (closeness - JAMMED.from) / (1 - JAMMED.from));
    // Text behind a dialog is not read.
    if (isDialog) return atEdge * closeness + jammed;
    const [start] = sideGaps(view, content);
    const [left, right] = sideGaps(view, all);
    const canGoLeft = left < LOPSIDED.gap && view.x > layout.page.x;
    const canGoRight = right < LOPSIDED.gap && view.x + view.width < layout.page.x + layout.page.width;
    return (
      atEdge * closeness +
      jammed +
      CRAMPED.cost * clamp((CRAMPED.noGap - start) / (CRAMPED.noGap - CRAMPED.fullGap), 0, 1) +
      LOPSIDED.cost * Math.max(0, (canGoLeft ? right : canGoRight ? left : 0) - LOPSIDED.free)
    );
  };
}
