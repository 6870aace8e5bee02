import type { AnimatedLook } from './animated-look';
import type { ChangeWatcher } from './change-watcher';
import type { Clock } from './clock';
import type { Smil } from './smil';

/**
 * Runs in the page. Holds CSS and Web Animations at a rate of zero, which keeps their play state, and steps them
 * manually. The page still reads the rate that it set.
 */
export function createAnimations(watcher: ChangeWatcher, clock: Clock, smil: Smil, look: AnimatedLook) {
  /** A longer animation is taken for a countdown or a backdrop, and the recorder does not wait for its end. */
  const BRIEF_MS = 3000;
  const rates = new Map<Animation, number>();
  const prototype = Animation.prototype;
  const realRate = Object.getOwnPropertyDescriptor(prototype, 'playbackRate') as Required<PropertyDescriptor>;
  const realStart = Object.getOwnPropertyDescriptor(prototype, 'startTime') as Required<PropertyDescriptor>;
  const { animate } = Element.prototype;
  const { finish } = prototype;
  let awaitsPaint = false;

  const currentTimeMs = (animation: Animation) => Number(animation.currentTime ?? 0);
  const endTimeMs = (animation: Animation) => Number(animation.effect?.getComputedTiming().endTime ?? 0);
  const animatedElement = (animation: Animation) => (animation.effect as KeyframeEffect | null)?.target;

  function hold(animation: Animation, atMs?: number): void {
    const isTimed = animation.timeline instanceof DocumentTimeline;
    if (clock.isFlowing() || rates.has(animation) || !isTimed) return;
    if (animation.playState === 'finished' || animation.playState === 'idle') return;
    const rate = realRate.get.call(animation);
    rates.set(animation, rate);
    realRate.set.call(animation, 0);
    if (atMs !== undefined && rate > 0 && animation.playState === 'running') animation.currentTime = atMs;
  }

  function release(animation: Animation): void {
    const rate = rates.get(animation);
    if (rates.delete(animation)) realRate.set.call(animation, rate);
  }

  const all = () => watcher.roots().flatMap((root) => root.getAnimations());

  /** Holds new animations. One from a style sheet may have run for a moment before it is found, so it is rewound. */
  function holdNew(): void {
    for (const animation of all()) hold(animation, 0);
    if (!clock.isFlowing()) smil.holdNew();
  }

  watcher.state.onChange = () => {
    if (awaitsPaint || clock.isFlowing()) return;
    awaitsPaint = true;
    watcher.natives.requestAnimationFrame(() => {
      awaitsPaint = false;
      holdNew();
    });
  };

  Element.prototype.animate = function (...args) {
    const animation = animate.apply(this, args);
    hold(animation);
    watcher.noteChange();
    return animation;
  };
  for (const name of ['play', 'reverse', 'finish', 'updatePlaybackRate'] as const) {
    const method = prototype[name] as (...args: unknown[]) => void;
    prototype[name] = function (this: Animation, ...args: unknown[]) {
      const rate = name === 'reverse' ? -this.playbackRate : (args[0] ?? this.playbackRate);
      release(this);
      method.apply(this, args);
      // These two take effect a frame later, which is too late to be held.
      if (name === 'reverse' || name === 'updatePlaybackRate') realRate.set.call(this, rate);
      hold(this);
      watcher.noteChange();
    };
  }
  Object.defineProperties(prototype, {
    playbackRate: {
      get(this: Animation) {
        return rates.get(this) ?? realRate.get.call(this);
      },
      set(this: Animation, rate: number) {
        if (rates.has(this)) rates.set(this, rate);
        else realRate.set.call(this, rate);
      },
    },
    // The page counts start times on its own clock, from which the browser's timeline has drifted.
    startTime: {
      get(this: Animation) {
        const start = realStart.get.call(this);
        const isTimed = typeof start === 'number' && this.playbackRate !== 0;
        return isTimed ? clock.now() - currentTimeMs(this) / this.playbackRate : start;
      },
      set(this: Animation, start: number | null) {
        if (typeof start !== 'number' || watcher.hasOwnClock) return realStart.set.call(this, start);
        if (this.playState !== 'running') this.play();
        this.currentTime = (clock.now() - start) * this.playbackRate;
      },
    },
  });

  function isInView(element: Element | null | undefined): boolean {
    const box = element?.getBoundingClientRect();
    return !!box && box.bottom > 0 && box.right > 0 && box.top < innerHeight && box.left < innerWidth;
  }

  function running(): Animation[] {
    for (const animation of rates.keys()) if (animation.playState === 'idle') release(animation);
    return [...rates].flatMap(([animation, rate]) =>
      rate && animation.playState === 'running' ? animation : [],
    );
  }

  const isBrief = (animation: Animation) =>
    endTimeMs(animation) / Math.abs(animation.playbackRate) <= BRIEF_MS;
  const leftMs = (animation: Animation) =>
    animation.playbackRate > 0 ? endTimeMs(animation) - currentTimeMs(animation) : currentTimeMs(animation);
  const briefDrawingsMs = () => smil.finiteLeftMs().filter((ms) => ms >= 1 && ms <= BRIEF_MS);
  const isEndless = (animation: Animation) => endTimeMs(animation) === Infinity;

  return {
    holdNew,

    /** Applies a style as an animation that stepping does not affect. */
    applyStyle: (element: Element, style: Keyframe, pseudoElement?: string) =>
      animate.call(element, [style, style], { fill: 'both', pseudoElement }),

    /** Returns a function that puts back the animations that have not ended. */
    advance(
      durationMs: number,
      plays: { brief: boolean; long: boolean; endless: boolean; endsAnimations: boolean },
    ): () => void {
      const before = running().map((animation) => [animation, currentTimeMs(animation)] as const);
      const playing = before.filter(([animation]) =>
        isEndless(animation) ? plays.endless : isBrief(animation) ? plays.brief : plays.long,
      );
      const looks = playing
        .filter(([animation]) => isBrief(animation) || isInView(animatedElement(animation)))
        .map(([animation]) => [animation, look.read(animation)] as const);
      for (const [animation, beforeMs] of playing) {
        const timeMs = beforeMs + durationMs * animation.playbackRate;
        if (animation.playbackRate > 0 ? timeMs < endTimeMs(animation) - 0.01 : timeMs > 0) {
          animation.currentTime = timeMs;
        } else if (!plays.endsAnimations) {
          animation.currentTime = animation.playbackRate > 0 ? endTimeMs(animation) - 0.02 : 0.02;
        } else {
          release(animation);
          finish.call(animation);
        }
      }
      const hasChanged = ([animation, was]: (typeof looks)[number]) =>
        was === undefined || !rates.has(animation) || was !== look.read(animation);
      if (looks.some(hasChanged)) watcher.noteChange();
      const playsDrawing = (ms: number) =>
        ms === 0 ? plays.endless : ms <= BRIEF_MS ? plays.brief : plays.long;
      if (smil.advance(durationMs, playsDrawing).some(isInView)) watcher.noteChange();
      return () => {
        for (const [animation, timeMs] of before) if (rates.has(animation)) animation.currentTime = timeMs;
      };
    },

    fadeProgress: () =>
      smil.finiteLeftMs().some((ms) => ms >= 1) ? undefined : look.fadeProgress(running()),
    hasRunning: () => running().length > 0,
    briefLeftMs: () => Math.max(0, ...running().filter(isBrief).map(leftMs), ...briefDrawingsMs()),
    isAnimating: () => running().some(isBrief) || briefDrawingsMs().length > 0,
    isSpinning: () =>
      running().some((animation) => isEndless(animation) && isInView(animatedElement(animation))),

    /** Whether one of these elements is on its way to being invisible. */
    isFadingOut: (elements: Element[]) =>
      running().some((animation) => {
        const last = (animation.effect as KeyframeEffect).getKeyframes().at(-1);
        const vanishes = last?.opacity === '0' || last?.visibility === 'hidden';
        return vanishes && isBrief(animation) && elements.includes(animatedElement(animation) as Element);
      }),

    /**
     * Holds or releases animations to match the clock. An endless one is held at its start, so that real time does
     * not affect the picture.
     */
    sync(): void {
      if (!clock.isFlowing()) {
        for (const animation of all()) hold(animation, isEndless(animation) ? 0 : undefined);
        return;
      }
      for (const animation of [...rates.keys()]) release(animation);
      smil.release();
    },
  };
}

export type Animations = ReturnType<typeof createAnimations>;
