import type { ElementFacts } from '../../take/schema';
import type { Point, Rect } from '../../util/geometry';
import type { ChangeWatcher } from './change-watcher';
import type { Ink, InkPiece } from './ink';
import type { Names } from './names';
import type { Roles } from './roles';

/** In the CSS pixels of the element's own frame. */
export interface Measures extends ElementFacts {
  target?: Rect;
  /** Where the cursor is drawn, which may differ from where Playwright clicks. */
  point?: Point;
  group?: Rect;
  lines: Rect[];
  sidebars: Rect[];
  topBars: Rect[];
  cursor: 'arrow' | 'hand' | 'text';
}

/** Runs in the page. Measures what an action aims at. */
export function createTargets(
  watcher: ChangeWatcher,
  roles: Roles,
  names: Names,
  ink: Ink,
  isPassword: (element: Element) => boolean,
) {
  const MAX_LINES = 400;
  const MAX_FIELDS = 100;
  /** As shares of the window: the largest width and the least height of a sidebar, and where to look for one. */
  const SIDEBAR = { width: 0.35, height: 0.5, at: [0.01, 0.06, 0.14, 0.86, 0.94, 0.99] };
  /** As shares of the window: the least width and the largest height of a bar at its top, and where bars end. */
  const TOP_BAR = { width: 0.9, height: 0.15, reach: 0.25 };
  const WIDE_FIELD = { width: 480, inset: 160 };
  const GROUPS =
    'dialog, [role=dialog], [role=alertdialog], form, [role=menu], [role=listbox], [role=tablist], tr, [role=row], li, fieldset, article';

  function inView(box: Rect | undefined): Rect | undefined {
    if (!box) return undefined;
    const [x, y] = [Math.max(0, box.x), Math.max(0, box.y)];
    const width = Math.min(innerWidth, box.x + box.width) - x;
    const height = Math.min(innerHeight, box.y + box.height) - y;
    return width > 0 && height > 0 ? { x, y, width, height } : undefined;
  }

  function isVisible(element: Element): boolean {
    const style = getComputedStyle(element);
    if (style.display === 'contents') return true;
    const { width, height } = element.getBoundingClientRect();
    return style.visibility === 'visible' && width > 0 && height > 0 && element.checkVisibility?.() !== false;
  }

  /** Playwright acts on a label's control. */
  const controlOf = (element: Element) =>
    element.matches('input, textarea, select, button')
      ? element
      : (element.closest('label')?.control ?? element);

  /** A styled checkbox or file field is itself invisible: the user sees its label. */
  function visibleElement(element: Element): Element {
    if (!(element instanceof HTMLInputElement)) return element;
    const { width, height } = element.getBoundingClientRect();
    if (isVisible(element) && width > 4 && height > 4 && getComputedStyle(element).opacity !== '0')
      return element;
    const label = [...(element.labels ?? [])].find(isVisible);
    return (
      label ?? (width > 4 ? element : undefined) ?? (width > 0 ? element.parentElement : null) ?? element
    );
  }

  const middle = ({ x, y, width, height }: Rect): Point => ({ x: x + width / 2, y: y + height / 2 });

  /** Where Playwright aims: the middle of the first box in view, or `position` from inside the border. */
  function pointOn(element: Element, position?: Point): Point | undefined {
    const { x, y } = element.getBoundingClientRect();
    if (position) return { x: x + element.clientLeft + position.x, y: y + element.clientTop + position.y };
    const box = [...element.getClientRects()].map(inView).find((box) => box && box.width * box.height > 0.99);
    return box && middle(box);
  }

  function elementAt({ x, y }: Point): Element | null {
    let element = document.elementFromPoint(x, y);
    while (element?.shadowRoot) {
      const inner = element.shadowRoot.elementFromPoint(x, y);
      if (!inner || inner === element) break;
      element = inner;
    }
    return element;
  }

  /** Playwright aims at the middle of an element, which may be blank. A person aims at its words or its icon. */
  function pointOnInk(element: Element, pieces: InkPiece[], aimed: Point | undefined): Point | undefined {
    const control = roles.controlAround(element);
    const reaches = (point: Point) => {
      const hit = elementAt(point);
      return hit !== null && watcher.lineage(hit).includes(element) && roles.controlAround(hit) === control;
    };
    const isOn = ({ x, y, width, height }: Rect) =>
      aimed && aimed.x >= x && aimed.x <= x + width && aimed.y >= y && aimed.y <= y + height;
    // A wide button is as blank in its middle as a wide row, but a field has nothing else to aim at.
    const isAimedWell = ({ kind, box, element: owner }: InkPiece) =>
      isOn(box) && (kind !== 'frame' || owner.matches(':read-write') || box.width * box.height < 6000);
    // Of a link in several boxes, Playwright aims at the first, which may be only a symbol before the words.
    const isInOneBox = element.getClientRects().length < 2;
    if (element.matches('html, body, [role=slider]') || (isInOneBox && pieces.some(isAimedWell)))
      return aimed;
    // The click lands on a control inside the element, and the cursor must show that.
    const hit = aimed && elementAt(aimed);
    if (hit && watcher.lineage(hit).includes(element) && roles.controlAround(hit) !== control) return aimed;
    const candidates = pieces
      .filter(({ kind }) => kind === 'text' || kind === 'picture' || (kind === 'shape' && control))
      .map(({ box }) => box)
      .sort((a, b) => b.width * b.height - a.width * a.height)
      .slice(0, 10);
    return candidates.map(middle).find(reaches) ?? aimed;
  }

  /** A person clicks a wide, empty field near its start, where the text will appear. */
  function pointInEmptyField(element: Element, aimed: Point | undefined): Point | undefined {
    const { left, right, width } = element.getBoundingClientRect();
    const text = (element as HTMLInputElement).value ?? element.textContent;
    if (!aimed || width < WIDE_FIELD.width || !element.matches(':read-write') || text.trim())
      return undefined;
    const isRightToLeft = getComputedStyle(element).direction === 'rtl';
    const point = { x: isRightToLeft ? right - WIDE_FIELD.inset : left + WIDE_FIELD.inset, y: aimed.y };
    const hit = elementAt(point);
    return hit && watcher.lineage(hit).includes(element) ? point : undefined;
  }

  /** Where the cursor is drawn for a click on the element's middle. */
  function cursorPoint(face: Element, pieces = ink.piecesOf(face)): Point | undefined {
    const aimed = pointOn(face);
    return pointInEmptyField(face, aimed) ?? pointOnInk(face, pieces, aimed);
  }

  function findGroup(element: Element): Element | undefined {
    const isCard = (node: Element) => {
      const style = getComputedStyle(node);
      const isBoxed = style.boxShadow !== 'none' || (node.clientTop > 0 && node.clientLeft > 0);
      return isBoxed && node.clientHeight > element.clientHeight * 2;
    };
    return watcher
      .lineage(element)
      .slice(1)
      .find((node) => node.matches(GROUPS) || isCard(node));
  }

  function textLines(): Rect[] {
    const lines: Rect[] = [];
    const range = document.createRange();
    for (const root of watcher.roots()) {
      const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
      for (let node = walker.nextNode(); node && lines.length < MAX_LINES; node = walker.nextNode()) {
        if (!node.nodeValue?.trim()) continue;
        range.selectNodeContents(node);
        const parent = node.parentElement;
        const boxes = [...range.getClientRects()].flatMap((box) => inView(box) ?? []);
        const shown = { opacityProperty: true, visibilityProperty: true };
        if (boxes.length === 0 || parent?.checkVisibility?.(shown) === false) continue;
        lines.push(...boxes.flatMap((box) => (parent ? (ink.withinOwnBox(box, parent) ?? []) : box)));
      }
      for (const field of [...root.querySelectorAll('input, textarea')].slice(0, MAX_FIELDS)) {
        // The width of a secret says something about it.
        const isShown = isVisible(field) && !names.isMarkedCovered(field) && !isPassword(field);
        const box = isShown && ink.valueBox(field);
        if (box) lines.push(box);
      }
    }
    return lines.slice(0, MAX_LINES);
  }

  /** The tall, narrow columns at the window's left and right. */
  function sidebars(): Rect[] {
    const isColumn = (box: Rect | undefined) =>
      box !== undefined &&
      box.width <= SIDEBAR.width * innerWidth &&
      box.height >= SIDEBAR.height * innerHeight;
    const columns = SIDEBAR.at.flatMap((share) => {
      const hit = elementAt({ x: share * innerWidth, y: innerHeight / 2 });
      const lineage = hit ? watcher.lineage(hit) : [];
      const nested = lineage.filter((node) => isColumn(inView(node.getBoundingClientRect())));
      const column = nested.at(-1);
      return column ? [[column, nested.some(ink.isSetApart)] as const] : [];
    });
    return [...new Map(columns)].flatMap(([column, isSetApart]) => {
      const box = inView(column.getBoundingClientRect());
      // With no background or border, a column ends where its content does.
      const { x, width } = (isSetApart ? box : ink.boxAround(ink.piecesOf(column))) ?? {};
      return box && x !== undefined && width ? { ...box, x, width } : [];
    });
  }

  /** The bars with a background that lie one under the other from the window's top. */
  function topBars(y = 0): Rect[] {
    const isBar = (node: Element) => {
      const { width, height } = node.getBoundingClientRect();
      if (width < TOP_BAR.width * innerWidth || height > TOP_BAR.height * innerHeight) return false;
      const { backgroundColor, backgroundImage } = getComputedStyle(node);
      return backgroundColor !== 'rgba(0, 0, 0, 0)' || backgroundImage !== 'none';
    };
    const hit = y < TOP_BAR.reach * innerHeight && elementAt({ x: innerWidth / 2, y: y + 2 });
    const box = hit && inView(watcher.lineage(hit).findLast(isBar)?.getBoundingClientRect());
    return box && box.y + box.height > y + 2 ? [box, ...topBars(box.y + box.height)] : [];
  }

  function cursorOver(element: Element): Measures['cursor'] {
    const { cursor } = getComputedStyle(element);
    if (cursor === 'pointer' || cursor === 'grab') return 'hand';
    return cursor === 'text' || (cursor === 'auto' && element.matches(':read-write')) ? 'text' : 'arrow';
  }

  return {
    controlOf,
    visibleElement,
    elementAt,
    cursorPoint,

    /** What a person means who points there: the control round the element, if it has one. */
    controlAt(point: Point): Element | null {
      const element = elementAt(point);
      return element && (roles.controlAround(element) ?? element);
    },

    /** The first option of a list box that matches one of Playwright's descriptions. A drop-down has none. */
    listOption(element: Element, wanted: Record<string, string | number | undefined>[]): Element | undefined {
      const select = controlOf(element);
      if (!(select instanceof HTMLSelectElement) || !(select.multiple || select.size > 1)) return undefined;
      return [...select.options].find((option) =>
        wanted.some(
          ({ valueOrLabel, value = option.value, label = option.label, index = option.index }) =>
            [undefined, option.value, option.label].includes(valueOrLabel as string | undefined) &&
            value === option.value &&
            label === option.label &&
            index === option.index,
        ),
      );
    },

    aimedPoint: (element: Element, position?: Point) =>
      pointOn(isVisible(element) ? element : visibleElement(element), position),

    /** A page may set the shape only for the hover state. */
    hoveredCursor(): Measures['cursor'] | undefined {
      const hovered = [...document.querySelectorAll(':hover')].at(-1);
      return hovered && !hovered.shadowRoot && !hovered.matches('iframe') ? cursorOver(hovered) : undefined;
    },

    boxOf: (element: Element) => inView(element.getBoundingClientRect()),

    /** For comparing two frames. */
    exactBox: (element: Element) => JSON.stringify(element.getBoundingClientRect()),

    /** What lies over the point to click: nothing, a bar that stays put as the page scrolls, or something else. */
    obstacle(element: Element, position?: Point): 'bar' | 'other' | undefined {
      const point = pointOn(element, position);
      const hit = point && elementAt(point);
      const lineage = hit ? watcher.lineage(hit) : [];
      if (!hit || lineage.includes(element.closest('button, a, label, [role=button]') ?? element))
        return undefined;
      const isBar = (node: Element) =>
        /fixed|sticky/.test(getComputedStyle(node).position) && node.clientHeight < innerHeight / 2;
      return lineage.some(isBar) ? 'bar' : 'other';
    },

    measure(element: Element, position?: Point): Measures {
      const face = visibleElement(element);
      const pieces = ink.piecesOf(face);
      const point = position
        ? pointOn(isVisible(element) ? element : face, position)
        : cursorPoint(face, pieces);
      return {
        ...names.identify(element),
        ink: ink.boxAround(pieces),
        fontSize: ink.fontSizeOf(pieces),
        point,
        target: inView(face.getBoundingClientRect()),
        group: inView(findGroup(face)?.getBoundingClientRect()),
        lines: textLines(),
        sidebars: window === top ? sidebars() : [],
        topBars: window === top ? topBars() : [],
        cursor: cursorOver((point && elementAt(point)) ?? element),
      };
    },

    /** Where a frame's document lies: inside the element's box, and on screen with the scale it is drawn at. */
    frameOrigin(element: Element) {
      const { x, y, width } = element.getBoundingClientRect();
      const style = getComputedStyle(element);
      const scale = width / (element as HTMLElement).offsetWidth || 1;
      const inset = {
        x: (element.clientLeft + Number.parseFloat(style.paddingLeft)) * scale,
        y: (element.clientTop + Number.parseFloat(style.paddingTop)) * scale,
      };
      return { inset, x: x + inset.x, y: y + inset.y, scale, isCovered: names.isMarkedCovered(element) };
    },
  };
}

export type Targets = ReturnType<typeof createTargets>;
