/** Redacts every string of a take, so a new field is safe until it is listed here as something else. */
import type { Redactor } from '../util/redaction';
import type { Take } from './schema';
import { refuseStillName } from './still-names';

const LONGEST_TEXT = 10_000;

/** A field's path starts at its event's type, or at the take, and leaves out the indexes of lists. */
const NOT_TEXT = new Set([
  'take.options',
  'take.stills.name',
  'take.stills.image',
  'take.covers',
  'take.pictures.image',
  'take.pictures.pieces.image',
  'take.pictures.changed.kind',
  'take.pictures.caret.color',
  'take.pictures.varying.looksLike',
  'footage.cause',
  'action.kind',
  'action.cursor',
  'dialog.kind',
  'scene.slide.brandColor',
  'scene.slide.textColor',
  'scene.slide.fontFamily',
  'narration.audio',
  'zoom.to',
  'highlight.style',
  'transition.style',
  'clip.media',
]);

/** What the author wrote for the viewer. */
const AUTHOR_TEXT = new Set([
  'take.title',
  'action.keys',
  'scene.title',
  'scene.description',
  'narration.text',
  'narration.spoken',
  'caption.text',
  'highlight.label',
]);

/** Returns a copy that is ready to be written: redacted, then cut to the longest text that a take may hold. */
export function redactTake(take: Take, redactor: Redactor): Take {
  const warnings = new Set<string>();

  function redactText(text: string, path: string): string {
    if (path === 'failure.message') return redactor.redactError(text);
    if (!AUTHOR_TEXT.has(path)) return redactor.redact(text);
    const redacted = redactor.redactAuthorText(text);
    if (redacted !== text) warnings.add(`A secret was left out of ${JSON.stringify(redacted.slice(0, 80))}.`);
    return redacted;
  }

  function visit(value: unknown, path: string): unknown {
    if (NOT_TEXT.has(path)) return value;
    if (typeof value === 'string') return redactText(value, path).slice(0, LONGEST_TEXT);
    if (Array.isArray(value)) return value.map((item) => visit(item, path));
    if (typeof value !== 'object' || value === null) return value;
    const type = path === 'take.events' ? (value as Take['events'][number]).type : undefined;
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    return Object.fromEntries(
      fields.map(([name, field]) => [
        name,
        type && name === 'type' ? type : visit(field, `${type ?? path}.${name}`),
      ]),
    );
  }

  // Other pages link to a still by its name, so a name is refused rather than changed.
  for (const { name } of take.stills ?? []) {
    const shown = redactor.redactAuthorText(name);
    if (shown !== name) refuseStillName(shown, 'must not hold a secret');
  }
  const redacted = visit(take, 'take') as Take;
  return warnings.size > 0
    ? { ...redacted, warnings: [...(redacted.warnings ?? []), ...warnings] }
    : redacted;
}
