/** Adds cursor moves and presses to the timeline. */

import { clamp, distance, type Point, type Rect, rectCenter } from '../../util/geometry';
import { seededRandom } from '../../util/seeded-random';
import type { CursorShape } from '../edit';
import { designScale, isReframed } from '../layout';
import { baseLayoutOf } from '../popups';
import type { Timeline } from '../timeline';
import { activeAt } from '../track';

const PRESS_MS = 130;
const DWELL_MS = 160;
/** In a narrow video the camera travels with the cursor, and needs longer to arrive. */
const REFRAMED_DWELL_MS = 520;
/** How far the cursor moves off a tick, in pixels at 1080p, how soon, and in how long. */
const ASIDE = { x: 9, y: 13, afterMs: 70, ms: 260 };
const TOUCH_APPROACH_MS = 320;
const IDLE_MS = 2400;
const HIDE_MS = 200;
/** By this time after a press, its ripple is faint. */
const RIPPLE_SEEN_MS = 330;
/** How far from a field's start the cursor is left, at most, in pixels at 1080p. */
const FIELD_REACH = 320;
/** How far inside a new window the cursor is put, as a share of its size. */
const WINDOW_INSET = 0.15;

/** Keeps the cursor visible from `startFrame` until it has been idle for a while after `busyUntil`. */
function showCursor(timeline: Timeline, startFrame: number, busyUntil: number): void {
  const { visible } = timeline.tracks.cursor;
  const endFrame = busyUntil + timeline.frames(timeline.page.touch ? 2 * HIDE_MS : IDLE_MS);
  const last = visible.at(-1);
  // A fade out followed at once by a fade in looks like a flicker.
  const bridgeFrames = timeline.page.touch ? 0 : timeline.frames(HIDE_MS);
  if (last && last.endFrame + bridgeFrames > startFrame) last.endFrame = endFrame;
  else visible.push({ startFrame, endFrame });
}

/** Keeps the cursor visible during a scroll, because hover effects look like a glitch without it. */
export function keepCursor(timeline: Timeline, startFrame: number): void {
  if (timeline.tracks.cursor.moves.length > 0 && !timeline.page.touch)
    showCursor(timeline, startFrame, timeline.now);
}

export function hideCursor(timeline: Timeline, frame: number = timeline.now): void {
  const last = timeline.tracks.cursor.visible.at(-1);
  if (last) last.endFrame = Math.min(last.endFrame, frame + timeline.frames(HIDE_MS));
}

/** Lets a click's ripple nearly end before its target goes. Over other content, it would look like a click on that. */
export function waitForRipple(timeline: Timeline): void {
  const press = timeline.tracks.cursor.presses.at(-1);
  if (press) timeline.waitUntil(press.startFrame + timeline.frames(RIPPLE_SEEN_MS));
}

/** Takes the cursor away at each of the camera's cuts, where it would jump. It comes back with its next move. */
export function hideCursorAtCuts({ tracks: { camera, cursor } }: Timeline): void {
  for (const { startFrame: cutFrame } of camera.filter(({ isCut }) => isCut)) {
    const span = activeAt(cursor.visible, cutFrame - 1);
    if (!span) continue;
    const next = cursor.moves.find(({ startFrame }) => startFrame >= cutFrame)?.startFrame ?? Infinity;
    const rest = next < span.endFrame ? [{ startFrame: next, endFrame: span.endFrame }] : [];
    const before = { startFrame: span.startFrame, endFrame: cutFrame, endsAtCut: true };
    cursor.visible.splice(cursor.visible.indexOf(span), 1, before, ...rest);
  }
}

/** Puts a hidden cursor at a field that was filled without a click, so that it does not come back far from it. */
export function leaveCursorAt(timeline: Timeline, field: Rect): void {
  const { moves, visible } = timeline.tracks.cursor;
  if (timeline.page.touch || activeAt(visible, timeline.now)) return;
  const reach = FIELD_REACH * designScale(timeline.input.options.size);
  const to = { x: field.x + Math.min(0.75 * field.width, reach), y: field.y + field.height };
  resetShape(timeline);
  moves.push({ startFrame: timeline.now, endFrame: timeline.now, from: to, to, bend: 0 });
}

/** Makes the cursor an arrow again, because it leaves or what it rested on is gone. */
export function resetShape(timeline: Timeline): void {
  const last = timeline.tracks.cursor.shapes.at(-1);
  if (last && last.shape !== 'touch') last.endFrame = Math.min(last.endFrame, timeline.now);
}

/**
 * Puts the cursor on each window that has opened since its last move, if it would lie outside. The cursor jumps, which
 * nobody sees, because the new window fades in with it. Under a popup, the opener is still there to rest on.
 */
export function keepCursorOnWindow({ tracks }: Timeline): void {
  const { moves } = tracks.cursor;
  const since = moves.at(-1)?.startFrame ?? Infinity;
  const first = tracks.screens.findLastIndex(({ startFrame }) => startFrame <= since) + 1;
  for (const { startFrame, screen } of tracks.screens.slice(first)) {
    const at = moves.at(-1)?.to;
    if (!at || screen.kind !== 'page') continue;
    const { x, y, width, height } = baseLayoutOf(screen).page;
    if (distance(at, { x: clamp(at.x, x, x + width), y: clamp(at.y, y, y + height) }) < 1) continue;
    const to = {
      x: clamp(at.x, x + width * WINDOW_INSET, x + width * (1 - WINDOW_INSET)),
      y: clamp(at.y, y + height * WINDOW_INSET, y + height * (1 - WINDOW_INSET)),
    };
    moves.push({ startFrame, endFrame: startFrame, from: to, to, bend: 0 });
  }
}

export function restingPoint(timeline: Timeline): Point {
  keepCursorOnWindow(timeline);
  const { page } = timeline.layout;
  return (
    timeline.tracks.cursor.moves.at(-1)?.to ?? {
      x: rectCenter(page).x + page.width * 0.08,
      y: page.y + page.height * 0.68,
    }
  );
}

export function travelMsFor(timeline: Timeline, stageLength: number): number {
  const length = stageLength / designScale(timeline.input.options.size);
  return length < 2 ? 0 : 180 + 16 * Math.sqrt(length);
}

interface Approach {
  shape?: CursorShape;
  /** The pictures to play as the pointer arrives. */
  hover?: readonly number[];
  /** The move starts late enough that the press comes no sooner than this. */
  actionFrame?: number;
}

/** Moves the cursor to a point and pauses there. Returns the frame at which the move starts. */
export function moveCursor(
  timeline: Timeline,
  to: Point,
  { shape, hover, actionFrame = 0 }: Approach = {},
): number {
  const { moves, shapes } = timeline.tracks.cursor;
  const { touch } = timeline.page;
  const from = touch ? to : restingPoint(timeline);
  const length = distance(from, to);
  const travel = timeline.paced(touch ? TOUCH_APPROACH_MS : travelMsFor(timeline, length));
  const reframed =
    timeline.input.options.zoom && isReframed(timeline.baseLayout, timeline.input.options.size);
  const dwell = Math.max(1, timeline.paced(reframed ? REFRAMED_DWELL_MS : DWELL_MS));
  timeline.waitUntil(actionFrame - travel - dwell);

  const startFrame = timeline.now;
  const endFrame = startFrame + travel;
  // The path curves upwards in either direction, as a hand's does when it pivots at the elbow.
  const bend =
    (0.03 + 0.07 * seededRandom(Math.round(length / designScale(timeline.input.options.size)))) *
    (to.x >= from.x ? -1 : 1);
  moves.push({ startFrame, endFrame, from, to, bend });
  resetShape(timeline);
  const last = shapes.at(-1);
  if (last) last.endFrame = Math.min(last.endFrame, startFrame);

  // The move slows towards its end, so the cursor is over its target shortly before then.
  const arrival = endFrame - Math.floor(travel * 0.15);
  const resting = touch ? 'touch' : shape;
  if (resting)
    shapes.push({
      startFrame: touch ? startFrame : arrival,
      endFrame: Number.MAX_SAFE_INTEGER,
      shape: resting,
    });
  timeline.now = Math.max(endFrame + dwell, timeline.play(hover ?? [], arrival));
  showCursor(timeline, startFrame, timeline.now);
  return startFrame;
}

/** Moves the cursor a little way off what it has clicked, so that a tick shows. It takes no time of its own. */
export function stepAside(timeline: Timeline): void {
  if (timeline.page.touch) return;
  const from = restingPoint(timeline);
  const { page } = timeline.layout;
  const unit = designScale(timeline.input.options.size);
  const to = {
    x: Math.min(from.x + ASIDE.x * unit, page.x + page.width),
    y: Math.min(from.y + ASIDE.y * unit, page.y + page.height),
  };
  const startFrame = timeline.now + timeline.paced(ASIDE.afterMs);
  timeline.tracks.cursor.moves.push({
    startFrame,
    endFrame: startFrame + timeline.paced(ASIDE.ms),
    from,
    to,
    bend: 0,
  });
}

/** Presses the button where the cursor is, runs `whileDown`, and lets go. */
export function pressButton(timeline: Timeline, whileDown?: () => void): void {
  const startFrame = timeline.now;
  const point = restingPoint(timeline);
  timeline.sounds.push({ kind: 'click', frame: startFrame });
  timeline.now += Math.max(1, timeline.frames(PRESS_MS));
  whileDown?.();
  timeline.tracks.cursor.presses.push({ startFrame, endFrame: timeline.now, point });
  showCursor(timeline, startFrame, timeline.now);
}
