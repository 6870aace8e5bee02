import { test } from 'screenwright';
import { tourSteps } from './tour.mjs';

test('Tour', async ({ page, sw }) => {
  for (const [index, [text, act]] of tourSteps().entries()) {
    const reworded =
      index === 4 && process.env.BENCH_REWORD
        ? 'Tick a task off as soon as you have done it, and watch it be crossed out.'
        : text;
    await sw.narrate(reworded, () => act(page));
  }
});
