/** Scores a move of the camera, in the units of `viewCost`. */
import { area, contains, distance, overlapArea, type Rect, rectCenter, type Size } from '../../util/geometry';
import type { Shot } from '../edit';
import { isReframed } from '../layout';
import type { Timeline } from '../timeline';
import { isWide, type Levels, levelOf } from './levels';
import type { ShotRequest } from './shot-requests';
import { isSameBox } from './subjects';

/** From the start of one move to the start of the next. */
const SHORTEST_SHOT_MS = { automatic: 2000, narrow: 1500, beforeAssertion: 1100 };
/** A move that starts less than this long before a result is still under way as the result appears. */
const REACTION_MS = 450;

export const CUT_COST = 180;
const MOVE_COST = {
  any: 180,
  zoom: 100,
  anyPan: 155,
  pan: 40,
  zoomWhilePanning: 15,
  nudge: 600,
  toSubjectInView: 50,
  reversal: 70,
  loose: 500,
  pump: 250,
  panBack: 300,
  panAgain: 160,
  outFromResult: 500,
  overReaction: 500,
  withinGroup: 1500,
  cutOff: 700,
};
/** Going in and out again within this time costs `reversal` for each second that is missing. */
const REVERSAL_MS = 3200;
/** A look at the whole window may be this much shorter than a close-up. */
const GLANCE_SECONDS = 0.8;
/** Two close-ups that have this share in common, and follow this soon, need no wide shot for the loads between them. */
const SAME_PLACE = { share: 0.65, seconds: 4.5 };
/** A pan and a zoom by less than this share of the view look like a correction, unless they bring the subject in. */
const NUDGE = 0.18;
/** A pan or a zoom by less than this share is not made for a subject that is in view. */
export const LEAST_MOVE = 0.06;
/** For cutting a shot or a subject short: once, and for each second. */
const HURRY_COST = { any: 120, perSecond: 500 };

interface TimedMove {
  from: Shot;
  to: Rect;
  startFrame: number;
  /** By how many frames it cuts the last shot or its subject short. */
  earlyFrames: number;
  /** The request's subject is in view without it. */
  isInView: boolean;
}

/** The first shot after a camera reset has no move before it that the next must keep its distance from. */
export const isOpening = ({ jump, isCut }: Shot): boolean => Boolean(jump && !isCut);

/** A loose view stands in for a close-up and the wide shot after it, and is no stop on the way between them. */
function isLoose(view: Rect, size: Size, { least }: Levels): boolean {
  return !isWide(view, size) && levelOf(view, size) < least;
}

/** The added cost of a move that soon undoes the one before it: in and out, out and in, or a pan there and back. */
export function undoCost(
  { input, baseLayout: layout }: Timeline,
  [first, middle, last]: [Shot, Shot, Shot],
  previous: ShotRequest | undefined,
): number {
  const { size } = input.options;
  const seconds = (last.startFrame - middle.startFrame) / input.options.fps;
  if (seconds > SAME_PLACE.seconds) return 0;
  const missingSeconds = Math.max(0, REVERSAL_MS / 1000 - seconds);
  const [fromWide, viaWide, toWide] = [first, middle, last].map(({ view }) => isWide(view, size));
  if (fromWide === toWide && fromWide) return MOVE_COST.pump * missingSeconds;
  if (fromWide === toWide && viaWide) {
    const isSamePlace =
      overlapArea(first.view, last.view) > SAME_PLACE.share * Math.max(area(first.view), area(last.view));
    const isNeedless = previous?.focusTarget.fade && previous.isPassedThrough;
    const needless = isNeedless || (previous?.leadsToResult && isSamePlace) ? MOVE_COST.outFromResult : 0;
    return needless + MOVE_COST.pump * Math.max(0, missingSeconds - GLANCE_SECONDS);
  }
  if (!fromWide && previous && isLoose(middle.view, size, previous.levels)) return MOVE_COST.loose;
  const arePans = !fromWide && !viaWide && !toWide && !middle.isCut && !last.isCut;
  const away = ({ view }: Shot): number => distance(rectCenter(view), rectCenter(last.view));
  if (!arePans) return 0;
  const isBack = missingSeconds > 0 && away(first) < away(middle) / 2;
  const restless = isReframed(layout, size) ? 0 : MOVE_COST.panAgain * (SAME_PLACE.seconds - seconds);
  return restless + (isBack ? MOVE_COST.panBack : 0);
}

export function shortestShotMs(
  request: ShotRequest,
  previous: ShotRequest | undefined,
  isNarrow: boolean,
): number {
  if (request.focusTarget.zoom || previous?.focusTarget.zoom || request.focusTarget.isZoomTarget) return 0;
  if (request.kind === 'assertion') return SHORTEST_SHOT_MS.beforeAssertion;
  return SHORTEST_SHOT_MS[isNarrow ? 'narrow' : 'automatic'];
}

/** The logarithm of the zoom's factor, and the length of the pan as a share of the view. A wide view is not panned. */
export function sizeOfMove(from: Rect, to: Rect, size: Size): { zoom: number; pan: number } {
  const isPan = !isWide(from, size) && !isWide(to, size);
  return {
    zoom: Math.abs(Math.log(from.width / to.width)),
    pan: isPan ? distance(rectCenter(from), rectCenter(to)) / to.width : 0,
  };
}

/** The cost of moving at a bad moment, where the camera has a wide shot to choose instead. */
function interruptionCost(
  timeline: Timeline,
  { from, to, startFrame }: TimedMove,
  { kind, frame, level, levels, focusTarget }: ShotRequest,
  previous: ShotRequest | undefined,
): number {
  const { size } = timeline.input.options;
  const [fromWide, toWide] = [isWide(from.view, size), isWide(to, size)];
  const isOverReaction =
    level > 1 &&
    previous?.kind === 'action' &&
    (kind === 'result' || (kind === 'assertion' && !fromWide)) &&
    frame - startFrame < timeline.frames(REACTION_MS);
  // The camera may move for the click that sends a form, if the last field stays in view.
  const keepsField = toWide || (previous?.subject !== undefined && contains(to, previous.subject));
  const isWithinGroup =
    kind === 'action' &&
    !fromWide &&
    (!keepsField || focusTarget.gesture) &&
    focusTarget.group &&
    isSameBox(focusTarget.group, previous?.focusTarget.group);
  const leavesLoose = toWide && isLoose(from.view, size, levels) && kind !== 'overview' && level > 1;
  return (
    (isOverReaction ? MOVE_COST.overReaction : 0) +
    (isWithinGroup ? MOVE_COST.withinGroup : 0) +
    (leavesLoose ? MOVE_COST.loose : 0)
  );
}

/** `share` is the size of a move between close-ups. On a new page, a move to the result has a reason and looks less odd. */
function nudgeCost(share: number, isOptional: boolean, previous: ShotRequest | undefined): number {
  if (share < LEAST_MOVE) return MOVE_COST.nudge;
  if (!isOptional || share >= NUDGE) return 0;
  return MOVE_COST.nudge * (previous?.leadsToResult ? (NUDGE - share) / (NUDGE - LEAST_MOVE) : 1);
}

export function moveCost(
  timeline: Timeline,
  move: TimedMove,
  request: ShotRequest,
  previous: ShotRequest | undefined,
): number {
  const { size, fps } = timeline.input.options;
  const { from, to, startFrame, earlyFrames, isInView } = move;
  const { kind, frame, asked, focusTarget } = request;
  const isNarrow = isReframed(focusTarget.layout, size);
  const toWide = isWide(to, size);
  const isPan = !toWide && !isWide(from.view, size);
  const { zoom, pan } = sizeOfMove(from.view, to, size);
  // A pan that goes along with a scroll or a new page is hardly seen as a move of its own.
  const isSeenPan = isPan && focusTarget.kind !== 'overview';
  const reversalAt = isOpening(from) ? 0 : from.startFrame + timeline.frames(REVERSAL_MS);
  const showsResult =
    request.leadsToResult || (kind === 'assertion' && request.level > 1 && !request.isHeadline);
  const nextReset = timeline.cameraResets.find((reset) => reset > frame) ?? Infinity;
  const isCutOff =
    !toWide && nextReset - startFrame < timeline.frames(shortestShotMs(request, previous, isNarrow));
  return (
    MOVE_COST.any +
    MOVE_COST.zoom * zoom +
    MOVE_COST.pan * pan +
    (isNarrow || asked ? 0 : interruptionCost(timeline, move, request, previous)) +
    (isPan ? 0 : (MOVE_COST.reversal * Math.max(0, reversalAt - startFrame)) / fps) +
    (isCutOff ? MOVE_COST.cutOff : 0) +
    (isPan && !isNarrow ? MOVE_COST.anyPan : 0) +
    (isPan && !asked ? nudgeCost(Math.max(pan, zoom), isSeenPan && isInView, previous) : 0) +
    (isSeenPan && isInView ? MOVE_COST.toSubjectInView : 0) +
    (showsResult && toWide ? MOVE_COST.outFromResult : 0) +
    (isPan && zoom > 0.005 ? MOVE_COST.zoomWhilePanning : 0) +
    (earlyFrames > 0 ? HURRY_COST.any + (HURRY_COST.perSecond * earlyFrames) / fps : 0)
  );
}
