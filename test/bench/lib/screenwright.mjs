/** Runs Playwright and Screenwright, each time as a command of its own. */
import path from 'node:path';
import { node } from './command.mjs';
import { clearCache, emptyFolder, readJson, remove, workDir } from './folders.mjs';
import { describeFile } from './media.mjs';

export const specFile = (name) => `test/bench/specs/${name}.spec.mjs`;

/** Runs one spec, with its files in the work folder `name`. Nothing is recorded unless `reporters` has ours. */
export async function playwright(name, spec, settings = {}) {
  const { config = 'test/bench/playwright.config.mjs', reporters = [], env, watchMemory } = settings;
  const timesFile = workDir(name, 'times.json');
  const args = [
    ...['node_modules/playwright/cli.js', 'test', spec, '--config', config],
    ...['--reporter', [...reporters, './test/bench/lib/stopwatch.mjs', 'dot'].join()],
    ...['--output', emptyFolder(workDir(name, 'results'))],
  ];
  const { ms, floorMs, peaks } = await node(args, { env: { BENCH_TIMES: timesFile, ...env }, watchMemory });
  if (watchMemory && !peaks.workers) throw new Error("No test worker was found among the run's processes.");
  return { ms, floorMs, peaks, ...readJson(timesFile) };
}

/** Makes the spec's videos, with whatever an earlier run left. The file and take are those of the first video. */
export async function film(name, spec, { env, videoCount = 1, ...settings } = {}) {
  const report = workDir(name, 'report');
  const run = await playwright(name, spec, {
    ...settings,
    reporters: ['./dist/reporter/index.js'],
    env: { ...env, SCREENWRIGHT_OUTPUT_DIR: report },
  });
  const { videos } = readJson(path.join(report, 'manifest.json'));
  const made = videos.filter(({ status }) => status === 'rendered' || status === 'cached');
  if (made.length !== videoCount) throw new Error(`${spec} made ${made.length} videos of ${videoCount}.`);
  const [{ file, take, status, voice, narration, timings, warnings }] = videos;
  return {
    ...run,
    ...(await describeFile(path.join(report, file))),
    totalDurationMs: videos.reduce((sum, { durationMs }) => sum + durationMs, 0),
    file: path.join(report, file),
    take: path.join(report, take),
    status,
    voice,
    narration,
    timings,
    warnings,
  };
}

/** Makes the spec's videos with no earlier output, speech or frames. */
export function filmCold(name, spec, settings) {
  clearCache();
  remove(workDir(name));
  return film(name, spec, settings);
}

const RENDER_SCRIPT = `require('screenwright/node').renderTake(JSON.parse(process.argv[1]))`;

/** Renders a take with no frame in the cache. Its speech is there, if it was the last one to be filmed. */
export async function render(take, name, options = {}, settings = {}) {
  clearCache('speech');
  const out = path.join(emptyFolder(workDir(name)), 'video.mp4');
  const job = JSON.stringify({ take, out, options });
  const { ms, floorMs, peaks } = await node(['-e', RENDER_SCRIPT, job], settings);
  return { ms, floorMs, peaks, file: out, ...(await describeFile(out)) };
}
