/** Draws a guide's pictures. Nothing in one depends on its place in the guide or on a font, so its bytes seldom change. */
import { createCanvas, type SKRSContext2D } from '@napi-rs/canvas';
import { readableTextColor } from '../render/color';
import { Pictures } from '../render/pictures';
import { pictureSource } from '../take/picture-sources';
import type { Picture, Take } from '../take/schema';
import { distance, grow, intersection, type Point, type Rect } from '../util/geometry';
import { chooseCrop } from './crop';
import type { Shot } from './guide';

/** Pixels for each CSS pixel. */
export const SCALE = 2;
const MARK = { gap: 5, gapY: 2, radius: 7, width: 3, halo: 6 };
const ARROW_HEAD = 13;
/** Shows where a white page ends on white paper, and a black one on a dark site. */
const BORDER = 'rgba(128, 128, 128, 0.45)';

function traceArrow(context: SKRSContext2D, path: Point[]): void {
  const tip = path.at(-1) as Point;
  for (const [index, { x, y }] of path.entries()) index === 0 ? context.moveTo(x, y) : context.lineTo(x, y);
  const from = path.findLast((point) => distance(point, tip) > ARROW_HEAD);
  if (!from) return;
  for (const turn of [-0.5, 0.5]) {
    const angle = Math.atan2(from.y - tip.y, from.x - tip.x) + turn;
    context.moveTo(tip.x, tip.y);
    context.lineTo(tip.x + ARROW_HEAD * Math.cos(angle), tip.y + ARROW_HEAD * Math.sin(angle));
  }
}

/** Each line has a halo, so that it shows on a page of the brand's own colour. */
function drawMarks(context: SKRSContext2D, { marks, paths }: Shot, crop: Rect, color: string): void {
  context.lineCap = context.lineJoin = 'round';
  context.beginPath();
  for (const mark of marks) {
    // A checkbox's label starts right beside it.
    const gap = mark.width < 24 ? 1 : MARK.gap;
    const box = intersection(grow(mark, gap, Math.min(gap, MARK.gapY)), grow(crop, -MARK.halo / 2));
    if (box) context.roundRect(box.x, box.y, box.width, box.height, MARK.radius);
  }
  for (const path of paths) traceArrow(context, path);
  for (const [style, width] of [
    [readableTextColor(color), MARK.halo],
    [color, MARK.width],
  ] as const) {
    context.strokeStyle = style;
    context.lineWidth = width;
    context.stroke();
  }
}

export class ShotDrawer {
  private readonly pictures: Pictures;

  constructor(
    private readonly take: Take,
    blob: (id: string) => Uint8Array,
    private readonly color: string,
  ) {
    const sources = take.pictures.map((picture, index) => [index, pictureSource(picture, String)]);
    this.pictures = new Pictures(Object.fromEntries(sources), async (id) => blob(id));
  }

  /** All that the PNG depends on, as plain data. */
  describe({ picture, ...marked }: Shot): unknown {
    const layers = [];
    let layer = this.take.pictures[picture];
    for (; layer; layer = layer.patch && this.take.pictures[layer.patch.base])
      layers.push([pictureSource(layer, () => ''), layer.viewport]);
    return [layers, marked, this.color];
  }

  async draw(shot: Shot): Promise<Buffer> {
    const { viewport } = this.take.pictures[shot.picture] as Picture;
    const image = await this.pictures.get(String(shot.picture));
    const crop = chooseCrop(shot, image, viewport);
    const context = createCanvas(crop.width * SCALE, crop.height * SCALE).getContext('2d');
    context.scale(SCALE, SCALE);
    context.translate(-crop.x, -crop.y);
    context.imageSmoothingQuality = image.width === viewport.width * SCALE ? 'low' : 'high';
    context.drawImage(image, 0, 0, viewport.width, viewport.height);
    context.strokeStyle = BORDER;
    context.lineWidth = 2;
    context.strokeRect(crop.x, crop.y, crop.width, crop.height);
    drawMarks(context, shot, crop, this.color);
    return context.canvas.encode('png');
  }

  close(): void {
    this.pictures.keep(0);
  }
}
