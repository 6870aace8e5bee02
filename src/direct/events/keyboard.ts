import type { EventOf } from '../../take/schema';
import { seededRandom } from '../../util/seeded-random';
import type { Timeline } from '../timeline';

const KEY_MS = 75;
const LONGEST_TYPING_MS = 2800;
const SELECTED_MS = 300;
const KEY_CAP_MS = 1200;
const KEY_DOWN_MS = 260;

/** The delay after each key, in milliseconds: seeded random values, shorter for long text. */
function typingGaps(keyCount: number): number[] {
  const gaps = Array.from({ length: keyCount }, (_, index) => {
    const hesitation = seededRandom(keyCount, index, 'pause') < 0.12 ? 1.2 : 0;
    return KEY_MS * (0.6 + 0.7 * seededRandom(keyCount, index) + hesitation);
  });
  const speedUp = Math.max(1, gaps.reduce((sum, gap) => sum + gap, 0) / LONGEST_TYPING_MS);
  return gaps.map((gap) => gap / speedUp);
}

/** Shows one picture for each key. */
export function typeKeys(timeline: Timeline, { typed = [], keyGapsMs, selectedAt }: EventOf<'action'>): void {
  // A rhythm that the test set is not quickened to suit a line.
  const gapsMs = keyGapsMs?.map((gap) => gap * timeline.speed) ?? typingGaps(typed.length);
  const startFrame = timeline.now;
  let elapsedMs = 0;
  for (const [index, pictureIndex] of typed.entries()) {
    timeline.showPicture(pictureIndex);
    const sinceSound = timeline.now - (timeline.sounds.at(-1)?.frame ?? -Infinity);
    if (sinceSound >= timeline.frames(60)) timeline.sounds.push({ kind: 'key', frame: timeline.now });
    elapsedMs += index === selectedAt ? SELECTED_MS : (gapsMs[index] ?? 0);
    timeline.now = startFrame + timeline.paced(elapsedMs);
  }
  timeline.waitUntil((timeline.tracks.screens.at(-1)?.startFrame ?? 0) + 1);
}

export function showCaps(timeline: Timeline, keys: string[]): void {
  const { keyPresses } = timeline;
  const last = keyPresses.at(-1);
  if (last) last.endFrame = Math.min(last.endFrame, timeline.now);
  if (timeline.input.options.keyCaps && keys.length > 0) {
    keyPresses.push({ startFrame: timeline.now, endFrame: timeline.now + timeline.frames(KEY_CAP_MS), keys });
  }
}

/** Shows the key caps before the page changes, so that the change reads as their result. */
export function pressKeys(timeline: Timeline, keys: string[]): void {
  showCaps(timeline, keys);
  timeline.sounds.push({ kind: 'key', frame: timeline.now });
  timeline.now += Math.max(1, timeline.paced(KEY_DOWN_MS));
}
