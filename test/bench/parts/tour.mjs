/** Renders of one recording of the narrated tour. */
import { reportRenderTime, reportSizeAndFidelity } from '../lib/encoding.mjs';
import { interleave, ratio, ratioRow, row, seconds } from '../lib/figures.mjs';
import { compareBytes } from '../lib/media.mjs';
import { filmCold, render, specFile } from '../lib/screenwright.mjs';

export const filmTour = () => filmCold('tour', specFile('tour'));

export async function reportDraft(name, { take }, runs) {
  const rounds = await interleave(`${name}: draft`, runs, {
    draft: () => render(take, 'draft', { draft: true }),
  });
  const { width, height } = rounds[0].draft;
  row(
    `${name}: a draft's render against the video's length`,
    ratio(rounds, ({ draft }) => draft.ms / draft.durationMs),
    `${seconds(rounds, ({ draft }) => draft.ms)} at ${width}×${height}`,
  );
}

export async function tour({ runs }) {
  const video = await filmTour();
  await reportRenderTime('Tour', video, runs);
  await reportSizeAndFidelity('Tour', video);
}

export async function draft({ runs }) {
  await reportDraft('Tour', await filmTour(), runs);
}

export async function workers({ runs }) {
  const { take } = await filmTour();
  const rounds = await interleave('Tour: workers', runs, {
    one: () => render(take, 'one-worker', { workers: 1 }),
    all: () => render(take, 'all-workers'),
  });
  const { one, all } = rounds.at(-1);
  ratioRow(`Tour: render on one worker against all (${compareBytes(one.file, all.file)})`, rounds, [
    'one',
    'all',
  ]);
}
