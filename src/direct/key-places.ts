/**
 * Positions key caps, which do not zoom with the page. They take the first free place: by the field that has the
 * focus, above the subtitle, or beside it. Rectangles are in output pixels.
 */
import { subtitleBand } from '../subtitles/band';
import {
  area,
  contains,
  distance,
  grow,
  intersection,
  type Point,
  type Rect,
  rectAround,
  rectCenter,
  type Size,
  sizeToRect,
  union,
} from '../util/geometry';
import type { FocusTarget } from './camera/focus-target';
import { isPageSized, isSameBox, SPECK_AREA } from './camera/subjects';
import { rectInOutput, viewAt } from './camera/view';
import { coveredAction, coveredText, secondsHidingSubject } from './covered';
import type { Span, Tracks } from './edit';
import { CAP_FONT, keyLabel, rowOfCaps } from './key-row';
import { designScale, pageScale, rectOnStage } from './layout';
import type { Timeline } from './timeline';
import { latestAt, overlaps } from './track';

type Press = Timeline['keyPresses'][number];

/** The width of a label's character, with some to spare. */
const CHARACTER_EMS = 0.62;
/** At 1080p: the space that caps keep round themselves, and from the picture's edge. */
const MARGIN = 14;
/** At 1080p: the gaps between a field and the margin of its caps. The wider ones clear its neighbours. */
const DISTANCES = [10, 40, 70, 100];
/** At 1080p: a field that the camera moves by less than this is at rest. */
const DRIFT = 24;
/** An element that takes more of the page's height than this is an editor or a canvas, and no field. */
const TALLEST_FIELD = 0.3;
/** In CSS pixels: how far a field's border may lie from its input. */
const BORDER_REACH = { x: 100, y: 20 };
/** A press that follows within this time keeps the place of the one before, if that is free. */
const SAME_RUN_MS = 1000;
/** As shares of the video's height: the middle of the caps where there is no subtitle, and the last resorts. */
const HEIGHTS = { usual: 0.86, raised: 0.7, top: [0.14, 0.25] };
/** From these values of `coveredAction` and `coveredText`, caps hide something. */
const HIDES = { result: 0.1, text: 0.1 };
/** Where a line of the page's text costs 1. With `laterChoice`, a far place must hide clearly less than a near one. */
const COST = { subtitle: 1000, result: 100, top: 10, laterChoice: 0.3 };

/** Estimates the size of the caps and their margin, without loading fonts. */
function roomFor({ keys }: Press, unit: number): Size {
  const { row } = rowOfCaps(keys.map(keyLabel), (label) => label.length * CHARACTER_EMS * CAP_FONT.sizePx);
  return { width: (row.width + 2 * MARGIN) * unit, height: (row.height + 2 * MARGIN) * unit };
}

function subtitlesDuring({ tracks, input }: Timeline, press: Span): Rect[] {
  const { size, subtitles } = input.options;
  if (!subtitles) return [];
  return tracks.subtitles
    .filter((subtitle) => overlaps(subtitle, press))
    .map(({ position, cue, limitY }) => subtitleBand(size, subtitles, position, cue, limitY));
}

/** The field that has the focus, on the stage. What typing changed round it shows where its border is. */
function focusedField(pressed: FocusTarget, before: FocusTarget | undefined): Rect | undefined {
  const { target, layout, changes } = pressed;
  if (!target || target.height > TALLEST_FIELD * layout.page.height) return undefined;
  const scale = pageScale(layout);
  const reach = grow(target, BORDER_REACH.x * scale, BORDER_REACH.y * scale);
  const typed = before && isSameBox(target, before.target) ? before.changes : [];
  return [...typed, ...changes].filter((rect) => contains(reach, rect)).reduce<Rect>(union, target);
}

/** The places under and beside the focused field, nearest first, in which nothing changes or is clicked. */
function placesByField(timeline: Timeline, press: Press, room: Size): Point[] {
  const { focusTargets, shownPictures, tracks, input } = timeline;
  const { fps, size } = input.options;
  const index = focusTargets.findLastIndex(({ kind, frame }) => !kind && frame === press.startFrame);
  const pressed = focusTargets[index];
  const onStage = pressed && focusedField(pressed, focusTargets[index - 1]);
  if (!onStage) return [];
  const unit = designScale(size);
  const view = viewAt(tracks.camera, press.startFrame, fps, size);
  const field = rectInOutput(onStage, view, size);
  const later = rectInOutput(onStage, viewAt(tracks.camera, press.endFrame - 1, fps, size), size);
  const during = focusTargets.slice(index).filter(({ approachFrame }) => approachFrame < press.endFrame);
  if (distance(field, later) > DRIFT * unit || during.some(({ scroll }) => scroll)) return [];

  const changed = shownPictures
    .filter(({ frame }) => frame >= press.startFrame && frame < press.endFrame)
    .flatMap(({ pictureIndex }) => input.take.pictures[pictureIndex]?.changed ?? [])
    .map((rect) => rectOnStage(pressed.popup ?? pressed.layout, rect));
  const taken = [...changed, ...during.flatMap(({ target }) => target ?? [])]
    .filter((rect) => area(rect) > SPECK_AREA && !isPageSized(rect, pressed.layout))
    .map((rect) => rectInOutput(rect, view, size));
  const middle = rectCenter(field);
  const [right, bottom] = [field.x + field.width, field.y + field.height];
  const inset = Math.min(room.width, field.width) / 2;
  return DISTANCES.flatMap((gap) => [
    ...[middle.x, right - inset].map((x) => ({ x, y: bottom + gap * unit + room.height / 2 })),
    { x: right + gap * unit + room.width / 2, y: middle.y },
  ]).filter((center) => !taken.some((rect) => intersection(rect, rectAround(center, room))));
}

/** Above the subtitle, beside it, and then the other places in the lower part of the picture. */
function placesAtBottom(subtitles: readonly Rect[], room: Size, size: Size): Point[] {
  const [first, ...others] = subtitles.filter(({ y }) => y > size.height / 2);
  const band = first && others.reduce(union, first);
  const columns = [size.width / 2, size.width - room.width, room.width];
  const anywhere = [HEIGHTS.usual, HEIGHTS.raised].flatMap((share) =>
    columns.map((x) => ({ x, y: share * size.height })),
  );
  if (!band) return anywhere;
  const middle = rectCenter(band);
  const reach = (band.width + room.width) / 2;
  return [
    { x: middle.x, y: band.y - room.height / 2 },
    ...[reach, -reach].map((offset) => ({ x: middle.x + offset, y: middle.y })),
    ...anywhere,
  ];
}

/** Whether `box` lies on a menu or a dialog that is drawn over the page. */
function hidesOverlay({ tracks, input }: Timeline, box: Rect, press: Span): boolean {
  const { fps, size } = input.options;
  return tracks.overlays.some(({ overlay, ...span }) => {
    const frame = Math.max(span.startFrame, press.startFrame);
    const screen = latestAt(tracks.screens, frame)?.screen;
    if (overlay.kind === 'highlight' || screen?.kind !== 'page' || !overlaps(span, press)) return false;
    const view = viewAt(tracks.camera, frame, fps, size);
    return intersection(rectInOutput(rectOnStage(screen.layout, overlay.box), view, size), box);
  });
}

/** Whether `box` lies on the item that is chosen next, from a menu that the press opens. */
function hidesNextTarget({ focusTargets, tracks, input }: Timeline, box: Rect, press: Span): boolean {
  const { fps, size } = input.options;
  const next = focusTargets.find(({ frame }) => frame > press.startFrame);
  const shown = next?.isRead && !next.gesture ? (next.group ?? next.target) : undefined;
  const view = viewAt(tracks.camera, press.endFrame - 1, fps, size);
  return shown !== undefined && intersection(rectInOutput(shown, view, size), box) !== undefined;
}

/** What caps in `room` would hide: 0 for a free place. */
function hidingCost(timeline: Timeline, room: Rect, press: Span, subtitles: readonly Rect[]): number {
  const box = grow(room, (-MARGIN * designScale(timeline.input.options.size)) / 2);
  const action = coveredAction(timeline, box, press);
  const hidesResult =
    action > HIDES.result ||
    secondsHidingSubject(timeline, box, press) > 0 ||
    hidesNextTarget(timeline, box, press) ||
    hidesOverlay(timeline, box, press);
  // The key may replace the text that the caps appear on.
  const atStart = { ...press, endFrame: press.startFrame + 1 };
  const text = Math.max(coveredText(timeline, box, atStart), coveredText(timeline, box, press));
  return (
    (subtitles.some((subtitle) => intersection(subtitle, box)) ? COST.subtitle : 0) +
    (hidesResult ? COST.result * (1 + action) : 0) +
    (text > HIDES.text ? text : 0)
  );
}

function choosePlace(timeline: Timeline, press: Press, lastPlace: Point | undefined): Point {
  const { size } = timeline.input.options;
  const room = roomFor(press, designScale(size));
  const subtitles = subtitlesDuring(timeline, press);
  const cost = (center: Point): number => hidingCost(timeline, rectAround(center, room), press, subtitles);
  const fits = (center: Point): boolean => contains(sizeToRect(size), rectAround(center, room));
  const low = placesAtBottom(subtitles, room, size).filter(fits);
  const preferred = [...(lastPlace ? [lastPlace] : []), ...placesByField(timeline, press, room)].filter(fits);
  return (
    preferred.find((center) => cost(center) === 0) ??
    [
      ...low.map((center, index) => ({ center, cost: cost(center) + COST.laterChoice * index })),
      ...HEIGHTS.top
        .map((share) => ({ x: size.width / 2, y: share * size.height }))
        .map((center) => ({ center, cost: cost(center) + COST.top })),
    ].reduce((best, place) => (place.cost < best.cost ? place : best)).center
  );
}

export function placeKeyCaps(timeline: Timeline): Tracks['keyCaps'] {
  const placed: Tracks['keyCaps'] = [];
  for (const press of timeline.keyPresses) {
    const last = placed.at(-1);
    const follows = last && press.startFrame - last.endFrame < timeline.frames(SAME_RUN_MS);
    placed.push({ ...press, center: choosePlace(timeline, press, follows ? last.center : undefined) });
  }
  return placed;
}
