/** Installs the other tools apart from the project, on the project's version of Playwright. */
import fs from 'node:fs';
import path from 'node:path';
import { npmScript } from '../../../scripts/lib/dependencies.mjs';
import { inProject } from '../../../scripts/lib/project.mjs';
import { node } from '../lib/command.mjs';
import { link, readJson, toolsDir, write } from '../lib/folders.mjs';

export const rivalsDir = (...segments) => toolsDir('rivals', ...segments);

const playwrightVersion = readJson(inProject('node_modules/playwright/package.json')).version;

export const RIVAL_PACKAGES = {
  '@argo-video/cli': '0.38.0',
  '@playwright/test': playwrightVersion,
  playwright: playwrightVersion,
  'playwright-recast': '0.15.0',
};

/** Both tools record through Playwright's video, which looks for its ffmpeg here. */
export const RECORDER_ENV = { PLAYWRIGHT_BROWSERS_PATH: toolsDir('browsers') };

export const findOnPath = (name) =>
  process.env.PATH.split(path.delimiter)
    .map((dir) => path.resolve(dir, name))
    .find((file) => fs.existsSync(file));

/** argo asks for this too, but npm obeys only the top package. Without it, two ONNX runtimes clash in argo's process. */
const overrides = { 'kokoro-js': { '@huggingface/transformers': '^4.2.0' } };

export async function installRivals() {
  write(
    rivalsDir('package.json'),
    JSON.stringify({ private: true, type: 'module', dependencies: RIVAL_PACKAGES, overrides }),
  );
  await node([
    npmScript(),
    'install',
    '--prefix',
    rivalsDir(),
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
  ]);

  const { browsers } = readJson(inProject('node_modules/playwright-core/browsers.json'));
  const { revision } = browsers.find(({ name }) => name === 'ffmpeg');
  const name = process.platform === 'darwin' ? 'ffmpeg-mac' : 'ffmpeg-linux';
  link(findOnPath('ffmpeg'), toolsDir('browsers', `ffmpeg-${revision}`, name));
}
