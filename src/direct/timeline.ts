import { isDeepStrictEqual } from 'node:util';
import { pictureSource } from '../take/picture-sources';
import type { ActionKind, EventOf, TakeEvent, TransitionStyle } from '../take/schema';
import type { Point, Rect } from '../util/geometry';
import { digest } from '../util/seeded-random';
import { shownAddress } from './address';
import type { FocusTarget } from './camera/focus-target';
import type { CueGroup } from './cue-group';
import type { Edit, Layout, PageScreen, Screen, Span, Tracks } from './edit';
import type { DirectInput } from './input';
import { computeLayout } from './layout';
import type { Line } from './lines/line';
import type { OpenMenu } from './menu-layout';
import { findLookPictures } from './page-looks';
import { baseLayoutOf, findPopups, layOutPopup, type Popup, windowsOf } from './popups';
import type { AssertedResult } from './result-box';

/** Nothing moves in a video's first moments. */
export const OPENING_MS = 700;
const CARD_FADE_MS = 450;
const DISSOLVE_MS = 130;
const TRANSITION_MS = 700;
const POPUP_MS = { opens: 330, closes: 270 };

/** Whether the window at the back stays where it is, so that the camera and the cursor can carry on. */
function isSamePlace(before: Screen | undefined, after: Screen): boolean {
  return before?.kind === 'page' && after.kind === 'page' && baseLayoutOf(before) === baseLayoutOf(after);
}

function popupChange(before: Screen | undefined, after: Screen): 'opens' | 'closes' | undefined {
  if (before?.kind !== 'page' || after.kind !== 'page' || !isSamePlace(before, after)) return undefined;
  const added = windowsOf(after).length - windowsOf(before).length;
  return added === 0 ? undefined : added > 0 ? 'opens' : 'closes';
}

/** The edit under construction. Each event of the take adds to it, in order. Times are frame numbers. */
export class Timeline {
  /** Where the picture track ends so far. */
  now = 0;
  /** When the viewer has had time to read the last result. */
  readUntil = 0;
  /** When the page began its last change. */
  changedSince = 0;
  /** When the last line or caption ends. */
  textUntil = 0;
  /** When the narration that the next event must wait for ends. */
  narrationWaitUntil = 0;
  /** Multiplies the `pace` option while a block of actions keeps up with its line. */
  speed = 1;

  page: Omit<EventOf<'page'>, 'type'> = { id: 0, title: '' };
  pictureIndex: number;
  /** The event index of a narration line that starts with the next visible event. */
  pendingLine?: number;
  /** The line that started last. */
  line?: Line;
  pendingTransition?: EventOf<'transition'>;
  /** The focus target of the action that caused the next footage. */
  lastAction?: FocusTarget;
  /** The list of a `<select>` that is on screen. */
  openMenu?: OpenMenu;
  /** What `sw.zoom` last asked for, in the form of an action's `zoom`. It applies until it is reset. */
  requestedZoom?: boolean | number;

  readonly tracks: Tracks = {
    screens: [],
    transitions: [],
    camera: [],
    cursor: { moves: [], presses: [], shapes: [], visible: [] },
    overlays: [],
    marks: [],
    keyCaps: [],
    subtitles: [],
  };
  readonly scenes: Edit['scenes'] = [];
  readonly narration: Edit['narration'] = [];
  readonly sounds: Edit['sounds'] = [];
  readonly clips: Edit['clips'] = [];
  readonly actions: { kind: ActionKind; frame: number; stagePoint?: Point }[] = [];
  readonly keyPresses: (Span & { keys: string[] })[] = [];
  readonly captions: Edit['captions'] = [];
  readonly cueGroups: CueGroup[] = [];
  readonly focusTargets: FocusTarget[] = [];
  readonly results: AssertedResult[] = [];
  readonly shownPictures: { frame: number; pictureIndex: number }[] = [];
  /** Frames at which the page appears in a new place. The camera resets to the wide view at each. */
  readonly cameraResets: number[] = [];
  readonly pictures: Edit['pictures'] = {};
  readonly warnings: string[] = [];

  private readonly pictureIds: string[] = [];
  private readonly lookPictures: number[];
  private readonly layouts = new Map<string, Layout>();
  private readonly popups: Map<number, Popup>;
  /** How each page was last seen, by id. */
  private readonly lastScreens = new Map<number, PageScreen>();

  constructor(
    readonly input: DirectInput,
    /** The event indexes of assertions whose result is framed as soon as its page has loaded. */
    readonly framedAtLoad: ReadonlySet<number> = new Set(),
  ) {
    const { pictures, events } = input.take;
    this.popups = findPopups(input.take);
    this.lookPictures = findLookPictures(input.take);
    for (const picture of pictures) {
      const source = pictureSource(picture, (base) => this.pictureIds[base] ?? '');
      const id = digest(JSON.stringify(source));
      this.pictureIds.push(id);
      this.pictures[id] = source;
    }
    // Events before the first footage play over its last frame, so that the video does not start blank.
    this.page = events.find((event) => event.type === 'page') ?? this.page;
    this.pictureIndex = events.find((event) => event.type === 'footage')?.frames.at(-1) ?? 0;
  }

  frames(ms: number): number {
    return Math.round((ms * this.input.options.fps) / 1000);
  }

  /** Converts a built-in duration to frames, scaled by the `pace` option. */
  paced(ms: number): number {
    return this.frames(ms / (this.input.options.pace * this.speed));
  }

  get screen(): Screen | undefined {
    return this.tracks.screens.at(-1)?.screen;
  }

  get hasPage(): boolean {
    return this.pictureIds.length > 0;
  }

  get layout(): Layout {
    return this.layoutFor(this.pictureIndex);
  }

  /** The same as `layout`, except in a popup: there, that of the window at the back. */
  get baseLayout(): Layout {
    const { layout, behind } = this.placeOf(this.pictureIndex);
    return behind ? baseLayoutOf(behind) : layout;
  }

  layoutFor(pictureIndex: number): Layout {
    return this.placeOf(pictureIndex).layout;
  }

  /** The regions of the page that change while `pictureIndexes` play. */
  changesIn(pictureIndexes: readonly number[]): Rect[] {
    const fresh = [...new Set(pictureIndexes)].filter((index) => index !== this.pictureIndex);
    return fresh.flatMap((index) => this.input.take.pictures[index]?.changed ?? []);
  }

  waitUntil(frame: number): void {
    this.now = Math.max(this.now, frame);
  }

  /** The first frame at which the next event may start. */
  get readyAt(): number {
    return Math.max(this.now, this.readUntil, this.narrationWaitUntil);
  }

  /** Ends a close-up that `sw.zoom` asked for. */
  releaseCamera(): void {
    if (!this.requestedZoom) return;
    this.requestedZoom = undefined;
    const last = this.focusTargets.at(-1);
    if (last?.held) Object.assign(last, { held: false, endFrame: Math.max(last.endFrame, this.now) });
  }

  /** Puts a picture of the page on screen from `frame`. */
  showPicture(pictureIndex: number, frame: number = this.now): void {
    this.pictureIndex = pictureIndex;
    this.shownPictures.push({ frame, pictureIndex });
    const screen = this.pageScreen();
    const before = this.screen;
    if (!isSamePlace(before, screen)) this.cameraResets.push(frame);
    else if (isDeepStrictEqual(before, screen)) return;
    this.show(screen, frame);
  }

  /** A route can change with no new picture, so no footage need follow to show the address. */
  setPage(page: EventOf<'page'>, next: TakeEvent | undefined): void {
    const isSamePage = page.id === this.page.id && this.screen?.kind === 'page';
    this.page = page;
    if (isSamePage && next?.type !== 'footage') this.showPicture(this.pictureIndex);
  }

  /** Plays footage from `frame`, at the output's rate, and returns the frame after it. */
  play(pictureIndexes: readonly number[], frame: number = this.now): number {
    const count = this.footageFrames(pictureIndexes.length);
    for (let offset = 0; offset < count; offset++) {
      const at = this.footageIndex(offset, count, pictureIndexes.length);
      this.showPicture(pictureIndexes[at] ?? this.pictureIndex, frame + offset);
    }
    return frame + count;
  }

  /** How many of the output's frames `length` recorded frames fill. */
  footageFrames(length: number): number {
    return Math.ceil((length * this.input.options.fps) / this.input.take.fps);
  }

  /** Which of `length` recorded frames the output shows at `offset`, of the `count` frames that they fill. */
  footageIndex(offset: number, count: number, length: number): number {
    return offset === count - 1
      ? length - 1
      : Math.floor((offset * this.input.take.fps) / this.input.options.fps);
  }

  /** Brings the page back if a card or clip is on screen. */
  returnToPage(): void {
    if (this.screen?.kind !== 'page' && this.hasPage) this.waitUntil(this.changeTo(this.pageScreen()));
  }

  /** Changes the screen with the transition that the spec asked for, or a fade. Returns the frame after it. */
  changeTo(screen: Screen): number {
    const before = this.screen;
    const asked = this.pendingTransition;
    const samePlace = isSamePlace(before, screen);
    const popup = popupChange(before, screen);
    this.pendingTransition = undefined;
    if (before) {
      if (asked || !samePlace) this.waitUntil(this.readyAt);
      if (popup) this.waitUntil(this.readUntil);
      this.waitUntil(Math.max(1, this.tracks.transitions.at(-1)?.endFrame ?? 0));
    }
    this.releaseCamera();
    if (screen.kind === 'page' && (asked || !samePlace)) this.cameraResets.push(this.now);
    this.show(screen, this.now);
    if (!before) return this.now;
    if (asked) return this.addTransition(asked.style, asked.durationMs ?? TRANSITION_MS, false);
    if (popup) return this.addTransition('fade', POPUP_MS[popup], true, popup);
    return this.addTransition('fade', samePlace ? DISSOLVE_MS : CARD_FADE_MS, samePlace);
  }

  pageScreen(): PageScreen {
    return {
      kind: 'page',
      picture: this.pictureIds[this.pictureIndex] ?? '',
      title: this.page.title,
      address: shownAddress(this.page, this.input.options),
      caret: this.input.take.pictures[this.pictureIndex]?.caret,
      dark: this.page.dark,
      lookPicture: this.pictureIds[this.lookPictures[this.pictureIndex] ?? 0],
      ...this.placeOf(this.pictureIndex),
    };
  }

  /** Equal layouts are one object, so that they can be compared with `===`. */
  private placeOf(pictureIndex: number): Pick<PageScreen, 'layout' | 'behind'> {
    const { take, options } = this.input;
    const viewport = take.pictures[pictureIndex]?.viewport ?? options.size;
    const touch = this.page.touch ?? false;
    const popup = this.popups.get(this.page.id);
    const behind = popup && this.lastScreens.get(popup.openerId);
    const over = popup && behind && layOutPopup(viewport, popup, behind, options);
    const key = over ? JSON.stringify(over) : `${viewport.width}x${viewport.height} ${touch}`;
    const layout = this.layouts.get(key) ?? over ?? computeLayout(viewport, touch, options);
    this.layouts.set(key, layout);
    return over ? { layout, behind } : { layout };
  }

  private addTransition(
    style: TransitionStyle,
    durationMs: number,
    inPlace: boolean,
    popup?: 'opens' | 'closes',
  ): number {
    const endFrame = this.now + this.frames(durationMs);
    if (endFrame > this.now)
      this.tracks.transitions.push({ startFrame: this.now, endFrame, style, inPlace, popup });
    return endFrame;
  }

  private show(screen: Screen, frame: number): void {
    const { screens } = this.tracks;
    const startFrame = screens.length > 0 ? frame : 0;
    while ((screens.at(-1)?.startFrame ?? -1) >= startFrame) screens.pop();
    screens.push({ startFrame, screen });
    if (screen.kind === 'page') this.lastScreens.set(this.page.id, screen);
  }
}
