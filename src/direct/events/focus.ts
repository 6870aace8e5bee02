import type { Change } from '../../take/schema';
import { intersection, type Point, type Rect, rectAround, sizeToRect } from '../../util/geometry';
import type { FocusTarget } from '../camera/focus-target';
import { levelFor, levelsFor } from '../camera/levels';
import { isSameBox } from '../camera/subjects';
import type { Layout } from '../edit';
import { designScale, pageScale, pointOnStage, rectOnStage } from '../layout';
import type { Timeline } from '../timeline';

interface Subject {
  kind?: FocusTarget['kind'];
  approachFrame?: number;
  target?: Rect;
  ink?: Rect;
  fontSize?: number;
  point?: Point;
  group?: Rect;
  lines?: Rect[];
  sidebars?: Rect[];
  topBars?: Rect[];
  zoom?: boolean | number;
}

function visibleOnStage(layout: Layout, pageRects: readonly (Rect | undefined)[]): Rect[] {
  return pageRects.flatMap((rect) => {
    const visible = rect && intersection(rect, sizeToRect(layout.viewport));
    return visible ? [rectOnStage(layout, visible)] : [];
  });
}

/** Records that something, given in the page's pixels, must be in view at the current frame. */
export function addFocusTarget(timeline: Timeline, subject: Subject): FocusTarget {
  const { layout, baseLayout, now } = timeline;
  const { options } = timeline.input;
  const popup = layout === baseLayout ? undefined : layout;
  const enlarged = pageScale(layout) / pageScale(baseLayout);
  const side = 48 * designScale(options.size);
  const focusTarget: FocusTarget = {
    kind: subject.kind,
    approachFrame: subject.approachFrame ?? now,
    frame: now,
    gestureEndFrame: now,
    endFrame: now,
    layout: baseLayout,
    popup,
    captureScale: (timeline.page.scale ?? 2) / enlarged,
    target: visibleOnStage(layout, [subject.target])[0],
    ink: visibleOnStage(layout, [subject.ink])[0],
    fontSize: subject.fontSize && subject.fontSize * enlarged,
    pointer: subject.point && rectAround(pointOnStage(layout, subject.point), { width: side, height: side }),
    group: visibleOnStage(layout, [subject.group])[0],
    lines: visibleOnStage(layout, subject.lines ?? []),
    sidebars: visibleOnStage(layout, subject.sidebars ?? []),
    topBars: visibleOnStage(layout, subject.topBars ?? []),
    changes: [],
    zoom: subject.zoom ?? timeline.requestedZoom,
    held: Boolean(timeline.requestedZoom),
  };
  if (popup && levelFor(popup.outline, options.size) >= levelsFor(focusTarget, options).least)
    focusTarget.group = popup.outline;
  timeline.focusTargets.push(focusTarget);
  return focusTarget;
}

/** Whether a change gives the viewer something to look at, unlike content that left or a clock. */
export function isNewContent({ kind }: Change): boolean {
  return kind !== 'vanished' && kind !== 'ticks';
}

/** Adds regions of the page to what a focus target must show from `frame` on. */
export function includeResult(
  timeline: Timeline,
  focusTarget: FocusTarget,
  pageRects: readonly Change[],
  frame: number = timeline.now,
): void {
  for (const rect of visibleOnStage(focusTarget.popup ?? focusTarget.layout, pageRects.filter(isNewContent)))
    focusTarget.changes.push({ ...rect, frame });
}

/** The regions that change with each of `pictureIndexes`, when they follow the picture on screen. */
export function changesByPicture(timeline: Timeline, pictureIndexes: readonly number[]): Change[][] {
  const seen = new Set([timeline.pictureIndex]);
  return pictureIndexes.map((index) => {
    const changed = seen.has(index) ? [] : (timeline.input.take.pictures[index]?.changed ?? []);
    seen.add(index);
    return changed;
  });
}

/** Includes changes that have just played, at even intervals from `startFrame` to the current frame. */
export function includePlayed(
  timeline: Timeline,
  focusTarget: FocusTarget,
  steps: readonly (readonly Change[])[],
  startFrame: number,
): void {
  // An earlier target that still has a focus ring or a ripple is no result of this one.
  const left = timeline.focusTargets
    .slice(-7, -1)
    .flatMap(({ target, pointer }) =>
      target && pointer && !isSameBox(target, focusTarget.target) ? [target] : [],
    );
  const hasScrolled = timeline.focusTargets.at(-2)?.scroll;
  const isOwn = (pageRect: Rect): boolean => {
    const rect = rectOnStage(focusTarget.popup ?? focusTarget.layout, pageRect);
    if (isSameBox(rect, focusTarget.target)) return true;
    return !left.some((box) => isSameBox(hasScrolled ? { ...box, y: rect.y } : box, rect));
  };
  for (const [index, changes] of steps.entries()) {
    const frame = startFrame + Math.floor(((timeline.now - startFrame) * index) / steps.length);
    includeResult(timeline, focusTarget, changes.filter(isOwn), frame);
  }
}
