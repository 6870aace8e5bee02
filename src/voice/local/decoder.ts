/**
 * Runs the last part of a Piper model, which turns frames into samples, on a few seconds at a time. It needs about 20 MB
 * for each second, which WebAssembly never gives back. It has only convolutions, so a sample depends only on the frames
 * near it, and overlapping windows give the same samples as the whole.
 */
import { joinSamples } from '../../media/audio/pcm';

/** A frame lasts 12 ms in most voices. */
const WINDOW_FRAMES = 256;
/** The convolutions of Piper's largest decoder reach 13 frames to each side. */
const MARGIN_FRAMES = 16;
/** The runtime computes four values at once, and rounds a remainder otherwise. Windows start at multiples of this. */
const VECTOR_FRAMES = 4;

/** `frames` holds one row of `frameCount` values for each channel, and so does what `decode` gets. */
export async function decodeInWindows(
  frames: Float32Array,
  frameCount: number,
  decode: (window: Float32Array, frameCount: number) => Promise<Float32Array>,
): Promise<Float32Array> {
  const channels = frames.length / frameCount;
  const windows = Math.ceil(frameCount / WINDOW_FRAMES);
  const step = VECTOR_FRAMES * Math.ceil(frameCount / windows / VECTOR_FRAMES);
  const parts: Float32Array[] = [];
  for (let start = 0; start < frameCount; start += step) {
    const from = Math.max(0, start - MARGIN_FRAMES);
    const to = Math.min(frameCount, start + step + MARGIN_FRAMES);
    const rows = Array.from({ length: channels }, (_, row) =>
      frames.subarray(row * frameCount + from, row * frameCount + to),
    );
    const samples = await decode(joinSamples(rows), to - from);
    const hop = samples.length / (to - from);
    parts.push(samples.subarray((start - from) * hop, (start + step - from) * hop));
  }
  return joinSamples(parts);
}
