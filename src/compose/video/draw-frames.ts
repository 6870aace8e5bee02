/** Gets each segment, poster and storyboard from the cache, or has a worker thread draw it. */
import fs from 'node:fs';
import path from 'node:path';
import v8 from 'node:v8';
import { lookShape } from '../../config/look';
import type { VideoOptions } from '../../config/options';
import type { Edit, Span } from '../../direct/edit';
import { describeFrame } from '../../direct/frame';
import { classifyFrames } from '../../direct/frame-kinds';
import { allOrAbort } from '../../util/concurrency';
import { codeHash, hashOf, hashOptions } from '../cache/cache-keys';
import type { DrawingInput, DrawTask, PictureOptions } from '../workers/draw-job';
import { listFrames } from './plan-draw-tasks';
import { type Clips, extractClips } from './prepare-clips';
import type { VideoContext } from './video-context';

interface KeyedTask {
  task: DrawTask;
  key: string;
  frameCount: number;
  /** About how long it takes, in frames that are drawn whole. */
  work: number;
  /** The blob ids of the clips that it shows. */
  clips: string[];
}

export function pictureOptions(options: VideoOptions): PictureOptions {
  const entries = Object.entries(options).filter(([name]) => name in lookShape || name === 'subtitles');
  return Object.fromEntries(entries) as PictureOptions;
}

/** Hashes only the style of the subtitles, because their text and times are in each frame's description. */
function lookHash(options: VideoOptions): string {
  const { subtitles, ...look } = pictureOptions(options);
  const style = subtitles && { ...subtitles, file: undefined, offset: 0, sidecars: [], track: false };
  return hashOptions({ ...look, subtitles: style });
}

function estimateWork(edit: Edit, segment: Span): number {
  const shares = { repeat: 0, resting: 0.3, passing: 1, fast: 1 };
  return classifyFrames(edit, segment).reduce((sum, kind) => sum + shares[kind], 0);
}

function addCacheKey(task: DrawTask, edit: Edit, clips: Clips, shared: string): KeyedTask {
  const frames = listFrames(task);
  const description = JSON.stringify(frames.map((frame) => describeFrame(edit, frame)));
  const labels = task.kind === 'storyboard' ? task.cells.map(({ label }) => label) : [];
  return {
    task,
    key: hashOf(shared, task.kind, labels, description),
    frameCount: frames.length,
    work: task.kind === 'segment' ? estimateWork(edit, task) : frames.length,
    clips: [...clips.keys()].filter((media) => description.includes(media)),
  };
}

async function writeDrawingInput(
  video: VideoContext,
  edit: Edit,
  clips: Clips,
  signal: AbortSignal,
): Promise<string> {
  const { path: ffmpegPath, version } = await video.resources.ffmpeg();
  const input: DrawingInput = {
    takeFile: video.takeFile,
    edit,
    options: pictureOptions(video.plan.options),
    encoding: video.plan.encoding,
    ffmpeg: { path: ffmpegPath, version },
    clips: await extractClips(video, edit, clips, signal),
  };
  const inputFile = path.join(video.dir, 'drawing-input.bin');
  fs.writeFileSync(inputFile, v8.serialize(input));
  return inputFile;
}

async function drawInWorkers(
  video: VideoContext,
  keyedTasks: KeyedTask[],
  inputFile: string,
  signal: AbortSignal,
): Promise<void> {
  const { pool, cache } = video.resources;
  const total = keyedTasks.reduce((sum, keyed) => sum + keyed.frameCount, 0);
  let done = 0;
  const drawQueued = async (taskSignal: AbortSignal) => {
    for (let keyed = keyedTasks.shift(); keyed; keyed = keyedTasks.shift()) {
      const file = path.join(video.dir, keyed.key);
      let drawn = 0;
      const onDrawn = (frames: number) => {
        done += frames - drawn;
        drawn = frames;
        video.onProgress({ stage: 'frames', done, total });
      };
      await pool.run({ inputFile, task: keyed.task, file }, onDrawn, taskSignal);
      await cache.keep(keyed.key, file);
      onDrawn(keyed.frameCount);
    }
  };
  const { width, height } = video.plan.encoding;
  await pool.forVideo(total * width * height, () => allOrAbort(Array(pool.size).fill(drawQueued), signal));
}

/** Returns a function that gives the name of each task's file in the video's temporary folder. */
export async function drawAll(
  video: VideoContext,
  edit: Edit,
  clips: Clips,
  tasks: DrawTask[],
  signal: AbortSignal,
): Promise<(task: DrawTask) => string> {
  const { resources, plan, dir } = video;
  const shared = hashOf(codeHash(), await resources.machineHash(), plan.encoding, lookHash(plan.options));
  const names = new Map<DrawTask, string>();
  const missing = new Map<string, KeyedTask>();
  for (const task of tasks) {
    signal.throwIfAborted();
    const keyed = addCacheKey(task, edit, clips, shared);
    names.set(task, keyed.key);
    if (!(await resources.cache.restore(keyed.key, path.join(dir, keyed.key)))) missing.set(keyed.key, keyed);
  }
  if (missing.size > 0) {
    // The longest go first, so that the threads end together.
    const keyedTasks = [...missing.values()].sort((a, b) => b.work - a.work);
    const shown = [...clips].filter(([media]) => keyedTasks.some((keyed) => keyed.clips.includes(media)));
    await drawInWorkers(
      video,
      keyedTasks,
      await writeDrawingInput(video, edit, new Map(shown), signal),
      signal,
    );
  }
  return (task: DrawTask) => names.get(task) as string;
}
