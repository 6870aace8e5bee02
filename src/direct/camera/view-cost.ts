/** Scores how badly a view serves a request. The rates below are costs for each second; a move costs about 150. */
import { clamp, contains, type Rect, type Size } from '../../util/geometry';
import { isReframed } from '../layout';
import { compositionCost, FRAME, hiddenShare } from './composition-cost';
import { shows } from './framing';
import { LEGIBLE_PX, levelOf, SMALL_TEXT_PX } from './levels';
import { isOnTheWay } from './overviews';
import { MIN_ASKED_LEVEL, type ShotRequest } from './shot-requests';
import type { SubtitleRoom } from './subtitle-room';

const NOT_AS_ASKED = 20_000;
const MOSTLY_WALLPAPER = 5000;
/** In a narrow video, for the share of the view by which it is wider than its subject needs. */
const NEEDLESS_WALLPAPER = 1200;
const HIDDEN_SUBJECT = 1500;
const TOO_WIDE = { assertion: 400, other: 120 };
const WIDE_OUTCOME = 250;
const TOO_CLOSE = 60;
/** For text that is two thirds of the legible size. */
const ILLEGIBLE = { assertion: 500, read: 760, target: 440, other: 260 };
/** For a close-up during an overview. It costs less if it shows what comes next, and that is small text or a result. */
const NO_OVERVIEW = { elsewhere: 1200, onNext: 1100, opened: 1500, onTheWay: 35 };
/** For staying close through a load, in a view that does not say which page has come. */
const NO_TITLE = 900;
const CLOSE_IN_PAUSE = 30;

function levelCost(
  { kind, level: wanted, levels, asked, isRead, isHeadline, focusTarget }: ShotRequest,
  level: number,
): number {
  if (asked === 'level') return NOT_AS_ASKED * Math.abs(Math.log(level / wanted));
  if (asked) return level < MIN_ASKED_LEVEL ? NOT_AS_ASKED : 0;
  const weight = kind === 'assertion' || focusTarget.isOutcome ? 'assertion' : 'other';
  const isSmallTarget = kind === 'action' && weight === 'other' && levels.textPx < SMALL_TEXT_PX;
  const shortPx = Math.min(LEGIBLE_PX, levels.textPx * wanted) - levels.textPx * level;
  const illegible = shortPx > 0 ? Math.min(1.5, 0.15 + (3 * shortPx) / LEGIBLE_PX) : 0;
  return (
    TOO_WIDE[isHeadline ? 'other' : weight] * clamp((wanted - level) / (0.35 * wanted), 0, 1) +
    TOO_CLOSE * Math.max(0, level / levels.closest - 1) +
    illegible * ILLEGIBLE[isRead ? 'read' : isSmallTarget ? 'target' : weight]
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

/** What the wide shot costs besides its level. `closeUps` are the costs of the close views' compositions. */
function wideShotCost(
  { kind, level, levels, asked, isHeadline, focusTarget }: ShotRequest,
  closeUps: number[],
): number {
  if (asked || level <= 1) return 0;
  const isResult = kind === 'assertion';
  return (
    // A close-up with no corner of the window is still worth having.
    FRAME.lowCorner +
    (isResult && focusTarget.isOutcome && !isHeadline ? WIDE_OUTCOME : 0) +
    // A result must be legible, so what is wrong with every close-up of it is no reason to stay wide.
    (isResult && levels.textPx < LEGIBLE_PX && closeUps.length > 0 ? Math.min(...closeUps) : 0)
  );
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
      if (level === 1) return request.hasOneClick && levels.textPx < SMALL_TEXT_PX ? ILLEGIBLE.other : 0;
      if (isNarrow)
        return composition(view) + levelCost(request, level) + (isShown || !subject ? 0 : NO_OVERVIEW.onNext);
      // The next request counts the composition in full.
      return (
        Math.max(0, composition(view) - FRAME.lowCorner) / 3 +
        (request.title && !contains(view, request.title) ? NO_TITLE : 0) +
        Math.max(
          missedOverviewCost(request),
          isShown || (request.isPassedThrough && focusTarget.fade) ? 0 : NO_OVERVIEW.elsewhere,
        )
      );
    }
    if (level === 1) return levelCost(request, level) + wideShotCost(request, offered.map(composition));
    const hidden = subject && !isShown ? HIDDEN_SUBJECT * (0.1 + hiddenShare(view, [subject])) : 0;
    return hidden * (kind === 'assertion' ? 3 : 1) + levelCost(request, level) + composition(view);
  };
  const rates = new Map<Rect, number>();
  return (view) => {
    if (!rates.has(view)) rates.set(view, rate(view));
    return rates.get(view) as number;
  };
}
