/** The config that `compose` runs with: the project's own, with our spec and reporters in place of its own. */

import path from 'node:path';
import type { PlaywrightTestConfig } from '@playwright/test';
import { flatten } from '../../config/layers';
import { loadConfig } from '../../config/load';
import type { ScreenwrightOptions } from '../../config/options';
import { findReporterEntry } from '../../config/runner';
import { packageFile } from '../../util/package-file';
import { isChromium, readReporterOptions, selectProject } from '../playwright-config';
import { PROJECT_NAME, readJob } from './job';
import { loadDefault } from './load-module';
import { sharePlaywright } from './share-playwright';

type Project = NonNullable<PlaywrightTestConfig['projects']>[number];

function withBrowser(use: NonNullable<Project['use']>): Project['use'] {
  if (use.channel || use.connectOptions || use.launchOptions?.executablePath) return use;
  return {
    ...use,
    launchOptions: { ...use.launchOptions, executablePath: process.env.SCREENWRIGHT_BROWSER },
  };
}

/** What Screenwright's own options say about the browser, and about where `compose` saves. */
function readOwnSettings(
  { reporter: listed = [] }: PlaywrightTestConfig,
  dir: string,
): { use: Project['use']; outputDir?: unknown } {
  const entry = findReporterEntry(typeof listed === 'string' ? [[listed]] : listed, dir);
  const { options, base } = loadConfig({ dir, reporter: entry?.[1] as ScreenwrightOptions | undefined });
  const { locale, colorScheme, timezoneId } = options;
  return {
    use: {
      ...(locale && { locale }),
      ...(colorScheme && { colorScheme }),
      ...(timezoneId && { timezoneId }),
    },
    // In a project that lists the reporter, `outputDir` is the reporter's folder.
    outputDir: entry ? undefined : flatten(base, (name) => name === 'outputDir').outputDir,
  };
}

export async function composeConfig(): Promise<PlaywrightTestConfig> {
  const job = readJob();
  sharePlaywright(job.project.dir);
  const { playwrightConfig } = job.project;
  const userConfig = (playwrightConfig ? await loadDefault(playwrightConfig) : {}) as PlaywrightTestConfig;
  const baseProject = selectProject(userConfig, job.projectName);
  const { use: ownUse, outputDir } = readOwnSettings(userConfig, job.project.dir);
  const others = (userConfig.projects ?? []).map((project) => ({
    ...project,
    use: isChromium(project, userConfig.use)
      ? withBrowser({ ...userConfig.use, ...project.use })
      : project.use,
    // Playwright empties `outputDir`, so using the project's own would delete the results of its last test run.
    outputDir: path.join(job.dir, 'set-up'),
  }));
  const composeProject: Project = {
    ...baseProject,
    name: PROJECT_NAME,
    testDir: __dirname,
    testMatch: 'spec.js',
    testIgnore: [],
    grep: /(?:)/,
    grepInvert: [],
    outputDir: path.join(job.dir, 'results'),
    repeatEach: 1,
    retries: 0,
    timeout: 0,
    use: {
      ...withBrowser({ ...userConfig.use, ...baseProject.use }),
      ...ownUse,
      browserName: 'chromium',
      trace: 'off',
      video: 'off',
    },
  };
  return {
    ...userConfig,
    projects: [...others, composeProject],
    reporter: [
      [path.join(__dirname, 'reporter.js'), { outputDir }],
      [
        packageFile('dist', 'reporter', 'index.js'),
        { ...readReporterOptions(userConfig, job.project.dir), ...(job.format && { format: job.format }) },
      ],
    ],
    metadata: { ...userConfig.metadata, screenwrightCompose: true },
    // Outside node_modules, Playwright would treat this package as test code and transpile it.
    build: {
      external: [...(userConfig.build?.external ?? []), `${packageFile('dist').replaceAll('\\', '/')}/**`],
    },
    captureGitInfo: { commit: false, diff: false },
    preserveOutput: 'always',
    globalTimeout: 0,
    maxFailures: 0,
    shard: null,
    workers: 1,
  };
}
