/** Screenwright with Kokoro. It finds the native runtime and the voices beside Playwright's config. */
import { pathToFileURL } from 'node:url';
import { videoSchema } from '../../../dist/src/config/options.js';
import { fetchVoice } from '../../../dist/src/voice/setup.js';
import { inProject } from '../../../scripts/lib/project.mjs';
import { benchDir, link, toolsDir, write } from '../lib/folders.mjs';
import { rivalsDir } from './install.mjs';

export const KOKORO_VOICE = { engine: 'kokoro', runtime: 'native' };
export const KOKORO_CONFIG = toolsDir('kokoro', 'playwright.config.mjs');

/** Uses the packages that were installed with argo. */
export async function prepareKokoro() {
  for (const name of ['kokoro-js', 'onnxruntime-node'])
    link(rivalsDir('node_modules', name), toolsDir('kokoro', 'node_modules', name));
  const config = pathToFileURL(inProject('test/bench/playwright.config.mjs'));
  write(KOKORO_CONFIG, `export { default } from ${JSON.stringify(config)};\n`);
  const { voice } = videoSchema.parse({ voice: KOKORO_VOICE });
  await fetchVoice(voice, { rootDir: toolsDir('kokoro'), cacheDir: benchDir('cache') });
}
