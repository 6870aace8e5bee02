import type { Rect } from '../../util/geometry';
import type { Layout, Span } from '../edit';

/** A region of the stage that shows something new from `frame` on. */
export interface TimedChange extends Rect {
  frame: number;
}

/** Something that the viewer must see, and when. Rectangles are on the stage. */
export interface FocusTarget {
  /** An `overview` is a new page or a scroll. Actions, highlights and changes have no kind. */
  kind?: 'overview' | 'assertion';
  /** After a `long` scroll, next to nothing of what was in view is left. */
  scroll?: 'short' | 'long';
  /** When a page that an action has loaded fades in over the last one. */
  fade?: Span;
  gesture?: 'drag' | 'typing';
  /** The viewer must read the target to follow: typed text, a link or an item of a menu. */
  isRead?: boolean;
  /** An asserted heading that only says which page the test has come to. */
  namesPage?: boolean;
  /** The test's last result, or its last drag or typing if it asserts none. */
  isOutcome?: boolean;
  /** When the cursor starts to move. */
  approachFrame: number;
  /** When the action happens. */
  frame: number;
  /** When the typing, the drag or the press is over. Later changes are the page's reaction. */
  gestureEndFrame: number;
  /** When the viewer has had time to read the result. */
  endFrame: number;
  /** In a popup, that of the window at the back: the camera takes the popup for a dialog on that page. */
  layout: Layout;
  /** Where the popup is, if the target lies in one. */
  popup?: Layout;
  /** Captured pixels for each CSS pixel. */
  captureScale: number;
  target?: Rect;
  /** The target's visible content. */
  ink?: Rect;
  /** The part of an asserted element that holds the expected text. */
  match?: Rect;
  words?: Rect;
  /** Of the target's text, in CSS pixels. */
  fontSize?: number;
  /** The cursor at its target. */
  pointer?: Rect;
  group?: Rect;
  /** The content of an asserted row or table, which is read across its whole width. */
  row?: Rect;
  lines: Rect[];
  sidebars: Rect[];
  topBars: Rect[];
  changes: TimedChange[];
  zoom?: boolean | number;
  /** True for the target of a `sw.zoom` call, as opposed to the actions that follow it. */
  isZoomTarget?: boolean;
  /** The close-up stays until something else needs the camera. */
  held: boolean;
}
