/** How long a viewer needs for what footage shows. Rectangles are in the page's pixels. */
import type { Change, EventOf, TakeEvent } from '../../take/schema';
import { area, clamp, intersection, lerp, type Rect, sizeToRect, unionAll } from '../../util/geometry';
import type { FocusTarget } from '../camera/focus-target';
import { levelFor, levelsFor } from '../camera/levels';
import { mainRegions, SPECK_AREA, withoutCounters, withoutSidePanel } from '../camera/subjects';
import type { Layout } from '../edit';
import { isReframed } from '../layout';
import { loneChange } from '../lone-change';
import type { Timeline } from '../timeline';
import { isNewContent } from './focus';

type Footage = EventOf<'footage'>;

export const SHORTEST_READ_MS = 350;
const LONGEST_READ_MS = 1500;
/** The viewer goes on looking at a new page while the cursor travels to its first target. A popup opens too. */
const NEW_PAGE_MS = { opening: 800, later: 1100 };
/** A menu is read while the cursor travels to its item. */
const MENU_READ_MS = 600;
/** A place to type in, whose text takes less than this share of the page, needs no more than this. */
const BLANK_TEXT_SHARE = 0.02;
const BLANK_READ_MS = 700;
/** One small text that changed far from the action has to be found first. */
const LONE_CHANGE_MS = 1200;
/** Content that left needs only a glance, so its area counts for this much. */
const VANISHED_WEIGHT = 0.1;
/** The time that a narrow video's camera needs to reach a result beside its view. */
const PAN_MS = 700;
/** A change of the whole page stays this much longer, which the camera spends on pulling out and moving in again. */
const NEW_LOOK_MS = 1000;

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

/** The event after the footage, other than a change of the page's title or an assertion that shows nothing. */
export function eventAfter({ input: { take } }: Timeline, footage: Footage): TakeEvent | undefined {
  return take.events
    .slice(take.events.indexOf(footage) + 1)
    .find((event) => event.type !== 'page' && (event.type !== 'assertion' || event.target));
}

export function coversPage(changes: readonly Rect[], { viewport }: Layout): boolean {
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

function isLoneChange({ input: { take } }: Timeline, footage: Footage): boolean {
  const index = take.events.indexOf(footage) - 1;
  const action = take.events[index];
  return action?.type === 'action' && loneChange(take, action, index) !== undefined;
}

/** Far-off specks, such as the last of a ripple, do not make a result larger. */
export function withoutSpecks(changes: readonly Change[]): Change[] {
  return changes.filter((rect) => area(rect) > SPECK_AREA);
}

export function shareOfPage({ layout }: Timeline, rects: readonly Rect[]): number {
  return area(unionAll(rects) ?? { width: 0, height: 0 }) / area(layout.viewport);
}

export function newPageFrames(timeline: Timeline, isOpening: boolean): number {
  if (isOpening) return timeline.paced(NEW_PAGE_MS.opening);
  const isNarrow = isReframed(timeline.baseLayout, timeline.input.options.size);
  return isNarrow ? readingFrames(timeline, 1) : timeline.paced(NEW_PAGE_MS.later);
}

/** The time for the `changes` of footage on the same page, after they have played. */
export function resultFrames(
  timeline: Timeline,
  footage: Footage,
  changes: readonly Change[],
  action: FocusTarget | undefined,
): number {
  const regions = withoutSpecks(changes);
  const fresh = withoutSidePanel(regions.filter(isNewContent), {
    page: sizeToRect(timeline.layout.viewport),
  });
  const share = Math.max(shareOfPage(timeline, fresh), VANISHED_WEIGHT * shareOfPage(timeline, regions));
  const reading = Math.min(
    Math.max(
      readingFrames(timeline, share),
      isLoneChange(timeline, footage) ? timeline.paced(LONE_CHANGE_MS) : 0,
    ),
    opensMenu(timeline, footage, unionAll(changes)) ? timeline.paced(MENU_READ_MS) : Infinity,
    isNearlyBlank(timeline, footage, fresh) ? timeline.paced(BLANK_READ_MS) : Infinity,
  );
  const pan = needsPan(timeline, action) ? timeline.paced(PAN_MS) : 0;
  const wide = endsOnNewLook(timeline, footage, fresh) ? timeline.paced(NEW_LOOK_MS) : 0;
  return reading + pan + wide;
}
