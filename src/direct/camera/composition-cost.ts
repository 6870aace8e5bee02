/** Scores how a close-up is composed, in the units of `viewCost`: cropped text, blank space, and a subject near the edge. */
import {
  area,
  contains,
  distance,
  intersection,
  overlapArea,
  type Rect,
  rectCenter,
  type Size,
  union,
} from '../../util/geometry';
import type { Layout } from '../edit';
import { designScale, isReframed } from '../layout';
import { emptiness, lacksLandmark } from './emptiness';
import { shows } from './framing';
import {
  backdropStrips,
  bestCenter,
  cutsPanel,
  cutsSidebar,
  cutsTopBar,
  framingCost,
  headingsIn,
  isCenteredPanel,
  paneAround,
  sentencesNear,
  withBackdrop,
} from './framing-cost';
import { levelFor, MARGIN } from './levels';
import { marginCost } from './margin-cost';
import type { ShotRequest } from './shot-requests';
import { addWhileFitting, isPageSized } from './subjects';
import { type SubtitleRoom, underSubtitles } from './subtitle-room';

const HIDDEN_EXTRAS = 130;
const CUT_GROUP = 40;
const CUT_PANEL = 70;
const CUT_SIDEBAR = 110;
const CUT_TOP_BAR = 90;
/** For each line that a side of the view runs through. */
const CUT_WORD = 50;
const MOST_CUT_WORDS = 3;
/** For a view of a drawing with none of the app round it. */
const NO_INTERFACE = 70;
const CUT_SENTENCE = 130;
const CUT_HEADING = 150;
const CUT_PICTURE = 320;
const CUT_ROW = 380;
/** With no edge of the window in view, a close-up looks like a plain recording. A top corner is best, and a band above or below looks like a fault. */
export const FRAME = { none: 80, lowCorner: 60, band: 160 };
/** For the share of the view that lies above the page, while text is left out below. */
const ABOVE_PAGE = { result: 1100, other: 450 };
/** For leaving out the title of a new page, where a legible view could hold it along with the result. */
const CUT_TITLE = 150;
/** The text above a subject, within this share of the page's height, says what it is. */
const LABEL_REACH = 0.2;
const CUT_LABEL = 220;
/** For the share of the view that a menu to the left of the subject takes, unless it is in use. */
const ON_MENU = 250;
const UNDER_SUBTITLES = 700;
/** A narrow video has no wide shot to take instead, and would only wander towards the densest text. */
const EMPTY = { wide: 420, narrow: 200, assertion: 120 };
const NO_LANDMARK = 600;
/** For hiding any of the largest change that came with an asserted result, such as the rows under an asserted heading. */
const CUT_RESULT = 300;
/** Every close-up of a page full of text crops some, so flaws count most where another view avoids them. */
const BADLY_FRAMED = { any: 25, avoidably: 90 };
const OFF_CENTER = { any: 400, dialog: 900 };

export function hiddenShare(view: Rect, rects: readonly Rect[]): number {
  const total = rects.reduce((sum, rect) => sum + area(rect), 0);
  return total > 0 ? 1 - rects.reduce((sum, rect) => sum + overlapArea(view, rect), 0) / total : 0;
}

/** How many of the boxes the view's left or right side runs through. */
function cutAtSides({ x, y, width, height }: Rect, boxes: readonly Rect[]): number {
  let count = 0;
  for (const box of boxes) {
    const shown = Math.min(x + width, box.x + box.width) - Math.max(x, box.x);
    if (shown > 0 && shown < box.width - 1 && box.y < y + height && box.y + box.height > y) count++;
  }
  return count;
}

function frameCost(view: Rect, { outline, page }: Layout, lines: readonly Rect[], abovePage: number): number {
  const strips = backdropStrips(view, outline).length;
  const below = { ...view, y: view.y + view.height, height: view.height / 4 };
  const above = lines.some((line) => intersection(line, below)) ? Math.max(0, page.y - view.y) : 0;
  // With no backdrop above it, the window's bar is a grey band.
  if (view.y > outline.y - 1 && view.y < page.y - 1) return FRAME.band;
  const isBand = view.x >= outline.x && view.x + view.width <= outline.x + outline.width;
  const corner = view.y < outline.y ? 0 : FRAME.lowCorner;
  return (
    ([FRAME.none, isBand ? FRAME.band : FRAME.none][strips] ?? corner) + (abovePage * above) / view.height
  );
}

export function compositionCost(
  request: ShotRequest,
  offered: readonly Rect[],
  size: Size,
  subtitles: SubtitleRoom,
): (view: Rect) => number {
  const { focusTarget, subject, group, extras, lines, panels, pictures, rows, answer, levels } = request;
  if (!subject) return () => 0;
  const isResult = request.kind === 'assertion';
  const context = addWhileFitting(subject, group ? [group, ...extras] : extras, levels.least, size);
  const { layout, sidebars } = focusTarget;
  const composition = { layout, subject, context, lines, panels, sidebars };
  const flaws = framingCost(composition, designScale(size), subtitles.share);
  // The place where a menu or a result is about to appear is not blank.
  const coming =
    request.kind === 'action' ? focusTarget.changes.filter((rect) => !isPageSized(rect, layout)) : [];
  const empty = emptiness({ ...composition, lines: lines.length > 0 ? [...lines, ...coming] : lines });
  // A form or dialog in the middle of the page looks wrong anywhere else in the picture. Beside a sidebar, it is
  // there by chance.
  const around = isResult ? panels.filter((panel) => contains(panel, subject)) : [group];
  const dialog = around.find(
    (panel) =>
      panel &&
      sidebars.length === 0 &&
      isCenteredPanel(panel, layout.page) &&
      levelFor(panel, size) >= levels.least,
  );
  // Text behind a dialog is not read.
  const headings = dialog ? [] : headingsIn(lines);
  const fewest = Math.min(...offered.map(flaws));
  const share = (cost: number): number => 1 - Math.exp(-Math.max(0, cost) / 600);
  const flawCost = (cost: number): number =>
    BADLY_FRAMED.any * share(cost) + BADLY_FRAMED.avoidably * share(cost - fewest);
  const isNarrow = isReframed(focusTarget.layout, size);
  const pane = paneAround(subject, sidebars, layout.page);
  // At the page's edge, the backdrop gives a subject its room.
  const bounds = isNarrow ? layout.page : withBackdrop(layout, size);
  const margins = marginCost(request, subject, bounds, { isNarrow, isDialog: dialog !== undefined });
  const whole = isResult && group && !isNarrow ? union(subject, group) : subject;
  const read = whole.height * levels.legible < (1 - subtitles.share - MARGIN) * size.height ? whole : subject;
  const hasIdleMenu = pane.x > layout.page.x && panels.every((panel) => panel.x >= pane.x);
  const controls = [...lines, ...panels];
  const isLost = lacksLandmark(composition);
  const result = isResult && !isNarrow ? extras.slice(0, 1) : [];
  // The blank page around a field or a menu is where its answer will appear.
  const showsAnswer = (view: Rect): boolean => answer !== undefined && shows(view, answer, size, sidebars);
  const sentences = dialog || isNarrow ? [] : sentencesNear(subject, lines, pane);
  const abovePage = ABOVE_PAGE[isResult ? 'result' : 'other'];
  const column = lines.filter((line) => intersection({ ...line, y: subject.y }, subject));
  const title =
    isResult && request.title && levelFor(union(subject, request.title), size) >= levels.legible
      ? request.title
      : undefined;
  const reach = LABEL_REACH * layout.page.height;
  const labels = isNarrow || dialog ? [] : column.filter(({ y }) => y < subject.y && y > subject.y - reach);
  return (view) =>
    (labels.some(({ y }) => y < view.y) ? CUT_LABEL : 0) +
    (title && !contains(view, title) ? CUT_TITLE : 0) +
    (cutsPanel(view, sentences) ? CUT_SENTENCE : 0) +
    (!isNarrow && isLost(view) ? NO_LANDMARK : 0) +
    (hiddenShare(view, result) > 0.01 ? CUT_RESULT : 0) +
    flawCost(flaws(view)) +
    (dialog || isNarrow ? 0 : CUT_WORD * Math.min(MOST_CUT_WORDS, cutAtSides(view, lines))) +
    (!isNarrow && lines.length > 0 && !controls.some((rect) => contains(view, rect)) ? NO_INTERFACE : 0) +
    (showsAnswer(view) ? 0 : EMPTY[isNarrow ? 'narrow' : isResult ? 'assertion' : 'wide'] * empty(view)) +
    (!dialog && !isNarrow && cutAtSides(view, rows) > 0 ? CUT_ROW : 0) +
    UNDER_SUBTITLES * underSubtitles(view, request.pointer ?? request.item ?? read, bounds, subtitles) +
    (isNarrow || dialog ? 0 : frameCost(view, layout, isResult ? column : lines, abovePage)) +
    (hasIdleMenu ? (ON_MENU * Math.max(0, pane.x - view.x)) / view.width : 0) +
    (cutsPanel(view, panels) ? CUT_PANEL : 0) +
    (!dialog && cutsSidebar(view, sidebars) ? CUT_SIDEBAR : 0) +
    (!dialog && cutsTopBar(view, focusTarget.topBars) ? CUT_TOP_BAR : 0) +
    (cutsPanel(view, headings) ? CUT_HEADING : 0) +
    (cutsPanel(view, pictures) ? CUT_PICTURE : 0) +
    margins(view) +
    (dialog ? (OFF_CENTER.dialog * Math.abs(rectCenter(view).x - rectCenter(dialog).x)) / view.width : 0) +
    OFF_CENTER.any *
      (distance(rectCenter(view), bestCenter(context, sidebars, layout.page, view.width)) /
        Math.max(view.width, view.height)) **
        2 +
    (group && hiddenShare(view, [group]) > 0.01 ? CUT_GROUP : 0) +
    HIDDEN_EXTRAS * Math.sqrt(Math.max(0, hiddenShare(view, extras)));
}
