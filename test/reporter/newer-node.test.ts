/** Newer versions of Node load TypeScript and modules in ways of their own. `scripts/check-recording.mjs` installs one. */
import { expect, test } from 'vitest';
import { GREEN, RED } from '../record/support/film';
import { probe, readAudio, readFrames } from '../support/media';
import { runProject } from '../support/project';

const CONFIG = `import path from 'node:path';
  import { Rate } from './rate';
  const outputDir: string = path.join('made', 'videos');
  export default { outputDir, fps: Rate.Low, workers: 2, cache: false, frame: false };`;
const SPEC = `import { expect, test } from 'screenwright';
  test('pay', async ({ page, sw }) => {
    console.log(process.version);
    await page.setContent('<button style="padding: 40px; border: 0; background: #f00" onclick="this.style.background = \\'#0f0\\'">Pay</button>');
    await sw.click('button', { narration: 'Pay here.' });
    await expect(page.locator('button')).toHaveCSS('background-color', 'rgb(0, 255, 0)');
  });`;

test.skipIf(!process.env.TEST_NEWER_NODE).each(['commonjs', 'module'])(
  'a %s project loads its config, records, speaks and renders',
  async (type) => {
    const files = {
      'package.json': JSON.stringify({ type }),
      'screenwright.config.ts': CONFIG,
      'rate.ts': 'export enum Rate { Low = 12 }',
      'a.spec.ts': SPEC,
    };
    const run = await runProject(files, { options: { resolution: '320x180' } });
    expect(run.exitCode, run.output).toBe(0);
    expect(run.test('pay').stdout[0].text).toContain(`v${process.env.TEST_NEWER_NODE}.`);
    expect(run.output).not.toMatch(/Warning/);
    const video = `${run.dir}/made/videos/pay.mp4`;
    expect(probe(video).video).toMatchObject({ fps: 12 });
    const frames = readFrames(video);
    expect(frames[0].findColor(RED, 40)).toBeDefined();
    expect(frames.at(-1)!.findColor(GREEN, 40)).toBeDefined();
    expect(readAudio(video).samples.some((sample) => sample > 0.1)).toBe(true);
  },
);
