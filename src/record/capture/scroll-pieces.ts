/** Puts the frames of a scroll together from pieces of the captured frames before and after them. */
import type { Picture } from '../../take/schema';
import { area, grow, intersection, type Point, type Rect, sizeToRect } from '../../util/geometry';
import type { Pixels } from '../../util/pixel-diff';
import type { ScrollLayout } from '../page/scroll-layers';
import { largestCanvases } from './canvases';
import { scaled, subtract } from './change-kinds';

/** The browser draws a gradient or a round corner a little differently at another place. Out of 255. */
const COLOR_TOLERANCE = 3;
/** As much as an icon or a checkbox that is drawn anew. In CSS pixels, as is the next. */
const MAX_DIFFERENT = 300;
const HOVER_MARGIN = 4;

/** Content that moves as one: where its origin is, and the boxes in which it shows. In picture pixels. */
interface Layer {
  origin: Point;
  shown: Rect[];
}

/** A step of a scroll that was captured. */
export interface ScrollPicture {
  layout: ScrollLayout;
  png: Buffer;
  pixels: Pixels;
  /** Its pixels for each CSS pixel. */
  ratio: number;
  /** Once it is in the take. */
  picture?: Picture;
  /** The blob of `png`, once a piece needs it. */
  image?: string;
}

/** The steps that have passed since the captured step `before`. */
export interface SkippedSteps {
  before: ScrollPicture;
  skipped: ScrollLayout[];
}

/** The box `from` of a captured frame, which shows at `to`. */
export interface ScrollPiece {
  step: ScrollPicture;
  from: Rect;
  to: Point;
}

const without = (boxes: Rect[], holes: Rect[]) =>
  holes.reduce((rest, hole) => rest.flatMap((box) => subtract(box, hole)), boxes);

/** What lies round the port, the scrolled content, and each pinned element. */
function toLayers({ port, offset, pinned }: ScrollLayout, picture: Pixels, ratio: number): Layer[] {
  const snap = (box: Rect): Rect => {
    const [x, y] = [Math.round(box.x * ratio), Math.round(box.y * ratio)];
    const [right, bottom] = [
      Math.round((box.x + box.width) * ratio),
      Math.round((box.y + box.height) * ratio),
    ];
    return { x, y, width: right - x, height: bottom - y };
  };
  const whole = sizeToRect(picture);
  const inside = intersection(snap(port), whole);
  const inPort = (box: Rect) => [(inside && intersection(box, inside)) ?? []].flat();
  const boxes = pinned.map(snap);
  return [
    { origin: whole, shown: without([whole], inPort(whole)) },
    {
      origin: { x: -Math.round(offset.x * ratio), y: -Math.round(offset.y * ratio) },
      shown: without(inPort(whole), boxes),
    },
    ...boxes.map((box, index) => ({ origin: box, shown: without(inPort(box), boxes.slice(index + 1)) })),
  ];
}

/** The parts of `wanted`, which are boxes of `layer`, that `source` shows too. */
function findShared(wanted: Rect[], layer: Layer, source: Layer): { from: Rect; to: Rect }[] {
  const [dx, dy] = [layer.origin.x - source.origin.x, layer.origin.y - source.origin.y];
  return wanted.flatMap((box) =>
    source.shown.flatMap((shown) => {
      const to = intersection(box, { ...shown, x: shown.x + dx, y: shown.y + dy });
      return to && area(to) > 0 ? { from: { ...to, x: to.x - dx, y: to.y - dy }, to } : [];
    }),
  );
}

function countDifferent(first: Pixels, place: Point, second: Pixels, box: Rect): number {
  const row = ({ data, width }: Pixels, { x, y }: Point, line: number) =>
    Buffer.from(data.buffer, data.byteOffset + ((y + line) * width + x) * 4, box.width * 4);
  let count = 0;
  for (let line = 0; line < box.height; line++) {
    const [one, other] = [row(first, place, line), row(second, box, line)];
    if (one.equals(other)) continue;
    const differs = (at: number) => Math.abs((one[at] as number) - (other[at] as number)) > COLOR_TOLERANCE;
    for (let at = 0; at < one.length; at += 4) if (differs(at) || differs(at + 1) || differs(at + 2)) count++;
  }
  return count;
}

/** Compares what both steps show. What is under the mouse may be lit in one of them, and is left out. */
function agree(before: ScrollPicture, after: ScrollPicture): boolean {
  const [first, last] = [before, after].map(({ layout, pixels, ratio }) => {
    const lit = layout.hovered ? [scaled(grow(layout.hovered, HOVER_MARGIN), ratio)] : [];
    return toLayers(layout, pixels, ratio).map(({ origin, shown }) => ({
      origin,
      shown: without(shown, lit),
    }));
  }) as [Layer[], Layer[]];
  const different = last
    .flatMap((layer, index) => findShared(layer.shown, layer, first[index] as Layer))
    .reduce((sum, { from, to }) => sum + countDifferent(before.pixels, from, after.pixels, to), 0);
  return different <= MAX_DIFFERENT * after.ratio ** 2;
}

/**
 * Returns the pieces of each skipped step. Returns `undefined` unless
 * the two captured frames agree wherever they show the same content, and together show all that is needed.
 */
export function findScrollPieces(
  { before, skipped }: SkippedSteps,
  after: ScrollPicture,
): ScrollPiece[][] | undefined {
  const { pixels, ratio } = after;
  if (before.pixels.width !== pixels.width || before.pixels.height !== pixels.height) return undefined;
  const [first, last] = [toLayers(before.layout, pixels, ratio), toLayers(after.layout, pixels, ratio)];
  if (!agree(before, after)) return undefined;

  const frames: ScrollPiece[][] = [];
  for (const layout of skipped) {
    const pieces: ScrollPiece[] = [];
    for (const [index, layer] of toLayers(layout, pixels, ratio).entries()) {
      let missing = layer.shown;
      for (const [step, layers] of [[after, last] as const, [before, first] as const]) {
        const shared = findShared(missing, layer, layers[index] as Layer);
        pieces.push(...shared.map(({ from, to }) => ({ step, from, to: { x: to.x, y: to.y } })));
        missing = without(
          missing,
          shared.map(({ to }) => to),
        );
      }
      if (missing.length > 0) return undefined;
    }
    frames.push(pieces);
  }
  return frames;
}

/** A picture of the take that is made of these pieces. The caret and the other boxes move with their piece. */
export function describeScrollFrame(
  pieces: ScrollPiece[],
  after: ScrollPicture,
  blobOf: (step: ScrollPicture) => string,
): Pick<Picture, 'image' | 'pieces' | 'caret' | 'canvases' | 'ignored'> {
  const { ratio } = after;
  const move = <Box extends Rect>(boxesOf: (picture: Picture) => Box[] | Box | undefined) =>
    pieces.flatMap(({ step: { picture }, from, to }) =>
      ([(picture && boxesOf(picture)) ?? []].flat() as Box[]).flatMap((box) => {
        const [x, y, width, height] = [
          from.x / ratio,
          from.y / ratio,
          from.width / ratio,
          from.height / ratio,
        ];
        const part = intersection(box, { x, y, width, height });
        return part ? { ...box, ...part, x: part.x - x + to.x / ratio, y: part.y - y + to.y / ratio } : [];
      }),
    );
  const carets = move(({ caret }) => caret);
  const ignored = move(({ ignored: boxes }) => boxes);
  return {
    image: blobOf(after),
    pieces: pieces
      .filter(({ step, from, to }) => step !== after || from.x !== to.x || from.y !== to.y)
      .map(({ step, from, to }) => ({ image: blobOf(step), from, to })),
    caret: carets.sort((one, other) => area(other) - area(one))[0],
    canvases: largestCanvases(move(({ canvases }) => canvases)),
    ignored: ignored.length > 0 ? ignored : undefined,
  };
}
