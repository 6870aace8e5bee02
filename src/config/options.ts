/** The one schema behind the reporter's options, `screenwright.config.ts` and `test.use`. */
import { z } from 'zod';
import { firstVersionShape } from './first-version';
import { lookShape } from './look';
import { outputShape } from './output';
import { soundShape } from './sound';
import { subtitlesShape } from './subtitles';
import { colorScheme, feature, filePath, strictObject, timeZone } from './values';
import { voiceShape } from './voice';

// The shapes' types are named with `typeof`: the compiler drops docblocks from types that it copies from another file.
type VideoShape = typeof outputShape &
  typeof lookShape &
  typeof subtitlesShape &
  typeof voiceShape &
  typeof soundShape;
type UseShape = VideoShape & typeof outputsShape & typeof recordingShape;
type Schema<Shape extends z.ZodRawShape> = z.ZodObject<Shape, z.core.$strict>;

/** The options that can differ from one video to the next. */
const videoShape: VideoShape = {
  ...outputShape,
  ...lookShape,
  ...subtitlesShape,
  ...voiceShape,
  ...soundShape,
};

export const videoSchema: Schema<VideoShape> = strictObject(videoShape);

const outputName = z
  .string()
  .regex(
    /^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._:-]{0,39}$/u,
    'must be up to 40 letters, digits, spaces and . _ : -',
  );

const nameShape = {
  /** Identifies this output. Each output needs a different name. */
  name: outputName,
};

const output: Schema<typeof nameShape & VideoShape> = strictObject({ ...nameShape, ...videoShape });

const outputs = z
  .array(output)
  .min(1)
  .max(64)
  .optional()
  .describe('Several videos from one take, each with its own options');

const outputsShape = {
  /** Several videos from one take, each with a name and its own options. */
  outputs: outputs as z.ZodOptional<z.ZodArray<typeof output>>,
};

const selectors = z.array(z.string().min(1)).default([]);

const recordingShape = {
  /**
   * Which tests are recorded: `demo` (those that use `sw` or have the demo tag), `all` or `off`. By
   * default `demo` with the reporter, and `off` without it.
   */
  record: z.enum(['demo', 'all', 'off']).optional().describe('Which tests are recorded'),
  /** Selectors of elements to cover in every picture. */
  mask: selectors.describe('Selectors of elements to cover in every picture'),
  /** Selectors of elements to leave out of every picture. */
  hide: selectors.describe('Selectors of elements to leave out of every picture'),
  /** Selectors of elements, such as a clock, that are filmed but do not make a video count as changed. */
  ignoreChanges: selectors.describe('Selectors of elements that do not make a video count as changed'),
  /** Capture fast motion at the video's size; it takes longer. Default: `false`. */
  sharpMotion: z
    .boolean()
    .default(false)
    .describe("Capture fast motion at the video's size; it takes longer"),
};

/** Options of the whole run and its machine. They are never stored in a take. */
const runShape = {
  /** The folder for the videos and the report. Default: `'screenwright-report'`. */
  outputDir: filePath.default('screenwright-report'),
  /** The cache that is kept between runs. `false` turns it off. */
  cache: feature({
    /** Where the cache is kept. By default, in the user's cache folder. */
    dir: filePath.optional().describe("By default, the user's cache folder"),
    /** The cache's size limit, in megabytes. Default: `2048`. */
    maxSizeMb: z.number().min(1).default(2048),
  }),
  /** The ffmpeg to use: a path, or a name on PATH. */
  ffmpeg: z.string().min(1).optional().describe('The ffmpeg to use: a path, or a name on PATH'),
  /** The number of rendering threads. By default, one for each core and GiB of memory, up to 8. */
  workers: z.int().min(1).max(64).optional().describe('Rendering threads; by default, one for each core'),
  /** A video that cannot be made fails the run. Default: `true`. */
  failOnError: z.boolean().default(true).describe('A video that cannot be made fails the run'),
  /** Film a failed test up to its error. Default: `false`. */
  filmFailures: z.boolean().default(false).describe('Film a failed test up to its error'),
  /** Film a test that has a trace and no take from its trace. `record` picks the tests. Default: `false`. */
  fromTraces: z.boolean().default(false).describe('Film a test that has a trace and no take from its trace'),
  /** Attach each video to its test, for Playwright's reports. Default: `true`. */
  attach: z.boolean().default(true).describe("Attach each video to its test, for Playwright's reports"),
  /** Let takes from other machines choose their voice. Default: `false`. */
  trustTakes: z.boolean().default(false).describe('Let takes from other machines choose their voice'),
  /** The browser's locale in `screenwright compose`, such as `en-GB`. */
  locale: z.string().min(1).optional().describe("The browser's locale in screenwright compose"),
  /** The browser's colour scheme in `screenwright compose`. */
  colorScheme: colorScheme.optional().describe("The browser's colour scheme in screenwright compose"),
  /** The browser's time zone in `screenwright compose`, such as `Europe/Berlin`. */
  timezoneId: timeZone.optional().describe("The browser's time zone in screenwright compose"),
};

export const optionsSchema: Schema<UseShape & typeof runShape & typeof firstVersionShape> = strictObject({
  ...videoShape,
  ...outputsShape,
  ...recordingShape,
  ...runShape,
  ...firstVersionShape,
});
export const useSchema: Schema<UseShape> = strictObject({
  ...videoShape,
  ...outputsShape,
  ...recordingShape,
});

/**
 * The reporter's options, and the default export of `screenwright.config.ts`.
 *
 * @example
 * export default { fps: 60, brand: { color: '#0f766e' } } satisfies ScreenwrightOptions;
 */
export type ScreenwrightOptions = z.input<typeof optionsSchema>;

/**
 * The options that a project or a test file can set: those of the video and of the recording.
 *
 * @example
 * test.use({ screenwright: { preset: 'tiktok', mask: ['[data-private]'] } });
 */
export type ScreenwrightUseOptions = z.input<typeof useSchema>;

export type Options = z.output<typeof optionsSchema>;
export type VideoOptions = z.output<typeof videoSchema>;
