/** Finds the asserted messages at the bottom of the page, where subtitles go, and how long they stay. */
import { intersection, type Rect } from '../util/geometry';
import type { FocusTarget } from './camera/focus-target';
import { isSameBox, textIn } from './camera/subjects';
import { rectInOutput, viewAt } from './camera/view';
import type { Span } from './edit';
import { designScale } from './layout';
import type { Timeline } from './timeline';

/** As shares of the page's height: how tall a toast is at most, and below where it lies. */
const TOAST = { height: 0.1, below: 0.8 };
/** The space between a toast's text and a subtitle above it, at 1080p. It includes the toast's own padding. */
const GAP = 30;
/** A subtitle rises by at most this share of the video's height. */
const MOST_RISE = 0.14;

/** The toast that `focusTarget` asserts. It stays until a later target no longer finds its text in that place. */
function toastIn(focusTarget: FocusTarget, later: readonly FocusTarget[]): (Span & { box: Rect })[] {
  const { kind, target: box, lines, changes, approachFrame, layout } = focusTarget;
  const { y, height } = layout.page;
  if (kind !== 'assertion' || !box || box.height > TOAST.height * height || box.y < y + TOAST.below * height)
    return [];
  const text = textIn(box, lines);
  const isGone = (each: FocusTarget): boolean =>
    each.kind === 'overview' ||
    (each.lines.length > 0 && !(text && isSameBox(text, textIn(box, each.lines))));
  const arrival = changes.find((change) => intersection(change, box))?.frame ?? approachFrame;
  return [
    {
      box,
      startFrame: Math.min(arrival, approachFrame),
      endFrame: later.find(isGone)?.approachFrame ?? Infinity,
    },
  ];
}

/** Where a subtitle must end, in output pixels, if its usual `band` would cover a toast during `span`. */
export function aboveToast(
  { focusTargets, tracks, input }: Timeline,
  band: Rect,
  span: Span,
): number | undefined {
  const { fps, size } = input.options;
  const toasts = focusTargets.flatMap((each, index) => toastIn(each, focusTargets.slice(index + 1)));
  const highest = band.y + band.height - MOST_RISE * size.height;
  let limit = Infinity;
  for (const { box, startFrame, endFrame } of toasts) {
    const end = Math.min(endFrame, span.endFrame);
    for (let frame = Math.max(startFrame, span.startFrame); frame < end; frame++) {
      const shown = rectInOutput(box, viewAt(tracks.camera, frame, fps, size), size);
      if (intersection(shown, band)) limit = Math.min(limit, shown.y - GAP * designScale(size));
    }
  }
  return limit >= highest && limit < Infinity ? Math.floor(limit) : undefined;
}
