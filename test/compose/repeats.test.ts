import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encodeSegment } from '../../src/media/encode';
import { findFfmpeg } from '../../src/media/ffmpeg';
import { SPLICEABLE_X264, withRepeats } from '../../src/media/h264';
import { YuvFrame } from '../../src/media/yuv';
import { ffmpeg } from '../support/media';
import { scratchDir } from '../support/scratch';
import { BUILDS } from './render';

const [width, height] = [200, 72];
const frameBytes = (width * height * 3) / 2;
const pictureAt = (index) =>
  Uint8Array.from(
    { length: frameBytes },
    (_, at) => 30 + ((((at % width) + 3 * index) * (1 + ((at >> 9) % 5))) % 190),
  );
const kinds = fc.array(fc.constantFrom('repeat', 'repeat', 'repeat', 'passing', 'resting'), {
  minLength: 60,
  maxLength: 90,
});
const motions = [
  ['resting'],
  ['resting', 'repeat'],
  ...fc.sample(kinds, { seed: 3, numRuns: 2 }).map((some) => ['passing', ...some, 'resting', 'repeat']),
];

describe.each(BUILDS)('with the $build ffmpeg', ({ ffmpeg: build }) => {
  async function decoded(motion, quality, pictures = [...motion.keys()]) {
    const frame = new YuvFrame(width, height);
    const file = path.join(scratchDir(), 'segment');
    const advance = async (index) => frame.bytes.set(pictureAt(pictures[index]));
    await encodeSegment(
      await findFfmpeg(build),
      { format: 'mp4', quality, width, height, fps: 30 },
      { motion, frame, advance },
      file,
    );
    const { stdout, log } = ffmpeg([
      '-v',
      'warning',
      '-err_detect',
      '+explode+bitstream',
      '-i',
      file,
      '-vsync',
      '0',
      '-f',
      'rawvideo',
      '-',
    ]);
    expect(log).not.toMatch(/\[h264/);
    expect(stdout.length).toBe(motion.length * frameBytes);
    return motion.map((_, index) => stdout.subarray(index * frameBytes, (index + 1) * frameBytes));
  }

  test.each(['lossless', 'high', 'low', 'draft'])(
    'a %s repeat decodes to exactly the frame before it, and harms none after',
    async (quality) => {
      for (const motion of motions) {
        const frames = await decoded(motion, quality);
        const changed = [...motion.keys()].filter((index) => motion[index] !== 'repeat');
        const unspliced = await decoded(
          changed.map((index) => motion[index]),
          quality,
          changed,
        );
        expect(Buffer.concat(changed.map((index) => frames[index])).equals(Buffer.concat(unspliced))).toBe(
          true,
        );
        for (const [index, kind] of motion.entries()) {
          if (kind === 'repeat') expect(frames[index].equals(frames[index - 1])).toBe(true);
          else {
            const source = pictureAt(index);
            const meanError =
              frames[index].reduce((sum, value, at) => sum + Math.abs(value - source[at]), 0) / frameBytes;
            // The pictures are all detail, which gets the coarsest quantiser of a frame.
            expect(meanError).toBeLessThanOrEqual(
              { lossless: 0, high: kind === 'resting' ? 2.2 : 4.2, low: 7.5, draft: 6 }[quality],
            );
          }
        }
      }
    },
  );

  // From one macroblock, through each state of the slice's arithmetic coder, to slices that need many escapes.
  test.each(['16x16', '34x18', '70x66', '98x50', '250x130', '854x480', '1080x1350', '3840x2160'])(
    'repeats at %s decode with no complaint',
    async (size) => {
      const [width, height] = size.split('x').map(Number);
      const frame = new YuvFrame(width, height);
      const file = path.join(scratchDir(), 'segment');
      const advance = async (index) => void frame.bytes.fill(60 + 30 * index);
      const motion = ['resting', 'repeat', 'repeat', 'resting', 'repeat'] as const;
      const encoding = { format: 'mp4', quality: 'high', width, height, fps: 30 } as const;
      await encodeSegment(await findFfmpeg(build), encoding, { motion, frame, advance }, file);
      // A slice that ends early is concealed with the frame before, which ffmpeg says only at this level.
      const strict = ['-v', 'info', '-err_detect', '+explode+bitstream+aggressive'];
      const { stdout, log } = ffmpeg([...strict, '-i', file, '-f', 'framecrc', '-']);
      expect(log).not.toMatch(/\[h264/);
      const sums = String(stdout).match(/0x\w{8}/g)!;
      expect(sums.map((sum) => sums.indexOf(sum))).toEqual([0, 0, 0, 3, 3]);
    },
  );

  test('a frame gets fewer bytes the faster it moves, the key frame too', async () => {
    const bytes = async (motion) => {
      const frame = new YuvFrame(width, height);
      const file = path.join(scratchDir(), 'segment');
      const advance = async (index) => {
        if (index < motion.length - 1)
          frame.bytes.set(pictureAt(index).map((value, at) => value + (((at + index) ** 2 % 251) % 24)));
        else frame.bytes.fill(128);
      };
      const encoding = { format: 'mp4', quality: 'high', width, height, fps: 30 } as const;
      await encodeSegment(await findFfmpeg(build), encoding, { motion, frame, advance }, file);
      return fs.statSync(file).size;
    };
    for (const count of [1, 8]) {
      const run = (kind) => [...Array(count).fill(kind), 'resting'];
      const passing = await bytes(run('passing'));
      expect(passing).toBeLessThan(0.7 * (await bytes(run('resting'))));
      expect(await bytes(run('fast'))).toBeLessThan(0.8 * passing);
    }
  });
});

test('a stream that x264 made with its usual settings is not spliced', () => {
  const { stdout } = ffmpeg([
    '-f',
    'lavfi',
    '-i',
    'testsrc=s=64x64:r=10:d=1',
    '-pix_fmt',
    'yuv420p',
    '-f',
    'h264',
    '-',
  ]);
  expect(withRepeats(stdout, Array(10).fill(false), { width: 64, height: 64 })).toBeUndefined();
});

test.each([
  ['', true],
  [':cabac=0', false],
  [':stitchable=0', false],
])('with the settings for splicing and "%s", a stream is spliced: %s', (more, isSpliced) => {
  const source = ['-f', 'lavfi', '-i', 'testsrc=s=64x64:r=10:d=1', '-pix_fmt', 'yuv420p'];
  const { stdout } = ffmpeg([...source, '-x264-params', SPLICEABLE_X264 + more, '-f', 'h264', '-']);
  expect(withRepeats(stdout, Array(10).fill(false), { width: 64, height: 64 }) !== undefined).toBe(isSpliced);
});
