import type { SKRSContext2D } from '@napi-rs/canvas';
import type { Address } from '../../direct/edit';
import { designScale } from '../../direct/layout';
import type { LayerSprite } from '../../direct/sprite';
import { grow, type Rect, rectAround, rectCenter, type Size } from '../../util/geometry';
import { isDarkPage } from '../dark-page';
import { drawLabel, labelWidth } from '../label';
import type { Layer } from '../layer';
import type { Pictures } from '../pictures';
import { fillCircle, fillRound, strokeRound } from '../shapes';
import { type Brand, THEMES } from '../theme';
import { drawPhoneBody } from './phone';
import { SHADOW_REACH, Shadow } from './shadow';

type Device = LayerSprite<'device'>;
type Theme = (typeof THEMES)['light'];

const WINDOW_BUTTON_COLORS = ['#ff5f57', '#febc2e', '#28c840'];
/** A shadow does not show on a dark opener, so a popup has a light edge. */
const POPUP_EDGE = 'rgba(255, 255, 255, 0.4)';
/** The title keeps this far from both ends of the bar. */
const TITLE_INSET = 96;
const ADDRESS = { width: 620, height: 28, padding: 16, font: { sizePx: 16, weight: 450 } };

/** The host, and the path in a fainter colour, in the middle of a field that grows to hold them. */
function drawAddress(context: SKRSContext2D, { host, path }: Address, room: Rect, theme: Theme): void {
  const { padding, height, font } = ADDRESS;
  const hostWidth = labelWidth(context, host, font);
  const width = Math.min(hostWidth + labelWidth(context, path, font), room.width - 2 * padding);
  if (width <= 0) return;
  const fieldWidth = Math.min(Math.max(ADDRESS.width, width + 2 * padding), room.width);
  fillRound(context, rectAround(rectCenter(room), { width: fieldWidth, height }), 8, theme.field);
  const text = rectAround(rectCenter(room), { width, height });
  drawLabel(context, host, text, { ...font, color: theme.text, align: 'left' });
  const rest = { ...text, x: text.x + hostWidth, width: width - hostWidth };
  if (rest.width > 0) drawLabel(context, path, rest, { ...font, color: theme.mutedText, align: 'left' });
}

function drawWindowBar(
  context: SKRSContext2D,
  { layout, title, address }: Device,
  unit: number,
  theme: Theme,
): void {
  const { outline, page } = layout;
  context.translate(outline.x, outline.y);
  context.scale(unit, unit);
  const bar = { x: 0, y: 0, width: outline.width / unit, height: (page.y - outline.y) / unit };
  const radius = Math.min(layout.radius / unit, bar.height);
  // The bar reaches under the page, so that no backdrop shows through their shared edge.
  fillRound(context, { ...bar, height: bar.height + 2 / unit }, [radius, radius, 0, 0], theme.bar);
  context.fillStyle = theme.line;
  context.fillRect(0, bar.height - 1, bar.width, 1);
  for (const [index, color] of WINDOW_BUTTON_COLORS.entries()) {
    fillCircle(context, { x: 24 + index * 22, y: bar.height / 2 }, 6.5, color);
  }
  if (address) drawAddress(context, address, grow(bar, -TITLE_INSET, 0), theme);
  else
    drawLabel(context, title, grow(bar, -TITLE_INSET, 0), {
      sizePx: 15,
      weight: 500,
      color: theme.mutedText,
    });
}

export function deviceLayer(size: Size, brand: Brand, pictures: Pictures): Layer<Device> {
  const shadow = new Shadow();
  const unitAt = ({ zoom }: Device): number => designScale(size) * zoom;
  const darkPictures = new Map<string, boolean>();

  async function hasDarkBar({ dark, lookPicture }: Device): Promise<boolean> {
    if (dark || brand.theme === 'dark') return true;
    if (!lookPicture) return false;
    const isDark = darkPictures.get(lookPicture) ?? isDarkPage(await pictures.get(lookPicture));
    darkPictures.set(lookPicture, isDark);
    return isDark;
  }

  return {
    bounds: (sprite) => grow(sprite.layout.outline, SHADOW_REACH * unitAt(sprite)),

    async damage(before, after) {
      if (JSON.stringify(before.layout) !== JSON.stringify(after.layout)) return undefined;
      const { outline, page } = after.layout;
      return [{ ...outline, height: page.y - outline.y }];
    },

    async draw(context, sprite) {
      const { style, outline, radius } = sprite.layout;
      if (style === 'none') return;
      const unit = unitAt(sprite);
      shadow.draw(context, outline, radius, unit);
      if (style === 'phone') {
        drawPhoneBody(context, sprite.layout);
        return;
      }
      strokeRound(context, outline, radius, sprite.isPopup ? POPUP_EDGE : THEMES[brand.theme].line, 2 * unit);
      if (style !== 'window') return;
      drawWindowBar(context, sprite, unit, THEMES[(await hasDarkBar(sprite)) ? 'dark' : 'light']);
    },
  };
}
