import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { findReduction } from '../../src/media/find-reduction';
import { listReductions } from '../../src/media/reductions';
import { runCli } from '../release/read-names';
import { replayProject, WAYS } from '../reporter/replay';
import { colorDistance } from '../support/frame';
import { countFrames, ffmpeg, frameAt, probe, readAudio } from '../support/media';
import { scratchDir } from '../support/scratch';
import { click, hold, say, scene, show, writeTake } from '../support/takes';
import { BUILDS, digest, fakeFfmpeg, render, toneVoice } from './render';

const take = writeTake({
  colors: ['#2060c0', '#e11d48'],
  events: [scene('One'), click, say('First.'), scene('Two'), show(1), say('Second.'), hold(300)],
});
const bytes = (file: string) => fs.statSync(file).size;
const OPTIONS = { frame: true, fps: 20, cache: true, subtitles: { burn: false, track: true } };
const SILENT = { frame: true, fps: 20, cache: true };

/** The smallest size that the error names. */
async function smallestMb(options: object) {
  const error = await render(take, { ...options, maxSizeMb: 0.0005 }).catch((error) => error);
  expect(error.message).toMatch(/cannot fit maxSizeMb \(0.0005 MB\).*10 fps.*to 1\d\dx6\d.*Raise maxSizeMb/);
  return Number(/smallest file was ([\d.]+) MB/.exec(error.message)![1]);
}

function expectTrueFacts(video: any, full: any) {
  const { width, height } = video;
  expect(probe(video.file).video).toMatchObject({ width, height });
  expect(Math.round((countFrames(video.file) * 1000) / video.fps)).toBe(video.durationMs);
  expect(Math.abs(video.durationMs - full.durationMs)).toBeLessThanOrEqual(1000 / video.fps);
  expect(Math.abs(video.actions[0].x / width - full.actions[0].x / full.width)).toBeLessThan(0.01);
  expect(Math.abs(video.actions[0].y / height - full.actions[0].y / full.height)).toBeLessThan(0.01);
  const color = frameAt(video.file, video.narration[1].startMs + 300).pixel(width >> 1, height >> 1);
  expect(colorDistance(color, [0xe1, 0x1d, 0x48])).toBeLessThan(25);
}

describe.each(['mp4', 'webm', 'gif'])('%s', (format) => {
  const options = { ...(format === 'gif' ? SILENT : { ...OPTIONS, voice: toneVoice() }), format };

  test('keeps its bytes if it fits, and gives up only quality if it nearly does', async () => {
    const full = await render(take, options);
    const exact = await render(take, { ...options, maxSizeMb: bytes(full.file) / 1e6 });
    expect([digest(exact.file), exact.warnings]).toEqual([digest(full.file), full.warnings]);

    const limit = bytes(full.file) - 1;
    const video = await render(take, { ...options, maxSizeMb: limit / 1e6 });
    expect(bytes(video.file)).toBeLessThanOrEqual(limit);
    expect(bytes(video.file)).toBeGreaterThan(0.45 * limit);
    expect(video).toMatchObject({ width: 320, height: 180, fps: 20 });
    expect(video.warnings.at(-1)).toMatch(/^To fit maxSizeMb .* gave up (( and )?\w+ quality \([^)]*\))+\.$/);
    expectTrueFacts(video, full);
  });

  test.each(BUILDS)('fits the smallest size that the error names, with the $build ffmpeg', async (build) => {
    const own = { ...options, ffmpeg: build.ffmpeg };
    const maxSizeMb = await smallestMb(own);
    const video = await render(take, { ...own, maxSizeMb });
    expect(bytes(video.file)).toBeLessThanOrEqual(maxSizeMb * 1e6);
    expect(video.fps).toBe(10);
    expect(video.warnings.at(-1)).toContain(
      `frame rate (20 to 10 fps) and size (320x180 to ${video.width}x${video.height})`,
    );
    expectTrueFacts(video, await render(take, own));
    if (format === 'gif') return;
    const { log, video: picture } = probe(video.file);
    expect(picture).toMatchObject({ fps: 10, description: expect.stringContaining('bt709') });
    expect(log).toMatch(/Chapter.*title +: One.*Chapter.*title +: Two/s);
    expect(ffmpeg(['-i', video.file, '-f', 'srt', '-']).stdout.toString()).toMatch(/First\..*Second\./s);
    expect(Math.abs(readAudio(video.file).onsetMs()! - video.narration[0].startMs)).toBeLessThan(60);
  });

  test.runIf(process.platform === 'linux')('has the same bytes on one core', async () => {
    const maxSizeMb = 0.7 * (bytes((await render(take, options)).file) / 1e6);
    const cpu = /list: (\d+)/.exec(execFileSync('taskset', ['-cp', String(process.pid)]).toString())![1];
    const oneCore = path.join(scratchDir(), 'ffmpeg');
    fs.writeFileSync(oneCore, `#!/bin/sh\nexec taskset -c ${cpu} ffmpeg "$@"\n`, { mode: 0o755 });
    const first = await render(take, { ...options, maxSizeMb, ffmpeg: 'ffmpeg' });
    const second = await render(take, { ...options, maxSizeMb, ffmpeg: oneCore, workers: 1 });
    expect(digest(second.file)).toBe(digest(first.file));
  });
});

test('the search keeps the order, stops near the limit and needs few trials, however wrong its guesses', async () => {
  const number = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const formats = fc.constantFrom('mp4', 'webm', 'gif');
  const property = fc.asyncProperty(
    formats,
    number(0.4, 1.6),
    number(0.3, 1),
    number(0.001, 0.99),
    async (format, slope, factor, share) => {
      const encoding = { format, quality: 'high', width: 1920, height: 1080, fps: 30 } as const;
      const [fullBytes, soundBytes, limitBytes] = [1e7, format === 'gif' ? 0 : 5e5, share * 1e7];
      const reductions = listReductions(encoding, soundBytes / limitBytes);
      const size = ({ pictureShare, soundShare, crf, palette }: any) =>
        (fullBytes - soundBytes) * (crf || palette ? factor * pictureShare ** slope : 1) +
        soundBytes * soundShare;
      let trials = 0;
      const found = await findReduction(
        reductions,
        { limitBytes, fullBytes, soundBytes },
        async (reduction) => {
          trials++;
          return size(reduction);
        },
      );
      const best = reductions.find((reduction) => size(reduction) <= limitBytes);
      expect(trials).toBeLessThanOrEqual(10);
      if (!best) {
        expect(found.bytes).toBe(Math.min(...reductions.map(size)));
        return;
      }
      expect(found.bytes).toBeLessThanOrEqual(limitBytes);
      expect(found.reduction.stage).toBe(best.stage);
      if (found.reduction !== best) expect(found.bytes).toBeGreaterThan(0.85 * limitBytes);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test('an abort ends the ffmpeg of a trial, and leaves no file', async () => {
  const dir = scratchDir();
  const pidFile = path.join(scratchDir(), 'pid');
  const slow = fakeFfmpeg(`if (!args.includes('-crf')) real(args);
    fs.writeFileSync(${JSON.stringify(pidFile)}, String(process.pid)); setInterval(() => {}, 1000);`);
  const controller = new AbortController();
  const request = { signal: controller.signal, out: path.join(dir, 'a.mp4') };
  const result = render(take, { ...SILENT, ffmpeg: slow, maxSizeMb: 0.001 }, request).catch((error) => error);
  await vi.waitFor(() => expect(bytes(pidFile)).toBeGreaterThan(0), 60_000);
  controller.abort(new Error('Stopped'));
  expect((await result).message).toBe('Stopped');
  expect(() => process.kill(Number(fs.readFileSync(pidFile, 'utf8')), 0)).toThrow('ESRCH');
  expect(fs.readdirSync(dir)).toEqual([]);
});

test.each([0, -1, '10', Number.NaN, Number.POSITIVE_INFINITY, true])('%s is refused', async (maxSizeMb) => {
  await expect(render(take, { maxSizeMb })).rejects.toThrow(/wrong options.*maxSizeMb/s);
});

test('the flag sets the limit, and a video that cannot fit leaves the last file', async () => {
  const dir = scratchDir();
  const run = (limit: string) =>
    runCli(
      ['render', take, '-o', 'a.mp4', '--resolution', '320x180', '--no-voiceover', '--max-size-mb', limit],
      dir,
    );
  expect((await run('0.008')).stderr).toContain('To fit maxSizeMb (0.008 MB)');
  expect(bytes(path.join(dir, 'a.mp4'))).toBeLessThanOrEqual(8000);
  const before = digest(path.join(dir, 'a.mp4'));
  expect(await run('.0005')).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('cannot fit') });
  expect(digest(path.join(dir, 'a.mp4'))).toBe(before);
  expect(await run('10MB')).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('such as 10') });
});

test('the reporter says what a reused video gave up, and keeps it when a new limit cannot be met', async () => {
  const project = replayProject(
    { 'a.take': fs.readFileSync(take), 'a.spec.js': `test('tour', () => replay('a.take'));` },
    { options: { ...SILENT, cache: undefined, resolution: '320x180', maxSizeMb: 0.008 } },
  );
  const first = await WAYS[1].run(project);
  expect(bytes(first.video().path)).toBeLessThanOrEqual(8000);
  const before = digest(first.video().path);
  const again = await project.run();
  expect(again.video()).toMatchObject({ status: 'cached', warnings: first.video().warnings });
  for (const { output } of [first, again]) expect(output).toContain('To fit maxSizeMb (0.008 MB)');
  const failed = await project.run({ options: { maxSizeMb: 0.0005 } });
  expect(failed.video()).toMatchObject({ status: 'failed', reason: expect.stringContaining('cannot fit') });
  expect([failed.exitCode, digest(failed.video().path)]).toEqual([1, before]);
});
