/** When a move of the camera starts, and what it costs in the units of `viewCost`. */
import { clamp, contains, distance, grow, type Rect, rectCenter } from '../../util/geometry';
import type { Shot } from '../edit';
import { isReframed } from '../layout';
import type { Timeline } from '../timeline';
import { latestAt } from '../track';
import { shows } from './framing';
import { levelOf } from './levels';
import { showsWholePage } from './page-view';
import type { ShotRequest } from './shot-requests';
import { isSameBox } from './subjects';
import { SETTLE_MS, viewAt } from './view';

const LEAD_MS = 450;
/** From the start of one move to the start of the next. */
const SHORTEST_SHOT_MS = { automatic: 2000, narrow: 1500, beforeAssertion: 1100 };
/** A pan may start this long before the last result has been read, because it starts slowly. */
const EARLY_PAN_MS = 200;
/** A scroll starts slowly and the camera quickly, so a pan that goes with one starts this much later. */
const PAN_INTO_SCROLL_MS = 170;
/** A move may start this soon after a press: it starts so slowly that the camera looks still at the release. */
const AFTER_PRESS_MS = 100;
/** How long the camera may wait for a shot to last long enough, while the next subject is out of view. */
const LONGEST_DELAY_MS = 250;

const MOVE_COST = {
  any: 120,
  cut: 180,
  zoom: 100,
  anyPan: 130,
  pan: 40,
  zoomWhilePanning: 15,
  nudge: 600,
  slightZoom: 160,
  betweenWideViews: 400,
  toSubjectInView: 50,
  reversal: 70,
  pump: 100,
  panBack: 300,
  outFromResult: 500,
};
/** Going in and out again within this time costs `reversal` for each second that is missing. */
const REVERSAL_MS = 3200;
/** A pan by less than this share of the view looks like a correction. */
const NUDGE = 0.18;
/** So does a zoom by less than this share, from a close-up to the whole page or back. */
const SLIGHT_ZOOM = 0.2;
/** A pan or a zoom by less than this share is not made for a subject that is in view. */
const LEAST_MOVE = 0.06;
/** A cut that moves the view by less than this share makes the window twitch. */
const LEAST_CUT = 0.1;
/** Two pages have one line in the same place by chance. */
const SHARED_LINES = 2;
/** For cutting a shot or a subject short: once, and for each second. */
const HURRY_COST = { any: 120, perSecond: 500 };

export interface Move {
  startFrame: number;
  /** How many frames later than it should the move starts. */
  delay: number;
  cost: number;
  isCut?: boolean;
}

/** The first shot after a camera reset has no move before it that the next must keep its distance from. */
const isOpening = ({ jump, isCut }: Shot): boolean => Boolean(jump && !isCut);

/** The added cost of a move that soon undoes the one before it: in and out, out and in, or a pan there and back. */
export function undoCost(
  { input }: Timeline,
  [first, middle, last]: [Shot, Shot, Shot],
  { focusTarget }: ShotRequest,
): number {
  const missingSeconds = REVERSAL_MS / 1000 - (last.startFrame - middle.startFrame) / input.options.fps;
  if (missingSeconds <= 0) return 0;
  const [fromWide, viaWide, toWide] = [first, middle, last].map(({ view }) =>
    showsWholePage(view, focusTarget),
  );
  if (fromWide === toWide && (fromWide || viaWide)) return MOVE_COST.pump * missingSeconds;
  const arePans = !fromWide && !viaWide && !toWide && !middle.isCut && !last.isCut;
  const away = ({ view }: Shot): number => distance(rectCenter(view), rectCenter(last.view));
  return arePans && away(first) < away(middle) / 2 ? MOVE_COST.panBack : 0;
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
  if (request.focusTarget.isScroll && isPan) return frame + timeline.frames(PAN_INTO_SCROLL_MS);
  const lead = frame - timeline.frames(LEAD_MS);
  if (kind === 'assertion') return Math.min(approachFrame, lead);
  if (kind !== 'action' || (isZoomIn && !asked)) return lead;
  // A pan travels with the cursor.
  return Math.min(lead, Math.max(approachFrame, frame - timeline.frames(SETTLE_MS)));
}

function shortestShotMs(request: ShotRequest, previous: ShotRequest | undefined, isNarrow: boolean): number {
  if (request.focusTarget.zoom || previous?.focusTarget.zoom || request.focusTarget.isZoomTarget) return 0;
  if (request.kind === 'assertion') return SHORTEST_SHOT_MS.beforeAssertion;
  return SHORTEST_SHOT_MS[isNarrow ? 'narrow' : 'automatic'];
}

/** Whether both views show text that a page load left in place. A cut would make it jump. */
function sharesText(from: Rect, to: Rect, request: ShotRequest, previous: ShotRequest | undefined): boolean {
  const inBoth = (line: Rect): boolean => contains(from, line) && contains(to, line);
  const before = previous?.lines.filter(inBoth) ?? [];
  return request.lines.filter((line) => before.some((old) => isSameBox(line, old))).length >= SHARED_LINES;
}

/** Plans the move from the shot `from` to the view `to` for a request. Undefined if it cannot be made. */
export function planMove(
  timeline: Timeline,
  from: Shot,
  to: Rect,
  request: ShotRequest,
  previous: ShotRequest | undefined,
): Move | undefined {
  const { size, fps } = timeline.input.options;
  const frames = (ms: number): number => timeline.frames(ms);
  const { kind, frame, endFrame, subject, pointer } = request;
  const isNarrow = isReframed(request.focusTarget.layout, size);
  const [fromLevel, toLevel] = [levelOf(from.view, size), levelOf(to, size)];
  const [fromWide, toWide] = [from.view, to].map((view) => showsWholePage(view, request.focusTarget));
  const isPan = !fromWide && !toWide;
  // A new page is seen whole before the camera moves in on it.
  if (kind === 'overview' && fromWide && !isNarrow) return undefined;

  const isInView = subject !== undefined && shows(from.view, subject, size, request.focusTarget.sidebars);
  const zoom = Math.abs(Math.log(toLevel / fromLevel));
  const pan = isPan ? distance(rectCenter(from.view), rectCenter(to)) / to.width : 0;
  if (isPan && isInView && pan < LEAST_MOVE && zoom < LEAST_MOVE && !request.asked) return undefined;
  // A pan under a page that fades in would show two pages in motion. The camera cuts, or else pans afterwards.
  const fade = isPan && kind === 'overview' ? request.focusTarget.fade : undefined;
  if (
    fade &&
    fade.startFrame > from.startFrame &&
    pan >= LEAST_CUT &&
    !sharesText(from.view, to, request, previous)
  )
    return { startFrame: fade.startFrame, delay: 0, cost: MOVE_COST.cut, isCut: true };

  const press = latestAt(timeline.tracks.cursor.presses, frame - (pointer ? 1 : 0))?.startFrame ?? -Infinity;
  const earliest = Math.max(
    from.startFrame + 1,
    previous?.frame ?? 0,
    fade?.endFrame ?? 0,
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
  // A pan that goes along with a scroll or a new page is hardly seen as a move of its own.
  const isSeenPan = isPan && request.focusTarget.kind !== 'overview';
  const reversalAt = isOpening(from) ? 0 : from.startFrame + frames(REVERSAL_MS);
  const showsResult =
    request.leadsToResult || (kind === 'assertion' && request.level > 1 && !request.isHeadline);
  const nextReset = timeline.cameraResets.find((reset) => reset > frame) ?? Infinity;
  const isCutOff =
    toLevel > 1 && nextReset - startFrame < frames(shortestShotMs(request, previous, isNarrow));
  const cost =
    (isPan ? 0 : (MOVE_COST.reversal * Math.max(0, reversalAt - startFrame)) / fps) +
    (isCutOff ? HURRY_COST.any * 3 : 0) +
    MOVE_COST.any +
    MOVE_COST.zoom * zoom +
    (isPan && !isNarrow ? MOVE_COST.anyPan : 0) +
    MOVE_COST.pan * pan +
    (isPan && pan < (isSeenPan ? NUDGE : LEAST_MOVE) && !request.asked ? MOVE_COST.nudge : 0) +
    (fromWide && toWide && !request.asked ? MOVE_COST.betweenWideViews : 0) +
    (fromWide !== toWide && zoom < SLIGHT_ZOOM && !request.asked ? MOVE_COST.slightZoom : 0) +
    (isSeenPan && isInView ? MOVE_COST.toSubjectInView : 0) +
    (showsResult && toLevel === 1 ? MOVE_COST.outFromResult : 0) +
    (isPan && zoom > 0.005 ? MOVE_COST.zoomWhilePanning : 0) +
    (calm > startFrame ? HURRY_COST.any + (HURRY_COST.perSecond * (calm - startFrame)) / fps : 0);
  return { startFrame, delay: Math.max(0, startFrame - preferred), cost };
}
