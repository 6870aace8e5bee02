/** The page that is on camera, and the pictures and footage taken of it. */
import type { Page } from '@playwright/test';
import type { Change } from '../../take/schema';
import type { Rect, Size } from '../../util/geometry';
import { ask } from '../agent-calls';
import type { EventLog } from '../event-log';
import { contextOptions } from '../internals/client';
import type { View } from '../page/agent';
import type { ScrollLayout } from '../page/scroll-layers';
import type { PageSet } from '../page-set';
import type { Secrets } from '../secrets';
import { findSoftCanvases } from './canvases';
import { findCaret } from './caret';
import { pageAddress } from './page-address';
import type { PictureStore } from './picture-store';
import { createScreenshotter } from './screenshotter';
import type { ScrollPicture, SkippedSteps } from './scroll-pieces';
import type { VaryingRegions } from './varying-regions';

export interface CapturedPicture {
  picture: number;
  changed: Change[];
}

export class FrameRecorder {
  readonly darkPages = new Set<Page>();
  /**
   * A click has opened the list of a `<select>`, and the video draws it. A screenshot would either show the browser's
   * own list or close it under the test's keys, so the picture stays while this is set and the list is open.
   */
  keepsListOpen = false;
  /** The pages that have been on camera, the latest last. */
  private visited: Page[] = [];
  private readonly pageIds = new Map<Page, number>();
  private documents = 0;
  private documentId: number | undefined;
  private path: string | undefined;
  /** Something besides the pixels has changed since the last frame. */
  private needsFrame = false;
  private collected: number[] | undefined;

  constructor(
    private readonly pageSet: PageSet,
    readonly pictures: PictureStore,
    private readonly secrets: Secrets,
    private readonly varying: VaryingRegions,
    private readonly log: EventLog,
    private readonly sharpIn: Size[],
  ) {}

  /** When a page closes, the camera goes back to the one before. */
  get page(): Page | undefined {
    return this.visited.findLast((page) => !page.isClosed());
  }

  get lastPicture(): number {
    return this.pictures.lastIndex;
  }

  get isCollecting(): boolean {
    return this.collected !== undefined;
  }

  get isLowRes(): boolean {
    return this.pictures.isLowRes;
  }

  /** Whether no frame has been added since a navigation, or since time off camera. */
  get isAwaitingFirstPicture(): boolean {
    return this.log.isFootageEmpty && (this.log.cause === 'navigation' || this.log.cause === 'cut');
  }

  /** Whether no frame has been added since time off camera. */
  get isAwaitingCut(): boolean {
    return this.isAwaitingFirstPicture && this.log.cause === 'cut';
  }

  /** Whether the viewer has yet to see the page, at the start or after time off camera. Its loading is not shown. */
  get isBeforeFirstLook(): boolean {
    return this.isAwaitingCut || this.pictures.lastIndex < 0;
  }

  hasVisited(page: Page): boolean {
    return this.visited.includes(page);
  }

  switchTo(page: Page): void {
    this.visited = [...this.visited.filter((other) => other !== page), page];
  }

  /** Reads the page's size, scroll position and title, and begins new footage if its document was replaced. */
  async view(): Promise<View | undefined> {
    const { page } = this;
    if (!page || !this.pageSet.canAnswer(page)) return undefined;
    const view = await ask(page.mainFrame(), 'view', ++this.documents);
    if (!view || view.isEmpty) return undefined;
    if (view.documentId !== this.documentId && !this.isAwaitingFirstPicture)
      this.log.beginFootage('navigation');
    this.documentId = view.documentId;
    return view;
  }

  /** Takes a picture, or only `part` of one. The last picture is given again if nothing has changed. */
  async capture({
    inMotion = false,
    part,
    scroll,
  }: {
    inMotion?: boolean;
    part?: Rect;
    scroll?: { layout: ScrollLayout; between?: SkippedSteps };
  } = {}): Promise<CapturedPicture | undefined> {
    const { page, pictures } = this;
    const view = await this.view();
    if (!page || !view) return undefined;
    const opener = this.pageIds.get((await page.opener()) as Page);
    const screenshotter = createScreenshotter(page, view, this.sharpIn);
    if (scroll && this.isAwaitingFirstPicture) return undefined;
    const options = {
      inMotion,
      skipsBlank: inMotion && this.isAwaitingFirstPicture,
      isScrolling: this.log.cause === 'scroll',
    };
    const capturePixels = () => {
      if (scroll) return pictures.captureScroll(screenshotter, scroll.layout, scroll.between);
      return part ? pictures.capturePart(screenshotter, part) : pictures.capture(screenshotter, options);
    };
    const [focus, canvases] = await Promise.all([
      findCaret(this.pageSet, page, view),
      findSoftCanvases(this.pageSet, page, view, screenshotter),
    ]);
    if (focus === 'list' && this.keepsListOpen && this.log.cause !== 'scroll' && !this.isAwaitingFirstPicture)
      return scroll ? undefined : { picture: pictures.lastIndex, changed: [] };
    if (focus === 'list') await screenshotter.closeList?.();
    const found = focus === 'list' ? undefined : focus;
    // A socket's message can resize an ignored element during the capture, so it is measured on both sides.
    const ignored = await this.varying.measureIgnored(page, view);
    const [pending, isCaretCovered, varying] =
      (await this.secrets.covered(
        page,
        async () =>
          [
            await capturePixels(),
            await found?.isCovered(),
            inMotion || part ? undefined : await this.varying.findText(page, view),
          ] as const,
      )) ?? [];
    if (!pending) return undefined;
    const caret = isCaretCovered ? undefined : found?.caret;
    if (pending !== 'same') {
      pictures.keep(pending);
      pictures.describeLast({ caret, canvases });
    } else if (pictures.moveCaret(caret)) {
      this.needsFrame = true;
    }
    pictures.noteRegions([...ignored, ...(await this.varying.measureIgnored(page, view))], varying);

    const id = this.pageIds.get(page) ?? this.pageIds.size;
    this.pageIds.set(page, id);
    const touch = contextOptions(page.context()).hasTouch || undefined;
    const dark = this.darkPages.has(page) || undefined;
    const address = pageAddress(view.url);
    this.needsFrame ||= pending === 'same' && address.pathname !== this.path;
    this.path = address.pathname;
    const { scale } = screenshotter;
    this.log.setPage({ type: 'page', id, title: view.title, opener, touch, dark, scale, ...address });
    return { picture: pictures.lastIndex, changed: pending === 'same' ? [] : pending.changed };
  }

  /** Adds a frame with this picture; by default, with the last one again. */
  addFrame(picture = this.isAwaitingFirstPicture ? -1 : this.pictures.lastIndex): void {
    if (picture < 0) return;
    if (this.collected) this.collected.push(picture);
    else this.log.addFrame(picture);
    this.log.noteShown(picture);
    this.needsFrame &&= this.collected !== undefined;
  }

  /** Films a step of a scroll, and the skipped steps before it. Adds nothing if those cannot be made from pieces. */
  async filmScroll(layout: ScrollLayout, between?: SkippedSteps): Promise<ScrollPicture | undefined> {
    const before = this.lastPicture;
    if (!(await this.capture({ inMotion: true, scroll: { layout, between } }))) return undefined;
    const captured = this.pictures.completeScroll();
    for (let picture = before + 1; picture <= this.lastPicture; picture++) this.addFrame(picture);
    return captured;
  }

  /** Adds a frame for each share of the way from the picture `before` to the last one, and then the last one. */
  addFade(before: number, shares: number[]): void {
    const faded = this.lastPicture === before + 1 ? this.pictures.fadeInLast(shares) : undefined;
    for (const picture of faded ?? shares.map(() => this.lastPicture)) this.addFrame(picture);
    this.addFrame();
  }

  /** Captures the page at full scale. Adds a frame only if something changed or it is the first. */
  async captureAtRest(): Promise<void> {
    const before = this.pictures.lastIndex;
    const captured = await this.capture();
    if (captured && (captured.picture !== before || this.needsFrame || this.isAwaitingFirstPicture))
      this.addFrame(captured.picture);
  }

  /** Returns the frames that `filming` adds, for an action to store, instead of adding them to the footage. */
  async collect(filming: () => Promise<unknown>): Promise<number[]> {
    const frames: number[] = [];
    this.collected = frames;
    try {
      await filming();
    } finally {
      this.collected = undefined;
    }
    return frames;
  }
}
