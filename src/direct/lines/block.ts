/** Keeps a line in step with the block of actions that it is spoken over. */
import type { ActionKind, TakeEvent } from '../../take/schema';
import { clamp, intersection } from '../../util/geometry';
import { quoted } from '../../util/text/file-error';
import type { FocusTarget } from '../camera/focus-target';
import type { DirectInput } from '../input';
import type { Timeline } from '../timeline';
import { type Clause, clauseTexts } from './clauses';
import type { Line } from './line';
import { type BlockAction, lastNamedAction, matchClauses, namesAction } from './match';

/** A line may end this long before the last action starts. Beyond that, the user is warned. */
const LONGEST_TAIL_MS = 1500;
/** The aim is stricter, and counts to the end of that action's typing or drag. */
const WANTED_TAIL_MS = 1200;
const WANTED_PAUSE_MS = 1500;
/** A listener takes a longer pause than the wanted one for the sentence's end. Beyond the longest, the user is warned. */
const PAUSE_IN_SENTENCE_MS = { wanted: 900, long: 2500, longest: 3000 };
/** How long after the block's first action the line may start: usually just before it. The latest is for a long pause, or a line that ends early. */
const LATE_START_MS = { usual: -150, latest: 1500 };
/** A line that is not moved starts about this long before its first action, at most. */
const LONGEST_LEAD_MS = 1000;
/** The last clause starts this long before the result that it tells of, or at most this long before the action that it names. */
const LAST_CLAUSE_LEAD_MS = { result: 170, action: 500 };
/** The last clause waits this long after its action for a result, at most. */
const LONGEST_RESULT_WAIT_MS = 1500;
/** The last words are still spoken this long after the last action has landed. */
const AFTER_LANDING_MS = 70;
/** How far words may be moved past the action that they were placed at. */
const LONGEST_DELAY_MS = 2500;
/** An action with no cursor move to announce it comes this long after its clause starts. */
const KEY_LEAD_MS = 400;
/** The last subtitle stays over the block's result this long after its words, at most. */
const LONGEST_STAY_MS = 1200;
const SPEEDS = [1.15, 1.3, 1.5];
/** A block is not quickened past this, the `pace` option included. */
const FASTEST_PACE = 2;

/** These show their result as they go. */
const GRADUAL: readonly ActionKind[] = ['fill', 'type', 'drag'];

const ENDS_BLOCK: readonly TakeEvent['type'][] = ['narration-end', 'narration', 'caption', 'failure'];

/** When an action happened, in frames. */
interface Placed {
  /** When it could start. */
  readyFrame: number;
  frame: number;
  /** When its press, typing or drag is over. */
  endFrame: number;
  /** When the page first changes after it. A large change waits for the click's ripple. */
  changedFrame?: number;
  /** When the first thing that the spec asserts after it shows. */
  assertedFrame?: number;
}

/** When an asserted element first changed, from `since` on. */
function appearedFrame({ changes, target }: FocusTarget, since: number): number | undefined {
  return changes.find((change) => change.frame >= since && target && intersection(change, target))?.frame;
}

export class Block {
  /** How much faster than usual the actions play. It is kept from one layout of the timeline to the next. */
  private speed = 1;
  private isTooSlow = false;
  private positions?: number[];
  /** The actions of the last layout, in the order of `actions`. */
  private readonly placed: Placed[] = [];

  constructor(
    private readonly lineIndex: number,
    private readonly actions: readonly BlockAction[],
    /** The index of the event that ends the block. */
    readonly endIndex: number,
  ) {}

  /** Raises the speed if the last layout left the line too far from its actions. Returns whether it did. */
  quicken(pace: number): boolean {
    const wanted = SPEEDS.find((speed) => speed > this.speed) ?? this.speed;
    const speed = clamp(FASTEST_PACE / pace, 1, wanted);
    if (!this.isTooSlow || speed <= this.speed) return false;
    this.speed = speed;
    return true;
  }

  /** Places one of the block's events with `place`, after the clause that belongs to it has started. */
  placeEvent(timeline: Timeline, event: TakeEvent, index: number, place: () => void): void {
    const position = this.actions.findLastIndex(({ eventIndex }) => eventIndex <= index);
    if (event.type === 'action') this.startClause(timeline, position);
    const readyFrame = timeline.readyAt;
    // The last result, and whatever the spec asserts or shows, keep their full time.
    if (event.type === 'action' || (event.type === 'footage' && position < this.actions.length - 1))
      timeline.speed = this.speed;
    place();
    timeline.speed = 1;

    const { now } = timeline;
    if (event.type === 'action')
      this.placed[position] = { readyFrame, frame: timeline.actions.at(-1)?.frame ?? now, endFrame: now };
    const [action, subject] = [this.placed[position], timeline.focusTargets.at(-1)];
    if (action && event.type === 'footage' && event.cause === 'result')
      action.changedFrame ??= subject?.changes.find(({ frame }) => frame >= action.endFrame)?.frame;
    if (action && event.type === 'assertion' && subject?.kind === 'assertion')
      action.assertedFrame ??= appearedFrame(subject, action.endFrame) ?? now;
  }

  /** Moves the words towards the end of the block, and warns if they are still far from it. */
  end(timeline: Timeline): void {
    const line = this.lineOn(timeline);
    const [first, last] = [this.placed[0], this.placed.at(-1)];
    if (!line || !first || !last) return;
    // An automatic line announces its actions, however long they take, and has no author to warn.
    if (timeline.input.automaticLines?.has(this.lineIndex)) return;
    // A block may open with something else to see, such as a highlight.
    const opened = Math.min(first.frame, line.entry.startFrame + timeline.frames(LONGEST_LEAD_MS));
    const latestStart = opened + timeline.frames(LATE_START_MS.latest);

    this.moveLastClause(timeline, line, latestStart);
    const early = last.endFrame - timeline.frames(WANTED_TAIL_MS) - line.entry.endFrame;
    this.isTooSlow = early > 0 || line.longestPause.anywhere > timeline.frames(WANTED_PAUSE_MS);
    this.reachLastAction(timeline, line, last, latestStart);

    const closePauses = (longestMs: number, latestFirst: number): void =>
      line.closePauses(timeline.frames(longestMs), (startFrame, isFirst) => {
        if (isFirst) return latestFirst;
        const next = timeline.actions.find(({ frame }) => frame > startFrame);
        return Math.min(startFrame + timeline.frames(LONGEST_DELAY_MS), (next?.frame ?? Infinity) - 1);
      });
    closePauses(PAUSE_IN_SENTENCE_MS.wanted, opened + timeline.frames(LATE_START_MS.usual));
    closePauses(PAUSE_IN_SENTENCE_MS.long, latestStart);
    line.keepSubtitle(Math.min(timeline.readyAt, line.entry.endFrame + timeline.frames(LONGEST_STAY_MS)));
    this.warn(timeline, line, last);
  }

  /** Has the last clause heard from its action to the result or, if it does not name that action, as the result shows. */
  private moveLastClause(timeline: Timeline, line: Line, latestStart: number): void {
    const position = this.positions?.at(-1) ?? 0;
    const [action, placed, clause] = [this.actions[position], this.placed[position], line.clauses.at(-1)];
    if (position === 0 || !action || !placed || !clause) return;
    const text = this.textsToMatch(timeline, line).at(-1) ?? '';
    const { frame, endFrame, changedFrame = endFrame, assertedFrame = changedFrame } = placed;
    const clauseStart = line.startOf(clause);
    const shown = clamp(assertedFrame, endFrame, endFrame + timeline.frames(LONGEST_RESULT_WAIT_MS));
    const half = Math.floor((line.entry.endFrame - clauseStart) / 2);
    const wanted =
      GRADUAL.includes(action.action.kind) || namesAction(text, action)
        ? clamp(shown - 2 * half, frame - Math.min(half, timeline.frames(LAST_CLAUSE_LEAD_MS.action)), frame)
        : shown - timeline.frames(LAST_CLAUSE_LEAD_MS.result);
    const delay = Math.min(
      wanted - clauseStart,
      // A long clause starts sooner, so that it does not run on over a still picture.
      timeline.now + timeline.frames(WANTED_TAIL_MS) - line.entry.endFrame,
    );
    line.delayEnd(delay, latestStart);
  }

  private reachLastAction(timeline: Timeline, line: Line, last: Placed, latestStart: number): void {
    const { entry } = line;
    const { clause, startFrame } = line.lastPiece;
    const named = lastNamedAction(this.originalText(timeline) ?? entry.text.slice(clause.from), this.actions);
    const namedFrame = (named && this.placed[this.actions.indexOf(named)]?.readyFrame) ?? 0;
    const delay = Math.min(
      last.endFrame - timeline.frames(WANTED_TAIL_MS) - entry.endFrame,
      // However long the last action types, the words start before it.
      last.readyFrame - startFrame,
      Math.max(0, namedFrame - startFrame) + timeline.frames(LONGEST_DELAY_MS),
    );
    line.delayEnd(delay, latestStart);

    // A line that is too short for its block gets a warning instead.
    if (last.frame - entry.endFrame > timeline.frames(LONGEST_TAIL_MS)) return;
    // A drag shows nothing at its press, so it lands at its release.
    const landing = this.actions.at(-1)?.action.kind === 'drag' ? last.endFrame : last.frame;
    // A line of one clause tells of the block's outcome, so it starts as late as that takes.
    const latest = line.clauses.length === 1 ? Infinity : latestStart;
    line.delayEnd(landing + timeline.frames(AFTER_LANDING_MS) - entry.endFrame, latest);
  }

  private warn(timeline: Timeline, line: Line, last: Placed): void {
    const { entry } = line;
    const seconds = (frames: number): string => (frames / timeline.input.options.fps).toFixed(1);
    const warn = (fault: string): void => {
      timeline.warnings.push(
        `The line ${quoted(entry.text)} ${fault}. Say more in it, or split its block into shorter ones with a line each.`,
      );
    };
    const tail = last.frame - entry.endFrame;
    const pause = line.longestPause.inSentence;
    if (tail > timeline.frames(LONGEST_TAIL_MS))
      warn(`ends ${seconds(tail)} s before the last action of its block`);
    else if (pause > timeline.frames(PAUSE_IN_SENTENCE_MS.longest))
      warn(`waits ${seconds(pause)} s for its actions in the middle of a sentence`);
  }

  private lineOn({ line }: Timeline): Line | undefined {
    return line?.entry.eventIndex === this.lineIndex ? line : undefined;
  }

  /** The line before it was translated, if it was. */
  private originalText({ input }: Timeline): string | undefined {
    const [original, shown] = [input.originalEvents?.[this.lineIndex], input.take.events[this.lineIndex]];
    const isTranslated =
      original?.type === 'narration' && shown?.type === 'narration' && original.text !== shown.text;
    return isTranslated ? original.text : undefined;
  }

  /** The page is often in the original's language, so a translation with the same clauses is matched by both. */
  private textsToMatch(timeline: Timeline, line: Line): string[] {
    const texts = line.clauses.map(({ from, to }) => line.entry.text.slice(from, to));
    const originals = clauseTexts(this.originalText(timeline) ?? '');
    return originals.length === texts.length
      ? texts.map((text, index) => `${originals[index]} ${text}`)
      : texts;
  }

  private clauseFor(timeline: Timeline, line: Line, position: number): Clause | undefined {
    this.positions ??= matchClauses(this.textsToMatch(timeline, line), this.actions);
    return line.clauses[this.positions.indexOf(position)];
  }

  /** Whichever is ready first, an action or its clause, waits for the other. */
  private startClause(timeline: Timeline, position: number): void {
    const line = this.lineOn(timeline);
    const clause = line && position > 0 && this.clauseFor(timeline, line, position);
    if (!clause) return;
    const lead = this.actions[position]?.action.point ? 0 : timeline.paced(KEY_LEAD_MS);
    line.pauseBefore(clause, timeline.readyAt - lead);
    const frame = line.startOf(clause) + lead;
    // The camera stays on the last result meanwhile.
    const subject = timeline.focusTargets.at(-1);
    if (subject && frame > timeline.readyAt) subject.endFrame = Math.max(subject.endFrame, frame);
    timeline.waitUntil(frame);
  }
}

function takesTime(event: TakeEvent): boolean {
  if (event.type === 'footage') return event.cause === 'wait' || event.cause === 'scroll';
  return ['action', 'hold', 'highlight', 'clip'].includes(event.type);
}

/** The blocks of a take in which something comes before the last action, by the index of their line. */
export function findBlocks({ take: { events } }: DirectInput): Map<number, Block> {
  const blocks = new Map<number, Block>();
  let open: { lineIndex: number; actions: BlockAction[] } | undefined;
  const close = (endIndex: number): void => {
    const last = open?.actions.at(-1);
    if (open && last && events.slice(open.lineIndex, last.eventIndex).some(takesTime))
      blocks.set(open.lineIndex, new Block(open.lineIndex, open.actions, endIndex));
    open = undefined;
  };
  for (const [eventIndex, event] of events.entries()) {
    if (ENDS_BLOCK.includes(event.type)) close(eventIndex);
    if (event.type === 'narration' && event.over) open = { lineIndex: eventIndex, actions: [] };
    else if (event.type === 'action') open?.actions.push({ eventIndex, action: event, assertions: [] });
    else if (event.type === 'assertion') open?.actions.at(-1)?.assertions.push(event);
  }
  close(events.length);
  return blocks;
}
