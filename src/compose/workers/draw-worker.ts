/** A rendering thread. It draws frames and feeds them to an ffmpeg of its own. */
import fs from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import v8 from 'node:v8';
import type { Span } from '../../direct/edit';
import { classifyFrames } from '../../direct/frame-kinds';
import { encodeSegment } from '../../media/encode';
import { Ffmpeg } from '../../media/ffmpeg';
import { YuvFrame } from '../../media/yuv';
import { drawPoster, drawStoryboard } from '../../render/poster-and-storyboard';
import { createRenderer, type Renderer } from '../../render/renderer';
import { type Blobs, openBlobs } from '../../take/reader';
import { collectGarbage } from '../../util/collect-garbage';
import { imageSize } from '../../util/image-size';
import { serveJobs } from '../../util/worker-pool';
import type { DrawingInput, DrawJob } from './draw-job';

const FRAMES_PER_REPORT = 10;
/** Two pictures of a usual page. */
const PIXELS_PER_COLLECTION = 6_000_000;

/** A renderer's canvases and decoded pictures are large, so the jobs of one video share them. */
interface WorkerState {
  inputFile: string;
  input: DrawingInput;
  renderer: Renderer;
}

let latest: WorkerState | undefined;
/** Open only during a job: the take may be deleted after any of them. */
let blobs: Blobs | undefined;
/** Since the last collection. */
let decodedPixels = 0;

/** Only the garbage collector frees a picture or a canvas, and it does not know how large they are. */
async function freePictures(): Promise<void> {
  decodedPixels = 0;
  collectGarbage();
  await setImmediate();
}

async function loadState(inputFile: string): Promise<WorkerState> {
  const input: DrawingInput = v8.deserialize(fs.readFileSync(inputFile));
  const { edit, options, clips } = input;
  const sources = {
    blob: async (id: string) => {
      blobs ??= openBlobs(input.takeFile);
      const bytes = blobs.blob(id);
      const { width = 0, height = 0 } = imageSize(bytes) ?? {};
      if (decodedPixels > PIXELS_PER_COLLECTION) await freePictures();
      decodedPixels += width * height;
      return bytes;
    },
    clipFrame: async (media: string, frameIndex = 0) => {
      const clip = clips[media];
      if (!clip) throw new Error(`The frames of the clip ${media} were not prepared.`);
      return fs.promises.readFile(path.join(clip.dir, String(Math.min(frameIndex, clip.frameCount - 1))));
    },
  };
  return { inputFile, input, renderer: await createRenderer({ edit, options, sources }) };
}

async function drawSegment(
  renderer: Renderer,
  input: DrawingInput,
  span: Span,
  file: string,
  signal: AbortSignal,
  onDrawn: (frames: number) => void,
) {
  const { encoding } = input;
  const frame = new YuvFrame(encoding.width, encoding.height);
  const advance = async (index: number) => {
    signal.throwIfAborted();
    const areas = await renderer.draw(span.startFrame + index);
    for (const area of areas) frame.update(area, renderer.pixels(area));
    if (index % FRAMES_PER_REPORT === 0) onDrawn(index);
    // The canvas frees its copies only between turns of the event loop.
    await setImmediate();
  };
  const ffmpeg = new Ffmpeg(input.ffmpeg.path, input.ffmpeg.version);
  await encodeSegment(
    ffmpeg,
    encoding,
    { motion: classifyFrames(input.edit, span), frame, advance },
    file,
    signal,
  );
}

async function run(
  { inputFile, task, file }: DrawJob,
  signal: AbortSignal,
  onDrawn: (frames: number) => void,
): Promise<void> {
  try {
    if (latest && latest.inputFile !== inputFile) {
      latest = undefined;
      await freePictures();
    }
    latest ??= await loadState(inputFile);
    const { input, renderer } = latest;
    // The output must not depend on what this thread drew before.
    renderer.restart();
    if (task.kind === 'segment') await drawSegment(renderer, input, task, file, signal, onDrawn);
    else if (task.kind === 'poster') fs.writeFileSync(file, await drawPoster(renderer, task.frame));
    else fs.writeFileSync(file, await drawStoryboard(renderer, input.edit.size, task.cells));
  } catch (error) {
    // The renderer may have stopped in the middle of a frame, so it cannot be reused.
    latest = undefined;
    throw error;
  } finally {
    blobs?.close();
    blobs = undefined;
  }
}

serveJobs(run);
