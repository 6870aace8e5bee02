/** The example, with its own config. That starts its server, which is therefore inside the time. */
import { reportRenderTime, reportSizeAndFidelity } from '../lib/encoding.mjs';
import { interleave, ratio, row, seconds } from '../lib/figures.mjs';
import { filmCold } from '../lib/screenwright.mjs';
import { freePort } from '../servers/python.mjs';
import { reportDraft } from './tour.mjs';

export async function demo({ runs }) {
  const settings = { config: 'playwright.config.ts', env: { EXAMPLE_PORT: String(await freePort()) } };
  const rounds = await interleave('Demo', runs, {
    cold: () => filmCold('demo', 'examples/demo.spec.ts', settings),
  });
  row(
    "Demo: a whole cold run against the video's length",
    ratio(rounds, ({ cold }) => cold.ms / cold.durationMs),
    `${seconds(rounds, ({ cold }) => cold.ms)} for ${seconds(rounds, ({ cold }) => cold.durationMs)}; ` +
      `the floor is ${seconds(rounds, ({ cold }) => cold.floorMs)}`,
  );
  const { cold } = rounds.at(-1);
  await reportRenderTime('Demo', cold, runs);
  await reportSizeAndFidelity('Demo', cold);
  await reportDraft('Demo', cold, runs);
}
