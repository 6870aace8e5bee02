/** Loads the options. From highest priority to lowest: flags, environment, the reporter's options, config file. */
import path from 'node:path';
import { readConfigFile } from './config-file';
import { environmentLayers } from './environment';
import { OptionsError } from './error';
import { findConfigFile } from './find';
import { type Config, createLayer, type Layer, resolve, resolveOutputs } from './layers';
import { optionsSchema, type ScreenwrightOptions } from './options';

export interface ConfigSources {
  /** The folder of the Playwright config, where `screenwright.config.*` is looked for. */
  dir: string;
  /** A config file to use instead. It overrides SCREENWRIGHT_CONFIG. */
  file?: string;
  reporter?: ScreenwrightOptions;
  /** From a command line or a call. Their paths are relative to the working folder. */
  flags?: ScreenwrightOptions;
}

function fileLayer(file: string): Layer {
  let values: unknown;
  try {
    values = readConfigFile(file);
  } catch (error) {
    throw new OptionsError(`Screenwright: could not load ${file}: ${(error as Error).message}`);
  }
  return createLayer(file, values, path.dirname(file));
}

/** Synchronous, since only a reporter's constructor can stop Playwright before the first test. */
export function loadConfig({ dir, file: named, reporter = {}, flags = {} }: ConfigSources): Config {
  const file = findConfigFile(dir, named);
  const base = [...(file ? [fileLayer(file)] : []), createLayer("the reporter's options", reporter, dir)];
  const overrides = [...environmentLayers(), createLayer('the flags', flags, process.cwd())];
  const options = resolve(optionsSchema, [...base, ...overrides]);
  const config = {
    dir,
    options: { ...options, outputDir: path.resolve(dir, options.outputDir) },
    base,
    overrides,
  };
  resolveOutputs(config);
  return config;
}
