import type { ChangeWatcher } from './change-watcher';
import type { Targets } from './measure-targets';

/** Runs in the page. Shows a field part way through being typed in, without the page getting any event. */
export function createFields(watcher: ChangeWatcher, targets: Targets) {
  type Field = HTMLInputElement | HTMLTextAreaElement;
  const TYPED = ['text', 'search', 'email', 'url', 'tel', 'password', 'number', 'textarea'];
  const HIGHLIGHT = 'screenwright-untyped';
  const committed = new WeakMap<EventTarget, string>();
  let untyped: Range | undefined;
  let restore: (() => void) | undefined;

  watcher.on(['focusin', 'change'], (event) => {
    const field = event.composedPath()[0] as Field;
    committed.set(field, field.value);
  });

  const isField = (element: Element): element is Field =>
    element.matches('input, textarea') && TYPED.includes((element as Field).type);

  // Uses the prototype's setter, because frameworks intercept the element's own `value`.
  function setValue(field: Field, value: string): void {
    const { prototype } = field instanceof HTMLInputElement ? HTMLInputElement : HTMLTextAreaElement;
    Object.getOwnPropertyDescriptor(prototype, 'value')?.set?.call(field, value);
  }

  function previewValue(field: Field, text: string, replaces: boolean): void {
    const { value, selectionStart, selectionEnd } = field;
    restore = () => {
      setValue(field, value);
      if (selectionStart !== null) field.setSelectionRange(selectionStart, selectionEnd);
    };
    const before = replaces ? '' : value.slice(0, selectionStart ?? value.length);
    const after = replaces ? '' : value.slice(selectionEnd ?? value.length);
    const shown = field.type === 'number' ? text.replace(/\D+$/, '') : text;
    const room = field.maxLength < 0 ? undefined : field.maxLength;
    setValue(
      field,
      (before + (field.type === 'password' ? '*'.repeat(text.length) : shown) + after).slice(0, room),
    );
    const end = field.value.length - after.length;
    if (selectionStart !== null) field.setSelectionRange(end, end);
    if (after) return;
    const toEnd = getComputedStyle(field).direction === 'rtl' ? -1 : 1;
    field.scrollTo({ left: toEnd * field.scrollWidth, top: field.scrollHeight, behavior: 'instant' });
  }

  /** The range of `text`, which ends at the end of the element or at the caret. A line break may be no character. */
  function findEnding(element: Element, text: string, endsAtCaret: boolean): Range {
    const range = document.createRange();
    range.selectNodeContents(element);
    const selection = (element.getRootNode() as Document).getSelection?.() ?? getSelection();
    if ((endsAtCaret || !text) && selection?.focusNode && element.contains(selection.focusNode))
      range.setEnd(selection.focusNode, selection.focusOffset);
    if (!text) {
      range.collapse();
      return range;
    }
    const nodes: Text[] = [];
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    while (walker.nextNode())
      if (range.intersectsNode(walker.currentNode)) nodes.unshift(walker.currentNode as Text);
    let left = text.length;
    for (const node of nodes) {
      let offset = node === range.endContainer ? range.endOffset : node.length;
      for (; left > 0 && offset > 0; left--)
        if (!/[\r\n]/.test(text[left - 1] as string) || node.data[offset - 1] === text[left - 1]) offset--;
      range.setStart(node, offset);
      if (left === 0) break;
    }
    return range;
  }

  /** Editing rich text would disturb its editor. So it is filled first, and its last characters are made invisible. */
  function conceal(element: Element, range: Range): void {
    const root = element.getRootNode() as Document;
    const sheet = new CSSStyleSheet();
    // CodeMirror's own caret would stand still beside the drawn one, and its marks on brackets would come too soon.
    sheet.replaceSync(`::highlight(${HIGHLIGHT}) { color: transparent } .cm-cursor { visibility: hidden }
      .cm-matchingBracket, .cm-nonmatchingBracket { background: none !important; outline: none !important }`);
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
    untyped = range;
    CSS.highlights.set(HIGHLIGHT, new Highlight(range));
    restore = () => {
      CSS.highlights.delete(HIGHLIGHT);
      root.adoptedStyleSheets = root.adoptedStyleSheets.filter((other) => other !== sheet);
    };
  }

  function endPreview(): void {
    restore?.();
    restore = untyped = undefined;
  }

  return {
    /** The element only selects the frame. */
    endPreviewIn: (_: Element) => endPreview(),

    /** Whether the element takes text, and what it holds. */
    textIn(element: Element): string | undefined {
      const field = targets.controlOf(element);
      if (isField(field)) return field.value;
      return (field as HTMLElement).isContentEditable ? field.textContent : undefined;
    },

    /** Whether typing `value` can be shown before it is really entered, afterwards, or not at all. */
    previewTime(element: Element, value: string): 'before' | 'after' | undefined {
      const field = targets.controlOf(element);
      if (!isField(field))
        return (field as HTMLElement).isContentEditable && CSS.highlights ? 'after' : undefined;
      // A preview makes the browser forget an edit in progress, which here would decide whether `change` fires.
      const old = committed.get(field);
      const isEditing = field === watcher.focused() && old !== field.value;
      return isEditing && (value === old || value === field.value) ? undefined : 'before';
    },

    /** Does early what Playwright does first to fill a field. */
    focusField(element: Element): void {
      (targets.controlOf(element) as HTMLElement).focus({ preventScroll: true });
    },

    /** Shows `text` up to `end`. Returns what is visible of it, for rich text. */
    preview(element: Element, text: string, end: number, replaces: boolean): string | undefined {
      endPreview();
      const field = targets.controlOf(element);
      if (isField(field)) return void previewValue(field, text.slice(0, end), replaces);
      conceal(field, findEnding(field, text.slice(end), !replaces));
      return text.slice(0, end);
    },

    /** The rich text that a preview has yet to show. */
    untypedRange: () => untyped,
  };
}
