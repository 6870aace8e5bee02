/** Fits a ring round a result, so that it crosses no text or icon. Rectangles are in the page's pixels. */
import type { EventOf } from '../take/schema';
import { contains, grow, intersection, type Rect, union } from '../util/geometry';
import { textIn } from './camera/subjects';

type Assertion = EventOf<'assertion'>;

export const PADDING = { x: 7, y: 3 };
/** The tallest line, row or paragraph that gets a ring. */
export const TALLEST = 96;
const BLOCK_PADDING = { x: 9, y: 5 };
/** A box that ends this close to its content, as a table does, may have a border or a background. */
const OWN_PADDING = 20;
/** Text that takes less of its item's width than this is ringed alone. */
const LEAST_FILLED = 1 / 3;
/** How far from its text an icon ends at most, in heights of that text. */
const ICON_REACH = 2.5;

/** Smaller rings for a view that crops `ring`: round its visible content, round its text, and round the asserted words alone. */
export function narrowerBoxes(ring: Rect, { ink, words, lines = [] }: Assertion): Rect[] {
  return [ink, textIn(ring, lines), words].flatMap(
    (rect) => (rect && intersection(grow(rect, PADDING.x, PADDING.y), ring)) ?? [],
  );
}

/** A ring round some words of a line would cross the words beside them, so it takes in the whole line, or a short paragraph. */
function withWholeLines(box: Rect, ink: Rect, lines: readonly Rect[]): Rect {
  const row = lines.filter(
    (line) =>
      intersection(line, ink) && (intersection({ ...line, x: box.x }, box)?.height ?? 0) > line.height / 2,
  );
  let whole = box;
  for (const line of [...row.toSorted((a, b) => a.x - b.x), ...row.toSorted((a, b) => b.x - a.x)])
    if (intersection(grow(line, line.height, 0), whole)) whole = union(whole, line);
  if (whole.width < box.width + 2 * PADDING.x) return box;
  return ink.height > 2 * box.height && ink.height <= TALLEST ? (textIn(ink, lines) ?? ink) : whole;
}

/** Adds the icons at the ends of an element's only line of text. Content that is further off, such as a close button, stays out. */
function withIcons(text: Rect, ink: Rect): Rect {
  if (ink.height > 2 * text.height) return text;
  const reach = grow(text, ICON_REACH * text.height, text.height);
  return [ink.x, ink.x + ink.width]
    .map((x) => ({ ...ink, x, width: 0 }))
    .filter((end) => contains(reach, end))
    .reduce(union, text);
}

/** The ring round `box`, which is some text of an element or, with `isItem`, a row or an item of a list. */
export function ringRoundPart(box: Rect, ink: Rect, lines: readonly Rect[], isItem: boolean): Rect {
  const uncut = isItem ? box : withWholeLines(box, ink, lines);
  const text = (uncut === box && textIn(box, lines)) || (intersection(uncut, ink) ?? box);
  const padded = grow(isItem ? text : withIcons(text, ink), PADDING.x, PADDING.y);
  // An item of a list is often far wider than its text, and has no border that would explain a ring of that width.
  return !isItem && text.width < LEAST_FILLED * uncut.width ? padded : union(uncut, padded);
}

/** The ring round the whole of an element. */
export function ringRoundBlock(target: Rect, ink: Rect): Rect {
  const block = contains(grow(ink, OWN_PADDING), target) ? union(ink, target) : ink;
  return grow(block, BLOCK_PADDING.x, BLOCK_PADDING.y);
}
