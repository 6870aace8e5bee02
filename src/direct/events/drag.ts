/** Adds the moves of a drag to the timeline. */
import { easeInOut } from '../../util/easings';
import { clamp, distance, lerp, type Point } from '../../util/geometry';
import { pointOnStage } from '../layout';
import type { Timeline } from '../timeline';
import { restingPoint, travelMsFor } from './pointer';

/** A drag takes this much longer than a plain move of the same length. */
const DRAG_EXTRA_MS = 400;
const DRAG_MS = [900, 1300] as const;
/** A path of this many steps plays as a film of its own, with each picture shown for at most that long. */
const FINE_PATH = { steps: 8, stepMs: 67 };

/** Carries the cursor along a recorded path, with the page as it was at each point. */
export function followPath(timeline: Timeline, path: readonly { point: Point; picture: number }[]): void {
  const { moves } = timeline.tracks.cursor;
  const points = [restingPoint(timeline), ...path.map(({ point }) => pointOnStage(timeline.layout, point))];
  const pointAt = (index: number): Point => points[Math.min(index, path.length)] as Point;
  const length = path.reduce((sum, _, index) => sum + distance(pointAt(index), pointAt(index + 1)), 0);
  const recorded = timeline.footageFrames(path.length);
  // A spec drags in a few steps, too fast to watch, so the drag is slowed to a person's speed. It keeps that
  // speed in a quickened block.
  const naturalFrames = timeline.paced(
    clamp(travelMsFor(timeline, length) + DRAG_EXTRA_MS, ...DRAG_MS) * timeline.speed,
  );
  const isFine = path.length >= FINE_PATH.steps;
  const slowest = isFine ? timeline.frames(path.length * FINE_PATH.stepMs) : Infinity;
  const count = path.length > 0 ? Math.max(recorded, Math.min(naturalFrames, slowest)) : 0;
  const stepsAt = (offset: number): number => {
    if (count === recorded) return timeline.footageIndex(offset, count, path.length) + 1;
    // On a fine path the cursor keeps to what it drags. On a coarse one it glides, and the page catches up.
    return isFine
      ? Math.ceil((path.length * (offset + 1)) / count)
      : path.length * easeInOut((offset + 1) / count);
  };
  for (let offset = 0; offset < count; offset++) {
    const steps = stepsAt(offset);
    const [from, next] = [pointAt(Math.floor(steps)), pointAt(Math.floor(steps) + 1)];
    const to = { x: lerp(from.x, next.x, steps % 1), y: lerp(from.y, next.y, steps % 1) };
    moves.push({ startFrame: timeline.now, endFrame: timeline.now, from: to, to, bend: 0 });
    timeline.showPicture(path[Math.round(steps) - 1]?.picture ?? timeline.pictureIndex);
    timeline.now++;
  }
}
