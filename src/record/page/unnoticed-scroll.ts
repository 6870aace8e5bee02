import type { ChangeWatcher } from './change-watcher';
import type { Patches } from './patches';

/**
 * Runs in the page. Keeps from its scripts a scroll that only the video needs: they get no scroll or pointer event
 * and no intersection, so they load nothing more and close no menu.
 */
export function createUnnoticedScroll(watcher: ChangeWatcher, { construction }: Patches) {
  let isActive = false;

  const POINTER = ['over', 'out', 'enter', 'leave', 'move'].flatMap((type) => [
    `pointer${type}`,
    `mouse${type}`,
  ]);
  watcher.on(['scroll', 'scrollend', ...POINTER], (event) => isActive && event.stopImmediatePropagation());

  construction('IntersectionObserver', (native, args) => {
    const [callback, ...rest] = args;
    if (typeof callback !== 'function') return native(...args);
    return native(
      function (this: unknown, ...given: unknown[]) {
        if (!isActive) Reflect.apply(callback, this, given);
      },
      ...rest,
    );
  });

  return {
    isUnnoticed: () => isActive,

    async setUnnoticed(isUnnoticed: boolean): Promise<void> {
      // The events and intersections of the last position come with the next paints.
      for (let paint = 0; paint < 2; paint++) await watcher.nextPaint();
      await watcher.nextTask();
      isActive = isUnnoticed;
    },
  };
}
