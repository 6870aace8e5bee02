/** Later runs of the tour against a cold one. Each is a whole `playwright test`, so each records the test again. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { interleave, ratioRow, row, save } from '../lib/figures.mjs';
import { film, specFile } from '../lib/screenwright.mjs';
import { filmTour } from './tour.mjs';

const filmAgain = (env) => film('tour', specFile('tour'), { env });
const withHash = (video) => ({
  ...video,
  sha256: createHash('sha256').update(fs.readFileSync(video.file)).digest('hex'),
});

export async function again({ runs }) {
  const sides = {
    cold: () => filmTour().then(withHash),
    unchanged: () => filmAgain(),
    reworded: () => filmAgain({ BENCH_REWORD: '1' }),
  };
  const rounds = await interleave('Tour: again', runs, sides, { keepOrder: true });
  const statuses = [...new Set(rounds.map(({ unchanged }) => unchanged.status))].join(' or ');
  ratioRow(`Tour: an unchanged run (${statuses}) against a cold one`, rounds, ['unchanged', 'cold']);
  ratioRow('Tour: a run with one line changed against a cold one', rounds, ['reworded', 'cold']);

  const isSame = withHash(await filmAgain()).sha256 === rounds.at(-1).cold.sha256;
  save('Tour: warm cache', { isSame });
  row(
    'Tour: a warm cache against a cold one',
    isSame ? 'the same bytes' : 'DIFFERENT BYTES',
    'with the line put back',
  );
}
