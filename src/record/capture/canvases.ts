/** Finds the canvases that a picture shows enlarged, in every frame of a page. */
import type { Frame, Page } from '@playwright/test';
import { LIMITS } from '../../take/limits';
import type { CanvasBox } from '../../take/schema';
import { area, contains, intersection, type Rect, sizeToRect } from '../../util/geometry';
import { askAbout, awaitBrowser, type Handle, unlessGone } from '../agent-calls';
import { placeRect } from '../element-geometry';
import type { View } from '../page/agent';
import type { PageSet } from '../page-set';
import type { Screenshotter } from './screenshotter';

/** A bitmap with this share of the picture's pixels across looks sharp. */
const SHARP_SHARE = 0.9;

function place(box: CanvasBox, by: View['zoom'], within: Rect): CanvasBox[] {
  const shown = intersection(placeRect(box, by), within);
  return shown ? [{ ...shown, scale: box.scale / by.scale }] : [];
}

async function findInFrame(pageSet: PageSet, frame: Frame): Promise<CanvasBox[]> {
  let boxes = (await pageSet.askFrame(frame, 'measureCanvases')) ?? [];
  for (let inner = frame; boxes.length > 0 && inner.parentFrame(); inner = inner.parentFrame() as Frame) {
    const element = (await awaitBrowser('answer', inner.frameElement())) as Handle | undefined;
    if (!element) return [];
    const [origin, shown] = await Promise.all([askAbout(element, 'frameOrigin'), askAbout(element, 'boxOf')]);
    boxes = origin && shown ? boxes.flatMap((box) => place(box, origin, shown)) : [];
  }
  return boxes;
}

/** The largest boxes that a take has room for, without those that lie within another. */
export function largestCanvases(boxes: CanvasBox[]): CanvasBox[] | undefined {
  const kept: CanvasBox[] = [];
  for (const box of boxes.toSorted((a, b) => area(b) - area(a)))
    if (kept.length < LIMITS.canvases && !kept.some((other) => contains(other, box))) kept.push(box);
  return kept.length > 0 ? kept : undefined;
}

export async function findSoftCanvases(
  pageSet: PageSet,
  page: Page,
  view: View,
  { viewport, scale }: Screenshotter,
): Promise<CanvasBox[] | undefined> {
  const frames = pageSet.loadedFrames(page).filter((frame) => frame.parentFrame());
  const inFrames = await Promise.all(frames.map((frame) => unlessGone(findInFrame(pageSet, frame))));
  const boxes = [...view.canvases, ...inFrames.flatMap((found) => found ?? [])]
    .flatMap((box) => place(box, view.zoom, sizeToRect(viewport)))
    .map((box) => ({ ...box, scale: Math.ceil(box.scale * 10_000) / 10_000 }));
  return largestCanvases(boxes.filter((box) => box.scale < scale * SHARP_SHARE));
}
