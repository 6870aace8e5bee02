/** Options that shape the picture. Lengths are in pixels at 1080p, and scale with the output. */
import { z } from 'zod';
import { color, feature, filePath, strictObject } from './values';

const background = z.union([
  color,
  strictObject({
    /** Two to eight hex colours. */
    gradient: z.array(color).min(2).max(8),
    /** The gradient's direction, in degrees. Default: `135`. */
    angle: z.number().default(135),
  }),
  strictObject({
    /** An image file. */
    image: filePath,
  }),
]);

const watermark = strictObject({
  /** An image file. */
  image: filePath,
  /** The corner that shows the watermark. Default: `'bottom-right'`. */
  position: z.enum(['top-left', 'top-right', 'bottom-left', 'bottom-right']).default('bottom-right'),
  /** In pixels at 1080p. Default: `36`. */
  height: z.number().min(8).max(540).default(36),
  /** From 0 (invisible) to 1. Default: `0.85`. */
  opacity: z.number().min(0).max(1).default(0.85),
});

export const lookShape = {
  /** The mouse cursor drawn in the video. `false` hides it. */
  cursor: feature({
    /** Height of the arrow, in pixels at 1080p. Default: `44`. */
    size: z.number().min(12).max(200).default(44).describe('Height of the arrow'),
    /** Show a ripple at each click. Default: `true`. */
    ripple: z.boolean().default(true).describe('Show a ripple at each click'),
  }),
  /** The automatic camera, which zooms in on actions. `false` turns it off. */
  zoom: feature({
    /** The highest zoom level of the automatic camera, from 1 to 4. */
    level: z.number().min(1).max(4).optional().describe('The closest that the automatic camera goes'),
  }),
  /** The window or phone drawn around the page. `false` turns it off. */
  frame: feature({
    /** `auto` is a phone for a narrow touch screen, and otherwise a window. Default: `'auto'`. */
    style: z.enum(['auto', 'window', 'phone', 'plain']).default('auto'),
    /** A fraction of the video's shorter side. Default: `0.05`. */
    padding: z.number().min(0).max(0.3).default(0.05).describe("A fraction of the video's shorter side"),
    /** Corner radius, in pixels at 1080p. Default: `14`. */
    radius: z.number().min(0).max(100).default(14),
    /** Show the page's host and path in the window bar. A string stands in for the host. Default: `false`. */
    address: z
      .union([
        z.boolean(),
        z
          .string()
          .trim()
          .min(1)
          .max(253)
          .regex(/^[^?#@]*$/, 'must be a host such as app.example.com, with no query or credentials'),
      ])
      .default(false)
      .describe("Show the page's host and path in the window bar. A string stands in for the host"),
  }),
  /** Colours, font, logo and background. */
  brand: strictObject({
    /** Light or dark colours for what is drawn around the page. Default: `'light'`. */
    theme: z.enum(['light', 'dark']).default('light'),
    /**
     * A hex colour for title cards, ripples, highlights and the default background. Default:
     * `'#4f46e5'`.
     */
    color: color.default('#4f46e5').describe('Title cards, ripples, highlights and the default background'),
    /** Text on title cards. */
    textColor: color.optional().describe('Text on title cards'),
    /** An installed font family. */
    font: z.string().min(1).optional().describe('An installed font family'),
    /** A font file, for a font that is not installed. */
    fontFile: filePath.optional(),
    /** An image file, shown on title cards and the end card. */
    logo: filePath.optional().describe('Shown on title cards and the end card'),
    /** An image shown in a corner of the video. */
    watermark: watermark.optional(),
    /** What is behind the frame: a hex colour, a gradient or an image. */
    background: background.optional(),
  }).prefault({}),
  /** Speed of cursor moves, typing and pauses. Default: `1`. */
  pace: z.number().min(0.25).max(4).default(1).describe('Speed of cursor moves, typing and pauses'),
  /** Show pressed keys and shortcuts. Default: `true`. */
  keyCaps: z.boolean().default(true).describe('Show pressed keys and shortcuts'),
  /** Briefly ring an asserted result that is one small thing among other text. Default: `true`. */
  markResults: z
    .boolean()
    .default(true)
    .describe('Briefly ring an asserted result that lies among other text'),
  /** A card shown at the end of the video. */
  endCard: strictObject({
    /** The card's heading. */
    title: z.string().min(1),
    /** Text under the heading. */
    description: z.string().optional(),
    /** In milliseconds. Default: `3000`. */
    duration: z.number().min(500).max(60_000).default(3000).describe('In milliseconds'),
  }).optional(),
};

export type LookOptions = z.output<z.ZodObject<typeof lookShape>>;
