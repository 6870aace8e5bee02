import type { Point, Rect } from '../../util/geometry';
import type { ChangeWatcher } from './change-watcher';

/** Where the parts of a page are at one step of a scroll, in CSS pixels of the viewport. */
export interface ScrollLayout {
  /** The area in which the content moves. */
  port: Rect;
  offset: Point;
  /** The fixed and sticky elements, in the same order at each step. */
  pinned: Rect[];
  /** The control or row under the mouse. */
  hovered?: Rect;
}

/** Runs in the page. Measures what moves in a scroll, and what stays. */
export function createScrollLayers(watcher: ChangeWatcher) {
  const TALLEST_HOVERED = 100;
  let pinned: Element[] = [];

  function boxOf(element: Element): Rect {
    const { x, y, width, height } = element.getBoundingClientRect();
    return { x, y, width, height };
  }

  function isPinned(element: Element, port: Rect): boolean {
    const { position, backgroundColor } = getComputedStyle(element);
    if (position !== 'fixed' && position !== 'sticky') return false;
    if (element.checkVisibility?.({ opacityProperty: true, visibilityProperty: true }) === false)
      return false;
    const { width, height } = element.getBoundingClientRect();
    // Apps keep an empty sheet over the page for their toasts and menus.
    const isSheet = backgroundColor === 'rgba(0, 0, 0, 0)' && width >= port.width && height >= port.height;
    return width * height > 0 && !isSheet;
  }

  /** Returns nothing if an animation follows the scroll position, since the content then does more than move. */
  return function measure(scroller: Element, port: Rect, isFirst: boolean): ScrollLayout | undefined {
    if (isFirst) {
      const roots = watcher.roots();
      const animations = roots.flatMap((root) => root.getAnimations());
      if (animations.some(({ timeline }) => !(timeline instanceof DocumentTimeline))) return undefined;
      const around = watcher.lineage(scroller);
      pinned = roots
        .flatMap((root) => [...root.querySelectorAll('*')])
        .filter((element) => isPinned(element, port) && !around.includes(element));
    }
    return {
      port,
      offset: { x: scroller.scrollLeft, y: scroller.scrollTop },
      pinned: pinned.map(boxOf),
      hovered: watcher
        .roots()
        .flatMap((root) => [...root.querySelectorAll(':is(:hover)')].map(boxOf))
        .find(({ height }) => height > 0 && height <= TALLEST_HOVERED),
    };
  };
}

export type MeasureScroll = ReturnType<typeof createScrollLayers>;
