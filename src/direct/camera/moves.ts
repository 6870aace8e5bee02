/** When a move of the camera starts, and whether it can be made at all. */
import { area, clamp, contains, grow, overlapArea, type Rect, rectCenter } from '../../util/geometry';
import type { Shot } from '../edit';
import { isReframed } from '../layout';
import type { Timeline } from '../timeline';
import { latestAt } from '../track';
import { shows } from './framing';
import { isWide } from './levels';
import { CUT_COST, isOpening, LEAST_MOVE, moveCost, shortestShotMs, sizeOfMove } from './move-cost';
import type { ShotRequest } from './shot-requests';
import { SETTLE_MS, viewAt } from './view';

const LEAD_MS = 450;
/** A pan may start this long before the last result has been read, because it starts slowly. */
const EARLY_PAN_MS = 200;
/** A scroll starts slowly and the camera quickly, so a pan that goes with one starts this much later. */
const PAN_INTO_SCROLL_MS = 170;
/** A move may start this soon after a press: it starts so slowly that the camera looks still at the release. */
const AFTER_PRESS_MS = 100;
/** How long the camera may wait for a shot to last long enough, while the next subject is out of view. */
const LONGEST_DELAY_MS = 250;

/** A cut that moves the view by less than this share makes the window twitch. */
const LEAST_CUT = 0.1;
/** A view that shares this much with the one before is near it. */
const NEAR_SHARE = 0.45;
/** Two pages have one line in the same place by chance. */
const SHARED_LINES = 2;

export interface Move {
  startFrame: number;
  /** How many frames later than it should the move starts. */
  delay: number;
  cost: number;
  isCut?: boolean;
}

/** Whether the request's pointer is in view at `frame`. */
export function showsPointer(
  { input }: Timeline,
  shots: readonly Shot[],
  { pointer }: ShotRequest,
  frame: number,
): boolean {
  if (!pointer) return true;
  const { fps, size } = input.options;
  const view = viewAt(shots, frame, fps, size);
  const tip = { ...rectCenter(pointer), width: 0, height: 0 };
  const room = Math.min(pointer.width / 4, tip.x, tip.y, size.width - tip.x, size.height - tip.y);
  return contains(grow(view, 1e-6), grow(tip, Math.max(0, room / 2)));
}

/** How many frames a move must run before the request's pointer is in view. */
function pointerLead(timeline: Timeline, from: Rect, to: Rect, request: ShotRequest): number {
  const move = [
    { startFrame: 0, view: from, jump: true },
    { startFrame: 0, view: to },
  ];
  let lead = 0;
  while (lead < timeline.frames(SETTLE_MS) && !showsPointer(timeline, move, request, lead)) lead++;
  return lead;
}

function preferredStart(timeline: Timeline, request: ShotRequest, isZoomIn: boolean, isPan: boolean): number {
  const { kind, approachFrame, frame, asked } = request;
  if (kind === 'pause') return frame;
  // A pan that starts before a scroll may move the page the other way first.
  if (request.focusTarget.scroll && isPan) return frame + timeline.frames(PAN_INTO_SCROLL_MS);
  const lead = frame - timeline.frames(LEAD_MS);
  // A result that is in view appears before the camera moves, and what a large change removes has gone.
  if (kind === 'assertion') return isZoomIn ? approachFrame : Math.min(approachFrame, lead);
  if (kind === 'overview' && isPan) return frame;
  if (kind !== 'action' || (isZoomIn && !asked)) return lead;
  // A pan travels with the cursor.
  return Math.min(lead, Math.max(approachFrame, frame - timeline.frames(SETTLE_MS)));
}

/** Whether both views show text that a page load left in place. A cut would make it jump. */
function sharesText(from: Rect, to: Rect, { keptLines = [] }: ShotRequest): boolean {
  return keptLines.filter((line) => contains(from, line) && contains(to, line)).length >= SHARED_LINES;
}

/** Plans the move from the shot `from` to the view `to` for a request. Undefined if it cannot be made. */
export function planMove(
  timeline: Timeline,
  from: Shot,
  to: Rect,
  request: ShotRequest,
  previous: ShotRequest | undefined,
): Move | undefined {
  const { size } = timeline.input.options;
  const frames = (ms: number): number => timeline.frames(ms);
  const { kind, frame, endFrame, subject, pointer } = request;
  const isNarrow = isReframed(request.focusTarget.layout, size);
  const [fromWide, toWide] = [from.view, to].map((view) => isWide(view, size));
  const isPan = !fromWide && !toWide;
  // A new page is seen whole before the camera moves in on it.
  if (kind === 'overview' && fromWide && !isNarrow) return undefined;

  const isInView = subject !== undefined && shows(from.view, subject, size, request.focusTarget.sidebars);
  const { zoom, pan } = sizeOfMove(from.view, to, size);
  if (isPan && isInView && pan < LEAST_MOVE && zoom < LEAST_MOVE && !request.asked) return undefined;
  // A pan under a page that fades in would show two pages in motion. The camera cuts, or else pans afterwards.
  const fade = isPan && kind === 'overview' ? request.focusTarget.fade : undefined;
  // For a result far away, the camera has time to pull out before a click instead. A narrow video cannot.
  const mayCut = isNarrow || (request.leadsToResult && !previous?.focusTarget.pointer);
  const isNear = request.leadsToResult && overlapArea(from.view, to) > NEAR_SHARE * area(to);
  if (fade && !mayCut && !isNear && !request.asked) return undefined;
  if (
    fade &&
    mayCut &&
    fade.startFrame > from.startFrame &&
    pan >= LEAST_CUT &&
    !sharesText(from.view, to, request)
  )
    return { startFrame: fade.startFrame, delay: 0, cost: CUT_COST, isCut: true };

  const press = latestAt(timeline.tracks.cursor.presses, frame - (pointer ? 1 : 0))?.startFrame ?? -Infinity;
  const earliest = Math.max(
    from.startFrame + 1,
    previous?.frame ?? 0,
    fade?.endFrame ?? 0,
    // The page must not slide under a drag.
    !isNarrow && previous?.focusTarget.gesture === 'drag' ? previous.focusTarget.gestureEndFrame : 0,
    press + (pointer ? 0 : frames(AFTER_PRESS_MS)),
  );
  // What the camera leaves must have been seen. A result takes over from its own action at once.
  const leaves =
    previous?.kind === 'overview'
      ? fromWide
      : previous?.kind === 'assertion' ||
        (previous?.subject && !toWide && !shows(to, previous.subject, size, previous.focusTarget.sidebars));
  const seenUntil = previous && leaves ? previous.endFrame - frames(EARLY_PAN_MS) : 0;
  const restedAt = isOpening(from)
    ? 0
    : from.startFrame + frames(shortestShotMs(request, previous, isNarrow));

  const preferred = Math.max(earliest, preferredStart(timeline, request, fromWide === true, isPan));
  let latest = Math.max(preferred, frame, endFrame - frames(SETTLE_MS));
  if (kind !== 'pause' && !fromWide && !isInView) {
    latest = Math.max(preferred, frame) + frames(LONGEST_DELAY_MS);
    if (pointer) latest = frame - pointerLead(timeline, from.view, to, request);
  } else if (request.asked) latest = Math.max(preferred, seenUntil);
  if (latest < earliest) return undefined;

  const calm = Math.max(seenUntil, restedAt);
  const startFrame = clamp(Math.max(preferred, calm), earliest, latest);
  const cost = moveCost(
    timeline,
    { from, to, startFrame, earlyFrames: calm - startFrame, isInView },
    request,
    previous,
  );
  return { startFrame, delay: Math.max(0, startFrame - preferred), cost };
}
