/** Scenes, and what takes the page's place on screen: title cards and clips. */

import type { EventOf } from '../../take/schema';
import { clamp } from '../../util/geometry';
import type { CardScreen, ClipScreen } from '../edit';
import type { Timeline } from '../timeline';
import { startPendingLine } from './narration';
import { hideCursor } from './pointer';

const IMAGE_MS = 3000;

/** Shows a screen for `frameCount` frames from the start of its transition, or for as long as its line lasts. */
function showInsteadOfPage(timeline: Timeline, screen: CardScreen | ClipScreen, frameCount: number): number {
  timeline.waitUntil(
    Math.max(
      timeline.readyAt,
      timeline.screen?.kind === 'page' && timeline.pendingLine !== undefined ? timeline.textUntil : 0,
    ),
  );
  hideCursor(timeline);
  const settled = timeline.changeTo(screen);
  const startFrame = timeline.now;
  timeline.waitUntil(Math.floor((startFrame + settled) / 2));
  startPendingLine(timeline);
  timeline.waitUntil(Math.max(settled, startFrame + Math.max(1, frameCount)));
  timeline.lastAction = undefined;
  return startFrame;
}

export function placeCard(timeline: Timeline, card: Omit<CardScreen, 'kind'>, durationMs?: number): number {
  const readingMs = clamp(1400 + 35 * (card.title.length + (card.description?.length ?? 0)), 2000, 5000);
  const frameCount = durationMs === undefined ? timeline.paced(readingMs) : timeline.frames(durationMs);
  return showInsteadOfPage(timeline, { kind: 'card', ...card }, frameCount);
}

export function placeScene(
  timeline: Timeline,
  { title, description, slide }: Omit<EventOf<'scene'>, 'type'>,
): void {
  const { scenes } = timeline;
  if (timeline.screen) timeline.waitUntil(timeline.readyAt);
  let startFrame = timeline.now;
  if (slide) {
    const { durationMs, ...style } = slide;
    startFrame = placeCard(timeline, { title, description, ...style }, durationMs);
  }
  timeline.lastAction = undefined;
  if (slide && !title) return;
  // Drop an empty scene, so that it does not become a chapter.
  if (scenes.at(-1)?.startFrame === startFrame) scenes.pop();
  scenes.push({ title, startFrame });
}

export function placeClip(timeline: Timeline, { media, durationMs }: EventOf<'clip'>): void {
  const clip = timeline.input.clips.get(media);
  if (!clip) throw new Error(`The clip ${media} was not measured before directing.`);
  const frameCount = Math.max(1, timeline.frames(durationMs ?? clip.durationMs ?? IMAGE_MS));
  const ownFrames =
    clip.durationMs === undefined ? undefined : clamp(timeline.frames(clip.durationMs), 1, frameCount);
  const startFrame = showInsteadOfPage(
    timeline,
    { kind: 'clip', media, size: clip.size, frameCount: ownFrames },
    frameCount,
  );
  timeline.clips.push({ media, startFrame, endFrame: startFrame + (ownFrames ?? frameCount) });
}
