/** Joins encoded segments, sound, subtitles and chapters into the finished file. */
import fs from 'node:fs/promises';
import path from 'node:path';
import {
  BITEXACT,
  COLOR_TAGS,
  type Encoding,
  editListArguments,
  GIF_COLORS,
  mp4Timescale,
  reducedArguments,
  soundCodec,
} from './codecs';
import { type Ffmpeg, fileArgument } from './ffmpeg';
import type { Reduction } from './reductions';

export interface Chapter {
  title: string;
  startMs: number;
  endMs: number;
}

export interface EncodedSound {
  file: string;
  /** Its two channels are the same. */
  isMono: boolean;
}

export interface MuxInput {
  encoding: Encoding;
  /** The segments' folder. The lists that ffmpeg reads are written here too, so that no path has to be escaped. */
  dir: string;
  segments: { name: string; frameCount: number }[];
  title: string;
  chapters: Chapter[];
  sound?: EncodedSound;
  /** SRT for an MP4, and WebVTT for a WebM. */
  subtitleTrack?: string;
  /** Encodes the segments and the sound again, for a smaller file. */
  reduction?: Reduction;
}

const SEGMENTS = ['-f', 'concat', '-auto_convert', '0', '-i', 'segments.txt'];

/** Each duration is the gap between two rounded starts, so that rounding never adds up. */
function segmentList({ segments, encoding }: MuxInput): string {
  const microseconds = (frames: number) => Math.round((frames * 1e6) / encoding.fps);
  let endFrame = 0;
  const lines = segments.map(({ name, frameCount }) => {
    endFrame += frameCount;
    const durationUs = microseconds(endFrame) - microseconds(endFrame - frameCount);
    return `file ${name}\nduration ${(durationUs / 1e6).toFixed(6)}\n`;
  });
  return lines.join('');
}

function metadata({ title, chapters }: MuxInput): string {
  // ffmpeg takes any backslash before a line's end for an escape, so a space keeps the two apart.
  const titleLine = (text: string) =>
    `title=${text
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .replace(/[=;#\\]/g, '\\$&')
      .replace(/\\$/, '\\ ')}\n`;
  const sections = chapters.map(
    (chapter) =>
      `[CHAPTER]\nTIMEBASE=1/1000\nSTART=${chapter.startMs}\nEND=${chapter.endMs}\n${titleLine(chapter.title)}`,
  );
  return `;FFMETADATA1\n${titleLine(title)}${sections.join('')}`;
}

/** The filters that lower the frame rate and the size. Rounding up keeps the first frame, and the whole length. */
function reductionFilters({ encoding, reduction }: MuxInput): string[] {
  const { width, height, fps } = reduction ?? encoding;
  const scale = `scale=${width}:${height}:flags=bicubic+accurate_rnd+bitexact,setsar=1`;
  return [...(fps < encoding.fps ? [`fps=${fps}:round=up`] : []), ...(width < encoding.width ? [scale] : [])];
}

function pictureArguments(parts: MuxInput): string[] {
  const { encoding, reduction } = parts;
  if (reduction?.crf === undefined) return ['-c:v', 'copy'];
  const { crf, fps } = reduction;
  const filters = [
    '-filter_threads',
    '1',
    '-vf',
    reductionFilters(parts).join() || 'null',
    '-r',
    String(fps),
  ];
  return [...filters, ...reducedArguments({ ...encoding, fps }, crf, fps / encoding.fps)];
}

async function muxArguments(parts: MuxInput): Promise<string[]> {
  const { dir, encoding, sound, subtitleTrack, reduction } = parts;
  const isMp4 = encoding.format === 'mp4';
  await fs.writeFile(path.join(dir, 'metadata.txt'), metadata(parts));
  const inputs = [SEGMENTS, ['-f', 'ffmetadata', '-i', 'metadata.txt']];
  const output = ['-map', '0:v', ...pictureArguments(parts), '-map_metadata', '1', '-map_chapters', '1'];
  if (sound) {
    const codec = reduction?.soundKbps
      ? soundCodec(encoding.format, sound.isMono, encoding.upload, reduction.soundKbps)
      : ['-c:a', 'copy'];
    output.push('-map', `${inputs.length}:a`, ...codec);
    inputs.push(['-i', fileArgument(sound.file)]);
  }
  if (subtitleTrack) {
    await fs.writeFile(path.join(dir, 'subtitles.txt'), subtitleTrack);
    output.push('-map', `${inputs.length}:s`, '-c:s', isMp4 ? 'mov_text' : 'copy');
    inputs.push(['-f', isMp4 ? 'srt' : 'webvtt', '-i', 'subtitles.txt']);
  }
  const container = isMp4 ? [...mp4Timescale((reduction ?? encoding).fps), '-movflags', '+faststart'] : [];
  return [
    ...inputs.flat(),
    ...output,
    ...COLOR_TAGS,
    ...container,
    ...editListArguments(encoding.upload),
    '-f',
    encoding.format,
  ];
}

/** The palette is found in a pass of its own: in one pass, ffmpeg would hold every frame in memory. */
async function gifArguments(ffmpeg: Ffmpeg, parts: MuxInput, signal?: AbortSignal): Promise<string[]> {
  const { dir, encoding, reduction } = parts;
  const { colors, dither } = reduction?.palette ?? { colors: GIF_COLORS[encoding.quality], dither: true };
  const toRgb = 'scale=in_color_matrix=bt709:flags=accurate_rnd+full_chroma_int+bitexact,format=bgra';
  const palette = `fps=10,${toRgb},palettegen=max_colors=${colors}`;
  await ffmpeg.run([...SEGMENTS, '-vf', palette, '-frames:v', '1', 'palette.png'], { cwd: dir, signal });
  // An ordered dither is the same in every frame, so that still areas neither shimmer nor cost bytes.
  const method = dither ? 'bayer:bayer_scale=4' : 'none';
  const frames = [...reductionFilters(parts), toRgb].join();
  const applyPalette = `[0:v]${frames}[rgb];[rgb][1:v]paletteuse=dither=${method}:diff_mode=rectangle`;
  return [...SEGMENTS, '-i', 'palette.png', '-filter_complex', applyPalette, '-loop', '0', '-f', 'gif'];
}

export async function mux(
  ffmpeg: Ffmpeg,
  parts: MuxInput,
  file: string,
  signal?: AbortSignal,
): Promise<void> {
  await fs.writeFile(path.join(parts.dir, 'segments.txt'), segmentList(parts));
  const isGif = parts.encoding.format === 'gif';
  const args = isGif ? await gifArguments(ffmpeg, parts, signal) : await muxArguments(parts);
  await ffmpeg.run([...args, ...BITEXACT, fileArgument(file)], { cwd: parts.dir, signal });
}
