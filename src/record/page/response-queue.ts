import type { ChangeWatcher } from './change-watcher';
import type { Clock } from './clock';
import type { Patches } from './patches';

export interface PendingRequest {
  sentRealMs: number;
  /** On the time that timers count. */
  sentMs: number;
  /** Real time that the test has spent waiting for responses, while the page's clock was paused. */
  waitedMs: number;
  latencyMs?: number;
  handOver?: () => void;
  onArrival: (() => void)[];
}

/**
 * Runs in the page. While its clock is paused, `fetch` and `XMLHttpRequest` send at once, but their responses are
 * held and delivered in request order. The pictures then do not depend on how fast the server was.
 */
export function createResponses(
  watcher: ChangeWatcher,
  { method }: Patches,
  clock: Clock,
  noteHeld: (forMs: number) => void,
) {
  /** A longer wait for a response is the recorder's own, and does not count against the test's timeouts. */
  const LONGEST_TEST_WAIT_MS = 1000;
  const { natives } = watcher;
  const pending = new Set<PendingRequest>();
  const bodies = new Set<Promise<unknown>>();

  function begin(): PendingRequest {
    const request = { sentRealMs: natives.now(), sentMs: clock.elapsedMs(), waitedMs: 0, onArrival: [] };
    pending.add(request);
    return request;
  }

  function handOver(request: PendingRequest): void {
    if (pending.delete(request)) request.handOver?.();
  }

  function arrive(request: PendingRequest, deliver: () => void): void {
    request.latencyMs = natives.now() - request.sentRealMs;
    request.handOver = deliver;
    for (const listener of request.onArrival) listener();
    if (clock.isFlowing()) handOver(request);
  }

  method(window, 'fetch', (native, args) => {
    const response = native(...args);
    const signal = args[1]?.signal === undefined ? args[0]?.signal : args[1].signal;
    if (clock.isFlowing() || signal?.aborted) return response;
    const request = begin();
    return new Promise((resolve, reject) => {
      const onAnswer = () => arrive(request, () => resolve(response));
      response.then(onAnswer, onAnswer);
      signal?.addEventListener?.('abort', () => pending.delete(request) && reject(signal.reason));
    });
  });

  for (const name of ['json', 'text', 'blob', 'bytes', 'arrayBuffer', 'formData']) {
    method(Response.prototype, name, (native) => {
      const body: Promise<unknown> = native();
      const finish = () => {
        bodies.delete(done);
        clock.catchUp();
      };
      const done: Promise<unknown> = body.then(finish, finish);
      bodies.add(done);
      return body.then();
    });
  }

  const within = (timeoutMs: number, start: (done: () => void) => unknown) =>
    new Promise<void>((resolve) => {
      natives.setTimeout(resolve, timeoutMs);
      start(resolve);
    });

  /** Waits until the response is there, or the request is `timeoutMs` old in real time. */
  async function awaitArrival(request: PendingRequest, timeoutMs: number): Promise<void> {
    const leftMs = request.sentRealMs + timeoutMs - natives.now();
    if (request.handOver || leftMs <= 0 || !pending.has(request)) return;
    await within(leftMs, (done) => request.onArrival.push(done));
  }

  async function deliverOne(request: PendingRequest, latencyMs: number): Promise<void> {
    clock.catchUp();
    await clock.fireMissed(request.sentMs, request.sentRealMs, latencyMs);
    noteHeld(natives.now() - request.sentRealMs - latencyMs);
    handOver(request);
    await watcher.nextTask();
    if (bodies.size > 0) await within(1000, (done) => Promise.all(bodies).then(done));
    bodies.clear();
  }

  // A response that the server gave in time must not time out because it was held.
  clock.hooks.beforeTimeout = async (setMs, delayMs) => {
    for (const request of [...pending].filter(({ sentMs }) => sentMs === setMs)) {
      await awaitArrival(request, delayMs);
      const { latencyMs = Infinity } = request;
      if (latencyMs <= delayMs) await deliverOne(request, latencyMs);
    }
  };

  return {
    begin,
    arrive,
    isPending: (request?: PendingRequest) => pending.has(request as PendingRequest),
    drop: (request?: PendingRequest) => pending.delete(request as PendingRequest),
    count: () => pending.size,

    /** How long the oldest request has been pending, in stepped time. */
    oldestMs: () => Math.max(0, ...[...pending].map(({ sentMs }) => clock.elapsedMs() - sentMs)),

    /**
     * Waits for and delivers responses that take up to `responseTimeoutMs`. A slower one is delivered once the test
     * has waited as long as the server took. With 0 it waits for none, and delivers all that have arrived. Returns
     * how many.
     */
    async deliver(responseTimeoutMs: number): Promise<number> {
      let delivered = 0;
      for (const request of [...pending]) {
        const startMs = natives.now();
        await awaitArrival(request, responseTimeoutMs);
        if (responseTimeoutMs <= LONGEST_TEST_WAIT_MS) {
          for (const waiting of pending) waiting.waitedMs += natives.now() - startMs;
        }
        const { latencyMs, sentMs, waitedMs } = request;
        if (latencyMs === undefined) continue;
        const isDue = clock.elapsedMs() - sentMs + waitedMs >= latencyMs;
        if (responseTimeoutMs > 0 && latencyMs > responseTimeoutMs && !isDue) continue;
        await deliverOne(request, latencyMs);
        delivered++;
      }
      return delivered;
    },

    sync(): void {
      if (clock.isFlowing()) for (const request of [...pending]) if (request.handOver) handOver(request);
    },
  };
}

export type Responses = ReturnType<typeof createResponses>;
