/** Lays labelled pictures out in rows, and encodes the result. */
import { createCanvas } from '@napi-rs/canvas';
import { cssFont } from '../../dist/src/render/text/fonts.js';

const WIDTH = 1200;
const GAP = 12;
const LABEL_HEIGHT = 32;
const QUALITY = 80;

/** A row is a list of `[label, picture]`. Its pictures get one height, at which they fill the width. */
export async function sheet(rows) {
  const aspect = ([, picture]) => picture.width / picture.height;
  const heights = rows.map((row) =>
    Math.floor((WIDTH - GAP * (row.length + 1)) / row.reduce((sum, cell) => sum + aspect(cell), 0)),
  );
  const canvas = createCanvas(
    WIDTH,
    heights.reduce((sum, height) => sum + LABEL_HEIGHT + height + GAP, 0),
  );
  const context = canvas.getContext('2d');
  context.fillStyle = '#e2e2ea';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.fillStyle = '#16161d';
  context.imageSmoothingQuality = 'high';
  let y = 0;
  for (const [index, row] of rows.entries()) {
    let x = GAP;
    for (const cell of row) {
      const [label, picture] = cell;
      const width = Math.round(heights[index] * aspect(cell));
      context.font = cssFont({ sizePx: 17, weight: 600 }, label);
      context.fillText(label, x, y + LABEL_HEIGHT - 9);
      context.drawImage(picture, x, y + LABEL_HEIGHT, width, heights[index]);
      x += width + GAP;
    }
    y += LABEL_HEIGHT + heights[index] + GAP;
  }
  return canvas.encode('webp', QUALITY);
}

/** Encodes one picture, made narrower if it is wider than a sheet. */
export function single(picture) {
  const scale = Math.min(1, WIDTH / picture.width);
  const canvas = createCanvas(Math.round(picture.width * scale), Math.round(picture.height * scale));
  const context = canvas.getContext('2d');
  context.imageSmoothingQuality = 'high';
  context.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return canvas.encode('webp', QUALITY);
}
