/** The pictures of an open take, as pixels. */
import { createCanvas } from '@napi-rs/canvas';
import type { Edit } from '../direct/edit';
import type { Drawable } from '../render/images';
import { Pictures } from '../render/pictures';
import { hashBlob } from '../take/archive';
import { capturedSource } from '../take/picture-sources';
import type { TakeFile } from '../take/reader';
import type { IgnoredBox, Picture, Take } from '../take/schema';
import { grow, type Rect, type Size, sizeToRect } from '../util/geometry';
import type { Pixels } from '../util/pixel-diff';
import { scaleRect } from './pixels';

const KEPT = 4;

function readPixels(image: Drawable, { x, y, width, height }: Rect): Pixels {
  // Drawing one canvas on another would copy the whole of it.
  const context =
    'getContext' in image ? image.getContext('2d') : createCanvas(width, height).getContext('2d');
  const isCopy = !('getContext' in image);
  if (isCopy) context.drawImage(image, -x, -y);
  const { buffer, byteOffset } = context.getImageData(isCopy ? 0 : x, isCopy ? 0 : y, width, height).data;
  // Shrinking a canvas frees its pixels at once.
  if (isCopy) context.canvas.width = 1;
  return { width, height, data: new Uint32Array(buffer, byteOffset, width * height) };
}

export class TakePictures {
  readonly take: Take;
  /** The take's pictures, and then its stills. */
  private readonly all: (Partial<Picture> & { image: string; ignored?: IgnoredBox[] })[];
  private readonly ids: string[] = [];
  private readonly pictures: Pictures;
  private readonly decoded = new Map<string, Pixels>();

  /** `selectors` are those of `ignoreChanges` that apply. An older take may have boxes for others. */
  constructor(
    file: TakeFile,
    private readonly selectors: string[],
  ) {
    this.take = file.take;
    this.all = [...file.take.pictures, ...(file.take.stills ?? [])];
    const sources: Edit['pictures'] = {};
    for (const picture of this.all) {
      const source = capturedSource(picture, (base) => this.id(base));
      const id = source.patch || source.pieces ? hashBlob(Buffer.from(JSON.stringify(source))) : source.image;
      sources[id] = source;
      this.ids.push(id);
    }
    this.pictures = new Pictures(sources, async (id) => file.blob(id));
  }

  /** Pictures with the same id have the same pixels, in any take. */
  id(index: number): string {
    return this.ids[index] as string;
  }

  async pixels(index: number): Promise<Pixels> {
    const id = this.id(index);
    const pixels = this.decoded.get(id) ?? (await this.decode(id));
    this.decoded.delete(id);
    this.decoded.set(id, pixels);
    for (const oldest of [...this.decoded.keys()].slice(0, -KEPT)) this.decoded.delete(oldest);
    return pixels;
  }

  /** Pixels for each unit of the picture's boxes. */
  scale(index: number, { width }: Pixels): number {
    return width / (this.all[index]?.viewport?.width ?? width);
  }

  /** The boxes of `ignoreChanges`, with room for anti-aliased edges. */
  ignored(index: number, scale = 1): Rect[] {
    const boxes = this.all[index]?.ignored?.filter(({ selector }) => this.selectors.includes(selector)) ?? [];
    return boxes.map((box) => scaleRect(grow(box, 1), scale));
  }

  /** A part of a picture, which is much faster to read than the whole. Undefined unless the picture has this size. */
  async part(index: number, box: Rect, { width, height }: Size): Promise<Pixels | undefined> {
    const image = await this.pictures.get(this.id(index));
    return image.width === width && image.height === height ? readPixels(image, box) : undefined;
  }

  private async decode(id: string): Promise<Pixels> {
    const image = await this.pictures.get(id);
    return readPixels(image, sizeToRect(image));
  }
}
