/** Finds our reporter and its options in Playwright's config. */
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import type { PlaywrightTestConfig } from '@playwright/test';
import { nodeRequire } from '../util/node-require';
import { packageFile } from '../util/package-file';
import { findConfigFile } from './find';
import type { ScreenwrightOptions, ScreenwrightUseOptions } from './options';

type Reporters = readonly (readonly [string, unknown?])[];

export interface RunnerConfig {
  configFile?: string;
  rootDir: string;
  reporter: Reporters;
}

/** The part of Playwright's `TestInfo` that options come from. */
export interface TestContext {
  config: RunnerConfig;
  project: { use: object };
}

export function findReporterEntry(reporters: Reporters, dir: string): Reporters[number] | undefined {
  const isOurs = (id: string) =>
    id === 'screenwright/reporter' || path.resolve(dir, id).startsWith(packageFile('dist', 'reporter'));
  return reporters.find(([id]) => isOurs(id));
}

/** Playwright has loaded that module already. */
async function writtenConfig(configFile: string | undefined): Promise<PlaywrightTestConfig> {
  if (!configFile) return {};
  const loaded = nodeRequire.cache[configFile]?.exports ?? (await import(pathToFileURL(configFile).href));
  return loaded.default ?? loaded;
}

/** The `use` that the config file gives a project. */
export async function readProjectUse(
  configFile: string | undefined,
  name: string,
): Promise<NonNullable<PlaywrightTestConfig['use']>> {
  const { use, projects = [] } = await writtenConfig(configFile);
  return { ...use, ...projects.find((project) => (project.name ?? '') === name)?.use };
}

/** The reporters in the config file, which `--reporter` hides. */
async function writtenReporters(configFile: string | undefined): Promise<Reporters> {
  const { reporter = [] } = await writtenConfig(configFile);
  return typeof reporter === 'string' ? [[reporter]] : reporter;
}

/** The options that the config file gives our reporter. */
export async function readReporterOptions(configFile: string): Promise<ScreenwrightOptions | undefined> {
  const entry = findReporterEntry(await writtenReporters(configFile), path.dirname(configFile));
  return entry?.[1] as ScreenwrightOptions | undefined;
}

/** Screenwright's settings in Playwright's config, not yet validated. */
export interface RunnerSetup {
  dir: string;
  reporterOptions?: ScreenwrightOptions;
  isReporterOn: boolean;
}

export async function readSetup({ configFile, rootDir, reporter }: RunnerConfig): Promise<RunnerSetup> {
  const dir = configFile ? path.dirname(configFile) : rootDir;
  const active = findReporterEntry(reporter, dir);
  const entry = active?.[1] ? active : (findReporterEntry(await writtenReporters(configFile), dir) ?? active);
  // With the blob reporter, reporters run later, in the merge. If Screenwright is configured, assume ours will.
  const isDeferred = reporter.some(([id]) => id === 'blob') && Boolean(entry ?? findConfigFile(dir));
  const reporterOptions = entry?.[1] as ScreenwrightOptions | undefined;
  return { dir, reporterOptions, isReporterOn: Boolean(active) || isDeferred };
}

/**
 * Whether recording is certainly off. It avoids the schemas, which are slow to load, and returns false when
 * unsure.
 */
export async function isCertainlyOff(
  { config, project }: TestContext,
  use: ScreenwrightUseOptions,
): Promise<boolean> {
  const { SCREENWRIGHT_RECORD: forced, SCREENWRIGHT_OPTIONS: jsonOptions } = process.env;
  const own = [(project.use as { screenwright?: object }).screenwright ?? {}, use];
  // An invalid option fails its test even with recording off, so any other option needs the full check.
  const saysOnlyOff = (options: object): boolean =>
    isDeepStrictEqual(options, {}) || isDeepStrictEqual(options, { record: 'off' });
  if (jsonOptions || !own.every(saysOnlyOff)) return false;
  if (forced) return forced === 'off';
  if (own.some((options) => 'record' in options)) return true;
  const { dir, reporterOptions, isReporterOn } = await readSetup(config);
  if (reporterOptions?.record) return reporterOptions.record === 'off';
  return !isReporterOn && !findConfigFile(dir);
}
