import { createCanvas } from '@napi-rs/canvas';
import { createRenderer } from '../../src/render/renderer';
import { hashBlob } from '../../src/take/archive';
import { Script, stageTake } from '../direct/staging';
import { Frame } from '../support/frame';

export function png(width, height, paint) {
  const canvas = createCanvas(width, height);
  const context = canvas.getContext('2d');
  if (typeof paint === 'string') {
    context.fillStyle = paint;
    context.fillRect(0, 0, width, height);
  } else paint(context);
  return canvas.encodeSync('png');
}

function frameOf(renderer, { width, height }) {
  const rgba = renderer.pixels({ x: 0, y: 0, width, height });
  const rgb = Buffer.alloc(width * height * 3);
  for (let from = 0, to = 0; to < rgb.length; from += 4, to += 3) {
    rgb[to] = rgba[from];
    rgb[to + 1] = rgba[from + 1];
    rgb[to + 2] = rgba[from + 2];
  }
  return new Frame(width, height, rgb);
}

async function shoot({ edit, options }, blobs) {
  const blob = async (id) => blobs.get(id);
  const open = () => createRenderer({ edit, options, sources: { blob, clipFrame: blob } });
  const renderer = await open();
  const frame = async (index, through = renderer) => {
    await through.draw(index < 0 ? edit.frameCount + index : Math.floor(index));
    return frameOf(through, options.size);
  };
  /** What `measure` finds in every `step`th frame. */
  const scan = async (measure, { from = 0, to = edit.frameCount, step = 1 } = {}) => {
    const found = [];
    for (let index = from; index < to; index += step) found.push(measure(await frame(index)));
    return found;
  };
  return { edit, renderer, frame, scan, open };
}

export const shootTake = (take, blobs, options) => shoot(stageTake({ take }, options), blobs);

/** The colour of the blank page in `Film.paint`. Nothing else in a video has it. */
export const PAPER = [255, 255, 190];

/** A script whose pictures are real: `look` is a colour, or paints at twice the viewport's size. */
export class Film extends Script {
  blobs = new Map();

  blob(bytes) {
    const id = hashBlob(bytes);
    this.blobs.set(id, bytes);
    return id;
  }

  show(look, cause = 'navigation') {
    const image = this.blob(png(2 * this.viewport.width, 2 * this.viewport.height, look));
    return this.add({ type: 'footage', cause, frames: [this.picture([this.whole()], { image })] });
  }

  patch(rect, color) {
    const image = this.blob(png(2 * rect.width, 2 * rect.height, color));
    const patch = { base: this.pictures.length - 1, x: 2 * rect.x, y: 2 * rect.y };
    return this.add({ type: 'footage', cause: 'result', frames: [this.picture([rect], { image, patch })] });
  }

  /** A picture of coloured boxes, given as `[box, colour]`, on blank page. */
  paint(parts, changed = [this.whole()]) {
    const bytes = png(this.viewport.width, this.viewport.height, (context) => {
      for (const [{ x, y, width, height }, color] of [[this.whole(), PAPER], ...parts]) {
        context.fillStyle = `rgb(${color})`;
        context.fillRect(x, y, width, height);
      }
    });
    return this.picture(changed, { image: this.blob(bytes) });
  }

  showParts(parts, cause = 'navigation', changed?) {
    return this.add({ type: 'footage', cause, frames: [this.paint(parts, changed)] });
  }

  shoot(options = {}) {
    return shoot(this.stage({ size: { width: 640, height: 360 }, ...options }), this.blobs);
  }
}
