import type { Canvas } from '@napi-rs/canvas';
import type { LookOptions } from '../config/look';
import type { SubtitleOptions } from '../config/subtitles';
import type { Edit } from '../direct/edit';
import { describeFrame } from '../direct/frame';
import { windowsOf } from '../direct/popups';
import type { Rect } from '../util/geometry';
import { backdropLayer } from './layers/backdrop';
import { cardLayer } from './layers/card';
import { caretLayer } from './layers/caret';
import { clipLayer } from './layers/clip';
import { cursorLayer } from './layers/cursor';
import { deviceLayer } from './layers/device';
import { dimLayer } from './layers/dim';
import { failureLayer } from './layers/failure';
import { keyCapsLayer } from './layers/key-caps';
import { overlayLayer } from './layers/overlay';
import { pageLayer } from './layers/page';
import { markLayer } from './layers/result-mark';
import { rippleLayer } from './layers/ripple';
import { subtitlesLayer } from './layers/subtitles';
import { transitionLayer } from './layers/transition';
import { watermarkLayer } from './layers/watermark';
import { Pictures } from './pictures';
import { type Layers, Surface } from './surface';

/** Reading a canvas in pieces this small is five times faster: larger buffers come as fresh pages from the system. */
const PIXELS_PER_READ = 30_000;

export interface RendererInput {
  edit: Edit;
  options: LookOptions & { subtitles: SubtitleOptions | false };
  sources: {
    blob(id: string): Promise<Uint8Array>;
    /** An encoded image: one frame of a video, or without `frameIndex` the whole of an image file. */
    clipFrame(media: string, frameIndex?: number): Promise<Uint8Array>;
  };
}

/** Draws the frames of one edit on a canvas. */
export interface Renderer {
  readonly canvas: Canvas;
  /** Draws any frame, and returns the areas that differ from the frame drawn before. Their edges are even. */
  draw(frameIndex: number): Promise<Rect[]>;
  /** The RGBA pixels of an area of the frame drawn last. */
  pixels(area: Rect): Uint8ClampedArray;
  /** Makes the next `draw` redraw everything, so that no pixel depends on earlier frames. */
  restart(): void;
}

function splitIntoStrips(area: Rect): Rect[] {
  const rows = 2 * Math.max(1, Math.floor(PIXELS_PER_READ / area.width / 2));
  return Array.from({ length: Math.ceil(area.height / rows) }, (_, index) => ({
    ...area,
    y: area.y + index * rows,
    height: Math.min(rows, area.height - index * rows),
  }));
}

export async function createRenderer({ edit, options, sources }: RendererInput): Promise<Renderer> {
  const { size } = edit;
  const { brand, cursor, subtitles } = options;
  const mostWindows = edit.tracks.screens.reduce(
    (most, { screen }) => Math.max(most, screen.kind === 'page' ? windowsOf(screen).length : 1),
    1,
  );
  const pictures = new Pictures(edit.pictures, sources.blob, mostWindows);
  const surfaces: Surface[] = [];
  const createSurface = (): Surface => {
    const surface = new Surface(size, layers);
    surfaces.push(surface);
    return surface;
  };
  const layers: Layers = {
    backdrop: await backdropLayer(size, brand),
    device: deviceLayer(size, brand, pictures),
    page: pageLayer(pictures),
    dim: dimLayer,
    caret: caretLayer,
    mark: markLayer(pictures, brand),
    overlay: overlayLayer(brand),
    ripple: cursor !== false && cursor.ripple ? rippleLayer(size, brand) : undefined,
    cursor: cursor ? cursorLayer(size, cursor.size) : undefined,
    card: await cardLayer(size, brand),
    clip: clipLayer(sources.clipFrame),
    transition: transitionLayer(size, createSurface),
    watermark: brand.watermark && (await watermarkLayer(size, brand.watermark)),
    keyCaps: keyCapsLayer(size),
    failure: failureLayer(size),
    subtitles: subtitles ? subtitlesLayer(size, subtitles, brand) : undefined,
  };
  const surface = createSurface();
  return {
    canvas: surface.canvas,
    draw: async (frameIndex) =>
      (await surface.paint(describeFrame(edit, frameIndex))).flatMap(splitIntoStrips),
    pixels: ({ x, y, width, height }) => surface.context.getImageData(x, y, width, height).data,
    restart() {
      for (const each of surfaces) each.invalidate();
      pictures.keep(1);
    },
  };
}
