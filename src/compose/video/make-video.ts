/** Runs every step for one video: take, speech, edit, frames, file. */
import fs from 'node:fs';
import path from 'node:path';
import type { Edit } from '../../direct/edit';
import { withHardware } from '../../media/hardware';
import { type Chapter, mux } from '../../media/mux';
import { checkUpload } from '../../media/upload-rules';
import type { VideoFacts } from '../../report/manifest';
import { writeSubtitles } from '../../subtitles/formats';
import { openTake } from '../../take/reader';
import { allOrAbort } from '../../util/concurrency';
import { replaceFile } from '../../util/held-files';
import type { OnProgress, Resources } from '../shared-resources';
import type { DrawTask } from '../workers/draw-job';
import { drawAll } from './draw-frames';
import { fitSize } from './fit-size';
import { describeVideo, makeEdit, translate } from './make-edit';
import { mix, narrate } from './make-sound';
import { planStoryboard, splitIntoSegments } from './plan-draw-tasks';
import type { VideoPlan } from './plan-videos';
import { probeClips } from './prepare-clips';
import { type RenderedFiles, SUFFIXES } from './rendered-files';
import { type VideoContext, warn } from './video-context';

/** Players start the first chapter at zero, whatever the file says. */
function listChapters({ scenes, durationMs }: VideoFacts): Chapter[] {
  return scenes
    .map(({ title, startMs }, index) => ({
      title,
      startMs: index === 0 ? 0 : startMs,
      endMs: scenes[index + 1]?.startMs ?? durationMs,
    }))
    .filter(({ startMs, endMs }) => endMs > startMs);
}

function planPosterAndStoryboard({ options }: VideoPlan, edit: Edit): [suffix: string, DrawTask][] {
  const imageTasks: [string, DrawTask][] = [];
  if (options.draft) return imageTasks;
  if (options.poster) imageTasks.push([SUFFIXES.poster, { kind: 'poster', frame: edit.posterFrame }]);
  if (options.storyboard) imageTasks.push([SUFFIXES.storyboard, planStoryboard(edit)]);
  return imageTasks;
}

function buildSidecars(
  { options: { subtitles } }: VideoPlan,
  edit: Edit,
  chapters: Chapter[],
): Map<string, string> {
  const sidecars = new Map<string, string>();
  if (subtitles) {
    const look = { style: subtitles, size: edit.size };
    for (const format of subtitles.sidecars)
      sidecars.set(`.${format}`, writeSubtitles(edit.cues, format, look));
  }
  const cues = chapters.map(({ title, ...span }) => ({ ...span, text: title }));
  if (cues.length > 0) sidecars.set(SUFFIXES.chapters, writeSubtitles(cues, 'vtt'));
  return sidecars;
}

function buildSubtitleTrack(video: VideoContext, edit: Edit): string | undefined {
  const { subtitles, format } = video.plan.options;
  if (subtitles === false || !subtitles.track || edit.cues.length === 0) return undefined;
  if (format !== 'gif') return writeSubtitles(edit.cues, format === 'mp4' ? 'srt' : 'vtt');
  warn(video, ['A GIF cannot hold a subtitle track. Use subtitles.burn, or another format.']);
  return undefined;
}

function withUploadWarnings(
  { encoding: { upload, quality } }: VideoPlan,
  file: string,
  facts: VideoFacts,
): VideoFacts {
  if (!upload) return facts;
  const measured = { ...facts, bytes: fs.statSync(file).size, isLossless: quality === 'lossless' };
  return { ...facts, warnings: [...facts.warnings, ...checkUpload(upload, measured)] };
}

async function runSteps(video: VideoContext): Promise<RenderedFiles> {
  const { resources, plan, dir } = video;
  const translated = translate(video);
  const clips = await probeClips(video);
  const voiceStartMs = performance.now();
  const narration = await narrate(video, translated.take);
  const voiceMs = Math.round(performance.now() - voiceStartMs);
  const edit = makeEdit(video, translated, narration, clips);

  const segments = splitIntoSegments(edit, plan.encoding.upload).map((span) => ({
    kind: 'segment' as const,
    ...span,
  }));
  const imageTasks = planPosterAndStoryboard(plan, edit);
  const tasks = [...segments, ...imageTasks.map(([, task]) => task)];
  const [taskFileName, sound] = await allOrAbort(
    [
      (signal) => drawAll(video, edit, clips, tasks, signal),
      (signal) => mix(video, edit, narration, clips, signal),
    ],
    resources.signal,
  );

  video.onProgress({ stage: 'finishing' });
  const subtitleTrack = buildSubtitleTrack(video, edit);
  if (resources.cache.warning) warn(video, [resources.cache.warning]);
  const facts = describeVideo(video, edit, narration);
  const chapters = listChapters(facts);
  const files = new Map<string, string>();
  const stem = path.join(resources.tempFolder.folder('rendered'), 'video');
  const fileFor = (suffix: string) => {
    files.set(suffix, stem + suffix);
    return stem + suffix;
  };
  const parts = {
    encoding: plan.encoding,
    dir,
    segments: segments.map((task) => ({
      name: taskFileName(task),
      frameCount: task.endFrame - task.startFrame,
    })),
    title: translated.take.title,
    chapters,
    sound,
    subtitleTrack,
  };
  const videoFile = fileFor(`.${plan.encoding.format}`);
  await mux(await resources.ffmpeg(), parts, videoFile, resources.signal);
  const fittedFacts = withUploadWarnings(plan, videoFile, await fitSize(video, parts, videoFile, facts));
  for (const [suffix, text] of buildSidecars(plan, edit, chapters)) fs.writeFileSync(fileFor(suffix), text);
  for (const [suffix, task] of imageTasks) replaceFile(path.join(dir, taskFileName(task)), fileFor(suffix));
  return { facts: fittedFacts, files, machine: await resources.machineHash(), voiceMs };
}

async function chooseEncoder(video: VideoContext): Promise<VideoContext> {
  const { resources, plan, dir } = video;
  const { hardware, format, quality } = plan.options;
  if (!hardware || format !== 'mp4' || quality === 'lossless') return video;
  const encoding = await withHardware(
    await resources.ffmpeg(),
    plan.encoding,
    path.join(dir, 'probe'),
    resources.signal,
  );
  if (encoding) return { ...video, plan: { ...plan, encoding } };
  warn(video, ['No hardware encoder works with this ffmpeg on this machine, so x264 was used.']);
  return video;
}

/** The returned files are temporary: closing `resources` removes them. */
export async function makeVideo(
  resources: Resources,
  takeFile: string,
  plan: VideoPlan,
  onProgress: OnProgress,
): Promise<RenderedFiles> {
  await resources.machineHash();
  const dir = resources.tempFolder.folder('video');
  const source = openTake(takeFile);
  try {
    const warnings = new Set(source.take.warnings);
    return await runSteps(
      await chooseEncoder({ resources, plan, takeFile, source, dir, onProgress, warnings }),
    );
  } finally {
    source.close();
    resources.tempFolder.release(dir);
  }
}
