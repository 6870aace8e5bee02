import { interleave, ratioRow } from '../lib/figures.mjs';
import { playwright, specFile } from '../lib/screenwright.mjs';

export async function idle({ runs }) {
  const rounds = await interleave('Recording off', runs, {
    sw: () => playwright('idle', specFile('idle'), { env: { BENCH_SW: '1' } }),
    plain: () => playwright('idle', specFile('idle')),
  });
  ratioRow('`sw` with recording off against plain Playwright', rounds, ['sw', 'plain']);
}
