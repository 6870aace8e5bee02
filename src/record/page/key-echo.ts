import type { Rect } from '../../util/geometry';
import type { Animations } from './animations';
import type { CaretPlace } from './caret';
import type { ChangeWatcher } from './change-watcher';

/** A field after one key, in the coordinates of its frame. */
export interface Echo {
  /** It has no colour if none is to be drawn. */
  caret: Rect & { color?: string };
  /** The field inside its border. */
  box: Rect;
  isRtl: boolean;
  /** The field has the size and the place that it had at the key before. */
  isInPlace: boolean;
  /** The earlier text of the line is still there, in the same place within the field. */
  keepsText: boolean;
  /** The key only added its glyph at the caret. */
  onlyAdds: boolean;
}

export interface KeyEcho extends Echo {
  /** Nothing suggests that the next key will do more than add its glyph. */
  expectsEcho: boolean;
  /** Something else in the page has changed. It `repeats` if it did at the key before too, as a counter does. */
  reaction?: 'new' | 'repeats';
}

/** Runs in the page. Tells whether a key only adds a glyph to its field, so that its picture needs no screenshot. */
export function createKeyEcho(
  watcher: ChangeWatcher,
  animations: Animations,
  covers: { isCovered(element: Element): boolean; isPassword(element: Element): boolean },
  locateCaret: () => CaretPlace | undefined,
) {
  type Reading = NonNullable<ReturnType<typeof readField>>;
  const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufefc]/;
  const LEFT_TO_RIGHT = /(?![\u0590-\u08ff\ufb1d-\ufefc])[\p{L}\p{N}]/u;
  const SAMPLE = { width: 256, height: 56, fontSize: 32 };
  const segmenter = new Intl.Segmenter();
  const keptShapes = new Map<string, boolean>();
  let scratch: OffscreenCanvasRenderingContext2D | undefined;
  let last: Reading | undefined;
  let isSecret = false;

  function canvas({ font }: Reading): OffscreenCanvasRenderingContext2D {
    scratch ??= new OffscreenCanvas(SAMPLE.width, SAMPLE.height).getContext('2d', {
      willReadFrequently: true,
    }) as OffscreenCanvasRenderingContext2D;
    scratch.font = font;
    return scratch;
  }

  /** False if `added` redraws the text before it, as in a ligature or a joined script, or if that text leans over it. */
  function keepsShape(reading: Reading, added: string): boolean {
    const graphemes = (text: string) => [...segmenter.segment(text)].map(({ segment }) => segment);
    const before = graphemes(reading.before.slice(-24)).slice(-2).join('');
    const both = before + graphemes(added).slice(0, 2).join('');
    const name = `${reading.font} ${reading.isRtl} ${before.length} ${both}`;
    const draw = (text: string) => {
      const context = canvas(reading);
      context.direction = reading.isRtl ? 'rtl' : 'ltr';
      context.clearRect(0, 0, SAMPLE.width, SAMPLE.height);
      context.fillText(text, reading.isRtl ? SAMPLE.width - 8 : 8, 40);
      return context.getImageData(0, 0, SAMPLE.width, SAMPLE.height).data;
    };
    if (!keptShapes.has(name)) {
      const [alone, joined] = [draw(before), draw(both)];
      const {
        width,
        actualBoundingBoxLeft: left,
        actualBoundingBoxRight: right,
      } = canvas(reading).measureText(before);
      let keeps = (reading.isRtl ? left : right) - width < SAMPLE.fontSize / 10;
      for (let at = 3; keeps && at < alone.length; at += 4)
        keeps = (alone[at] as number) - (joined[at] as number) < 160;
      keptShapes.set(name, keeps);
    }
    return keptShapes.get(name) === true;
  }

  /** Which pictures are captured must say nothing of a secret, so its characters are not looked at. */
  function isPlain(reading: Reading, added: string): boolean {
    if (!reading.growsFromStart || /[\r\n\t]/.test(added)) return false;
    const opposite = reading.isRtl ? LEFT_TO_RIGHT : RIGHT_TO_LEFT;
    return isSecret || (!opposite.test(added) && keepsShape(reading, added));
  }

  /** The field's text up to the caret, and the rest of the caret's paragraph. */
  function splitAtCaret(field: Element, block: Element): string[] {
    if (field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement) {
      const end = field.selectionEnd ?? field.value.length;
      return [field.value.slice(0, end), field.value.slice(end)];
    }
    const selection = (field.getRootNode() as Document).getSelection?.() ?? getSelection();
    if (!selection?.rangeCount) return [];
    const before = selection.getRangeAt(0).cloneRange();
    const after = before.cloneRange();
    before.setStart(field, 0);
    after.setEnd(block, block.childNodes.length);
    return [before, after].map((range) =>
      `${range}`.replaceAll('\u00a0', ' ').replace(/[\u200b\ufeff]/g, ''),
    );
  }

  /** `shown` is the visible text of rich text that is being previewed. */
  function readField(shown?: string) {
    const place = locateCaret();
    // A password that the page has revealed is masked.
    if (!place || (covers.isPassword(place.field) && !place.field.matches('[type=password]')))
      return undefined;
    const { field, holder, textColor, ...caret } = place;
    // A rich text editor that hides the caret draws its own, which only the captured pictures have.
    if (!field.matches('input, textarea')) caret.color ??= textColor;
    const isBlock = (element: Element) => !/^(inline|contents)$/.test(getComputedStyle(element).display);
    const block = watcher.lineage(holder).find((element) => element === field || isBlock(element)) ?? field;
    const [before = '', after = ''] = shown === undefined ? splitAtCaret(field, block) : [shown];
    const { direction, textAlign, display, paddingLeft, paddingRight } = getComputedStyle(block);
    const { fontStyle, fontWeight, fontFamily } = getComputedStyle(holder);
    const isRtl = direction === 'rtl';
    const inside = (element: Element): Rect => {
      const { x, y, width, height } = element.getBoundingClientRect();
      const scale = width / (element as HTMLElement).offsetWidth || 1;
      if (!element.clientWidth) return { x, y, width, height };
      const { clientLeft: left, clientTop: top, clientWidth, clientHeight } = element;
      return {
        x: x + left * scale,
        y: y + top * scale,
        width: clientWidth * scale,
        height: clientHeight * scale,
      };
    };
    const line = inside(block);
    return {
      field,
      caret,
      before,
      isRtl,
      box: inside(field),
      font: `${fontStyle} ${fontWeight} ${SAMPLE.fontSize}px ${fontFamily}`,
      scroll: `${field.scrollLeft} ${field.scrollTop}`,
      /** The space that is left on the line. */
      room: isRtl
        ? caret.x - line.x - Number.parseFloat(paddingLeft)
        : line.x + line.width - Number.parseFloat(paddingRight) - caret.x,
      growsFromStart:
        /^(\n|$)/.test(after) &&
        ['start', 'justify', isRtl ? 'right' : 'left'].includes(textAlign) &&
        (field.matches('input, textarea') || !/flex|grid/.test(display)),
    };
  }

  function compare(was: Reading | undefined, now: Reading): Echo {
    const { caret, box, isRtl } = now;
    const echo = { caret, box, isRtl };
    if (was?.field !== now.field) return { ...echo, isInPlace: false, keepsText: false, onlyAdds: false };
    const added = now.before.slice(was.before.length);
    const advance = (caret.x - was.caret.x) * (isRtl ? -1 : 1);
    const isInPlace = JSON.stringify(box) === JSON.stringify(was.box);
    const keepsText =
      now.before.startsWith(was.before) &&
      now.scroll === was.scroll &&
      isRtl === was.isRtl &&
      Math.abs(caret.y - box.y - (was.caret.y - was.box.y)) < caret.height / 2;
    const isLevel = Math.abs(caret.y + caret.height / 2 - (was.caret.y + was.caret.height / 2)) < 0.5;
    const advances = advance > 0 || (advance === 0 && !added.trim());
    const onlyAdds =
      keepsText && isInPlace && isLevel && advances && now.growsFromStart && isPlain(was, added);
    return { ...echo, isInPlace, keepsText, onlyAdds };
  }

  /** Reads the field that has the focus, and compares it with the last reading. */
  function readEcho(shown?: string): Echo | undefined {
    const was = last;
    last = readField(shown);
    return last && compare(was, last);
  }

  let changed = new Set<unknown>();
  let changedBefore = new Set<unknown>();
  let [states, values] = ['', ''];
  let wasAnimating = false;
  const typedBefore = new Set<string>();

  /** Pages often write the same attribute or text again at each key. */
  function isRewrite({
    type,
    target,
    attributeName,
    oldValue,
    addedNodes,
    removedNodes,
  }: MutationRecord): boolean {
    const text = (nodes: NodeList) => [...nodes].map((node) => node.nodeValue).join('');
    if (type === 'childList') return text(addedNodes) === text(removedNodes);
    return oldValue === (attributeName ? (target as Element).getAttribute(attributeName) : target.nodeValue);
  }

  function noteMutations(records: MutationRecord[]): void {
    const field = watcher.focused();
    for (const record of records) {
      const { target, attributeName, addedNodes, removedNodes } = record;
      const isText = target === field ? !attributeName || attributeName === 'value' : field?.contains(target);
      const isRebuilt = [...addedNodes, ...removedNodes].some((node) => node instanceof Element);
      if (isText || (!isRebuilt && isRewrite(record))) continue;
      changed.add(isRebuilt ? record : target instanceof Element ? target : target.parentNode);
    }
  }
  const observer = new MutationObserver(noteMutations);

  function readReaction(): KeyEcho['reaction'] {
    const field = watcher.focused();
    const find = (selector: string) =>
      watcher.roots().flatMap((root) => [...root.querySelectorAll(selector)]);
    noteMutations(observer.takeRecords());
    for (const root of watcher.roots())
      observer.observe(root, {
        subtree: true,
        childList: true,
        attributeOldValue: true,
        characterDataOldValue: true,
      });
    // These change the picture with no mutation.
    const controls = find('input, textarea, select') as HTMLInputElement[];
    const nowStates = controls.map(({ validity }) => validity.valid).join();
    const nowValues = controls.map((other) => other !== field && `${other.value} ${other.checked}`).join();
    const isAnimating = animations.briefLeftMs() > 0;
    if (nowStates !== states) changed.add({});
    if (nowValues !== values) changed.add('values');
    if (isAnimating || wasAnimating) changed.add('animation');
    if (window !== top || find('canvas, iframe, frame').length > 0) changed.add('unwatched');
    const isNew = [...changed].some((thing) => !changedBefore.has(thing));
    [states, values, wasAnimating, changedBefore, changed] = [
      nowStates,
      nowValues,
      isAnimating,
      changed,
      new Set(),
    ];
    return isNew ? 'new' : changedBefore.size > 0 ? 'repeats' : undefined;
  }

  function expectsEcho(reading: Reading, next: string): boolean {
    const { height } = reading.caret;
    const isInput = reading.field.matches('input');
    const width =
      (isSecret ? next.length : canvas(reading).measureText(next).width / SAMPLE.fontSize) * height;
    // An input can have a button of the browser's at its end.
    if (reading.room < width + height * (isInput ? 1.5 : 0.25)) return false;
    // A comma or a space may turn the text into a tag, so each such key has to show once that it does not.
    const isUntried = isInput && !isSecret && /[^\p{L}\p{N}]/u.test(next) && !typedBefore.has(next);
    typedBefore.add(next);
    return !isUntried && isPlain(reading, next);
  }

  function resetEcho(secret = false): void {
    observer.disconnect();
    for (const memory of [changed, changedBefore, typedBefore, keptShapes]) memory.clear();
    last = undefined;
    isSecret = secret;
  }

  return {
    readEcho,
    resetEcho,

    /** Call it after a real key. `next` is the text that is typed before the next call. */
    readKey(next: string, { isFirst = false, secret = false }): KeyEcho | undefined {
      if (isFirst) resetEcho(secret);
      const echo = readEcho();
      const reaction = readReaction();
      const key = echo && last && { ...echo, reaction, expectsEcho: next !== '' && expectsEcho(last, next) };
      if (!next) resetEcho();
      return key;
    },

    /** Call it while the covers are on. */
    holdsCover: (element: Element) => [element, ...element.querySelectorAll('*')].some(covers.isCovered),
  };
}
