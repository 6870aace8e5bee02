import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { splitIntoSegments } from '../../src/compose/video/plan-draw-tasks';
import { checkUpload, UPLOAD_RULES } from '../../src/media/upload-rules';
import { ffmpeg, listPackets, probe, readAudio } from '../support/media';
import { click, hold, say, scene, writeTake } from '../support/takes';
import { BUILDS, render, renderAll, toneVoice } from './render';

/** The names of an MP4's boxes in order, with those inside `moov` and `trak`. */
function listBoxes(bytes: Buffer): string[] {
  if (bytes.length === 0) return [];
  const [size, name] = [bytes.readUInt32BE(0), bytes.toString('latin1', 4, 8)];
  const inner = name === 'moov' || name === 'trak' ? listBoxes(bytes.subarray(8, size)) : [];
  return [name, ...inner, ...listBoxes(bytes.subarray(size))];
}

/** The lengths in frames of the runs that start with an IDR frame, which closes the run before it. */
function listGops(file: string) {
  const { stdout } = ffmpeg(['-i', file, '-map', '0:v:0', '-c', 'copy', '-f', 'h264', '-']);
  const types = stdout
    .toString('latin1')
    .split('\0\0\x01')
    .slice(1)
    .map((unit) => unit.charCodeAt(0) & 31);
  return types
    .filter((type) => type === 1 || type === 5)
    .join('')
    .split(/(?=5)/)
    .map((run) => run.length);
}

function expectUploadable({ file, fps }, maxGop: number) {
  const boxes = listBoxes(fs.readFileSync(file));
  expect(boxes).not.toContain('edts');
  expect(boxes.indexOf('moov')).toBeLessThan(boxes.indexOf('mdat'));
  expect(Math.max(...listGops(file))).toBeLessThanOrEqual(maxGop);
  const times = [...listPackets(file).matchAll(/^0, +\S+ +(-?\d+),/gm)].map(([, time]) => Number(time));
  expect(times).toEqual(times.map((_, index) => index * 512));
  expect(probe(file)).toMatchObject({
    video: { fps, pixelFormat: 'yuv420p' },
    audio: { sampleRate: 48_000, layout: 'stereo' },
  });
  expect(probe(file).audio!.description).toContain('aac (LC)');
}

describe.each(BUILDS)('the $build ffmpeg', ({ ffmpeg: build }) => {
  const small = { ffmpeg: build, resolution: '160x90' };

  test('a preset has near key frames and no edit list, and its speech and subtitles are on time', async () => {
    const take = writeTake({
      events: [scene('One'), hold(1000), say('First.'), click, scene('Two'), hold(3000), say('Last.')],
    });
    const options = {
      ...small,
      voice: { engine: 'custom', use: toneVoice(900) },
      subtitles: { track: true },
    };
    const [youtube, reel] = await renderAll(take, {
      ...options,
      outputs: [
        { name: 'a', preset: 'youtube', resolution: '160x90' },
        { name: 'b', preset: 'facebook-reel', resolution: '160x90', fps: 60 },
      ],
    });
    const maxSizeMb = (0.72 * fs.statSync(youtube.file).size) / 1e6;
    const reduced = await render(take, { ...options, preset: 'youtube', maxSizeMb });
    expect(reduced.warnings[0]).toMatch(/picture quality.*sound quality/);
    expectUploadable(youtube, 15);
    expectUploadable(reduced, reduced.fps / 2);
    expectUploadable(reel, 300);
    expect(Math.min(...listGops(reel.file))).toBeGreaterThanOrEqual(120);
    for (const { file, narration } of [youtube, reel, reduced]) {
      const sound = readAudio(file);
      for (const { startMs } of narration)
        expect(Math.abs(sound.onsetMs(startMs - 200)! - startMs)).toBeLessThan(8);
      const track = ffmpeg(['-copyts', '-i', file, '-map', '0:s:0', '-f', 'srt', '-']).stdout.toString();
      const [, seconds, ms] = /(\d+),(\d+) -->/.exec(track)!;
      expect(Math.abs(Number(seconds + ms) - narration[0].startMs)).toBeLessThan(8);
    }
  });

  test('a silent video gets a sound track only with a preset, and a short one a warning', async () => {
    const [plain, reel] = await renderAll(writeTake({ events: [hold(200)] }), {
      ...small,
      outputs: [{ name: 'a' }, { name: 'b', preset: 'instagram-reel', resolution: '160x90' }],
    });
    expect(probe(plain.file).audio).toBeUndefined();
    expect(plain.warnings).toEqual([]);
    expectUploadable(reel, 150);
    expect(readAudio(reel.file).rms()).toBe(0);
    expect(Math.abs(readAudio(reel.file).durationMs - reel.durationMs)).toBeLessThan(34);
    expect(reel.warnings).toEqual([expect.stringContaining('Instagram asks for at least 3 s')]);
  });
});

test("Facebook's key frames are 2 to 5 s apart, wherever the cuts are", () => {
  for (let frameCount = 90; frameCount < 900; frameCount += 7) {
    const spans = splitIntoSegments(
      { cuts: [10, 70, 85].concat(frameCount - 5), frameCount, fps: 30 },
      UPLOAD_RULES.facebook,
    );
    expect(
      spans.filter(({ startFrame, endFrame }) => endFrame - startFrame < 60 || endFrame - startFrame > 150),
    ).toEqual([]);
  }
});

test.each([
  ['facebook-reel', { durationMs: 90_000 }, undefined],
  ['facebook-reel', { durationMs: 90_100 }, 'lasts 90.1 s, and Facebook Reels takes at most 90 s'],
  ['youtube-shorts', { durationMs: 181_000 }, 'at most 180 s'],
  ['instagram-post', { bytes: 300_000_001 }, 'Set maxSizeMb to 300'],
  ['tiktok', { fps: 15 }, 'TikTok asks for at least 23'],
  ['twitter', { isLossless: true }, 'Set quality to high'],
])('%s with %j warns: %s', (preset, facts, warning) => {
  const video = { durationMs: 10_000, fps: 30, bytes: 1e6, isLossless: false, ...facts };
  expect(checkUpload(UPLOAD_RULES[preset], video)).toEqual(warning ? [expect.stringContaining(warning)] : []);
});
