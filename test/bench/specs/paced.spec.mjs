/** The tour in real time, as playwright-recast needs it: each cue lasts as long as its speech. */
import fs from 'node:fs';
import path from 'node:path';
import { test } from '@playwright/test';
import { tourSteps } from './tour.mjs';

test.use({ trace: 'on', video: { mode: 'on', size: { width: 1280, height: 720 } } });

test('Paced tour', async ({ page }, testInfo) => {
  const lengthsMs = JSON.parse(process.env.BENCH_CUE_LENGTHS);
  const startMs = Date.now();
  const cues = [];
  for (const [index, [text, act]] of tourSteps().entries()) {
    const cueStartMs = Date.now() - startMs;
    await act(page);
    await page.waitForTimeout(Math.max(0, cueStartMs + lengthsMs[index] - (Date.now() - startMs)));
    cues.push({ text, startMs: cueStartMs, endMs: Date.now() - startMs });
  }
  fs.writeFileSync(path.join(testInfo.project.outputDir, 'cues.json'), JSON.stringify(cues));
});
