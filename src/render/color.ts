import { createCanvas } from '@napi-rs/canvas';

type Rgb = [red: number, green: number, blue: number];

/** Any CSS colour, with each channel from 0 to 1. */
function toRgb(color: string): Rgb {
  const context = createCanvas(1, 1).getContext('2d', { alpha: false });
  context.fillStyle = color;
  context.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0] = context.getImageData(0, 0, 1, 1).data;
  return [red / 255, green / 255, blue / 255];
}

/** White or near-black, whichever reads better on `background`. */
export function readableTextColor(background: string): string {
  const [red, green, blue] = toRgb(background);
  const luminance = 0.2126 * red ** 2.2 + 0.7152 * green ** 2.2 + 0.0722 * blue ** 2.2;
  return luminance > 0.36 ? '#14161c' : '#ffffff';
}

/** The colour with `share` of white mixed in. */
export function lighten(color: string, share: number): string {
  const channels = toRgb(color).map((channel) => Math.round(255 * (channel + (1 - channel) * share)));
  return `rgb(${channels.join(', ')})`;
}

/** The hue in degrees, and how far the colour is from grey, from 0 to 1. */
export function hueAndChroma(color: string): { hue: number; chroma: number } {
  const [red, green, blue] = toRgb(color);
  const hue = (Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) * 180) / Math.PI;
  return { hue, chroma: Math.max(red, green, blue) - Math.min(red, green, blue) };
}
