/** How each format is encoded. Every encoder runs on one thread, since its bytes change with its thread count. */
import type { VideoOptions } from '../config/options';
import { SPLICEABLE_X264 } from './h264';
import { maxKeyFrameDistance, type UploadRules } from './upload-rules';

export type Format = VideoOptions['format'];
export type Quality = VideoOptions['quality'] | 'draft';

export const HARDWARE_ENCODERS = ['h264_videotoolbox', 'h264_nvenc', 'h264_qsv', 'h264_amf'] as const;

export interface Encoding {
  format: Format;
  quality: Quality;
  width: number;
  height: number;
  fps: number;
  /** The hardware encoder to use instead of x264. */
  hardware?: (typeof HARDWARE_ENCODERS)[number];
  /** The rules of the preset's site. Only an MP4 that is not a draft has them. */
  upload?: UploadRules;
}

export const COLOR_TAGS = [
  ['-colorspace', 'bt709', '-color_primaries', 'bt709'],
  ['-color_trc', 'bt709', '-color_range', 'tv'],
].flat();

/** Keeps dates, random ids and version strings out of the file. */
export const BITEXACT = ['-fflags', '+bitexact', '-flags', '+bitexact'];

/** How much of a frame's detail viewers can see, from most to least. */
export type Motion = 'resting' | 'passing' | 'fast';

/** A quantiser for each kind of frame. The edit says which is which, so x264 need not look ahead to find out. */
interface X264Settings extends Record<Motion, number> {
  preset: string;
  /**
   * Lets x264 vary a frame's quantiser: finer in flat areas, where a move would leave smears, and coarser in detail.
   * A move then looks as good in two thirds of the bytes.
   */
  isAdaptive: boolean;
}

const X264: Record<Quality, X264Settings> = {
  draft: { preset: 'ultrafast', resting: 25, passing: 30, fast: 33, isAdaptive: false },
  low: { preset: 'superfast', resting: 27, passing: 32, fast: 37, isAdaptive: true },
  medium: { preset: 'superfast', resting: 22, passing: 29, fast: 34, isAdaptive: true },
  high: { preset: 'superfast', resting: 17, passing: 26, fast: 31, isAdaptive: true },
  lossless: { preset: 'ultrafast', resting: 0, passing: 0, fast: 0, isAdaptive: false },
};

const VP9_ENCODER = ['-c:v', 'libvpx-vp9', '-deadline', 'realtime', '-lag-in-frames', '0', '-b:v', '0'];
const VP9: Record<Quality, string[]> = {
  draft: ['-cpu-used', '8', '-crf', '42'],
  low: ['-cpu-used', '7', '-crf', '40'],
  medium: ['-cpu-used', '7', '-crf', '32'],
  high: ['-cpu-used', '7', '-crf', '22'],
  lossless: ['-cpu-used', '7', '-lossless', '1'],
};

/** A bit rate is the one measure of quality that all hardware encoders take. */
const BITS_PER_PIXEL: Record<Quality, number> = {
  draft: 0.04,
  low: 0.04,
  medium: 0.08,
  high: 0.16,
  lossless: 1,
};

export function isX264({ format, hardware }: Encoding): boolean {
  return format !== 'webm' && !hardware;
}

/** One of x264's zones for each run of frames with the same quantiser. */
function listZones(quantisers: readonly number[]): string {
  const starts = [...quantisers.keys()].filter((index) => quantisers[index] !== quantisers[index - 1]);
  return starts
    .map((start, index) => `${start},${(starts[index + 1] ?? quantisers.length) - 1},q=${quantisers[start]}`)
    .join('/');
}

function x264Arguments({ format, quality }: Encoding, motion: readonly Motion[]): string[] {
  const settings = X264[format === 'gif' ? 'lossless' : quality];
  const { preset, resting, isAdaptive } = settings;
  const quantisers = motion.map((kind) => settings[kind]);
  // x264 adapts only with `-crf`. The zones overrule that number for every frame but the key frame.
  // With `-qp`, it keeps a zone's quantiser under that of its B frames, which a high `pbratio` raises.
  const rate = isAdaptive ? ['-crf', String(quantisers[0])] : ['-qp', String(resting)];
  const params = [
    SPLICEABLE_X264,
    'chromaloc=1',
    isAdaptive ? 'subme=1' : 'pbratio=4',
    ...(resting === 0 ? [] : [`zones=${listZones(quantisers)}`]),
  ];
  return ['-c:v', 'libx264', '-preset', preset, ...rate, '-x264-params', params.join(':')];
}

/** MP4 clock ticks in one frame. A whole number keeps joined segments exactly on the frame rate. */
const TICKS_PER_FRAME = 512;

export function mp4Timescale(fps: number): string[] {
  return ['-video_track_timescale', String(fps * TICKS_PER_FRAME)];
}

/**
 * The output arguments for one segment. `motion` has an entry for each frame that is not a repeat.
 * A GIF is made from lossless segments once its palette is known.
 */
export function segmentArguments(encoding: Encoding, motion: readonly Motion[]): string[] {
  const { quality, width, height, fps, hardware } = encoding;
  const shared = ['-threads', '1', ...COLOR_TAGS, ...BITEXACT];
  const keyFrames = ['-g', String(10 * fps)];
  if (isX264(encoding)) return [...x264Arguments(encoding, motion), ...shared, '-f', 'h264'];
  if (hardware) {
    const bitRate = Math.round(width * height * fps * BITS_PER_PIXEL[quality]);
    // Segments can be joined only if no frame is stored out of order.
    const h264 = [
      '-c:v',
      hardware,
      '-b:v',
      String(bitRate),
      '-profile:v',
      'high',
      '-pix_fmt',
      'nv12',
      '-bf',
      '0',
    ];
    return [...h264, ...keyFrames, ...shared, ...mp4Timescale(fps), '-f', 'mp4'];
  }
  return [...VP9_ENCODER, ...VP9[quality], ...keyFrames, ...shared, '-f', 'ivf'];
}

/**
 * The output arguments for the whole picture in one piece, to make it smaller. It need not be joined to others, so it
 * can use all that the codec offers. `fpsShare` is its frame rate as a share of the first one.
 */
export function reducedArguments({ format, fps, upload }: Encoding, crf: number, fpsShare: number): string[] {
  // B frames would start the picture late in a file with no edit list.
  const keyFrames = upload
    ? ['-g', String(maxKeyFrameDistance(upload, fps)), '-sc_threshold', '0', '-bf', '0']
    : ['-g', String(10 * fps)];
  const shared = [...keyFrames, '-pix_fmt', 'yuv420p', '-threads', '1'];
  if (format === 'webm') return [...VP9_ENCODER, '-cpu-used', '7', '-crf', String(crf), ...shared];
  // x264 spends more on a frame that lasts longer, which would undo much of what a lower frame rate saves.
  const evenCrf = (crf - 2.4 * Math.log2(fpsShare)).toFixed(1);
  const params = 'cpu-independent=1:chromaloc=1';
  return ['-c:v', 'libx264', '-preset', 'veryfast', '-crf', evenCrf, '-x264-params', params, ...shared];
}

export const GIF_COLORS: Record<Quality, number> = {
  draft: 64,
  low: 64,
  medium: 128,
  high: 256,
  lossless: 256,
};
const SOUND_KBPS = { mp4: 192, webm: 128 };
const MONO_AAC_KBPS = 80;

/** `isMono` says that the two channels are the same, as they are without music and clips. */
export function fullSoundKbps(format: Format, isMono: boolean, upload?: UploadRules): number {
  if (upload) return upload.soundKbps;
  if (format !== 'mp4') return SOUND_KBPS.webm;
  return isMono ? MONO_AAC_KBPS : SOUND_KBPS.mp4;
}

/** PNS, intensity stereo and TNS are off: the full bit rate does not need them, and they take a third of the encoding time. */
const AAC = ['aac', '-aac_coder', 'fast', '-aac_pns', '0', '-aac_is', '0', '-aac_tns', '0'];

/**
 * As mid and side, two equal channels cost what one does; a track of one channel would measure 3 LU under the target.
 * The cutoff keeps the bits for the frequencies that speech has.
 */
const MONO_AAC = ['-aac_ms', '1', '-cutoff', '16000'];

/**
 * The AAC encoder puts 1024 samples before the sound, and an edit list tells players to skip them. In a file with no edit
 * list, they take the place of the sound's first 1024 samples (21 ms), so that the rest stays on time.
 */
const SKIP_AAC_DELAY = ['-af', 'atrim=start_sample=1024'];

export function editListArguments(upload?: UploadRules): string[] {
  return upload ? ['-use_editlist', '0'] : [];
}

export function soundCodec(
  format: Format,
  isMono: boolean,
  upload?: UploadRules,
  kbps = fullSoundKbps(format, isMono, upload),
): string[] {
  if (upload) return [...SKIP_AAC_DELAY, '-c:a', ...AAC, '-b:a', `${kbps}k`];
  const codec = format === 'mp4' ? [...AAC, ...(isMono ? MONO_AAC : [])] : ['libopus'];
  return ['-c:a', ...codec, '-b:a', `${kbps}k`];
}

export function soundArguments(format: Format, isMono: boolean, upload?: UploadRules): string[] {
  return [...soundCodec(format, isMono, upload), ...editListArguments(upload), ...BITEXACT, '-f', format];
}
