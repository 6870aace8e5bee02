/** Finds and starts a Chromium that is already installed. Nothing here downloads. */
import fs from 'node:fs';
import path from 'node:path';
import type { Browser, LaunchOptions } from 'playwright';

// Headless shells come first: they are what Playwright runs by default, and they start and paint faster.
const commands = [
  'chrome-headless-shell',
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome-stable',
  'google-chrome',
  'chrome',
  'microsoft-edge',
];

/** The executable named by `SCREENWRIGHT_BROWSER`, else Playwright's own, else one on PATH or in a usual place. */
export function findBrowser(
  env: NodeJS.ProcessEnv = process.env,
  { needsWindow = false } = {},
): string | undefined {
  const isSuitable = (file: string) => !(needsWindow && /headless.shell/.test(path.basename(file)));
  const setting = env.SCREENWRIGHT_BROWSER;
  if (!setting || !isSuitable(setting)) {
    const candidates = [...playwrightBrowsers(), ...commands.flatMap((name) => onPath(name, env))];
    return [...candidates, ...defaultInstallPaths(env)].filter(isSuitable).find(isExecutable);
  }
  const isCommand = path.basename(setting) === setting;
  const found = [...(isCommand ? onPath(setting, env) : []), path.resolve(setting)].find(isExecutable);
  if (found) return found;
  throw new Error(
    `SCREENWRIGHT_BROWSER is "${setting}", which is not an executable file. ` +
      'Set it to the path of Chromium, Chrome or Edge, or unset it to let Screenwright look for one.',
  );
}

/** Whether `playwright test` has a Chromium to start when its config names none. */
export function hasPlaywrightBrowser(): boolean {
  return playwrightBrowsers().some(isExecutable);
}

export const NO_BROWSER =
  'No Chromium was found. Run "npx playwright install chromium", or set SCREENWRIGHT_BROWSER to the path of Chrome, Chromium or Edge.';

/** Playwright's signal handlers are off, so the caller must close the browser on Ctrl-C. */
export async function launchBrowser(options: LaunchOptions = {}): Promise<Browser> {
  const executablePath = options.channel ? undefined : (options.executablePath ?? findBrowser());
  if (!executablePath && !options.channel) throw new Error(NO_BROWSER);
  const { chromium } = require('playwright') as typeof import('playwright');
  return await chromium.launch({
    ...options,
    executablePath,
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
}

/**
 * Playwright gives only the path of its full browser. The headless shell of that revision is installed beside it.
 */
function playwrightBrowsers(): string[] {
  const { chromium } = require('playwright') as typeof import('playwright');
  const full = chromium.executablePath();
  const [, registry, revision] = /^(.*)[\\/]chromium-(\d+)[\\/]/.exec(full) ?? [];
  if (!registry) return [full];
  const shellDir = path.join(registry, `chromium_headless_shell-${revision}`);
  if (!fs.existsSync(shellDir)) return [full];
  const shells = fs
    .readdirSync(shellDir)
    .flatMap((build) =>
      ['chrome-headless-shell', 'headless_shell'].map((name) => path.join(shellDir, build, program(name))),
    );
  return [...shells, full];
}

function onPath(command: string, env: NodeJS.ProcessEnv): string[] {
  const folders = (env.PATH ?? env.Path ?? '').split(path.delimiter).filter(Boolean);
  return folders.map((folder) => path.resolve(folder, program(command)));
}

function defaultInstallPaths(env: NodeJS.ProcessEnv): string[] {
  if (process.platform === 'darwin') {
    const roots = env.HOME ? ['/', env.HOME] : ['/'];
    return ['Google Chrome', 'Chromium', 'Microsoft Edge'].flatMap((app) =>
      roots.map((root) => path.join(root, 'Applications', `${app}.app`, 'Contents', 'MacOS', app)),
    );
  }
  if (process.platform === 'win32') {
    const roots = [env.LOCALAPPDATA, env.PROGRAMFILES, env['PROGRAMFILES(X86)']];
    return ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'].flatMap((file) =>
      roots.flatMap((root) => (root ? [path.join(root, file)] : [])),
    );
  }
  return ['/opt/google/chrome/chrome', '/opt/microsoft/msedge/msedge'];
}

function program(name: string): string {
  return process.platform === 'win32' && !path.extname(name) ? `${name}.exe` : name;
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
