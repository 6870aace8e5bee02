/** The scenes and captions that a test's steps become. */
import type { StepRole } from '../step-roles';
import type { Timeline } from '../timeline';
import { placeScene } from './cards';
import { addCaption } from './narration';

/** A step that only asserts may take no time of its own, and its chapter would be empty. */
const SHORTEST_CHAPTER_MS = 1000;

export function placeStep(timeline: Timeline, { scene, caption }: StepRole): void {
  if (scene) {
    const before = timeline.scenes.at(-1);
    if (before) {
      if (!timeline.screen) timeline.returnToPage();
      timeline.waitUntil(before.startFrame + timeline.paced(SHORTEST_CHAPTER_MS));
      // The chapter before keeps its caption until that has been read.
      timeline.waitUntil(timeline.captions.at(-1)?.endFrame ?? 0);
    }
    placeScene(timeline, { title: scene.title });
  }
  // A step's title says nothing about what follows the step, so it does not linger.
  if (caption) addCaption(timeline, caption.title, caption.endIndex, true);
}

/** Keeps the last caption on screen through the event at `index` and its reading time, if that is in its step. */
export function keepCaption(timeline: Timeline, index: number): void {
  const [group, caption] = [timeline.cueGroups.at(-1), timeline.captions.at(-1)];
  if (!group || !caption || index >= (group.stepEndIndex ?? 0)) return;
  if (timeline.screen && timeline.screen.kind !== 'page') group.stepEndIndex = undefined;
  else caption.endFrame = group.staysUntil = Math.max(caption.endFrame, timeline.now, timeline.readUntil);
}
