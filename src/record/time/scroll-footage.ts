/** Films one scroll. While its content only moves, few frames are captured, and the others are made from those. */
import type { Page } from '@playwright/test';
import { area, intersection, sizeToRect } from '../../util/geometry';
import { ask } from '../agent-calls';
import type { FrameRecorder } from '../capture/frame-recorder';
import { FAST_MOTION_SHARE } from '../capture/picture-store';
import type { ScrollPicture } from '../capture/scroll-pieces';
import type { ScrollLayout } from '../page/scroll-layers';
import type { PageActivity } from '../page/step';
import type { PageSet } from '../page-set';

/**
 * How far the content may move between two captures. Up to half of the port, each place on the screen is in the
 * overlap of the two, where their pixels are compared.
 */
function longestMove({ port, pinned }: ScrollLayout, isVertical: boolean): number {
  const [along, across] = isVertical ? (['height', 'width'] as const) : (['width', 'height'] as const);
  const bars = pinned
    .flatMap((box) => intersection(box, port) ?? [])
    .filter((box) => box[across] > port[across] / 2);
  return (port[along] - bars.reduce((sum, bar) => sum + bar[along], 0)) / 2;
}

export class ScrollFootage {
  private captured: ScrollPicture | undefined;
  private skipped: ScrollLayout[] = [];
  private isFirst = true;
  private capturesAll = false;

  /** `filmFrame` films the page as it is, like any other frame of motion. */
  constructor(
    private readonly pageSet: PageSet,
    private readonly frames: FrameRecorder,
    private readonly filmFrame: () => Promise<void>,
  ) {}

  /** Call it after each step. `nextMove` is the length of the step to come, and undefined after the last. */
  async film({ onlyScrolled }: PageActivity, nextMove: number | undefined): Promise<void> {
    const { page } = this.frames;
    const layout = page && !this.capturesAll ? await this.measure(page) : undefined;
    const isPlain = onlyScrolled && nextMove !== undefined && !this.pageSet.loads.isLoading();
    if (layout && isPlain && this.canSkip(layout, nextMove)) {
      this.skipped.push(layout);
      return;
    }
    const skipped = this.skipped.splice(0);
    const between = this.captured && skipped.length > 0 ? { before: this.captured, skipped } : undefined;
    this.captured = layout && (await this.frames.filmScroll(layout, between));
    if (this.captured) return;
    this.capturesAll = true;
    if (page && skipped.length > 0) await this.filmAgain(page, skipped);
    await this.filmFrame();
  }

  /** A small area is left out, because its frames are kept at full scale. */
  private async measure(page: Page): Promise<ScrollLayout | undefined> {
    const layout = await ask(page.mainFrame(), 'measureScroll', this.isFirst);
    this.isFirst = false;
    const viewport = page.viewportSize();
    const port = layout && (viewport ? intersection(layout.port, sizeToRect(viewport)) : layout.port);
    const isLarge = port && area(port) > FAST_MOTION_SHARE * area(viewport ?? port);
    return isLarge ? { ...layout, port } : undefined;
  }

  private canSkip(layout: ScrollLayout, nextMove: number): boolean {
    if (!this.captured) return false;
    const { offset } = this.captured.layout;
    const [dx, dy] = [Math.abs(layout.offset.x - offset.x), Math.abs(layout.offset.y - offset.y)];
    return Math.hypot(dx, dy) + nextMove <= longestMove(layout, dy >= dx);
  }

  /** Goes back to capture the frames that could not be made. The page's scripts do not notice. */
  private async filmAgain(page: Page, skipped: ScrollLayout[]): Promise<void> {
    try {
      for (const { offset } of skipped) {
        await ask(page.mainFrame(), 'revisitScroll', offset);
        await this.filmFrame();
      }
    } finally {
      await ask(page.mainFrame(), 'endRevisit');
    }
  }
}
