import { startsChapter } from '../take/chapters';
import { FILMED_EVENTS } from '../take/filmed-events';
import type { TakeEvent } from '../take/schema';
import { contains, grow } from '../util/geometry';

const VISIBLE_EVENTS: readonly TakeEvent['type'][] = [...FILMED_EVENTS, 'narration'];

interface Step {
  title: string;
  depth: number;
  index: number;
  /** The index of the first event after the step and its result. */
  endIndex: number;
}

/** What the test's steps add to the video at one event. */
export interface StepRole {
  /** The step that starts a scene here, in a spec that has no scenes of its own. */
  scene?: Step;
  /** The step whose title becomes a caption here, in a spec that has no text of its own. */
  caption?: Step;
  /** At a caption of the spec's own: the step that it is in. */
  within?: Step;
}

/** A step's last result may be written after its end. */
function isResult(event: TakeEvent): boolean {
  return (
    event.type === 'page' || (event.type === 'footage' && event.cause !== 'wait' && event.cause !== 'scroll')
  );
}

/**
 * Where the step at `index` starts for the viewer. The step before may end by scrolling to an element and asserting
 * it. If this step first acts inside that element, the scroll leads to its action, and it starts with the scroll.
 */
function startOf(events: readonly TakeEvent[], index: number): number {
  const isBoundary = (event: TakeEvent): boolean =>
    event.type === 'step' || event.type === 'step-end' || (event.type === 'footage' && event.cause === 'cut');
  const action = events.slice(index).find((event) => !isBoundary(event));
  const before = events.slice(0, index);
  const scrollIndex = before.findLastIndex((event) => !isBoundary(event) && event.type !== 'assertion');
  const scroll = before[scrollIndex];
  if (scroll?.type !== 'footage' || scroll.cause !== 'scroll' || action?.type !== 'action') return index;
  // The step before keeps a scroll that it asked for, or that is all it shows.
  const last = before.slice(0, scrollIndex).findLast(({ type }) => type === 'action' || type === 'step');
  if (last?.type !== 'action' || last.kind === 'scroll') return index;
  const between = before.slice(scrollIndex);
  const asserted = between.findLast((event) => event.type === 'assertion')?.target;
  const startsHere = !between.some(
    ({ type }, at) => type === 'step' && between.slice(at).some((later) => later.type === 'assertion'),
  );
  return startsHere && asserted && action.target && contains(grow(asserted, 1), action.target)
    ? scrollIndex
    : index;
}

/** The roles of a take's steps, by event index. A step in which nothing is filmed or asserted has none. */
export function stepRoles(events: readonly TakeEvent[]): Map<number, StepRole> {
  const hasScenes = events.some(startsChapter);
  const hasText = events.some(({ type }) => type === 'narration' || type === 'caption');
  // In a take without ends, a step lasts until the next one that is not inside it.
  const hasEnds = events.some(({ type }) => type === 'step-end');
  const roles = new Map<number, StepRole>();
  const assign = (index: number, role: StepRole) => roles.set(index, { ...roles.get(index), ...role });
  const filmed = new Set<Step>();
  const open: Step[] = [];
  let endedDepth = Infinity;
  let captioned: Step | undefined;

  for (const [index, event] of events.entries()) {
    if (event.type === 'step' || event.type === 'step-end') endedDepth = Math.min(endedDepth, event.depth);
    if (event.type !== 'step-end' && !isResult(event)) {
      while ((open.at(-1)?.depth ?? -1) >= endedDepth) (open.pop() as Step).endIndex = index;
      endedDepth = Infinity;
    }
    if (event.type === 'step') {
      const start = hasText ? index : startOf(events, index);
      open.push({ title: event.title, depth: event.depth, index: start, endIndex: Infinity });
    }
    const step = open.at(-1);
    if (!step) continue;
    if (event.type === 'caption' && hasEnds) assign(index, { within: step });
    if (!VISIBLE_EVENTS.includes(event.type)) continue;

    // An outer step gets its caption back when it acts again after an inner one.
    if (!hasText && step !== captioned && (!filmed.has(step) || event.type === 'action')) {
      assign(filmed.has(step) ? index : step.index, { caption: step });
      captioned = step;
    }
    for (const each of open) {
      if (!hasScenes && each.depth === 0) assign(each.index, { scene: each });
      filmed.add(each);
    }
  }
  return roles;
}
