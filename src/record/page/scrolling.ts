import type { Point, Rect } from '../../util/geometry';
import type { ChangeWatcher } from './change-watcher';
import type { Targets } from './measure-targets';
import type { MeasureScroll } from './scroll-layers';

/**
 * `needed` scrolls as little as Playwright does. `clear` scrolls in the same cases, but goes on until the element is
 * well inside the view, and also brings it out from under a sticky bar.
 */
export type Alignment = 'needed' | 'clear' | 'center';

/** Runs in the page. Plans scrolls, and plays them frame by frame. */
export function createScrolling(watcher: ChangeWatcher, targets: Targets, measureLayers: MeasureScroll) {
  interface Move {
    scroller: Element;
    from: Point;
    to: Point;
  }
  /** The room between a target and the edge that it came in from, as a share of the view. */
  const MARGIN = { x: 0.1, y: 0.3 };
  const known = new WeakMap<Element, Point>();
  const moved = new Set<Element>();
  let planned: Move[] = [];
  /** The scroller that the last step moved, if it moved only one. */
  let stepped: Element | undefined;
  /** Where that step left it, while an earlier position is shown. */
  let latest: Point | undefined;
  let remembered: [Element, Point][] = [];
  /** Where each scroller was before a scroll that will be undone. */
  let origins: Map<Element, Point> | undefined;
  let expectsSmooth = false;
  let rebuilds = 0;

  const root = () => document.scrollingElement ?? document.documentElement;
  const scrollPosition = (scroller: Element) => ({ x: scroller.scrollLeft, y: scroller.scrollTop });

  function place(scroller: Element, { x, y }: Point): void {
    if (!origins?.has(scroller)) origins?.set(scroller, scrollPosition(scroller));
    scroller.scrollTo({ left: x, top: y, behavior: 'instant' });
    known.set(scroller, scrollPosition(scroller));
  }

  /** Keeps the moves of at least a pixel, and scrolls to their start. Returns the longest distance. */
  function plan(moves: Move[]): number {
    const moveLength = ({ from, to }: Move) => Math.hypot(to.x - from.x, to.y - from.y);
    planned = moves.filter((move) => moveLength(move) >= 1);
    for (const { scroller, from } of planned) place(scroller, from);
    return Math.max(0, ...planned.map(moveLength));
  }

  watcher.on(['scroll'], ({ target }) => moved.add(target instanceof Element ? target : root()));
  watcher.on(['wheel', 'keydown', 'click'], (event) => {
    const isLink = event.type === 'click' && (event.target as Element).closest?.('a[href*="#"]');
    const isKey = /^(Page|Arrow|Home|End| $)/.test((event as KeyboardEvent).key ?? '');
    const isTyping = watcher.focused()?.matches(':read-write');
    if (event.type === 'wheel' || isLink || (isKey && !isTyping)) expectsSmooth = true;
  });
  for (const owner of [window, Element.prototype] as unknown as Record<string, () => unknown>[]) {
    for (const name of ['scroll', 'scrollTo', 'scrollBy', 'scrollIntoView']) {
      const method = owner[name];
      if (!method) continue;
      owner[name] = function (this: unknown, ...args: ScrollOptions[]) {
        const behavior = args[0]?.behavior ?? getComputedStyle(root()).scrollBehavior;
        if (behavior === 'smooth') expectsSmooth = true;
        return Reflect.apply(method, this, args);
      };
    }
  }

  function findScrollers(element: Element): Element[] {
    const scrollers = [];
    for (const node of watcher.lineage(element)) {
      const style = getComputedStyle(node);
      const scrolls = /auto|scroll|hidden/.test(style.overflow) && node !== document.documentElement;
      if (scrolls && node !== element && node !== root()) scrollers.push(node);
      if (style.position === 'fixed') return scrollers;
    }
    return [...scrollers, root()];
  }

  function scrollport(scroller: Element): Rect {
    const { clientLeft, clientTop, clientWidth: width, clientHeight: height } = scroller;
    if (scroller === root()) return { x: 0, y: 0, width, height };
    const { x, y } = scroller.getBoundingClientRect();
    return { x: x + clientLeft, y: y + clientTop, width, height };
  }

  /** How far to scroll along one axis. `margin` is a share of the port. */
  function shift(box: Rect, port: Rect, axis: 'x' | 'y', centers: boolean, margin: number): number {
    const [size, portSize] = axis === 'x' ? [box.width, port.width] : [box.height, port.height];
    const before = box[axis] - port[axis];
    const after = before + size - portSize;
    if (centers && size > portSize) return before;
    if (centers || before + size <= 0 || before >= portSize) return (before + after) / 2;
    if (before * after <= 0) return 0;
    const least = Math.abs(before) < Math.abs(after) ? before : after;
    const room = Math.max(0, Math.min(portSize * margin, (portSize - size) / 2));
    return Math.abs(least) < 1 ? least : least + Math.sign(least) * room;
  }

  /** Scrolls at once, and returns the moves that it made. */
  function reveal(element: Element, measure: () => Rect, alignment: Alignment): Move[] {
    return findScrollers(element).map((scroller) => {
      const [box, port, from] = [measure(), scrollport(scroller), scrollPosition(scroller)];
      const { overflowX, overflowY } = getComputedStyle(scroller);
      // A user cannot scroll a box that only clips, so it moves no further than Playwright would move it.
      const margin = (overflow: string, share: number) =>
        alignment === 'clear' && overflow !== 'hidden' ? share : 0;
      place(scroller, {
        x: from.x + shift(box, port, 'x', false, margin(overflowX, MARGIN.x)),
        y: from.y + shift(box, port, 'y', alignment === 'center', margin(overflowY, MARGIN.y)),
      });
      return { scroller, from, to: scrollPosition(scroller) };
    });
  }

  /** Goes on to the middle of the view if a bar lies over the element, and that gets it out. */
  function avoidBars(element: Element, measure: () => Rect, moves: Move[]): Move[] {
    const hasMoved = moves.some(({ from, to }) => from.x !== to.x || from.y !== to.y);
    const isUnderBar = (share: number) => {
      const [box, own] = [measure(), element.getBoundingClientRect()];
      const x = box.x + box.width / 2 - own.x - element.clientLeft;
      return (
        targets.obstacle(element, { x, y: box.y + box.height * share - own.y - element.clientTop }) === 'bar'
      );
    };
    if (!(hasMoved ? [0.05, 0.5, 0.95] : [0.5]).some(isUnderBar)) return moves;
    reveal(element, measure, 'center');
    if (!isUnderBar(0.5)) return moves.map((move) => ({ ...move, to: scrollPosition(move.scroller) }));
    for (const { scroller, to } of moves) place(scroller, to);
    return moves;
  }

  return {
    /** Plans to bring the element, or the part `inner` of it, into view. Returns where it will then be. */
    planReveal(element: Element, alignment: Alignment, inner?: Rect): { distance: number; box: Rect } {
      const measure = (): Rect => {
        const { x, y, width, height } = element.getBoundingClientRect();
        return inner ? { ...inner, x: x + inner.x, y: y + inner.y } : { x, y, width, height };
      };
      const revealed = reveal(element, measure, alignment);
      const moves = alignment === 'clear' ? avoidBars(element, measure, revealed) : revealed;
      return { box: measure(), distance: plan(moves) };
    },

    /** Brings the part `inner` of the element into view at once. Returns where that part then is. */
    jumpTo(element: Element, inner: Rect): Rect {
      const measure = (): Rect => {
        const { x, y } = element.getBoundingClientRect();
        return { ...inner, x: x + inner.x, y: y + inner.y };
      };
      reveal(element, measure, 'needed');
      return measure();
    },

    rememberScroll(element: Element): void {
      remembered = findScrollers(element).map((scroller) => [scroller, scrollPosition(scroller)]);
    },

    /** The element only selects the frame. */
    restoreScroll(_: Element): void {
      for (const [scroller, position] of remembered.splice(0)) place(scroller, position);
    },

    /** The next scroll is replayed, even if new content comes with it. */
    expectScroll(): void {
      expectsSmooth = true;
    },

    markOrigins(): void {
      origins = new Map();
    },

    planScrollBack: (): number =>
      plan([...(origins ?? [])].map(([scroller, to]) => ({ scroller, from: scrollPosition(scroller), to }))),

    returnToOrigins(): void {
      for (const [scroller, position] of origins ?? []) place(scroller, position);
      origins = undefined;
      planned = [];
    },

    planScrollTo(scroller: Element, y: number): number {
      const from = scrollPosition(scroller);
      const bottom = scroller.scrollHeight - scroller.clientHeight;
      return plan([{ scroller, from, to: { x: from.x, y: Math.max(0, Math.min(y, bottom)) } }]);
    },

    /**
     * The browser scrolls smoothly in real time, which cannot be stepped. So this lets it finish, and plans a
     * replay of the same scroll. A jump that came with new content, as on a change of route, stays a jump.
     */
    async planReplay(): Promise<number> {
      const isSmooth = () =>
        expectsSmooth ||
        [...moved].some((scroller) => getComputedStyle(scroller).scrollBehavior === 'smooth');
      const positions = () => JSON.stringify([...moved].map(scrollPosition));
      for (let still = 0, paints = 0; isSmooth() && still < 5 && paints < 300; paints++) {
        const before = positions();
        await watcher.nextPaint();
        still = positions() === before ? still + 1 : 0;
      }
      const replays = isSmooth() || rebuilds === watcher.state.rebuilds;
      const moves = [...moved]
        .filter((scroller) => scroller.isConnected && !scroller.matches('input, textarea'))
        .map((scroller) => ({
          scroller,
          from: known.get(scroller) ?? { x: 0, y: 0 },
          to: scrollPosition(scroller),
        }));
      this.acceptScrolls();
      return plan(replays ? moves : []);
    },

    /** Marks the current scroll positions as filmed, so that they are not replayed. */
    acceptScrolls(): void {
      for (const scroller of moved) known.set(scroller, scrollPosition(scroller));
      moved.clear();
      expectsSmooth = false;
      rebuilds = watcher.state.rebuilds;
    },

    scrollToProgress(progress: number): void {
      const between = (from: number, to: number) => from + (to - from) * progress;
      for (const { scroller, from, to } of planned) {
        place(scroller, { x: between(from.x, to.x), y: between(from.y, to.y) });
      }
      if (planned.length > 0) watcher.noteScroll();
      stepped = planned.length === 1 ? planned[0]?.scroller : undefined;
      if (progress === 1) planned = [];
    },

    measureScroll: (isFirst: boolean) =>
      stepped && visualViewport?.scale === 1
        ? measureLayers(stepped, scrollport(stepped), isFirst)
        : undefined,

    /** Shows an earlier position of the scroll that is being stepped. Without one, returns to the latest. */
    revisit(offset?: Point): void {
      if (!stepped) return;
      latest ??= scrollPosition(stepped);
      place(stepped, offset ?? latest);
      if (!offset) latest = undefined;
    },
  };
}
