/** Turns screenshots into the take's pictures, capturing at full scale only what changed. */

import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { LIMITS } from '../../take/limits';
import type { Change, IgnoredBox, Picture } from '../../take/schema';
import { area, grow, intersection, type Rect, sizeToRect, snapOutward, unionAll } from '../../util/geometry';
import { changedRegions, decode, encodePart, isOneColor, type Pixels } from '../../util/pixel-diff';
import type { ScrollLayout } from '../page/scroll-layers';
import { classifyRegion, scaled } from './change-kinds';
import { RecentImages } from './recent-images';
import type { Screenshotter } from './screenshotter';
import {
  describeScrollFrame,
  findScrollPieces,
  type ScrollPicture,
  type ScrollPiece,
  type SkippedSteps,
} from './scroll-pieces';

const MAX_PATCHES = 100;
const REGION_GAP = 24;
/** Motion over a larger share of the page than this is kept at low resolution, until it stops. */
export const FAST_MOTION_SHARE = 0.3;
const WHOLE_PICTURE_SHARE = 0.7;
/** Edges on this grid fall on whole pixels at every scale that is a multiple of an eighth. */
const GRID = 8;

/** Captured pixels, which are kept only if the masks held during the capture. */
export interface PendingPicture {
  screenshotter: Screenshotter;
  image: Buffer;
  changed: Change[];
  lowRes?: { png: Buffer; pixels: Pixels };
  /** The part in CSS pixels, and its position in picture pixels. */
  patch?: { part: Rect; x: number; y: number };
  isLowRes?: boolean;
  /** For a step of a scroll: its pixels, and the pieces of each skipped step before it. */
  scroll?: { captured: ScrollPicture; skipped: ScrollPiece[][] };
}

/** A picture that was not captured: the one before it, with a patch at a position in picture pixels, or without. */
export interface MadePicture extends Pick<Picture, 'changed' | 'caret'> {
  patch?: { image: Buffer; x: number; y: number };
}

export class PictureStore {
  private readonly pictures: Picture[] = [];
  private lastLowRes: PendingPicture['lowRes'];
  /** The last picture, while it is below full scale. It is stored only if the page moves on. */
  private lowResImage: Buffer | undefined;
  /** Parts captured since the last low-resolution screenshot, which is out of date there. */
  private partsSinceLowRes: Rect[] = [];
  private patches = 0;
  private scale = 0;
  private scroll: PendingPicture['scroll'];
  private readonly recent = new RecentImages(this.pictures);

  constructor(private readonly storeImage: (image: Uint8Array) => string) {}

  get isLowRes(): boolean {
    return this.lowResImage !== undefined;
  }

  get lastIndex(): number {
    return this.pictures.length - 1;
  }

  /** Returns `same` if nothing changed since the last picture, and `undefined` if there is nothing to show. */
  async capture(
    screenshotter: Screenshotter,
    { inMotion = false, skipsBlank = false, isScrolling = false },
  ): Promise<PendingPicture | 'same' | undefined> {
    const png = await screenshotter.captureLowRes();
    if (!png) return undefined;
    const last = this.lastLowRes;
    const lowRes = last?.png.equals(png) ? last : { png, pixels: await decode(png) };
    if (skipsBlank && isOneColor(lowRes.pixels)) return undefined;

    const whole = sizeToRect(screenshotter.viewport);
    const { pixels } = lowRes;
    const ratio = pixels.width / whole.width;
    const isComparable = last?.pixels.width === pixels.width && last.pixels.height === pixels.height;
    const old = isComparable && screenshotter.scale === this.scale ? last.pixels : undefined;
    const regions = old && old !== pixels ? changedRegions(old, pixels, REGION_GAP * ratio) : [];
    const boxes = old ? regions.map((region) => scaled(region, 1 / ratio)) : [whole];
    const classify = (): Change[] =>
      old
        ? regions.flatMap((region) => classifyRegion(old, pixels, region, ratio))
        : [{ ...whole, kind: 'appeared' }];
    const bounds = unionAll([...boxes, ...this.partsSinceLowRes]);
    if (!bounds && !this.lowResImage) return 'same';

    const share = boxes.reduce((sum, box) => sum + area(box), 0) / area(whole);
    if (
      screenshotter.captureRegion &&
      inMotion &&
      (share > FAST_MOTION_SHARE || (this.lowResImage && share > FAST_MOTION_SHARE / 4))
    ) {
      // Classifying is slow, and says nothing of content that a scroll has moved.
      const changed = isScrolling ? boxes.map((box): Change => ({ ...box, kind: 'appeared' })) : classify();
      return { screenshotter, lowRes, changed, image: png, isLowRes: true };
    }
    const patch = bounds && this.patchFor(screenshotter, bounds);
    const crop = () => (patch ? encodePart(pixels, scaled(patch.part, ratio)) : png);
    // The changes are classified while the browser draws.
    const [image, changed] = await Promise.all([
      screenshotter.captureRegion ? screenshotter.captureRegion(patch?.part ?? whole) : crop(),
      setImmediate().then(classify),
    ]);
    return image && { screenshotter, lowRes, changed, image, patch };
  }

  /** Captures one part without looking for changes, for when the rest of the picture should stay as it was. */
  async capturePart(screenshotter: Screenshotter, part: Rect): Promise<PendingPicture | 'same' | undefined> {
    const patch = this.patchFor(screenshotter, part);
    if (!patch || !screenshotter.captureRegion) return this.capture(screenshotter, {});
    const image = await screenshotter.captureRegion(patch.part);
    return image && { screenshotter, image, patch, changed: [{ ...part, kind: 'appeared' }] };
  }

  /** Captures a step of a scroll. Returns `undefined` if the skipped steps cannot be made from it and the one before. */
  async captureScroll(
    screenshotter: Screenshotter,
    layout: ScrollLayout,
    between?: SkippedSteps,
  ): Promise<PendingPicture | undefined> {
    const png = await screenshotter.captureLowRes();
    if (!png) return undefined;
    const pixels = await decode(png);
    const captured = { png, pixels, layout, ratio: pixels.width / screenshotter.viewport.width };
    const skipped = between ? findScrollPieces(between, captured) : [];
    if (!skipped || skipped.some((pieces) => pieces.length > LIMITS.pieces)) return undefined;
    return {
      screenshotter,
      image: png,
      lowRes: { png, pixels },
      isLowRes: screenshotter.captureRegion !== undefined,
      // Only a comparison has shown that nothing changed round the port.
      changed: [
        { ...(between ? snapOutward(layout.port, 1) : sizeToRect(screenshotter.viewport)), kind: 'appeared' },
      ],
      scroll: { captured, skipped },
    };
  }

  /** Puts the skipped steps before the step of a scroll that was just kept, and returns that step. */
  completeScroll(): ScrollPicture | undefined {
    if (!this.scroll) return undefined;
    const { captured, skipped } = this.scroll;
    const last = this.pictures.pop() as Picture;
    captured.picture = last;
    const idOf = (step: ScrollPicture) => (step.image ??= this.storeImage(step.png));
    for (const pieces of skipped) {
      const { viewport, changed } = last;
      this.pictures.push({ viewport, changed, ...describeScrollFrame(pieces, captured, idOf) });
    }
    this.pictures.push(last);
    return captured;
  }

  /**
   * Puts a picture between the last two for each share of the way from one to the other, and returns their indexes.
   * Does nothing unless the last picture is a patch on the one before.
   */
  fadeInLast(shares: number[]): number[] | undefined {
    const last = this.pictures.at(-1);
    const patch = last?.patch;
    if (!last || patch?.base !== this.lastIndex - 1) return undefined;
    this.pictures.pop();
    const indexes = shares.map((share, at) => {
      // Each lies on the one before, which shows a share of the patch already.
      const shown = shares[at - 1] ?? 0;
      const opacity = share > shown ? Math.round((1000 * (share - shown)) / (1 - shown)) / 1000 : 0;
      return this.pictures.push({ ...last, patch: { ...patch, base: this.lastIndex, opacity } }) - 1;
    });
    this.pictures.push({ ...last, patch: { ...patch, base: this.lastIndex } });
    this.patches += shares.length;
    return indexes;
  }

  keep({ screenshotter, image, changed, lowRes, patch, isLowRes, scroll }: PendingPicture): void {
    this.scroll = scroll;
    const previous = this.pictures.at(-1);
    const sharpens = this.lowResImage && changed.length === 0;
    if (previous && this.lowResImage) previous.image = this.store(sharpens ? image : this.lowResImage);
    if (!sharpens) {
      const placed = patch && { base: this.lastIndex, x: patch.x, y: patch.y };
      this.pictures.push({
        viewport: screenshotter.viewport,
        image: isLowRes ? '' : this.store(image),
        patch: placed,
        changed,
      });
    }
    this.lowResImage = isLowRes ? image : undefined;
    this.patches = patch ? this.patches + 1 : 0;
    this.scale = screenshotter.scale;
    this.lastLowRes = lowRes ?? this.lastLowRes;
    this.partsSinceLowRes = lowRes || !patch ? [] : [...this.partsSinceLowRes, patch.part];
  }

  /** Adds what was measured to the picture that was just kept. */
  describeLast(measured: Pick<Picture, 'caret' | 'canvases'>): void {
    const last = this.pictures.at(-1);
    if (last) Object.assign(last, measured);
  }

  /** Adds to what the last picture says of the regions that may differ between runs. */
  noteRegions(ignored: IgnoredBox[], varying: Picture['varying']): void {
    const last = this.pictures.at(-1);
    if (!last) return;
    // Outside a part that was captured alone, the picture still shows the elements where they were.
    const stale = this.partsSinceLowRes.length > 0 ? this.pictures.at(-2)?.ignored : undefined;
    const all = [...(last.ignored ?? []), ...(stale ?? []), ...ignored];
    if (all.length > 0) last.ignored = [...new Map(all.map((box) => [JSON.stringify(box), box])).values()];
    if (varying?.length) last.varying = varying;
  }

  /** For a page whose pixels are as they were. Adds the last picture again, and returns true, if its caret moved. */
  moveCaret(caret: Picture['caret']): boolean {
    const last = this.pictures.at(-1);
    if (!last || isDeepStrictEqual(last.caret, caret)) return false;
    this.pictures.push({ ...last, changed: [], caret });
    return true;
  }

  /** The pixels of a part of one of the last two pictures, and where they lie in it. `part` is in CSS pixels. */
  async readPart(index: number, part: Rect): Promise<(Pixels & Rect & { scale: number }) | undefined> {
    const { scale } = this;
    const picture = this.pictures[index];
    const place = scaled(part, scale);
    const pixels = picture && (await this.recent.read(picture, place, scale));
    return pixels && { ...place, ...pixels, scale };
  }

  /**
   * Puts pictures between the last two, and returns their indexes. The last one's index changes, so nothing may refer to
   * it yet. `leadsToLast` says that they only change pixels to those of the last, whose patch then covers theirs.
   */
  insertBeforeLast(made: MadePicture[], leadsToLast: boolean): number[] {
    const images = made.map(({ patch }) => patch && this.storeImage(patch.image));
    const last = this.pictures.pop() as Picture;
    const isPatchOnPrevious = last.patch?.base === this.lastIndex;
    const indexes = made.map(({ patch, changed, caret }, at) => {
      const previous = this.pictures.at(-1) as Picture;
      const own = patch && {
        image: images[at] as string,
        patch: { base: this.lastIndex, x: patch.x, y: patch.y },
      };
      return this.pictures.push({ ...previous, ...own, changed, caret, varying: undefined }) - 1;
    });
    if (last.patch && isPatchOnPrevious && leadsToLast) {
      last.patch = { ...last.patch, base: this.lastIndex };
      this.patches += made.length;
    }
    this.pictures.push(last);
    for (const [at, { patch }] of made.entries())
      if (patch) this.recent.add(images[at] as string, patch.image);
    return indexes;
  }

  finish(): Picture[] {
    const last = this.pictures.at(-1);
    if (last && this.lowResImage) last.image = this.store(this.lowResImage);
    return this.pictures;
  }

  private store(image: Buffer): string {
    return this.recent.add(this.storeImage(image), image);
  }

  private patchFor(screenshotter: Screenshotter, bounds: Rect): PendingPicture['patch'] {
    const whole = sizeToRect(screenshotter.viewport);
    // Anti-aliased edges reach a little further at full scale than at low resolution.
    const part = intersection(snapOutward(grow(bounds, 2), GRID), whole);
    if (!part || this.lowResImage || this.patches >= MAX_PATCHES || !screenshotter.takesParts)
      return undefined;
    const { x, y, width, height } = part;
    const isAligned = [x, y, width, height].every((length) => Number.isInteger(length * screenshotter.scale));
    const isSmall = area(part) < area(whole) * WHOLE_PICTURE_SHARE;
    return isAligned && isSmall && screenshotter.scale === this.scale
      ? { part, x: x * screenshotter.scale, y: y * screenshotter.scale }
      : undefined;
  }
}
