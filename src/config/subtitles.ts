/** Options for subtitles. Lengths are in pixels at 1080p, and scale with the output. */
import { z } from 'zod';
import { color, feature, filePath, strictObject } from './values';

const styleShape = {
  /** `auto` is the bottom, or the top while the action is at the bottom. Default: `'auto'`. */
  position: z
    .enum(['auto', 'bottom', 'top', 'center'])
    .default('auto')
    .describe('auto is the bottom, or the top while the action is at the bottom'),
  /** Horizontal alignment. Default: `'center'`. */
  align: z.enum(['left', 'center', 'right']).default('center'),
  /** An installed font family. The default is the brand's font. */
  font: z.string().min(1).optional().describe("An installed font family. The default is the brand's font"),
  /** A font file, for a font that is not installed. */
  fontFile: filePath.optional(),
  /** In pixels at 1080p. By default 38, or 54 in a portrait video. */
  fontSize: z.number().min(8).max(200).optional().describe('38, or 54 in a portrait video'),
  /** From 100 to 900, as in CSS. Default: `500`. */
  fontWeight: z.int().min(100).max(900).default(500),
  /** A hex colour. Default: `'#ffffff'`. */
  color: color.default('#ffffff'),
  /** The word being spoken, in highlight mode. Default: `'#fcd34d'`. */
  highlightColor: color.default('#fcd34d').describe('The word being spoken, in highlight mode'),
  /** The box behind the text. `false` turns it off. */
  box: feature({
    /** A hex colour. Default: `'#111218'`. */
    color: color.default('#111218'),
    /** From 0 (invisible) to 1. Default: `1`. */
    opacity: z.number().min(0).max(1).default(1),
    /** Beside the text; half as much above and below. Default: `24`. */
    padding: z.number().min(0).max(100).default(24).describe('Beside the text; half as much above and below'),
    /** Corner radius, in pixels at 1080p. Default: `16`. */
    radius: z.number().min(0).max(100).default(16),
    /** A thin border that separates the box from a page of the same colour. Default: `'#8f93a8b3'`. */
    borderColor: color
      .default('#8f93a8b3')
      .describe('A thin border that separates the box from a page of the same colour'),
  }),
  /** Around each letter. Text without a box has one unless its width is 0. */
  outline: strictObject({
    /** A hex colour. Default: `'#000000'`. */
    color: color.default('#000000'),
    /** In pixels at 1080p. Default: `3`. */
    width: z.number().min(0).max(20).default(3),
  })
    .optional()
    .describe('Around each letter. Text without a box has one unless its width is 0'),
  /** Under the box, or under the letters when there is no box. */
  shadow: strictObject({
    /** A hex colour. Default: `'#00000099'`. */
    color: color.default('#00000099'),
    /** In pixels at 1080p. Default: `12`. */
    blur: z.number().min(0).max(60).default(12),
  })
    .optional()
    .describe('Under the box, or under the letters when there is no box'),
  /** Distance from the top or bottom edge, in pixels at 1080p. By default 30, or 280 in a 9:16 video. */
  marginVertical: z.number().min(0).max(900).optional().describe('30, or 280 in a 9:16 video'),
  /** Distance from the left and right edges, in pixels at 1080p. Default: `60`. */
  marginHorizontal: z.number().min(0).max(400).default(60),
  /** In characters. By default 42, or 25 in a portrait video. */
  maxLineLength: z.int().min(8).max(200).optional().describe('In characters: 42, or 25 in a portrait video'),
  /** The most lines shown at once, from 1 to 4. Default: `2`. */
  maxLines: z.int().min(1).max(4).default(2),
  /** Short cues that follow the voice, however fast it is. */
  maxWords: z
    .int()
    .min(1)
    .max(50)
    .optional()
    .describe('Short cues that follow the voice, however fast it is'),
};

const optionsShape = {
  /** Draw the subtitles into the picture. Default: `true`. */
  burn: z.boolean().default(true).describe('Draw the subtitles into the picture'),
  /** Add a subtitle track that a player can turn on and off. Default: `false`. */
  track: z.boolean().default(false).describe('Add a subtitle track that a player can turn on and off'),
  /** Subtitle files written beside the video. Default: `['srt', 'vtt']`. */
  sidecars: z
    .array(z.enum(['srt', 'vtt', 'ass']))
    .default(['srt', 'vtt'])
    .describe('Subtitle files written beside the video'),
  /**
   * `highlight` colours the word being spoken; `word` reveals each word as it is spoken. Default:
   * `'plain'`.
   */
  mode: z
    .enum(['plain', 'highlight', 'word'])
    .default('plain')
    .describe('highlight colours the word being spoken; word reveals each word as it is spoken'),
  /** An SRT, WebVTT or ASS file, shown in place of the narration. */
  file: filePath.optional().describe('An SRT, WebVTT or ASS file, shown in place of the narration'),
  /** Milliseconds added to the file's times. Default: `0`. */
  offset: z
    .number()
    .min(-86_400_000)
    .max(86_400_000)
    .default(0)
    .describe("Milliseconds added to the file's times"),
  /** The file's encoding, such as windows-1251. */
  encoding: z.string().min(1).optional().describe("The file's encoding, such as windows-1251"),
  ...styleShape,
};

export const subtitlesShape = {
  /** How subtitles look and where they are written. `false` turns them off. */
  subtitles: feature(optionsShape),
};

export const subtitleOptionsSchema = strictObject(optionsShape);

/** How subtitles look and break, with the defaults filled in. */
export type SubtitleStyle = z.output<z.ZodObject<typeof styleShape>>;
export type SubtitleStyleInput = z.input<z.ZodObject<typeof styleShape>>;
export type SubtitleOptions = z.output<typeof subtitleOptionsSchema>;
