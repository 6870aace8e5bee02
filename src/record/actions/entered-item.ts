/** Finds the row or list item that the test has just made or changed. A wrong row is worse than none. */
import type { Rect } from '../../util/geometry';
import type { TextMatch } from '../page/text-match';

/** A shorter text is found in a row by chance. */
const SHORTEST_ENTRY = 3;

/** Words and signs with one space round each, so that "120" is not found in "1200". */
function spaced(text: string): string {
  return ` ${text.match(/[\p{L}\p{M}\p{N}]+|\S/gu)?.join(' ') ?? ''} `;
}

/**
 * The box of the only item that has both the first and the longest of the texts: other rows often share the rest, such
 * as a city or a status. They are compared here, so that no other page learns them.
 */
export function findEnteredItem(texts: string[], items: NonNullable<TextMatch['items']>): Rect | undefined {
  const entries = texts.map((text) => text.trim()).filter((text) => text.length >= SHORTEST_ENTRY);
  const [first] = entries;
  if (!first) return undefined;
  const longest = entries.reduce((best, text) => (text.length > best.length ? text : best));
  const wanted = [first, longest].map(spaced);
  const found = items.filter(({ text }) => wanted.every((entry) => spaced(text).includes(entry)));
  return found.length === 1 ? found[0]?.box : undefined;
}
