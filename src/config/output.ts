/** Options that shape the video file. */
import { z } from 'zod';
import type { Size } from '../util/geometry';
import { sizeAsResolution } from './first-version';
import { filePath } from './values';

export const ORIGINAL_LANGUAGE = 'original';

const LANDSCAPE = { resolution: '1920x1080', fps: 30 } as const;
const PORTRAIT = { resolution: '1080x1920', fps: 30 } as const;

export const PRESETS = {
  youtube: LANDSCAPE,
  'youtube-shorts': PORTRAIT,
  'instagram-reel': PORTRAIT,
  'instagram-post': { resolution: '1080x1080', fps: 30 },
  'instagram-post-portrait': { resolution: '1080x1350', fps: 30 },
  tiktok: PORTRAIT,
  twitter: { resolution: '1280x720', fps: 30 },
  linkedin: LANDSCAPE,
  facebook: LANDSCAPE,
  'facebook-reel': PORTRAIT,
} as const;

export type PresetName = keyof typeof PRESETS;

export function parseResolution(resolution: string): Size {
  const [width = 0, height = 0] = resolution.split('x').map(Number);
  return { width, height };
}

function isEncodable(resolution: string): boolean {
  const { width, height } = parseResolution(resolution);
  const sidesFit = [width, height].every((side) => side >= 64 && side <= 4096 && side % 2 === 0);
  return /^\d+x\d+$/.test(resolution) && sidesFit && width * height <= 4096 * 2304;
}

export const outputShape = {
  /** `WIDTHxHEIGHT` or `{ width, height }`, in even numbers from 64x64 up to 4K. By default, `1920x1080`. */
  resolution: z
    .union([z.string(), sizeAsResolution])
    .pipe(
      z
        .string()
        .refine(isEncodable, 'must be WIDTHxHEIGHT such as "1920x1080": even numbers, from 64x64 up to 4K'),
    )
    .prefault(LANDSCAPE.resolution),
  /** Sets the resolution, fps and encoding that a site asks for. */
  preset: z
    .enum(Object.keys(PRESETS) as PresetName[])
    .optional()
    .describe('Sets the resolution, fps and encoding that a site asks for'),
  /** Frames per second, from 5 to 60. Default: `30`. */
  fps: z.int().min(5).max(60).default(30),
  /** The video's file format. Default: `'mp4'`. */
  format: z.enum(['mp4', 'webm', 'gif']).default('mp4'),
  /** Higher quality makes a larger file. Default: `'high'`. */
  quality: z.enum(['low', 'medium', 'high', 'lossless']).default('high'),
  /** The video is at most this many million bytes. It gives up quality, then frame rate, then size. */
  maxSizeMb: z
    .number()
    .positive()
    .optional()
    .describe(
      'The video is at most this many million bytes. It gives up quality, then frame rate, then size',
    ),
  /** A quick, small preview with the same cut. Default: `false`. */
  draft: z.boolean().default(false).describe('A quick, small preview with the same cut'),
  /** Use a hardware H.264 encoder, if one works. Default: `false`. */
  hardware: z.boolean().default(false).describe('Use a hardware H.264 encoder, if one works'),
  /** Write a still picture of the video. Default: `true`. */
  poster: z.boolean().default(true).describe('Write a still picture of the video'),
  /** Write a sheet of frames from the whole video. Default: `true`. */
  storyboard: z.boolean().default(true).describe('Write a sheet of frames from the whole video'),
  /** Write a step-by-step guide beside the video, as Markdown and as HTML. Default: `false`. */
  guide: z.boolean().default(false).describe('Write a step-by-step guide beside the video'),
  /** Join the tests of each file, or of each describe block, into one video. Default: `false`. */
  join: z
    .literal([false, 'file', 'describe'])
    .default(false)
    .describe('Join the tests of each file, or of each describe block, into one video'),
  /** A translation file: one more video for each of its languages. */
  translations: filePath.optional().describe('A translation file: one more video for each of its languages'),
  /** Only these languages of the translation file; "original" is the untranslated video. */
  languages: z
    .array(z.string().min(1))
    .min(1)
    .optional()
    .describe(
      `Only these languages of the translation file; "${ORIGINAL_LANGUAGE}" is the untranslated video`,
    ),
};
