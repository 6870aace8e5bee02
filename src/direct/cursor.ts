/** The cursor at any frame: a pure function of its track. Points are on the stage. */

import { easeHandMove, easeOut } from '../util/easings';
import { clamp, lerp, type Point } from '../util/geometry';
import type { CursorMove, CursorShape, CursorTrack } from './edit';
import { activeAt, indexAt, latestAt, presence } from './track';

const PRESSED_SCALE = 0.8;
const PRESS_MS = 130;
const RELEASE_MS = 170;
const RIPPLE_MS = 400;
const FADE_MS = 200;

export interface CursorState {
  tip: Point;
  shape: CursorShape;
  scale: number;
  opacity: number;
}

function pointOnMove({ startFrame, endFrame, from, to, bend }: CursorMove, frame: number): Point {
  if (frame >= endFrame) return to;
  const progress = easeHandMove((frame - startFrame) / (endFrame - startFrame));
  const sideOffset = 4 * progress * (1 - progress) * bend;
  return {
    x: lerp(from.x, to.x, progress) - (to.y - from.y) * sideOffset,
    y: lerp(from.y, to.y, progress) + (to.x - from.x) * sideOffset,
  };
}

export function cursorAt(track: CursorTrack, frame: number, fps: number): CursorState | undefined {
  const move = latestAt(track.moves, frame);
  const visible = activeAt(track.visible, frame);
  if (!move || !visible) return undefined;

  const progressSince = (start: number, ms: number): number =>
    easeOut(clamp(((frame - start) * 1000) / fps / ms, 0, 1));
  const press = latestAt(track.presses, frame);
  const depth = press
    ? progressSince(press.startFrame, PRESS_MS) * (1 - progressSince(press.endFrame, RELEASE_MS))
    : 0;
  return {
    tip: pointOnMove(move, frame),
    shape: activeAt(track.shapes, frame)?.shape ?? 'arrow',
    scale: lerp(1, PRESSED_SCALE, depth),
    opacity: presence(visible, frame, (FADE_MS * fps) / 1000, visible.endsAtCut ? 1 : undefined),
  };
}

/**
 * The ripples visible at `frame`, of the clicks from `sinceFrame` on. A double click shows two at once. A drag has none:
 * it would stay behind.
 */
export function ripplesAt(
  { presses }: CursorTrack,
  frame: number,
  fps: number,
  sinceFrame = 0,
): { center: Point; progress: number }[] {
  const last = indexAt(presses, frame);
  return presses
    .slice(Math.max(0, last - 1), last + 1)
    .filter(
      ({ startFrame, endFrame }) =>
        startFrame >= sinceFrame && ((endFrame - startFrame) * 1000) / fps < RIPPLE_MS,
    )
    .map(({ point, startFrame }) => ({
      center: point,
      progress: ((frame - startFrame) * 1000) / fps / RIPPLE_MS,
    }))
    .filter(({ progress }) => progress > 0 && progress < 1);
}
