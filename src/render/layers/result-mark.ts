/** The ring round a result. It is drawn in the page's own pixels, and zooms with the page. */
import { createCanvas } from '@napi-rs/canvas';
import { pageScale, rectOnStage } from '../../direct/layout';
import type { LayerSprite } from '../../direct/sprite';
import { grow } from '../../util/geometry';
import { lighten } from '../color';
import type { Layer } from '../layer';
import type { Pictures } from '../pictures';
import { fillRound, strokeRound } from '../shapes';
import type { Brand } from '../theme';
import { clipToPage } from './page';

type Mark = LayerSprite<'mark'>;

const RADIUS = 6;
const LINE_WIDTH = 1.5;
/** The ring starts this much larger, and settles on the result. */
const SETTLE = 5;
/** The glow is rings of falling opacity outside the line, which cost less than a blur and leave the text clear. */
const GLOW = { reach: 8, opacity: 0.2 };
const TINT_OPACITY = { light: 0.06, dark: 0.1 };
/** On a dark page, this much white is mixed into the brand's colour. */
const DARK_PAGE_WHITE = 0.45;
const SAMPLES = 8;

export function markLayer(pictures: Pictures, brand: Brand): Layer<Mark> {
  const lightColor = lighten(brand.color, DARK_PAGE_WHITE);
  const sample = createCanvas(SAMPLES, SAMPLES).getContext('2d');
  let known = { key: '', isDark: false };

  async function isOnDark({ picture: id, box, layout }: Mark): Promise<boolean> {
    const key = JSON.stringify([id, box]);
    if (key === known.key) return known.isDark;
    const picture = await pictures.get(id);
    const scale = picture.width / layout.viewport.width;
    const { x, y, width, height } = box;
    sample.drawImage(picture, x * scale, y * scale, width * scale, height * scale, 0, 0, SAMPLES, SAMPLES);
    const { data } = sample.getImageData(0, 0, SAMPLES, SAMPLES);
    const total = data.reduce((sum, value, at) => (at % 4 === 3 ? sum : sum + value), 0);
    known = { key, isDark: total / (3 * SAMPLES ** 2) < 128 };
    return known.isDark;
  }

  return {
    bounds: ({ layout, box }) => grow(rectOnStage(layout, grow(box, SETTLE + GLOW.reach + LINE_WIDTH)), 2),
    isDrawnWhole: true,

    async draw(context, mark) {
      const { layout, box, arrival, opacity } = mark;
      const isDark = await isOnDark(mark);
      const color = isDark ? lightColor : brand.color;
      const scale = pageScale(layout);
      const ring = grow(box, SETTLE * (1 - arrival));
      clipToPage(context, layout);
      context.translate(layout.page.x, layout.page.y);
      context.scale(scale, scale);
      context.globalAlpha = opacity * TINT_OPACITY[isDark ? 'dark' : 'light'];
      fillRound(context, ring, RADIUS, color);
      for (let step = 0; step < GLOW.reach; step++) {
        context.globalAlpha = opacity * GLOW.opacity * (1 - step / GLOW.reach) ** 2.5;
        strokeRound(context, grow(ring, step + 1), RADIUS + step + 1, color, 1);
      }
      context.globalAlpha = opacity * 0.9;
      strokeRound(context, ring, RADIUS, color, LINE_WIDTH);
    },
  };
}
