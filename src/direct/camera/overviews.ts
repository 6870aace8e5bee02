/** Decides which page loads and scrolls a close-up may last through, and what it shows meanwhile. */
import { contains, grow, intersection, type Rect } from '../../util/geometry';
import type { DirectOptions } from '../input';
import { isReframed, pageScale } from '../layout';
import { headingsIn, paneAround } from './framing-cost';
import { LEGIBLE_PX, SMALL_TEXT_PX } from './levels';
import type { ShotRequest } from './shot-requests';
import { cropToFit, titleOf } from './subjects';

/** A narrow video shows a new page's title if it has this long before the next action. */
const TITLE_SHOT_MS = 2200;
/** In CSS pixels: how far from an action's target the text lies that the viewer has in sight. */
const SIGHT = 120;
/** A page's title may be one short word, this many times as wide as high. */
const SHORTEST_TITLE = 1.5;
const SHELL_LINES = 2;

function isUnmoved(a: Rect, b: Rect): boolean {
  return (['y', 'x', 'width', 'height'] as const).every((key) => Math.abs(a[key] - b[key]) < 1);
}

/** Whether a load left the text round the action's target in place, as a tab or a search does. */
function keepsPlace(before: ShotRequest | undefined, keptLines: readonly Rect[]): boolean {
  if (!before?.focusTarget.target) return false;
  const { target, layout, sidebars } = before.focusTarget;
  const near = grow(target, SIGHT * pageScale(layout));
  const pane = paneAround(target, sidebars, layout.page);
  return keptLines.some((line) => intersection(line, near) && contains(pane, line));
}

function isLoad(request: ShotRequest | undefined): boolean {
  return request?.focusTarget.kind === 'overview' && !request.focusTarget.scroll;
}

/** Whether a close-up may last through this overview. */
export function isOnTheWay({ leadsToResult, isPassedThrough, hasOneClick }: ShotRequest): boolean {
  return Boolean(leadsToResult || isPassedThrough || hasOneClick);
}

/** Gives each overview the subject that follows it, for a camera that does not pull out. */
export function aimOverviews(requests: ShotRequest[], { size, fps }: DirectOptions): ShotRequest[] {
  for (let index = requests.length - 2; index >= 0; index--) {
    const [request, next] = [requests[index], requests[index + 1]] as [ShotRequest, ShotRequest];
    if (request.kind !== 'overview') continue;
    // With time to spare, a narrow video shows a page from its title before it pans to the next subject.
    const hasTime = next.approachFrame - request.frame >= (TITLE_SHOT_MS * fps) / 1000;
    const { layout, scroll, fade } = request.focusTarget;
    const title = hasTime && isReframed(layout, size) && titleOf(request.lines, layout);
    if (title) {
      request.subject = cropToFit(title, request.level, size);
      continue;
    }
    const { subject, group, lines, levels, level } = next;
    const before = requests[index - 1];
    request.keptLines =
      fade && before ? before.lines.filter((old) => lines.some((line) => isUnmoved(line, old))) : [];
    const isSmallLoad = fade !== undefined && levels.textPx < LEGIBLE_PX;
    request.hasOneClick = isSmallLoad && isLoad(requests[index + 2]);
    // Pulling out for each of a run of loads would be restless.
    const isInRun = request.hasOneClick && isLoad(requests[index - 2]);
    request.isPassedThrough = scroll
      ? scroll === 'short' && levels.textPx < SMALL_TEXT_PX
      : isInRun || (isSmallLoad && keepsPlace(before, request.keptLines));
    const pane = subject && paneAround(subject, next.focusTarget.sidebars, layout.page);
    const [heading] = headingsIn(lines, SHORTEST_TITLE)
      .filter((line) => pane && contains(pane, line))
      .sort((a, b) => a.y - b.y);
    if (fade && heading && !request.keptLines.some((line) => isUnmoved(line, heading)))
      request.title = next.title = heading;
    // The app's header or menu stays, and the title says which of its pages this is.
    if (isSmallLoad && request.title && request.keptLines.length >= SHELL_LINES)
      request.isPassedThrough = true;
    request.leadsToResult = next.kind === 'assertion' && !hasTime && level > 1 && !next.isHeadline;
    Object.assign(request, { subject, group, lines, levels }, request.asked ? {} : { level });
  }
  return requests;
}
