/** Tells new content from content that has gone, by the edges between neighbouring pixels before and after. */
import type { Change } from '../../take/schema';
import { area, grow, intersection, type Rect, type Size, sizeToRect, snapOutward } from '../../util/geometry';
import { markedRegions, type Pixels } from '../../util/pixel-diff';

/** An edge is ink from this contrast on, out of 255. Hairlines and tinted panels have less. */
const INK_CONTRAST = 40;
/** Ink is new if its contrast has risen by this much. Text that a backdrop dims is therefore not new. */
const NEW_CONTRAST = 16;
/** A straight edge across this share of the picture is a bar's or a panel's outline, and not content. */
const OUTLINE_SHARE = 0.4;
/** In CSS pixels, as are the next two. */
const CORNER = 16;
const INK_GAP = 24;
const SHORTEST_SPLIT = 160;
/** A region is split if its new ink covers less of it than this. */
const SPLIT_SHARE = 0.5;
const MAX_INK_BOXES = 8;
const NOISE = { contrast: 4, share: 0.1 };

interface Edges {
  /** 1 for each pixel of the region that has new ink. */
  ink: Uint8Array;
  gained: number;
  lost: number;
  /** The edges are those of before, only weaker or gone. */
  isFading: boolean;
}

function readEdges({ data: before, width }: Pixels, { data: after }: Pixels, box: Rect): Edges {
  const ink = new Uint8Array(area(box));
  let [gained, lost, energyBefore, energyAfter, shared] = [0, 0, 0, 0, 0];

  // This runs for every pixel of a new page, so it is one loop with no calls.
  for (const isDown of [false, true]) {
    const [toNext, toNextInk] = isDown ? [width, box.width] : [1, 1];
    const [columns, rows] = isDown ? [box.width, box.height - 1] : [box.width - 1, box.height];
    for (let y = 0; y < rows; y++) {
      for (let x = 0, at = (box.y + y) * width + box.x, to = y * box.width; x < columns; x++, at++, to++) {
        const oldHere = (before[at] as number) | 0;
        const oldNext = (before[at + toNext] as number) | 0;
        const here = (after[at] as number) | 0;
        const there = (after[at + toNext] as number) | 0;
        if ((oldHere === oldNext && here === there) || (oldHere === here && oldNext === there)) continue;
        let was = 0;
        let is = 0;
        for (let shift = 0; shift < 24; shift += 8) {
          const oldStep = ((oldHere >> shift) & 255) - ((oldNext >> shift) & 255);
          const step = ((here >> shift) & 255) - ((there >> shift) & 255);
          was = Math.max(was, Math.abs(oldStep));
          is = Math.max(is, Math.abs(step));
          energyBefore += oldStep * oldStep;
          energyAfter += step * step;
          shared += oldStep * step;
        }
        if (was >= INK_CONTRAST && is < was / 4) lost++;
        if (is < INK_CONTRAST || is - was < NEW_CONTRAST) continue;
        gained++;
        ink[to] = ink[to + toNextInk] = 1;
      }
    }
  }
  const isSameShape = shared > 0.98 * Math.sqrt(energyBefore * energyAfter);
  return { ink, gained, lost, isFading: energyAfter < energyBefore * (isSameShape ? 0.98 : 0.02) };
}

/** How much the pixels of `box` differ from its corner, which lies just outside the change. */
function contrastToCorner({ data, width }: Pixels, box: Rect): number {
  const corner = data[box.y * width + box.x] as number;
  let sum = 0;
  for (let y = box.y; y < box.y + box.height; y += 2) {
    for (let x = box.x; x < box.x + box.width; x += 2) {
      const pixel = data[y * width + x] as number;
      for (let shift = 0; shift < 24; shift += 8)
        sum += Math.abs(((pixel >> shift) & 255) - ((corner >> shift) & 255));
    }
  }
  return sum;
}

/** Whether few pixels differ, and none visibly. The browser rounds a shadow differently when it redraws a part of it. */
function isNoise({ data: before, width }: Pixels, { data: after }: Pixels, box: Rect): boolean {
  let count = 0;
  for (let y = box.y; y < box.y + box.height; y++) {
    for (let at = y * width + box.x, end = at + box.width; at < end; at++) {
      const [was, is] = [before[at] as number, after[at] as number];
      if (was === is) continue;
      count++;
      for (let shift = 0; shift < 24; shift += 8)
        if (Math.abs(((was >> shift) & 255) - ((is >> shift) & 255)) > NOISE.contrast) return false;
    }
  }
  return count < NOISE.share * area(box);
}

/** Removes long straight lines from `ink`, with the round corners at their ends. */
function eraseOutlines(ink: Uint8Array, size: Size, picture: Size, corner: number): void {
  const erased: Rect[] = [];
  for (const isRow of [true, false]) {
    const [lines, length] = isRow ? [size.height, size.width] : [size.width, size.height];
    const [lineStep, step] = isRow ? [size.width, 1] : [1, size.width];
    const shortest = (isRow ? picture.width : picture.height) * OUTLINE_SHARE;
    for (let line = 0; line < lines && length >= shortest; line++) {
      for (let end = 0, run = 0; end <= length; end++) {
        if (end < length && ink[line * lineStep + end * step]) {
          run++;
          continue;
        }
        if (run >= shortest) {
          const dot = (at: number) => ({ x: isRow ? at : line, y: isRow ? line : at, width: 1, height: 1 });
          const whole = { ...dot(end - run), [isRow ? 'width' : 'height']: run };
          erased.push(whole, grow(dot(end - run), corner), grow(dot(end - 1), corner));
        }
        run = 0;
      }
    }
  }
  for (const { x, y, width, height } of erased.flatMap((box) => intersection(box, sizeToRect(size)) ?? [])) {
    for (let row = y; row < y + height; row++)
      ink.fill(0, row * size.width + x, row * size.width + x + width);
  }
}

/** The parts of `box` above, below, left and right of `hole`. */
export function subtract(box: Rect, hole: Rect): Rect[] {
  const cut = intersection(box, hole);
  if (!cut) return [box];
  const [right, bottom] = [cut.x + cut.width, cut.y + cut.height];
  return [
    { ...box, height: cut.y - box.y },
    { ...box, y: bottom, height: box.y + box.height - bottom },
    { ...cut, x: box.x, width: cut.x - box.x },
    { ...cut, x: right, width: box.x + box.width - right },
  ].filter((part) => area(part) > 0);
}

export function scaled({ x, y, width, height }: Rect, factor: number): Rect {
  return snapOutward({ x: x * factor, y: y * factor, width: width * factor, height: height * factor }, 1);
}

/**
 * Gives a changed region its kind, in CSS pixels; `region` is in the pictures' pixels, `ratio` to each of those. A large
 * region with little new ink is split into boxes round that ink and the rest, which together cover the region.
 */
export function classifyRegion(before: Pixels, after: Pixels, region: Rect, ratio: number): Change[] {
  const whole = scaled(region, 1 / ratio);
  const box = intersection(grow(region, 1), sizeToRect(after)) ?? region;
  const { ink, gained, lost, isFading } = readEdges(before, after, box);
  if (gained === 0 && isNoise(before, after, box)) return [{ ...whole, kind: 'ticks' }];
  if (gained === 0) {
    // A new fill weakens the edges round it too, but stands out more from its surroundings.
    const isGone = (isFading || lost > 0) && contrastToCorner(after, box) <= contrastToCorner(before, box);
    return [{ ...whole, kind: isGone ? 'vanished' : 'appeared' }];
  }
  if (Math.max(whole.width, whole.height) < SHORTEST_SPLIT) return [{ ...whole, kind: 'appeared' }];

  eraseOutlines(ink, box, after, Math.round(CORNER * ratio));
  const inked = markedRegions(ink, box, INK_GAP * ratio, MAX_INK_BOXES).flatMap(
    (part) => intersection(scaled({ ...part, x: part.x + box.x, y: part.y + box.y }, 1 / ratio), whole) ?? [],
  );
  if (inked.length === 0) return [{ ...whole, kind: lost > 2 * gained ? 'vanished' : 'appeared' }];
  if (inked.reduce((sum, part) => sum + area(part), 0) >= area(whole) * SPLIT_SHARE)
    return [{ ...whole, kind: 'appeared' }];
  const rest = inked.reduce((parts, hole) => parts.flatMap((part) => subtract(part, hole)), [whole]);
  return [
    ...inked.map((part): Change => ({ ...part, kind: 'appeared' })),
    ...rest.map((part): Change => ({ ...part, kind: 'vanished' })),
  ];
}
