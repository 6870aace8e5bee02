/** Re-encodes, measures and compares video files. */
import fs from 'node:fs';
import { timed } from './command.mjs';
import { workDir } from './folders.mjs';

export const ffmpeg = (...args) => timed('ffmpeg', ['-v', 'error', '-nostdin', '-y', ...args]);

const ffprobe = async (...args) =>
  JSON.parse((await timed('ffprobe', ['-v', 'error', '-of', 'json', ...args])).stdout);

export async function describeFile(file) {
  const entries = 'stream=codec_type,width,height,duration:packet=codec_type,size';
  const { streams, packets } = await ffprobe('-show_entries', entries, file);
  const { width, height, duration } = streams.find(({ codec_type }) => codec_type === 'video');
  const bytesIn = (kind) =>
    packets.reduce((sum, { codec_type, size }) => sum + (codec_type === kind ? Number(size) : 0), 0);
  return {
    width,
    height,
    durationMs: duration * 1000,
    bytes: fs.statSync(file).size,
    pictureBytes: bytesIn('video'),
    soundBytes: bytesIn('audio'),
  };
}

const x264 = (preset, crf) => ['-c:v', 'libx264', '-preset', preset, '-crf', String(crf)];

export async function timeFastEncode(file) {
  const { ms } = await ffmpeg('-i', file, ...x264('veryfast', 18), '-c:a', 'copy', workDir('veryfast.mp4'));
  return { ms };
}

export async function describeCarefulEncode(file) {
  const out = workDir('medium.mp4');
  await ffmpeg('-i', file, ...x264('medium', 23), '-c:a', 'aac', '-b:a', '96k', out);
  return describeFile(out);
}

export async function ssim(file, reference) {
  const { stdout } = await ffmpeg(
    '-i',
    file,
    '-i',
    reference,
    '-lavfi',
    'ssim=f=-',
    '-an',
    '-f',
    'null',
    '-',
  );
  const frames = Array.from(stdout.matchAll(/All:([\d.]+)/g), ([, value]) => Number(value));
  return { mean: frames.reduce((sum, value) => sum + value) / frames.length, worst: Math.min(...frames) };
}

export const compareBytes = (a, b) =>
  fs.readFileSync(a).equals(fs.readFileSync(b)) ? 'the same bytes' : 'DIFFERENT BYTES';
