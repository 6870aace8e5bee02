import { createCanvas, loadImage } from '@napi-rs/canvas';
import { openTake } from '../../../src/take/reader';
import { shootTake } from '../../render/film';
import { Frame, type Rgb } from '../../support/frame';

export const RED: Rgb = [255, 0, 0];
export const GREEN: Rgb = [0, 255, 0];
export const BLUE: Rgb = [0, 0, 255];

const PAGE_ALONE = { frame: false, zoom: false, cursor: false, subtitles: false };

/** A take, with its pictures put together as a renderer would. */
export async function readFilm(file: string) {
  const { take, blob, close } = openTake(file);
  const pictures: Frame[] = [];
  for (const { image, patch, pieces = [] } of take.pictures) {
    const decoded = await loadImage(blob(image));
    const context = createCanvas(decoded.width, decoded.height).getContext('2d');
    context.drawImage(decoded, 0, 0);
    for (const { image: source, from, to } of pieces) {
      const { x, y, width, height } = from;
      context.drawImage(await loadImage(blob(source)), x, y, width, height, to.x, to.y, width, height);
    }
    const opacity = patch?.opacity ?? 1;
    const { data } = context.getImageData(0, 0, decoded.width, decoded.height);
    const base = patch && pictures[patch.base];
    const { width, height } = base ?? decoded;
    const rgb = base ? Buffer.from(base.data) : Buffer.alloc(width * height * 3);
    for (let y = 0; y < decoded.height; y++) {
      let to = ((y + (patch?.y ?? 0)) * width + (patch?.x ?? 0)) * 3;
      for (let from = y * decoded.width * 4, end = from + decoded.width * 4; from < end; from += 4, to += 3) {
        for (let channel = 0; channel < 3; channel++)
          rgb[to + channel] = Math.round(data[from + channel] * opacity + rgb[to + channel] * (1 - opacity));
      }
    }
    pictures.push(new Frame(width, height, rgb));
  }
  const blobs = new Map(
    take.pictures
      .flatMap((picture) => [picture, ...(picture.pieces ?? [])])
      .map(({ image }) => [image, blob(image)]),
  );
  close();

  const events = take.events as any[];
  const of = (type: string) => events.filter((event) => event.type === type);
  const picturesOf = (event): number[] =>
    event.frames ??
    [event.hover ?? [], event.typed ?? [], event.path?.map(({ picture }) => picture) ?? []].flat();
  const shown = events.flatMap(picturesOf);

  /** The box round a colour in a picture, in CSS pixels. */
  function find(index: number, color: Rgb, tolerance = 40) {
    const found = pictures[index].findColor(color, tolerance);
    const scale = pictures[index].width / take.pictures[index].viewport.width;
    const css = (length: number) => Math.round(length / scale);
    return found && { x: css(found.x), y: css(found.y), width: css(found.width), height: css(found.height) };
  }

  return {
    take,
    events,
    pictures,
    of,
    find,
    /** Directs and draws the take. With no options, the video is the page alone, pixel for pixel. */
    shoot: (options = {}) =>
      shootTake(take, blobs, { size: take.pictures[0].viewport, ...PAGE_ALONE, ...options }),
    /** Every picture in the order in which a viewer gets it. */
    shown,
    last: shown.at(-1)!,
    actions: of('action').filter(({ kind }) => kind !== 'navigate'),
    /** The events in short, such as `click` and `result`. */
    outline: events
      .filter(({ type }) => !['page', 'assertion', 'step-end'].includes(type))
      .map((event) => event.cause ?? (event.type === 'action' ? event.kind : event.type)),
    /** The picture on screen as an event begins. */
    before: (event): number => events.slice(0, events.indexOf(event)).flatMap(picturesOf).at(-1)!,
    /** The footage that follows an event. */
    after: (event) => events.slice(events.indexOf(event) + 1).find(({ type }) => type === 'footage'),
    colorAt(index: number, { x, y }) {
      const scale = pictures[index].width / take.pictures[index].viewport.width;
      return pictures[index].pixel(x * scale, y * scale);
    },
    shows: (color: Rgb) => [...new Set(shown)].some((index) => find(index, color)),
    /** Whether any stored picture has the colour, shown or not. */
    holds: (color: Rgb) => pictures.some((_, index) => find(index, color, 100)),
  };
}

export type Film = Awaited<ReturnType<typeof readFilm>>;

/** The box round a colour in each frame of the video, from the first action on. */
export async function drawn(film: Film, color) {
  const { edit, scan } = await film.shoot();
  return scan((frame) => frame.findColor(color, 90), { from: edit.actions[1].frame });
}
