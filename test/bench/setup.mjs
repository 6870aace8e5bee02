/** Installs and downloads what the parts need, before any clock starts. A finished step is not done again. */
import fs from 'node:fs';
import { videoSchema } from '../../dist/src/config/options.js';
import { fetchVoice } from '../../dist/src/voice/setup.js';
import { inProject } from '../../scripts/lib/project.mjs';
import { benchDir, toolsDir, write } from './lib/folders.mjs';
import { fetchArgoVoice } from './rivals/argo.mjs';
import { findOnPath, installRivals, RIVAL_PACKAGES } from './rivals/install.mjs';
import { prepareKokoro } from './rivals/kokoro.mjs';
import { createDjangoProject } from './servers/django.mjs';
import { installPython, PYTHON_PACKAGES } from './servers/python.mjs';

/** Runs `step` unless it has finished before with the same packages. */
async function once(name, packages, step) {
  const marker = toolsDir(`${name}.json`);
  const wanted = JSON.stringify(packages);
  if (fs.existsSync(marker) && fs.readFileSync(marker, 'utf8') === wanted) return;
  console.error(`Setting up ${name} in ${toolsDir()}`);
  await step();
  write(marker, wanted);
}

export async function setUp(parts) {
  const missing = ['ffmpeg', 'ffprobe', 'ps'].filter((name) => !findOnPath(name));
  if (missing.length > 0) throw new Error(`The benchmark needs ${missing.join(' and ')} on PATH.`);
  await fetchVoice(videoSchema.parse({}).voice, { rootDir: inProject(), cacheDir: benchDir('cache') });

  if (parts.includes('django') || parts.includes('jupyter')) {
    await once('python', PYTHON_PACKAGES, installPython);
    await once('django', PYTHON_PACKAGES, createDjangoProject);
  }
  if (parts.includes('rivals')) {
    await once('rivals', RIVAL_PACKAGES, installRivals);
    await once('argo-voice', RIVAL_PACKAGES, fetchArgoVoice);
    await prepareKokoro();
  }
}
