import { easeOut } from '../util/easings';
import {
  clamp,
  lerp,
  type Point,
  type Rect,
  rectAround,
  rectCenter,
  type Size,
  sizeToRect,
} from '../util/geometry';
import { pointInOutput, rectInOutput, viewAt } from './camera/view';
import { cursorAt, ripplesAt } from './cursor';
import type { Edit, Layout, PageScreen, Span, Tracks } from './edit';
import { fitInside, pageScale, rectOnStage } from './layout';
import { windowsOf } from './popups';
import { markAt } from './result-mark';
import type { Sprite } from './sprite';
import { activeAt, indexAt, latestAt, presence } from './track';

const OVERLAY_FADE_MS = { highlight: 280, menu: 100, dialog: 140 };
const CARD_ENTRANCE_MS = 800;
const KEY_CAP_FADE_MS = 140;
const SUBTITLE_FADE_MS = 100;
const FAILURE_FADE_MS = 250;
/** A popup grows from this share of its size, and shrinks to it. */
const POPUP_SCALE = 0.88;

function framesIn(edit: Edit, ms: number): number {
  return (ms * edit.fps) / 1000;
}

/** On whole pixels of the output, so that it is sharp at any zoom. */
function caretSprite(layout: Layout, caret: NonNullable<PageScreen['caret']>): Sprite {
  const { x, y, width, height } = rectOnStage(layout, caret);
  const rect = { x: Math.round(x), y: Math.round(y), width: Math.ceil(width), height: Math.round(height) };
  return { layer: 'caret', rect, color: caret.color ?? '#000000' };
}

/** One window, scaled about its middle, and its layout in the output. */
function windowSprites(
  { layout: onStage, title, address, dark, lookPicture, picture, behind }: PageScreen,
  view: Rect,
  size: Size,
  scale = 1,
): { layout: Layout; sprites: Sprite[] } {
  const middle = rectCenter(onStage.outline);
  const inOutput = (rect: Rect): Rect => {
    const { x, y } = rectCenter(rect);
    const center = { x: lerp(middle.x, x, scale), y: lerp(middle.y, y, scale) };
    const scaled = rectAround(center, { width: rect.width * scale, height: rect.height * scale });
    return rectInOutput(scale === 1 ? rect : scaled, view, size);
  };
  const zoom = (size.width / view.width) * scale;
  const layout = {
    ...onStage,
    page: inOutput(onStage.page),
    outline: inOutput(onStage.outline),
    radius: onStage.radius * zoom,
  };
  const sprites: Sprite[] = [
    { layer: 'device', layout, title, address, dark, lookPicture, zoom, isPopup: behind && true },
    { layer: 'page', layout, picture },
  ];
  return { layout, sprites };
}

function transitionProgress({ startFrame, endFrame }: Span, frame: number): number {
  return (frame - startFrame + 1) / (endFrame - startFrame + 1);
}

/** The scale of the front window at `frame`, on the side of a transition on which a popup `opens` or `closes`. */
function popupScale({ tracks }: Edit, frame: number, side: 'opens' | 'closes'): number {
  const transition = activeAt(tracks.transitions, frame);
  if (transition?.popup !== side) return 1;
  const progress = transitionProgress(transition, frame);
  return lerp(POPUP_SCALE, 1, easeOut(side === 'opens' ? progress : 1 - progress));
}

function pageSprites(edit: Edit, screen: PageScreen, frame: number, frontScale: number): Sprite[] {
  const { tracks, fps, size } = edit;
  const view = viewAt(tracks.camera, frame, fps, size);
  const inOutput = (stagePoint: Point): Point => pointInOutput(stagePoint, view, size);
  const sprites: Sprite[] = [{ layer: 'backdrop' }];
  for (const opener of windowsOf(screen).slice(0, -1)) {
    const back = windowSprites(opener, view, size);
    sprites.push(...back.sprites, { layer: 'dim', rect: back.layout.outline, radius: back.layout.radius });
  }
  const { layout, sprites: front } = windowSprites(screen, view, size, frontScale);
  sprites.push(...front);
  if (screen.caret) sprites.push(caretSprite(layout, screen.caret));
  const mark = markAt(tracks.marks, frame, fps);
  if (mark) sprites.push({ layer: 'mark', layout, picture: screen.picture, ...mark });

  const cursor = cursorAt(tracks.cursor, frame, fps);
  const shown = activeAt(tracks.overlays, frame);
  if (shown) {
    const { page } = screen.layout;
    const scale = pageScale(screen.layout);
    const reacts = cursor && shown.overlay.kind !== 'highlight';
    // A list that scrolls, or follows a key, does not fade in again.
    const before = activeAt(tracks.overlays, shown.startFrame - 1);
    const continues = shown.overlay.kind === 'menu' && before?.overlay.kind === 'menu';
    sprites.push({
      layer: 'overlay',
      layout,
      overlay: shown.overlay,
      presence: presence(
        shown,
        frame,
        continues ? 1 : framesIn(edit, OVERLAY_FADE_MS[shown.overlay.kind]),
        shown.overlay.kind === 'highlight' ? undefined : 1,
      ),
      pointer: reacts
        ? { x: (cursor.tip.x - page.x) / scale, y: (cursor.tip.y - page.y) / scale }
        : undefined,
    });
  }
  const shot = latestAt(tracks.camera, frame);
  for (const { center, progress } of ripplesAt(
    tracks.cursor,
    frame,
    fps,
    shot?.isCut ? shot.startFrame : 0,
  )) {
    sprites.push({ layer: 'ripple', center: inOutput(center), progress });
  }
  if (cursor) sprites.push({ layer: 'cursor', ...cursor, tip: inOutput(cursor.tip) });
  return sprites;
}

function screenSprites(edit: Edit, frame: number): Sprite[] {
  const shown = latestAt(edit.tracks.screens, frame);
  if (!shown) return [{ layer: 'backdrop' }];
  const { screen, startFrame } = shown;
  if (screen.kind === 'page') return pageSprites(edit, screen, frame, popupScale(edit, frame, 'opens'));
  if (screen.kind === 'card') {
    // A card that opens the video has no entrance animation.
    const entrance =
      startFrame === 0 ? 1 : clamp((frame - startFrame) / framesIn(edit, CARD_ENTRANCE_MS), 0, 1);
    return [{ layer: 'card', card: screen, entrance }];
  }
  const frameIndex =
    screen.frameCount === undefined ? undefined : Math.min(frame - startFrame, screen.frameCount - 1);
  return [
    { layer: 'backdrop' },
    { layer: 'clip', media: screen.media, frameIndex, rect: fitInside(screen.size, sizeToRect(edit.size)) },
  ];
}

function leavingSprites(
  edit: Edit,
  { startFrame, inPlace }: Tracks['transitions'][number],
  frame: number,
): Sprite[] {
  const before = latestAt(edit.tracks.screens, startFrame - 1)?.screen;
  const shot = latestAt(edit.tracks.camera, startFrame);
  const isCut = shot?.isCut && shot.startFrame === startFrame;
  return inPlace && !isCut && before?.kind === 'page'
    ? pageSprites(edit, before, frame, popupScale(edit, frame, 'closes'))
    : screenSprites(edit, startFrame - 1);
}

function subtitleSprites(edit: Edit, frame: number): Sprite[] {
  const { subtitles } = edit.tracks;
  const index = indexAt(subtitles, frame);
  const subtitle = subtitles[index];
  if (!subtitle || frame >= subtitle.endFrame) return [];
  // One cue replaces another at once; only the ends of a run of cues fade.
  const fade = (joined: boolean): number => (joined ? 1 : framesIn(edit, SUBTITLE_FADE_MS));
  const opacity = presence(
    subtitle,
    frame,
    fade(subtitles[index - 1]?.endFrame === subtitle.startFrame),
    fade(subtitles[index + 1]?.startFrame === subtitle.endFrame),
  );
  const wordIndex = subtitle.wordFrames.findLastIndex((wordFrame) => wordFrame <= frame);
  const { cue, position, limitY } = subtitle;
  return [{ layer: 'subtitles', cue, position, limitY, wordIndex, opacity }];
}

/**
 * Lists the sprites of a frame. With the look options, they decide its pixels. They hold no absolute time,
 * so frames that only shift in time keep their description and can be reused from the cache.
 */
export function describeFrame(edit: Edit, frame: number): Sprite[] {
  const { transitions, keyCaps, failure } = edit.tracks;
  let sprites = screenSprites(edit, frame);
  const transition = activeAt(transitions, frame);
  if (transition) {
    const { style } = transition;
    const progress = transitionProgress(transition, frame);
    sprites = [
      { layer: 'transition', style, progress, from: leavingSprites(edit, transition, frame), to: sprites },
    ];
  }
  sprites.push({ layer: 'watermark' });
  const caps = activeAt(keyCaps, frame);
  if (caps) {
    sprites.push({
      layer: 'keyCaps',
      keys: caps.keys,
      center: caps.center,
      presence: presence(caps, frame, framesIn(edit, KEY_CAP_FADE_MS)),
    });
  }
  if (failure && frame >= failure.startFrame) {
    sprites.push({
      layer: 'failure',
      message: failure.message,
      presence: presence({ ...failure, endFrame: Infinity }, frame, framesIn(edit, FAILURE_FADE_MS)),
    });
  }
  return [...sprites, ...subtitleSprites(edit, frame)];
}
