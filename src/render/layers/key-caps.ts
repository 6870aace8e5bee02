import { createCanvas } from '@napi-rs/canvas';
import { designScale } from '../../direct/layout';
import type { LayerSprite } from '../../direct/sprite';
import { easeOut } from '../../util/easings';
import { grow, lerp, rectAround, type Size } from '../../util/geometry';
import { drawLabel } from '../label';
import type { Layer } from '../layer';
import { fillRound, withShadow } from '../shapes';
import { cssFont, SHAPING_LANGUAGE } from '../text/fonts';
import { replaceControlCharacters } from '../text/lines';

const FONT = { sizePx: 28, weight: 600 };
const CAP = { height: 62, padding: 18, gap: 10, depth: 5, border: 1.5, radius: 13 };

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
function keyLabel(key: string): string {
  const name = key.replace(/^(?:Key|Digit|Numpad)(?=.)|(?<=Control|Shift|Alt|Meta)(?:Left|Right)$/, '');
  return KEY_LABELS.get(name) ?? (name.length === 1 ? name.toUpperCase() : replaceControlCharacters(name));
}

export function keyCapsLayer(size: Size): Layer<LayerSprite<'keyCaps'>> {
  const unit = designScale(size);
  const measuringContext = createCanvas(1, 1).getContext('2d');
  measuringContext.lang = SHAPING_LANGUAGE;

  function layOut(keys: string[]): { caps: { label: string; width: number }[]; row: Size } {
    const caps = keys.map(keyLabel).map((label) => {
      measuringContext.font = cssFont(FONT, label);
      return {
        label,
        width: Math.max(CAP.height, measuringContext.measureText(label).width + 2 * CAP.padding),
      };
    });
    const width = caps.reduce((sum, cap) => sum + cap.width + CAP.gap, -CAP.gap);
    return { caps, row: { width, height: CAP.height } };
  }

  return {
    isDrawnWhole: true,

    bounds({ keys, center }) {
      const { row } = layOut(keys);
      return grow(rectAround(center, { width: row.width * unit, height: row.height * unit }), 64 * unit);
    },

    draw(context, { keys, center, presence }) {
      const { caps, row } = layOut(keys);
      const scale = unit * lerp(0.9, 1, easeOut(presence));
      context.globalAlpha = presence;
      context.translate(center.x, center.y);
      context.scale(scale, scale);
      const inner = rectAround({ x: 0, y: 0 }, row);
      let { x } = inner;
      for (const { label, width } of caps) {
        const face = { ...inner, x, width, height: CAP.height - CAP.depth };
        withShadow(context, { blur: 20 * unit, drop: 6 * unit, opacity: 0.28 }, () =>
          fillRound(
            context,
            grow({ ...face, height: CAP.height }, CAP.border),
            CAP.radius + CAP.border,
            '#8b92a3',
          ),
        );
        fillRound(context, face, CAP.radius, '#fafbfd');
        drawLabel(context, label, face, { ...FONT, color: '#1b1e27' });
        x += width + CAP.gap;
      }
    },
  };
}
