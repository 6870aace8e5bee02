import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { soundShape } from '../../src/config/sound';
import { mixSoundtrack } from '../../src/media/audio/mix';
import { soundArguments } from '../../src/media/codecs';
import { findFfmpeg } from '../../src/media/ffmpeg';
import { ffmpeg, readAudio } from '../support/media';
import { scratchDir } from '../support/scratch';
import { hire, hummer } from '../voice/support';
import { measureLoudness } from './loudness';

async function mix(durationMs: number, { sound = {}, signal, dir = scratchDir(), ...parts }: any) {
  const file = path.join(dir, 'mix.wav');
  const options = { sound: soundShape.sound.parse(sound) };
  await mixSoundtrack(
    { durationMs, speech: [], clips: [], effects: [], options, ffmpeg: await findFfmpeg(), ...parts },
    file,
    signal,
  );
  return file;
}

function generate(source: string, name = 'sound.wav') {
  const file = path.join(scratchDir(), name);
  ffmpeg(['-f', 'lavfi', '-i', source, file]);
  return file;
}

/** The level in dB of one pitch between two times. */
function levelOf({ samples }, hertz: number, fromMs: number, toMs: number) {
  const span = samples.subarray(48 * fromMs, 48 * toMs);
  const along = (wave) =>
    span.reduce((sum, sample, i) => sum + sample * wave((2 * Math.PI * hertz * i) / 48_000), 0);
  return 20 * Math.log10((2 * Math.hypot(along(Math.sin), along(Math.cos))) / span.length);
}

const hum = async (words: number) => (await hire(hummer())).say('la '.repeat(words).trim());

test.each([-16, -14, -23])(
  'speech, music and clicks measure %i LUFS and at most -1 dBTP once encoded',
  async (loudness) => {
    const narrator = await hire({ engine: 'flite' });
    const lines = await Promise.all(
      ['Pick a plan, then pay.', 'Stop!', 'The total is shown at the top.'].map(narrator.say),
    );
    const wav = await mix(9000, {
      speech: lines.map(({ file }, i) => ({ file, startMs: [300, 3500, 5500][i] })),
      effects: [500, 900, 3600].map((atMs) => ({ kind: 'click', atMs })),
      sound: {
        loudness,
        clicks: true,
        music: loudness === -16 ? undefined : generate('anoisesrc=d=3:c=pink:seed=1'),
      },
    });
    for (const extension of ['mp4', 'webm'] as const) {
      ffmpeg(['-i', wav, ...soundArguments(extension, loudness === -16), `${wav}.${extension}`]);
      const { lufs, truePeak } = measureLoudness(`${wav}.${extension}`);
      expect(Math.abs(lufs - loudness)).toBeLessThanOrEqual(0.5);
      expect(truePeak).toBeLessThanOrEqual(-1);
    }
  },
);

test('the 200th cue starts on its sample, as the first does', async () => {
  const { file } = await hum(1);
  const starts = Array.from({ length: 200 }, (_, cue) => ((3 + 7 * cue) * 1000) / 29.97);
  const audio = readAudio(await mix(47_123, { speech: starts.map((startMs) => ({ file, startMs })) }));
  expect(audio.durationMs).toBe(47_123);
  const delays = starts.map((startMs) => audio.onsetMs(startMs - 50, 0.01)! - startMs);
  expect(Math.min(...delays)).toBeGreaterThan(0);
  expect(Math.max(...delays)).toBeLessThan(2);
  expect(Math.max(...delays) - Math.min(...delays)).toBeLessThan(0.05);
});

test('music loops without a gap, fades at both ends, and ducks under speech', async () => {
  const music = { file: generate('sine=1000:r=22050:d=1.52', '-my 100% tune.flac'), level: -8, duck: 12 };
  const audio = readAudio(
    await mix(14_000, { speech: [{ file: (await hum(20)).file, startMs: 5000 }], sound: { music } }),
  );
  const at = (ms: number) => levelOf(audio, 1000, ms, ms + 100);
  const full = at(2000);
  for (let ms = 1000; ms < 4600; ms += 100) expect(at(ms), `${ms}`).toBeCloseTo(full, 0);
  for (const ms of [5000, 6200, 6900]) expect(at(ms)).toBeCloseTo(full - 12, 0);
  expect(at(11_000)).toBeCloseTo(full, 0);
  expect(Math.max(at(0), at(13_900))).toBeLessThan(full - 20);
  expect(Math.abs(levelOf(audio, 440, 5500, 6500) - 8 - full)).toBeLessThan(1.5);
});

test('music fades for as long as it is told', async () => {
  const music = { file: generate('sine=1000:d=5'), fadeIn: 0, fadeOut: 200 };
  const audio = readAudio(await mix(4000, { sound: { music } }));
  const at = (ms: number) => levelOf(audio, 1000, ms, ms + 50);
  for (const ms of [20, 3700]) expect(at(ms), `${ms}`).toBeCloseTo(at(2000), 0);
  expect(at(3940)).toBeLessThan(at(2000) - 6);
});

test('music with `loop: false` plays once', async () => {
  const audio = readAudio(
    await mix(4000, { sound: { music: { file: generate('sine=1000:d=2'), loop: false } } }),
  );
  expect(audio.rms(900, 1100)).toBeGreaterThan(0.05);
  expect(audio.rms(2000, 4000)).toBe(0);
});

test('clips of any rate and level keep their pitch, and are equally loud', async () => {
  const sources = ['sine=1000:r=8000:d=2,volume=0.1', 'sine=1000:r=96000:d=2,volume=7', 'color=s=16x16:d=1'];
  const clips = sources.map((source, i) => ({
    file: generate(source, i < 2 ? 'clip.wav' : 'mute.mp4'),
    startMs: 2000 * i,
    durationMs: 1500,
  }));
  const audio = readAudio(await mix(5500, { clips }));
  expect(levelOf(audio, 1000, 200, 1200)).toBeCloseTo(levelOf(audio, 1000, 2200, 3200), 0);
  expect(levelOf(audio, 1000, 200, 1200)).toBeGreaterThan(-17);
  expect(audio.rms(1510, 1990) + audio.rms(3510, 5500)).toBe(0);
});

test.each(['gif', 'apng'])('an animated %s is a clip with no sound', async (format) => {
  const clips = [
    { file: generate('sine=1000:d=1'), startMs: 0, durationMs: 1000 },
    { file: generate('testsrc=s=16x16:d=1', `moving.${format}`), startMs: 1000, durationMs: 1000 },
  ];
  expect(readAudio(await mix(2000, { clips })).rms(1010, 2000)).toBe(0);
});

test('clicks and keys sound at their times, and only when asked for', async () => {
  const effects = [
    { kind: 'click', atMs: 500 },
    { kind: 'key', atMs: 1500 },
  ];
  const onset = async (sound) => {
    const ms = readAudio(await mix(2000, { effects, sound })).onsetMs();
    return ms && Math.round(ms);
  };
  expect([await onset({}), await onset({ clicks: true }), await onset({ keys: true })]).toEqual([
    undefined,
    500,
    1500,
  ]);
});

test('wrong music or an abort is told, and leaves nothing', async () => {
  const dir = scratchDir();
  const withMusic = (music: string) => mix(3000, { dir, sound: { music } });
  await expect(withMusic(__filename)).rejects.toThrow(/Could not read the music .*Use a WAV/);
  await expect(withMusic(generate('sine=d=1,volume=0'))).rejects.toThrow('is silent');
  await expect(withMusic(generate('sine=d=0.2'))).rejects.toThrow('too short to loop');
  await expect(mix(3000, { dir, signal: AbortSignal.abort(new Error('Stopped')) })).rejects.toThrow(
    'Stopped',
  );
  expect(fs.readdirSync(dir)).toEqual([]);
});

test('speech in pieces plays each part at its own time, with no click at a cut', async () => {
  const tone = Float32Array.from(
    { length: 48_000 },
    (_, i) => 0.2 * Math.cos((2 * Math.PI * (i < 24_000 ? 200 : 300) * i) / 48_000),
  );
  const file = path.join(scratchDir(), 'line.pcm');
  fs.writeFileSync(file, tone);
  const speech = [
    { file, startMs: 100, fromMs: 0, toMs: 500 },
    { file, startMs: 2000, fromMs: 500, toMs: 1000 },
  ];
  const audio = readAudio(await mix(3000, { speech }));
  expect(levelOf(audio, 200, 200, 500)).toBeGreaterThan(levelOf(audio, 300, 200, 500) + 30);
  expect(levelOf(audio, 300, 2100, 2400)).toBeGreaterThan(levelOf(audio, 200, 2100, 2400) + 30);
  expect(Math.abs(audio.onsetMs(610, 0.01)! - 2000)).toBeLessThan(5);
  // Both cuts fall on a crest of the wave, where a bare cut would jump by its whole height.
  const around = audio.samples.subarray(48 * 500, 48 * 2100);
  const steepest = around.reduce(
    (most, sample, i) => Math.max(most, Math.abs(sample - (around[i - 1] ?? sample))),
    0,
  );
  expect(steepest).toBeLessThan(0.02);
});
