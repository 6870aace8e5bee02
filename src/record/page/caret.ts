import type { Picture } from '../../take/schema';
import type { Rect } from '../../util/geometry';
import type { ChangeWatcher } from './change-watcher';

export interface CaretPlace extends Rect {
  field: Element;
  /** The element that holds the text at the caret. */
  holder: Element;
  /** Absent if the page hides the caret. */
  color?: string;
  textColor?: string;
}

/**
 * Runs in the page. Measures the text caret, which pictures lack because its blinking cannot be stepped. It adds
 * nothing to the document, so the page's observers see nothing.
 */
export function createCarets(
  watcher: ChangeWatcher,
  covers: { isCovered(element: Element): boolean; isPassword(element: Element): boolean },
  untypedRange: () => Range | undefined,
  showsMenu: (element: Element) => boolean,
) {
  type Field = HTMLInputElement | HTMLTextAreaElement;
  type Line = Omit<Rect, 'width'>;
  const TYPED = ['text', 'search', 'email', 'url', 'tel', 'password', 'number', 'textarea'];
  const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufefc]/;
  const number = (length: string) => Number.parseFloat(length) || 0;
  let scratch: OffscreenCanvasRenderingContext2D | undefined;
  let holder: Element | undefined;

  function canvas(): OffscreenCanvasRenderingContext2D {
    scratch ??= new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true }) ?? undefined;
    return scratch as OffscreenCanvasRenderingContext2D;
  }

  /** Any CSS colour in hex, or `undefined` if it is transparent. */
  function toHex(color: string): string | undefined {
    const context = canvas();
    context.clearRect(0, 0, 1, 1);
    context.fillStyle = color;
    context.fillRect(0, 0, 1, 1);
    const [red = 0, green = 0, blue = 0, alpha = 0] = context.getImageData(0, 0, 1, 1).data;
    return alpha < 32 ? undefined : `#${((red << 16) | (green << 8) | blue).toString(16).padStart(6, '0')}`;
  }

  function contentBox(element: Element): Rect & { scale: number } {
    const { x, y, width } = element.getBoundingClientRect();
    const style = getComputedStyle(element);
    const scale = width / (element as HTMLElement).offsetWidth || 1;
    const [left, top] = [number(style.paddingLeft), number(style.paddingTop)];
    return {
      x: x + (element.clientLeft + left) * scale,
      y: y + (element.clientTop + top) * scale,
      width: (element.clientWidth - left - number(style.paddingRight)) * scale,
      height: (element.clientHeight - top - number(style.paddingBottom)) * scale,
      scale,
    };
  }

  /** Where the caret stands on a line with no text: by default, the element's first. */
  function onEmptyLine(element: Element, row = 0): Line {
    const style = getComputedStyle(element);
    const box = contentBox(element);
    canvas().font = `${style.fontStyle} ${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
    const font = canvas().measureText('x');
    const height = (font.fontBoundingBoxAscent + font.fontBoundingBoxDescent) * box.scale;
    const lineHeight = element.matches('input') ? box.height : number(style.lineHeight) * box.scale || height;
    const [start, end] = style.direction === 'rtl' ? [1, 0] : [0, 1];
    const along = { left: 0, center: 0.5, right: 1, end }[style.textAlign.replace('-webkit-', '')] ?? start;
    const indent = number(style.textIndent) * box.scale * (end - start);
    const y = box.y + row * lineHeight + (lineHeight - height) / 2 - element.scrollTop * box.scale;
    return { x: box.x + along * box.width + indent, y, height };
  }

  /** A field has no range for its text, so this searches for the point at which a click would put the caret there. */
  function inField(field: Field): Line | undefined {
    const { value, selectionStart, selectionEnd } = field;
    if (selectionStart !== selectionEnd) return undefined;
    if (!value) return onEmptyLine(field);
    if (!document.caretPositionFromPoint) return undefined;
    // E-mail and number fields do not tell where the caret is.
    const wanted = selectionEnd ?? value.length;
    const root = field.getRootNode();
    const options = { shadowRoots: root instanceof ShadowRoot ? [root] : [] };
    const at = (x: number, y: number) => {
      const position = document.caretPositionFromPoint(x, y, options);
      return position?.offsetNode === field ? position : undefined;
    };
    const box = contentBox(field);
    const [left, right] = [Math.max(0, box.x), Math.min(innerWidth - 1, box.x + box.width)];
    const style = getComputedStyle(field);
    const isMixed = style.direction === 'rtl' || RIGHT_TO_LEFT.test(value);

    function onRow(y: number): CaretPosition | undefined {
      let isOrdered = !isMixed;
      for (let [low, high] = [left - 1, right + 1]; isOrdered && high - low > 0.5; ) {
        const middle = (low + high) / 2;
        const position = at(middle, y);
        if (position?.offset === wanted) return position;
        // Something lies over the field here, such as an icon or a floating label.
        if (!position) isOrdered = false;
        else if (position.offset < wanted) low = middle;
        else high = middle;
      }
      for (let x = left; !isOrdered && x <= right + 2; x += 2) {
        const position = at(Math.min(x, right), y);
        if (position?.offset === wanted) return position;
      }
      return undefined;
    }

    const first = onEmptyLine(field);
    const step = field.matches('input') ? box.height : first.height * 0.9;
    const bottom = Math.min(innerHeight, box.y + box.height + step / 2 - 1);
    for (let y = Math.max(0, box.y + step / 2); step >= 1 && y < bottom; y += step) {
      const offset = at((left + right) / 2, y)?.offset ?? wanted;
      // No line holds more characters than half its pixels.
      const position = Math.abs(offset - wanted) > (right - left) / 2 ? undefined : onRow(y);
      if (!position) continue;
      const line = position.getClientRect();
      if (line?.height) return line;
      const lineHeight = onEmptyLine(field, 1).y - first.y;
      return onEmptyLine(field, Math.floor((y - box.y + field.scrollTop * box.scale) / lineHeight));
    }
    return undefined;
  }

  function inRichText(host: Element): Line | undefined {
    const selection = (host.getRootNode() as Document).getSelection?.() ?? getSelection();
    const untyped = untypedRange();
    if (!untyped && !(selection?.rangeCount && selection.isCollapsed)) return undefined;
    const range = (untyped ?? (selection as Selection).getRangeAt(0)).cloneRange();
    range.collapse(true);
    const { startContainer: node, startOffset: offset } = range;
    const parent = node instanceof Element ? node : node.parentElement;
    if (!parent || !host.contains(parent)) return undefined;
    holder = parent;
    const line = [...range.getClientRects()].at(-1);
    if (line?.height) return line;

    // Between two nodes a range has no box, so the caret is at the edge of one of them.
    const isRtl = getComputedStyle(parent).direction === 'rtl';
    const next = node.childNodes[offset];
    const beside = next ?? node.childNodes[offset - 1];
    if (!beside) return onEmptyLine(parent);
    if (beside.hasChildNodes()) range.selectNodeContents(beside);
    else range.selectNode(beside);
    const edge = [...range.getClientRects()].at(next ? 0 : -1);
    if (!edge?.height) return onEmptyLine(parent);
    return { x: Boolean(next) === isRtl ? edge.right : edge.left, y: edge.y, height: edge.height };
  }

  /** False if the point is scrolled out of the field's view, or lies behind something that is filled. */
  function isInSight(field: Element, x: number, y: number): boolean {
    const stack = (field.getRootNode() as Document).elementsFromPoint(x, y);
    const depth = stack.findIndex((element) => field.contains(element));
    const isFilled = (element: Element) => toHex(getComputedStyle(element).backgroundColor);
    return depth >= 0 && !stack.slice(0, depth).some(isFilled);
  }

  function locateCaret(): CaretPlace | undefined {
    const field = watcher.focused();
    if (!field?.matches(':read-write') || (window !== top && !document.hasFocus())) return undefined;
    const isField = field.matches('input, textarea');
    if (isField && !TYPED.includes((field as Field).type)) return undefined;
    // An editor that draws its own caret takes its keys in a field that cannot be seen.
    const { width, height } = field.getBoundingClientRect();
    if (width < 4 || height < 4 || field.checkVisibility?.({ opacityProperty: true }) === false)
      return undefined;
    holder = field;
    const line = isField ? inField(field as Field) : inRichText(field);
    const style = getComputedStyle(holder);
    const textColor = toHex(style.color);
    const own = style.caretColor === 'auto' ? textColor : toHex(style.caretColor);
    // An editor that draws its own caret does not move it with a preview.
    const color = untypedRange() ? (own ?? textColor) : own;
    if (!line || style.writingMode !== 'horizontal-tb') return undefined;

    const inside = field.getBoundingClientRect();
    const y = isField ? Math.max(line.y, inside.top) : line.y;
    const bottom = Math.min(line.y + line.height, isField ? inside.bottom : Infinity);
    const x = Math.min(line.x, inside.right - 1);
    if (line.x > inside.right + 1 || bottom <= y || !isInSight(field, x + 0.5, (y + bottom) / 2))
      return undefined;
    return { x, y, width: 1, height: bottom - y, color, textColor, field, holder };
  }

  return {
    locateCaret,

    /**
     * Call it before the covers go on, as they hide the caret. `frame` says that the focus is in an inner frame,
     * and `list` that it is on a `<select>` whose list is open.
     */
    measureCaret(): Picture['caret'] | 'frame' | 'list' {
      const field = watcher.focused();
      holder = field ?? undefined;
      if (field?.matches('iframe, frame')) return 'frame';
      if (field && showsMenu(field)) return 'list';
      const place = locateCaret();
      if (!place?.color) return undefined;
      const { x, y, width, height, color } = place;
      return { x, y, width, height, color };
    },

    /** Call it while the covers are on. A password that the page has revealed is masked too. */
    isCaretCovered: (): boolean =>
      !holder ||
      covers.isCovered(holder) ||
      (covers.isPassword(holder) && (holder as Field).type !== 'password'),
  };
}
