/** Turns focus targets into shot requests: what the camera should show, when, and how close. */
import { area, contains, grow, overlapArea, type Rect } from '../../util/geometry';
import type { DirectOptions } from '../input';
import { isReframed } from '../layout';
import type { FocusTarget } from './focus-target';
import { isCenteredPanel } from './framing-cost';
import { HEADLINE_PX, HEADLINE_SHARE, LEGIBLE_PX, type Levels, levelFor, levelsFor } from './levels';
import { type Context, type Part, partsOf } from './parts';
import { cropToFit, drawnBy, isPageSized, isPicture, textIn } from './subjects';

export const MIN_ASKED_LEVEL = 1.05;

/** The camera may start moving at `approachFrame`, and shows the subject from `frame` to `endFrame`. */
export interface ShotRequest extends Pick<FocusTarget, 'approachFrame' | 'frame' | 'endFrame' | 'pointer'> {
  /** In a `pause` nothing happens. */
  kind: Part['kind'] | 'pause';
  focusTarget: FocusTarget;
  /** What must be in view. For an overview, what the next request shows. */
  subject?: Rect;
  /** The dialog, form or row that the subject belongs to. */
  group?: Rect;
  /** What else is worth seeing. */
  extras: Rect[];
  /** The page's text, and the dialogs, toolbars and controls in use, which the view's edges should not cross. */
  lines: readonly Rect[];
  panels: readonly Rect[];
  /** The charts and images that the action has drawn, which are worth seeing only whole. */
  pictures: readonly Rect[];
  /** The rows and tables that the spec asserts on this page, which the view's sides should not cut. */
  rows: readonly Rect[];
  /** The asserted result that this typing or choice leads to. */
  answer?: Rect;
  levels: Levels;
  /** The closest level that suits the subject. */
  level: number;
  /** The viewer must read it to follow: typed text, a link, a menu or one of its items. */
  isRead: boolean;
  /** Its text is so large and long that it stands out without a close-up. */
  isHeadline: boolean;
  /** For an overview: it is brief, and the close-up of an asserted result follows. */
  leadsToResult?: boolean;
  /** For an overview of small text: it is a short scroll, or a load that leaves the viewer's place as it was. */
  isPassedThrough?: boolean;
  /** For a load of small text: the test leaves the page with its first action, as it does a page that asks to confirm. */
  hasOneClick?: boolean;
  /** For a page load: the text that it leaves in place. */
  keptLines?: readonly Rect[];
  /** For a menu: the item that is chosen next. */
  item?: Rect;
  /** For a load and what follows it: the heading that names the new page. */
  title?: Rect;
  /** The spec asked for exactly that `level`, or for any `close-up`. */
  asked?: 'level' | 'close-up';
}

/** The level for a subject, and whether the spec asked for it. */
function chooseLevel(part: Part, context: Context): Pick<ShotRequest, 'level' | 'asked'> {
  const { focusTarget, levels, isNarrow, size } = context;
  const { zoom, held, isZoomTarget } = focusTarget;
  const fit = part.subject ? levelFor(part.subject, size) : isNarrow ? levels.usual : 1;
  const staysWide = zoom === false || (typeof zoom === 'number' && zoom < MIN_ASKED_LEVEL);
  if (!isNarrow && (staysWide || levels.closest < MIN_ASKED_LEVEL)) return { level: 1, asked: 'level' };
  if (zoom === undefined || staysWide) {
    const level = part.level ?? Math.min(staysWide ? levels.usual : levels.closest, fit);
    return { level: level >= levels.least ? level : levels.widest };
  }
  const wanted = zoom === true ? levels.closest : Math.max(zoom, isNarrow ? levels.closest : 1);
  // An action keeps the level that the spec set. Only a result that does not fit lowers it.
  const level = zoom !== true && part.kind === 'action' ? wanted : Math.min(wanted, fit);
  if (level < Math.max(MIN_ASKED_LEVEL, levels.widest)) return { level: levels.widest, asked: 'level' };
  const follows = zoom === true && !isZoomTarget && (held || part.kind !== 'action');
  return { level, asked: follows ? 'close-up' : 'level' };
}

/** The group if it fits a close-up, or else its text. A narrow video settles for where that text starts. */
function fittingGroup(group: Rect | undefined, context: Context): Rect | undefined {
  const { focusTarget, levels, isNarrow, size } = context;
  const text = group && textIn(group, focusTarget.lines);
  const start = text && isNarrow && focusTarget.pointer ? cropToFit(text, levels.usual, size) : undefined;
  const options = [group, text, start];
  return options.find((rect) => rect && levelFor(rect, size) >= levels.least);
}

/** A result has no group of its own, but may be, or lie in, the dialog that the actions around it use. */
function panelAround(subject: Rect | undefined, { panels, focusTarget }: Context): Rect | undefined {
  if (!subject) return undefined;
  return panels.find((panel) =>
    isCenteredPanel(panel, focusTarget.layout.page)
      ? overlapArea(panel, subject) > 0.8 * Math.min(area(panel), area(subject))
      : area(panel) > 2 * area(subject) && contains(panel, subject),
  );
}

function requestsFor(context: Context): ShotRequest[] {
  const { focusTarget, linesAfter, panels, rows, answer, nextRead, levels } = context;
  const { changes, layout, kind, ink } = focusTarget;
  const lines = kind === 'assertion' ? focusTarget.lines : linesAfter;
  const pictures = changes.filter((rect) => isPicture(rect, lines, layout));
  const parts = partsOf(context);
  const itemIn = ({ kind, subject }: Part): Rect | undefined =>
    kind === 'result' && subject && nextRead && contains(grow(subject, 2), nextRead) ? nextRead : undefined;
  return parts.map((part, index) => ({
    focusTarget,
    approachFrame:
      index === 0 ? focusTarget.approachFrame : kind === 'assertion' ? part.frame : focusTarget.frame,
    endFrame: parts[index + 1]?.frame ?? Math.max(part.frame, focusTarget.endFrame),
    pointer: part.kind === 'action' ? focusTarget.pointer : undefined,
    lines: focusTarget.lines,
    panels,
    rows,
    answer,
    pictures: part.kind === 'action' ? [] : pictures,
    levels,
    isRead: Boolean(part.kind === 'action' ? focusTarget.isRead : itemIn(part)),
    item: itemIn(part),
    isHeadline:
      levels.textPx >= (focusTarget.namesPage ? LEGIBLE_PX : HEADLINE_PX) &&
      (ink ?? layout.page).width >= HEADLINE_SHARE * layout.page.width,
    ...part,
    group: fittingGroup(part.group ?? focusTarget.group ?? panelAround(part.subject, context), context),
    ...chooseLevel(part, context),
  }));
}

/** Whether a row's text is still on the page. */
function isFilled(row: Rect, lines: readonly Rect[]): boolean {
  return (textIn(row, lines)?.width ?? 0) > 0.8 * row.width;
}

/** What the spec asserts once it has typed and sent something, or has made a choice. */
function answerTo({ isRead }: FocusTarget, after: readonly FocusTarget[]): Rect | undefined {
  return isRead ? after.slice(0, 2).find(({ kind }) => kind === 'assertion')?.ink : undefined;
}

/** Splits the targets wherever a page load, a scroll or a large change makes what was measured out of date. */
function splitByPage(focusTargets: readonly FocusTarget[]): FocusTarget[][] {
  const pages: FocusTarget[][] = [[]];
  for (const focusTarget of focusTargets) {
    const { kind, changes, layout } = focusTarget;
    if (kind === 'overview') pages.push([]);
    pages.at(-1)?.push(focusTarget);
    if (changes.some((rect) => isPageSized(rect, layout))) pages.push([]);
  }
  return pages;
}

export function requestShots(focusTargets: readonly FocusTarget[], options: DirectOptions): ShotRequest[] {
  const { size, fps } = options;
  return splitByPage(focusTargets).flatMap((page) =>
    page.flatMap((measured, index) => {
      const hasLines = ({ lines }: FocusTarget): boolean => lines.length > 0;
      const [before, after] = [
        page.slice(Math.max(0, index - 4), index + 1),
        page.slice(index + 1, index + 5),
      ];
      const {
        lines = [],
        sidebars = [],
        topBars = [],
      } = before.findLast(hasLines) ?? after.find(hasLines) ?? {};
      // A checkbox or an icon is read by the text around it, which is likely the size of the last target's.
      const earlier = focusTargets.slice(0, focusTargets.indexOf(measured));
      const isIcon = measured.pointer && measured.ink && measured.ink.width < 2 * measured.pointer.width;
      const usual = isIcon ? earlier.findLast((each) => each.pointer && each.fontSize)?.fontSize : undefined;
      const focusTarget = { ...measured, lines, sidebars, topBars, fontSize: measured.fontSize ?? usual };
      const groups = [...before, ...after].flatMap(
        ({ group, target, pointer }) => group ?? (pointer && target) ?? [],
      );
      const isNarrow = isReframed(focusTarget.layout, size);
      return requestsFor({
        focusTarget,
        linesAfter: after.find(hasLines)?.lines ?? [],
        panels: [...new Map(groups.map((group) => [JSON.stringify(group), group])).values()],
        rows: [...before, ...after].flatMap(({ row }) => (row && isFilled(row, lines) ? [row] : [])),
        nextRead: after[0]?.isRead && !after[0].gesture ? after[0].target : undefined,
        answer: answerTo(measured, after),
        drawing: isNarrow || measured.zoom ? undefined : drawnBy(page.slice(0, index + 1)),
        levels: levelsFor(focusTarget, options),
        isNarrow,
        size,
        fps,
      });
    }),
  );
}
