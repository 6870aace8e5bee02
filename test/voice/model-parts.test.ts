import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { decodeInWindows } from '../../src/voice/local/decoder';
import { constant, node } from '../../src/voice/local/graph';
import { floats, loadModel } from '../../src/voice/local/model';
import { splitAtDecoder, withoutWeights } from '../../src/voice/local/model-parts';
import { field } from '../../src/voice/local/protobuf';
import { scratchDir } from '../support/scratch';

const CHANNELS = 64;
const waves = (length: number) => Float32Array.from({ length }, (_, index) => Math.sin(index * 1.7) / 9);
const value = (name: string) => [field(1, name), field(2, [field(1, [field(1, 1)])])];

/** Its decoder is a convolution that reaches 13 frames to each side, plus a value for the speaker. */
function modelWith(weights: string) {
  const pads = field(5, [field(1, 'pads'), field(8, 13), field(8, 13), field(20, 7)]);
  const graph = [
    node('Sin', ['input'], 'frames'),
    node('Neg', ['sid'], 'speaker'),
    field(1, [field(1, 'frames'), field(1, weights), field(2, 'mixed'), field(4, 'Conv'), pads]),
    node('Add', ['mixed', 'speaker'], 'output'),
    constant(weights, waves(CHANNELS * 27), [1, CHANNELS, 27]),
    field(2, 'toy'),
    field(11, value('input')),
    field(11, value('sid')),
    field(12, value('output')),
  ];
  return Buffer.concat([field(1, 8), field(8, [field(2, 15)]), field(7, graph)]);
}

test('a model that is split and run in windows gives the samples of the whole', async () => {
  const [split, whole] = [modelWith('dec.conv_pre.weight'), modelWith('other')];
  expect(splitAtDecoder(split)?.frames).toBe('frames');
  expect(splitAtDecoder(whole)).toBeUndefined();
  expect(withoutWeights(split).length).toBeLessThan(split.length / 10);
  const run = async (bytes: Buffer) => {
    const file = path.join(scratchDir(), 'model.onnx');
    fs.writeFileSync(file, bytes);
    const input = floats([...waves(CHANNELS * 700)], [1, CHANNELS, 700]);
    return (await (await loadModel(file, 'Ceil')).run({ input, sid: floats([3]) })).samples;
  };
  const samples = await run(split);
  expect(samples).toHaveLength(700);
  expect(samples).toEqual(await run(whole));
});

test.each([1, 256, 257, 5000])('no window of %i frames is longer than 288', async (frameCount) => {
  const frames = waves(frameCount);
  const samples = await decodeInWindows(frames, frameCount, async (window, length) => {
    expect(length).toBeLessThanOrEqual(288);
    return window;
  });
  expect(samples).toEqual(frames);
});
