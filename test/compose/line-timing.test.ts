/** When a line over a block is heard, against what the encoded video shows. */
import { expect, test } from 'vitest';
import { readAudio, readFrames } from '../support/media';
import { click, show, writeTake } from '../support/takes';
import { render, toneVoice } from './render';

const FPS = 15;

test('a line starts with its block, and its last clause is heard as the result shows', async () => {
  const at = (x, y) => ({
    ...click,
    target: { x, y, width: 40, height: 20 },
    point: { x: x + 20, y: y + 10 },
  });
  const take = writeTake({
    colors: ['#ffffff', '#ff0000', '#0000ff', '#00ff00'],
    events: [
      { type: 'narration', text: 'Pick the colours, and the page turns green.', over: true },
      ...[at(20, 20), show(1, 'result'), at(240, 120), show(2, 'result'), at(40, 120), show(3, 'result')],
      { type: 'narration-end' },
    ],
  });
  const { file, warnings } = await render(take, {
    fps: FPS,
    zoom: false,
    subtitles: false,
    voice: toneVoice(2000),
  });
  const frames = readFrames(file);
  const shownMs = (color) =>
    (1000 / FPS) * frames.findIndex((frame) => frame.findColor(color)?.count > 20_000);
  const sound = readAudio(file, 8000);
  const heard = Array.from({ length: sound.durationMs / 20 }, (_, index) => 20 * index).filter(
    (ms) => sound.rms(ms, ms + 20) > 0.02,
  );
  const starts = heard.filter((ms, index) => index === 0 || ms - heard[index - 1] > 200);
  const [firstResult, lastResult] = [shownMs([255, 0, 0]), shownMs([0, 255, 0])];

  expect(starts).toHaveLength(2);
  expect(Math.abs(starts[0] - firstResult)).toBeLessThan(1500);
  expect(lastResult - starts[1]).toSatisfy((lead) => lead >= 0 && lead < 400);
  expect(heard.at(-1) - lastResult).toSatisfy((tail) => tail > 500 && tail < 1500);
  expect(warnings ?? []).toEqual([]);
});
