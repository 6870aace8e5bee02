/** The option names of the first Screenwright, and their translation into the current ones. */
import { z } from 'zod';
import { color, strictObject } from './values';

/** `resolution: { width, height }`. */
export const sizeAsResolution = strictObject({
  /** In pixels. */
  width: z.number(),
  /** In pixels. */
  height: z.number(),
}).transform(({ width, height }) => `${width}x${height}`);

export const firstVersionShape = {
  /** Another name for `voice.engine`. */
  ttsProvider: z.enum(['piper', 'openai']).optional().describe('Another name for voice.engine'),
  /** Another name for `voice.name`, with Piper. */
  piperVoice: z.string().min(1).optional().describe('Another name for voice.name, with Piper'),
  /** Another name for `voice.name`, with OpenAI. */
  openaiVoice: z.string().min(1).optional().describe('Another name for voice.name, with OpenAI'),
  /** Another name for `voice.instructions`, with OpenAI. */
  openaiTtsInstructions: z.string().max(4096).optional().describe('Another name for voice.instructions'),
  /** Another name for `brand`. */
  branding: strictObject({
    /** Another name for `brand.color`. */
    brandColor: color.optional(),
    /** Another name for `brand.textColor`. */
    textColor: color.optional(),
    /** Another name for `brand.font`. */
    fontFamily: z.string().min(1).optional(),
  })
    .optional()
    .describe('Another name for brand'),
};

/** Picks the first version's names out of a set of options. */
export const firstVersionSchema = z.object(firstVersionShape);

type FirstVersionOptions = z.output<typeof firstVersionSchema>;

/** A config may hold the settings of both engines, of which `ttsProvider` picks one. */
function translateVoice(options: FirstVersionOptions): object | undefined {
  const { ttsProvider, piperVoice, openaiVoice, openaiTtsInstructions } = options;
  const instructions = openaiTtsInstructions || undefined;
  const engine = ttsProvider ?? (piperVoice && 'piper') ?? ((openaiVoice ?? instructions) && 'openai');
  if (engine === 'openai') return { engine, name: openaiVoice, instructions };
  return engine ? { engine, name: piperVoice } : undefined;
}

/** The same options under their current names. What was not given is `undefined`. */
export function translateFirstVersion(options: FirstVersionOptions): Record<string, unknown> {
  const { branding } = options;
  return {
    voice: translateVoice(options),
    brand: branding && {
      color: branding.brandColor,
      textColor: branding.textColor,
      font: branding.fontFamily,
    },
  };
}
