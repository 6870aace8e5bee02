/** Whole cold runs of one tour: ours with each local voice, playwright-recast's and argo's. */
import { fileSize, interleave, ratioRow, row, seconds } from '../lib/figures.mjs';
import { filmCold, specFile } from '../lib/screenwright.mjs';
import { runArgo } from '../rivals/argo.mjs';
import { KOKORO_CONFIG, KOKORO_VOICE } from '../rivals/kokoro.mjs';
import { runRecast } from '../rivals/recast.mjs';

const LABELS = {
  piper: 'Screenwright with Piper',
  recast: 'playwright-recast with ready-made speech',
  kokoro: 'Screenwright with Kokoro',
  argo: 'argo with Kokoro',
};

export async function rivals({ runs, steps }) {
  const env = { BENCH_STEPS: String(steps) };
  const withKokoro = { ...env, SCREENWRIGHT_OPTIONS: JSON.stringify({ voice: KOKORO_VOICE }) };
  // playwright-recast gets its speech and pace from our latest video, which the first round makes before it.
  let ours;
  const rounds = await interleave(`Rivals, ${steps} steps`, runs, {
    async piper() {
      ours = await filmCold('piper', specFile('tour'), { env });
      return ours;
    },
    recast: () => runRecast(ours, env),
    kokoro: () => filmCold('kokoro', specFile('tour'), { config: KOKORO_CONFIG, env: withKokoro }),
    argo: () => runArgo(steps),
  });

  for (const [side, label] of Object.entries(LABELS)) {
    const results = rounds.map((round) => round[side]);
    const [{ width, height }] = results;
    row(
      `${label}: a whole cold run of ${steps} steps`,
      seconds(results, ({ ms }) => ms),
      `${fileSize(results, ({ bytes }) => bytes)} for ${seconds(results, ({ durationMs }) => durationMs)} at ${width}×${height}`,
    );
  }
  ratioRow("playwright-recast's time against ours with Piper", rounds, ['recast', 'piper']);
  ratioRow("argo's time against ours with Kokoro", rounds, ['argo', 'kokoro']);
}
