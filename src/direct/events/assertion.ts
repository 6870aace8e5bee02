/** Makes what the spec asserts the camera's subject, and gives the viewer time to read it. */
import type { EventOf, TakeEvent } from '../../take/schema';
import {
  area,
  clamp,
  contains,
  grow,
  intersection,
  overlapArea,
  type Rect,
  union,
  unionAll,
} from '../../util/geometry';
import type { FocusTarget } from '../camera/focus-target';
import { levelFor, levelsFor } from '../camera/levels';
import { around, assertedPart, isInStatusBar, isPageSized, isSameBox, textIn } from '../camera/subjects';
import { isReframed, rectOnStage } from '../layout';
import { type AssertedResult, isStreamed } from '../result-box';
import type { Timeline } from '../timeline';
import { latestAt } from '../track';
import { addFocusTarget } from './focus';
import { startPendingLine } from './narration';
import { hideCursor } from './pointer';

type Assertion = EventOf<'assertion'>;

const READ_MS = { least: 1200, most: 2000, base: 800, perCharacter: 30 };
/** A paragraph, such as a chat's answer, stays longer. */
const LONG_TEXT_MS = { perCharacter: 16, most: 3500 };
/** How long a new page is seen whole before the camera moves in. */
const OVERVIEW_MS = 900;
/** The same, where the camera is on the result already. */
const GLANCE_MS = 300;
/** How long the camera takes to come close enough for reading. */
const ARRIVAL_MS = 600;
/** A result that the camera travels to, or that came piece by piece, is held this long: the viewer has to find it or catch up. */
const AFTER_TRAVEL_MS = 2000;
/** Changes that come this shortly before the asserted one are part of the same result. */
const SAME_RESULT_MS = 500;
/** The time that each further assertion in one view adds. */
const EXTRA_MS = 250;
/** The cursor stays until its click has been seen. */
const CURSOR_STAYS_MS = 300;
const ROW_ROLES = ['row', 'table', 'grid'];

/** The nearest event before or after `index`, other than assertions and the footage that they wait for. */
function neighbour(events: readonly TakeEvent[], index: number, step: 1 | -1): TakeEvent | undefined {
  let at = index + step;
  while (['assertion', 'footage', 'page'].includes(events[at]?.type ?? '')) at += step;
  return events[at];
}

/** Whether a step or a line of narration holds nothing but assertions. */
function standsAlone(events: readonly TakeEvent[], index: number): boolean {
  const [before, after] = [neighbour(events, index, -1), neighbour(events, index, 1)];
  return ['step', 'narration', 'caption', 'scene'].includes(before?.type ?? '') && after?.type !== 'action';
}

/** Whether the spec only waits: for the app to start, for the next action's target, or for more of the same result. */
function onlyWaits(timeline: Timeline, target: Rect, index: number): boolean {
  const { events } = timeline.input.take;
  const [next, afterNext] = [events[index + 1], events[index + 2]];
  if (next?.type === 'action' && isSameBox(target, next.target)) return true;
  const grows = next?.type === 'footage' && next.cause === 'result' && afterNext?.type === 'assertion';
  if (grows && afterNext.target && overlapArea(target, afterNext.target) > 0.8 * area(target))
    return area(afterNext.target) > area(target);
  return (
    timeline.actions.every(({ kind }) => kind === 'navigate') &&
    events.some((event) => event.type === 'action' && event.kind !== 'navigate')
  );
}

/** Estimates how much running text the element shows, from the width of its long lines. */
function shownCharacters({ ink, lines = [], role = '' }: Assertion): number {
  if (!ink || ROW_ROLES.includes(role)) return 0;
  const prose = lines.filter((line) => line.width > 15 * line.height && contains(grow(ink, 2), line));
  return prose.reduce((sum, line) => sum + line.width / (0.4 * line.height), 0);
}

/** Adds the assertion to an earlier one in the same row, if one legible view shows both. Returns that one. */
function joinEarlier(
  timeline: Timeline,
  added: FocusTarget,
  row: readonly FocusTarget[],
): FocusTarget | undefined {
  const { options } = timeline.input;
  const subjectOf = (each: FocusTarget): Rect | undefined =>
    assertedPart(each, levelsFor(each, options).legible, options.size);
  for (const earlier of row) {
    const both = around(subjectOf(earlier), subjectOf(added));
    const smaller = levelsFor(added, options).textPx < levelsFor(earlier, options).textPx ? added : earlier;
    const { legible, least } = levelsFor(smaller, options);
    if (!both || levelFor(both, options.size) < Math.max(legible, least)) continue;
    Object.assign(earlier, {
      ink: both,
      match: undefined,
      words: undefined,
      target: union(earlier.target ?? both, both),
      fontSize: smaller.fontSize,
      row: around(earlier.row, added.row),
    });
    return earlier;
  }
  return undefined;
}

/** Whether one close-up shows a target, what it changed and `subject`, so that they can be read together. */
function isNear({ input: { options } }: Timeline, before: FocusTarget, subject: Rect | undefined): boolean {
  const all = around(before.target, subject, unionAll(before.changes));
  return all !== undefined && levelFor(all, options.size) >= levelsFor(before, options).usual;
}

/** Takes the camera from the target before, which may still be in view. Sets when the assertion's shot begins. */
function takeOver(
  timeline: Timeline,
  focusTarget: FocusTarget,
  before: FocusTarget | undefined,
  isFramed: boolean,
): void {
  const { now } = timeline;
  const subject = focusTarget.ink ?? focusTarget.target;
  let approachFrame = Math.max(now, before?.endFrame ?? 0);
  let arrival = timeline.input.options.zoom ? timeline.frames(ARRIVAL_MS) : 0;
  if (before && before.kind !== 'assertion' && before.endFrame > now) {
    const reaction = before.changes.filter(({ frame }) => frame >= before.gestureEndFrame);
    const newPage =
      before.kind === 'overview' ? now : reaction.findLast((rect) => isPageSized(rect, before.layout))?.frame;
    const appeared = reaction.find((rect) => subject && intersection(rect, subject))?.frame;
    if (before.scroll && before.zoom !== false) approachFrame = now;
    else if (isFramed)
      [approachFrame, arrival] = [Math.min(before.endFrame, now + timeline.paced(GLANCE_MS)), 0];
    else if (newPage !== undefined)
      approachFrame = Math.min(before.endFrame, newPage + timeline.paced(OVERVIEW_MS));
    else if (appeared !== undefined) {
      const first = reaction.find(({ frame }) => frame >= appeared - timeline.frames(SAME_RESULT_MS));
      [approachFrame, arrival] = [first?.frame ?? appeared, 0];
    } else if (isNear(timeline, before, subject)) [approachFrame, arrival] = [now, 0];
    before.changes = before.changes.filter(
      ({ frame }) => frame < approachFrame || frame < before.gestureEndFrame,
    );
    before.endFrame = approachFrame;
  }
  focusTarget.approachFrame = approachFrame;
  focusTarget.frame = focusTarget.gestureEndFrame = approachFrame + arrival;
}

/** Fades a cursor that lies on the result, or that a page load or a scroll has left pointing at nothing. */
function clearCursor(timeline: Timeline, result: FocusTarget, before: FocusTarget | undefined): void {
  const last = timeline.actions.at(-1);
  // The result of a hover is there only because the cursor is.
  if (!last?.stagePoint || last.kind === 'hover') return;
  const tip = timeline.tracks.cursor.moves.at(-1)?.to ?? last.stagePoint;
  const isOnResult = result.ink && contains(result.ink, { ...tip, width: 0, height: 0 });
  if (isOnResult || before?.kind === 'overview')
    hideCursor(timeline, timeline.now + timeline.frames(CURSOR_STAYS_MS));
}

/** Shows the row that a message tells of, if one legible view holds both. The row then gets the ring. */
function addEnteredItem(timeline: Timeline, message: AssertedResult): void {
  const { entered, lines = [], fontSize } = message.assertion;
  const ink = entered && textIn(entered, lines);
  if (!ink) return;
  const facts = { target: entered, ink, fontSize, lines };
  const added = addFocusTarget(timeline, { ...facts, kind: 'assertion' });
  timeline.focusTargets.pop();
  if (!joinEarlier(timeline, added, [message.focusTarget])) return;
  const assertion: Assertion = { type: 'assertion', ...facts, role: 'row', match: entered, standsOut: false };
  timeline.results.splice(-1, 1, { ...message, assertion });
  timeline.readUntil = message.focusTarget.endFrame += timeline.paced(ARRIVAL_MS);
}

export function placeAssertion(timeline: Timeline, assertion: Assertion, index: number): void {
  const { take, options } = timeline.input;
  if (!assertion.target || assertion.inView === false || !timeline.hasPage) return;
  const isAlone = standsAlone(take.events, index);
  if (!isAlone && onlyWaits(timeline, assertion.target, index)) return;
  timeline.returnToPage();
  if (isAlone) startPendingLine(timeline);

  const before = timeline.focusTargets.at(-1);
  const row = timeline.focusTargets.filter(
    ({ kind, endFrame }) => kind === 'assertion' && endFrame > timeline.now,
  );
  const focusTarget = addFocusTarget(timeline, { ...assertion, kind: 'assertion' });
  const { target, layout } = focusTarget;
  const endsTest = !take.events.slice(index).some(({ type }) => type === 'action');
  const acted = timeline.focusTargets.findLast(({ kind }) => kind === undefined);
  const isOnTarget = target && isSameBox(target, acted?.target);
  // A spec checks a status bar to wait for the app. After a result, it may check that its own field is empty again.
  const isAside =
    (target && isInStatusBar(target, layout) && !endsTest) ||
    (isOnTarget && row.length > 0 && !assertion.match);
  if (!target || (isAside && !isAlone)) {
    timeline.focusTargets.pop();
    return;
  }
  focusTarget.isOutcome = endsTest;
  focusTarget.namesPage =
    assertion.role === 'heading' &&
    !endsTest &&
    !isAlone &&
    before?.kind === 'overview' &&
    !/\p{Nd}/u.test(assertion.name ?? '');
  // A pressed button changes too, and is no part of the result.
  focusTarget.changes = (before?.changes ?? []).filter(
    (rect) => !isPageSized(rect, layout) && !(before?.pointer && isSameBox(rect, before.target)),
  );
  // A heading's box is as wide as its column, and is not drawn.
  if (assertion.role === 'heading') focusTarget.target = focusTarget.ink ?? target;
  if (ROW_ROLES.includes(assertion.role ?? '')) focusTarget.row = focusTarget.ink;
  // A streamed answer is read from its start, whichever of its words the spec waits for.
  // The ripple of a control that was just pressed comes piece by piece too.
  const wasStreamed = !(isOnTarget && acted?.pointer) && isStreamed(take, assertion, index);
  if (assertion.match && !wasStreamed) {
    focusTarget.match = rectOnStage(timeline.layout, assertion.match);
    focusTarget.words = assertion.words && rectOnStage(timeline.layout, assertion.words);
  }
  timeline.lastAction = undefined;
  const result = { assertion, index, passedFrame: timeline.now, first: (!isAlone && row[0]) || focusTarget };
  const joined = before && joinEarlier(timeline, focusTarget, row);
  timeline.results.push({ ...result, focusTarget: joined ?? focusTarget });
  if (joined) {
    timeline.focusTargets.pop();
    const longest = Math.max(before.endFrame, before.frame + timeline.paced(READ_MS.most + ARRIVAL_MS));
    timeline.readUntil = before.endFrame = Math.min(longest, before.endFrame + timeline.paced(EXTRA_MS));
    return;
  }
  const isFramed = timeline.framedAtLoad.has(index);
  takeOver(timeline, focusTarget, before, isFramed);
  clearCursor(timeline, focusTarget, before);
  const characters = assertion.value?.length ?? 0;
  const travels = (isFramed || focusTarget.frame > focusTarget.approachFrame) && row.length === 0;
  // A narrow video ends on its last result, and any other pulls out from it.
  const isLastCloseUp = endsTest && row.length === 0 && !isReframed(layout, options.size);
  // A heading on the way only says which page this is.
  const readMs =
    wasStreamed || isLastCloseUp || (travels && (assertion.role !== 'heading' || endsTest))
      ? AFTER_TRAVEL_MS
      : clamp(READ_MS.base + READ_MS.perCharacter * characters, READ_MS.least, READ_MS.most);
  const longMs = clamp(LONG_TEXT_MS.perCharacter * shownCharacters(assertion), 0, LONG_TEXT_MS.most);
  const arrived = focusTarget.approachFrame + (options.zoom && !isFramed ? timeline.frames(ARRIVAL_MS) : 0);
  const readUntil = Math.max(timeline.now, arrived) + timeline.paced(Math.max(readMs, longMs));
  timeline.readUntil = focusTarget.endFrame = Math.max(readUntil, isAlone ? timeline.textUntil : 0);
  if (take.events[index + 1]?.type !== 'assertion') addEnteredItem(timeline, { ...result, focusTarget });
}

/** The assertions after a page load that are shown with no move of the camera's, by their index, each with its view. */
export function findFramedAtLoad({ results, focusTargets, tracks, input }: Timeline): Map<number, Rect> {
  return new Map(
    results.flatMap(({ index, focusTarget }) => {
      const loadFrame = focusTargets[focusTargets.indexOf(focusTarget) - 1]?.fade?.startFrame;
      const shot = latestAt(
        tracks.camera,
        Math.max(focusTarget.frame, focusTarget.endFrame - input.options.fps),
      );
      if (loadFrame === undefined || !shot) return [];
      const isFramed = shot.startFrame < loadFrame || (shot.startFrame === loadFrame && shot.isCut);
      return isFramed ? [[index, shot.view] as const] : [];
    }),
  );
}
