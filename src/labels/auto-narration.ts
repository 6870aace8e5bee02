/** Gives each test that has no narration some: its step titles, or else lines about its actions. */
import { FILMED_EVENTS } from '../take/filmed-events';
import type { Take, TakeEvent } from '../take/schema';
import { groupActions } from './groups';
import { describeGroups } from './lines';
import { spokenTitles } from './step-titles';

/** A line, and the events that it is spoken over. `end` is the index after the last of them. */
interface Span {
  text: string;
  start: number;
  end: number;
}

/** An action's result may be written after the end of its step. */
function isResult(event: TakeEvent | undefined): boolean {
  if (event?.type === 'footage') return event.cause === 'result' || event.cause === 'navigation';
  return event?.type === 'page' || event?.type === 'dialog';
}

/** Each step is spoken once, from the first thing that it films itself, so one that only holds other steps is not. */
function stepSpans(events: readonly TakeEvent[]): Span[] {
  const spans: Span[] = [];
  let open: { title: string; depth: number; span?: Span; hasInner?: boolean }[] = [];
  for (const [index, event] of events.entries()) {
    if (event.type === 'step' || event.type === 'step-end')
      open = open.filter(({ depth }) => depth < event.depth);
    if (event.type === 'step' && /[\p{L}\p{N}]/u.test(event.title)) {
      for (const outer of open) outer.hasInner = true;
      open.push({ title: event.title, depth: event.depth });
    }
    const step = open.at(-1);
    if (!step || !FILMED_EVENTS.includes(event.type)) continue;
    // An outer step's title would come too late if it only checks what its inner steps did.
    if (!step.span && (!step.hasInner || event.type === 'action')) {
      step.span = { text: step.title, start: index, end: index };
      spans.push(step.span);
    }
    if (step.span && step.span === spans.at(-1)) step.span.end = index + 1;
  }
  const texts = spokenTitles(spans.map(({ text }) => text));
  return spans.map((span, position) => ({ ...span, text: texts[position] as string }));
}

function actionSpans(events: readonly TakeEvent[]): Span[] {
  return describeGroups(groupActions(events)).map(({ text, actions }) => {
    let start = actions[0]?.eventIndex ?? 0;
    const before = events[start - 1];
    // The line starts with the scroll that brings its first element into view.
    if (before?.type === 'footage' && before.cause === 'scroll' && events[start - 2]?.type !== 'action')
      start--;
    return { text, start, end: (actions.at(-1)?.eventIndex ?? 0) + 1 };
  });
}

function narrateTest(events: TakeEvent[], keepsLine: (text: string) => boolean): TakeEvent[] {
  if (events.some(({ type }) => type === 'narration')) return events;
  const steps = stepSpans(events);
  const spans = steps.length > 0 ? steps : actionSpans(events);
  const parts: TakeEvent[][] = [];
  let copied = 0;
  for (const [position, { text, start, end }] of spans.entries()) {
    if (!keepsLine(text)) continue;
    const limit = spans[position + 1]?.start ?? events.length;
    let stop = end;
    while (stop < limit && (isResult(events[stop]) || events[stop]?.type === 'assertion')) stop++;
    parts.push(
      events.slice(copied, start),
      [{ type: 'narration', text, over: true }],
      events.slice(start, stop),
      [{ type: 'narration-end' }],
    );
    copied = stop;
  }
  return [...parts.flat(), ...events.slice(copied)];
}

/** Only adds `narration` and `narration-end` events. Each test of a joined take is treated by itself. */
export function withAutoNarration(take: Take, keepsLine: (text: string) => boolean = () => true): Take {
  const tests: TakeEvent[][] = [[]];
  for (const event of take.events) {
    if (event.type === 'transition' && event.startsTest) tests.push([]);
    tests.at(-1)?.push(event);
  }
  return { ...take, events: tests.flatMap((events) => narrateTest(events, keepsLine)) };
}
