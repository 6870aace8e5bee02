/** The views that the planner may choose from for one request. */
import {
  contains,
  distance,
  overlapArea,
  type Rect,
  rectAround,
  rectCenter,
  type Size,
  union,
} from '../../util/geometry';
import { lacksLandmark } from './emptiness';
import { chooseFraming } from './framing';
import { isCenteredPanel, paneAround } from './framing-cost';
import { levelFor } from './levels';
import type { ShotRequest } from './shot-requests';
import { addWhileFitting } from './subjects';

/** How many requests one view is framed for. The camera can still stay for more. */
const LOOK_AHEAD = 12;
/** Factors by which the zoom level may drop for a better framing. */
const ZOOM_OUT_FACTORS = [1, 0.94, 0.88];

/** Requests that one view can show together. */
interface Run {
  requests: ShotRequest[];
  subject: Rect;
}

/**
 * The first request alone, the run within a dialog, those up to the next two results, and the longest runs that fit a
 * close view and a looser one.
 */
function runsFrom(requests: readonly ShotRequest[], first: ShotRequest, subject: Rect, size: Size): Run[] {
  const runs: Run[] = [{ requests: [first], subject }];
  const least = first.asked ? first.level : first.levels.least;
  for (const request of requests.slice(1)) {
    const last = runs.at(-1) as Run;
    if (request.kind === 'pause') continue;
    // A view that is framed for the next page looks aimless on this one.
    if (request.focusTarget.fade && !request.isPassedThrough) break;
    const wider = request.subject && union(last.subject, request.subject);
    if (!wider || levelFor(wider, size) < least) break;
    if (runs.length > 1 && contains(last.subject, wider)) last.requests.push(request);
    else runs.push({ requests: [...last.requests, request], subject: wider });
  }
  const fitting = (level: number): Run | undefined =>
    runs.findLast((run) => levelFor(run.subject, size) >= level);
  const isDialog = first.group && isCenteredPanel(first.group, first.focusTarget.layout.page);
  const inDialog = runs.findLast((run) => isDialog && run.requests.every(({ kind }) => kind !== 'assertion'));
  const toResults = [1, 2].map((count) =>
    runs.find((run) => run.requests.filter(({ kind }) => kind === 'assertion').length >= count),
  );
  const chosen = [
    runs[0],
    runs[1],
    inDialog,
    ...toResults,
    fitting(first.level),
    fitting(first.levels.legible),
    runs.at(-1),
  ];
  return [...new Set(chosen)].filter((run) => run !== undefined);
}

/** The levels at which the view reaches from one sidebar to the other, or to the far side of the page or of the stage. */
export function levelsBetweenSidebars({ focusTarget }: ShotRequest, subject: Rect, size: Size): number[] {
  const { page } = focusTarget.layout;
  const { x, width } = paneAround(subject, focusTarget.sidebars, page);
  return [width, page.x + page.width - x, x + width - page.x, size.width - x].map(
    (span) => size.width / span,
  );
}

function levelsToTry({ requests, subject }: Run, first: ShotRequest, wanted: Rect[], size: Size): number[] {
  if (first.asked) return [first.level];
  const { least } = first.levels;
  const closest = Math.min(levelFor(subject, size), Math.max(...requests.map(({ level }) => level)));
  const levels = [
    ...ZOOM_OUT_FACTORS.map((factor) => closest * factor),
    Math.max(...requests.map((request) => request.levels.legible)),
    levelFor(addWhileFitting(subject, wanted, least, size), size),
    ...levelsBetweenSidebars(first, subject, size),
  ].filter((level) => level >= least && level <= closest);
  return levels.length > 0 ? [...new Set(levels)] : [least];
}

/** The run with the nearest other text in its subject, if that fits a close-up. */
function withLandmark(run: Run, { lines, levels }: ShotRequest, size: Size): Run | undefined {
  const away = (line: Rect): number => distance(rectCenter(line), rectCenter(run.subject));
  const subject = lines
    .filter((line) => overlapArea(line, run.subject) === 0)
    .sort((a, b) => away(a) - away(b))
    .map((line) => union(line, run.subject))
    .find((rect) => levelFor(rect, size) >= levels.least);
  return subject && { ...run, subject };
}

/** Close views for `requests[index]`, framed for it alone and together with those that follow. */
export function closeViews(
  requests: readonly ShotRequest[],
  index: number,
  size: Size,
  subtitleShare: number,
): Rect[] {
  const first = requests[index];
  if (!first || first.level <= 1) return [];
  const { layout } = first.focusTarget;
  const subject = first.subject ?? rectAround(rectCenter(layout.page), { width: 1, height: 1 });
  const viewsOf = (run: Run): Rect[] => {
    const wanted = [
      ...run.requests.flatMap(({ pictures }) => pictures),
      ...run.requests.flatMap(({ group }) => group ?? []),
      ...run.requests.flatMap(({ extras }) => extras),
    ];
    const longest = run.requests.reduce((a, b) => (b.endFrame - b.frame > a.endFrame - a.frame ? b : a));
    return levelsToTry(run, first, wanted, size).map((level) => {
      const context = addWhileFitting(run.subject, wanted, level, size);
      const { lines, panels, focusTarget } = longest;
      return chooseFraming(
        { layout, lines, panels, sidebars: focusTarget.sidebars, subject: run.subject, context },
        level,
        size,
        subtitleShare,
      );
    });
  };
  const isLost = lacksLandmark({ layout, subject, lines: first.lines });
  return runsFrom(requests.slice(index, index + LOOK_AHEAD), first, subject, size).flatMap((run) => {
    const views = viewsOf(run);
    const wider = !first.asked && views.some(isLost) && withLandmark(run, first, size);
    return wider ? [...views, ...viewsOf(wider)] : views;
  });
}
