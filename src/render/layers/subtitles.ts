import { createCanvas, type SKRSContext2D } from '@napi-rs/canvas';
import type { LookOptions } from '../../config/look';
import type { SubtitleOptions } from '../../config/subtitles';
import { boxAround, type DrawnCue, STEP_DISC, type SubtitlePosition } from '../../subtitles/band';
import { metricsFor } from '../../subtitles/metrics';
import type { Range } from '../../subtitles/pieces';
import { detectDirection, type TextDirection } from '../../subtitles/writing-system';
import { grow, type Rect, type Size, snapOutward, unionAll } from '../../util/geometry';
import type { Layer } from '../layer';
import { castShadow, drawBox, drawStepDisc } from '../text/box';
import { measureExtents } from '../text/extents';
import { cssFont, SHAPING_LANGUAGE } from '../text/fonts';
import { lineRanges, replaceControlCharacters } from '../text/lines';

export interface SubtitleSprite {
  cue: DrawnCue;
  /** The word being spoken; -1 before the first. */
  wordIndex: number;
  position: SubtitlePosition;
  limitY?: number;
  opacity: number;
}

interface Layout {
  font: string;
  features: string;
  direction: TextDirection;
  box: Rect;
  lines: (Range & { text: string; rect: Rect })[];
}

/** Half the height of Inter's capitals: a baseline this far below a line's middle centres the text. */
const BASELINE_EMS = 0.355;

export function subtitlesLayer(
  size: Size,
  options: SubtitleOptions,
  brand: LookOptions['brand'],
): Layer<SubtitleSprite> {
  const metrics = metricsFor(size, options);
  const hasOwnFont = options.font !== undefined || options.fontFile !== undefined;
  const { font: family, fontFile: file } = hasOwnFont ? options : brand;
  const measuringContext = createCanvas(1, 1).getContext('2d');
  measuringContext.lang = SHAPING_LANGUAGE;
  let latest: { key: string; layout: Layout } | undefined;

  function layOut({ cue: { text, step, side }, position, limitY }: SubtitleSprite): Layout {
    const key = `${position} ${limitY} ${step} ${side} ${text}`;
    if (latest?.key === key) return latest.layout;
    const font = cssFont({ sizePx: metrics.fontPx, weight: options.fontWeight, family, file }, text);
    // Inter would draw a typed `-->` as an arrow.
    const features = /[<>]/.test(text) ? '"calt" 0' : 'normal';
    measuringContext.font = font;
    measuringContext.fontFeatureSettings = features;
    const direction = detectDirection(text);
    const discPx = step ? STEP_DISC.room * metrics.fontPx : 0;
    const measured = lineRanges(measuringContext, text, metrics.maxTextWidthPx - discPx).map((range) => {
      const line = replaceControlCharacters(text.slice(range.from, range.to));
      return { ...range, text: line, width: measuringContext.measureText(line).width };
    });
    const widthPx = Math.max(...measured.map(({ width }) => width));
    const box = boxAround(
      { widthPx, lineCount: measured.length, step, side },
      size,
      metrics,
      position,
      limitY,
    );
    const lines = measured.map(({ width, ...line }, index) => {
      const y = box.y + metrics.paddingYPx + index * metrics.lineHeightPx;
      const free = box.width - 2 * metrics.paddingXPx - discPx - width;
      const x = box.x + metrics.paddingXPx + (direction === 'rtl' ? 0 : discPx) + free * metrics.leftShare;
      return { ...line, rect: { x: Math.round(x), y, width, height: metrics.lineHeightPx } };
    });
    latest = { key, layout: { font, features, direction, box, lines } };
    return latest.layout;
  }

  function rangeRects(line: Layout['lines'][number], direction: TextDirection, stretch: Range): Rect[] {
    const inLine = { from: stretch.from - line.from, to: stretch.to - line.from };
    return measureExtents(measuringContext, line.text, direction, inLine).map(({ left, right }) => ({
      ...line.rect,
      x: line.rect.x + left,
      width: right - left,
    }));
  }

  /** Lines are always drawn whole and then clipped, so that joined letters and spacing hold still from word to word. */
  function drawText(
    context: SKRSContext2D,
    layout: Layout,
    paint: 'fillText' | 'strokeText',
    shown?: Range,
  ): void {
    for (const line of layout.lines) {
      context.save();
      if (shown) {
        const reachPx = paint === 'strokeText' ? metrics.outlinePx : 0;
        context.beginPath();
        for (const rect of rangeRects(line, layout.direction, shown)) {
          const { x, y, width, height } = snapOutward(grow(rect, reachPx, metrics.fontPx), 1);
          context.rect(x, y, width, height);
        }
        context.clip();
      }
      const baseline = Math.round(line.rect.y + line.rect.height / 2 + metrics.fontPx * BASELINE_EMS);
      context[paint](line.text, line.rect.x, baseline);
      context.restore();
    }
  }

  return {
    // Stacked accents, slanted letters and outlines may reach past the box.
    bounds: (sprite) =>
      snapOutward(
        grow(layOut(sprite).box, metrics.outlinePx + metrics.fontPx / 2 + 2 * metrics.shadowBlurPx),
        1,
      ),

    draw(context, sprite) {
      const { text, words } = sprite.cue;
      if (!text.trim()) return;
      const layout = layOut(sprite);
      const word = words?.[sprite.wordIndex];
      let box: Rect | undefined = layout.box;
      let shown: Range | undefined;
      if (options.mode === 'word' && words && sprite.wordIndex < words.length - 1) {
        const spoken = { from: 0, to: word?.to ?? 0 };
        const covered = unionAll(layout.lines.flatMap((line) => rangeRects(line, layout.direction, spoken)));
        box = covered && snapOutward(grow(covered, metrics.paddingXPx, metrics.paddingYPx), 1);
        shown = spoken;
      }
      if (!box) return;

      context.save();
      context.globalAlpha *= sprite.opacity;
      if (options.box) drawBox(context, box, options.box, metrics, options.shadow?.color);
      if (sprite.cue.step) drawStepDisc(context, sprite.cue.step, layout, metrics, brand);
      context.font = layout.font;
      context.lang = SHAPING_LANGUAGE;
      context.fontFeatureSettings = layout.features;
      context.direction = layout.direction;
      context.textAlign = 'left';
      context.textBaseline = 'alphabetic';
      if (options.shadow && !options.box) {
        context.save();
        castShadow(context, options.shadow.color, metrics);
        context.fillStyle = options.color;
        drawText(context, layout, 'fillText', shown);
        context.restore();
      }
      if (metrics.outlinePx > 0) {
        context.strokeStyle = options.outline?.color ?? '#000000';
        context.lineWidth = 2 * metrics.outlinePx;
        context.lineJoin = 'round';
        drawText(context, layout, 'strokeText', shown);
      }
      context.fillStyle = options.color;
      if (options.mode === 'highlight' && word) {
        drawText(context, layout, 'fillText', { from: 0, to: word.from });
        drawText(context, layout, 'fillText', { from: word.to, to: text.length });
        context.fillStyle = options.highlightColor;
        shown = word;
      }
      drawText(context, layout, 'fillText', shown);
      context.restore();
    },
  };
}
