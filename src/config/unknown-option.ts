/** Words the error for a name that is no option. It loads no schema, so `sw` can use it with recording off. */
import { distance } from 'fastest-levenshtein';
import { nearest, similarity } from '../util/text/nearest';

const LEAST_SIMILARITY = 0.6;

const fold = (word: string) => word.toLowerCase().replace(/[-_ ]/g, '');
const sortLetters = (word: string) => [...word].sort().join('');

/** The candidate of which `written` is a misspelling, if there is one. */
export function findMisspelt(written: string, candidates: readonly string[]): string | undefined {
  if (written.length > 100) return undefined;
  const word = fold(written);
  return candidates
    .map((candidate) => {
      const other = fold(candidate);
      const edits = distance(word, other);
      // Two swapped letters count as one mistake.
      const isSwap = edits === 2 && sortLetters(word) === sortLetters(other);
      const allowed = other.length < 5 ? 1 : Math.max(2, other.length / 3);
      return { candidate, mistakes: isSwap ? 1 : edits, allowed };
    })
    .filter(({ mistakes, allowed }) => mistakes <= allowed)
    .sort((a, b) => a.mistakes - b.mistakes)[0]?.candidate;
}

/** Names the nearest of `known`, or else the page of the manual that lists them. */
export function adviseOnName(written: string, known: readonly string[], page: string): string {
  const similar = known.filter((name) => similarity(written, name) >= LEAST_SIMILARITY);
  const meant = findMisspelt(written, known) ?? nearest(written, similar);
  return meant ? `Did you mean "${meant}"?` : `See docs/${page}.md.`;
}
