/** How a run's time and memory grow with the number of recorded tests. */
import { interleave, memorySize, ratioRow } from '../lib/figures.mjs';
import { filmCold, specFile } from '../lib/screenwright.mjs';

const filmSuite = (count) =>
  filmCold('suite', specFile('suite'), {
    env: { BENCH_TESTS: String(count) },
    videoCount: count,
    watchMemory: true,
  });

export async function suite({ runs, tests }) {
  const fewer = Math.round(tests / 10);
  const rounds = await interleave(`${tests} tests against ${fewer}`, runs, {
    small: () => filmSuite(fewer),
    large: () => filmSuite(tests),
  });
  const sides = ['large', 'small'];
  ratioRow(`${tests} recorded tests against ${fewer}: time`, rounds, sides);
  for (const [name, label] of [
    ['runnerAndWorkers', 'runner and worker together'],
    ['runner', 'the runner, with ffmpeg'],
    ['workers', 'the worker'],
  ])
    ratioRow(`The same: peak memory of ${label}`, rounds, sides, memorySize, ({ peaks }) => peaks[name]);
}
