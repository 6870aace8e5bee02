import type { EventOf } from '../../take/schema';
import {
  area,
  contains,
  grow,
  intersection,
  type Point,
  type Rect,
  rectAround,
  unionAll,
} from '../../util/geometry';
import type { FocusTarget } from '../camera/focus-target';
import { isPageSized, mainRegions, textIn } from '../camera/subjects';
import { pointOnStage, rectOnStage } from '../layout';
import { OPENING_MS, type Timeline } from '../timeline';
import { followPath } from './drag';
import { addFocusTarget, changesByPicture, includePlayed, includeResult } from './focus';
import { pressKeys, showCaps, typeKeys } from './keyboard';
import { chooseFromMenu, keyInMenu, openMenu } from './menu';
import { startPendingLine } from './narration';
import { hideCursor, leaveCursorAt, moveCursor, pressButton, stepAside } from './pointer';

type Action = EventOf<'action'>;

const BETWEEN_CLICKS_MS = 70;
/** With no click to announce the typing, the viewer and the camera need longer to find the field. */
const BEFORE_KEYS_MS = { afterClick: 160, alone: 450 };
const AFTER_ANY_ACTION_MS = 220;
/** A hover and a tick change little, and are the point of their action all the same. */
const AFTER_ACTION_MS: Partial<Record<Action['kind'], number>> = { hover: 660, check: 440 };
/** A pane takes at least this share of the page. */
const PANE_SHARE = 0.3;
/** In CSS pixels: the height of a line that is typed in, and how far from its start a person clicks. */
const LINE = { tallest: 40, reach: 36 };

/** What each kind of action does once the pointer, if it has one, is on its target. */
const GESTURES: Record<
  Action['kind'],
  (timeline: Timeline, action: Action, focusTarget: FocusTarget) => void
> = {
  click: clickAndOpen,
  rightclick(timeline, action) {
    showCaps(timeline, ['Right-click']);
    click(timeline, action);
  },
  tap: clickAndOpen,
  check(timeline, action) {
    click(timeline, action);
    if (action.point) stepAside(timeline);
  },
  upload: click,
  dblclick(timeline, action) {
    click(timeline, action);
    timeline.now += timeline.frames(BETWEEN_CLICKS_MS);
    click(timeline, action);
  },
  select(timeline, action, focusTarget) {
    if (!timeline.openMenu) click(timeline, action);
    chooseFromMenu(timeline, action, focusTarget);
  },
  drag(timeline, { path = [] }, focusTarget) {
    focusTarget.gesture = 'drag';
    const startFrame = timeline.now;
    const steps = changesByPicture(
      timeline,
      path.map(({ picture }) => picture),
    );
    pressButton(timeline, () => followPath(timeline, path));
    const passed = path.map(({ point }, index) => [around(point), ...(steps[index] ?? [])]);
    includePlayed(timeline, focusTarget, passed, startFrame);
  },
  fill: enterText,
  type(timeline, action, focusTarget) {
    keyInMenu(timeline, action, focusTarget);
    enterText(timeline, action, focusTarget);
  },
  press(timeline, action, focusTarget) {
    pressKeys(timeline, action.keys ?? []);
    keyInMenu(timeline, action, focusTarget);
  },
  hover: noGesture,
  navigate: noGesture,
  scroll: noGesture,
};

function around(point: Point): Rect {
  return rectAround(point, { width: 48, height: 48 });
}

function noGesture(): void {
  // These actions have no gesture to draw; the footage that follows shows their effect.
}

function click(timeline: Timeline, action: Action): void {
  if (action.point) pressButton(timeline);
}

function clickAndOpen(timeline: Timeline, action: Action, focusTarget: FocusTarget): void {
  click(timeline, action);
  openMenu(timeline, action, focusTarget);
}

/** Leaves out changes to the previous target, such as a lost focus ring or hover state: this action did not cause them. */
function ownChanges(timeline: Timeline, { target }: FocusTarget, changes: Rect[]): Rect[] {
  const left = timeline.focusTargets.at(-2)?.target;
  if (!left || contains(grow(left, 16), target ?? left)) return changes;
  return changes.filter((rect) => !contains(grow(left, 16), rectOnStage(timeline.layout, rect)));
}

/** A code editor or a terminal takes keys through a field that it does not draw, and that may lie anywhere. */
function isHiddenInput({ role, ink, point }: Action): boolean {
  return role === 'textbox' && !ink && !point;
}

function isFocusedByClick({ focusTargets }: Timeline): boolean {
  const [before, field] = focusTargets.slice(-2).map(({ target }) => target);
  return Boolean(before && field && intersection(before, field));
}

function enterText(timeline: Timeline, action: Action, focusTarget: FocusTarget): void {
  const { typed = [] } = action;
  focusTarget.isRead = true;
  focusTarget.gesture = 'typing';
  click(timeline, action);
  hideCursor(timeline);
  timeline.now += timeline.paced(
    action.point || isFocusedByClick(timeline) ? BEFORE_KEYS_MS.afterClick : BEFORE_KEYS_MS.alone,
  );
  const startFrame = timeline.now;
  const steps = changesByPicture(timeline, typed).map((changes) =>
    ownChanges(timeline, focusTarget, changes),
  );
  typeKeys(timeline, action);
  includePlayed(timeline, focusTarget, steps, startFrame);
  if (isHiddenInput(action)) focusTarget.target = unionAll(mainRegions(focusTarget.changes));
  if (!action.point && focusTarget.target && !isPageSized(focusTarget.target, focusTarget.layout))
    leaveCursorAt(timeline, focusTarget.target);
}

/** A click that only gives a large, blank pane the focus is drawn under the place where the typing then starts. */
function aimAtTyping({ input: { take }, layout }: Timeline, action: Action): Point | undefined {
  const { kind, point, target } = action;
  const next = take.events[take.events.indexOf(action) + 1];
  const start = next?.type === 'action' && next.kind === 'type' && !next.point ? next.target : undefined;
  if (kind !== 'click' || !point || !target || !start || !contains(target, start)) return point;
  if (area(target) < PANE_SHARE * area(layout.viewport) || start.height > LINE.tallest) return point;
  return {
    x: Math.min(start.x + LINE.reach, point.x),
    y: Math.min(start.y + start.height + LINE.reach, point.y),
  };
}

export function placeAction(timeline: Timeline, action: Action): void {
  const { kind } = action;
  const point = aimAtTyping(timeline, action);
  if (kind === 'navigate' || kind === 'scroll') {
    // The footage that follows starts the line, so that the words come with the new page.
    timeline.waitUntil(
      timeline.pendingLine === undefined ? timeline.readyAt : Math.max(timeline.readyAt, timeline.textUntil),
    );
    timeline.actions.push({ kind, frame: timeline.now });
    timeline.lastAction = undefined;
    return;
  }
  timeline.returnToPage();
  timeline.waitUntil(timeline.readyAt);
  const actionFrame = startPendingLine(timeline);
  timeline.waitUntil(timeline.paced(OPENING_MS));

  const stagePoint = point && pointOnStage(timeline.layout, point);
  const hoverChanges = kind === 'hover' ? timeline.changesIn(action.hover ?? []) : [];
  let approachFrame = timeline.now;
  if (stagePoint)
    approachFrame = moveCursor(timeline, stagePoint, {
      shape: action.cursor,
      hover: action.hover,
      actionFrame,
    });
  timeline.waitUntil(actionFrame);

  timeline.actions.push({ kind, frame: timeline.now, stagePoint });
  const focusTarget = addFocusTarget(timeline, { ...action, point, kind: undefined, approachFrame });
  if (kind === 'press' && isHiddenInput(action)) focusTarget.target = undefined;
  // A key in a wide field, such as Enter in a chat, is about the text there.
  else if (kind === 'press' && action.fontSize && focusTarget.target)
    focusTarget.ink = textIn(focusTarget.target, focusTarget.lines) ?? focusTarget.ink;
  focusTarget.isRead = /^(?:menuitem|option|link)/.test(action.role ?? '');
  includeResult(timeline, focusTarget, ownChanges(timeline, focusTarget, hoverChanges));
  GESTURES[kind](timeline, action, focusTarget);
  timeline.readUntil = timeline.now + timeline.paced(AFTER_ACTION_MS[kind] ?? AFTER_ANY_ACTION_MS);
  // A gesture may end on another target than it began on, such as a row of a menu.
  timeline.lastAction = timeline.focusTargets.at(-1) ?? focusTarget;
  focusTarget.gestureEndFrame = timeline.lastAction.gestureEndFrame = timeline.now;
  timeline.lastAction.endFrame = timeline.readUntil;
}
