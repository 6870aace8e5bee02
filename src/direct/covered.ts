/** Measures what a box that is drawn over the picture, such as a subtitle, hides of the page. */
import { area, grow, intersection, overlapArea, type Rect, sizeToRect, union } from '../util/geometry';
import type { FocusTarget } from './camera/focus-target';
import { isCenteredPanel } from './camera/framing-cost';
import { isPageSized } from './camera/subjects';
import { rectInOutput, viewAt } from './camera/view';
import type { Span } from './edit';
import type { Timeline } from './timeline';
import { latestAt, overlaps } from './track';

/** A change larger than this share of the output is ignored, because no position would avoid it. */
const LOCAL_SHARE = 0.25;
const SAMPLE_MS = 500;
/** Hiding more lines than this is no worse: the box lies on a block of text either way. */
const MOST_LINES = 2;
/** The most space between the text of two rows of a table, in heights of a line. */
const ROW_GAP = 1.5;
/** As a share of the page's height. */
const LONG_TABLE = 0.5;
/** A larger share of the page is a field or a pane. */
const CONTROL_SHARE = 0.01;

/** How much of the action `box` would cover during `span`. */
export function coveredAction(timeline: Timeline, box: Rect, span: Span): number {
  const { fps, size } = timeline.input.options;
  const isLocal = (rect?: Rect): rect is Rect =>
    !!rect && area(rect) > 0 && area(rect) < LOCAL_SHARE * area(size);
  let sum = 0;
  for (const { kind, frame, endFrame, target, ink, pointer, changes, layout } of timeline.focusTargets) {
    if (!overlaps({ startFrame: frame, endFrame: endFrame + 1 }, span)) continue;
    const aimed = [kind === 'assertion' ? (ink ?? target) : target, pointer].filter(isLocal);
    const changed = changes.slice(-12).filter(isLocal);
    // An action's target has gone once most of the page has changed.
    const goneAt = changes.find((rect) => rect.frame > frame && isPageSized(rect, layout))?.frame ?? Infinity;
    for (const at of [Math.max(frame, span.startFrame), Math.min(endFrame, span.endFrame)]) {
      const view = viewAt(timeline.tracks.camera, at, fps, size);
      // The changes count as one thing, however many fragments they come in.
      const share = (rects: readonly Rect[]): number => {
        const shown = rects.map((rect) => rectInOutput(rect, view, size));
        const total = shown.reduce((all, rect) => all + area(rect), 0);
        return shown.reduce((all, rect) => all + overlapArea(rect, box) / total, 0);
      };
      sum += share(changed);
      if (at < goneAt) sum += aimed.reduce((all, rect) => all + 4 * share([rect]), 0);
    }
  }
  return sum;
}

/** The text of the rows above and below `row`, as far as they follow each other with no gap. */
function tableAround(row: Rect, lines: readonly Rect[]): Rect {
  const column = lines.filter((line) => intersection({ ...line, y: row.y }, row));
  let table = row;
  for (const line of [...column.toSorted((a, b) => a.y - b.y), ...column.toSorted((a, b) => b.y - a.y)]) {
    if (intersection(grow(line, 0, ROW_GAP * line.height), table))
      table = union(table, { ...line, x: row.x, width: row.width });
  }
  return table;
}

/** An action's target, or the text of an asserted element and its table. An element with no text counts whole. */
function subjectParts({ kind, target, ink, match, row, lines, layout }: FocusTarget): Rect[] {
  const whole = ink ?? target;
  if (!whole) return [];
  if (kind === 'assertion') {
    const table = row ? tableAround(union(whole, row), lines) : whole;
    // Nobody reads a long table to its end.
    const element = table.height > LONG_TABLE * layout.page.height ? (match ?? whole) : table;
    const text = lines.filter((line) => overlapArea(line, element) > area(line) / 2);
    if (text.length > 0 && (row || !isPageSized(element, layout))) return text;
  }
  return isPageSized(whole, layout) ? [] : [whole];
}

/** For how long in `span` `box` would hide any part of a target or an asserted element, once the camera is on it. */
export function secondsHidingSubject(timeline: Timeline, box: Rect, span: Span): number {
  const { fps, size } = timeline.input.options;
  let frames = 0;
  for (const focusTarget of timeline.focusTargets) {
    const { kind, frame, gestureEndFrame, endFrame } = focusTarget;
    const from = Math.max(frame, span.startFrame);
    const to = Math.min(kind === 'assertion' ? endFrame : gestureEndFrame, span.endFrame);
    const parts = from < to ? subjectParts(focusTarget) : [];
    const view = latestAt(timeline.tracks.camera, (from + to) >> 1)?.view ?? sizeToRect(size);
    if (parts.some((part) => intersection(rectInOutput(part, view, size), box))) frames += to - from;
  }
  return frames / fps;
}

/** Text behind a dialog is not read. */
function readLines({ lines, group, layout }: FocusTarget): readonly Rect[] {
  if (!group || !isCenteredPanel(group, layout.page)) return lines;
  return lines.filter((line) => overlapArea(line, group) > 0);
}

/** The controls that are clicked before the page scrolls or loads. They count as text, since many have only an icon. */
function controlsFrom(focusTargets: readonly FocusTarget[], first: FocusTarget): Rect[] {
  const controls: Rect[] = [];
  for (
    let at = focusTargets.indexOf(first);
    focusTargets[at] && focusTargets[at]?.kind !== 'overview';
    at++
  ) {
    const { pointer, target, layout } = focusTargets[at] as FocusTarget;
    if (pointer && target && area(target) < CONTROL_SHARE * area(layout.page)) controls.push(target);
  }
  return controls;
}

/** The page's text at `frame`: as the next target found it or, if the page scrolls or loads first, the last one. */
function linesAt({ focusTargets, tracks }: Timeline, frame: number): readonly Rect[] {
  if (latestAt(tracks.screens, frame)?.screen.kind !== 'page') return [];
  const next = focusTargets.find(
    (each) => frame < (each.kind === 'assertion' ? each.endFrame : each.gestureEndFrame),
  );
  if (next && next.kind !== 'overview') return [...readLines(next), ...controlsFrom(focusTargets, next)];
  const last = focusTargets.findLast((each) => each.frame <= frame);
  return last ? readLines(last) : [];
}

/** How many lines of the page's text `box` would cover, on average, during `span`. */
export function coveredText(timeline: Timeline, box: Rect, { startFrame, endFrame }: Span): number {
  const { fps, size } = timeline.input.options;
  const count = Math.max(1, Math.ceil((endFrame - startFrame) / timeline.frames(SAMPLE_MS)));
  let sum = 0;
  for (let sample = 0; sample < count; sample++) {
    const frame = Math.floor(startFrame + ((endFrame - startFrame) * (sample + 0.5)) / count);
    const view = viewAt(timeline.tracks.camera, frame, fps, size);
    let lines = 0;
    for (const line of linesAt(timeline, frame)) {
      const shown = rectInOutput(line, view, size);
      lines += overlapArea(shown, box) / Math.max(1, Math.min(shown.width, box.width) * shown.height);
    }
    sum += Math.min(MOST_LINES, lines);
  }
  return sum / count;
}
