import { lerp, type Rect } from '../util/geometry';
import type { Edit, Span } from './edit';
import { describeFrame } from './frame';
import type { Sprite } from './sprite';

/**
 * - `repeat`: the same as the frame before.
 * - `passing`: the whole picture changes in the next frame, so viewers cannot see the detail of this one.
 * - `fast`: a passing frame in which the camera moves too fast for viewers to read.
 * - `resting`: any other.
 */
export type FrameKind = 'repeat' | 'passing' | 'fast' | 'resting';

/** In lengths of the output's longer side a second: ten pixels a frame at 1080p and 30 frames a second. */
const FAST_SPEED = 0.16;

/** A key that changes when the whole picture does: on a camera move, a transition or a new full screenshot. */
function wholePictureKey({ pictures }: Edit, sprites: readonly Sprite[]): string {
  const parts = sprites.map((sprite) => {
    if (sprite.layer === 'transition') return sprite.progress;
    if (sprite.layer !== 'page') return undefined;
    let whole = sprite.picture;
    for (let patch = pictures[whole]?.patch; patch; patch = pictures[whole]?.patch) whole = patch.base;
    return [sprite.layout.page, whole];
  });
  return JSON.stringify(parts.filter((part) => part !== undefined));
}

/** How far the page moves between two frames, in pixels, a quarter of the way in from the output's edges. */
function pageTravel({ size }: Edit, from: Rect, to: Rect): number {
  const along = (start: 'x' | 'y', length: 'width' | 'height'): number => {
    const travels = [0.25, 0.75].map((share) => {
      const at = share * size[length];
      const onPage = (at - from[start]) / from[length];
      return Math.abs(lerp(to[start], to[start] + to[length], onPage) - at);
    });
    return Math.max(...travels);
  };
  return Math.hypot(along('x', 'width'), along('y', 'height'));
}

/** Classifies each frame of a span. It reads no frame outside the span, so the span can be cached on its own. */
export function classifyFrames(edit: Edit, { startFrame, endFrame }: Span): FrameKind[] {
  const frames = Array.from({ length: endFrame - startFrame }, (_, offset) => {
    const sprites = describeFrame(edit, startFrame + offset);
    const page = sprites.findLast((sprite) => sprite.layer === 'page')?.layout.page;
    return { all: JSON.stringify(sprites), wholePicture: wholePictureKey(edit, sprites), page };
  });
  const fastTravel = (FAST_SPEED * Math.max(edit.size.width, edit.size.height)) / edit.fps;
  return frames.map(({ all, wholePicture, page }, index) => {
    if (all === frames[index - 1]?.all) return 'repeat';
    const next = frames[index + 1];
    if (!next || next.wholePicture === wholePicture) return 'resting';
    return page && next.page && pageTravel(edit, page, next.page) > fastTravel ? 'fast' : 'passing';
  });
}
