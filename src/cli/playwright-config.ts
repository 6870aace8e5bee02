/** Reads the settings that commands need from the project's Playwright config. */

import type { PlaywrightTestConfig } from '@playwright/test';
import type { ScreenwrightOptions } from '../config/options';
import { findReporterEntry } from '../config/runner';
import { createLoader } from '../config/user-module';
import { printable, shownPath } from '../util/terminal';
import { findProject } from './project';

type Project = NonNullable<PlaywrightTestConfig['projects']>[number];

export function isChromium({ use }: Project, shared: PlaywrightTestConfig['use']): boolean {
  const { browserName, defaultBrowserType } = { ...shared, ...use };
  return (browserName ?? defaultBrowserType ?? 'chromium') === 'chromium';
}

/**
 * Picks the project whose settings to use: the named one, or the first Chromium project that is no setup or
 * teardown.
 */
export function selectProject(
  { projects = [], use }: PlaywrightTestConfig,
  name: string | undefined,
): Project {
  if (name !== undefined) {
    const named = projects.find((project) => project.name?.toLowerCase() === name.toLowerCase());
    if (named) return named;
    const names = projects.flatMap((project) => project.name ?? []).join(', ') || 'none';
    throw new Error(`The Playwright config has no project "${name}". It has: ${names}.`);
  }
  const setupNames = projects.flatMap(({ dependencies = [], teardown }) => [...dependencies, teardown ?? []]);
  const testProjects = projects.filter((project) => !setupNames.includes(project.name ?? ''));
  return testProjects.find((project) => isChromium(project, use)) ?? testProjects[0] ?? {};
}

export function readReporterOptions(
  { reporter }: PlaywrightTestConfig,
  dir: string,
): ScreenwrightOptions | undefined {
  return findReporterEntry(Array.isArray(reporter) ? reporter : [], dir)?.[1] as
    | ScreenwrightOptions
    | undefined;
}

/** Loads the config for a command that starts no runner. If loading fails, warns and uses an empty config. */
export async function readProject(named?: string): Promise<{
  dir: string;
  playwright: PlaywrightTestConfig;
  reporter: ReturnType<typeof readReporterOptions>;
}> {
  const { dir, playwrightConfig: file } = findProject(named);
  let playwright: PlaywrightTestConfig = {};
  try {
    if (file) {
      playwright = await createLoader(file).import(file, { default: true });
    }
  } catch (error) {
    const [reason] = String((error as Error).message).split('\n');
    console.error(
      printable(`Warning: ${shownPath(file as string)} did not load, so its options are not used: ${reason}`),
    );
  }
  return { dir, playwright, reporter: readReporterOptions(playwright, dir) };
}
