/** Has argo speak, record and export the tour. */
import fs from 'node:fs';
import { inProject } from '../../../scripts/lib/project.mjs';
import { node } from '../lib/command.mjs';
import { emptyFolder, readJson, remove, write } from '../lib/folders.mjs';
import { describeFile } from '../lib/media.mjs';
import { tourSteps } from '../specs/tour.mjs';
import { RECORDER_ENV, rivalsDir } from './install.mjs';

const COPIES = {
  'rivals/argo.config.mjs': 'argo.config.mjs',
  'rivals/argo.demo.mjs': 'demos/tour.demo.ts',
  'specs/tour.mjs': 'demos/tour.mjs',
};

/** Leaves no speech or video of an earlier run. */
function writeProject(steps) {
  for (const name of ['.argo', 'videos']) remove(rivalsDir(name));
  emptyFolder(rivalsDir('demos'));
  for (const [from, to] of Object.entries(COPIES))
    fs.copyFileSync(inProject(`test/bench/${from}`), rivalsDir(to));
  const scenes = tourSteps(steps).map(([text], index) => ({
    scene: `step-${index}`,
    text,
    overlay: { type: 'lower-third', text, placement: 'bottom-center' },
  }));
  write(rivalsDir('demos/tour.scenes.json'), JSON.stringify(scenes));
}

const argo = (args, env) =>
  node(['node_modules/@argo-video/cli/bin/argo.js', ...args], { cwd: rivalsDir(), env });

/** argo downloads its model when it first speaks. */
export async function fetchArgoVoice() {
  writeProject(1);
  await argo(['tts', 'generate', 'demos/tour.scenes.json']);
}

export async function runArgo(steps) {
  writeProject(steps);
  const { ms, floorMs } = await argo(['pipeline', 'tour'], { ...RECORDER_ENV, BENCH_STEPS: String(steps) });
  const video = await describeFile(rivalsDir('videos/tour.mp4'));
  const speechMs = Object.values(readJson(rivalsDir('.argo/tour/.scene-durations.json'))).reduce(
    (a, b) => a + b,
  );
  if (video.durationMs < 0.9 * speechMs)
    console.error(
      `argo's picture lasts ${video.durationMs} ms for ${speechMs} ms of speech. Do not use its figures.`,
    );
  return { ms, floorMs, ...video };
}
