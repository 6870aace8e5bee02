/** Narration and captions. */
import { cuesFor } from '../../subtitles/chunk';
import { rulesFor } from '../../subtitles/rules';
import { Line } from '../lines/line';
import type { Timeline } from '../timeline';

const FIRST_WORD_MS = 400;
/** How long narration plays before the action that it describes happens. */
const LEAD_MS = 900;

/** Waits until new text may start, and returns that frame. */
function startText(timeline: Timeline): number {
  timeline.waitUntil(Math.max(timeline.readyAt, timeline.textUntil, timeline.frames(FIRST_WORD_MS)));
  timeline.lastAction = undefined;
  return timeline.now;
}

/** Starts the pending narration line, if there is one. Returns the first frame at which an action may happen. */
export function startPendingLine(timeline: Timeline): number {
  const eventIndex = timeline.pendingLine;
  const event = timeline.input.take.events[eventIndex ?? -1];
  timeline.pendingLine = undefined;
  if (eventIndex === undefined || event?.type !== 'narration') return timeline.now;
  const startFrame = startText(timeline);
  timeline.line = new Line(timeline, eventIndex, event, startFrame);
  return startFrame + Math.min(timeline.frames(LEAD_MS), Math.floor((timeline.textUntil - startFrame) / 2));
}

export function queueLine(timeline: Timeline, eventIndex: number): void {
  if (timeline.pendingLine !== undefined) {
    timeline.returnToPage();
    startPendingLine(timeline);
  }
  timeline.pendingLine = eventIndex;
}

/** Makes the next event wait for the end of the line. The page may still finish reacting meanwhile. */
export function waitForLine(timeline: Timeline): void {
  if (timeline.pendingLine !== undefined) {
    timeline.returnToPage();
    startPendingLine(timeline);
  }
  timeline.narrationWaitUntil = timeline.textUntil;
  // Keep the camera on the last focus target until the line ends.
  const subject = timeline.focusTargets.at(-1);
  const line = timeline.narration.at(-1);
  if (subject && line && subject.endFrame > line.startFrame)
    subject.endFrame = Math.max(subject.endFrame, line.endFrame);
}

/** Adds a caption, which stays on screen during the events that follow it: in a step, those before `stepEndIndex`. */
export function addCaption(timeline: Timeline, text: string, stepEndIndex?: number, isStep = false): void {
  const { subtitles, size, fps } = timeline.input.options;
  if (!subtitles || timeline.input.cues) return;
  const cues = cuesFor(text, {}, rulesFor(size, subtitles));
  const startFrame = startText(timeline);
  timeline.textUntil = startFrame + Math.ceil(((cues.at(-1)?.endMs ?? 0) * fps) / 1000);
  timeline.cueGroups.push({ startFrame, cues, lingers: !isStep, stepEndIndex, isStep });
  timeline.captions.push({ text, startFrame, endFrame: timeline.textUntil });
}
