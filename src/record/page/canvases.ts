import type { CanvasBox } from '../../take/schema';
import type { ChangeWatcher } from './change-watcher';
import type { Ink } from './ink';

/** Runs in the page. Finds the canvases in view, and how many pixels their bitmaps have for each CSS pixel. */
export function createCanvases(watcher: ChangeWatcher, ink: Ink) {
  /** In CSS pixels. A smaller canvas is an icon. */
  const SMALLEST = 16;

  function measure(canvas: HTMLCanvasElement): CanvasBox | undefined {
    const { x, y, width, height } = canvas.getBoundingClientRect();
    if (Math.min(width, height) < SMALLEST || canvas.width === 0) return undefined;
    if (canvas.checkVisibility?.({ opacityProperty: true, visibilityProperty: true }) === false)
      return undefined;
    const box = ink.visiblePart({ x, y, width, height }, canvas);
    const { paddingLeft, paddingRight } = getComputedStyle(canvas);
    const inner = canvas.clientWidth - Number.parseFloat(paddingLeft) - Number.parseFloat(paddingRight);
    // The layout's widths are rounded, as is the place at which the browser draws the bitmap.
    const stretch = Math.abs(width - canvas.offsetWidth) < 1 ? 1 : width / canvas.offsetWidth;
    return box && inner > 0 ? { ...box, scale: canvas.width / (inner * stretch) } : undefined;
  }

  return {
    measureCanvases(): CanvasBox[] {
      try {
        const all = watcher.roots().flatMap((root) => [...root.querySelectorAll('canvas')]);
        return all.flatMap((canvas) => measure(canvas) ?? []);
      } catch {
        // The page may have replaced a built-in.
        return [];
      }
    },
  };
}
