/** The labels and the size of a shortcut's key caps. Lengths are pixels at 1080p. */
import type { Size } from '../util/geometry';

export interface KeyRow {
  caps: { label: string; width: number }[];
  row: Size;
}

export const CAP_FONT = { sizePx: 28, weight: 600 };
export const CAP = { height: 62, padding: 18, gap: 10, depth: 5, border: 1.5, radius: 13 };

const KEY_LABELS = new Map(
  Object.entries({
    Control: 'Ctrl',
    ControlOrMeta: 'Ctrl',
    Meta: '⌘',
    Shift: '⇧ Shift',
    Enter: 'Enter ↵',
    Escape: 'Esc',
    ' ': 'Space',
    ArrowUp: '↑',
    ArrowDown: '↓',
    ArrowLeft: '←',
    ArrowRight: '→',
    PageUp: 'Page Up',
    PageDown: 'Page Down',
    Backquote: '`',
    Backslash: '\\',
    BracketLeft: '[',
    BracketRight: ']',
    Comma: ',',
    Equal: '=',
    Minus: '-',
    Period: '.',
    Quote: "'",
    Semicolon: ';',
    Slash: '/',
  }),
);

/** What a keyboard has printed on the key that Playwright calls `key`. */
export function keyLabel(key: string): string {
  const name = key.replace(/^(?:Key|Digit|Numpad)(?=.)|(?<=Control|Shift|Alt|Meta)(?:Left|Right)$/, '');
  return KEY_LABELS.get(name) ?? (name.length === 1 ? name.toUpperCase() : name);
}

export function rowOfCaps(labels: readonly string[], measure: (label: string) => number): KeyRow {
  const caps = labels.map((label) => ({
    label,
    width: Math.max(CAP.height, measure(label) + 2 * CAP.padding),
  }));
  const width = caps.reduce((sum, cap) => sum + cap.width + CAP.gap, -CAP.gap);
  return { caps, row: { width, height: CAP.height } };
}
