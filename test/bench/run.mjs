/** `npm run bench`: reads the arguments, sets up, and runs each part. docs/performance.md has the method. */
import os from 'node:os';
import { parseArgs } from 'node:util';
import { ensureBrowser } from '../../scripts/lib/browser.mjs';
import { FIGURES_FILE, row, save } from './lib/figures.mjs';
import { benchDir, emptyFolder, workDir } from './lib/folders.mjs';
import { again } from './parts/again.mjs';
import { django, jupyter } from './parts/apps.mjs';
import { demo } from './parts/demo.mjs';
import { idle } from './parts/idle.mjs';
import { long } from './parts/long.mjs';
import { memory } from './parts/memory.mjs';
import { rivals } from './parts/rivals.mjs';
import { suite } from './parts/suite.mjs';
import { draft, tour, workers } from './parts/tour.mjs';
import { findOnPath } from './rivals/install.mjs';
import { serveTodoMvc } from './servers/todomvc.mjs';
import { setUp } from './setup.mjs';
import { TOUR_LENGTH } from './specs/tour.mjs';

const PARTS = { django, jupyter, tour, rivals, memory, suite, again, draft, workers, idle, long, demo };
const APPS = ['django', 'jupyter', 'tour'];
const FLAGS = {
  runs: { fallback: 3, min: 1, max: 99 },
  steps: { fallback: TOUR_LENGTH, min: 5, max: TOUR_LENGTH },
  tests: { fallback: 200, min: 10, max: 10_000 },
};
const USAGE = `Usage: npm run bench -- [setup] [apps] [${Object.keys(PARTS).join('] [')}] [--runs N] [--steps N] [--tests N]`;

function readArguments() {
  const options = Object.fromEntries(Object.keys(FLAGS).map((name) => [name, { type: 'string' }]));
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const flags = {};
  for (const [name, { fallback, min, max }] of Object.entries(FLAGS)) {
    flags[name] = Number(values[name] ?? fallback);
    if (!Number.isInteger(flags[name]) || flags[name] < min || flags[name] > max)
      throw new Error(`--${name} must be a whole number from ${min} to ${max}; got ${values[name]}.`);
  }
  const named = positionals
    .filter((name) => name !== 'setup')
    .flatMap((name) => (name === 'apps' ? APPS : name));
  const unknown = named.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown !== undefined) throw new Error(`There is no part "${unknown}".`);
  const parts = named.length > 0 ? [...new Set(named)] : Object.keys(PARTS);
  return { flags, parts, isSetupOnly: positionals.includes('setup') };
}

async function runParts(parts, flags) {
  // The caller's own settings would change what is measured. Every tool gets the same browser and ffmpeg.
  const browser = ensureBrowser();
  for (const name of Object.keys(process.env)) if (name.startsWith('SCREENWRIGHT_')) delete process.env[name];
  Object.assign(process.env, {
    BENCH_URL: await serveTodoMvc(),
    SCREENWRIGHT_BROWSER: browser,
    SCREENWRIGHT_CACHE_DIR: benchDir('cache'),
    SCREENWRIGHT_FFMPEG: findOnPath('ffmpeg'),
  });
  emptyFolder(workDir());

  const machine = `${os.availableParallelism()} cores, ${os.cpus()[0].model}, Node ${process.versions.node}`;
  save('Start', { machine, parts, ...flags });
  console.log(`${machine}. Runs: ${flags.runs}. Raw figures: ${FIGURES_FILE}\n`);
  row('Measure', 'Median (range)', 'Detail');
  row('---', '---', '---');
  for (const name of parts) {
    try {
      await PARTS[name](flags);
    } catch (error) {
      console.error(`The part "${name}" failed: ${error.stack}`);
      process.exitCode = 1;
    }
  }
}

let request;
try {
  request = readArguments();
} catch (error) {
  console.error(`${error.message}\n${USAGE}`);
  process.exit(2);
}
try {
  await setUp(request.parts);
} catch (error) {
  console.error(`The set-up failed. ${error.message}`);
  process.exit(1);
}
if (!request.isSetupOnly) await runParts(request.parts, request.flags);
