import type { ChangeWatcher } from './change-watcher';

/** Runs in the page. Reads what an animation shows, so that a frame in which it shows the same needs no picture. */
export function createAnimatedLook(watcher: ChangeWatcher) {
  const TIMING = ['offset', 'computedOffset', 'easing', 'composite'];
  const COLOR = /^(color|fill|stroke|\w+Color)$/;
  /** These move no other element, so they show only if their own element does. */
  const OWN_PAINT = /^(opacity|transform|translate|rotate|scale|backgroundPosition[XY]?|strokeDash\w+)$/;

  function properties(effect: KeyframeEffect): string[] {
    const names = new Set(effect.getKeyframes().flatMap((keyframe) => Object.keys(keyframe)));
    return [...names].filter((name) => !TIMING.includes(name));
  }

  /** Whether it and all within it is hidden or has no size, like the cursor of an editor that has lost the focus. */
  function drawsNothing(element: Element): boolean {
    const { display, visibility, boxShadow, outlineStyle } = getComputedStyle(element);
    if (display === 'none') return true;
    const isHidden = visibility !== 'visible';
    const isEmpty = () => {
      const { width, height } = element.getBoundingClientRect();
      if (width + height > 0 || boxShadow !== 'none' || outlineStyle !== 'none') return false;
      return ['::before', '::after'].every((pseudo) => getComputedStyle(element, pseudo).content === 'none');
    };
    if (!isHidden && !(element instanceof HTMLElement && isEmpty())) return false;
    return watcher
      .childrenOf(element)
      .every((child) =>
        child instanceof Element ? drawsNothing(child) : isHidden || !child.textContent?.trim(),
      );
  }

  function isInvisible(element: Element): boolean {
    // An element without a box, such as an SVG gradient, can still show through others.
    if (element.getClientRects().length === 0) return false;
    return element.checkVisibility?.({ opacityProperty: true }) === false || drawsNothing(element);
  }

  return {
    /** Equal texts mean the same pixels and no event in between. Undefined where that cannot be told. */
    read(animation: Animation): string | undefined {
      const effect = animation.effect as KeyframeEffect | null;
      if (!effect?.target || !/^(::before|::after)?$/.test(effect.pseudoElement ?? '')) return undefined;
      const names = properties(effect);
      if (names.length === 0) return undefined;
      const { currentIteration } = effect.getComputedTiming();
      const isOwnPaint = names.every((name) => OWN_PAINT.test(name) || COLOR.test(name));
      if (isOwnPaint && !effect.pseudoElement && isInvisible(effect.target)) return `${currentIteration}`;
      const style = getComputedStyle(effect.target, effect.pseudoElement);
      const value = (name: string) => Reflect.get(style, name) ?? style.getPropertyValue(name);
      return JSON.stringify([currentIteration, names.map(value)]);
    },

    /** How far the animations have come, if all of them are transitions of a colour that keep the same pace. */
    fadeProgress(animations: Animation[]): number | undefined {
      const timings = animations.map((animation) => {
        const effect = animation.effect as KeyframeEffect;
        const isFade =
          animation instanceof CSSTransition && properties(effect).every((name) => COLOR.test(name));
        return isFade ? effect.getComputedTiming() : undefined;
      });
      const isOnePace = new Set(timings.map((timing) => JSON.stringify(timing))).size === 1;
      return isOnePace ? (timings[0]?.progress ?? undefined) : undefined;
    },
  };
}

export type AnimatedLook = ReturnType<typeof createAnimatedLook>;
