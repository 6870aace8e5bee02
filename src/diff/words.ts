/** Names a step for a person, and says how two steps differ apart from their pictures. Pure. */
import { actionLabel } from '../labels/label';
import { distance, type Rect } from '../util/geometry';
import type { Step, StepEvent } from './steps';

/** A measured place may be off by this many CSS pixels. */
const SAME_PLACE = 2;

/** The fields that are measured or are pictures, and so are not compared as they stand. */
const MEASURED = new Set(
  'target ink match words standsOut entered group lines sidebars topBars point fontSize inView hover typed selectedAt path eventIndex hasIgnoredText'.split(
    ' ',
  ),
);
/** The fields that come from the page's own text. */
const PAGE_TEXT = new Set(['name', 'value']);
const ABSENT_IN_FIRST_RELEASE = new Set(['name', 'value', 'role', 'checked', 'menu']);

const QUOTED = new Set(['title', 'text', 'spoken', 'label', 'message', 'name', 'value']);

const FIELD_NAMES: Record<string, string> = {
  name: "element's name",
  role: "element's role",
  durationMs: 'duration',
  keyGapsMs: 'typing speed',
  menu: 'list of options',
  media: 'file',
  spoken: 'spoken text',
};

function quote(text: string): string {
  const letters = [...text.replace(/\s+/g, ' ').trim()];
  return `"${letters.slice(0, 80).join('')}${letters.length > 80 ? '…' : ''}"`;
}

function eventLabel(event: StepEvent): string {
  switch (event.type) {
    case 'start':
      return 'The opening picture';
    case 'action':
      return actionLabel(event);
    case 'assertion':
      return event.value || event.name ? `Expect ${quote(event.value || event.name || '')}` : 'An assertion';
    case 'scene':
      return event.title || 'A blank card';
    case 'step':
      return event.title;
    case 'narration':
      return `Say ${quote(event.text)}`;
    case 'caption':
      return `Caption ${quote(event.text)}`;
    case 'dialog':
      return `Dialog ${quote(event.message)}`;
    case 'still':
      return `Still ${quote(event.name)}`;
    case 'highlight':
      return event.label ? `Highlight ${quote(event.label)}` : 'A highlight';
    case 'step-end':
      return 'The end of a step';
    case 'narration-end':
      return 'The end of a line';
    default:
      return `A ${event.type}`;
  }
}

export function stepLabel({ event, within }: Step): string {
  const isTitle = event.type === 'step' || event.type === 'scene';
  return within && !isTitle ? `${within}: ${eventLabel(event)}` : eventLabel(event);
}

export function targetOf({ event }: Step): Rect | undefined {
  if (event.type === 'zoom') return typeof event.to === 'object' ? event.to : undefined;
  return 'target' in event ? event.target : undefined;
}

export interface WordRules {
  /** Whether both takes say what their elements are called. */
  hasNames: boolean;
  /** Whether the page's text in these steps is not to be compared. */
  skipsPageText: boolean;
}

/** The fields in which two steps of one type differ. */
export function differingFields(
  a: StepEvent,
  b: StepEvent,
  { hasNames, skipsPageText }: WordRules,
): string[] {
  const isOnPage = a.type === 'action' || a.type === 'assertion';
  const isIgnored = skipsPageText || 'hasIgnoredText' in a || 'hasIgnoredText' in b;
  // An assertion about nothing in view shows nothing, and the title of a page is compared with its picture.
  const isUnseen = (event: StepEvent) =>
    (event.type === 'assertion' && !event.target) || (event.type === 'action' && event.kind === 'navigate');
  const skipsText = isOnPage && (isIgnored || (isUnseen(a) && isUnseen(b)));
  const read = (event: StepEvent, field: string) => {
    const value = (event as Record<string, unknown>)[field];
    return JSON.stringify(field === 'to' && typeof value === 'object' ? 'a box' : value);
  };
  return [...new Set([...Object.keys(a), ...Object.keys(b)])].filter(
    (field) =>
      !MEASURED.has(field) &&
      !(skipsText && PAGE_TEXT.has(field)) &&
      !(isOnPage && !hasNames && ABSENT_IN_FIRST_RELEASE.has(field)) &&
      read(a, field) !== read(b, field),
  );
}

/** Quotes the earlier words if `before` is given. The step's label has the new ones. */
export function explainFields(fields: string[], before: StepEvent | undefined): string {
  const explain = (field: string) => {
    const [name, old] = [
      FIELD_NAMES[field] ?? field,
      (before as Record<string, unknown> | undefined)?.[field],
    ];
    const isWords = QUOTED.has(field) && typeof old === 'string' && old !== '';
    return isWords ? `The ${name} was ${quote(old)}.` : `The ${name} is different.`;
  };
  return fields.map(explain).join(' ');
}

/** Whether two steps act at, or point to, the same place. An assertion's box follows from the picture. */
export function isSamePlace(a: Step, b: Step, withPoints: boolean): boolean {
  const points = (step: Step) => {
    const { event } = step;
    const box = event.type === 'assertion' ? undefined : targetOf(step);
    const corners = box ? [box, { x: box.x + box.width, y: box.y + box.height }] : [];
    if (event.type !== 'action' || !withPoints) return corners;
    return [...corners, ...[event.point, event.path?.at(-1)?.point].filter((point) => point !== undefined)];
  };
  const [before, after] = [points(a), points(b)];
  return (
    before.length === after.length &&
    before.every((point, at) => distance(point, after[at] ?? point) <= SAME_PLACE)
  );
}
