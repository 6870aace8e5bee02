/**
 * Decides where the camera is, and when it moves. At each request it either stays or moves to one of a few views.
 * A beam search finds the sequence with the lowest cost of views and moves together.
 */
import { clamp, type Rect, sizeToRect } from '../../util/geometry';
import type { Shot } from '../edit';
import { isReframed } from '../layout';
import type { Timeline } from '../timeline';
import { undoCost } from './move-cost';
import { planMove, showsPointer } from './moves';
import { aimOverviews } from './overviews';
import { closeViews } from './positions';
import { bestViewFor, type CostedRequest } from './refine';
import { requestShots, type ShotRequest } from './shot-requests';
import { findStretches } from './stretches';
import { subtitleRoom } from './subtitle-room';
import { viewCost } from './view-cost';

const BEAM_WIDTH = 24;
const EARLIER_STEPS = 2;
/** The camera stays this long after a result has been read. */
const LINGER_MS = 300;
const SHORTEST_PAUSE_MS = 1500;
/** How long the closing pull-out may wait for the last close-up to have lasted. */
const CLOSING_MS = 1600;
/** A request counts for its duration within these limits, so that a longer line does not change the plan. */
const COUNTED_SECONDS = [0.3, 4] as const;

/** A sequence of shots, by its last one. */
interface Plan {
  shot: Shot;
  /** The index of the request that the shot starts for. */
  index: number;
  before?: Plan;
  cost: number;
}

/** A request as the search sees it. */
interface Step extends CostedRequest {
  /** The cost of a view for each second, and the seconds that count. */
  rate: (view: Rect) => number;
  seconds: number;
}

function lastShots(plan: Plan, count: number): Shot[] {
  const shots: Shot[] = [];
  for (let at: Plan | undefined = plan; at && shots.length < count; at = at.before) shots.push(at.shot);
  return shots.reverse();
}

/** The viewer looks at an action's target while the cursor is still on its way. */
function countsFrom({ kind, approachFrame, frame }: ShotRequest): number {
  return kind === 'action' ? approachFrame : frame;
}

/** Adds a request for the wide view wherever nothing happens for a while. A narrow video's camera just stays. */
function withPauses(timeline: Timeline, requests: readonly ShotRequest[], endFrame: number): ShotRequest[] {
  return requests.flatMap((request, index): ShotRequest[] => {
    const { held, layout } = request.focusTarget;
    const until = requests[index + 1]?.approachFrame ?? endFrame;
    const isShort = until - request.endFrame < timeline.frames(SHORTEST_PAUSE_MS);
    if (held || isShort || isReframed(layout, timeline.input.options.size)) return [request];
    const frame = request.endFrame + timeline.frames(LINGER_MS);
    const pause = { kind: 'pause', frame, level: 1, pointer: undefined, subject: undefined } as const;
    // The video closes wide.
    if (until === Infinity)
      return [
        request,
        { ...request, ...pause, endFrame: frame + timeline.frames(CLOSING_MS), asked: 'level' },
      ];
    return [request, { ...request, ...pause, endFrame: until, asked: undefined }];
  });
}

function toSteps(timeline: Timeline, requests: readonly ShotRequest[]): Step[] {
  const { size, fps } = timeline.input.options;
  const subtitles = subtitleRoom(timeline);
  return requests.map((request, index) => {
    const views = closeViews(requests, index, size, subtitles.share);
    const rate = viewCost(request, views, size, subtitles);
    const following = requests[index + 1];
    const frames = (following ? countsFrom(following) : request.endFrame) - countsFrom(request);
    const longest = request.kind === 'pause' ? Infinity : COUNTED_SECONDS[1];
    const seconds = clamp(frames / fps, COUNTED_SECONDS[0], longest);
    return { request, views, rate, seconds, costOf: (view: Rect): number => seconds * rate(view) };
  });
}

function cheapestPlan(timeline: Timeline, steps: readonly Step[], startFrame: number): Plan {
  const { size, fps } = timeline.input.options;
  const stage = sizeToRect(size);
  const openOn = (view: Rect): Plan => ({ shot: { startFrame, view, jump: true }, index: 0, cost: 0 });
  // Never moving from the whole stage always works, so that plan is never dropped.
  const still = openOn(stage);
  let plans = [still];

  for (const [index, { request, views, rate, seconds }] of steps.entries()) {
    if (index === 0 && isReframed(request.focusTarget.layout, size)) plans.push(...views.map(openOn));
    const previous = steps[index - 1]?.request;
    const works = (plan: Plan): boolean => showsPointer(timeline, lastShots(plan, 8), request, request.frame);

    const next = plans
      .filter((plan) => plan.shot === still.shot || works(plan))
      .map((plan) => ({ ...plan, cost: plan.cost + Math.round(seconds * rate(plan.shot.view)) }));
    for (const view of [stage, ...views]) {
      let best: Plan | undefined;
      for (const before of plans) {
        const base = before.cost + seconds * rate(view);
        if (before.shot.view === view || (best && base >= best.cost)) continue;
        const move = planMove(timeline, before.shot, view, request, previous);
        if (!move) continue;
        const late = Math.min(seconds, move.delay / fps) * Math.max(0, rate(before.shot.view) - rate(view));
        const shot = { startFrame: move.startFrame, view, ...(move.isCut && { jump: true, isCut: true }) };
        const undo = before.before
          ? undoCost(timeline, [before.before.shot, before.shot, shot], previous)
          : 0;
        const cost = before.cost + Math.round(seconds * rate(view) + move.cost + late + undo);
        const plan = { shot, index, before, cost };
        if ((!best || cost < best.cost) && works(plan)) best = plan;
      }
      if (best) next.push(best);
    }
    plans = next
      .sort((a, b) => a.cost - b.cost)
      .filter((plan, rank) => rank < BEAM_WIDTH || plan.shot.view === stage);
    // Of the plans that rest on the stage, the best few are enough.
    const wide = plans.filter(({ shot }) => shot.view === stage && shot !== still.shot).slice(3);
    plans = plans.filter((plan) => !wide.includes(plan));
  }
  return plans[0] ?? still;
}

/** Plans the shots from one camera reset to the next: once, and again with views that are fitted to those shots. */
function planShots(timeline: Timeline, requests: readonly ShotRequest[], startFrame: number): Shot[] {
  const { size } = timeline.input.options;
  const steps = toSteps(timeline, requests);
  const rough = cheapestPlan(timeline, steps, startFrame);
  if (!requests[0] || isReframed(requests[0].focusTarget.layout, size)) return lastShots(rough, Infinity);
  const starts: number[] = [];
  for (let at: Plan | undefined = rough; at; at = at.before) starts.unshift(at.index);
  for (const [from, to] of findStretches(requests, starts)) {
    const view = bestViewFor(steps.slice(from, to), size);
    // The camera may also set off a little sooner, such as during the scroll that leads there.
    if (view)
      for (const step of steps.slice(Math.max(0, from - EARLIER_STEPS), from + 1))
        if (!step.request.asked) step.views.push(view);
  }
  return lastShots(cheapestPlan(timeline, steps, startFrame), Infinity);
}

export function planCamera(timeline: Timeline): Shot[] {
  const { options } = timeline.input;
  if (!options.zoom) return [];
  const { cameraResets, focusTargets } = timeline;
  return cameraResets.flatMap((startFrame, index) => {
    const endFrame = cameraResets[index + 1] ?? Infinity;
    const within = focusTargets.filter(({ frame }) => frame >= startFrame && frame < endFrame);
    const requests = withPauses(timeline, aimOverviews(requestShots(within, options), options), endFrame);
    // The first page is on screen from the first frame, even if a caption starts before it loads.
    return planShots(timeline, requests, index === 0 ? 0 : startFrame).filter(
      (shot) => (shot.jump && !shot.isCut) || shot.startFrame < endFrame,
    );
  });
}
