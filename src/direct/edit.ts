/**
 * The edit: plain data that describes the video. All times are frame numbers of the output.
 *
 * There are three coordinate spaces. The *page* is in CSS pixels. The *stage* is the output with the camera zoomed
 * out. The *output* is the part of the stage that the camera shows, scaled to the video's size.
 */

import type { DrawnCue, SubtitlePosition } from '../subtitles/band';
import type { Cue } from '../subtitles/cue';
import type { PictureSource } from '../take/picture-sources';
import type { ActionKind, EventOf, Picture, TransitionStyle } from '../take/schema';
import type { Point, Rect, Size } from '../util/geometry';

export interface Span {
  startFrame: number;
  /** The first frame after the span. */
  endFrame: number;
}

/** Where a page of one size sits on the stage. */
export interface Layout {
  style: 'window' | 'phone' | 'plain' | 'none';
  viewport: Size;
  page: Rect;
  /** The page with its window bar or bezel. */
  outline: Rect;
  radius: number;
}

/** A picture, named by its content so that equal frames have equal descriptions in any take. */
export interface Address {
  host: string;
  path: string;
}

export interface PageScreen {
  kind: 'page';
  picture: string;
  title: string;
  address?: Address;
  caret?: Picture['caret'];
  dark?: boolean;
  /** The picture that tells whether the page has a dark theme. */
  lookPicture?: string;
  layout: Layout;
  /** For a popup: its opener as it was last seen. */
  behind?: PageScreen;
}

export interface CardScreen extends Omit<NonNullable<EventOf<'scene'>['slide']>, 'durationMs'> {
  kind: 'card';
  title: string;
  description?: string;
}

export interface ClipScreen {
  kind: 'clip';
  media: string;
  size: Size;
  /** Absent for an image. The last frame of a video stays for as long as its narration needs. */
  frameCount?: number;
}

export type Screen = PageScreen | CardScreen | ClipScreen;

export type CursorShape = NonNullable<EventOf<'action'>['cursor']> | 'touch';

/** The cursor goes from one stage point to another, on an arc that leaves the line by `bend` of its length. */
export interface CursorMove extends Span {
  from: Point;
  to: Point;
  bend: number;
}

export interface CursorTrack {
  moves: CursorMove[];
  /** The spans in which the mouse button is down. */
  presses: (Span & { point: Point })[];
  shapes: (Span & { shape: CursorShape })[];
  /** A span that ends at a cut does not fade out: the cursor leaves with the old page. */
  visible: (Span & { endsAtCut?: boolean })[];
}

/** From `startFrame` the camera springs to `view`, a rectangle of the stage. With `jump`, it is there at once. */
export interface Shot {
  startFrame: number;
  view: Rect;
  jump?: boolean;
  /** The jump comes with a new page, which fades in over the last view of the old one. */
  isCut?: boolean;
}

/** Something drawn over the page, placed in the page's own pixels. */
export type PageOverlay =
  | { kind: 'highlight'; target: Rect; style: 'spotlight' | 'outline'; label?: { text: string; box: Rect } }
  | {
      kind: 'menu';
      box: Rect;
      /** The rows in view. `checked` and `active` count from the first of them. */
      rows: MenuRow[];
      checked: number;
      /** The row that is lit while the pointer is outside the list. */
      active?: number;
      /** For a list that is longer than its box. */
      scroll?: { firstRow: number; rowCount: number };
    }
  | {
      kind: 'dialog';
      box: Rect;
      message: string;
      field?: { box: Rect; value: string };
      buttons: DialogButton[];
    };

export interface MenuRow {
  label: string;
  kind: 'option' | 'disabled' | 'heading';
  inGroup?: boolean;
}

export interface DialogButton {
  label: string;
  box: Rect;
  primary: boolean;
}

export interface Subtitle extends Span {
  cue: DrawnCue;
  /** The frame at which each of the cue's words is spoken; empty where the style does not follow the words. */
  wordFrames: number[];
  position: SubtitlePosition;
  /** In output pixels. At the top the box starts below this, to clear the window bar. At the bottom it ends above it. */
  limitY?: number;
}

/** Every track is in order, and no two spans of a track overlap. */
export interface Tracks {
  screens: { startFrame: number; screen: Screen }[];
  /**
   * Each goes from the frame before its span to the frames within it. With `inPlace`, only the page's picture
   * changes, and the camera and the cursor keep moving. With `popup`, the front window also grows or shrinks.
   */
  transitions: (Span & { style: TransitionStyle; inPlace: boolean; popup?: 'opens' | 'closes' })[];
  camera: Shot[];
  cursor: CursorTrack;
  overlays: (Span & { overlay: PageOverlay })[];
  /** Rings round results, in the page's own pixels. */
  marks: (Span & { box: Rect })[];
  keyCaps: (Span & { keys: string[]; center: Point })[];
  subtitles: Subtitle[];
  failure?: { startFrame: number; message: string };
}

/** The part of a line's speech between two of its own times, played from `startFrame`. */
export interface SpeechPiece {
  startFrame: number;
  fromMs: number;
  toMs: number;
}

export interface Edit {
  fps: number;
  size: Size;
  frameCount: number;
  scenes: { title: string; startFrame: number }[];
  /** `eventIndex` is the line's place in the take's events. A line without speech has no `pieces`. */
  narration: (Span & { eventIndex: number; text: string; pieces: SpeechPiece[] })[];
  /** Lines that are shown and not spoken, each for its reading time or its step. */
  captions: (Span & { text: string })[];
  /** The subtitles, in milliseconds from the start of the video. */
  cues: Cue[];
  /** `outputPoint` is the cursor's tip at `frame`. */
  actions: { kind: ActionKind; frame: number; outputPoint?: Point }[];
  sounds: { kind: 'click' | 'key'; frame: number }[];
  clips: (Span & { media: string })[];
  /** Frames, ascending from 0, at which a segment may begin. They follow the content, not fixed intervals. */
  cuts: number[];
  posterFrame: number;
  pictures: Record<string, PictureSource>;
  tracks: Tracks;
  warnings: string[];
}
