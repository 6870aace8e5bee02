/** Splits a focus target into what must be seen in turn: the action, and then the page's reaction. */
import { area, contains, grow, type Rect, type Size, union, unionAll } from '../../util/geometry';
import { pageScale } from '../layout';
import type { FocusTarget, TimedChange } from './focus-target';
import { type Levels, levelFor } from './levels';
import {
  addWhileFitting,
  around,
  assertedPart,
  cropToFit,
  isPageSized,
  joinFragments,
  labelBeside,
  mainRegions,
  textIn,
  visiblePart,
  withoutBlank,
  withoutCounters,
  withoutSidePanel,
} from './subjects';

/** The camera follows typing or a drag that leaves a narrow video's view in steps of at least this length. */
const FOLLOW_STEP_MS = 1200;
/** A cropped result is this much smaller than the view, so that a view that is nearly right needs no correction. */
const CROP_SLACK = 1.12;
/** How long the end of a cropped result is shown. */
const READ_REST_MS = 1200;
/** In CSS pixels: a line of text is taller than this, and a word wider. */
const THIN = 9;

/** One thing to see, from `frame` until the next part. */
export interface Part {
  /** An `overview` is a new page, a scroll or a large change. */
  kind: 'action' | 'result' | 'assertion' | 'overview';
  frame: number;
  subject?: Rect;
  extras: Rect[];
  /** These replace what the focus target would give. */
  group?: Rect;
  lines?: readonly Rect[];
  level?: number;
}

/** A focus target with what its neighbours on the same page know. */
export interface Context {
  focusTarget: FocusTarget;
  /** The text once the page has reacted, as the next target found it. */
  linesAfter: readonly Rect[];
  panels: readonly Rect[];
  rows: readonly Rect[];
  answer?: Rect;
  /** The next action's target, if that is a link or an item of a menu. */
  nextRead?: Rect;
  /** What drags have drawn on the page's canvas so far. The tools around it act on that, so it stays in view. */
  drawing?: Rect;
  levels: Levels;
  isNarrow: boolean;
  size: Size;
  fps: number;
}

/** Splits typing or a drag that does not fit the view into steps that do. */
function followParts(start: Rect, changes: readonly TimedChange[], context: Context): Part[] {
  const { focusTarget, levels, size, fps } = context;
  const parts: (Part & { subject: Rect })[] = [
    { kind: 'action', frame: focusTarget.frame, subject: start, extras: [] },
  ];
  for (const change of changes) {
    const last = parts.at(-1) as (typeof parts)[number];
    const wider = union(last.subject, change);
    if (levelFor(wider, size) >= levels.least) last.subject = wider;
    else if (levelFor(change, size) < levels.least) continue;
    else if (change.frame - last.frame >= ((parts.length > 1 ? 1 : 0.25) * FOLLOW_STEP_MS * fps) / 1000)
      parts.push({ kind: 'result', frame: change.frame, subject: change, extras: [] });
  }
  return parts;
}

/** A field's label, its start and the typed text, if they fit the view. The field's blank end may then be cropped. */
function fieldStart(
  changes: readonly Rect[],
  { focusTarget, levels, isNarrow, size }: Context,
): Rect | undefined {
  const { target, pointer, isRead, gesture, layout } = focusTarget;
  if (!(isNarrow ? isRead : gesture === 'typing') || !target || isPageSized(target, layout)) return undefined;
  if (!changes.every((rect) => contains(grow(target, 16), rect))) return undefined;
  const label = labelBeside(focusTarget);
  const whole = union(target, label ?? target);
  if (!isNarrow && levelFor(whole, size) >= Math.max(levels.legible, levels.usual)) return undefined;
  // The rest is the field's focus ring.
  const typed = changes.filter((rect) => contains(target, rect));
  const used = around({ ...target, width: 1 }, pointer, ...typed) as Rect;
  if (levelFor(used, size) < levels.least) return undefined;
  return addWhileFitting(used, [label ?? used], levels.least, size);
}

/** The action itself: its target, and what changes while it is typed in, dragged or hovered. */
function gestureParts(all: readonly TimedChange[], context: Context): Part[] {
  const { focusTarget, linesAfter, levels, isNarrow, size } = context;
  const { frame, target, pointer, layout, zoom, gesture } = focusTarget;
  const own = visiblePart(focusTarget);
  // A focus ring or a hover colour covers the whole target, however little of it has ink.
  const isOutline = (rect: Rect): boolean =>
    !!target && contains(grow(target, 16), rect) && rect.width > 0.9 * target.width;
  const changes = withoutCounters(all, focusTarget).filter((rect) => !isOutline(rect));
  const extras = withoutSidePanel(changes, layout).map((rect) => withoutBlank(rect, linesAfter, layout));
  const least = typeof zoom === 'number' ? zoom : levels.least;
  const aim = around(own, pointer) ?? unionAll(extras);
  if (!aim) return focusTarget.isZoomTarget ? [{ kind: 'action', frame, extras }] : [];
  const start = fieldStart(extras, context);
  if (start) return [{ kind: 'action', frame, subject: start, extras: [] }];
  if (isNarrow && levelFor(around(aim, ...changes) ?? aim, size) < least && changes.length > 0) {
    const first = levelFor(aim, size) >= least ? aim : (pointer ?? cropToFit(aim, least, size, changes[0]));
    return followParts(first, changes, context);
  }
  // Where the target does not fit, the camera shows the part of it under the pointer.
  if (levelFor(aim, size) < least && (isNarrow || pointer || typeof zoom === 'number')) {
    const part = cropToFit(aim, least, size, pointer);
    const subject = addWhileFitting(pointer ?? part, [...extras, part], least, size);
    const losesInk = own && levelFor(own, size) >= least && !contains(subject, own);
    return [{ kind: 'action', frame, subject: losesInk && !isNarrow && !zoom ? aim : subject, extras }];
  }
  const inside = extras.filter((rect) => !target || contains(grow(target, 16), rect));
  // A thin mark outside a field, such as the bar beside an editor or the last field's focus ring, need not be seen.
  const isMark = (rect: Rect): boolean =>
    gesture === 'typing' && Math.min(rect.width, rect.height) < THIN * pageScale(layout);
  const whole = around(aim, ...inside, ...extras.filter((rect) => !isMark(rect))) ?? aim;
  const needed = gesture === 'typing' && !zoom && !isNarrow ? Math.max(least, levels.usual) : least;
  const subject = levelFor(whole, size) >= needed ? whole : addWhileFitting(aim, inside, least, size);
  return [{ kind: 'action', frame, subject, extras }];
}

/** The page's reaction to an action, or a change that it makes by itself. */
function reactionParts(all: readonly TimedChange[], context: Context): Part[] {
  const { focusTarget, linesAfter: lines, drawing, levels, isNarrow, size } = context;
  const { layout, zoom } = focusTarget;
  const changes = withoutCounters(joinFragments(all, layout), focusTarget);
  const inked = changes.map((rect) => withoutBlank(rect, lines, layout));
  const regions = mainRegions(
    drawing ? withoutSidePanel([...inked, drawing], layout, 0) : withoutSidePanel(inked, layout),
  );
  const [largest, whole, frame] = [regions[0], unionAll(regions), changes[0]?.frame];
  if (!largest || !whole || frame === undefined) return [];
  const isNewPage = isNarrow
    ? isPageSized(whole, layout)
    : isPageSized(largest, layout) && levelFor(whole, size) < (zoom ? 1 : levels.least);
  if (isNewPage) return [{ kind: 'overview', frame, extras: [], lines }];
  const subject = isNarrow
    ? addWhileFitting(cropToFit(largest, levels.least, size), regions, levels.least, size)
    : whole;
  const own = around(visiblePart(focusTarget), focusTarget.pointer);
  // A large region with little text is a picture, which needs no close-up, or blank where content has left.
  const text = textIn(largest, lines) ?? { width: 0, height: 0 };
  const isBare =
    largest !== drawing &&
    lines.length > 0 &&
    area(largest) > 0.15 * area(layout.page) &&
    area(text) < area(largest) / 4;
  const level = isBare || (isNarrow && !contains(subject, whole)) ? levels.widest : undefined;
  return [
    {
      kind: 'result',
      frame,
      subject,
      extras: own && !isNarrow ? [whole, own] : [],
      lines: lines.length > 0 ? lines : focusTarget.lines,
      level,
    },
  ];
}

/** In a narrow video, text that is too wide for the view is shown at its asserted words, or else from its start and then, with time to spare, at its end. */
function assertionParts({ focusTarget, levels, isNarrow, size, fps }: Context): Part[] {
  const { frame, endFrame, changes, lines, layout, ink, words } = focusTarget;
  const part = assertedPart(focusTarget, levels.legible, size);
  const extras = mainRegions(
    withoutCounters(changes, focusTarget).map((rect) => withoutBlank(rect, lines, layout)),
  );
  // An element's own box, such as that of a list or a message, looks cut off although its ink is whole.
  const boxed = around(part, visiblePart(focusTarget));
  const subject = boxed && levelFor(boxed, size) >= Math.max(levels.legible, levels.usual) ? boxed : part;
  const whole: Part = { kind: 'assertion', frame, subject, extras, group: ink };
  if (!part || !isNarrow || levelFor(part, size) >= levels.least) return [whole];
  const start = cropToFit(part, levels.least * CROP_SLACK, size, words);
  const first = { ...whole, subject: start, level: levels.widest };
  const restFrame = endFrame - Math.round((READ_REST_MS * fps) / 1000);
  const isText = focusTarget.fontSize !== undefined && part.height < layout.page.height / 4;
  if (words || !isText || restFrame - frame < (FOLLOW_STEP_MS * fps) / 1000) return [first];
  return [first, { ...first, frame: restFrame, subject: { ...start, x: part.x + part.width - start.width } }];
}

export function partsOf(context: Context): Part[] {
  const { drawing, focusTarget } = context;
  const { kind, frame, gestureEndFrame, changes, target, pointer } = focusTarget;
  if (kind === 'overview') return [{ kind, frame, extras: [] }];
  if (kind === 'assertion') return assertionParts(context);
  const isGesture = (change: TimedChange): boolean =>
    !!(target ?? pointer) && (change.frame <= frame || change.frame < gestureEndFrame);
  const gestures = gestureParts(changes.filter(isGesture), context).map((part) =>
    part.subject && drawing ? { ...part, subject: union(part.subject, drawing) } : part,
  );
  return [
    ...gestures,
    ...reactionParts(
      changes.filter((change) => !isGesture(change)),
      context,
    ),
  ];
}
