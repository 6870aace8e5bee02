/** Reads a take as a list of steps, each with the pictures at which the page rests. Pure. */

import { listActions } from '../labels/actions';
import { startsChapter } from '../take/chapters';
import type { EventOf, Take, TakeEvent } from '../take/schema';

/** An action, and all that the page shows until the next one. Numbers are indexes of pictures, or -1. */
export interface Span {
  /** On screen as the action begins. */
  start: number;
  /** The page under the pointer, just before it is pressed or, in a drag, released. */
  pointer?: number;
  /** The first picture after the pointer arrives. */
  firstHover?: number;
  /** Where the page comes to rest, before any scroll that only leads to the next action. */
  result: number;
  /** The page's title and address there. */
  page?: EventOf<'page'>;
  footage: EventOf<'footage'>[];
  /** The test waited for the result, or paused on it. */
  isAwaited: boolean;
  previous?: Span;
  next?: Span;
}

export type StepEvent =
  Exclude<TakeEvent, { type: 'page' | 'footage' }> | { type: 'start' } | { type: 'still'; name: string };

export interface Step {
  event: StepEvent;
  scene?: string;
  /** The innermost `test.step` round it, unless that is the scene. */
  within?: string;
  /** How many `test.step`s and lines are open round it. */
  depth: number;
  /** On screen when it happens, or -1. */
  picture: number;
  span: Span;
}

/** The viewer is given time to look at the page here. */
export function isPause(event: StepEvent): boolean {
  return (
    ['assertion', 'hold', 'highlight'].includes(event.type) || (event.type === 'narration' && !event.over)
  );
}

export const isEnding = ({ event }: Step): boolean =>
  event.type === 'step-end' || event.type === 'narration-end';

/** Takes of the first release have no assertions, and do not say what an element is called. */
export function hasNames({ events, pictures }: Take): boolean {
  return (
    events.some(
      (event) => event.type === 'assertion' || 'role' in event || 'name' in event || 'origin' in event,
    ) || pictures.some(({ changed }) => changed.some(({ kind }) => kind))
  );
}

/** How often an assertion passes within `toPass` depends on timing, so only the last of equal ones stays. */
function withoutRepeats(steps: Step[]): Step[] {
  const key = ({ event }: Step) =>
    event.type === 'assertion' ? JSON.stringify([event.role, event.name, event.value]) : undefined;
  const seen = new Map<string | undefined, Span>();
  const isLast = (step: Step) => {
    const isRepeated = key(step) !== undefined && seen.get(key(step)) === step.span;
    seen.set(key(step), step.span);
    return !isRepeated;
  };
  return steps.toReversed().filter(isLast).reverse();
}

export function listSteps(take: Take, withAssertions: boolean): Step[] {
  const actions = new Map(listActions(take.events).map((action) => [action.eventIndex, action]));
  const hasScenes = take.events.some(startsChapter);
  const titles: string[] = [];
  let [picture, lines] = [-1, 0];
  let isScrolling = false;
  let scene: string | undefined;
  let page: EventOf<'page'> | undefined;
  let span: Span = { start: -1, result: -1, footage: [], isAwaited: false };
  const steps: Step[] = [{ event: { type: 'start' }, depth: 0, picture, span }];

  function beginSpan({ kind, hover, path, typed }: EventOf<'action'>): void {
    const last = span.footage.at(-1);
    const pointer = path?.at(-1)?.picture ?? hover?.at(-1);
    const result = typed?.at(-1) ?? pointer ?? picture;
    if (last?.cause !== 'scroll' || isScrolling || span.result < 0) span.result = picture;
    isScrolling = kind === 'scroll';
    span.next = {
      start: picture,
      pointer,
      firstHover: hover?.[0],
      result,
      page,
      footage: [],
      isAwaited: false,
      previous: span,
    };
    span = span.next;
  }

  for (const [index, event] of take.events.entries()) {
    if (event.type === 'page') page = span.page = event;
    else if (event.type === 'footage') {
      span.footage.push(event);
      span.result = event.cause === 'scroll' ? picture : (event.frames.at(-1) as number);
      picture = event.frames.at(-1) as number;
    } else if (event.type !== 'assertion' || withAssertions) {
      if (event.type === 'action') beginSpan(event);
      if (event.type === 'scene' && event.title) scene = event.title;
      if (event.type === 'step') titles.splice(event.depth, Infinity, event.title);
      if (event.type === 'narration' && event.over) lines++;
      const within = titles.length > (hasScenes ? 0 : 1) ? titles.at(-1) : undefined;
      const place = { scene: hasScenes ? scene : titles[0], within, depth: titles.length + lines };
      steps.push({ event: actions.get(index) ?? event, ...place, picture, span });
      if (event.type === 'action') picture = span.result;
      if (event.type === 'step-end') titles.splice(event.depth);
      if (event.type === 'narration-end') lines--;
      span.isAwaited ||= isPause(event);
    }
  }
  Object.assign(span, { result: picture, isAwaited: true });
  const stills = (take.stills ?? []).map(
    ({ name }, index): Step => ({
      event: { type: 'still', name },
      depth: 0,
      picture: take.pictures.length + index,
      span,
    }),
  );
  return [...withoutRepeats(steps), ...stills];
}
