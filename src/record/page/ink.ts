import type { Rect } from '../../util/geometry';
import type { ChangeWatcher } from './change-watcher';
import type { Roles } from './roles';

/** One thing that an element draws. A `shape` is a small coloured box, and a `frame` the outline of a control. */
export interface InkPiece {
  kind: 'text' | 'picture' | 'shape' | 'frame';
  box: Rect;
  element: Element;
}

/** Runs in the page. Finds the visible content of an element, without the blank space round it. */
export function createInk(watcher: ChangeWatcher, roles: Roles) {
  const MAX_ELEMENTS = 2000;
  const LARGEST_ICON = 64;
  const USUAL_ICON = 20;
  const PICTURES = 'img, svg, svg *, canvas, video, iframe, embed, object, progress, meter';
  const pixels = (length: string): number => Number.parseFloat(length) || 0;
  const isClear = (color: string): boolean => /^rgba\(.*, 0\)$|\/ 0\)$/.test(color);
  const isIconSized = ({ width, height }: Rect): boolean => Math.max(width, height) <= LARGEST_ICON;

  function overlap(a: Rect, b: Rect | undefined): Rect | undefined {
    if (!b) return undefined;
    const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
    const width = Math.min(a.x + a.width, b.x + b.width) - x;
    const height = Math.min(a.y + a.height, b.y + b.height) - y;
    // Text for screen readers is clipped to one pixel.
    return width > 1 && height > 1 ? { x, y, width, height } : undefined;
  }

  function union(boxes: Rect[]): Rect | undefined {
    if (boxes.length === 0) return undefined;
    const [x, y] = [Math.min(...boxes.map((box) => box.x)), Math.min(...boxes.map((box) => box.y))];
    const right = Math.max(...boxes.map((box) => box.x + box.width));
    const bottom = Math.max(...boxes.map((box) => box.y + box.height));
    return { x, y, width: right - x, height: bottom - y };
  }

  /** The part of `clip` in which the element lets its content show. */
  function clipBy(element: Element, clip: Rect | undefined): Rect | undefined {
    const style = getComputedStyle(element);
    if (!clip || element.matches('html, body') || /^(inline|contents)$/.test(style.display)) return clip;
    const box = element.getBoundingClientRect();
    const { x, width } = style.overflowX === 'visible' ? clip : box;
    const { y, height } = style.overflowY === 'visible' ? clip : box;
    return overlap({ x, y, width, height }, clip);
  }

  /** A positioned element escapes the ancestors between it and the box that it is placed in. */
  function clipAround(element: Element): Rect | undefined {
    let clip: Rect | undefined = { x: 0, y: 0, width: innerWidth, height: innerHeight };
    let { position } = getComputedStyle(element);
    for (const node of watcher.lineage(element).slice(1)) {
      const style = getComputedStyle(node);
      if (position === 'fixed') break;
      if (position === 'absolute' && style.position === 'static' && style.transform === 'none') continue;
      clip = clipBy(node, clip);
      position = style.position;
    }
    return clip;
  }

  function isPainted(element: Element, style: CSSStyleDeclaration): boolean {
    const hasBorder = ['top', 'right', 'bottom', 'left'].every(
      (side) =>
        pixels(style.getPropertyValue(`border-${side}-width`)) > 0 &&
        !isClear(style.getPropertyValue(`border-${side}-color`)),
    );
    if (hasBorder || style.backgroundImage.includes('gradient') || /[1-9][\d.]*px/.test(style.boxShadow))
      return true;
    if (isClear(style.backgroundColor)) return false;
    const behind = watcher
      .lineage(element)
      .slice(1)
      .map((node) => getComputedStyle(node).backgroundColor)
      .find((color) => !isClear(color));
    return style.backgroundColor !== (behind ?? 'rgb(255, 255, 255)');
  }

  function textWidth(text: string, style: CSSStyleDeclaration): number {
    const context = document.createElement('canvas').getContext('2d');
    if (!context) return text.length * pixels(style.fontSize) * 0.5;
    context.font = `${style.fontStyle} ${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
    return context.measureText(text).width;
  }

  /** Estimates where content of this size lies in the element, for content that the DOM cannot measure. */
  function align(element: Element, width: number, height: number): Rect {
    const style = getComputedStyle(element);
    const box = element.getBoundingClientRect();
    const left = element.clientLeft + pixels(style.paddingLeft);
    const top = element.clientTop + pixels(style.paddingTop);
    const roomX = box.width - left - pixels(style.paddingRight) - pixels(style.borderRightWidth) - width;
    const roomY = box.height - top - pixels(style.paddingBottom) - pixels(style.borderBottomWidth) - height;
    const share = (value: string) => (value.includes('center') ? 0.5 : Number(/end|right/.test(value)));
    const isFlex = /flex|grid/.test(style.display);
    const shareX = share(isFlex ? style.justifyContent + style.justifyItems : style.textAlign);
    const leading = Math.min(roomY, Math.max(0, pixels(style.lineHeight) - height)) / 2;
    const shareY = element.matches('button, option, input') ? 0.5 : isFlex ? share(style.alignItems) : 0;
    const x = box.x + left + roomX * (shareX || Number(style.direction === 'rtl'));
    return { x, y: box.y + top + (shareY ? roomY * shareY : leading), width, height };
  }

  /** `beside` is the element's other content, which a `::before` or `::after` in the flow adjoins. */
  function generatedBox(element: Element, pseudo: string, beside: Rect | undefined): Rect | undefined {
    const style = getComputedStyle(element, pseudo);
    const isShown = style.display !== 'none' && style.opacity !== '0' && style.visibility === 'visible';
    if (!isShown || /^(none|normal)$/.test(style.content)) return undefined;
    const text = /^"(.*?)"( \/|$)/.exec(style.content)?.[1]?.trim();
    const hasPaint = style.backgroundImage !== 'none' || !isClear(style.backgroundColor);
    if (text === '' && !hasPaint && pixels(style.borderBottomWidth) === 0) return undefined;
    const size = pixels(style.fontSize);
    const width = text ? textWidth(text, style) : pixels(style.width) || size;
    const height = text ? size * 1.15 : pixels(style.height) || size;
    if (!text && Math.max(width, height) > LARGEST_ICON) return undefined;
    if (style.position === 'absolute' && getComputedStyle(element).position !== 'static') {
      const box = element.getBoundingClientRect();
      const { e, f } = new DOMMatrix(style.transform);
      const x = box.x + element.clientLeft + pixels(style.left) + pixels(style.marginLeft) + e;
      const y = box.y + element.clientTop + pixels(style.top) + pixels(style.marginTop) + f;
      return { x, y, width, height };
    }
    if (!beside) return align(element, width, height);
    const x =
      pseudo === '::before'
        ? beside.x - width - pixels(style.marginRight)
        : beside.x + beside.width + pixels(style.marginLeft);
    return overlap({ x, y: beside.y, width, height }, element.getBoundingClientRect());
  }

  function backgroundBox(box: Rect, style: CSSStyleDeclaration): Rect | undefined {
    if (!`${style.backgroundImage} ${style.maskImage}`.includes('url(')) return undefined;
    if (isIconSized(box) || style.backgroundRepeat !== 'no-repeat' || /cover|%/.test(style.backgroundSize))
      return box;
    const sizes = style.backgroundSize.split(' ').map(pixels);
    const fitted = style.backgroundSize === 'contain' ? Math.min(box.width, box.height) : USUAL_ICON;
    const width = sizes[0] || sizes[1] || fitted;
    const height = sizes[1] || width;
    const offset = (position: string, room: number) =>
      (room * Number(/(-?[\d.]+)%/.exec(position)?.[1] ?? 0)) / 100 +
      Number(/(-? ?[\d.]+)px/.exec(position)?.[1]?.replace(' ', '') ?? 0);
    const x = box.x + offset(style.backgroundPositionX, box.width - width);
    return { x, y: box.y + offset(style.backgroundPositionY, box.height - height), width, height };
  }

  /** For an element whose content the browser draws, and not its children. */
  function wholePiece(
    element: Element,
    style: CSSStyleDeclaration,
  ): Pick<InkPiece, 'kind' | 'box'> | undefined {
    const box = element.getBoundingClientRect();
    if (element.matches(PICTURES)) return { kind: 'picture', box };
    if (element.matches('input, textarea, select')) return { kind: 'frame', box };
    if (!(element instanceof HTMLOptionElement)) return undefined;
    const words = align(element, textWidth(element.label, style), pixels(style.fontSize));
    return { kind: 'text', box: overlap(words, box) ?? box };
  }

  function piecesOf(target: Element): InkPiece[] {
    const pieces: InkPiece[] = [];
    const range = document.createRange();
    let visits = 0;

    function visit(element: Element, outer: Rect | undefined): void {
      const style = getComputedStyle(element);
      const isLeftOut = style.display !== 'contents' && element.checkVisibility?.() === false;
      if (!outer || visits++ > MAX_ELEMENTS || isLeftOut || style.opacity === '0') return;
      const box = element.getBoundingClientRect();
      const inner = clipBy(element, outer);
      const start = pieces.length;
      const add = (kind: InkPiece['kind'], rect: Rect | undefined, clip = outer) => {
        const shown = rect && style.visibility === 'visible' && overlap(rect, clip);
        if (shown) pieces.push({ kind, box: shown, element });
      };
      const whole = wholePiece(element, style);
      if (whole) {
        add(whole.kind, whole.box);
        return;
      }
      const isControl = roles.isControl(element);
      if ((isControl || isIconSized(box)) && isPainted(element, style))
        add(isControl ? 'frame' : 'shape', box);
      else if (element.matches(':read-write') && isControl) add('frame', box);
      add('picture', backgroundBox(box, style));
      if (!inner) return;
      const isClosed = element.matches('details:not([open])');
      for (const child of watcher.childrenOf(element)) {
        if (child instanceof Element) visit(child, inner);
        else if (child instanceof Text && child.data.trim() && !isClosed) {
          range.selectNodeContents(child);
          for (const line of range.getClientRects()) add('text', line, inner);
        }
      }
      const content = union(pieces.slice(start).flatMap(({ kind, box }) => (kind === 'frame' ? [] : box)));
      for (const pseudo of ['::before', '::after']) {
        const hasWords = /^"[^"]*[\p{L}\p{N}]/u.test(getComputedStyle(element, pseudo).content);
        add(hasWords ? 'text' : 'picture', generatedBox(element, pseudo, content), inner);
      }
    }

    visit(target, clipAround(target));
    return pieces;
  }

  /** Where a field draws its value, if that is one line which fits. The DOM has no range for it. */
  function valueBox(field: Element): Rect | undefined {
    if (!(field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement)) return undefined;
    const { type, value } = field;
    if (!/^(text|textarea|search|email|url|tel|number)$/.test(type) || !value.trim() || value.includes('\n'))
      return undefined;
    const style = getComputedStyle(field);
    const width = textWidth(value, style);
    if (width > field.clientWidth - pixels(style.paddingLeft) - pixels(style.paddingRight)) return undefined;
    return overlap(align(field, width, pixels(style.fontSize) * 1.15), clipBy(field, clipAround(field)));
  }

  return {
    piecesOf,
    union,
    valueBox,

    /** Whether a column has a background, or a line at its side. */
    isSetApart(column: Element): boolean {
      const style = getComputedStyle(column);
      return isPainted(column, style) || pixels(style.borderLeftWidth) + pixels(style.borderRightWidth) > 0;
    },

    /** Leaves out what the element itself clips, such as text for screen readers. It is quicker than `visiblePart`. */
    withinOwnBox: (box: Rect, element: Element) => clipBy(element, box),
    /** The part of a box in the element that is neither clipped nor out of view. */
    visiblePart: (box: Rect, element: Element) => overlap(box, clipBy(element, clipAround(element))),
    boxAround: (pieces: InkPiece[]): Rect | undefined => union(pieces.map(({ box }) => box)),

    /** The size, as drawn, of the text that takes the most room. */
    fontSizeOf(pieces: InkPiece[]): number | undefined {
      const widths = new Map<number, number>();
      for (const { kind, box, element } of pieces) {
        const holdsText = element.matches(
          'select, textarea, :read-write, input:not([type=checkbox], [type=radio], [type=range])',
        );
        if (kind !== 'text' && !(kind === 'frame' && holdsText)) continue;
        const { offsetWidth } = element as HTMLElement;
        const scale = offsetWidth ? element.getBoundingClientRect().width / offsetWidth : 1;
        const size = pixels(getComputedStyle(element).fontSize) * (Math.abs(scale - 1) < 0.05 ? 1 : scale);
        widths.set(size, (widths.get(size) ?? 0) + box.width * size);
      }
      return [...widths].sort((a, b) => b[1] - a[1])[0]?.[0];
    },
  };
}

export type Ink = ReturnType<typeof createInk>;
