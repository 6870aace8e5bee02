/** Tells a page with a dark theme from a light one, also while a dialog's backdrop dims it. */
import { createCanvas } from '@napi-rs/canvas';
import { type Drawable, drawScaled } from './images';

const TILES = { across: 32, down: 18 };
/** In samples. */
const TILE_SIDE = 10;
/**
 * Brightness is the strongest channel, from 0 to 255, so that a vivid blue is not dark. Text moves a tile's mean at
 * least `ofText` away from its background.
 */
const BRIGHTNESS = { dark: 100, light: 180, ofText: 1 };
/** A dark page has a dark background in at least this share of its tiles. */
const DARK_SHARE = 0.8;

interface Tile {
  background: number;
  mean: number;
}

function measureTiles(picture: Drawable): Tile[] {
  const [width, height] = [TILES.across * TILE_SIDE, TILES.down * TILE_SIDE];
  const context = createCanvas(width, height).getContext('2d', { alpha: false });
  drawScaled(context, picture, { x: 0, y: 0, width, height });
  const { data } = context.getImageData(0, 0, width, height);
  return Array.from({ length: TILES.across * TILES.down }, (_, tile) => {
    const corner = TILE_SIDE * (Math.floor(tile / TILES.across) * width + (tile % TILES.across));
    const samples = Uint8Array.from({ length: TILE_SIDE ** 2 }, (_, sample) => {
      const at = 4 * (corner + Math.floor(sample / TILE_SIDE) * width + (sample % TILE_SIDE));
      return Math.max(data[at] ?? 0, data[at + 1] ?? 0, data[at + 2] ?? 0);
    }).sort();
    const mean = samples.reduce((sum, value) => sum + value, 0) / samples.length;
    return { background: samples[samples.length / 2] ?? 0, mean };
  });
}

/** A dimmed light page is dark too, but its text is darker than its background, and its dialog is light. */
export function isDarkPage(picture: Drawable): boolean {
  const tiles = measureTiles(picture);
  const dark = tiles.filter(({ background }) => background < BRIGHTNESS.dark);
  const lightText = dark.filter(({ background, mean }) => mean - background > BRIGHTNESS.ofText);
  const darkText = dark.filter(({ background, mean }) => background - mean > BRIGHTNESS.ofText);
  const light = tiles.filter(({ background }) => background > BRIGHTNESS.light);
  return dark.length >= DARK_SHARE * tiles.length && lightText.length >= darkText.length + light.length;
}
