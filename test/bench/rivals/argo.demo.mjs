/** The tour as an argo demo, with its cursor ring and captions. Copied beside argo, with `tour.mjs`. */
import { cursorHighlight, test, withOverlay } from '@argo-video/cli';
import { tourSteps } from './tour.mjs';

test.use({ launchOptions: { executablePath: process.env.SCREENWRIGHT_BROWSER } });

test('tour', async ({ page, narration }) => {
  test.setTimeout(240_000);
  for (const [index, [, act]] of tourSteps().entries()) {
    const scene = `step-${index}`;
    // The first step opens the page, which argo wants done before it records.
    if (index === 0) {
      await act(page);
      // A pulsing ring would change every frame, and give argo more to encode than our cursor gives us.
      await cursorHighlight(page, { pulse: false });
      await narration.startRecording(page);
    }
    narration.mark(scene);
    await withOverlay(page, scene, async () => {
      if (index > 0) await act(page);
      await page.waitForTimeout(narration.durationFor(scene));
    });
  }
});
