import fs from 'node:fs';
import path from 'node:path';
import { createCanvas } from '@napi-rs/canvas';
import { describe, expect, test } from 'vitest';
import { ffmpeg, framesAt } from '../support/media';
import { scratchDir } from '../support/scratch';
import { scene, writeTake } from '../support/takes';
import { BUILDS, render } from './render';

/** One frame from the middle of each clip, in a video of this size. */
async function show(clips: Uint8Array[], options: object) {
  const events = (add) =>
    clips.flatMap((clip, index) => [scene(`${index}`), { type: 'clip', media: add(clip), durationMs: 1600 }]);
  const video = await render(writeTake({ events }), { fps: 5, subtitles: false, ...options });
  expect(video.warnings).toEqual([]);
  return framesAt(
    video.file,
    video.scenes.map(({ startMs }) => startMs + 900),
  );
}

const distance = (a: number[], b: number[]) => Math.max(...b.map((value, at) => Math.abs(value - a[at])));

const COLORS = [
  [224, 48, 32],
  [40, 80, 200],
  [200, 170, 120],
  [128, 128, 128],
  [0, 0, 0],
];
/** In units of SDR white: white, two highlights, and an orange one. */
const BRIGHT = [
  [1, 1, 1],
  [1.3, 1.3, 1.3],
  [4.5, 4.5, 4.5],
  [4, 1, 0.25],
];

/** A 10-bit clip of upright bands. The `zscale` filter converts it, so it shares no formula with the product. */
function hdrClip(transfer: string) {
  const bands = [...COLORS.map((color) => color.map((value) => (value / 255) ** 2.4)), ...BRIGHT];
  const planes = [1, 2, 0].flatMap((channel) =>
    Array.from({ length: 288 * 162 }, (_, at) => bands[Math.floor((at % 288) / 32)][channel]),
  );
  const [raw, clip] = ['light', 'clip.mov'].map((name) => path.join(scratchDir(), name));
  fs.writeFileSync(raw, Float32Array.from(planes));
  const convert = `zscale=tin=linear:pin=bt709:min=gbr:rin=full:t=${transfer}:p=bt2020:m=bt2020nc:r=tv:npl=203`;
  ffmpeg([
    ...['-f', 'rawvideo', '-pix_fmt', 'gbrpf32le', '-s', '288x162', '-r', '5', '-i', raw],
    ...[
      '-vf',
      `${convert},format=yuv420p10le,loop=9:1`,
      '-c:v',
      'libx265',
      '-preset',
      'ultrafast',
      '-crf',
      '4',
    ],
    ...['-color_trc', transfer, '-color_primaries', 'bt2020', '-colorspace', 'bt2020nc', clip],
  ]);
  return fs.readFileSync(clip);
}

const [RED, GREEN, BLUE, WHITE] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 255],
];
/** For each EXIF orientation, the stored quarters of a photo that shows as red, green over blue, white. */
const STORED = [
  [RED, GREEN, BLUE, WHITE],
  [GREEN, RED, WHITE, BLUE],
  [WHITE, BLUE, GREEN, RED],
  [BLUE, WHITE, RED, GREEN],
  [RED, BLUE, GREEN, WHITE],
  [GREEN, WHITE, RED, BLUE],
  [WHITE, GREEN, BLUE, RED],
  [BLUE, RED, WHITE, GREEN],
];

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const uint32 = (value: number) => hex(value.toString(16).padStart(8, '0'));

function photo(format: string, orientation: number) {
  const [width, height] = orientation > 4 ? [36, 64] : [64, 36];
  const canvas = createCanvas(width, height);
  const context = canvas.getContext('2d');
  STORED[orientation - 1].forEach((color, at) => {
    context.fillStyle = `rgb(${color})`;
    context.fillRect(((at % 2) * width) / 2, ((at >> 1) * height) / 2, width / 2, height / 2);
  });
  const exif = hex(`4d4d002a 00000008 0001 0112 0003 00000001 000${orientation}0000 00000000`);
  if (format === 'jpeg') {
    const jpeg = canvas.encodeSync('jpeg', 100);
    return Buffer.concat([jpeg.subarray(0, 2), hex('ffe1 0022 457869660000'), exif, jpeg.subarray(2)]);
  }
  if (format === 'png') {
    const png = canvas.encodeSync('png');
    return Buffer.concat([
      png.subarray(0, 33),
      uint32(26),
      Buffer.from('eXIf'),
      exif,
      uint32(0),
      png.subarray(33),
    ]);
  }
  if (format === 'webp') {
    const webp = Buffer.concat([
      canvas.encodeSync('webp', 100),
      Buffer.from('EXIF'),
      uint32(26).reverse(),
      exif,
    ]);
    webp.writeUInt32LE(webp.length - 8, 4);
    return webp;
  }
  const tags = {
    256: width,
    257: height,
    258: 8,
    259: 1,
    262: 2,
    273: 134,
    274: orientation,
    277: 3,
    278: height,
    279: width * height * 3,
  };
  const header = Buffer.concat([hex('49492a00 08000000 0a00'), Buffer.alloc(124)]);
  Object.entries(tags).forEach(([tag, value], index) => {
    for (const [at, number] of [
      [0, Number(tag)],
      [2, 3],
      [4, 1],
      [8, value],
    ])
      header.writeUInt16LE(number, 10 + 12 * index + at);
  });
  const pixels = context.getImageData(0, 0, width, height).data.filter((_, at) => at % 4 < 3);
  return Buffer.concat([header, Buffer.from(pixels)]);
}

describe.each(BUILDS)('the $build ffmpeg', ({ ffmpeg: build }) => {
  test('HLG and PQ clips keep their colours and their white, and highlights roll off', async () => {
    const frames = await show(['arib-std-b67', 'smpte2084'].map(hdrClip), {
      ffmpeg: build,
      resolution: '288x162',
      quality: 'lossless',
    });
    for (const frame of frames) {
      const bands = Array.from({ length: 9 }, (_, index) => frame.pixel(32 * index + 16, 80));
      for (const [index, color] of COLORS.entries())
        expect(distance(bands[index], color), `${bands[index]}`).toBeLessThanOrEqual(7);
      const [white, bright, brightest, orange] = bands.slice(COLORS.length);
      expect(Math.min(...white)).toBeGreaterThanOrEqual(243);
      expect(bright[1]).toBeGreaterThan(white[1]);
      expect(brightest[1]).toBeGreaterThan(bright[1]);
      expect(distance(orange, [254, 143, 80]), `${orange}`).toBeLessThanOrEqual(10);
    }
  });

  test.each(['jpeg', 'png', 'webp', 'tiff'])(
    'a %s photo is upright in all eight orientations',
    async (format) => {
      const photos = STORED.map((_, index) => photo(format, index + 1));
      const frames = await show(photos, { ffmpeg: build, resolution: '128x72' });
      frames.forEach((frame, index) => {
        const corners = [
          [8, 8],
          [120, 8],
          [8, 64],
          [120, 64],
        ].flatMap(([x, y]) => frame.pixel(x, y));
        expect(distance(corners, STORED[0].flat()), `orientation ${index + 1}`).toBeLessThan(30);
      });
    },
  );
});
