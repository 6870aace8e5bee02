/** The hover state, between the pointer's arrival and its press. */
import type { Page } from '@playwright/test';
import type { Point } from '../../util/geometry';
import { ask, askAbout, type Handle } from '../agent-calls';
import { framesAround } from '../element-geometry';
import { contextOptions } from '../internals/client';
import { type Action, type Call, type FilmedCall, holdTimeForPress } from './call';

const HOVER_MS = 200;

/** Where a hover or `page.mouse` last put the real mouse. */
export const mousePositions = new WeakMap<Page, Point>();

export function kindOfClick({ name, params }: FilmedCall): Action['kind'] {
  if (params.button === 'right') return 'rightclick';
  return name.endsWith('dblclick') || params.clickCount > 1 ? 'dblclick' : 'click';
}

/** With `pressPoint`, the hover effect stops before it would put another element there. Call it in the queue. */
export async function filmHover({ state, page, action }: FilmedCall, pressPoint?: Point): Promise<void> {
  if (!action || state.mode !== 'stepped') return;
  const pictures = await state.frames.collect(() => state.stepper.react(HOVER_MS, { pressPoint }));
  if (pictures.length > 0) action.hover = pictures;
  action.cursor = (await ask(page.mainFrame(), 'hoveredCursor')) ?? action.cursor;
}

/** For an action that moves or hides only the drawn cursor: films the old hover state going out. Call it in the queue. */
export async function leaveMouse({ state, page, action }: FilmedCall, element: Handle): Promise<void> {
  if (!(action?.point || action?.typed) || state.mode !== 'stepped') return;
  const { pageSet, frames } = state;
  const wasLit = await Promise.all(
    pageSet.loadedFrames(page).map((frame) => pageSet.askFrame(frame, 'leaveMouse')),
  );
  await Promise.all(
    [element, ...(await framesAround(element))].map((node) => askAbout(node, 'drawCursorOn')),
  );
  const pictures = wasLit.includes(true) ? await frames.collect(() => frames.captureAtRest()) : [];
  if (pictures.length > 0) action.hover = pictures;
}

/** Playwright has chosen the point, and is about to move there and press. The move goes first, and is filmed. */
export async function hoverBeforePress(call: Call, point: Point, move?: () => Promise<void>): Promise<void> {
  const { state, page, action } = call;
  if (move && action && state.mode === 'stepped' && !contextOptions(page.context()).isMobile) {
    await move();
    await state.enqueue(() => filmHover(call, point));
  }
  holdTimeForPress(call);
}
