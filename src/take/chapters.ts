import type { TakeEvent } from './schema';

/** A scene with no title only shows its card. */
export function startsChapter(event: TakeEvent): boolean {
  return event.type === 'scene' && event.title !== '';
}
