/**
 * Chooses the bottom centre, left or right for each step's caption. Costs are in seconds for which one line of the
 * page's text is hidden.
 */
import type { SubtitleOptions } from '../config/subtitles';
import { type DrawnCue, subtitleBand } from '../subtitles/band';
import { isPortrait } from '../subtitles/metrics';
import { grow, type Size } from '../util/geometry';
import { coveredText, secondsHidingSubject } from './covered';
import { designScale } from './layout';
import type { TimedCue } from './subtitle-position';
import type { Timeline } from './timeline';
import { coveredToastTop } from './toasts';

type Side = DrawnCue['side'];

const SIDES: Side[] = [undefined, 'right', 'left'];
/** For each second away from the centre. */
const ASIDE_COST = 0.15;
/** For a step that is not where the one before it was. The first step comes from the centre. */
const MOVE_COST = { first: 0.4, fromOrToCenter: 4, across: 5.5 };
/** For each second in which a target or an asserted element is hidden. */
const SUBJECT_COST = 100;
/** For having to rise above a toast. */
const RISE_COST = 8;
/** At 1080p: text this near a caption counts as hidden, since its button or row would be. */
const CLEARANCE = 30;

/** The cheapest sides for the steps so far, of those that end with the same side. */
interface Route {
  sides: Side[];
  cost: number;
}

function moveCost({ sides }: Route, to: Side): number {
  const from = sides.at(-1);
  if (from === to) return 0;
  if (sides.length === 0) return MOVE_COST.first;
  return from && to ? MOVE_COST.across : MOVE_COST.fromOrToCenter;
}

function stayCost(timeline: Timeline, style: SubtitleOptions, cue: TimedCue, side: Side): number {
  const { size, fps } = timeline.input.options;
  const box = subtitleBand(size, style, 'bottom', { ...cue.cue, side });
  const seconds = (cue.endFrame - cue.startFrame) / fps;
  return (
    (coveredToastTop(timeline, box, cue) === undefined ? 0 : RISE_COST) +
    seconds *
      (coveredText(timeline, grow(box, CLEARANCE * designScale(size)), cue) + (side ? ASIDE_COST : 0)) +
    SUBJECT_COST * secondsHidingSubject(timeline, box, cue)
  );
}

function cheapest(routes: readonly Route[]): Route {
  return routes.reduce((best, route) => (route.cost < best.cost ? route : best));
}

export function choosesSides({ position, align }: SubtitleOptions, size: Size): boolean {
  return position === 'auto' && align === 'center' && !isPortrait(size);
}

export function withStepSides(timeline: Timeline, style: SubtitleOptions, cues: TimedCue[]): TimedCue[] {
  if (!choosesSides(style, timeline.input.options.size)) return cues;
  // A long title is several cues, which share a side.
  const steps = [...new Set(cues.filter(({ cue }) => cue.step).map(({ cueGroup }) => cueGroup))];
  let routes: Route[] = [{ sides: [], cost: 0 }];
  for (const step of steps) {
    const own = cues.filter(({ cueGroup }) => cueGroup === step);
    routes = SIDES.map((side) => {
      const stay = own.reduce((sum, cue) => sum + stayCost(timeline, style, cue, side), 0);
      return cheapest(
        routes.map((route) => ({
          sides: [...route.sides, side],
          cost: route.cost + moveCost(route, side) + stay,
        })),
      );
    });
  }
  const { sides } = cheapest(routes);
  return cues.map((each) => {
    const side = sides[steps.indexOf(each.cueGroup)];
    return side ? { ...each, cue: { ...each.cue, side } } : each;
  });
}
