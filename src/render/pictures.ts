import { isDeepStrictEqual } from 'node:util';
import { createCanvas, type Image, type SKRSContext2D } from '@napi-rs/canvas';
import type { Edit } from '../direct/edit';
import type { PictureSource } from '../take/picture-sources';
import { grow, intersection, type Rect, sizeToRect } from '../util/geometry';
import { type Drawable, decodeImage, freePixels } from './images';
import { SharpCopy } from './sharp-copy';
import { SHARPEN_REACH } from './sharpen';

const PATCHES_KEPT = 8;
/** Beyond the newest two, patches are kept only up to this many pixels in all. */
const PATCH_PIXELS_KEPT = 1_000_000;
/** A frame of a scroll is made from the captured frames before and after it. */
const SCROLL_IMAGES_KEPT = 2;

/** A whole picture, or a canvas on which patches have been laid over one. */
interface LoadedPicture {
  /** The picture that it shows now. */
  id: string;
  content: Image | SKRSContext2D;
  sharp: SharpCopy;
}

function copyToCanvas(image: Image): SKRSContext2D {
  const context = createCanvas(image.width, image.height).getContext('2d', { alpha: false });
  context.drawImage(image, 0, 0);
  return context;
}

/** A canvas puts off drawing, and holds on to its images, until it is read. */
function finishDrawing(context: SKRSContext2D): void {
  context.getImageData(0, 0, 1, 1);
}

/** Builds a take's pictures from their patches and pieces, sharpens their canvases, and keeps only the last few in memory. */
export class Pictures {
  private loaded: LoadedPicture[] = [];
  private readonly patches = new Map<string, Image>();
  private readonly scrollImages = new Map<string, Image>();

  constructor(
    private readonly sources: Edit['pictures'],
    private readonly blob: (id: string) => Promise<Uint8Array>,
    /** The most windows that one frame shows. */
    private readonly windows = 1,
  ) {}

  async get(id: string): Promise<Drawable> {
    const chain = this.patchChain(id);
    const [wholeId = id] = chain;
    const usable = this.loaded.filter((picture) => chain.includes(picture.id));
    const picture = usable.sort((a, b) => chain.indexOf(b.id) - chain.indexOf(a.id))[0] ?? {
      id: wholeId,
      content: await this.whole(wholeId),
      sharp: new SharpCopy(),
    };
    this.loaded = [picture, ...this.loaded.filter((other) => other !== picture)];
    // One more than the windows, because a dissolve shows two pictures of one.
    this.keep(this.windows + 1);

    for (const patchId of chain.slice(chain.indexOf(picture.id) + 1)) {
      const { content } = picture;
      const { image, rect } = await this.patch(patchId);
      const context = 'canvas' in content ? content : copyToCanvas(content);
      context.globalAlpha = this.source(patchId).patch?.opacity ?? 1;
      context.drawImage(image, rect.x, rect.y);
      finishDrawing(context);
      picture.sharp.notePatch(rect);
      Object.assign(picture, { id: patchId, content: context });
      this.freeIfUnused(content);
    }
    const captured = 'canvas' in picture.content ? picture.content.canvas : picture.content;
    const { canvases } = this.source(id);
    if (canvases) return picture.sharp.update(captured, canvases);
    picture.sharp.free();
    return captured;
  }

  /** Frees all but the `count` pictures that were asked for last. */
  keep(count: number): void {
    for (const { content, sharp } of this.loaded.splice(count)) {
      sharp.free();
      this.freeIfUnused(content);
    }
  }

  /** Where two pictures may differ, in their own pixels. Unknown unless `after` is `before` with a few patches. */
  async difference(before: string, after: string): Promise<Rect[] | undefined> {
    const chain = this.patchChain(after);
    const added = chain.slice(chain.indexOf(before) + 1);
    if (!chain.includes(before) || added.length > PATCHES_KEPT) return undefined;
    const { canvases } = this.source(after);
    if (!isDeepStrictEqual(canvases, this.source(before).canvases)) return undefined;
    const rects: Rect[] = [];
    for (const id of added) rects.push((await this.patch(id)).rect);
    if (!canvases) return rects;
    const picture = await this.get(after);
    if (this.loaded[0]?.sharp.isDoubled) return undefined;
    return rects.flatMap((rect) => intersection(grow(rect, SHARPEN_REACH), sizeToRect(picture)) ?? []);
  }

  private freeIfUnused(content: LoadedPicture['content']): void {
    const used = [...this.loaded.map((picture) => picture.content), ...this.scrollImages.values()];
    if (!used.includes(content)) freePixels('canvas' in content ? content.canvas : content);
  }

  private source(id: string): PictureSource {
    const source = this.sources[id];
    if (!source) throw new Error(`The edit has no picture ${id}.`);
    return source;
  }

  /** The ids of the whole picture and of each patch over it, in order, ending with `id`. */
  private patchChain(id: string): string[] {
    const chain = [id];
    for (let patch = this.source(id).patch; patch; patch = this.source(patch.base).patch)
      chain.push(patch.base);
    return chain.reverse();
  }

  private async decode(blobId: string): Promise<Image> {
    return decodeImage(await this.blob(blobId), 'a picture of the take');
  }

  private async whole(id: string): Promise<LoadedPicture['content']> {
    const { image, pieces } = this.source(id);
    if (!pieces) return this.scrollImages.get(image) ?? this.decode(image);
    const context = copyToCanvas(await this.scrollImage(image));
    for (const { image: blobId, from, to } of pieces) {
      const { x, y, width, height } = from;
      context.drawImage(await this.scrollImage(blobId), x, y, width, height, to.x, to.y, width, height);
    }
    finishDrawing(context);
    return context;
  }

  private async scrollImage(blobId: string): Promise<Image> {
    const image = this.scrollImages.get(blobId) ?? (await this.decode(blobId));
    this.scrollImages.delete(blobId);
    this.scrollImages.set(blobId, image);
    for (const oldest of [...this.scrollImages.keys()].slice(0, -SCROLL_IMAGES_KEPT))
      this.scrollImages.delete(oldest);
    return image;
  }

  private async patch(id: string): Promise<{ image: Image; rect: Rect }> {
    const image = this.patches.get(id) ?? (await this.decode(this.source(id).image));
    this.patches.delete(id);
    this.patches.set(id, image);
    let pixels = 0;
    for (const [age, [patchId, kept]] of [...this.patches].reverse().entries()) {
      pixels += kept.width * kept.height;
      if (age < 2 || (age < PATCHES_KEPT && pixels <= PATCH_PIXELS_KEPT)) continue;
      this.patches.delete(patchId);
      freePixels(kept);
    }
    const { x = 0, y = 0 } = this.source(id).patch ?? {};
    return { image, rect: { x, y, width: image.width, height: image.height } };
  }
}
