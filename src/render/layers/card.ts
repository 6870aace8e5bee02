import type { SKRSContext2D } from '@napi-rs/canvas';
import { designScale } from '../../direct/layout';
import type { LayerSprite } from '../../direct/sprite';
import { easeOut } from '../../util/easings';
import { clamp, type Size, sizeToRect } from '../../util/geometry';
import { readableTextColor } from '../color';
import { drawScaled, readImage } from '../images';
import type { Layer } from '../layer';
import { cssFont, directionOf, type Font, fillLine, wrapText } from '../text';
import { type Brand, brandFont } from '../theme';

const TITLE_SIZE = 88;
const DESCRIPTION_SIZE = 38;
const LOGO = { width: 520, height: 112 };
const RISE = 26;

/** One of the things stacked on a card. */
interface Block {
  height: number;
  gapAfter: number;
  draw(top: number): void;
}

/** Shrinks the font until the text takes no more than `room.height`. */
function textBlock(
  context: SKRSContext2D,
  text: string,
  font: Font,
  leading: number,
  room: Size,
  centerX: number,
): Omit<Block, 'gapAfter'> {
  context.font = cssFont(font, text);
  const lines = wrapText(context, text, room.width);
  const lineHeight = font.sizePx * leading;
  if (lines.length * lineHeight > room.height && font.sizePx > 6) {
    return textBlock(context, text, { ...font, sizePx: font.sizePx * 0.88 }, leading, room, centerX);
  }
  return {
    height: lines.length * lineHeight,
    draw(top) {
      context.font = cssFont(font, text);
      for (const [index, line] of lines.entries()) {
        fillLine(
          context,
          line,
          centerX,
          top + (index + 0.5) * lineHeight + font.sizePx * 0.36,
          directionOf(text),
        );
      }
    },
  };
}

export async function cardLayer(size: Size, brand: Brand): Promise<Layer<LayerSprite<'card'>>> {
  const unit = designScale(size);
  const whole = sizeToRect(size);
  const logo = brand.logo === undefined ? undefined : await readImage(brand.logo, 'brand.logo');
  return {
    bounds: () => whole,
    cover: () => whole,

    draw(context, { card, entrance }) {
      const background = card.brandColor ?? brand.color;
      for (const color of ['#000000', background]) {
        context.fillStyle = color;
        context.fillRect(0, 0, size.width, size.height);
      }
      context.fillStyle =
        card.textColor ?? (card.brandColor ? undefined : brand.textColor) ?? readableTextColor(background);
      context.textAlign = 'center';

      const blocks: (Block & { opacity?: number })[] = [];
      if (logo && (card.title || card.description)) {
        const scale = unit * Math.min(LOGO.width / logo.width, LOGO.height / logo.height);
        const [width, height] = [logo.width * scale, logo.height * scale];
        const draw = (y: number): void =>
          drawScaled(context, logo, { x: (size.width - width) / 2, y, width, height });
        blocks.push({ height, gapAfter: 44 * unit, draw });
      }
      const text = (words: string, sizePx: number, weight: number, leading: number, share: number): Block => {
        const font = card.fontFamily
          ? { sizePx: sizePx * unit, weight, family: card.fontFamily }
          : brandFont(brand, sizePx * unit, weight);
        const room = { width: Math.min(size.width * 0.84, 1400 * unit), height: size.height * share };
        return { ...textBlock(context, words, font, leading, room, size.width / 2), gapAfter: 20 * unit };
      };
      if (card.title) blocks.push(text(card.title, card.titleFontSize ?? TITLE_SIZE, 700, 1.15, 0.45));
      if (card.description)
        blocks.push({ ...text(card.description, DESCRIPTION_SIZE, 400, 1.4, 0.22), opacity: 0.82 });

      const total = blocks.reduce((sum, { height, gapAfter }) => sum + height + gapAfter, 0);
      let top = (size.height - total) / 2;
      for (const [index, { height, gapAfter, draw, opacity = 1 }] of blocks.entries()) {
        // Each block starts to appear a little after the one above it.
        const arrival = easeOut(clamp((entrance - 0.12 * (index + 1)) / 0.64, 0, 1));
        context.globalAlpha = opacity * arrival;
        draw(top + RISE * unit * (1 - arrival));
        top += height + gapAfter;
      }
    },
  };
}
