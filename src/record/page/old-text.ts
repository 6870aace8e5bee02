import type { ChangeWatcher } from './change-watcher';
import type { Targets } from './measure-targets';

/** Runs in the page. Shows the text that a `fill` is about to replace as selected, without the page getting any event. */
export function createOldText(watcher: ChangeWatcher, targets: Targets) {
  type Field = HTMLInputElement | HTMLTextAreaElement;
  const HIGHLIGHT = 'screenwright-selected';
  const EVENTS = ['select', 'selectionchange'];
  let isMuted = false;
  let restore: (() => Promise<void> | void) | undefined;

  function mute(event: Event): void {
    if (isMuted) event.stopImmediatePropagation();
  }
  watcher.on(EVENTS, mute);

  async function setMuted(mutes: boolean): Promise<void> {
    // The events of the last selection come with the next paint, or in a task.
    await watcher.nextPaint();
    await watcher.nextTask();
    isMuted = mutes;
  }

  async function selectValue(field: Field): Promise<void> {
    const root = field.getRootNode();
    // These events do not leave a shadow tree.
    if (root instanceof ShadowRoot) for (const type of EVENTS) root.addEventListener(type, mute, true);
    await setMuted(true);
    const { selectionStart, selectionEnd, selectionDirection } = field;
    restore = () => {
      // E-mail and number fields have no range to set.
      if (selectionStart === null) getSelection()?.modify('move', 'backward', 'character');
      else field.setSelectionRange(selectionStart, selectionEnd, selectionDirection ?? undefined);
      return setMuted(false);
    };
    field.select();
  }

  /** An editor reads the selection whenever it likes, so rich text only looks selected. */
  function highlight(element: Element): void {
    const root = element.getRootNode() as Document;
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(`::highlight(${HIGHLIGHT}) { background-color: rgb(51 136 255 / 0.4) }`);
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
    const range = document.createRange();
    range.selectNodeContents(element);
    CSS.highlights.set(HIGHLIGHT, new Highlight(range));
    restore = () => {
      CSS.highlights.delete(HIGHLIGHT);
      root.adoptedStyleSheets = root.adoptedStyleSheets.filter((other) => other !== sheet);
    };
  }

  /** An empty editor often holds a placeholder, which cannot be edited. */
  function hasEditableText(element: Element): boolean {
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const { data, parentElement } = walker.currentNode as Text;
      if (parentElement?.isContentEditable && /[^\s\u200b]/.test(data)) return true;
    }
    return false;
  }

  return {
    /** For an element that takes text and has the focus. Returns false if there is nothing to select. */
    async selectOldText(element: Element): Promise<boolean> {
      const field = targets.controlOf(element);
      const isField = field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement;
      if (isField ? !field.value || field !== watcher.focused() : !hasEditableText(field)) return false;
      if (isField) await selectValue(field);
      else highlight(field);
      return true;
    },

    /** The element only selects the frame. */
    async deselectOldText(_: Element): Promise<void> {
      await restore?.();
      restore = undefined;
    },
  };
}
