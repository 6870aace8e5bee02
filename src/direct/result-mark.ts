/** Times the rings round results. They are placed after the camera, and take no time of their own. */
import { easeInOut, easeOut } from '../util/easings';
import { area, grow, intersection, overlapArea, type Rect, sizeToRect } from '../util/geometry';
import type { FocusTarget } from './camera/focus-target';
import { isInStatusBar } from './camera/subjects';
import { viewAt } from './camera/view';
import type { Span, Tracks } from './edit';
import { rectOnStage } from './layout';
import { loneChange } from './lone-change';
import { type AssertedResult, isChangeIn, resultBox } from './result-box';
import { narrowerBoxes } from './ring-shape';
import type { Timeline } from './timeline';
import { activeAt, latestAt, presence } from './track';

const MARK_MS = { in: 280, stay: 1200, out: 320, shortest: 700 };
/** The camera has nearly come to rest this long after it sets off. */
const LANDING_MS = 500;
/** A mark is gone this long before the next action, and this long after the camera leaves. */
const BEFORE_ACTION_MS = 250;
const AFTER_LEAVING_MS = 250;
/** The same place is not marked again within this time. */
const REPEAT_MS = 3000;
/** A result takes at most this share of the view, which shows at least that share of it, or nearly the whole. */
const SHARE = { ofView: 0.15, inView: 0.2, whole: 0.998 };
/** With fewer other lines of text in view, a viewer needs no help. */
const LEAST_OTHER_LINES = 3;
/** In CSS pixels: the room that the ring's line needs at the page's edge. */
const EDGE = 3;

/** A result that gets a ring if there is time for one. */
interface Candidate {
  ring: Rect;
  focusTarget: FocusTarget;
  /** The result may be in view from here on. */
  firstFrame: number;
  /** When the footage that shows it has played. */
  passedFrame: number;
  /** A frame of the shot that shows it. */
  shotFrame: number;
}

/** The frames at which the page changes under `box`. */
function framesOfChange({ shownPictures, input }: Timeline, box: Rect): number[] {
  return shownPictures.flatMap(({ frame, pictureIndex }, at) => {
    const before = shownPictures[at - 1]?.pictureIndex ?? pictureIndex;
    const between = input.take.pictures.slice(
      Math.min(before, pictureIndex) + 1,
      Math.max(before, pictureIndex) + 1,
    );
    return between.some(({ changed }) => changed.some((change) => isChangeIn(box, change))) ? [frame] : [];
  });
}

/** The frames in which the result is at rest on screen, with the camera on it and nothing else going on. */
function freeSpan(timeline: Timeline, candidate: Candidate, box: Rect): Span {
  const { tracks, actions, focusTargets, cameraResets } = timeline;
  const { firstFrame, passedFrame, shotFrame } = candidate;
  const changes = [...framesOfChange(timeline, box), ...cameraResets];
  const covers = [...tracks.transitions, ...tracks.overlays];
  const shot = latestAt(tracks.camera, shotFrame);
  const startFrame = Math.max(
    firstFrame,
    shot ? shot.startFrame + (shot.jump ? 0 : timeline.frames(LANDING_MS)) : 0,
    ...changes.filter((frame) => frame < passedFrame),
    ...covers.flatMap((span) => (span.startFrame < passedFrame ? span.endFrame : [])),
  );
  const later = [
    ...changes,
    ...covers.map((span) => span.startFrame),
    ...tracks.screens.flatMap((each) => (each.screen.kind === 'page' ? [] : each.startFrame)),
    ...focusTargets.flatMap(({ kind, frame }) => (kind === 'overview' ? frame : [])),
    tracks.failure?.startFrame ?? timeline.now,
  ];
  const action = actions.find(({ frame }) => frame >= passedFrame);
  const leaving = tracks.camera.find((each) => each.startFrame > shotFrame);
  const endFrame = Math.min(
    ...later.filter((frame) => frame >= passedFrame),
    action ? action.frame - timeline.frames(BEFORE_ACTION_MS) : Infinity,
    leaving ? leaving.startFrame + timeline.frames(AFTER_LEAVING_MS) : Infinity,
  );
  return { startFrame, endFrame };
}

/** Whether the camera, once it has come to the result, shows only a part of `box`. */
function isCropped({ tracks }: Timeline, { frame, layout, popup }: FocusTarget, box: Rect): boolean {
  const view = latestAt(tracks.camera, frame)?.view;
  const onStage = rectOnStage(popup ?? layout, box);
  return view !== undefined && overlapArea(onStage, view) < SHARE.whole * area(onStage);
}

/** Whether the result is a small part of the view, among other text. */
function isHardToFind(
  timeline: Timeline,
  { layout, popup, lines }: FocusTarget,
  box: Rect,
  frame: number,
): boolean {
  const { fps, size } = timeline.input.options;
  const view = viewAt(timeline.tracks.camera, frame, fps, size);
  const onStage = rectOnStage(popup ?? layout, box);
  const shown = overlapArea(onStage, view);
  const others = lines.filter(
    (line) => intersection(line, view) && overlapArea(line, onStage) < 0.7 * area(line),
  );
  return (
    shown >= SHARE.inView * area(onStage) &&
    shown <= SHARE.ofView * area(view) &&
    others.length >= LEAST_OTHER_LINES
  );
}

function assertedCandidates(timeline: Timeline): Candidate[] {
  return timeline.results.flatMap(({ assertion, index, passedFrame, focusTarget, first }) => {
    // Of a message and a plain result in one shot, the plain one needs the ring.
    const isPlainBeside = (other: AssertedResult): boolean =>
      other.focusTarget === focusTarget && other.assertion.standsOut === false;
    if (assertion.standsOut && timeline.results.some(isPlainBeside)) return [];
    const { viewport } = focusTarget.popup ?? focusTarget.layout;
    const whole = resultBox(timeline.input.take, assertion, index, viewport.width);
    if (!whole) return [];
    const ring =
      [whole, ...narrowerBoxes(whole, assertion)].find((each) => !isCropped(timeline, focusTarget, each)) ??
      whole;
    return { ring, focusTarget, firstFrame: first.approachFrame, passedFrame, shotFrame: focusTarget.frame };
  });
}

/** The camera need not show a change that nothing asserts, so it gets a ring only if it is in view. */
function unassertedCandidates(timeline: Timeline): Candidate[] {
  const { input, shownPictures, focusTargets } = timeline;
  return input.take.events.flatMap((event, index) => {
    const change = event.type === 'action' ? loneChange(input.take, event, index) : undefined;
    const frame =
      change && shownPictures.find(({ pictureIndex }) => pictureIndex === change.pictureIndex)?.frame;
    if (!change || frame === undefined) return [];
    const { ring } = change;
    const focusTarget = focusTargets.findLast((each) => each.frame <= frame);
    if (!focusTarget || isCropped(timeline, { ...focusTarget, frame }, ring)) return [];
    const layout = focusTarget.popup ?? focusTarget.layout;
    if (isInStatusBar(rectOnStage(layout, grow(ring, -EDGE)), layout)) return [];
    return { ring, focusTarget, firstFrame: frame, passedFrame: frame + 1, shotFrame: frame };
  });
}

export function placeMarks(timeline: Timeline): Tracks['marks'] {
  if (!timeline.input.options.markResults) return [];
  const marks: Tracks['marks'] = [];
  const candidates = [...assertedCandidates(timeline), ...unassertedCandidates(timeline)];
  for (const candidate of candidates.sort((a, b) => a.passedFrame - b.passedFrame)) {
    const { ring, focusTarget } = candidate;
    const { viewport } = focusTarget.popup ?? focusTarget.layout;
    const box = intersection(ring, grow(sizeToRect(viewport), -EDGE));
    if (!box) continue;
    const free = freeSpan(timeline, candidate, box);
    const startFrame = Math.max(free.startFrame, marks.at(-1)?.endFrame ?? 0);
    const endFrame = Math.min(
      free.endFrame,
      startFrame + timeline.paced(MARK_MS.in + MARK_MS.stay + MARK_MS.out),
    );
    const isRepeat = marks.some(
      (mark) =>
        startFrame - mark.endFrame < timeline.frames(REPEAT_MS) &&
        overlapArea(mark.box, box) > 0.5 * Math.min(area(mark.box), area(box)),
    );
    if (isRepeat || endFrame - startFrame < timeline.frames(MARK_MS.shortest)) continue;
    if (isHardToFind(timeline, focusTarget, box, (startFrame + endFrame) >> 1))
      marks.push({ startFrame, endFrame, box });
  }
  return marks;
}

export function markAt(
  marks: Tracks['marks'],
  frame: number,
  fps: number,
): { box: Rect; arrival: number; opacity: number } | undefined {
  const mark = activeAt(marks, frame);
  if (!mark) return undefined;
  const arrival = easeOut(presence(mark, frame, (MARK_MS.in * fps) / 1000, 1));
  const remaining = easeInOut(presence(mark, frame, 1, (MARK_MS.out * fps) / 1000));
  return { box: mark.box, arrival, opacity: Math.min(arrival, remaining) };
}
