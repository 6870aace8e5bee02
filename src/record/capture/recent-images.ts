/** Keeps the images that the last pictures are made of, so that their pixels can be read without a screenshot. */
import { createCanvas, type Image, loadImage } from '@napi-rs/canvas';
import type { Picture } from '../../take/schema';
import { contains, intersection, type Rect } from '../../util/geometry';
import type { Pixels } from '../../util/pixel-diff';

export class RecentImages {
  private readonly images = new Map<string, { png: Buffer; decoded?: Promise<Image> }>();

  constructor(private readonly pictures: readonly Picture[]) {}

  /** Forgets the images that the last two pictures do not need. Returns `id`. */
  add(id: string, png: Buffer): string {
    const layers = this.pictures.slice(-2).flatMap((picture) => this.layersOf(picture));
    const needed = new Set(layers.map(({ image }) => image));
    for (const old of this.images.keys()) if (!needed.has(old)) this.images.delete(old);
    this.images.set(id, { png });
    return id;
  }

  /** `part` is in pixels at `scale`. Returns `undefined` if the picture is not at hand at that scale. */
  async read(picture: Picture, part: Rect, scale: number): Promise<Pixels | undefined> {
    const context = createCanvas(part.width, part.height).getContext('2d');
    context.globalCompositeOperation = 'destination-over';
    for (const { image, patch, viewport } of this.layersOf(picture)) {
      const entry = this.images.get(image);
      if (!entry) return undefined;
      const size = { width: entry.png.readUInt32BE(16), height: entry.png.readUInt32BE(20) };
      const place = { x: patch?.x ?? 0, y: patch?.y ?? 0, ...size };
      if (!patch && Math.abs(size.width - viewport.width * scale) > 1) return undefined;
      if (!intersection(place, part)) continue;
      entry.decoded ??= loadImage(entry.png);
      context.drawImage(await entry.decoded, place.x - part.x, place.y - part.y);
      if (contains(place, part)) break;
    }
    const { width, height } = part;
    const { buffer, byteOffset } = context.getImageData(0, 0, width, height).data;
    return { width, height, data: new Uint32Array(buffer, byteOffset, width * height) };
  }

  /** The picture, then those that it lies on. */
  private layersOf(picture: Picture): Picture[] {
    const layers = [];
    for (
      let layer: Picture | undefined = picture;
      layer;
      layer = layer.patch && this.pictures[layer.patch.base]
    )
      layers.push(layer);
    return layers;
  }
}
