import type { TakeEvent } from '../take/schema';
import { planCamera } from './camera/plan';
import { isSameBox } from './camera/subjects';
import { pointInOutput, SETTLE_MS, viewAt } from './camera/view';
import type { Edit } from './edit';
import { placeAction } from './events/action';
import { findFramedAtLoad, placeAssertion } from './events/assertion';
import { placeDialog } from './events/browser-ui';
import { placeCard, placeClip, placeScene } from './events/cards';
import { placeHighlight, placeHold, placeZoom } from './events/emphasis';
import { placeFootage } from './events/footage';
import { closeMenuBefore } from './events/menu';
import { addCaption, queueLine, waitForLine } from './events/narration';
import { hideCursorAtCuts, keepCursorOnWindow } from './events/pointer';
import { keepCaption, placeStep } from './events/steps';
import type { DirectInput } from './input';
import { placeKeyCaps } from './key-places';
import { type Block, findBlocks } from './lines/block';
import { withoutLoading } from './opening';
import { placeSubtitles } from './placement';
import { placeMarks } from './result-mark';
import { type StepRole, stepRoles } from './step-roles';
import { Timeline } from './timeline';
import { activeAt, latestAt } from './track';

const FINAL_HOLD_MS = 1000;
const FAILURE_MS = 4000;
const SHORTEST_SEGMENT_MS = 2000;
const LONGEST_SEGMENT_MS = 6000;

function placeEvent(timeline: Timeline, event: TakeEvent, index: number, step: StepRole | undefined): void {
  if (step) placeStep(timeline, step);
  closeMenuBefore(timeline, event);
  switch (event.type) {
    case 'page':
      timeline.setPage(event, timeline.input.take.events[index + 1]);
      break;
    case 'footage':
      placeFootage(timeline, event);
      break;
    case 'action':
      placeAction(timeline, event);
      break;
    case 'assertion':
      placeAssertion(timeline, event, index);
      break;
    case 'step':
    case 'step-end':
      break;
    case 'dialog':
      placeDialog(timeline, event);
      break;
    case 'scene':
      placeScene(timeline, event);
      break;
    case 'narration':
      queueLine(timeline, index);
      // Narration that is the take's last event plays over the end card.
      if (!event.over && index < timeline.input.take.events.length - 1) waitForLine(timeline);
      break;
    case 'narration-end':
      waitForLine(timeline);
      break;
    case 'caption':
      addCaption(timeline, event.text, step?.within?.endIndex);
      break;
    case 'hold':
      placeHold(timeline, event);
      break;
    case 'zoom':
      placeZoom(timeline, event);
      break;
    case 'highlight':
      placeHighlight(timeline, event);
      break;
    case 'transition':
      timeline.pendingTransition = event;
      break;
    case 'clip':
      placeClip(timeline, event);
      break;
    case 'failure':
      timeline.returnToPage();
      timeline.waitUntil(Math.max(timeline.readyAt, timeline.textUntil));
      timeline.tracks.failure = { startFrame: timeline.now, message: event.message };
      break;
    default:
      event satisfies never;
  }
}

function placeEvents(timeline: Timeline, steps: Map<number, StepRole>, blocks: Map<number, Block>): Timeline {
  const { input } = timeline;
  let block: Block | undefined;
  for (const [index, event] of input.take.events.entries()) {
    const place = () => placeEvent(timeline, event, index, steps.get(index));
    if (block) block.placeEvent(timeline, event, index, place);
    else place();
    keepCaption(timeline, index);
    if (block?.endIndex === index + 1) {
      block.end(timeline);
      block = undefined;
    }
    block ??= blocks.get(index);
  }
  return timeline;
}

/** Places the events, and again for as long as a block of actions can be quickened to keep up with its line. */
function layOut(given: DirectInput, framedAtLoad?: ReadonlySet<number>): Timeline {
  const steps = stepRoles(given.take.events);
  const input = { ...given, take: { ...given.take, events: withoutLoading(given.take.events) } };
  const blocks = findBlocks(input);
  for (;;) {
    const timeline = placeEvents(new Timeline(input, framedAtLoad), steps, blocks);
    const quickened = [...blocks.values()].filter((block) => block.quicken(input.options.pace));
    if (quickened.length === 0) return timeline;
  }
}

/** Ends the video: adds the end card, waits for the narration and the last zoom out, and holds the last picture. */
function placeEnding(timeline: Timeline): void {
  const { endCard } = timeline.input.options;
  const { tracks } = timeline;
  if (!timeline.screen) timeline.returnToPage();
  // What the last drag or typing made is the result, if nothing is asserted.
  const last = timeline.focusTargets.at(-1);
  if (last?.gesture) {
    last.isOutcome = true;
    last.endFrame = Math.max(last.endFrame, last.gestureEndFrame + timeline.paced(FINAL_HOLD_MS));
    timeline.readUntil = Math.max(timeline.readUntil, last.endFrame);
  }
  if (endCard && !tracks.failure)
    placeCard(timeline, { title: endCard.title, description: endCard.description }, endCard.duration);
  waitForLine(timeline);
  timeline.waitUntil(timeline.readyAt);
  timeline.releaseCamera();

  tracks.camera = planCamera(timeline);
  if (timeline.screen?.kind === 'page') {
    const lastShot = tracks.camera.at(-1);
    if (lastShot && !lastShot.jump) timeline.waitUntil(lastShot.startFrame + timeline.frames(SETTLE_MS));
    timeline.now += timeline.frames(FINAL_HOLD_MS);
  }
  if (tracks.failure) timeline.waitUntil(tracks.failure.startFrame + timeline.frames(FAILURE_MS));
  timeline.waitUntil(1);
}

/** Segments begin where scenes and lines do, so that a changed line leaves the other segments as they were. */
function chooseCuts(timeline: Timeline): number[] {
  const candidates = [
    ...[...timeline.scenes, ...timeline.cueGroups].map(({ startFrame }) => ({
      frame: startFrame,
      afterMs: SHORTEST_SEGMENT_MS,
    })),
    ...timeline.focusTargets.map(({ approachFrame }) => ({
      frame: approachFrame,
      afterMs: LONGEST_SEGMENT_MS,
    })),
  ].sort((a, b) => a.frame - b.frame);
  const cuts = [0];
  for (const { frame, afterMs } of candidates) {
    if (frame - (cuts.at(-1) ?? 0) >= timeline.frames(afterMs) && frame < timeline.now) cuts.push(frame);
  }
  return cuts;
}

/** A frame of the page as the spec first acts on it, or else of a card, before any zoom and with no transition. */
function choosePosterFrame({ tracks, focusTargets, actions, now, input }: Timeline): number {
  const atRest = (frame: number): number => activeAt(tracks.transitions, frame)?.endFrame ?? frame;
  const widthAt = (frame: number): number =>
    viewAt(tracks.camera, frame, input.options.fps, input.options.size).width;
  const opening = atRest(tracks.screens.find(({ screen }) => screen.kind === 'page')?.startFrame ?? 0);
  // The page may change on camera before the first action, as it does during `sw.wait`.
  const first = actions.find(({ kind, frame }) => kind !== 'navigate' || frame > opening);
  const approach =
    focusTargets.findLast(({ frame }) => frame === first?.frame)?.approachFrame ?? first?.frame;
  const shown = latestAt(tracks.screens, (approach ?? 0) - 1);
  const actedOn = shown?.screen.kind === 'page' ? atRest(shown.startFrame) : opening;
  const isUsable = actedOn > opening && widthAt(actedOn) >= widthAt(opening);
  return Math.min(now - 1, isUsable ? actedOn : opening);
}

/** A result on a new page gets time for the camera's move. Where the plan needs none, that time is taken out again. */
function planTimeline(input: DirectInput): Timeline {
  const first = layOut(input);
  placeEnding(first);
  const framed = findFramedAtLoad(first);
  if (framed.size === 0) return first;
  const second = layOut(input, new Set(framed.keys()));
  placeEnding(second);
  const stillFramed = findFramedAtLoad(second);
  // With less time, the plan may settle for a worse view.
  return [...framed].every(([index, view]) => isSameBox(view, stillFramed.get(index))) ? second : first;
}

/** Turns a take into an edit. Pure: no I/O, clock or unseeded random values. */
export function direct(input: DirectInput): Edit {
  const { fps, size } = input.options;
  const timeline = planTimeline(input);
  keepCursorOnWindow(timeline);
  hideCursorAtCuts(timeline);

  const { tracks } = timeline;
  const { cues, burned } = placeSubtitles(timeline);
  tracks.subtitles = burned;
  tracks.marks = placeMarks(timeline);
  tracks.keyCaps = placeKeyCaps(timeline);
  return {
    fps,
    size,
    frameCount: timeline.now,
    scenes: timeline.scenes.filter(({ startFrame }) => startFrame < timeline.now),
    narration: timeline.narration,
    captions: timeline.captions,
    cues,
    actions: timeline.actions.map(({ kind, frame, stagePoint }) => ({
      kind,
      frame,
      outputPoint: stagePoint && pointInOutput(stagePoint, viewAt(tracks.camera, frame, fps, size), size),
    })),
    sounds: timeline.sounds,
    clips: timeline.clips,
    cuts: chooseCuts(timeline),
    posterFrame: choosePosterFrame(timeline),
    pictures: timeline.pictures,
    tracks,
    warnings: timeline.warnings,
  };
}
