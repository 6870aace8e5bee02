import type { Animations } from './animations';
import type { ChangeWatcher } from './change-watcher';
import type { Clock } from './clock';
import type { Responses } from './response-queue';
import type { PageActivity } from './step';
import type { StreamQueues } from './stream-queues';

/** Runs in the page. Says what the page has done since it was last read, and what it is about to do. */
export function createActivityReader(
  watcher: ChangeWatcher,
  clock: Clock,
  animations: Animations,
  streams: StreamQueues,
  responses: Responses,
) {
  const SHORT_TIMER_MS = 400;
  /** An answer travels as JSON, which has no infinity. */
  const NEVER_MS = 1e12;
  const { state } = watcher;
  const seen = {
    changes: -1,
    otherChanges: 0,
    htmlChanges: 0,
    painted: -1,
    callbacks: 0,
  };

  /** Lets the page finish all that takes no time: queued tasks, observers, and the events of one paint. */
  async function finishTasks(): Promise<void> {
    for (let round = 0; round < 4; round++) {
      for (let turn = 0; turn < 4; turn++) {
        await clock.runDue();
        await watcher.nextTask();
      }
      animations.holdNew();
      if (seen.painted === state.changes) return;
      seen.painted = state.changes;
      await watcher.nextPaint();
    }
  }

  function readActivity(replayDistance: number): PageActivity {
    const ranCallbacks = seen.callbacks !== clock.callbacks();
    const draws = () => watcher.roots().some((root) => root.querySelector('canvas'));
    const mayHaveDrawn = ranCallbacks && draws();
    const mayHaveChanged = seen.changes !== state.changes || mayHaveDrawn;
    const otherChanges = state.changes - (window === top ? state.scrollChanges : 0);
    const onlyScrolled = seen.otherChanges === otherChanges && !mayHaveDrawn;
    seen.otherChanges = otherChanges;
    const changedHtml = seen.htmlChanges !== state.htmlChanges;
    seen.changes = state.changes;
    seen.htmlChanges = state.htmlChanges;
    seen.callbacks = clock.callbacks();
    const untilShortTimerMs = clock.untilNextMs(SHORT_TIMER_MS);
    // `page.clock` runs every timer, however long, off one short timer of its own.
    const hidesDelays = '__pwClock' in window && untilShortTimerMs > 20;
    return {
      mayHaveChanged,
      onlyScrolled,
      fadeProgress: animations.fadeProgress(),
      ranCallbacks,
      changedHtml,
      hasAnimations: animations.hasRunning(),
      animationLeftMs: animations.briefLeftMs(),
      isAnimating: animations.isAnimating(),
      isStreaming: streams.isStreaming(),
      isSpreading: streams.isSpreading(),
      isSpinning: animations.isSpinning(),
      wantsFrame: clock.wantsFrame(),
      untilShortTimerMs: hidesDelays ? NEVER_MS : Math.min(untilShortTimerMs, NEVER_MS),
      untilAnyTimerMs: Math.min(clock.untilNextMs(), NEVER_MS),
      requests: responses.count(),
      oldestRequestMs: responses.oldestMs(),
      replayDistance,
    };
  }

  return {
    finishTasks,
    readActivity,
    /** Whether the page has changed, or run a callback, since it was last read. */
    hasNews: (): boolean => seen.changes !== state.changes || seen.callbacks !== clock.callbacks(),
  };
}
