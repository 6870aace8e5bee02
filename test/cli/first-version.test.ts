import { expect, test } from 'vitest';
import { colorDistance } from '../support/frame';
import { framesAt } from '../support/media';
import { servePages } from '../support/server';
import { cliProject } from './packed';

test("the first Screenwright's config and scenario work as they stand", async () => {
  const site = await servePages({ '/': '<button>Go</button>' });
  const project = cliProject({
    'package.json': '{ "type": "module" }',
    'screenwright.config.ts': `import path from 'node:path';
      export default {
        ttsProvider: 'piper', piperVoice: 'en_GB-alba-medium', openaiVoice: 'nova', openaiTtsInstructions: 'Calm.',
        resolution: { width: 320, height: 180 }, outputDir: path.join('made', 'here'),
        locale: 'de-CH', colorScheme: 'dark', timezoneId: 'Asia/Tokyo',
        branding: { brandColor: '#205080', textColor: '#ffff00' },
      };`,
    'tour.ts': `import fs from 'node:fs';
      import type { ScreenwrightHelpers } from 'screenwright';
      export default async function scenario(sw: ScreenwrightHelpers) {
        await sw.scene('Hello', { slide: { duration: 1000, titleFontSize: 400 } });
        await sw.navigate('${site.url}/');
        await sw.click('button');
        fs.writeFileSync('seen.txt', await sw.page.evaluate(() => [navigator.language,
          matchMedia('(prefers-color-scheme: dark)').matches, Intl.DateTimeFormat().resolvedOptions().timeZone].join()));
        await sw.transition({ type: 'fade' });
        await sw.scene('', { slide: { brandColor: '#000000', narrate: true } });
      }`,
  });
  const flags = ['--no-voiceover', '--guide', '--fps', '5', '--viewport', '320x180', '--json'];
  const { stdout, exitCode, output } = await project
    .run(['compose', 'tour.ts', ...flags])
    .finally(() => site.close());
  expect(exitCode, output).toBe(0);
  expect(project.read('seen.txt')).toBe('de-CH,true,Asia/Tokyo');

  const [video] = JSON.parse(stdout).videos;
  expect(video).toMatchObject({
    file: project.path('made/here/tour.mp4'),
    width: 320,
    height: 180,
    scenes: [{ title: 'Hello' }],
    narration: [],
  });
  expect(project.read('made/here/tour.guide.md').match(/^##(?!#).*/gm)).toEqual(['## Hello']);
  const [card, blank] = framesAt(video.file, [200, video.durationMs - 300]);
  const points = Array.from({ length: 320 * 9 }, (_, index) => [
    index % 320,
    10 + 20 * Math.floor(index / 320),
  ]);
  expect(colorDistance(card.pixel(4, 4), [0x20, 0x50, 0x80])).toBeLessThan(8);
  expect(points.some(([x, y]) => colorDistance(card.pixel(x, y), [255, 255, 0]) < 40)).toBe(true);
  expect(points.filter(([x, y]) => colorDistance(blank.pixel(x, y), [0, 0, 0]) > 8)).toEqual([]);
});
