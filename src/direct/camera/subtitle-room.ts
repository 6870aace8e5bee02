/** The part of the picture that the camera keeps its subject out of, because subtitles go there. */
import { subtitleBand } from '../../subtitles/band';
import { clamp, type Rect } from '../../util/geometry';
import { choosesSides } from '../step-sides';
import type { Timeline } from '../timeline';
import { SUBTITLE_WIDTH } from './framing-cost';

export interface SubtitleRoom {
  /** How much of the output's height the subtitles take at the bottom. */
  share: number;
  /** All of them are numbered steps, which can go to the left or the right. */
  canGoAside: boolean;
}

export function subtitleRoom({ input, cueGroups }: Timeline): SubtitleRoom {
  const { subtitles, size } = input.options;
  const none = { share: 0, canGoAside: false };
  if (subtitles === false || !subtitles.burn || (input.cues ?? cueGroups).length === 0) return none;
  if (subtitles.position !== 'auto' && subtitles.position !== 'bottom') return none;
  const areSteps = !input.cues && cueGroups.length > 1 && cueGroups.every(({ isStep }) => isStep);
  return {
    share: 1 - subtitleBand(size, subtitles, 'bottom').y / size.height,
    canGoAside: areSteps && choosesSides(subtitles, size),
  };
}

/** From 0 to 1: how far the subject lies where subtitles go, although the view could be lower on the page. */
export function underSubtitles(view: Rect, subject: Rect, page: Rect, room: SubtitleRoom): number {
  const beside = Math.max(subject.x - view.x, view.x + view.width - subject.x - subject.width);
  if (room.canGoAside && beside > SUBTITLE_WIDTH * view.width) return 0;
  const bottom = view.y + view.height;
  const height = room.share * view.height;
  const depth = Math.min(subject.y + subject.height - (bottom - height), page.y + page.height - bottom);
  return height > 0 ? clamp(depth / Math.min(height, subject.height), 0, 1) : 0;
}
