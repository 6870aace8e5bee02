/**
 * Finds the one small text, such as a total, that an action changed far from its target, where the test asserts
 * nothing. In doubt, it finds none. Rectangles are in the page's pixels.
 */
import type { Change, EventOf, Picture, Take, TakeEvent } from '../take/schema';
import {
  area,
  contains,
  grow,
  intersection,
  overlapArea,
  type Rect,
  union,
  unionAll,
} from '../util/geometry';
import { isSameBox } from './camera/subjects';
import { PADDING } from './ring-shape';

export interface LoneChange {
  ring: Rect;
  /** The picture that first shows the new text. */
  pictureIndex: number;
}

/** How far round a target its own reaction reaches: a border, a focus ring, a hint. */
const OWN_REACH = { x: 100, y: 24 };
/** A viewer who watches the target notices a change within this distance. */
const NOTICED_REACH = { x: 160, y: 60 };
const LARGEST_TEXT = { width: 240, height: 64 };
/** A change that is smaller in both directions is noise. */
const NOISE = 5;
/** The share of a change that lies on a line, if it is a change of that text and not of a box round it. */
const ON_LINE = 0.6;

/** The footage with which the page reacts to the action at `index`, if nothing else shows a result before the next one. */
function reactionTo(events: readonly TakeEvent[], index: number): { frames: number[]; linesAfter?: Rect[] } {
  const frames: number[] = [];
  for (const event of events.slice(index + 1)) {
    if (event.type === 'action') return { frames, linesAfter: event.lines };
    if (event.type === 'highlight' || (event.type === 'assertion' && event.target)) return { frames: [] };
    if (event.type !== 'footage') continue;
    if (event.cause === 'navigation') return { frames: [] };
    if (event.cause !== 'result') break;
    frames.push(...event.frames);
  }
  return { frames };
}

function changesByItself(line: Rect, { changed, varying = [], ignored = [] }: Picture): boolean {
  const ticking = changed.filter(({ kind }) => kind === 'ticks');
  return [...ticking, ...varying, ...ignored].some((rect) => intersection(rect, line));
}

/** Whether nothing else changed, or one part of the page did and changed back, as a chart does that is drawn again. */
function isUndone(steps: readonly Rect[][]): boolean {
  const [there, back, ...more] = steps.flatMap((changes) => unionAll(changes) ?? []);
  return !there || (more.length === 0 && isSameBox(there, back));
}

/** `index` is the place of `action` in the take's events. */
export function loneChange(
  { events, pictures }: Take,
  { target, lines = [] }: EventOf<'action'>,
  index: number,
): LoneChange | undefined {
  if (!target) return undefined;
  const { frames, linesAfter } = reactionTo(events, index);
  const shown = [...new Set(frames)];
  const left = events.slice(0, index).findLast((event) => event.type === 'action')?.target;
  const own = [target, left ?? target].map((rect) => grow(rect, OWN_REACH.x, OWN_REACH.y));
  const isAway = (rect: Rect): boolean => !own.some((reach) => contains(reach, rect));
  const counts = (change: Change): boolean =>
    change.kind !== 'ticks' && Math.max(change.width, change.height) >= NOISE && isAway(change);
  const steps = shown.map((at) => (pictures[at]?.changed ?? []).filter(counts));

  const lineNow = (line: Rect): Rect | undefined =>
    linesAfter?.find((other) => overlapArea(other, line) > Math.min(area(other), area(line)) / 2);
  const isOn = (line: Rect, change: Rect): boolean =>
    overlapArea(union(line, lineNow(line) ?? line), change) > ON_LINE * area(change);
  const touched = lines.filter((line) =>
    steps.flat().some((change) => intersection(line, change) && isOn(line, change)),
  );
  const [line] = touched;
  if (!line || touched.length > 1 || (linesAfter && !lineNow(line))) return undefined;
  const arrivals = shown.filter((_, at) => steps[at]?.some((change) => isOn(line, change)));
  const [pictureIndex] = arrivals;
  if (pictureIndex === undefined || arrivals.length > 1) return undefined;
  if (!isUndone(steps.map((changes) => changes.filter((change) => !isOn(line, change))))) return undefined;

  const changed = steps.flat().filter((change) => isOn(line, change));
  const text = lineNow(line) ?? changed.reduce(union, line);
  if (text.width > LARGEST_TEXT.width || text.height > LARGEST_TEXT.height) return undefined;
  if (intersection(grow(target, NOTICED_REACH.x, NOTICED_REACH.y), text)) return undefined;
  if (shown.some((at) => pictures[at] && changesByItself(text, pictures[at]))) return undefined;
  // A line of large type has room of its own above and below its letters.
  const ring = grow(
    text,
    Math.max(PADDING.x, text.height / 4),
    text.height > LARGEST_TEXT.height / 2 ? 0 : PADDING.y,
  );
  return { ring, pictureIndex };
}
