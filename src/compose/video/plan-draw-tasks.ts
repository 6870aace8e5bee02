/** Splits an edit into tasks for the worker threads. The split depends only on the edit, so the bytes do too. */
import type { Edit, Span } from '../../direct/edit';
import { maxKeyFrameDistance, type UploadRules } from '../../media/upload-rules';
import type { DrawTask } from '../workers/draw-job';

/** Each segment costs a key frame and a start of ffmpeg, and a long one keeps the other threads waiting. */
const SEGMENT_SECONDS = { min: 2, max: 12 };
const STORYBOARD_CELLS = 12;

/** Each segment starts with a key frame and has no other, so a site's rule for key frames limits their length. */
export function splitIntoSegments(
  { cuts, frameCount, fps }: Pick<Edit, 'cuts' | 'frameCount' | 'fps'>,
  upload?: UploadRules,
): Span[] {
  const min = SEGMENT_SECONDS.min * fps;
  const max = upload ? maxKeyFrameDistance(upload, fps) : SEGMENT_SECONDS.max * fps;
  const segments: Span[] = [];
  let start = 0;
  for (const cut of [...cuts.filter((frame) => frame <= frameCount - min), frameCount]) {
    const length = cut - start;
    if (length < min && cut < frameCount) continue;
    const parts = Math.ceil(length / max);
    const edge = (part: number) => start + Math.round((length * part) / parts);
    for (let part = 0; part < parts; part++)
      segments.push({ startFrame: edge(part), endFrame: edge(part + 1) });
    start = cut;
  }
  return segments;
}

/** Evenly spread frames, each moved to a nearby action if there is one, where the camera is at rest. */
export function planStoryboard({ frameCount, fps, actions, scenes }: Edit): DrawTask {
  const count = Math.min(STORYBOARD_CELLS, frameCount);
  const step = frameCount / count;
  const cells = Array.from({ length: count }, (_, index) => {
    const action = actions.find(
      ({ frame, outputPoint }) => outputPoint && Math.floor(frame / step) === index,
    );
    const frame = action?.frame ?? Math.floor((index + 0.5) * step);
    const seconds = Math.floor(frame / fps);
    const time = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
    const scene = scenes.findLast(({ startFrame }) => startFrame <= frame);
    return { frame, label: scene ? `${time} · ${scene.title}` : time };
  });
  return { kind: 'storyboard', cells };
}

export function listFrames(task: DrawTask): number[] {
  if (task.kind === 'poster') return [task.frame];
  if (task.kind === 'storyboard') return task.cells.map(({ frame }) => frame);
  return Array.from({ length: task.endFrame - task.startFrame }, (_, index) => task.startFrame + index);
}
