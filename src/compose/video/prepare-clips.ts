/** Probes and decodes the video and image files that a take shows. */
import fs from 'node:fs';
import path from 'node:path';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import type { Edit } from '../../direct/edit';
import { type ClipInfo, extractFrames, probeClip } from '../../media/clip';
import { checkPictureSize } from '../../take/check';
import type { Size } from '../../util/geometry';
import { imageSize } from '../../util/image-size';
import type { DrawingInput } from '../workers/draw-job';
import { extractBlob, type VideoContext } from './video-context';

/** By blob id. */
export type Clips = Map<string, ClipInfo & { file: string }>;

/** Converts SVG and JPEG to PNG: ffmpeg cannot read SVG, and older builds ignore a photo's orientation. */
async function convertToPng(file: string, fit: Size): Promise<void> {
  const content = fs.readFileSync(file);
  const size = imageSize(content);
  if (size?.type !== 'svg' && size?.type !== 'jpg') return;
  checkPictureSize(size);
  const image = await loadImage(content);
  const scale = Math.min(fit.width / image.width, fit.height / image.height);
  const [width = 1, height = 1] = [image.width, image.height].map((side) => Math.ceil(side * scale));
  if (size.type === 'svg') Object.assign(image, { width, height });
  const canvas = createCanvas(width, height);
  const context = canvas.getContext('2d');
  context.imageSmoothingQuality = scale < 1 ? 'medium' : 'high';
  context.drawImage(image, 0, 0, width, height);
  fs.writeFileSync(file, await canvas.encode('png'));
}

export async function probeClips(video: VideoContext): Promise<Clips> {
  const { resources, source, plan } = video;
  const clips: Clips = new Map();
  for (const event of source.take.events) {
    if (event.type !== 'clip' || clips.has(event.media)) continue;
    const file = extractBlob(video, event.media);
    await convertToPng(file, plan.encoding);
    const facts = await probeClip(await resources.ffmpeg(), file, `clip ${clips.size + 1}`, resources.signal);
    clips.set(event.media, { ...facts, file });
  }
  return clips;
}

/** Decodes these clips to pictures on disk, where any thread can read any frame. */
export async function extractClips(
  video: VideoContext,
  edit: Edit,
  clips: Clips,
  signal: AbortSignal,
): Promise<DrawingInput['clips']> {
  const extracted: DrawingInput['clips'] = {};
  for (const [media, { file, ...facts }] of clips) {
    const lengths = edit.clips
      .filter((clip) => clip.media === media)
      .map((clip) => clip.endFrame - clip.startFrame);
    const extraction = { facts, fit: edit.size, fps: edit.fps, frameCount: Math.max(1, ...lengths) };
    const dir = path.join(video.dir, `frames-${media}`);
    extracted[media] = {
      dir,
      frameCount: await extractFrames(await video.resources.ffmpeg(), file, extraction, dir, signal),
    };
  }
  return extracted;
}
