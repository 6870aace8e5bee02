/** Times subtitles, for the files and for the picture. */
import type { Cue } from '../subtitles/cue';
import { rulesFor } from '../subtitles/rules';
import { lerp } from '../util/geometry';
import type { CueGroup } from './cue-group';
import type { Subtitle } from './edit';
import { withStepSides } from './step-sides';
import { positionSubtitles, type TimedCue } from './subtitle-position';
import type { Timeline } from './timeline';

const LONGEST_CAPTION_MS = 5000;
/** A gap between two cues that is shorter than this is closed, so that subtitles do not flicker. */
const BRIDGE_MS = 500;

function timedCues(timeline: Timeline): TimedCue[] {
  const { cues } = timeline.input;
  const cueGroups: CueGroup[] = cues
    ? cues.map((cue) => ({ startFrame: 0, cues: [cue], lingers: false }))
    : timeline.cueGroups;
  const steps = cueGroups.filter(({ isStep }) => isStep);
  const numbers = new Map(
    steps.length > 1 ? steps.map((group, index) => [cueGroups.indexOf(group), index + 1]) : [],
  );
  const timed = cueGroups.flatMap(({ startFrame, cues, lingers, staysUntil = 0 }, cueGroup) =>
    cues.map(({ text, words, startMs, endMs }, index) => ({
      cueGroup,
      cue: { text, words, step: numbers.get(cueGroup) },
      startFrame: startFrame + timeline.frames(startMs),
      endFrame: Math.max(startFrame + timeline.frames(endMs), index === cues.length - 1 ? staysUntil : 0),
      wordFrames: (words ?? []).map((word) => startFrame + timeline.frames(word.startMs)),
      lingers: lingers && index === cues.length - 1,
    })),
  );
  timed.sort((a, b) => a.startFrame - b.startFrame);
  return timed
    .map(({ lingers, ...cue }, index) => {
      const next = timed[index + 1]?.startFrame ?? Infinity;
      const scene =
        timeline.scenes.find(({ startFrame }) => startFrame >= cue.endFrame)?.startFrame ?? timeline.now;
      let { endFrame } = cue;
      if (lingers)
        endFrame = Math.max(endFrame, Math.min(cue.startFrame + timeline.frames(LONGEST_CAPTION_MS), scene));
      const bridged =
        !cues &&
        next - endFrame < timeline.frames(BRIDGE_MS) &&
        (next - cue.startFrame <= timeline.frames(7000) || endFrame - cue.startFrame > timeline.frames(7000));
      return { ...cue, endFrame: Math.min(bridged ? next : endFrame, next, timeline.now) };
    })
    .filter(({ startFrame, endFrame }) => endFrame > startFrame);
}

/** A caption stays for its step, which may be longer than a cue in a file may last. The file then repeats it. */
function repeatToFit(cue: Cue, maxDurationMs: number): Cue[] {
  const count = Math.ceil((cue.endMs - cue.startMs) / maxDurationMs);
  if (count <= 1) return [cue];
  const at = (index: number): number => Math.round(lerp(cue.startMs, cue.endMs, index / count));
  return Array.from({ length: count }, (_, index) => ({
    text: cue.text,
    startMs: at(index),
    endMs: at(index + 1),
  }));
}

/** Returns the cues for the subtitle files, and the subtitles to draw into the video. */
export function placeSubtitles(timeline: Timeline): { cues: Cue[]; burned: Subtitle[] } {
  const { subtitles, size, fps } = timeline.input.options;
  if (!subtitles) return { cues: [], burned: [] };
  const timed = timedCues(timeline);
  const toMs = (frame: number): number => Math.round((frame * 1000) / fps);
  const cues = timeline.input.cues
    ? timeline.input.cues
        .filter(({ startMs }) => startMs < toMs(timeline.now))
        .map((cue) => ({ ...cue, endMs: Math.min(cue.endMs, toMs(timeline.now)) }))
    : timed
        .map(({ cue, startFrame, endFrame, wordFrames }) => ({
          text: cue.text,
          startMs: toMs(startFrame),
          endMs: toMs(endFrame),
          words: cue.words?.map((word, index) => {
            const startMs = toMs(wordFrames[index] ?? startFrame);
            return { ...word, startMs, endMs: startMs + word.endMs - word.startMs };
          }),
        }))
        .flatMap((cue) => repeatToFit(cue, rulesFor(size, subtitles).maxDurationMs));
  if (!subtitles.burn) return { cues, burned: [] };

  return { cues, burned: positionSubtitles(timeline, subtitles, withStepSides(timeline, subtitles, timed)) };
}
