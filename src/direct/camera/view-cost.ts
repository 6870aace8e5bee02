/** Scores how badly a view serves a request. The rates below are costs for each second; a move costs about 150. */
import {
  area,
  clamp,
  contains,
  distance,
  grow,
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
import { LEGIBLE_PX, levelOf } from './levels';
import { isOnTheWay } from './overviews';
import { MIN_ASKED_LEVEL, type ShotRequest } from './shot-requests';
import { addWhileFitting } from './subjects';
import { type SubtitleRoom, underSubtitles } from './subtitle-room';

const NOT_AS_ASKED = 20_000;
const MOSTLY_WALLPAPER = 5000;
/** In a narrow video, for the share of the view by which it is wider than its subject needs. */
const NEEDLESS_WALLPAPER = 1200;
const HIDDEN_SUBJECT = 1500;
const HIDDEN_EXTRAS = 130;
const CUT_GROUP = 40;
const CUT_PANEL = 70;
const CUT_SIDEBAR = 110;
const CUT_TOP_BAR = 90;
/** For each line that a side of the view runs through. */
const CUT_WORD = 45;
const MOST_CUT_WORDS = 3;
/** For a view of a drawing with none of the app round it. */
const NO_INTERFACE = 70;
const CUT_SENTENCE = 130;
const CUT_HEADING = 150;
const CUT_PICTURE = 320;
const CUT_ROW = 380;
/** With no edge of the window in view, a close-up looks like a plain recording. A corner is best, and a band above or below looks like a fault. */
const FRAME = { none: 30, side: 25, band: 110 };
/** For the share of the view that lies above the page, while text is left out below. */
const ABOVE_PAGE = 450;
/** For the share of the view that a menu to the left of the subject takes, unless it is in use. */
const ON_MENU = 400;
const UNDER_SUBTITLES = 700;
const TOO_WIDE = { assertion: 400, other: 120 };
const TOO_CLOSE = 60;
/** For text that is two thirds of the legible size. */
const ILLEGIBLE = { assertion: 500, read: 760, other: 260 };
/** A narrow video has no wide shot to take instead, and would only wander towards the densest text. */
const EMPTY = { wide: 420, narrow: 200, assertion: 120 };
const NO_LANDMARK = 600;
/** For hiding any of the largest change that came with an asserted result, such as the rows under an asserted heading. */
const CUT_RESULT = 300;
/** Every close-up of a page full of text crops some, so flaws count most where another view avoids them. */
const BADLY_FRAMED = { any: 25, avoidably: 90 };
const OFF_CENTER = { any: 400, dialog: 900 };
/** A narrow view has little room to give, and would lose the labels beside a field for it. */
const AT_EDGE = { assertion: 700, narrowAssertion: 260, other: 220 };
/** The room that a subject wants between it and the view's edges, as a share of the view. */
const EDGE_ROOM = { x: 0.07, y: 0.18 };
/** For a close-up during an overview. It costs less if it shows what comes next, and that is small text or a result. */
const NO_OVERVIEW = { elsewhere: 1200, onNext: 1100, opened: 1500, onTheWay: 35 };
const CLOSE_IN_PAUSE = 30;

function hiddenShare(view: Rect, rects: readonly Rect[]): number {
  const total = rects.reduce((sum, rect) => sum + area(rect), 0);
  return total > 0 ? 1 - rects.reduce((sum, rect) => sum + overlapArea(view, rect), 0) / total : 0;
}

/** From 0 to 1: how much of the room that the subject could have the view leaves out. */
function edgeCloseness(view: Rect, subject: Rect, page: Rect): number {
  const room = (axis: 'x' | 'y', extent: 'width' | 'height'): number =>
    clamp((view[extent] - subject[extent]) / 2.5, 1, EDGE_ROOM[axis] * view[extent]);
  const [roomX, roomY] = [room('x', 'width'), room('y', 'height')];
  const wanted = intersection(grow(subject, roomX, roomY), page) ?? subject;
  const missing = Math.max(
    (view.x - wanted.x) / roomX,
    (wanted.x + wanted.width - view.x - view.width) / roomX,
    (view.y - wanted.y) / roomY,
    (wanted.y + wanted.height - view.y - view.height) / roomY,
  );
  return clamp(missing, 0, 1);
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

function frameCost(view: Rect, { outline, page }: Layout, lines: readonly Rect[]): number {
  const strips = backdropStrips(view, outline).length;
  const below = { ...view, y: view.y + view.height, height: view.height / 4 };
  const above = lines.some((line) => intersection(line, below)) ? Math.max(0, page.y - view.y) : 0;
  const isBand = view.x >= outline.x && view.x + view.width <= outline.x + outline.width;
  return ([FRAME.none, isBand ? FRAME.band : FRAME.side][strips] ?? 0) + (ABOVE_PAGE * above) / view.height;
}

function levelCost(
  { kind, level: wanted, levels, asked, isRead, isHeadline, focusTarget }: ShotRequest,
  level: number,
): number {
  if (asked === 'level') return NOT_AS_ASKED * Math.abs(Math.log(level / wanted));
  if (asked) return level < MIN_ASKED_LEVEL ? NOT_AS_ASKED : 0;
  const weight = kind === 'assertion' || focusTarget.isOutcome ? 'assertion' : 'other';
  const shortPx = Math.min(LEGIBLE_PX, levels.textPx * wanted) - levels.textPx * level;
  const illegible = shortPx > 0 ? Math.min(1.5, 0.15 + (3 * shortPx) / LEGIBLE_PX) : 0;
  return (
    TOO_WIDE[isHeadline ? 'other' : weight] * clamp((wanted - level) / (0.35 * wanted), 0, 1) +
    TOO_CLOSE * Math.max(0, level / levels.closest - 1) +
    illegible * ILLEGIBLE[isRead ? 'read' : weight]
  );
}

/** The cost of a close-up on the next subject, in place of the wide shot. */
function missedOverviewCost(request: ShotRequest): number {
  const { focusTarget } = request;
  if (isOnTheWay(request)) return NO_OVERVIEW.onTheWay;
  // No click has announced a page that the spec opens by its address.
  const isOpened = focusTarget.kind === 'overview' && !focusTarget.scroll && !focusTarget.fade;
  return isOpened ? NO_OVERVIEW.opened : NO_OVERVIEW.onNext;
}

/** The cost of how a close-up is composed: cropped text, blank space, and a subject near the edge. */
function compositionCost(
  request: ShotRequest,
  offered: readonly Rect[],
  size: Size,
  subtitles: SubtitleRoom,
): (view: Rect) => number {
  const { focusTarget, subject, group, extras, lines, panels, pictures, rows, answer, levels } = request;
  if (!subject) return () => 0;
  const context = addWhileFitting(subject, group ? [group, ...extras] : extras, levels.least, size);
  const { layout, sidebars } = focusTarget;
  const composition = { layout, subject, context, lines, panels, sidebars };
  const flaws = framingCost(composition, designScale(size), subtitles.share);
  const empty = emptiness(composition);
  // A form or dialog in the middle of the page looks wrong anywhere else in the picture. Beside a sidebar, it is
  // there by chance.
  const dialog =
    group &&
    request.kind !== 'assertion' &&
    sidebars.length === 0 &&
    isCenteredPanel(group, focusTarget.layout.page)
      ? group
      : undefined;
  // Text behind a dialog is not read.
  const headings = dialog ? [] : headingsIn(lines);
  const fewest = Math.min(...offered.map(flaws));
  const share = (cost: number): number => 1 - Math.exp(-Math.max(0, cost) / 600);
  const flawCost = (cost: number): number =>
    BADLY_FRAMED.any * share(cost) + BADLY_FRAMED.avoidably * share(cost - fewest);
  const isNarrow = isReframed(focusTarget.layout, size);
  const atEdge = AT_EDGE[request.kind !== 'assertion' ? 'other' : isNarrow ? 'narrowAssertion' : 'assertion'];
  const pane = paneAround(subject, sidebars, layout.page);
  // At the page's edge, the backdrop gives a subject its room.
  const bounds = isNarrow ? layout.page : withBackdrop(layout, size);
  const room = paneAround(subject, sidebars, bounds);
  const read = request.kind === 'assertion' && group && !isNarrow ? union(subject, group) : subject;
  const hasIdleMenu = pane.x > layout.page.x && panels.every((panel) => panel.x >= pane.x);
  const controls = [...lines, ...panels];
  const isLost = lacksLandmark(composition);
  const result = request.kind === 'assertion' && !isNarrow ? extras.slice(0, 1) : [];
  // The blank page around a field or a menu is where its answer will appear.
  const showsAnswer = (view: Rect): boolean => answer !== undefined && shows(view, answer, size, sidebars);
  const sentences = dialog || isNarrow ? [] : sentencesNear(subject, lines, pane);
  return (view) =>
    (cutsPanel(view, sentences) ? CUT_SENTENCE : 0) +
    (!isNarrow && isLost(view) ? NO_LANDMARK : 0) +
    (hiddenShare(view, result) > 0.01 ? CUT_RESULT : 0) +
    flawCost(flaws(view)) +
    (dialog || isNarrow ? 0 : CUT_WORD * Math.min(MOST_CUT_WORDS, cutAtSides(view, lines))) +
    (!isNarrow && lines.length > 0 && !controls.some((rect) => contains(view, rect)) ? NO_INTERFACE : 0) +
    (showsAnswer(view)
      ? 0
      : EMPTY[isNarrow ? 'narrow' : request.kind === 'assertion' ? 'assertion' : 'wide'] * empty(view)) +
    (!dialog && !isNarrow && cutAtSides(view, rows) > 0 ? CUT_ROW : 0) +
    UNDER_SUBTITLES * underSubtitles(view, request.pointer ?? read, bounds, subtitles) +
    (isNarrow || dialog ? 0 : frameCost(view, layout, lines)) +
    (hasIdleMenu ? (ON_MENU * Math.max(0, pane.x - view.x)) / view.width : 0) +
    (cutsPanel(view, panels) ? CUT_PANEL : 0) +
    (!dialog && cutsSidebar(view, sidebars) ? CUT_SIDEBAR : 0) +
    (!dialog && cutsTopBar(view, focusTarget.topBars) ? CUT_TOP_BAR : 0) +
    (cutsPanel(view, headings) ? CUT_HEADING : 0) +
    (cutsPanel(view, pictures) ? CUT_PICTURE : 0) +
    (request.level > 1 ? atEdge : 0) * edgeCloseness(view, subject, room) +
    (dialog ? (OFF_CENTER.dialog * Math.abs(rectCenter(view).x - rectCenter(dialog).x)) / view.width : 0) +
    OFF_CENTER.any *
      (distance(rectCenter(view), bestCenter(context, sidebars, layout.page, view.width)) /
        Math.max(view.width, view.height)) **
        2 +
    (group && hiddenShare(view, [group]) > 0.01 ? CUT_GROUP : 0) +
    HIDDEN_EXTRAS * Math.sqrt(Math.max(0, hiddenShare(view, extras)));
}

/** Returns a function that gives the cost of a view for each second of the request. Lower is better. */
export function viewCost(
  request: ShotRequest,
  offered: readonly Rect[],
  size: Size,
  subtitles: SubtitleRoom,
): (view: Rect) => number {
  const { kind, subject, levels, asked, focusTarget } = request;
  const isNarrow = isReframed(focusTarget.layout, size);
  const composition = compositionCost(request, offered, size, subtitles);
  const rate = (view: Rect): number => {
    const level = levelOf(view, size);
    if (kind === 'pause') return level === 1 ? 0 : asked ? NOT_AS_ASKED : CLOSE_IN_PAUSE;
    if (level < levels.floor - 1e-6) return MOSTLY_WALLPAPER + NOT_AS_ASKED * Number(!!asked);
    return NEEDLESS_WALLPAPER * Math.max(0, 1 - level / levels.widest) + shotRate(view, level);
  };
  const shotRate = (view: Rect, level: number): number => {
    const isShown = subject !== undefined && shows(view, subject, size, request.focusTarget.sidebars);
    if (kind === 'overview' && !asked) {
      if (level === 1) return 0;
      if (isNarrow)
        return composition(view) + levelCost(request, level) + (isShown || !subject ? 0 : NO_OVERVIEW.onNext);
      // The next request counts the composition in full.
      return (
        composition(view) / 3 +
        Math.max(
          missedOverviewCost(request),
          isShown || (request.isPassedThrough && focusTarget.fade) ? 0 : NO_OVERVIEW.elsewhere,
        )
      );
    }
    if (level === 1) return levelCost(request, level);
    const hidden = subject && !isShown ? HIDDEN_SUBJECT * (0.1 + hiddenShare(view, [subject])) : 0;
    return hidden * (kind === 'assertion' ? 3 : 1) + levelCost(request, level) + composition(view);
  };
  const rates = new Map<Rect, number>();
  return (view) => {
    if (!rates.has(view)) rates.set(view, rate(view));
    return rates.get(view) as number;
  };
}
