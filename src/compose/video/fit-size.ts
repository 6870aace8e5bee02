/** Makes a finished video fit `maxSizeMb`, and says what that cost. */
import fs from 'node:fs';
import path from 'node:path';
import type { Encoding } from '../../media/codecs';
import { findReduction, type Trial } from '../../media/find-reduction';
import { type MuxInput, mux } from '../../media/mux';
import { listReductions, type Reduction } from '../../media/reductions';
import type { VideoFacts } from '../../report/manifest';
import { replaceFile } from '../../util/held-files';
import type { VideoContext } from './video-context';

const fileBytes = (file: string) => fs.statSync(file).size;

/** Three digits, rounded up so that the figure works as a limit. */
function formatMb(bytes: number): string {
  const unit = 10 ** Math.max(0, String(bytes).length - 3);
  return `${(Math.ceil(bytes / unit) * unit) / 1e6} MB`;
}

function listLosses(full: Encoding, { crf, palette, soundKbps, fps, width, height }: Reduction): string {
  const losses = [
    crf !== undefined && `picture quality (CRF ${crf})`,
    palette && `picture quality (${palette.colors} colours${palette.dither ? '' : ', no dither'})`,
    soundKbps && `sound quality (${soundKbps} kbit/s)`,
    fps !== full.fps && `frame rate (${full.fps} to ${fps} fps)`,
    width !== full.width && `size (${full.width}x${full.height} to ${width}x${height})`,
  ];
  return new Intl.ListFormat('en-GB').format(losses.filter((loss) => typeof loss === 'string'));
}

function explainTooLarge({ encoding, sound }: MuxInput, maxSizeMb: number, smallest: Trial): string {
  const other = encoding.format === 'gif' ? ', or use the format mp4' : '';
  const silent = sound ? ', or leave out its sound' : '';
  return `The video cannot fit maxSizeMb (${maxSizeMb} MB). The smallest file was ${formatMb(smallest.bytes)}, after giving up ${listLosses(encoding, smallest.reduction)}. Raise maxSizeMb, or make the video shorter${other}${silent}.`;
}

function describeReduced(facts: VideoFacts, { width, height, fps }: Reduction): VideoFacts {
  const frameCount = Math.round((facts.durationMs * facts.fps) / 1000);
  const durationMs = Math.round((Math.ceil((frameCount * fps) / facts.fps) * 1000) / fps);
  const actions = facts.actions.map((action) => ({
    ...action,
    ...(action.x !== undefined && { x: Math.round((action.x * width) / facts.width) }),
    ...(action.y !== undefined && { y: Math.round((action.y * height) / facts.height) }),
  }));
  return { ...facts, width, height, fps, durationMs, actions };
}

/** Replaces `file`, which was muxed from `parts`, if it is too large. Returns the facts of the file as it then is. */
export async function fitSize(
  { resources, plan, dir }: VideoContext,
  parts: MuxInput,
  file: string,
  facts: VideoFacts,
): Promise<VideoFacts> {
  const { maxSizeMb } = plan.options;
  if (maxSizeMb === undefined) return facts;
  // In floating point, 1.001 * 1e6 is just under 1001000.
  const limitBytes = Math.floor(maxSizeMb * 1e6 + 1e-3);
  const fullBytes = fileBytes(file);
  if (fullBytes <= limitBytes) return facts;

  const ffmpeg = await resources.ffmpeg();
  const soundBytes = parts.sound ? fileBytes(parts.sound.file) : 0;
  const reductions = listReductions(
    parts.encoding,
    soundBytes && soundBytes / limitBytes,
    parts.sound?.isMono,
  );
  const trialFile = (reduction: Reduction) => path.join(dir, `trial-${reductions.indexOf(reduction)}`);
  const trial = await findReduction(reductions, { limitBytes, fullBytes, soundBytes }, async (reduction) => {
    await mux(ffmpeg, { ...parts, reduction }, trialFile(reduction), resources.signal);
    return fileBytes(trialFile(reduction));
  });
  if (trial.bytes > limitBytes) {
    const smallest = { ...trial, bytes: Math.min(trial.bytes, fullBytes) };
    throw new Error(explainTooLarge(parts, maxSizeMb, smallest));
  }
  replaceFile(trialFile(trial.reduction), file);
  const warning = `To fit maxSizeMb (${maxSizeMb} MB), the video went from ${formatMb(fullBytes)} to ${formatMb(trial.bytes)}. It gave up ${listLosses(parts.encoding, trial.reduction)}.`;
  return { ...describeReduced(facts, trial.reduction), warnings: [...facts.warnings, warning] };
}
