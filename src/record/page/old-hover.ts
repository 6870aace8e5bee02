import type { Point } from '../../util/geometry';
import type { Animations } from './animations';
import type { ChangeWatcher } from './change-watcher';
import type { HoverRules } from './hover-rules';
import type { Targets } from './measure-targets';

/**
 * Runs in the page. A `fill` or a `selectOption` moves the drawn cursor and not the mouse, so the element under the
 * mouse keeps its hover state. So does one that appears under the mouse after a click that is drawn off its target's
 * middle. This notes how elements look before and after the mouse arrives, and gives them
 * their earlier look for the length of each picture while the cursor is elsewhere.
 */
export function createOldHover(
  watcher: ChangeWatcher,
  animations: Animations,
  targets: Targets,
  { withoutHover }: HoverRules,
) {
  type Style = Record<string, string>;
  interface Look {
    element: Element;
    pseudo?: string;
    /** The outermost element that the mouse was about to enter. */
    entered: Element;
    plain: Style;
    hovered?: { style: Style; state: string };
  }
  const MAX_ELEMENTS = 150;
  /** None of these moves anything, which would send the page mouse events. */
  const PROPERTIES = `color backgroundColor backgroundImage borderTopColor borderRightColor borderBottomColor
    borderLeftColor outlineColor boxShadow textShadow textDecorationLine textDecorationColor filter opacity fill
    stroke`.split(/\s+/);
  const STATES = ['class', 'aria-selected', 'aria-pressed', 'aria-checked', 'aria-current', 'data-state'];
  let looks: Look[] = [];
  let mouse: Point | undefined;
  /** The elements under the drawn cursor, while that is not where the mouse is. */
  let underCursor: Element[] | undefined;
  /** Where the coming click is drawn, and where the last one was. */
  let nextClick: Point | undefined;
  let lastClick: Point | undefined;
  let underMouse: Element[] = [];
  let applied: Animation[] = [];

  watcher.on(['pointermove', 'pointerdown'], (event) => {
    if (!event.isTrusted) return;
    mouse = { x: (event as PointerEvent).clientX, y: (event as PointerEvent).clientY };
    underCursor = lastClick = undefined;
    if (event.type !== 'pointerdown') return;
    [lastClick, nextClick] = [nextClick, undefined];
    // From here on, a change of look may be the result of the press.
    looks = looks.filter(({ hovered }) => hovered);
  });

  // An element that appears under the resting mouse is hovered before anything can note its look.
  watcher.on(['pointerover'], (event) => {
    const { isTrusted, pointerType, clientX, clientY } = event as PointerEvent;
    const [target] = event.composedPath();
    if (!isTrusted || pointerType !== 'mouse' || !(target instanceof Element)) return;
    const before = underMouse;
    underMouse = watcher.lineage(target);
    const hasMoved = mouse && Math.hypot(clientX - mouse.x, clientY - mouse.y) >= 2;
    if (hasMoved || looks.some(({ element, hovered }) => element === target && !hovered)) return;
    const entering = underMouse.filter((node) => !before.includes(node));
    try {
      withoutHover([...withInsides(entering)], () => remember(entering));
    } catch {
      // The page must get no error of ours, even if it has replaced a built-in.
    }
  });

  /** Without a doctype, a bare `:hover` matches only links. */
  const isHovered = (element: Element): boolean => element.matches(':is(:hover)');

  /** A selected tab often has the colour of a hovered one, and must keep it. */
  function stateOf({ element, entered }: Look): string {
    const lineage = watcher.lineage(element);
    const nodes = lineage
      .slice(0, lineage.indexOf(entered) + 1)
      .filter((node) => !node.matches('html, body'));
    return JSON.stringify(
      nodes.map((node) => [node.matches(':checked'), ...STATES.map((name) => node.getAttribute(name))]),
    );
  }

  /** Returns a function that reads a style as it will be when the running transitions have ended. */
  function styleReader(): (element: Element, pseudo?: string) => Style {
    const transitions = watcher
      .roots()
      .flatMap((root) => root.getAnimations())
      .flatMap((animation) =>
        animation instanceof CSSTransition ? (animation.effect as KeyframeEffect) : [],
      );
    return (element, pseudo) => {
      const style = getComputedStyle(element, pseudo) as unknown as Style;
      const own = transitions.filter(
        (one) => one.target === element && (one.pseudoElement ?? undefined) === pseudo,
      );
      const ends: Style = Object.assign({}, ...own.map((effect) => effect.getKeyframes().at(-1)));
      return Object.fromEntries(PROPERTIES.map((name) => [name, ends[name] ?? style[name] ?? '']));
    };
  }

  /** The earlier values of the properties that still have the value that hovering gave them. */
  function plainValues(look: Look, current: Style): Style {
    const { plain, hovered } = look;
    if (hovered?.state !== stateOf(look)) return {};
    const isLit = ([name, value]: [string, string]) =>
      current[name] === hovered.style[name] && current[name] !== value;
    return Object.fromEntries(Object.entries(plain).filter(isLit));
  }

  function withInsides(entering: Element[]): Set<Element> {
    const elements = new Set(entering);
    const addInside = (parent: Element) => {
      for (const child of watcher.childrenOf(parent)) {
        if (!(child instanceof Element) || elements.has(child) || elements.size >= MAX_ELEMENTS) continue;
        elements.add(child);
        addInside(child);
      }
    };
    for (const node of entering) addInside(node);
    return elements;
  }

  /** Notes the look of the elements that the mouse enters, the innermost first, and of what they hold. */
  function remember(entering: Element[]): void {
    const entered = entering.at(-1);
    if (!entered) return;
    const elements = withInsides(entering);
    const read = styleReader();
    const earlier = looks.filter((look) => look.element.isConnected && isHovered(look.entered));
    looks = earlier.filter(({ element }) => !elements.has(element));
    for (const element of elements) {
      const pseudos = ['::before', '::after'].filter(
        (name) => getComputedStyle(element, name).content !== 'none',
      );
      for (const pseudo of [undefined, ...pseudos]) {
        // A cell of a hovered row is lit already, before the mouse enters the cell.
        const known = earlier.find((look) => look.element === element && look.pseudo === pseudo);
        const current = read(element, pseudo);
        looks.push({
          element,
          pseudo,
          entered,
          plain: { ...current, ...(known && plainValues(known, current)) },
        });
      }
    }
  }

  function rememberUnhovered(target: Element): void {
    remember(watcher.lineage(target).filter((node) => !isHovered(node)));
  }

  function noteHovered(): void {
    const fresh = looks.filter((look) => !look.hovered && isHovered(look.entered));
    if (fresh.length === 0) return;
    const read = styleReader();
    for (const look of fresh) look.hovered = { style: read(look.element, look.pseudo), state: stateOf(look) };
    looks = looks.filter(({ plain, hovered }) => JSON.stringify(plain) !== JSON.stringify(hovered?.style));
  }

  function findLit(): [Look, Style][] {
    if (!(underCursor ?? lastClick) || looks.length === 0) return [];
    const clicked = lastClick && targets.elementAt(lastClick);
    const kept = underCursor ?? (clicked ? watcher.lineage(clicked) : []);
    const read = styleReader();
    return looks.flatMap((look): [Look, Style][] => {
      const cause = watcher.lineage(look.element).find(isHovered);
      if (!cause || kept.includes(cause)) return [];
      const style = plainValues(look, read(look.element, look.pseudo));
      return Object.keys(style).length > 0 ? [[look, style]] : [];
    });
  }

  return {
    calls: {
      /** Call it before the mouse goes to the element. */
      rememberUnhovered(element: Element, clicksMiddle: boolean): void {
        rememberUnhovered(element);
        nextClick = clicksMiddle ? targets.cursorPoint(targets.visibleElement(element)) : undefined;
      },

      /** The drawn cursor leaves the mouse behind. Returns whether that may change the picture. */
      leaveMouse(): boolean {
        underCursor = [];
        return findLit().length > 0;
      },

      /** What lies round the cursor's new target would be hovered anyway, and stays lit. */
      drawCursorOn(element: Element): void {
        underCursor = watcher.lineage(element);
      },
    },

    /** A scroll brings other elements under the mouse, which the browser lights in its next frame. */
    afterScroll(): void {
      const element = mouse && targets.elementAt(mouse);
      if (element) rememberUnhovered(element);
    },

    beforePicture(): void {
      noteHovered();
      for (const [{ element, pseudo }, style] of findLit())
        applied.push(animations.applyStyle(element, style, pseudo));
    },

    afterPicture(): void {
      for (const animation of applied) animation.cancel();
      applied = [];
    },
  };
}
