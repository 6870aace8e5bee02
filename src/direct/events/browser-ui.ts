/** Lays out dialogs. A browser paints them outside the page, so screenshots lack them. */

import type { EventOf } from '../../take/schema';
import { clamp, type Point, type Rect, rectCenter } from '../../util/geometry';
import type { FocusTarget } from '../camera/focus-target';
import type { DialogButton } from '../edit';
import { pointOnStage } from '../layout';
import { estimateTextWidth } from '../text-size';
import type { Timeline } from '../timeline';
import { addFocusTarget, includeResult } from './focus';
import { startPendingLine } from './narration';
import { moveCursor, pressButton, waitForRipple } from './pointer';

export const DIALOG = {
  width: 420,
  padding: 22,
  fontSize: 15,
  lineHeight: 22,
  maxLines: 8,
  controlHeight: 34,
};

/** Clicks a point of the menu or dialog in `box`. The footage that follows is the result of this click. */
export function clickWithin(timeline: Timeline, box: Rect, point: Point, opened: FocusTarget): FocusTarget {
  const approachFrame = moveCursor(timeline, pointOnStage(timeline.layout, point));
  opened.endFrame = Math.max(opened.endFrame, approachFrame);
  timeline.now += timeline.paced(120);
  const focusTarget = addFocusTarget(timeline, { approachFrame, point, target: box, zoom: opened.zoom });
  pressButton(timeline);
  waitForRipple(timeline);
  return focusTarget;
}

function dialogButtons(kind: EventOf<'dialog'>['kind'], box: Rect): DialogButton[] {
  const labels = kind === 'alert' ? ['OK'] : [kind === 'beforeunload' ? 'Leave' : 'OK', 'Cancel'];
  return labels.map((label, index) => ({
    label,
    primary: index === 0,
    box: {
      x: box.x + box.width - DIALOG.padding - 80 - index * 90,
      y: box.y + box.height - DIALOG.padding - DIALOG.controlHeight,
      width: 80,
      height: DIALOG.controlHeight,
    },
  }));
}

export function placeDialog(timeline: Timeline, dialog: EventOf<'dialog'>): void {
  timeline.returnToPage();
  startPendingLine(timeline);
  const { viewport } = timeline.layout;
  const message =
    dialog.kind === 'beforeunload' ? 'Leave this page? Unsaved changes may be lost.' : dialog.message;
  const width = Math.min(DIALOG.width, viewport.width * 0.92);
  const inner = width - 2 * DIALOG.padding;
  const wrapped = message
    .split('\n')
    .map((line) => Math.max(1, Math.ceil((estimateTextWidth(line, DIALOG.fontSize) * 1.1) / inner)));
  const textHeight =
    DIALOG.lineHeight *
    Math.min(
      DIALOG.maxLines,
      wrapped.reduce((sum, lines) => sum + lines),
    );
  const controls = (dialog.kind === 'prompt' ? 2 : 1) * (DIALOG.controlHeight + 16);
  const height = 2 * DIALOG.padding + textHeight + controls;
  const box = {
    x: (viewport.width - width) / 2,
    y: clamp((viewport.height - height) * 0.3, 0, viewport.height),
    width,
    height,
  };
  const buttons = dialogButtons(dialog.kind, box);
  const fieldBox = {
    x: box.x + DIALOG.padding,
    y: box.y + DIALOG.padding + textHeight + 12,
    width: inner,
    height: DIALOG.controlHeight,
  };
  const field = dialog.kind === 'prompt' ? { box: fieldBox, value: dialog.value ?? '' } : undefined;

  const startFrame = timeline.now;
  const opened = timeline.lastAction ?? addFocusTarget(timeline, {});
  includeResult(timeline, opened, [box]);
  timeline.now += timeline.paced(clamp(message.length * 40, 700, 3000));
  const pressed = buttons[dialog.accepted ? 0 : buttons.length - 1];
  const focusTarget = clickWithin(timeline, box, rectCenter(pressed?.box ?? box), opened);
  timeline.tracks.overlays.push({
    startFrame,
    endFrame: timeline.now,
    overlay: { kind: 'dialog', box, message, field, buttons },
  });
  focusTarget.endFrame = timeline.readUntil = timeline.now + timeline.paced(250);
  timeline.lastAction = focusTarget;
}
