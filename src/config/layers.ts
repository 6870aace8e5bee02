/** Merges options from several sources. */
import path from 'node:path';
import type { z } from 'zod';
import { slugify } from '../util/text/slug';
import { checkOptions } from './check';
import { OptionsError } from './error';
import { firstVersionSchema, firstVersionShape, translateFirstVersion } from './first-version';
import { type Options, optionsSchema, type VideoOptions, videoSchema } from './options';
import { PRESETS, type PresetName } from './output';
import { isData, isPlainObject, mapFiles } from './shape';

type Values = Record<string, unknown>;

/** Options as one source wrote them, with their paths made absolute. */
export interface Layer {
  source: string;
  values: Values;
}

/** The run's options. A test's options, then an output's, apply after `base` and before `overrides`. */
export interface Config {
  /** The folder of the Playwright config. */
  dir: string;
  options: Options;
  base: Layer[];
  overrides: Layer[];
}

export interface Output {
  name: string;
  options: VideoOptions;
}

export const DEFAULT_OUTPUT = 'default';

/** Where a source sets one thing under both its names, the current name wins. */
function withCurrentNames(source: string, written: Values): Values {
  const translated = defined(translateFirstVersion(checkOptions(firstVersionSchema, written, source)));
  const current = Object.entries(written).filter(([name]) => !Object.hasOwn(firstVersionShape, name));
  const merged = Object.entries(translated).map(([name, value]) => {
    const given = defined(value as Values);
    return [name, written[name] === undefined ? given : overlayOption(name, given, written[name])];
  });
  return Object.fromEntries([...current, ...merged]);
}

export function createLayer(source: string, written: unknown, dir: string): Layer {
  if (!isPlainObject(written))
    throw new OptionsError(`Screenwright: ${source} must be an object of options.`);
  const values = withCurrentNames(source, written);
  const absolute = mapFiles(optionsSchema, values, (file) => path.resolve(dir, file));
  const { ffmpeg } = values;
  const isPath = typeof ffmpeg === 'string' && path.basename(ffmpeg) !== ffmpeg;
  return { source, values: isPath ? { ...absolute, ffmpeg: path.resolve(dir, ffmpeg) } : absolute };
}

function defined(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

function overlayOption(name: string, below: unknown, above: unknown): unknown {
  // These lists add up, so that no layer can reveal what another one hides, or count what it ignores.
  if (['mask', 'hide', 'ignoreChanges'].includes(name) && Array.isArray(below) && Array.isArray(above)) {
    return [...new Set([...below, ...above])];
  }
  if (above === true && typeof below === 'object') return below;
  if (!isData(below) || !isData(above)) return above;
  const isOtherEngine = above.engine !== undefined && above.engine !== (below.engine ?? 'piper');
  return isOtherEngine ? above : { ...below, ...defined(above) };
}

function overlay(below: Values, { values }: Layer): Values {
  const above = Object.entries({ ...PRESETS[values.preset as PresetName], ...defined(values) });
  const merged = above.map(([name, value]) => [name, overlayOption(name, below[name], value)]);
  return { ...below, ...Object.fromEntries(merged) };
}

/** Checks after each layer, so that an error names the source that caused it. */
export function resolve<Schema extends z.ZodType>(schema: Schema, layers: Layer[]): z.output<Schema> {
  let values: Values = {};
  let options = checkOptions(schema, values, 'the defaults');
  for (const layer of layers) {
    values = overlay(values, layer);
    options = checkOptions(schema, values, layer.source);
  }
  return options;
}

/** Merges the layers, keeping only the options that `keep` accepts. */
export function flatten(layers: Layer[], keep: (name: string) => boolean): Values {
  return Object.fromEntries(Object.entries(layers.reduce(overlay, {})).filter(([name]) => keep(name)));
}

export function isVideoOption(name: string): boolean {
  return Object.hasOwn(videoSchema.shape, name);
}

/** Every video to make of one take. `own` holds the options of the take's test. */
export function resolveOutputs(
  { base, overrides }: Pick<Config, 'base' | 'overrides'>,
  own: Layer[] = [],
): Output[] {
  const layers = [...base, ...own, ...overrides];
  resolve(optionsSchema, layers);
  const { outputs = [{ name: DEFAULT_OUTPUT }] } = flatten(layers, (name) => name === 'outputs');
  const entries = outputs as ({ name: string } & Values)[];
  const seen = new Set<string>();
  return entries.map(({ name, ...values }) => {
    if (seen.has(slugify(name))) {
      throw new OptionsError(
        `Screenwright: two outputs are named "${name}", or nearly so. Give each its own name.`,
      );
    }
    seen.add(slugify(name));
    const source = `the output "${name}"`;
    const all = flatten([...base, ...own, { source, values }, ...overrides], isVideoOption);
    return { name, options: checkOptions(videoSchema, all, source) };
  });
}
