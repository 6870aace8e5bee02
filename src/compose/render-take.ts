/** Renders a take with no test runner and no browser. */
import path from 'node:path';
import { OptionsError } from '../config/error';
import { type ConfigSources, loadConfig } from '../config/load';
import type { ScreenwrightOptions, VideoOptions } from '../config/options';
import { outputShape } from '../config/output';
import type { Video } from '../report/manifest';
import { writeTogether } from '../util/atomic-files';
import { explainError } from '../util/errors';
import { removeAbandonedFiles } from '../util/temp-files';
import { type Progress, Resources } from './shared-resources';
import { makeDocuments } from './video/make-documents';
import { makeVideo } from './video/make-video';
import { planTake, type VideoPlan } from './video/plan-videos';
import { fileNames, outputAndLanguageSuffix, pendingCopies } from './video/rendered-files';
import { writeDocuments } from './write-documents';

/** What `renderTake` renders, and where it writes the result. */
export interface RenderRequest {
  /** The take's file. */
  take: string;
  /**
   * The video's file. Its extension sets the format, and sidecars go beside it. Where the options ask for several
   * videos, each adds its output and language to the name, and an output with a format of its own keeps it.
   */
  out: string;
  /** These override the environment, the take's own options and the config file. */
  options?: ScreenwrightOptions;
  /** By default, the `screenwright.config.*` in the working folder. */
  configFile?: string;
  /** A folder in which to leave the temporary files. */
  keepTempIn?: string;
  /** Called as each video is spoken, drawn and finished. */
  onProgress?(progress: Progress & { output: string; language?: string }): void;
  /** Stops the work. The promise rejects with its reason, once every thread, process and temporary file is gone. */
  signal?: AbortSignal;
}

/** A video that `renderTake` wrote: its files, size, length, scenes and warnings. Its paths are absolute. */
export type RenderedVideo = Omit<Video, 'take' | 'hashes'> & { output: string; language?: string };

function formatFromExtension(out: string): VideoOptions['format'] {
  const { data: format } = outputShape.format.safeParse(path.extname(out).slice(1).toLowerCase());
  if (!format) throw new OptionsError(`Screenwright: ${out} must end in .mp4, .webm or .gif.`);
  return format;
}

function planVideos(
  takeFile: string,
  { config, tempFolder }: Resources,
  format: VideoOptions['format'],
): VideoPlan[] {
  const layer = { source: 'the name of the video', values: { format } };
  const several = planTake(takeFile, { ...config, base: [...config.base, layer] }, tempFolder, false);
  if (several.length > 1) return several;
  return planTake(takeFile, { ...config, overrides: [...config.overrides, layer] }, tempFolder, false);
}

/** `project` is for a caller that has read the Playwright config. */
export async function renderTake(
  request: RenderRequest,
  project: Pick<ConfigSources, 'dir' | 'reporter'> = { dir: process.cwd() },
): Promise<RenderedVideo[]> {
  let startMs = performance.now();
  const { signal = new AbortController().signal, onProgress } = request;
  const takeFile = path.resolve(request.take);
  const { dir: outDir, name } = path.parse(path.resolve(request.out));
  const format = formatFromExtension(request.out);
  const config = loadConfig({ ...project, file: request.configFile, flags: request.options });
  const resources = new Resources(config, signal, {
    keepTempIn: request.keepTempIn && path.resolve(request.keepTempIn),
  });
  try {
    const plans = planVideos(takeFile, resources, format);
    const videos: RenderedVideo[] = [];
    for (const plan of plans) {
      const { output, language } = plan;
      const rendered = await makeVideo(resources, takeFile, plan, (progress) =>
        onProgress?.({ ...progress, output, language }),
      );
      const stem = plans.length > 1 ? name + outputAndLanguageSuffix(plan) : name;
      const documents = await makeDocuments(resources, { takeFile, plan, facts: rendered.facts, stem });
      await removeAbandonedFiles(outDir);
      writeTogether(pendingCopies(rendered, outDir, stem));
      const written = writeDocuments(documents, outDir, stem);
      const { voiceMs } = rendered;
      const timings = { recordMs: 0, voiceMs, renderMs: Math.ceil(performance.now() - startMs - voiceMs) };
      startMs = performance.now();
      videos.push({
        output,
        language,
        ...fileNames(rendered, path.join(outDir, stem)),
        ...written,
        ...rendered.facts,
        timings,
      });
    }
    return videos;
  } catch (error) {
    if (error instanceof Error && !signal.aborted) error.message = explainError(error);
    throw error;
  } finally {
    await resources.close();
  }
}
