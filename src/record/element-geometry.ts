/** Measures where an element is in the picture, through any iframes around it. */
import type { Frame, Page } from '@playwright/test';
import { intersection, type Point, type Rect, sizeToRect } from '../util/geometry';
import { ask, askAbout, askForElement, type Handle } from './agent-calls';
import type { Measures } from './page/measure-targets';
import type { TextMatch } from './page/text-match';

type Placement = Point & { scale: number };

/** The `<iframe>` elements round an element, the innermost first. */
export async function framesAround(element: Handle): Promise<Handle[]> {
  const frames: Handle[] = [];
  for (let frame = await element.ownerFrame(); frame?.parentFrame(); frame = frame.parentFrame()) {
    frames.push((await frame.frameElement()) as Handle);
  }
  return frames;
}

const round = (value: number) => Math.round(value * 100) / 100;

function place({ x, y }: Point, by: Placement): Point {
  return { x: round(by.x + x * by.scale), y: round(by.y + y * by.scale) };
}

export function placeRect(rect: Rect, by: Placement): Rect {
  return { ...place(rect, by), width: round(rect.width * by.scale), height: round(rect.height * by.scale) };
}

/** Converts coordinates in an element's frame to those of the picture. */
interface Mapping {
  point(point?: Point): Point | undefined;
  rect(rect?: Rect): Rect | undefined;
  scale: number;
  isInCoveredFrame: boolean;
}

export async function mappingFor(page: Page, element: Handle): Promise<Mapping> {
  const [frames, screen] = await Promise.all([framesAround(element), ask(page.mainFrame(), 'screen')]);
  const origins = await Promise.all(frames.map((frame) => askAbout(frame, 'frameOrigin')));
  const placements = [...origins, screen?.zoom].filter((placement) => placement !== undefined);
  const viewport = sizeToRect(page.viewportSize() ?? screen?.size ?? { width: 0, height: 0 });
  return {
    point: (point?: Point) => point && placements.reduce<Point>(place, point),
    rect: (rect?: Rect) => rect && intersection(placements.reduce<Rect>(placeRect, rect), viewport),
    scale: placements.reduce((scale, placement) => scale * placement.scale, 1),
    isInCoveredFrame: origins.some((origin) => origin?.isCovered !== false),
  };
}

/** A call is one. */
interface Scope {
  page: Page;
  state: { secrets: { markCovered(page: Page): Promise<number> } };
}

export function measure(scope: Scope, element: Handle, position?: Point): Promise<Partial<Measures>> {
  return measureWith(scope, element, () => askAbout(element, 'measure', position));
}

/** Says where the element is, and what it is. Its name holds nothing that is masked or hidden. */
export async function measureWith(
  { page, state: { secrets } }: Scope,
  element: Handle,
  read: () => Promise<(Measures & TextMatch) | undefined>,
): Promise<Partial<Measures> & TextMatch> {
  await secrets.markCovered(page);
  const [found, map] = await Promise.all([read(), mappingFor(page, element)]);
  if (!found) return {};
  // A socket's message can add a masked element while the name is being read.
  const mayBeCovered = map.isInCoveredFrame || (await secrets.markCovered(page)) > 0;
  const target = map.rect(found.target);
  const mapAll = (boxes: Rect[]): Rect[] | undefined =>
    boxes.length > 0 ? boxes.flatMap((box) => map.rect(box) ?? []) : undefined;
  return {
    target,
    role: found.role,
    name: mayBeCovered ? undefined : found.name,
    ink: target && map.rect(found.ink),
    fontSize: found.fontSize && round(found.fontSize * map.scale),
    point: target && map.point(found.point),
    group: map.rect(found.group),
    lines: found.lines.flatMap((line) => map.rect(line) ?? []),
    sidebars: mapAll(found.sidebars),
    topBars: mapAll(found.topBars),
    cursor: found.cursor,
    match: mayBeCovered ? undefined : map.rect(found.match),
    words: mayBeCovered ? undefined : map.rect(found.words),
    standsOut: found.standsOut,
    items: mayBeCovered ? undefined : found.items?.map(({ text, box }) => ({ text, box: map.rect(box) })),
  };
}

/** Where Playwright puts the mouse on the element. */
export async function aimedPoint(page: Page, element: Handle, position?: Point): Promise<Point | undefined> {
  const [point, map] = await Promise.all([
    askAbout(element, 'aimedPoint', position),
    mappingFor(page, element),
  ]);
  return map.point(point);
}

/**
 * The frame inside an element, unless it runs no scripts. A handle in such a frame makes Playwright add listeners
 * there, and the browser logs an error for each one that it blocks.
 */
async function scriptedFrameIn(element: Handle | undefined): Promise<Frame | undefined> {
  const inner = await element?.contentFrame();
  return inner?.url() && (await ask(inner, 'runsScripts')) ? inner : undefined;
}

/** The control at a point of the page, or else the element there, in whichever frame. */
export async function controlAt(frame: Frame, { x, y }: Point): Promise<Handle | undefined> {
  const element = await askForElement(frame, 'controlAt', { x, y });
  const inner = await scriptedFrameIn(element);
  const origin = element && inner && (await askAbout(element, 'frameOrigin'));
  if (!inner || !origin) return element;
  const point = { x: (x - origin.x) / origin.scale, y: (y - origin.y) / origin.scale };
  return (await controlAt(inner, point)) ?? element;
}

export async function boxOf(page: Page, element: Handle): Promise<Rect | undefined> {
  const [box, map] = await Promise.all([askAbout(element, 'boxOf'), mappingFor(page, element)]);
  return map.rect(box);
}

/** The element that has the focus, in whichever frame. */
export async function focusedIn(frame: Frame): Promise<Handle | undefined> {
  const element = await askForElement(frame, 'focused');
  const inner = await scriptedFrameIn(element);
  return inner ? focusedIn(inner) : element;
}
