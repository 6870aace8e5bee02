/** A line of narration on the timeline. It is spoken in one piece, or in several with pauses between them. */
import { cuesFor } from '../../subtitles/chunk';
import type { Cue } from '../../subtitles/cue';
import { type ReadingRules, rulesFor } from '../../subtitles/rules';
import type { EventOf } from '../../take/schema';
import { clamp } from '../../util/geometry';
import type { CueGroup } from '../cue-group';
import type { Edit } from '../edit';
import type { DirectInput, LineSpeech } from '../input';
import { type Clause, splitIntoClauses } from './clauses';

const PAUSE_AFTER_LINE_MS = 320;
/** The speech is not cut for a shorter pause than this. */
const SHORTEST_PAUSE_MS = 250;

/** The clauses from `clause` up to the next piece, spoken without a break. */
interface Piece {
  clause: Clause;
  startFrame: number;
}

/** The parts of the timeline that a line writes to. */
interface TextTracks {
  input: DirectInput;
  narration: Edit['narration'];
  cueGroups: CueGroup[];
  textUntil: number;
  frames(ms: number): number;
}

export class Line {
  readonly clauses: Clause[];
  /** The line's entry in the edit, which is kept up to date. */
  readonly entry: Edit['narration'][number];
  /** The longest pause that was added, and the longest within a sentence, in frames. */
  readonly longestPause = { anywhere: 0, inSentence: 0 };

  private readonly pieces: Piece[];
  private readonly speech?: LineSpeech;
  private readonly rules: ReadingRules;
  private readonly firstCueGroup: number;

  constructor(
    private readonly timeline: TextTracks,
    eventIndex: number,
    { text, audio }: EventOf<'narration'>,
    startFrame: number,
  ) {
    const { speech, options } = timeline.input;
    this.speech = speech.get(eventIndex);
    this.rules = rulesFor(options.size, options.subtitles || undefined);
    this.clauses = this.speech
      ? splitIntoClauses(text, this.speech, audio !== undefined)
      : splitIntoClauses(text, { durationMs: cuesFor(text, {}, this.rules).at(-1)?.endMs ?? 0, words: [] });
    this.pieces = this.clauses.slice(0, 1).map((clause) => ({ clause, startFrame }));
    this.entry = { eventIndex, text, startFrame, endFrame: startFrame, pieces: [] };
    this.firstCueGroup = timeline.cueGroups.length;
    timeline.narration.push(this.entry);
    this.write();
  }

  get lastPiece(): Piece {
    return this.pieces.at(-1) as Piece;
  }

  /** When a clause of the last piece starts. */
  startOf(clause: Clause): number {
    const piece = this.lastPiece;
    return piece.startFrame + this.timeline.frames(clause.startMs - piece.clause.startMs);
  }

  /** Pauses before a clause of the last piece until `frame`. Returns false if the pause would be too short to make. */
  pauseBefore(clause: Clause, frame: number): boolean {
    const piece = this.lastPiece;
    if (clause === piece.clause) return false;
    const readUntil = this.after(piece, this.cuesOf(piece, clause).at(-1)?.endMs ?? 0);
    if (frame < Math.max(readUntil, this.startOf(clause) + this.timeline.frames(SHORTEST_PAUSE_MS)))
      return false;
    this.pieces.push({ clause, startFrame: frame });
    this.write();
    return true;
  }

  /** Makes the line end up to `frames` later, by moving its last clause, or else its last piece. */
  delayEnd(frames: number, latestStart: number): void {
    const clause = this.clauses.at(-1) as Clause;
    if (frames <= 0 || this.pauseBefore(clause, this.startOf(clause) + frames)) return;
    const piece = this.lastPiece;
    piece.startFrame += this.pieces.length > 1 ? frames : clamp(latestStart - piece.startFrame, 0, frames);
    this.write();
  }

  /** Shortens each pause within a sentence towards `longest` frames: the words before it start later, up to `latest`. */
  closePauses(longest: number, latest: (startFrame: number, isFirst: boolean) => number): void {
    const { pieces, timeline } = this;
    for (let index = pieces.length - 1; index > 0; index--) {
      const [before, piece] = [pieces[index - 1], pieces[index]] as [Piece, Piece];
      if (piece.clause.startsSentence) continue;
      const readUntil = this.after(before, this.cuesOf(before, piece.clause).at(-1)?.endMs ?? 0);
      const spokenUntil = before.startFrame + timeline.frames(piece.clause.startMs - before.clause.startMs);
      const excess = Math.max(0, piece.startFrame - Math.max(readUntil, spokenUntil + longest));
      before.startFrame += clamp(latest(before.startFrame, index === 1) - before.startFrame, 0, excess);
    }
    this.write();
  }

  /** Call it once the line has its final place. */
  keepSubtitle(untilFrame: number): void {
    const last = this.timeline.cueGroups[this.firstCueGroup + this.pieces.length - 1];
    if (last) last.staysUntil = untilFrame;
  }

  private after({ startFrame }: Piece, ms: number): number {
    return startFrame + Math.ceil((ms * this.timeline.input.options.fps) / 1000);
  }

  /** The cues of a piece that ends before the clause `next`, timed from its start. */
  private cuesOf({ clause: { from, startMs } }: Piece, next: Clause | undefined): Cue[] {
    const text = this.entry.text.slice(from, next?.from);
    if (!this.speech) return cuesFor(text, {}, this.rules);
    const durationMs = (next?.startMs ?? this.speech.durationMs) - startMs;
    const inPiece = (ms: number): number => Math.min(durationMs, Math.max(0, ms - startMs));
    const words = this.speech.words
      .filter((word) => word.to > from && word.from < from + text.length)
      .map((word) => ({
        from: word.from - from,
        to: word.to - from,
        startMs: inPiece(word.startMs),
        endMs: inPiece(word.endMs),
      }));
    return cuesFor(text, { durationMs, words }, this.rules);
  }

  private write(): void {
    const { timeline, entry, speech, pieces, longestPause } = this;
    timeline.cueGroups.length = this.firstCueGroup;
    entry.pieces = [];
    longestPause.anywhere = longestPause.inSentence = 0;
    for (const [index, piece] of pieces.entries()) {
      const { clause, startFrame } = piece;
      if (index === 0) entry.startFrame = startFrame;
      else {
        const pause = startFrame - entry.endFrame;
        longestPause.anywhere = Math.max(longestPause.anywhere, pause);
        if (!clause.startsSentence) longestPause.inSentence = Math.max(longestPause.inSentence, pause);
      }
      const next = pieces[index + 1]?.clause;
      const cues = this.cuesOf(piece, next);
      // The subtitle stays through a pause within its sentence.
      const staysUntil = next && !next.startsSentence ? pieces[index + 1]?.startFrame : undefined;
      timeline.cueGroups.push({ startFrame, cues, lingers: false, staysUntil });
      entry.endFrame = timeline.textUntil = this.after(piece, cues.at(-1)?.endMs ?? 0);
      if (!speech) continue;
      const toMs = next?.startMs ?? speech.durationMs;
      entry.pieces.push({ startFrame, fromMs: clause.startMs, toMs });
      entry.endFrame = this.after(piece, toMs - clause.startMs);
      timeline.textUntil = Math.max(
        timeline.textUntil,
        entry.endFrame + timeline.frames(PAUSE_AFTER_LINE_MS / timeline.input.options.pace),
      );
    }
  }
}
