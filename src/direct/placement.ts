/** Times subtitles and positions key caps, which do not zoom with the page. */
import { subtitleBand } from '../subtitles/band';
import type { Cue } from '../subtitles/cue';
import { rulesFor } from '../subtitles/rules';
import { intersection, lerp, type Point, type Rect, rectAround } from '../util/geometry';
import { coveredAction, coveredText } from './covered';
import type { CueGroup } from './cue-group';
import type { Span, Subtitle, Tracks } from './edit';
import { designScale } from './layout';
import { withStepSides } from './step-sides';
import { positionSubtitles, type TimedCue } from './subtitle-position';
import type { Timeline } from './timeline';
import { overlaps } from './track';

const LONGEST_CAPTION_MS = 5000;
/** A gap between two cues that is shorter than this is closed, so that subtitles do not flicker. */
const BRIDGE_MS = 500;
const KEY_CAPS_SIZE = { width: 420, height: 100 };
const KEY_CAPS_MARGIN = 30;
/** Of a line of text under key caps, where a covered change costs 1. */
const KEY_CAPS_TEXT_COST = 0.3;
/** From this value of `coveredAction`, key caps hide a part of what the key did. */
const KEY_CAPS_HIDE_RESULT = 0.1;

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

/**
 * The key caps of a video share one place, the one where they cover least, so that the viewer knows where to look.
 * They leave it only for a press whose result it would hide.
 */
export function placeKeyCaps(timeline: Timeline): Tracks['keyCaps'] {
  const { keyPresses, tracks, input } = timeline;
  const { size, subtitles } = input.options;
  const unit = designScale(size);
  const box = { width: KEY_CAPS_SIZE.width * unit, height: KEY_CAPS_SIZE.height * unit };
  const coversSubtitle = (rect: Rect, press: Span): boolean =>
    subtitles !== false &&
    tracks.subtitles
      .filter((subtitle) => overlaps(subtitle, press))
      .some(({ position, cue, limitY }) =>
        intersection(subtitleBand(size, subtitles, position, cue, limitY), rect),
      );
  const cost = (rect: Rect, press: Span): number =>
    coveredAction(timeline, rect, press) +
    KEY_CAPS_TEXT_COST * coveredText(timeline, rect, press) +
    (coversSubtitle(rect, press) ? 100 : 0);
  const side = box.width / 2 + KEY_CAPS_MARGIN * unit;
  const places = [
    ...[0.84, 0.75, 0.68].map((share) => ({ x: size.width / 2, y: size.height * share })),
    ...[size.width - side, side].map((x) => ({ x, y: size.height * 0.84 })),
    ...[0.14, 0.25].map((share) => ({ x: size.width / 2, y: size.height * share })),
  ];
  const bestFor = (presses: readonly Span[]): Point =>
    places
      .map((center) => ({
        center,
        cost: presses.reduce((sum, press) => sum + cost(rectAround(center, box), press), 0),
      }))
      .reduce((best, place) => (place.cost < best.cost - 0.25 ? place : best)).center;
  const shared = bestFor(keyPresses);
  const hiding = keyPresses.filter(
    (press) => coveredAction(timeline, rectAround(shared, box), press) > KEY_CAPS_HIDE_RESULT,
  );
  const aside = bestFor(hiding);
  return keyPresses.map((press) => ({ ...press, center: hiding.includes(press) ? aside : shared }));
}
