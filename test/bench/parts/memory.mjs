import { interleave, memorySize, row, seconds } from '../lib/figures.mjs';
import { filmCold, specFile } from '../lib/screenwright.mjs';

export async function memory({ runs }) {
  const rounds = await interleave('Five videos', runs, {
    cold: () => filmCold('five', specFile('five'), { videoCount: 5, watchMemory: true }),
  });
  const peak = (name) => memorySize(rounds, ({ cold }) => cold.peaks[name]);
  row(
    'Five narrated 1080p videos: peak memory of the runner, with speech and ffmpeg',
    peak('runner'),
    `${seconds(rounds, ({ cold }) => cold.ms)} for ${seconds(rounds, ({ cold }) => cold.totalDurationMs)} of video`,
  );
  row(
    'The same: the test worker and its browser',
    peak('workersAndBrowser'),
    `${peak('all')} for all at once`,
  );
}
