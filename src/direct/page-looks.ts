/**
 * Names the picture by which the window bar judges whether a page is dark. It stays the same through scrolls,
 * animations and small changes, so the bar cannot flicker.
 */
import type { Take } from '../take/schema';
import { area } from '../util/geometry';

/** A change of this share of the page may be a new theme. */
const NEW_LOOK_SHARE = 0.5;

/** For each picture, the index of the last picture of the load or the large change that it follows or is part of. */
export function findLookPictures({ events, pictures }: Take): number[] {
  const isNewLook = (index: number): boolean => {
    const { changed = [], viewport } = pictures[index] ?? {};
    const changedArea = changed.reduce((sum, rect) => sum + area(rect), 0);
    return viewport !== undefined && changedArea > NEW_LOOK_SHARE * area(viewport);
  };
  const settled = new Map<number, number>();
  let newest = -1;
  for (const event of events) {
    if (event.type !== 'footage') continue;
    // Footage may start with the picture that is on screen already.
    const fresh = event.frames.filter((index) => index > newest);
    const first = event.cause === 'navigation' ? fresh[0] : fresh.find(isNewLook);
    newest = fresh.at(-1) ?? newest;
    if (first !== undefined && event.cause !== 'scroll') settled.set(first, newest);
  }
  let look = 0;
  return pictures.map((_, index) => {
    look = settled.get(index) ?? look;
    return look;
  });
}
