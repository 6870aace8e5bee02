/** Finds the runs of requests that one close view might serve. */
import { isOnTheWay } from './overviews';
import type { ShotRequest } from './shot-requests';
import { isSameBox } from './subjects';

/** The index of the first request, and the index after the last. */
export type Stretch = [from: number, to: number];

/** One view may take the place of this many shots in a row. */
const MOST_JOINED = 3;

function mayBeClose(request: ShotRequest): boolean {
  return !request.asked && (request.kind !== 'overview' || isOnTheWay(request));
}

function wantsCloseUp({ kind, level }: ShotRequest): boolean {
  return level > 1 && kind !== 'overview' && kind !== 'pause';
}

/** Each shot of a plan, each few shots in a row, and what follows a page load or the start of a form. `starts` are the shots' first requests. */
export function findStretches(requests: readonly ShotRequest[], starts: readonly number[]): Stretch[] {
  const indexesOf = (isWanted: (request: ShotRequest, index: number) => boolean): number[] =>
    requests.flatMap((request, index) => (isWanted(request, index) ? index : []));
  const breaks = indexesOf((request) => !mayBeClose(request));
  const ends = [...new Set([...starts, ...breaks, requests.length])].sort((a, b) => a - b);
  const loads = indexesOf(({ focusTarget }) => focusTarget.fade !== undefined);
  const forms = indexesOf(
    ({ focusTarget: { group } }, index) =>
      !!group && !isSameBox(group, requests[index - 1]?.focusTarget.group),
  );
  const found = new Map<string, Stretch>();
  for (const start of new Set([...ends, ...loads, ...forms])) {
    for (const end of ends.filter((each) => each > start).slice(0, MOST_JOINED)) {
      const within = requests.slice(start, end);
      const [first, last] = [within.findIndex(wantsCloseUp), within.findLastIndex(wantsCloseUp)];
      if (first >= 0 && within.slice(first, last + 1).every(mayBeClose))
        found.set(`${start + first} ${start + last}`, [start + first, start + last + 1]);
    }
  }
  return [...found.values()];
}
