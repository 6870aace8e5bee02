/** Finds the asserted messages at the bottom of the page, where subtitles go, and how long they stay. */
import { grow, intersection, type Rect, sizeToRect, union } from '../util/geometry';
import type { FocusTarget } from './camera/focus-target';
import { isSameBox, textIn } from './camera/subjects';
import { rectInOutput } from './camera/view';
import type { Span } from './edit';
import { designScale, pageScale, rectOnStage } from './layout';
import type { AssertedResult } from './result-box';
import type { Timeline } from './timeline';
import { latestAt } from './track';

/** As shares of the page's height: how tall a toast is at most, and below where it lies. */
const TOAST = { height: 0.1, below: 0.8 };
/** The space between a toast and a subtitle above it, at 1080p. */
const GAP = 12;
/** In CSS pixels: how far a toast reaches round its words, with an icon. */
const PADDING = { x: 50, y: 16 };
/** A subtitle rises by at most this share of the video's height. */
const MOST_RISE = 0.18;

/** The toast that is asserted. It stays until a later target no longer finds its text in that place. */
function toastIn(
  { assertion, focusTarget }: AssertedResult,
  all: readonly FocusTarget[],
): (Span & { box: Rect })[] {
  const { lines, changes, approachFrame, layout, popup } = focusTarget;
  const { y, height } = layout.page;
  // The focus target may also hold other assertions.
  const box = assertion.target && rectOnStage(popup ?? layout, assertion.target);
  if (!box || box.height > TOAST.height * height || box.y < y + TOAST.below * height) return [];
  const later = all.slice(all.indexOf(focusTarget) + 1);
  const text = textIn(box, lines);
  const isGone = (each: FocusTarget): boolean =>
    each.kind === 'overview' ||
    (each.lines.length > 0 && !(text && isSameBox(text, textIn(box, each.lines))));
  const arrival = changes.find((change) => intersection(change, box))?.frame ?? approachFrame;
  return [
    {
      // A spec often finds a toast by its words, which lie inside it.
      box: union(box, grow(text ?? box, PADDING.x * pageScale(layout), PADDING.y * pageScale(layout))),
      startFrame: Math.min(arrival, approachFrame),
      endFrame: later.find(isGone)?.approachFrame ?? Infinity,
    },
  ];
}

/** The top of the highest toast that `band` would cover during `span`, in output pixels, once the camera rests. */
export function coveredToastTop(
  { focusTargets, results, tracks, input }: Timeline,
  band: Rect,
  span: Span,
): number | undefined {
  const { size } = input.options;
  const toasts = results.flatMap((result) => toastIn(result, focusTargets));
  let top: number | undefined;
  for (const { box, startFrame, endFrame } of toasts) {
    const end = Math.min(endFrame, span.endFrame);
    for (let frame = Math.max(startFrame, span.startFrame); frame < end; frame++) {
      const shown = rectInOutput(box, latestAt(tracks.camera, frame)?.view ?? sizeToRect(size), size);
      if (intersection(shown, band)) top = Math.min(top ?? Infinity, shown.y);
    }
  }
  return top;
}

/** Where a subtitle must end, in output pixels, if its usual `band` would cover a toast during `span`. */
export function aboveToast(timeline: Timeline, band: Rect, span: Span): number | undefined {
  const { size } = timeline.input.options;
  const top = coveredToastTop(timeline, band, span);
  const limit = top === undefined ? -Infinity : top - GAP * designScale(size);
  return limit >= band.y + band.height - MOST_RISE * size.height ? Math.floor(limit) : undefined;
}
