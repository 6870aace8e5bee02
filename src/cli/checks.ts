/** The checks of `doctor`. Each tries the tool that it checks, and none downloads anything. */
import type { PlaywrightTestConfig } from '@playwright/test';
import { cacheRoot } from '../compose/cache/file-cache';
import { planDefaults } from '../compose/video/plan-videos';
import { findBrowser, hasPlaywrightBrowser, launchBrowser, NO_BROWSER } from '../config/browser';
import { findConfigFile } from '../config/find';
import type { Config } from '../config/layers';
import { loadConfig } from '../config/load';
import { optionsSchema } from '../config/options';
import { findFfmpeg } from '../media/ffmpeg';
import { MONACO_ADVICE } from '../sw/code/packages';
import { findPackage } from '../util/find-package';
import { shownPath } from '../util/terminal';
import { kokoroAdvice, speakTestWord, voiceState } from '../voice/setup';
import { checkPlaywright } from './playwright-check/start';
import { isChromium, readProject, selectProject } from './playwright-config';
import { findProject } from './project';

export interface CheckResult {
  name: string;
  /** With a `warning`, the commands can still make every video that the options ask for. */
  status: 'ok' | 'warning' | 'failed';
  detail: string;
  /** How to fix the problem. `doctor --json` prints this field under this name. */
  cure?: string;
}

type Check = (
  config: Config,
  runner: PlaywrightTestConfig,
  signal: AbortSignal,
) => Promise<Omit<CheckResult, 'name'> | string>;

const ENCODERS = { mp4: ['libx264', 'aac'], webm: ['libvpx-vp9', 'libopus'], gif: ['libx264', 'gif'] };
const FFMPEG_VARIABLE = 'SCREENWRIGHT_FFMPEG';
const SCRIPTS = {
  Chinese: '汉',
  Japanese: 'あ',
  Korean: '한',
  Arabic: 'ع',
  Hebrew: 'א',
  Thai: 'ก',
  emoji: '🙂',
};

function chosenBrowser(runner: PlaywrightTestConfig): { executablePath?: string; channel?: string } {
  const use = { ...runner.use, ...selectProject(runner, undefined).use };
  const { executablePath, channel } = { ...use.launchOptions, ...(use.channel && { channel: use.channel }) };
  return executablePath ? { executablePath } : { channel };
}

/** Screenwright's commands search for a browser, but `playwright test` starts only its own or the config's. */
function testsLackBrowser(runner: PlaywrightTestConfig): boolean {
  const project = selectProject(runner, undefined);
  const { executablePath, channel } = chosenBrowser(runner);
  const isNamed = executablePath || channel || { ...runner.use, ...project.use }.connectOptions;
  const hasConfig = Object.keys(runner).length > 0;
  return hasConfig && isChromium(project, runner.use) && !isNamed && !hasPlaywrightBrowser();
}

const browser: Check = async (_, runner) => {
  const { executablePath, channel } = chosenBrowser(runner);
  const file = executablePath ?? (channel ? `the channel ${channel}` : findBrowser());
  if (!file) return { status: 'failed', detail: 'None was found.', cure: NO_BROWSER.replace(/^.*?\. /, '') };
  try {
    const started = await launchBrowser({ executablePath, channel });
    await started.newPage().finally(() => started.close());
    const detail = `Chromium ${started.version()} at ${file}`;
    if (!testsLackBrowser(runner)) return detail;
    return {
      status: 'warning',
      detail: `${detail}, for Screenwright's commands only. "playwright test" needs Playwright's own, which is not installed.`,
      cure: `Run "npx playwright install chromium", or set use.launchOptions.executablePath to ${JSON.stringify(file)} in the Playwright config.`,
    };
  } catch (error) {
    const detail = `${file} does not start: ${(error as Error).message.split('\n')[0]}`;
    return {
      status: 'failed',
      detail,
      cure:
        executablePath || channel
          ? 'Install it, or name another in the Playwright config.'
          : 'Run "npx playwright install --with-deps chromium", or set SCREENWRIGHT_BROWSER to another.',
    };
  }
};

const ffmpeg: Check = async ({ options, base, overrides }) => {
  const { version, path, origin, licence } = await findFfmpeg(options.ffmpeg);
  // An invalid config has no layers, and the variable still counts.
  const { source = FFMPEG_VARIABLE } = [...base, ...overrides].findLast(({ values }) => values.ffmpeg) ?? {};
  const setting = source === FFMPEG_VARIABLE ? `the variable ${source}` : `the option ffmpeg in ${source}`;
  const number = /version (\S+)/.exec(version)?.[1] ?? 'unknown version';
  return `${number} at ${path}, from ${origin ?? setting}. Licence: ${licence}`;
};

const encoders: Check = async (config) => {
  const found = await findFfmpeg(config.options.ffmpeg).catch(() => undefined);
  if (!found)
    return {
      status: 'failed',
      detail: 'Not checked, because ffmpeg was not found.',
      cure: 'Fix ffmpeg first.',
    };
  const present = await found.encoders();
  const all = [...new Set(Object.values(ENCODERS).flat())];
  const missing = all.filter((name) => !present.includes(name));
  if (missing.length === 0) return all.join(', ');
  const unsupported = Object.entries(ENCODERS).flatMap(([format, names]) =>
    names.some((name) => missing.includes(name)) ? format : [],
  );
  return {
    status: planDefaults(config).some(({ options }) => unsupported.includes(options.format))
      ? 'failed'
      : 'warning',
    detail: `This ffmpeg lacks ${missing.join(', ')}, so it cannot make ${unsupported.join(' or ')}.`,
    cure: 'Install a full build of ffmpeg, and name it in SCREENWRIGHT_FFMPEG.',
  };
};

const voice: Check = async (config, _, signal) => {
  const folders = { rootDir: config.dir, cacheDir: cacheRoot(config.options.cache) };
  const ready = new Set<string>();
  const tried = new Set<string>();
  let absent: string | undefined;
  let advice: string | undefined;
  for (const { options, language } of planDefaults(config)) {
    if (!options.voice) continue;
    const context = { ...folders, language };
    const { name, state, problem } = await voiceState(options.voice, context);
    const detail = `${name}: ${problem}`;
    if (state === 'broken')
      return { status: 'failed', detail, cure: 'Correct the option voice, or film with --no-voiceover.' };
    advice ??= kokoroAdvice(options.voice, language);
    if (state === 'absent') {
      absent ??= detail;
      continue;
    }
    const key = [name, 'runtime' in options.voice && options.voice.runtime].join();
    if (!tried.has(key)) await speakTestWord(options.voice, context, signal);
    tried.add(key);
    ready.add(name);
  }
  if (!absent) return [[...ready].join(', ') || 'off', advice].filter(Boolean).join('. ');
  const cure = 'Run "screenwright init" to fetch it now, or use --voice flite, which needs no download.';
  return { status: 'warning', detail: absent, cure: [cure, advice].filter(Boolean).join('\n') };
};

const fonts: Check = async ({ options: { subtitles } }) => {
  const { missingGlyphWarnings } = await import('../render/text/index.js');
  const { font, fontFile } = subtitles || {};
  const warnings = missingGlyphWarnings(['é', ...Object.values(SCRIPTS)], font, fontFile);
  if (warnings.length === 0) return `Inter, and fonts for ${Object.keys(SCRIPTS).join(', ')}`;
  return { status: 'warning', detail: 'Some text cannot be drawn as asked.', cure: warnings.join('\n') };
};

const playwright: Check = async (_, runner, signal) => {
  const { dir } = findProject();
  let version: string;
  try {
    version = require(require.resolve('@playwright/test/package.json', { paths: [dir, __dirname] })).version;
  } catch {
    return {
      status: 'failed',
      detail: 'It is not installed.',
      cure: 'Run "npm install --save-dev @playwright/test".',
    };
  }
  const { problem, hadBrowser } = await checkPlaywright(
    { projectDir: dir, launch: chosenBrowser(runner) },
    signal,
  );
  if (problem) {
    const [detail = problem, cure] = problem.split(/ (?=Update Screenwright)/);
    return { status: 'failed', detail, cure };
  }
  const detail = `${version}, on Node ${process.versions.node}`;
  if (hadBrowser) return detail;
  return {
    status: 'warning',
    detail: `${detail}. Its pages were not checked.`,
    cure: 'Fix the browser first.',
  };
};

const editor: Check = async ({ dir }) => {
  const found = findPackage('monaco-editor', dir);
  return found ? `Monaco at ${found}` : `Not installed; only code scenes need Monaco. ${MONACO_ADVICE}`;
};

const CHECKS = { playwright, browser, ffmpeg, encoders, voice, fonts, editor };

async function runCheck(name: string, check: () => ReturnType<Check>): Promise<CheckResult> {
  try {
    const result = await check();
    return typeof result === 'string' ? { name, status: 'ok', detail: result } : { name, ...result };
  } catch (error) {
    // These error messages already say how to fix the problem.
    return { name, status: 'failed', detail: (error as Error).message };
  }
}

/** Runs every check. If the config is invalid, the other checks use the default options. */
export async function runChecks(configFile: string | undefined, signal: AbortSignal): Promise<CheckResult[]> {
  const { dir, reporter, playwright: runner } = await readProject();
  let config: Config = { dir, options: optionsSchema.parse({}), base: [], overrides: [] };
  const configResult = await runCheck('config', async () => {
    const loaded = loadConfig({ dir, reporter, file: configFile });
    planDefaults(loaded);
    config = loaded;
    const file = findConfigFile(dir, configFile);
    return (
      [file && shownPath(file), reporter && "the reporter's options"].filter(Boolean).join(' and ') ||
      'the defaults'
    );
  });
  return [
    configResult,
    ...(await Promise.all(
      Object.entries(CHECKS).map(([name, check]) => runCheck(name, () => check(config, runner, signal))),
    )),
  ];
}
