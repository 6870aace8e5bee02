/** What the stepper asks of each document, and what it is told. */
import type { Point } from '../../util/geometry';

export interface Step {
  durationMs: number;
  /** Timers with a longer delay do not advance. Long animations advance only if this is infinite. */
  maxDelayMs: number;
  /** `endless` advances only spinners, and `finite` everything else. */
  animations: 'all' | 'finite' | 'endless' | 'none';
  /** How far animations move, if not by `durationMs`. */
  animationMs?: number;
  /** How far the planned scroll has come, from 0 to 1. */
  scrollProgress?: number;
  /** False keeps the clock still, so that only animations move. */
  scripts?: boolean;
  /** False stops each animation just before its end, so that the page gets no event for it. */
  endsAnimations?: boolean;
  /** Animations do not move if that would put another element at this point of the top document. */
  pressPoint?: Point;
}

/** What a document has done in a step, and is about to do. */
export interface PageActivity {
  mayHaveChanged: boolean;
  /** Whether nothing changed but scroll positions in the top document, and what is under the mouse. */
  onlyScrolled: boolean;
  /** From 0 to 1, while nothing is animated but colours that all change at one pace. */
  fadeProgress?: number;
  ranCallbacks: boolean;
  /** Whether anything outside SVG was added, removed or changed. */
  changedHtml: boolean;
  /** Whether any animation runs, however long. */
  hasAnimations: boolean;
  /** Of the brief animations, the longest time left. */
  animationLeftMs: number;
  isAnimating: boolean;
  isSpinning: boolean;
  /** Whether parts of a socket or a stream are being delivered. */
  isStreaming: boolean;
  /** Whether those parts came all at once, because the recorder had delayed the stream, and are being slowed. */
  isSpreading: boolean;
  wantsFrame: boolean;
  untilShortTimerMs: number;
  untilAnyTimerMs: number;
  requests: number;
  oldestRequestMs: number;
  /** The length of a scroll that has happened, and is planned to be played again. */
  replayDistance: number;
}
