/** The parts of one frame, from back to front. Positions are in output pixels; no sprite holds an absolute time. */

import type { TransitionStyle } from '../take/schema';
import type { Point, Rect } from '../util/geometry';
import type { Address, CardScreen, CursorShape, Layout, PageOverlay, Subtitle } from './edit';

export type Sprite =
  | { layer: 'backdrop' }
  /** The window bar or the phone around the page, and its shadow. */
  | {
      layer: 'device';
      layout: Layout;
      title: string;
      address?: Address;
      dark?: boolean;
      lookPicture?: string;
      zoom: number;
      isPopup?: boolean;
    }
  | { layer: 'page'; layout: Layout; picture: string }
  /** Darkens a window that lies behind a popup. */
  | { layer: 'dim'; rect: Rect; radius: number }
  | { layer: 'caret'; rect: Rect; color: string }
  /** `pointer` is the cursor's tip in the page's pixels, for overlays that react to it. */
  | { layer: 'overlay'; layout: Layout; overlay: PageOverlay; presence: number; pointer?: Point }
  /** `box` is in the page's pixels. The ring settles as `arrival` rises to 1. */
  | { layer: 'mark'; layout: Layout; picture: string; box: Rect; arrival: number; opacity: number }
  | { layer: 'ripple'; center: Point; progress: number }
  | { layer: 'cursor'; tip: Point; shape: CursorShape; scale: number; opacity: number }
  | { layer: 'card'; card: CardScreen; entrance: number }
  | { layer: 'clip'; media: string; frameIndex?: number; rect: Rect }
  | { layer: 'transition'; style: TransitionStyle; progress: number; from: Sprite[]; to: Sprite[] }
  | { layer: 'watermark' }
  | { layer: 'keyCaps'; keys: string[]; center: Point; presence: number }
  | { layer: 'failure'; message: string; presence: number }
  | ({ layer: 'subtitles'; wordIndex: number; opacity: number } & Pick<
      Subtitle,
      'cue' | 'position' | 'limitY'
    >);

export type LayerSprite<Layer extends Sprite['layer']> = Extract<Sprite, { layer: Layer }>;
