import { createCanvas } from '@napi-rs/canvas';
import { CAP, CAP_FONT, type KeyRow, keyLabel, rowOfCaps } from '../../direct/key-row';
import { designScale } from '../../direct/layout';
import type { LayerSprite } from '../../direct/sprite';
import { easeOut } from '../../util/easings';
import { grow, lerp, rectAround, type Size } from '../../util/geometry';
import { drawLabel } from '../label';
import type { Layer } from '../layer';
import { fillRound, withShadow } from '../shapes';
import { cssFont, SHAPING_LANGUAGE } from '../text/fonts';
import { replaceControlCharacters } from '../text/lines';

export function keyCapsLayer(size: Size): Layer<LayerSprite<'keyCaps'>> {
  const unit = designScale(size);
  const measuringContext = createCanvas(1, 1).getContext('2d');
  measuringContext.lang = SHAPING_LANGUAGE;

  function layOut(keys: string[]): KeyRow {
    return rowOfCaps(keys.map(keyLabel).map(replaceControlCharacters), (label) => {
      measuringContext.font = cssFont(CAP_FONT, label);
      return measuringContext.measureText(label).width;
    });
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
        drawLabel(context, label, face, { ...CAP_FONT, color: '#1b1e27' });
        x += width + CAP.gap;
      }
    },
  };
}
