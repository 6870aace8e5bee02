/** The camera at any frame: a pure function of the shots. */
import { type Point, type Rect, type Size, sizeToRect } from '../../util/geometry';
import type { Shot } from '../edit';
import { indexAt } from '../track';

/** Stiffness 200 and mass 2.25 give 9.4 radians a second. A little slower reads better at 30 frames a second. */
const SPRING_RADIANS = 8.5;
export const SETTLE_MS = 900;
/** A pull-out takes this many times as long. Its start magnifies most, and at the same speed looks like a jerk. */
const PULL_OUT_FACTOR = 1.3;

function spring(seconds: number): number {
  return 1 - (1 + SPRING_RADIANS * seconds) * Math.exp(-SPRING_RADIANS * seconds);
}

/** A critically damped spring, which never overshoots, scaled to reach exactly 1 at `SETTLE_MS`. */
function progressAfter(ms: number): number {
  return ms >= SETTLE_MS ? 1 : spring(ms / 1000) / spring(SETTLE_MS / 1000);
}

/**
 * The part of the stage in view. Each shot adds its own spring to those before it, so speed carries over when one
 * move interrupts another. The result is a weighted mean of the shots' views: it shows whatever all of them show,
 * and never leaves the stage.
 */
export function viewAt(shots: readonly Shot[], frame: number, fps: number, size: Size): Rect {
  const shotProgress = ({ jump, startFrame, view }: Shot): number =>
    jump
      ? 1
      : progressAfter(((frame - startFrame) * 1000) / fps / (view.width < size.width ? 1 : PULL_OUT_FACTOR));
  const last = indexAt(shots, frame);
  let resting = last;
  // A quick move can end before the slow one that it interrupts.
  const isMoving = (at: number): boolean => {
    const shot = shots[at];
    return (
      shot !== undefined && !shot.jump && [shot, shots[at - 1] ?? shot].some((each) => shotProgress(each) < 1)
    );
  };
  while (isMoving(resting)) resting--;

  let previous = shots[resting]?.view ?? sizeToRect(size);
  const view = { ...previous };
  let progress = 1;
  for (const shot of shots.slice(resting + 1, last + 1)) {
    progress = Math.min(progress, shotProgress(shot));
    for (const key of ['x', 'y', 'width', 'height'] as const) {
      view[key] += (shot.view[key] - previous[key]) * progress;
    }
    previous = shot.view;
  }
  return view;
}

export function pointInOutput(stagePoint: Point, view: Rect, size: Size): Point {
  const zoom = size.width / view.width;
  return { x: (stagePoint.x - view.x) * zoom, y: (stagePoint.y - view.y) * zoom };
}

export function rectInOutput(stageRect: Rect, view: Rect, size: Size): Rect {
  const zoom = size.width / view.width;
  return {
    ...pointInOutput(stageRect, view, size),
    width: stageRect.width * zoom,
    height: stageRect.height * zoom,
  };
}
