import type { Cue } from '../subtitles/cue';

/** The subtitle cues of a caption, or of one piece of a narration line. Their times count from `startFrame`. */
export interface CueGroup {
  startFrame: number;
  cues: Cue[];
  /** True for a caption, which stays on screen past its reading time when nothing follows it. */
  lingers: boolean;
  /** Its text is a step's title. */
  isStep?: boolean;
  /** For a caption in a test step: the index of the first event after the step, and the frame at which it ends. */
  stepEndIndex?: number;
  staysUntil?: number;
}
