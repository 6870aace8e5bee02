import type { EventOf } from '../../take/schema';
import { area, intersection, type Rect, unionAll } from '../../util/geometry';
import type { FocusTarget } from '../camera/focus-target';
import { rectOnStage } from '../layout';
import type { Timeline } from '../timeline';
import { addFocusTarget, changesByPicture, includePlayed, includeResult, isNewContent } from './focus';
import { startPendingLine } from './narration';
import { keepCursor, resetShape, waitForRipple } from './pointer';
import {
  coversPage,
  eventAfter,
  newPageFrames,
  resultFrames,
  SHORTEST_READ_MS,
  shareOfPage,
  withoutSpecks,
} from './reading-time';

type Footage = EventOf<'footage'>;

/** A state on the way to the result, such as "Saving…", stays this long, its own motion included. */
const INTERMEDIATE_STATE_MS = 500;
/** A load that changes less of the page than this, such as a new order of rows, is a result on the same page. */
const SAME_PAGE_SHARE = 0.25;
/** The camera starts to zoom out this long before a scroll. */
const BEFORE_SCROLL_MS = 250;
/** The farther a scroll goes, the longer it takes: this long for about 570 CSS pixels. */
const LONG_SCROLL_MS = 680;

/** Shows a newly loaded document, or another page. */
function showNewPage(timeline: Timeline, { frames }: Footage): void {
  const opening = timeline.screen === undefined;
  const fromCard = timeline.screen?.kind !== 'page';
  // A page that is still fading in would make a blank first frame, or show through the transition twice.
  const shown = opening || fromCard || timeline.pendingTransition ? frames.slice(-1) : frames;
  if (!timeline.lastAction) timeline.waitUntil(timeline.readyAt);
  const changes = opening || fromCard ? [] : timeline.changesIn(shown);
  timeline.pictureIndex = shown[0] ?? timeline.pictureIndex;
  resetShape(timeline);
  waitForRipple(timeline);
  const screen = timeline.pageScreen();
  const opensPopup = !timeline.pendingTransition && screen.behind && screen.behind === timeline.screen;
  const settled = timeline.changeTo(screen);
  const focusTarget = addFocusTarget(timeline, { kind: 'overview' });
  // A popup is first seen whole. It is its target's group only if a close-up can hold it.
  if (opensPopup && !focusTarget.group) focusTarget.zoom = false;
  // The camera sets off early for a new page, but should not leave before a popup starts to open or close.
  const transition = timeline.tracks.transitions.at(-1);
  if (transition?.endFrame === settled) {
    if (transition.popup) focusTarget.frame = focusTarget.gestureEndFrame = settled - 1;
    // A page that the spec opens by its address comes unannounced, so it is not cut into.
    else if (transition.inPlace && timeline.lastAction) focusTarget.fade = transition;
  }
  const changedArea = changes.reduce((sum, rect) => sum + area(rect), 0);
  if (changedArea < SAME_PAGE_SHARE * area(timeline.layout.viewport))
    includeResult(timeline, focusTarget, changes);
  const played = timeline.play(shown);
  timeline.readUntil = timeline.now;
  timeline.waitUntil(Math.floor((timeline.now + settled) / 2));
  startPendingLine(timeline);
  timeline.waitUntil(Math.max(settled, played));
  timeline.readUntil = timeline.now + newPageFrames(timeline, opening || Boolean(opensPopup));
  focusTarget.endFrame = timeline.readUntil;
  timeline.lastAction = undefined;
}

function showScroll(timeline: Timeline, footage: Footage): void {
  const { frames } = footage;
  const { lastAction } = timeline;
  // The action's result lies below the fold, so what is on screen needs only a glance.
  if (lastAction && eventAfter(timeline, footage)?.type === 'assertion') {
    const glanced = timeline.now + timeline.paced(SHORTEST_READ_MS);
    timeline.readUntil = lastAction.endFrame = Math.min(timeline.readUntil, glanced);
  }
  timeline.waitUntil(timeline.readyAt);
  startPendingLine(timeline);
  timeline.releaseCamera();
  const approachFrame = timeline.now;
  timeline.now += timeline.paced(BEFORE_SCROLL_MS);
  resetShape(timeline);
  // A scroll that the spec asked for is there to show the page. Any other only leads to the next target.
  const last = timeline.actions.at(-1);
  const isAsked = last?.kind === 'scroll' && last.frame >= (timeline.focusTargets.at(-1)?.frame ?? 0);
  const zoom = isAsked ? false : undefined;
  const focusTarget = addFocusTarget(timeline, { kind: 'overview', approachFrame, zoom });
  focusTarget.scroll = frames.length / timeline.input.take.fps < LONG_SCROLL_MS / 1000 ? 'short' : 'long';
  timeline.now = timeline.play(frames);
  keepCursor(timeline, approachFrame);
  timeline.readUntil = focusTarget.endFrame = timeline.now + timeline.paced(SHORTEST_READ_MS);
  timeline.lastAction = undefined;
}

/** Shortens each run of identical frames, where the page waits for a timer, to `INTERMEDIATE_STATE_MS`. */
function withoutWaiting(frames: readonly number[], fps: number): number[] {
  const most = Math.ceil((INTERMEDIATE_STATE_MS * fps) / 1000);
  let repeats = 0;
  return frames.filter((picture, index) => {
    repeats = picture === frames[index - 1] ? repeats + 1 : 0;
    return repeats < most;
  });
}

/** Whether so much changes under the pointer that its target has probably gone from there. */
function movesTarget({ layout }: Timeline, { target }: FocusTarget, changes: readonly Rect[]): boolean {
  const regions = changes.map((rect) => rectOnStage(layout, rect));
  return regions.some(
    (region) => target && intersection(region, target) && region.height > 3 * target.height,
  );
}

/**
 * How many frames come before a change of the whole page that the spec checks on the page as a whole, such as a new
 * theme. What the app shows while it makes that change, often a splash screen, is waiting.
 */
function framesBeforeNewLook({ input: { take }, layout }: Timeline, footage: Footage): number | undefined {
  const at = take.events.indexOf(footage);
  const [before, next] = [take.events[at - 1], take.events[at + 1]];
  if (footage.cause !== 'result' || before?.type !== 'action' || next?.type !== 'assertion' || next.target)
    return undefined;
  const isWhole = (index: number): boolean => coversPage(take.pictures[index]?.changed ?? [], layout);
  const first = footage.frames.findIndex(isWhole);
  // An animation of the whole page, such as a dialog's backdrop, starts at once.
  return first > 0 ? first : undefined;
}

function showChange(timeline: Timeline, footage: Footage): void {
  const { cause, frames, focus } = footage;
  const changes = timeline.changesIn(frames);
  if (cause === 'wait') {
    timeline.waitUntil(timeline.narrationWaitUntil);
    startPendingLine(timeline);
    timeline.lastAction = undefined;
  } else if (changes.length > 0 && timeline.focusTargets.at(-1)?.kind === 'assertion') {
    timeline.waitUntil(timeline.readUntil);
  } else if (timeline.lastAction?.changes.length && changes.length > 0) {
    timeline.waitUntil(
      Math.min(timeline.readUntil, timeline.changedSince + timeline.paced(INTERMEDIATE_STATE_MS)),
    );
  }
  // An assertion event says more than `focus`, which is all that an older take has.
  const asserted =
    focus && !timeline.input.take.events.some(({ type }) => type === 'assertion') ? [focus] : [];
  const seen = [...changes, ...asserted];
  const focusTarget =
    timeline.lastAction ?? (seen.some(isNewContent) ? addFocusTarget(timeline, {}) : undefined);

  const changed = unionAll(changes);
  if (
    shareOfPage(timeline, withoutSpecks(changes)) > 0.3 ||
    (focusTarget && movesTarget(timeline, focusTarget, changes))
  ) {
    waitForRipple(timeline);
    resetShape(timeline);
  }
  if (changed) timeline.changedSince = timeline.now;
  const startFrame = timeline.now;
  const played = cause === 'wait' ? frames : withoutWaiting(frames, timeline.input.take.fps);
  const steps = changesByPicture(timeline, played);
  const lead = framesBeforeNewLook(timeline, footage);
  if (lead) {
    timeline.now = timeline.play(withoutWaiting(frames.slice(0, lead), timeline.input.take.fps));
    timeline.pictureIndex = frames.at(-1) as number;
    timeline.waitUntil(timeline.changeTo(timeline.pageScreen()));
  } else if (cause === 'wait' || changed) timeline.now = timeline.play(played);
  else timeline.showPicture(frames.at(-1) ?? timeline.pictureIndex);
  if (focusTarget) {
    includeResult(timeline, focusTarget, asserted, startFrame);
    includePlayed(timeline, focusTarget, steps, startFrame);
  }
  if (cause !== 'wait' && seen.length > 0) {
    const reading = resultFrames(timeline, footage, changes, focusTarget);
    timeline.readUntil = Math.max(timeline.readUntil, timeline.now + reading);
  }
  if (focusTarget) focusTarget.endFrame = Math.max(focusTarget.endFrame, timeline.now, timeline.readUntil);
}

/** A cut may lead back to the picture on screen, as when the next action scrolls to where an assertion just did. */
function differs(timeline: Timeline, frames: readonly number[]): boolean {
  const { pictures } = timeline.input.take;
  const shown = pictures[timeline.pictureIndex]?.image;
  const isSame = shown !== undefined && frames.every((index) => pictures[index]?.image === shown);
  return !isSame && timeline.changesIn(frames).length > 0;
}

export function placeFootage(timeline: Timeline, footage: Footage): void {
  const { cause, frames } = footage;
  const [first = 0] = frames;
  const onScreen = timeline.screen;
  const moved = onScreen?.kind !== 'page' || onScreen.layout !== timeline.layoutFor(first);
  const replaced = cause === 'navigation' || (cause === 'cut' && differs(timeline, frames));
  if (replaced || (cause === 'result' && (moved || timeline.pendingTransition))) {
    showNewPage(timeline, footage);
  } else if (cause !== 'cut') {
    if (moved) showNewPage(timeline, { ...footage, frames: [first] });
    if (cause === 'scroll') showScroll(timeline, footage);
    else showChange(timeline, footage);
  }
}
