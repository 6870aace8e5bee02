/**
 * Keeps subtitles at the bottom, above any toast there, and moves them to the top while they would cover an action
 * or its result.
 * A short cue keeps its place while it shows, unless both places would hide one of its actions.
 */
import type { SubtitleOptions } from '../config/subtitles';
import { subtitleBand } from '../subtitles/band';
import { rectInOutput, viewAt } from './camera/view';
import { coveredAction, secondsHidingSubject } from './covered';
import type { Span, Subtitle } from './edit';
import { designScale } from './layout';
import { baseLayoutOf } from './popups';
import type { Timeline } from './timeline';
import { aboveToast } from './toasts';
import { latestAt } from './track';

/** The space between the window bar and a subtitle under it, at 1080p. */
const BAR_GAP = 14;
/** A subtitle that changes sides stays on each for at least this long. */
const SHORTEST_STAY_MS = 700;
/** For each unit of `coveredAction`. */
const ACTION_COST = 8;
/** For a step's caption, each second in which it hides any part of its subject adds this to `coveredAction`. */
const HIDDEN_SECOND = 1;
/** From this value of `coveredAction`, a good part of a target is hidden. */
const HIDES_ACTION = 2;
/** A longer cue, such as a step's caption, is placed anew for each of its actions. */
const SHORT_CUE_MS = 4000;
/** For each second at the top: while the bottom would cover something, and while it is free. */
const TOP_COST = { needed: 1.6, needless: 5 };
const MOVE_COST = { betweenLines: 1, betweenCues: 3, withinCue: 5 };

export type TimedCue = Omit<Subtitle, 'position'> & { cueGroup: number };

type Place = Subtitle['position'];

/** The cheapest way to place the parts of cues so far that ends at `place`. */
interface Route {
  place: Place;
  cost: number;
  last?: { cue: TimedCue; part: Span; limitY?: number; before: Route };
}

/** How far down a subtitle at the top must start to clear the window bar throughout `cues`, if it must move at all. */
function belowWindowBar(
  timeline: Timeline,
  style: SubtitleOptions,
  cues: readonly TimedCue[],
): number | undefined {
  const { tracks, input } = timeline;
  const { fps, size } = input.options;
  const gap = BAR_GAP * designScale(size);
  let lowest = 0;
  let isInTheWay = false;
  for (const { cue, startFrame, endFrame } of cues) {
    const band = subtitleBand(size, style, 'top', cue);
    for (let frame = startFrame; frame < endFrame; frame++) {
      const screen = latestAt(tracks.screens, frame)?.screen;
      if (screen?.kind !== 'page' || screen.layout.style !== 'window') continue;
      const { outline, page } = baseLayoutOf(screen);
      const view = viewAt(tracks.camera, frame, fps, size);
      const bar = rectInOutput({ ...outline, height: page.y - outline.y }, view, size);
      lowest = Math.max(lowest, bar.y + bar.height + gap);
      isInTheWay ||= bar.y - gap < band.y + band.height && bar.y + bar.height + gap > band.y;
    }
  }
  return isInTheWay ? Math.ceil(lowest) : undefined;
}

/** Cuts a cue where the cursor or the camera sets out for something else. */
function partsByAction(timeline: Timeline, { startFrame, endFrame }: Span): Span[] {
  const shortest = timeline.frames(SHORTEST_STAY_MS);
  const starts = [startFrame];
  for (const { approachFrame } of timeline.focusTargets) {
    if (approachFrame - (starts.at(-1) ?? 0) >= shortest && endFrame - approachFrame >= shortest)
      starts.push(approachFrame);
  }
  return starts.map((start, index) => ({ startFrame: start, endFrame: starts[index + 1] ?? endFrame }));
}

function cheapest(routes: readonly Route[], extra: (route: Route) => number = () => 0): Route {
  return routes.reduce((best, route) => (route.cost + extra(route) < best.cost + extra(best) ? route : best));
}

/** The subtitles of a route, in order. Parts of a cue that share a place are joined. */
function subtitlesOf(route: Route, style: SubtitleOptions): Subtitle[] {
  const placed: Subtitle[] = [];
  let later: Route | undefined;
  for (let at = route; at.last; later = at, at = at.last.before) {
    const { cue, part, limitY } = at.last;
    const next = placed.at(-1);
    const wordFrames = style.mode === 'plain' ? [] : cue.wordFrames;
    const isJoined = later?.last?.cue === cue && later.place === at.place;
    if (next && isJoined && (next.limitY === undefined) === (limitY === undefined)) {
      next.startFrame = part.startFrame;
      if (limitY !== undefined) next.limitY = Math.min(limitY, next.limitY ?? limitY);
    } else
      placed.push({
        cue: cue.cue,
        startFrame: part.startFrame,
        endFrame: part.endFrame,
        wordFrames,
        position: at.place,
        limitY,
      });
  }
  return placed.reverse();
}

export function positionSubtitles(
  timeline: Timeline,
  style: SubtitleOptions,
  cues: readonly TimedCue[],
): Subtitle[] {
  const { size, fps } = timeline.input.options;
  const isAuto = style.position === 'auto';
  const clearsBar = isAuto || (style.position === 'top' && style.marginVertical === undefined);
  const places: Place[] = style.position === 'auto' ? ['bottom', 'top'] : [style.position];
  let routes: Route[] = places.map((place) => ({ place, cost: 0 }));
  let belowBar: number | undefined;
  for (const [index, cue] of cues.entries()) {
    const startsLine = cues[index - 1]?.cueGroup !== cue.cueGroup;
    if (startsLine && clearsBar) {
      const line = cues.filter(({ cueGroup }) => cueGroup === cue.cueGroup);
      belowBar = belowWindowBar(timeline, style, line);
    }
    const usual = subtitleBand(size, style, 'bottom', cue.cue);
    const limitAt = (place: Place, span: Span): number | undefined =>
      place === 'top' ? belowBar : isAuto ? aboveToast(timeline, usual, span) : undefined;
    const covered = (place: Place, span: Span): number => {
      const box = subtitleBand(size, style, place, cue.cue, limitAt(place, span));
      const hiding = cue.cue.step ? secondsHidingSubject(timeline, box, span) : 0;
      return coveredAction(timeline, box, span) + HIDDEN_SECOND * hiding;
    };
    const mayMove =
      cue.endFrame - cue.startFrame > timeline.frames(SHORT_CUE_MS) ||
      places.every((place) => covered(place, cue) > HIDES_ACTION);
    for (const part of mayMove ? partsByAction(timeline, cue) : [cue]) {
      const startsCue = part.startFrame === cue.startFrame;
      const moveCost = MOVE_COST[startsCue ? (startsLine ? 'betweenLines' : 'betweenCues') : 'withinCue'];
      const seconds = (part.endFrame - part.startFrame) / fps;
      // The frame at which one part ends and the next starts belongs to both actions, so it is left out.
      const inner = { ...part, startFrame: part.startFrame + 1 };
      const topCost = seconds * TOP_COST[covered('bottom', inner) > 0 ? 'needed' : 'needless'];
      routes = routes.map(({ place }, _, all) => {
        const move = (from: Route): number => (from.place === place ? 0 : moveCost);
        const before = cheapest(all, move);
        const cost =
          before.cost + move(before) + (place === 'top' ? topCost : 0) + ACTION_COST * covered(place, inner);
        return { place, cost, last: { cue, part, limitY: limitAt(place, inner), before } };
      });
    }
  }
  return subtitlesOf(cheapest(routes), style);
}
