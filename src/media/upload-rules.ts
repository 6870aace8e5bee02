/** What each preset's site asks of an uploaded MP4. docs/outputs.md lists the sources. */
import type { PresetName } from '../config/output';

export interface UploadRules {
  site: string;
  /** The longest time from one key frame to the next. */
  keyFrameSeconds: number;
  soundKbps: number;
  minSeconds?: number;
  maxSeconds?: number;
  maxMb?: number;
  minFps?: number;
}

/** Facebook's figures, which also serve for the sites that publish none. */
const COMMON = { keyFrameSeconds: 5, soundKbps: 192 };
const YOUTUBE = { keyFrameSeconds: 0.5, soundKbps: 384, maxMb: 256_000 };
const INSTAGRAM = {
  ...COMMON,
  site: 'Instagram',
  soundKbps: 128,
  minSeconds: 3,
  maxSeconds: 900,
  maxMb: 300,
  minFps: 23,
};

export const UPLOAD_RULES: Record<PresetName, UploadRules> = {
  youtube: { ...YOUTUBE, site: 'YouTube', maxSeconds: 12 * 3600 },
  'youtube-shorts': { ...YOUTUBE, site: 'YouTube Shorts', maxSeconds: 180 },
  'instagram-reel': INSTAGRAM,
  'instagram-post': INSTAGRAM,
  'instagram-post-portrait': INSTAGRAM,
  tiktok: { ...COMMON, site: 'TikTok', maxSeconds: 600, maxMb: 4000, minFps: 23 },
  twitter: { ...COMMON, site: 'X', minSeconds: 0.5, maxSeconds: 1200, maxMb: 512 },
  linkedin: { ...COMMON, site: 'LinkedIn', minSeconds: 3, maxSeconds: 900, maxMb: 5000, minFps: 10 },
  facebook: { ...COMMON, site: 'Facebook' },
  'facebook-reel': { ...COMMON, site: 'Facebook Reels', minSeconds: 3, maxSeconds: 90, minFps: 24 },
};

export function maxKeyFrameDistance({ keyFrameSeconds }: UploadRules, fps: number): number {
  return Math.floor(keyFrameSeconds * fps);
}

/** A warning for each limit of the site that a finished video breaks. */
export function checkUpload(
  { site, minSeconds = 0, maxSeconds = Infinity, maxMb = Infinity, minFps = 0 }: UploadRules,
  {
    durationMs,
    fps,
    bytes,
    isLossless,
  }: { durationMs: number; fps: number; bytes: number; isLossless: boolean },
): string[] {
  const seconds = durationMs / 1000;
  const warnings = [
    seconds < minSeconds &&
      `The video lasts ${seconds} s, and ${site} asks for at least ${minSeconds} s. Make it longer, for example with sw.hold.`,
    seconds > maxSeconds &&
      `The video lasts ${seconds} s, and ${site} takes at most ${maxSeconds} s. Split the test, or raise the option pace.`,
    bytes > maxMb * 1e6 &&
      `The video has ${Math.ceil(bytes / 1e6)} MB, and ${site} takes at most ${maxMb} MB. Set maxSizeMb to ${maxMb}.`,
    fps < minFps &&
      `The video has ${fps} frames a second, and ${site} asks for at least ${minFps}. Raise fps, or maxSizeMb if that lowered it.`,
    isLossless && `Lossless H.264 has a profile that ${site} may refuse. Set quality to high.`,
  ];
  return warnings.filter((warning) => typeof warning === 'string');
}
