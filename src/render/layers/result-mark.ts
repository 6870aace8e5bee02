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
const TINT_OPACITY = { light: 0.06, dark: 0.1, vivid: 0 };
/** On a dark page, this much white is mixed into the brand's colour. */
const DARK_PAGE_WHITE = 0.45;
/** Out of 255: the ring is white on a colour whose channels differ by more than `spread`, unless it is too bright for that. */
const VIVID = { spread: 70, brightest: 200 };
const SAMPLES = 8;

type Ground = keyof typeof TINT_OPACITY;

function isVividColor(channels: readonly number[]): boolean {
  const [least, most] = [Math.min(...channels), Math.max(...channels)];
  return most - least > VIVID.spread && (channels[1] ?? 0) < VIVID.brightest;
}

export function markLayer(pictures: Pictures, brand: Brand): Layer<Mark> {
  const colors = { light: brand.color, dark: lighten(brand.color, DARK_PAGE_WHITE), vivid: '#ffffff' };
  const sample = createCanvas(SAMPLES, SAMPLES).getContext('2d');
  let known: { key: string; ground: Ground } = { key: '', ground: 'light' };

  async function groundOf({ picture: id, box, layout }: Mark): Promise<Ground> {
    const key = JSON.stringify([id, box]);
    if (key === known.key) return known.ground;
    const picture = await pictures.get(id);
    const scale = picture.width / layout.viewport.width;
    const { x, y, width, height } = box;
    sample.drawImage(picture, x * scale, y * scale, width * scale, height * scale, 0, 0, SAMPLES, SAMPLES);
    const { data } = sample.getImageData(0, 0, SAMPLES, SAMPLES);
    const total = data.reduce((sum, value, at) => (at % 4 === 3 ? sum : sum + value), 0);
    const isVivid = [x, x + width].every((cornerX) =>
      [y, y + height].every((cornerY) => {
        sample.drawImage(picture, Math.floor(cornerX * scale), Math.floor(cornerY * scale), 1, 1, 0, 0, 1, 1);
        return isVividColor([...sample.getImageData(0, 0, 1, 1).data.slice(0, 3)]);
      }),
    );
    const brightness = total / (3 * SAMPLES ** 2);
    known = { key, ground: isVivid ? 'vivid' : brightness < 128 ? 'dark' : 'light' };
    return known.ground;
  }

  return {
    bounds: ({ layout, box }) => grow(rectOnStage(layout, grow(box, SETTLE + GLOW.reach + LINE_WIDTH)), 2),
    isDrawnWhole: true,

    async draw(context, mark) {
      const { layout, box, arrival, opacity } = mark;
      const ground = await groundOf(mark);
      const color = colors[ground];
      const scale = pageScale(layout);
      const ring = grow(box, SETTLE * (1 - arrival));
      clipToPage(context, layout);
      context.translate(layout.page.x, layout.page.y);
      context.scale(scale, scale);
      context.globalAlpha = opacity * TINT_OPACITY[ground];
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
