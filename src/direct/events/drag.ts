/** Adds the moves of a drag to the timeline. */
import { easeInOut } from '../../util/easings';
import { clamp, distance, lerp, type Point } from '../../util/geometry';
import { pointOnStage } from '../layout';
import type { Timeline } from '../timeline';
import { PictureBlend } from './picture-blend';
import { restingPoint, travelMsFor } from './pointer';

/** A drag takes this much longer than a plain move of the same length. */
const DRAG_EXTRA_MS = 400;
const DRAG_MS = [900, 1300] as const;
/** With a full ease, a picture would stand still for several frames. With none, most frames of a blend show two outlines. */
const EASE_SHARE = { path: 0.25, blend: 0.7 };

function partlyEased(progress: number, share: number): number {
  return lerp(progress, easeInOut(progress), share);
}

/** Carries the cursor along a recorded path. Between two of its points, the page is a blend of their pictures. */
export function followPath(timeline: Timeline, path: readonly { point: Point; picture: number }[]): void {
  const { moves } = timeline.tracks.cursor;
  const points = [restingPoint(timeline), ...path.map(({ point }) => pointOnStage(timeline.layout, point))];
  const pictures = [timeline.pictureIndex, ...path.map(({ picture }) => picture)];
  const pointAt = (index: number): Point => points[Math.min(index, path.length)] as Point;
  const pictureAt = (index: number): number => pictures[Math.min(index, path.length)] as number;
  const length = path.reduce((sum, _, index) => sum + distance(pointAt(index), pointAt(index + 1)), 0);
  const recorded = timeline.footageFrames(path.length);
  // A spec drags in a few steps, too fast to watch, so the drag is slowed to a person's speed. It keeps that
  // speed in a quickened block.
  const naturalFrames = timeline.paced(
    clamp(travelMsFor(timeline, length) + DRAG_EXTRA_MS, ...DRAG_MS) * timeline.speed,
  );
  const count = path.length > 0 ? Math.max(recorded, naturalFrames) : 0;
  const blend = new PictureBlend(timeline);
  for (let offset = 0; offset < count; offset++) {
    const progress = (offset + 1) / count;
    const steps =
      count > recorded
        ? path.length * partlyEased(progress, EASE_SHARE.path)
        : timeline.footageIndex(offset, count, path.length) + 1;
    const [step, share] = [Math.floor(steps), steps % 1];
    const [from, next] = [pointAt(step), pointAt(step + 1)];
    const to = { x: lerp(from.x, next.x, share), y: lerp(from.y, next.y, share) };
    moves.push({ startFrame: timeline.now, endFrame: timeline.now, from: to, to, bend: 0 });
    blend.show(pictureAt(step), pictureAt(step + 1), partlyEased(share, EASE_SHARE.blend));
    timeline.now++;
  }
}
