/** Decides whether an asserted result needs a mark, and where. Rectangles are in the page's pixels. */
import type { Change, EventOf, Take, TakeEvent } from '../take/schema';
import { area, grow, intersection, overlapArea, type Rect, unionAll } from '../util/geometry';
import type { FocusTarget } from './camera/focus-target';
import { HEADLINE_SHARE } from './camera/levels';
import { isSameBox, SPECK_AREA, textIn } from './camera/subjects';
import { PADDING, ringRoundBlock, ringRoundPart, TALLEST } from './ring-shape';

type Assertion = EventOf<'assertion'>;

const ITEM_ROLES = /^(row|listitem|option|treeitem)$/;
const CHOICE_ROLES = /^(option|radio|checkbox|menuitem(radio|checkbox))$/;
const PROMINENT_ROLES = /^(alert|alertdialog|dialog|status|tooltip)$/;
/** A spec that checks these without naming their words waits for them, or checks its own input. */
const CONTROL_ROLES = /^(button|tab|checkbox|radio|switch|slider|spinbutton|menu\w*|(combo|search|text)box)$/;
/** A new element gets a ring as a whole up to this height, and this share of the page's width. */
const BLOCK = { height: 200, share: 0.3 };
const HEADLINE_SIZE = 24;
/** A line of running text is at least this many times as wide as it is high. */
const PROSE_LINE = 20;
/** A banner takes at least this share of the page's width. */
const BANNER_SHARE = 0.6;
/** How far above or below other text lies from a result that is among text. */
const NEIGHBOURHOOD = 36;
const ACTIONS_BACK = 3;
/** Text that arrives in this many separate pieces is streamed. */
const STREAM_PIECES = 3;

/** An assertion that the camera shows. */
export interface AssertedResult {
  assertion: Assertion;
  /** Its place in the take's events. */
  index: number;
  /** When the footage that it passed on has played. */
  passedFrame: number;
  focusTarget: FocusTarget;
  /** That of the first assertion in a row. The result may be in view from then on. */
  first: FocusTarget;
}

/** What the test's last actions changed. */
interface Effects {
  /** For each picture in turn, its changes that are smaller than the page. */
  steps: Change[][];
  /** The last action loaded, moved or redrew the whole page, so its pictures do not tell what is new. */
  isWholePage: boolean;
}

export function isChangeIn(box: Rect, change: Change): boolean {
  return change.kind !== 'ticks' && overlapArea(box, change) > Math.min(SPECK_AREA, area(box) / 4) / 2;
}

/** Looks back from an assertion, over the actions since the assertion before them. */
function effectsBefore({ events, pictures }: Take, index: number): Effects {
  const effects: Effects = { steps: [], isWholePage: false };
  let pending: Effects = { steps: [], isWholePage: false };
  let actions = 0;
  for (const event of events.slice(0, index).reverse()) {
    if (event.type === 'assertion' && actions > 0) break;
    if (event.type === 'footage' && event.cause !== 'result' && event.cause !== 'wait') {
      if (actions > 0) break;
      pending.isWholePage = true;
      continue;
    }
    const shown = event.type === 'footage' ? event.frames : event.type === 'action' ? event.typed : undefined;
    // What changed before a load or a scroll is no longer in the same place.
    const isInPlace = !pending.isWholePage && !effects.isWholePage;
    for (const at of isInPlace ? [...new Set(shown)].reverse() : []) {
      const { changed = [], viewport } = pictures[at] ?? {};
      const local = changed.filter((rect) => viewport && area(rect) <= area(viewport) / 2);
      pending.steps.unshift(local);
      if (actions === 0 && local.length < changed.length) pending.isWholePage = true;
    }
    if (event.type !== 'action' || event.kind === 'scroll') continue;
    if (event.kind === 'navigate') break;
    effects.steps.unshift(...pending.steps);
    effects.isWholePage ||= pending.isWholePage;
    pending = { steps: [], isWholePage: false };
    if (++actions === ACTIONS_BACK || effects.isWholePage) break;
  }
  return effects;
}

/** Whether the element's text came piece by piece. A fade or a slide changes the same place again and again. */
export function isStreamed(take: Take, { ink, role = '' }: Assertion, index: number): boolean {
  if (!ink || ITEM_ROLES.test(role)) return false;
  const seen: Rect[] = [];
  const arrivals = effectsBefore(take, index).steps.filter((changes) => {
    const inside = changes.filter((rect) => rect.kind !== 'vanished' && isChangeIn(ink, rect));
    const pieces = inside.filter((rect) => rect.height < TALLEST / 2 && rect.width < ink.width * 1.2);
    const isNew = pieces.some((rect) => seen.every((other) => overlapArea(other, rect) < area(rect) / 2));
    seen.push(...pieces);
    return isNew;
  });
  return arrivals.length >= STREAM_PIECES;
}

/** Whether `box` is some words of a paragraph. An item cuts no line, and has room beside its text. */
function isInProse(box: Rect, { ink, role = '', lines = [] }: Assertion): boolean {
  const cuts = (line: Rect): boolean => Math.abs(overlapArea(line, box) / area(line) - 0.5) < 0.4;
  const hasRoom = box.width > (textIn(box, lines) ?? box).width + 2 * PADDING.x;
  if (!ink || ITEM_ROLES.test(role) || (hasRoom && !lines.some(cuts))) return false;
  return lines.filter((line) => intersection(line, ink) && line.width > PROSE_LINE * line.height).length >= 2;
}

/** The lines of `box` that changed, if they are the lesser part of it, such as the new item of a list. */
function changedLines(box: Rect, changes: readonly Change[], lines: readonly Rect[]): Rect | undefined {
  const fresh = changes.filter(({ kind }) => kind !== 'vanished');
  const inside = lines.filter((line) => overlapArea(line, box) > 0.7 * area(line));
  const changed = unionAll(inside.filter((line) => fresh.some((rect) => isChangeIn(line, rect))));
  if (!changed || changed.height > 0.6 * (unionAll(inside) ?? box).height) return undefined;
  return textIn({ ...changed, x: box.x, width: box.width }, inside);
}

/** What the test typed or chose, in lower case. */
function enteredTexts(before: readonly TakeEvent[]): string[] {
  return before
    .filter((event) => event.type === 'action')
    .map(({ value, role = '', name }) => value ?? (CHOICE_ROLES.test(role) ? name : undefined))
    .flatMap((text) => (text && text.length > 2 ? text.toLowerCase() : []));
}

/** Whether the test means this one thing on a new page. A spec often checks any row, to wait for the page. */
function isSingledOut(before: readonly TakeEvent[], { match, value, role, name = '' }: Assertion): boolean {
  if (
    match ||
    value ||
    role === 'heading' ||
    before.findLast((event) => event.type === 'footage')?.cause === 'scroll'
  )
    return true;
  return enteredTexts(before).some((text) => name.toLowerCase().includes(text));
}

/**
 * Whether the expected text is only a sample of a block that a page load has brought. It is not if the test entered
 * it, or if the page before had the same block.
 */
function isSampleOfNewBlock(
  before: readonly TakeEvent[],
  { value = '', role, match, lines = [] }: Assertion,
  ink: Rect,
): boolean {
  const at = before.findLastIndex((event) => event.type === 'action' && event.kind !== 'scroll');
  const action = before[at];
  const hasLoaded = before
    .slice(at + 1)
    .some((event) => event.type === 'footage' && event.cause === 'navigation');
  if (action?.type !== 'action' || !hasLoaded) return false;
  const inside = lines.filter((line) => intersection(line, ink));
  // A table's first row names its columns.
  if (role === 'table' && match && inside.every((line) => line.y + line.height > match.y)) return true;
  const expected = value.toLowerCase();
  if (expected && enteredTexts(before).some((text) => expected.includes(text) || text.includes(expected)))
    return false;
  const kept = inside.filter((line) => action.lines?.some((other) => isSameBox(line, other)));
  return kept.length < inside.length / 2;
}

/** Whether the last action that measured the page found text in `box`. */
function wasShown(before: readonly TakeEvent[], box: Rect): boolean {
  const measured = before.findLast((event) => event.type === 'action' && event.lines);
  return measured?.type !== 'action' || textIn(box, measured.lines ?? []) !== undefined;
}

const statesFigure = ({ name = '' }: Assertion): boolean => /\p{Nd}/u.test(name);

/** Whether a viewer finds the result without help. */
function isProminent(assertion: Assertion, pageWidth: number, endsTest: boolean): boolean {
  const { target, ink, standsOut, role = '', fontSize = 0 } = assertion;
  if (fontSize >= HEADLINE_SIZE && (ink?.width ?? 0) >= HEADLINE_SHARE * pageWidth) return true;
  // A heading with a figure, such as a count of rows, states a result, as does a test's last. Any other names the page.
  if (role === 'heading') return !statesFigure(assertion) && !endsTest;
  // A toast or a dialog floats over the page. A banner is one more strip across it.
  return Boolean(standsOut || PROMINENT_ROLES.test(role)) && (target?.width ?? 0) < BANNER_SHARE * pageWidth;
}

/** The ring round an assertion's result, unless a viewer finds that without help or the test did not cause it. */
export function resultBox(
  take: Take,
  assertion: Assertion,
  index: number,
  pageWidth: number,
): Rect | undefined {
  const { target, ink, match, standsOut, role = '', fontSize, lines = [] } = assertion;
  if (!target || !ink || !fontSize || (!match && CONTROL_ROLES.test(role))) return undefined;
  const endsTest = !take.events.slice(index).some(({ type }) => type === 'action');
  if (isProminent(assertion, pageWidth, endsTest)) return undefined;
  const before = take.events.slice(0, index);
  const acted = before.findLast((event) => event.type === 'action');
  if (isSameBox(target, acted?.target)) return undefined;

  const isItem = ITEM_ROLES.test(role);
  const whole = match ?? (isItem ? target : ink);
  const { steps, isWholePage } = effectsBefore(take, index);
  const isOwnInput =
    CONTROL_ROLES.test(role) && enteredTexts(before).includes(assertion.value?.toLowerCase() ?? '');
  if (isOwnInput && !isWholePage) return undefined;
  const changes = steps.flat().filter((rect) => isChangeIn(whole, rect));
  const part = changedLines(whole, changes, lines) ?? whole;
  // Where the whole element has just appeared, it is the result, and no row of it more than another.
  const isOneOfMany = match && ink.height > 2.5 * part.height;
  const isSmall = ink.height <= BLOCK.height && ink.width <= BLOCK.share * pageWidth;
  const isAllNew =
    isStreamed(take, assertion, index) ||
    (isOneOfMany &&
      (isWholePage
        ? isSmall && !isItem && isSampleOfNewBlock(before, assertion, ink)
        : !wasShown(before, ink)));
  const box = isAllNew ? ink : part;
  const isTooLarge = isAllNew ? !isSmall : box.height > TALLEST;
  if (isTooLarge || isInProse(box, assertion)) return undefined;

  // Where the take does not say whether the element stands out, it may be a toast. That stands alone.
  const isKnownPlain = standsOut !== undefined || isItem || role === 'heading';
  if (changes.length === 0 && !(isWholePage && isKnownPlain && isSingledOut(before, assertion)))
    return undefined;
  const near = grow(box, NEIGHBOURHOOD);
  const hasNeighbour = lines.some(
    (line) => intersection(line, near) && !intersection({ ...line, x: box.x }, box),
  );
  if (!isKnownPlain && !hasNeighbour) return undefined;
  return isAllNew ? ringRoundBlock(target, ink) : ringRoundPart(box, ink, lines, isItem);
}
