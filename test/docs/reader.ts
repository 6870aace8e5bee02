/** A project in which a page's samples are run as printed: its own files, its own commands, and no config of ours. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { type Env, startNode } from '../support/process';
import { installedPackage, playwrightModules, scratchDir, writeFiles } from '../support/scratch';
import { fileNamedBy, samples } from './pages';

const PROGRAMS = {
  playwright: path.join(playwrightModules, 'playwright/cli.js'),
  screenwright: path.join(installedPackage, 'dist/src/cli/bin.js'),
};

/**
 * The reader has Playwright's Chromium installed, so no sample names a browser. This links the suite's browser to the
 * place where Playwright says that it looks for its own.
 */
async function installBrowser(): Promise<Env> {
  const cwd = scratchDir();
  const env = { PLAYWRIGHT_BROWSERS_PATH: cwd, PLAYWRIGHT_SKIP_VALIDATE_HOST_REQUIREMENTS: '1' };
  const launch = "require('playwright').chromium.launch()";
  const { output } = await startNode(['-e', launch], { cwd, env }).exited;
  const [, place] = /Executable doesn't exist at (.+)/.exec(output)!;
  fs.mkdirSync(path.dirname(place), { recursive: true });
  fs.symlinkSync(process.env.SCREENWRIGHT_BROWSER!, place);
  return env;
}

let browser: Promise<Env> | undefined;

/** A Playwright project that has Screenwright installed and the files that `page` prints, alone in its parent folder. */
export async function readerProject(page?: string) {
  browser ??= installBrowser();
  // A small picture saves time, and the empty cache has no voice in it. Neither makes a wrong sample work.
  const env = {
    ...(await browser),
    SCREENWRIGHT_RESOLUTION: '320x180',
    SCREENWRIGHT_CACHE_DIR: scratchDir(),
  };
  const dir = path.join(scratchDir(), 'project');
  const files = samples.filter(({ file, code }) => file === page && fileNamedBy(code));
  writeFiles(dir, {
    'package.json': '{}',
    ...Object.fromEntries(files.map(({ code }) => [fileNamedBy(code), code])),
  });

  /** Runs a line of a shell sample, and returns what it printed. Throws if it fails. */
  async function run(line: string) {
    const [command, ...args] = line.replace(/ +#.*/, '').split(' ');
    if (command !== 'npx') return execFileSync(command, args, { cwd: dir, encoding: 'utf8' });
    const [name, ...rest] = args;
    const { exitCode, output } = await startNode([PROGRAMS[name], ...rest], { cwd: dir, env }).exited;
    if (exitCode !== 0) throw new Error(`${line} ended with status ${exitCode}:\n${output}`);
    return output;
  }

  const read = (file: string) => fs.readFileSync(path.join(dir, file), 'utf8');
  return { dir, run, read, videos: () => JSON.parse(read('screenwright-report/manifest.json')).videos };
}
