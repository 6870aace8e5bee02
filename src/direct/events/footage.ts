import type { EventOf, TakeEvent } from '../../take/schema';
import { area, clamp, intersection, lerp, type Rect, sizeToRect, unionAll } from '../../util/geometry';
import type { FocusTarget } from '../camera/focus-target';
import { levelFor, levelsFor } from '../camera/levels';
import { mainRegions, SPECK_AREA, withoutCounters, withoutSidePanel } from '../camera/subjects';
import type { Layout } from '../edit';
import { isReframed, rectOnStage } from '../layout';
import type { Timeline } from '../timeline';
import { addFocusTarget, changesByPicture, includePlayed, includeResult, isNewContent } from './focus';
import { startPendingLine } from './narration';
import { keepCursor, resetShape, waitForRipple } from './pointer';

type Footage = EventOf<'footage'>;

const SHORTEST_READ_MS = 350;
const LONGEST_READ_MS = 1500;
/** The viewer goes on looking at a new page while the cursor travels to its first target. */
const NEW_PAGE_MS = { opening: 800, later: 1100 };
/** A menu is read while the cursor travels to its item. */
const MENU_READ_MS = 600;
/** A place to type in, whose text takes less than this share of the page, needs no more than this. */
const BLANK_TEXT_SHARE = 0.02;
const BLANK_READ_MS = 700;
/** Content that left needs only a glance, so its area counts for this much. */
const VANISHED_WEIGHT = 0.1;
/** The time that a narrow video's camera needs to reach a result beside its view. */
const PAN_MS = 700;
/** A change of the whole page stays this much longer, which the camera spends on pulling out and moving in again. */
const NEW_LOOK_MS = 1000;
/** A state on the way to the result, such as "Saving…", stays this long, its own motion included. */
const INTERMEDIATE_STATE_MS = 500;
/** A load that changes less of the page than this, such as a new order of rows, is a result on the same page. */
const SAME_PAGE_SHARE = 0.25;
/** The camera starts to zoom out this long before a scroll. */
const BEFORE_SCROLL_MS = 250;
/** The farther a scroll goes, the longer it takes: this long for about 570 CSS pixels. */
const LONG_SCROLL_MS = 680;

/** A result stays longer when more of the page changed, and longer still when the camera has far to pull out. */
function readingFrames(timeline: Timeline, changedShare: number): number {
  const reframed = isReframed(timeline.baseLayout, timeline.input.options.size);
  const longestMs = LONGEST_READ_MS * (reframed ? 1.3 : 1);
  return timeline.paced(lerp(SHORTEST_READ_MS, longestMs, Math.sqrt(clamp(changedShare * 2, 0, 1))));
}

/** Whether a narrow video cannot show an action and its result in one view. */
function needsPan(
  { baseLayout: layout, input: { options } }: Timeline,
  action: FocusTarget | undefined,
): boolean {
  if (!action?.target || !options.zoom || !isReframed(layout, options.size)) return false;
  const all = unionAll([action.target, ...mainRegions(withoutCounters(action.changes, action))]);
  return (
    !!all &&
    all.width > action.target.width * 2 &&
    levelFor(all, options.size) < levelsFor(action, options).least
  );
}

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
  const isNarrow = isReframed(timeline.baseLayout, timeline.input.options.size);
  timeline.readUntil =
    timeline.now +
    (isNarrow && !opening
      ? readingFrames(timeline, 1)
      : timeline.paced(NEW_PAGE_MS[opening ? 'opening' : 'later']));
  focusTarget.endFrame = timeline.readUntil;
  timeline.lastAction = undefined;
}

/** The event after the footage, other than a change of the page's title or an assertion that shows nothing. */
function eventAfter({ input: { take } }: Timeline, footage: Footage): TakeEvent | undefined {
  return take.events
    .slice(take.events.indexOf(footage) + 1)
    .find((event) => event.type !== 'page' && (event.type !== 'assertion' || event.target));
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

function coversPage(changes: readonly Rect[], { viewport }: Layout): boolean {
  return changes.reduce((sum, rect) => sum + area(rect), 0) > 0.9 * area(viewport);
}

/** Whether a step ends with a change of the whole page, such as a new theme. */
function endsOnNewLook(timeline: Timeline, footage: Footage, fresh: readonly Rect[]): boolean {
  const isWhole = fresh.some((rect) => coversPage([rect], timeline.layout));
  return isWhole && eventAfter(timeline, footage)?.type === 'step-end';
}

/** Whether the footage only leads to the choice of an item: the next click is on what it shows, in or from a menu. */
function opensMenu(timeline: Timeline, footage: Footage, shown: Rect | undefined): boolean {
  const { events } = timeline.input.take;
  const before = events.slice(0, events.indexOf(footage)).findLast((event) => event.type === 'action');
  const next = eventAfter(timeline, footage);
  if (next?.type !== 'action' || !next.target || !shown || !intersection(shown, next.target)) return false;
  return [before, next].some((action) => /^(?:menuitem|option)/.test(action?.role ?? ''));
}

/** Whether what appeared is an empty editor or form, by the text that the next action finds in it. */
function isNearlyBlank(timeline: Timeline, footage: Footage, fresh: readonly Rect[]): boolean {
  const { events } = timeline.input.take;
  const next = events
    .slice(events.indexOf(footage) + 1)
    .find(({ type }) => type === 'action' || type === 'footage');
  if (next?.type !== 'action' || next.cursor !== 'text' || !next.lines) return false;
  const text = next.lines.filter((line) => fresh.some((rect) => intersection(rect, line)));
  return text.reduce((sum, line) => sum + area(line), 0) < BLANK_TEXT_SHARE * area(timeline.layout.viewport);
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
  // Far-off specks, such as the last of a ripple, do not make a result larger.
  const regions = changes.filter((rect) => area(rect) > SPECK_AREA);
  const share = (rects: readonly Rect[]): number =>
    area(unionAll(rects) ?? { width: 0, height: 0 }) / area(timeline.layout.viewport);
  if (share(regions) > 0.3 || (focusTarget && movesTarget(timeline, focusTarget, changes))) {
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
    const fresh = withoutSidePanel(regions.filter(isNewContent), {
      page: sizeToRect(timeline.layout.viewport),
    });
    const reading = Math.min(
      readingFrames(timeline, Math.max(share(fresh), VANISHED_WEIGHT * share(regions))),
      opensMenu(timeline, footage, changed) ? timeline.paced(MENU_READ_MS) : Infinity,
      isNearlyBlank(timeline, footage, fresh) ? timeline.paced(BLANK_READ_MS) : Infinity,
    );
    const pan = needsPan(timeline, focusTarget) ? timeline.paced(PAN_MS) : 0;
    const wide = endsOnNewLook(timeline, footage, fresh) ? timeline.paced(NEW_LOOK_MS) : 0;
    timeline.readUntil = Math.max(timeline.readUntil, timeline.now + reading + pan + wide);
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
