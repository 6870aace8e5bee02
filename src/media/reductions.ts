/** The ways to make a video smaller, in the order in which they are tried: quality, frame rate, size. Pure. */
import { type Encoding, fullSoundKbps, GIF_COLORS, type Quality } from './codecs';

/** How to encode a video again. It includes all that the reductions before it gave up. */
export interface Reduction {
  stage: 'quality' | 'fps' | 'size';
  width: number;
  height: number;
  fps: number;
  /** The CRF of an MP4 or WebM. Unset, the picture is copied. */
  crf?: number;
  /** The palette of a GIF. */
  palette?: { colors: number; dither: boolean };
  /** Unset, the sound is copied. */
  soundKbps?: number;
  /** A rough guess at the picture's bytes, as a share of those that it had at first. */
  pictureShare: number;
  /** The same for the sound. */
  soundShare: number;
}

interface CrfRange {
  /** The CRF that gives about the size of each `quality`. */
  first: Record<Quality, number>;
  last: number;
  step: number;
  /** The rise in CRF that about halves the picture's bytes. */
  halving: number;
}

const CRF: Record<'mp4' | 'webm', CrfRange> = {
  mp4: { first: { lossless: 2, high: 18, medium: 22, draft: 20, low: 28 }, last: 36, step: 2, halving: 8 },
  webm: { first: { lossless: 3, high: 24, medium: 33, draft: 45, low: 42 }, last: 57, step: 3, halving: 16 },
};

const PALETTES = [
  ...[192, 128, 96, 64].map((colors) => ({ colors, dither: true })),
  ...[64, 48, 32].map((colors) => ({ colors, dither: false })),
];
const LOWEST_SOUND_KBPS = 64;
const FRAME_RATES = [50, 40, 30, 25, 20, 15, 12, 10];
/** Each is 8% below the last, down to a quarter. */
const SCALES = Array.from({ length: 16 }, (_, index) => 0.25 ** ((index + 1) / 16));
const MIN_SIDE = 64;

function lowerColors(full: Reduction, quality: Quality): Reduction[] {
  const most = GIF_COLORS[quality];
  return PALETTES.filter(({ colors, dither }) => colors < most || !dither).map((palette) => ({
    ...full,
    palette,
    pictureShare: (palette.colors / most) ** 0.35 * (palette.dither ? 1 : 0.7),
  }));
}

/** Sound that fills over half of the limit gives way first, since no picture could make up for it. */
function lowerCrfAndSound(
  full: Reduction,
  format: keyof typeof CRF,
  quality: Quality,
  soundFill: number,
  fullKbps: number,
): Reduction[] {
  const { first, last, step, halving } = CRF[format];
  const sound = (soundKbps: number) => ({ soundKbps, soundShare: soundKbps / fullKbps });
  const reductions: Reduction[] = [];
  const latest = () => reductions.at(-1) ?? full;
  for (const kbps of [128, 96, LOWEST_SOUND_KBPS]) {
    if (kbps < fullKbps && soundFill * latest().soundShare > 0.5)
      reductions.push({ ...full, ...sound(kbps) });
  }
  for (let crf = first[quality]; crf <= last; crf += step)
    reductions.push({ ...latest(), crf, pictureShare: 0.9 * 2 ** ((first[quality] - crf) / halving) });
  if (soundFill > 0 && latest().soundKbps !== LOWEST_SOUND_KBPS)
    reductions.push({ ...latest(), ...sound(LOWEST_SOUND_KBPS) });
  return reductions;
}

function lowerFps(from: Reduction): Reduction[] {
  return FRAME_RATES.filter((fps) => fps < from.fps).map((fps) => ({
    ...from,
    stage: 'fps',
    fps,
    pictureShare: from.pictureShare * (fps / from.fps) ** 0.6,
  }));
}

function lowerSize(from: Reduction): Reduction[] {
  return SCALES.map((scale) => ({
    ...from,
    stage: 'size' as const,
    width: 2 * Math.round((from.width * scale) / 2),
    height: 2 * Math.round((from.height * scale) / 2),
    pictureShare: from.pictureShare * scale ** 1.5,
  })).filter(({ width, height }) => Math.min(width, height) >= MIN_SIDE);
}

/** `soundFill` is the sound's bytes as a share of the limit, and 0 for a silent video. */
export function listReductions(
  { format, quality, width, height, fps, upload }: Encoding,
  soundFill: number,
  isMono = false,
): Reduction[] {
  const full: Reduction = { stage: 'quality', width, height, fps, pictureShare: 1, soundShare: 1 };
  const reductions =
    format === 'gif'
      ? lowerColors(full, quality)
      : lowerCrfAndSound(full, format, quality, soundFill, fullSoundKbps(format, isMono, upload));
  reductions.push(...lowerFps(reductions.at(-1) ?? full));
  reductions.push(...lowerSize(reductions.at(-1) ?? full));
  return reductions;
}
