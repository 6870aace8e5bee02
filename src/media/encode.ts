/** Encodes a run of frames. A repeated frame is never drawn or sent down the pipe. */
import fs from 'node:fs/promises';
import { COLOR_TAGS, type Encoding, isX264, type Motion, segmentArguments } from './codecs';
import { type Ffmpeg, fileArgument } from './ffmpeg';
import { withRepeats } from './h264';
import { ivfFrame, ivfHeader } from './ivf';
import type { YuvFrame } from './yuv';

export interface FrameSource {
  /** One for each frame. */
  motion: readonly ('repeat' | Motion)[];
  frame: YuvFrame;
  /** Draws the frame with this index into `frame`. */
  advance(frameIndex: number): Promise<void>;
}

/** Smaller frames are copied: the stream buffers them without waiting, so drawing the next frame could overwrite them. */
const QUEUED_BYTES = 256 * 1024;

/** With `leavesGaps`, each frame keeps its own time, and ffmpeg fills the gaps with repeats. */
async function* changedFrames(
  encoding: Encoding,
  { motion, frame, advance }: FrameSource,
  leavesGaps: boolean,
): AsyncGenerator<Uint8Array> {
  const bytes = (): Uint8Array => (frame.bytes.length < QUEUED_BYTES ? frame.bytes.slice() : frame.bytes);
  yield ivfHeader('I420', encoding);
  let sent = 0;
  for (const [index, kind] of motion.entries()) {
    if (kind === 'repeat') continue;
    await advance(index);
    yield* ivfFrame(bytes(), leavesGaps ? index : sent++);
  }
  // One frame past the end tells ffmpeg how long the last picture lasts.
  if (leavesGaps) yield* ivfFrame(bytes(), motion.length);
}

async function addRepeats(
  ffmpeg: Ffmpeg,
  encoding: Encoding,
  { motion }: FrameSource,
  file: string,
): Promise<void> {
  const isRepeat = motion.map((kind) => kind === 'repeat');
  const packets = withRepeats(await fs.readFile(file), isRepeat, encoding);
  if (!packets) {
    throw new Error(
      `The x264 in ffmpeg (${ffmpeg.path}) wrote a stream that Screenwright cannot join. Name another build in the ffmpeg option.`,
    );
  }
  await fs.writeFile(file, Buffer.concat([ivfHeader('H264', encoding), ...packets.flatMap(ivfFrame)]));
}

export async function encodeSegment(
  ffmpeg: Ffmpeg,
  encoding: Encoding,
  source: FrameSource,
  file: string,
  signal?: AbortSignal,
): Promise<void> {
  const leavesGaps = !isX264(encoding);
  const changed = source.motion.filter((kind) => kind !== 'repeat');
  const args = [
    ['-f', 'ivf', '-probesize', '32', '-fpsprobesize', '0', '-threads', '1', ...COLOR_TAGS, '-i', 'pipe:0'],
    [
      '-filter_threads',
      '1',
      '-vf',
      leavesGaps ? `fps=${encoding.fps},setsar=1` : 'setsar=1',
      '-r',
      String(encoding.fps),
    ],
    ['-frames:v', String(source.motion.length), ...segmentArguments(encoding, changed), fileArgument(file)],
  ];
  await ffmpeg.run(args.flat(), { input: changedFrames(encoding, source, leavesGaps), signal });
  if (!leavesGaps) await addRepeats(ffmpeg, encoding, source, file);
}
