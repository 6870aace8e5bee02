import type { ChangeWatcher } from './change-watcher';
import type { Clock } from './clock';

/**
 * Runs in the page. Sockets, event streams and streamed responses arrive in real time, and the page's time is slower
 * while it is filmed. So their parts are queued, and reach the page as far apart on its clock as they arrived.
 *
 * Some pages start a job with one request, and open its stream on the response. That response was held, so the server
 * has run ahead, and the stream begins with a backlog. Its parts are spread over the time for which it was held.
 */
export function createStreamQueues(watcher: ChangeWatcher, clock: Clock) {
  /** Parts that come closer together than this belong to one moment. */
  const BURST_MS = 12;
  const LONGEST_GAP_MS = 400;
  /** After a longer silence, a part begins something new, and is not held. */
  const SILENCE_MS = 1500;
  /** A server that has been silent for this long has finished its answer. */
  const QUIET_MS = 200;
  /** A stream that is opened this soon after a response, on the page's clock, has waited for that response. */
  const OPENED_AFTER_MS = 100;
  /** A backlog has at least this many parts, and begins within this time of the stream's first part. */
  const BACKLOG = { parts: 6, withinMs: 250 };
  /** The most time that a backlog is given, for one part and in all. */
  const SPREAD_MS = { part: 80, total: 4000 };
  const { natives } = watcher;
  const busy = new Set<{ flush(): void; isSpreading(): boolean }>();
  /** When the page last got a response, on its clock, and for how much real time that was held. */
  let held = { atMs: -Infinity, forMs: 0 };
  let deliveredMs = -Infinity;
  /** In real time: when a part last arrived, and when the page sent something that is not answered yet. */
  let heardMs = -Infinity;
  let askedMs = -Infinity;

  /** For how long the recorder has delayed a stream that the page opens now. */
  const lateMs = (): number =>
    clock.elapsedMs() - held.atMs < OPENED_AFTER_MS ? Math.min(held.forMs, SPREAD_MS.total) : 0;

  /** `spreadMs` is how much time a backlog may still be given. */
  function createQueue(spreadMs: number) {
    let parts: { gapMs: number; deliver: () => void }[] = [];
    let arrivedMs = -Infinity;
    let lastMs = -Infinity;
    let timer: number | undefined;
    let firstMs: number | undefined;
    let hasBacklog = false;

    /** The time that is added before the next part. */
    function addedMs(): number {
      if (spreadMs <= 0) return 0;
      const waiting = parts.filter(({ gapMs }) => gapMs === 0).length;
      hasBacklog ||= waiting >= BACKLOG.parts;
      // The first parts wait a moment, in which the rest of a backlog arrives.
      const mostMs = hasBacklog ? SPREAD_MS.part : BURST_MS;
      return parts[0]?.gapMs === 0 ? Math.min(mostMs, spreadMs / waiting) : 0;
    }

    function deliverNext(): void {
      clock.removeTimer(timer);
      spreadMs -= addedMs();
      lastMs = deliveredMs = clock.elapsedMs();
      const part = parts.shift();
      schedule();
      part?.deliver();
    }

    function schedule(): void {
      const [next] = parts;
      busy[next ? 'add' : 'delete'](queue);
      if (!next) return;
      timer = clock.addTimer(deliverNext, Math.max(0, lastMs + next.gapMs + addedMs() - clock.elapsedMs()));
    }

    const queue = {
      /** Returns false if the part need not wait. The caller then delivers it. */
      hold(deliver: () => void, atMs = natives.now()): boolean {
        const gapMs = atMs - arrivedMs;
        arrivedMs = heardMs = atMs;
        askedMs = -Infinity;
        firstMs ??= atMs;
        if (!hasBacklog && atMs - firstMs > BACKLOG.withinMs) spreadMs = 0;
        const isPaced = (gapMs >= BURST_MS || spreadMs > 0) && gapMs < SILENCE_MS && !clock.isFlowing();
        if (!isPaced && parts.length === 0) {
          lastMs = clock.elapsedMs();
          return false;
        }
        const isFirst =
          parts.push({ gapMs: gapMs < BURST_MS ? 0 : Math.min(gapMs, LONGEST_GAP_MS), deliver }) === 1;
        if (isFirst) schedule();
        return true;
      },
      /** The next part is an answer, which must not be slowed down. */
      expectAnswer(): void {
        arrivedMs = -Infinity;
        askedMs = natives.now();
        spreadMs = 0;
      },
      isBusy: (): boolean => parts.length > 0,
      isSpreading: (): boolean => addedMs() > 0,
      flush(): void {
        while (parts.length > 0) deliverNext();
      },
      clear(): void {
        parts = [];
        deliverNext();
      },
    };
    return queue;
  }

  function flush(): void {
    for (const queue of [...busy]) queue.flush();
  }

  return {
    lateMs,
    createQueue,

    /** Whether a paced part is waiting, or has just been delivered. */
    isStreaming: () => busy.size > 0 || clock.elapsedMs() - deliveredMs < LONGEST_GAP_MS,

    /** Whether a backlog is being slowed. That time is the recorder's, and does not count against the test. */
    isSpreading: () => [...busy].some((queue) => queue.isSpreading()),

    /** The page is given a response that arrived `forMs` ago. */
    noteHeld(forMs: number): void {
      held = { atMs: clock.elapsedMs(), forMs };
    },

    /** Delivers all that has arrived. The test must not find the page behind the server. */
    flush,

    /** Waits for the rest of a server's answer, and delivers it. Returns whether there was any. */
    async finish(timeoutMs: number): Promise<boolean> {
      const startMs = natives.now();
      const isAnswering = () => natives.now() < Math.max(heardMs + QUIET_MS, askedMs + timeoutMs);
      const hasParts = busy.size > 0 || isAnswering();
      for (flush(); isAnswering() && natives.now() < startMs + timeoutMs; flush()) {
        await new Promise((resolve) => natives.setTimeout(resolve, 20));
      }
      return hasParts;
    },
  };
}

export type StreamQueues = ReturnType<typeof createStreamQueues>;
