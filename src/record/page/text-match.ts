import type { Rect } from '../../util/geometry';
import type { ChangeWatcher } from './change-watcher';
import type { Ink } from './ink';
import type { Names } from './names';
import type { Roles } from './roles';

/** One text of an assertion, as Playwright's protocol has it. */
export interface ExpectedText {
  string?: string;
  regexSource?: string;
  regexFlags?: string;
  ignoreCase?: boolean;
}

/** The fields of an assertion event, in the CSS pixels of the element's own frame. */
export interface TextMatch {
  match?: Rect;
  words?: Rect;
  /** That of the words, which may be smaller than most of the element's text. */
  fontSize?: number;
  standsOut?: boolean;
  /** With a message that stands out: the rows and list items, with a box if in view. They do not go into the take. */
  items?: { text: string; box?: Rect }[];
}

/** Runs in the page. Finds where an assertion's words are, and whether the page already draws attention to them. */
export function createTextMatch(watcher: ChangeWatcher, roles: Roles, names: Names, ink: Ink) {
  const MAX_CHARACTERS = 200_000;
  const MAX_MATCHES = 20;
  const MAX_ITEMS = 500;
  /** In CSS pixels. A taller item is a card or a part of the layout, and a taller banner is a panel. */
  const TALLEST = { item: 96, banner: 160 };
  /** Out of 255: how far a banner's colour is from the colour behind it, in hue or in brightness. */
  const BANNER_CONTRAST = { hue: 12, brightness: 70 };
  const ITEM = /^(row|listitem|option|treeitem)$/;
  const PROMINENT = /^(heading|alert|status|tooltip)$/;

  interface Piece {
    node: Text;
    parent: Element;
    /** Where the node's text begins in the element's. */
    start: number;
  }

  interface Found {
    box: Rect;
    words: Rect;
    /** The item that holds the words, or else their nearest element. */
    holder: Element;
    isNew: boolean;
    fontSize?: number;
  }

  const hasRole = (element: Element, pattern: RegExp): boolean => pattern.test(roles.roleOf(element) ?? '');
  const heightOf = (element: Element): number => element.getBoundingClientRect().height;

  function readText(root: Element): { text: string; pieces: Piece[] } {
    const pieces: Piece[] = [];
    let text = '';
    function visit(parent: Element): void {
      if (parent.matches('script, style, noscript')) return;
      for (const node of watcher.childrenOf(parent)) {
        if (text.length > MAX_CHARACTERS) return;
        if (node instanceof Element) visit(node);
        else if (node instanceof Text) {
          pieces.push({ node, parent, start: text.length });
          text += node.data;
        }
      }
    }
    visit(root);
    return { text, pieces };
  }

  /** A space matches any white space, or none, which is all that lies between two blocks. */
  function toPattern({ string, regexSource, regexFlags = '', ignoreCase }: ExpectedText): RegExp {
    const flags = `${regexFlags.replace(/[gi]/g, '')}g${(ignoreCase ?? regexFlags.includes('i')) ? 'i' : ''}`;
    if (string === undefined) return new RegExp(regexSource ?? '', flags);
    const words = string
      .replace(/[\u200b\u00ad]/g, '')
      .trim()
      .split(/\s+/)
      .map((word) => [...word].map((letter) => letter.replace(/[\\^$.*+?()[\]{}|]/, '\\$&')))
      .map((letters) => letters.join('[\\u200b\\u00ad]*'));
    return new RegExp(words.join('[\\s\\u200b\\u00ad]*'), flags);
  }

  function visibleBoxes({ node, parent, start }: Piece, from: number, to: number): Rect[] {
    if (parent instanceof HTMLOptionElement) return ink.piecesOf(parent).map(({ box }) => box);
    const drawn = watcher.lineage(parent).find((each) => getComputedStyle(each).display !== 'contents');
    if (drawn?.checkVisibility?.({ opacityProperty: true, visibilityProperty: true }) === false) return [];
    const range = document.createRange();
    range.setStart(node, Math.max(0, from - start));
    range.setEnd(node, Math.min(node.length, to - start));
    if (!range.toString().trim()) return [];
    return [...range.getClientRects()].flatMap((box) => ink.visiblePart(box, parent) ?? []);
  }

  function locate(pieces: Piece[], from: number, to: number): Found | undefined {
    const touched = pieces.filter(({ node, start }) => start < to && start + node.length > from);
    if (touched.some(({ parent }) => names.isMarkedCovered(parent))) return undefined;
    const shown = touched.flatMap((piece) => visibleBoxes(piece, from, to).map((box) => ({ ...piece, box })));
    const [first = [], last = []] = [shown[0], shown.at(-1)].map(
      (each) => each && watcher.lineage(each.parent),
    );
    const common = first.filter((element) => last.includes(element));
    const words = ink.union(shown.map(({ box }) => box));
    if (!words || !common[0]) return undefined;
    const isNew = common.slice(0, 4).some(watcher.cameFromLastAction);
    const item = common.find((element) => hasRole(element, ITEM) && heightOf(element) <= TALLEST.item);
    const box = item && ink.visiblePart(item.getBoundingClientRect(), item);
    const fontSize = ink.fontSizeOf(shown.map(({ box, parent }) => ({ kind: 'text', box, element: parent })));
    return {
      words,
      isNew,
      fontSize,
      ...(item && box ? { box, holder: item } : { box: words, holder: common[0] }),
    };
  }

  /** The places in view where the element has the text: one for each item, however often that holds it. */
  function findAll(element: Element, expected: ExpectedText): Found[] {
    const { text, pieces } = readText(element);
    const places = new Map<string, Found>();
    let count = 0;
    for (const { index, 0: words } of text.matchAll(toPattern(expected))) {
      if (count++ >= MAX_MATCHES) break;
      const found = locate(pieces, index, index + words.length);
      if (found) places.set(JSON.stringify(found.box), found);
    }
    return [...places.values()];
  }

  /** Of several places, only one that the last action alone made can be told to be the result. */
  function choose(places: Found[]): Found | undefined {
    const likely = places.length > 1 ? places.filter(({ isNew }) => isNew) : places;
    return likely.length === 1 ? likely[0] : undefined;
  }

  /** The background colour of the first of `lineage`, laid over those behind it. */
  function colorOf(lineage: Element[]): number[] {
    const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
    if (!context) return [];
    const isDark = getComputedStyle(document.documentElement).colorScheme === 'dark';
    const colors = lineage.map((element) => getComputedStyle(element).backgroundColor);
    for (const color of [...colors, isDark ? '#121212' : '#ffffff'].reverse()) {
      context.fillStyle = color;
      context.fillRect(0, 0, 1, 1);
    }
    return [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
  }

  function standsOut(holder: Element): boolean {
    const lineage = watcher.lineage(holder);
    if (lineage.some((element) => hasRole(element, PROMINENT))) return true;
    // One item of a list is as hard to find in a dialog as anywhere.
    if (!hasRole(holder, ITEM) && lineage.some((element) => hasRole(element, /dialog$/))) return true;
    const panel = lineage.findIndex((each) => each.matches('html, body') || heightOf(each) > TALLEST.banner);
    const floats = (element: Element): boolean => getComputedStyle(element).position === 'fixed';
    if (lineage.slice(0, panel).some(floats)) return true;
    const behind = colorOf(lineage.slice(panel));
    const shifts = colorOf(lineage).map((channel, index) => channel - (behind[index] ?? channel));
    const [least, most] = [Math.min(...shifts), Math.max(...shifts)];
    return most - least >= BANNER_CONTRAST.hue || Math.abs(most + least) / 2 >= BANNER_CONTRAST.brightness;
  }

  /** As Playwright does, gives each text to the next element that has it. */
  function findInOrder(elements: Element[], texts: ExpectedText[]): Found[] {
    const found: Found[] = [];
    let next = 0;
    for (const element of elements) {
      const expected = texts[next];
      if (!expected) break;
      const places = findAll(element, expected);
      if (places.length > 0 || elements.length === texts.length) next++;
      const place = choose(places);
      if (place) found.push(place);
    }
    return found;
  }

  function itemsBeside(message: Element): TextMatch['items'] {
    const all = watcher
      .roots()
      .flatMap((root) => [...root.querySelectorAll('tr, li, [role=row], [role=listitem]')]);
    return all.slice(0, MAX_ITEMS).flatMap((item) => {
      if (item.contains(message) || message.contains(item) || heightOf(item) > TALLEST.item) return [];
      if (item.checkVisibility?.({ visibilityProperty: true }) === false) return [];
      const { pieces } = readText(item);
      if (pieces.some(({ parent }) => names.isMarkedCovered(parent))) return [];
      const text = pieces.map(({ node }) => node.data).join(' ');
      return { text, box: ink.visiblePart(item.getBoundingClientRect(), item) };
    });
  }

  return {
    /** Which of a list's elements stands for it: the first if that is in view, or else a new one, or any in view. */
    chooseShown(elements: Element[]): number {
      const isInView = (element: Element): boolean =>
        ink.visiblePart(element.getBoundingClientRect(), element) !== undefined;
      const isNew = (element: Element): boolean =>
        watcher.lineage(element).slice(0, 4).some(watcher.cameFromLastAction);
      const fresh = elements.filter(isNew);
      const added = fresh.length < elements.length ? (fresh.findLast(isInView) ?? fresh.at(-1)) : undefined;
      const shown = elements.find(isInView);
      const chosen = shown === elements[0] && (!added || isInView(added)) ? shown : (added ?? shown);
      return chosen ? elements.indexOf(chosen) : 0;
    },

    matchText(elements: Element[], texts: ExpectedText[]): TextMatch {
      try {
        const found = findInOrder(elements, texts);
        const holder = found[0]?.holder ?? elements[0];
        const isMessage = holder && standsOut(holder);
        return {
          match: ink.union(found.map(({ box }) => box)),
          words: ink.union(found.map(({ words }) => words)),
          ...(found[0]?.fontSize && { fontSize: found[0].fontSize }),
          standsOut: isMessage,
          items: holder && isMessage ? itemsBeside(holder) : undefined,
        };
      } catch {
        // The page may have replaced a built-in, and a trace may hold a pattern that does not compile.
        return {};
      }
    },
  };
}
