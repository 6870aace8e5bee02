/** Reads an untrusted video or image file, without ffprobe. */
import fs from 'node:fs/promises';
import path from 'node:path';
import { type Ffmpeg, FfmpegError } from './ffmpeg';
import { untrustedInput } from './input';
import { findUprightFilters } from './orientation';
import { type HdrTransfer, toneMapTable } from './tone-map';

export interface ClipInfo {
  /** As it is shown: turned upright, with square pixels. */
  size: { width: number; height: number };
  /** Absent for an image. */
  durationMs?: number;
  /** Absent for SDR. */
  hdr?: HdrTransfer;
  /** For a photo that is stored turned or mirrored. */
  uprightFilters?: string;
}

const MAX_PIXELS = 64_000_000;

const TONE_MAP_FILE = 'tone-map.cube';

function input(file: string, uprightFilters?: string): string[] {
  const rotation = uprightFilters ? ['-noautorotate'] : [];
  return [
    ...rotation,
    '-max_pixels',
    String(MAX_PIXELS),
    ...untrustedInput(file, 'picture'),
    '-map',
    '0:v:0',
  ];
}

/** The last stream in ffmpeg's log is its output, a copy of the clip's picture. */
function findHdrTransfer(log: string): HdrTransfer | undefined {
  const stream = log.match(/^ *Stream #0:0\S*: Video: .*/gm)?.at(-1) ?? '';
  if (stream.includes('arib-std-b67')) return 'hlg';
  return stream.includes('smpte2084') ? 'pq' : undefined;
}

function numbersAfter(label: string, listing: string): [number, number] {
  const [, first, second] = new RegExp(`^#${label} 0: (\\d+)[x/](\\d+)`, 'm').exec(listing) ?? [];
  return [Number(first), Number(second)];
}

export async function probeClip(
  ffmpeg: Ffmpeg,
  file: string,
  label: string,
  signal?: AbortSignal,
): Promise<ClipInfo> {
  const uprightFilters = await findUprightFilters(file);
  const list = async (args: string[]) => {
    const output = [...args, '-f', 'framecrc', 'pipe:1'];
    const { stdout, log } = await ffmpeg.run([...input(file, uprightFilters), ...output], { signal });
    return { listing: stdout.toString(), log };
  };
  try {
    const { listing: firstFrame } = await list(['-vf', uprightFilters ?? 'null', '-frames:v', '1']);
    if (!/^0,/m.test(firstFrame)) throw new FfmpegError('It holds no picture.');
    const [width, height] = numbersAfter('dimensions', firstFrame);
    const [pixelWidth, pixelHeight] = numbersAfter('sar', firstFrame);
    const size = { width: Math.round(width * (pixelWidth / pixelHeight || 1)), height };

    const { listing, log } = await list(['-c', 'copy', '-loglevel', 'info', '-nostats']);
    const facts: ClipInfo = { size, hdr: findHdrTransfer(log), uprightFilters };
    const [tickNumerator, tickDenominator] = numbersAfter('tb', listing);
    const packets = [...listing.matchAll(/^0, +\S+ +(-?\d+), +(\d+),/gm)];
    const endTick = packets.reduce(
      (end, [, start, length]) => Math.max(end, Number(start) + Number(length)),
      0,
    );
    if (packets.length > 1) facts.durationMs = (endTick * tickNumerator * 1000) / tickDenominator;
    return facts;
  } catch (error) {
    if (!(error instanceof FfmpegError)) throw error;
    throw new Error(
      `Could not read ${label}. Use an MP4, MOV, WebM, GIF, PNG or JPEG file, or a WebP that is not animated.\n${error.message}`,
    );
  }
}

export interface ExtractOptions {
  facts: ClipInfo;
  /** Frames are scaled down to the smallest size that covers this. */
  fit: { width: number; height: number };
  fps: number;
  frameCount: number;
}

/** Writes a clip's frames to a new folder, as files named `0`, `1` and so on. Returns how many there are. */
export async function extractFrames(
  ffmpeg: Ffmpeg,
  file: string,
  { facts, fit, fps, frameCount }: ExtractOptions,
  dir: string,
  signal?: AbortSignal,
): Promise<number> {
  const { size, hdr, uprightFilters } = facts;
  const scale = Math.min(1, Math.max(fit.width / size.width, fit.height / size.height));
  const [width, height] = [size.width, size.height].map((side) => Math.max(1, Math.round(side * scale)));
  const resize = `scale=${width}:${height}:flags=bicubic+accurate_rnd+full_chroma_int+bitexact`;
  const filters = [
    // Without its side data, the picture cannot be turned again by whatever reads it.
    ...(uprightFilters ? [uprightFilters, 'sidedata=mode=delete'] : []),
    resize,
    ...(hdr ? ['format=rgb48le', `lut3d=${TONE_MAP_FILE}`] : []),
  ].join();
  // Going through RGB applies the clip's own colour matrix, which a JPEG cannot store.
  // ffmpeg 4 would convert back with that same matrix, unless it is told the JPEG's.
  const toJpeg = 'format=rgb24,scale=out_color_matrix=bt601,format=yuvj444p';
  const video = ['-vf', `fps=${fps},${filters},${toJpeg}`, '-c:v', 'mjpeg', '-q:v', '2'];
  const image = ['-vf', `${filters},format=rgba`, '-c:v', 'png'];
  const args =
    facts.durationMs === undefined ? [...image, '-frames:v', '1'] : [...video, '-frames:v', `${frameCount}`];
  await fs.mkdir(dir);
  if (hdr) await fs.writeFile(path.join(dir, TONE_MAP_FILE), toneMapTable(hdr));
  const output = ['-threads', '1', '-f', 'image2', '-start_number', '0', '%d'];
  await ffmpeg.run([...input(path.resolve(file), uprightFilters), ...args, ...output], { cwd: dir, signal });
  if (hdr) await fs.rm(path.join(dir, TONE_MAP_FILE));
  return (await fs.readdir(dir)).length;
}
