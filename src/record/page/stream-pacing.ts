import type { ChangeWatcher } from './change-watcher';
import type { Clock } from './clock';
import type { Patches } from './patches';
import type { StreamQueues } from './stream-queues';

/** Runs in the page. Passes the parts of each socket, event stream and streamed response through a queue. */
export function paceStreams(
  { natives }: ChangeWatcher,
  { method, getter, construction, globals }: Patches,
  clock: Clock,
  { createQueue, lateMs }: StreamQueues,
): void {
  /** An `EventSource` connects again after 3 s, unless the page has seen the last part and closed it. */
  const RECONNECT_MS = 2500;
  /** Such as `{"type":"ping"}` in GraphQL, `{"msg":"ping"}` in Meteor, and the empty object of Centrifugo. */
  const PING = /^\{\}$|^"?primus::ping|"(type|event|msg|op|action)"\s*:\s*"(\w+[:.])?(ping|heartbeat)"/i;
  const LONGEST_PING = 200;
  const sources = new WeakMap<EventTarget, ReturnType<typeof createQueue>>();
  const closed = new WeakSet<EventTarget>();
  const { addEventListener } = EventTarget.prototype;

  const copy = (event: Event): Event => new (event.constructor as typeof Event)(event.type, event);

  /** A server drops a socket whose ping is answered late, so a ping never waits. In Socket.IO it is a 2. */
  const isPing = ({ url }: WebSocket, data: string): boolean =>
    data.length < LONGEST_PING && (PING.test(data) || (data === '2' && /[?&]EIO=/.test(url)));

  function holdEvent(this: EventTarget, event: Event): void {
    const queue = sources.get(this);
    // The copies that this dispatches are not trusted.
    if (!queue || !event.isTrusted) return;
    const isMessage = event instanceof MessageEvent;
    if (!isMessage && !queue.isBusy()) return;
    if (isMessage && this instanceof WebSocket && typeof event.data === 'string') {
      if (isPing(this, event.data)) return;
      // This may also be a word of an answer, so it keeps its place.
      if (/^ping$/i.test(event.data.trim())) {
        queue.flush();
        return;
      }
    }
    if (queue.hold(() => (isMessage && closed.has(this)) || this.dispatchEvent(copy(event))))
      event.stopImmediatePropagation();
    if (event.type === 'error') natives.setTimeout(queue.flush, RECONNECT_MS);
  }

  for (const name of ['WebSocket', 'EventSource']) {
    construction(name, (native, args) => {
      const source = native(...args);
      sources.set(source, createQueue(lateMs()));
      for (const type of ['open', 'message', 'error', 'close'])
        addEventListener.call(source, type, holdEvent, true);
      return source;
    });
    method(globals[name]?.prototype, 'close', (native, args, self) => {
      native(...args);
      closed.add(self);
      if (name === 'EventSource') sources.get(self)?.clear();
    });
  }
  method(globals.WebSocket?.prototype, 'send', (native, args, self) => {
    sources.get(self)?.expectAnswer();
    return native(...args);
  });
  // An event stream names its own types of event.
  method(EventTarget.prototype, 'addEventListener', (native, args, self) => {
    if (self && sources.has(self)) native(args[0], holdEvent, true);
    return native(...args);
  });

  const bodies = new WeakMap<Response, ReadableStream>();
  const STREAMED_TYPE = /^$|event-stream|text\/plain|ndjson|jsonl|json-seq/;

  /** Splits bytes after each message, which ends with a blank line in an event stream and with a line in NDJSON. */
  function splitMessages(bytes: Uint8Array<ArrayBuffer>, type: string): Uint8Array<ArrayBuffer>[] {
    const end = type.includes('event-stream') ? /\r?\n\r?\n/g : type.includes('json') ? /\n/g : undefined;
    // In this encoding a character is a byte.
    const matches = end ? [...new TextDecoder('latin1').decode(bytes).matchAll(end)] : [];
    const ends = [...matches.map((match) => match.index + match[0].length), bytes.length];
    return ends.map((at, index) => bytes.slice(ends[index - 1] ?? 0, at)).filter(({ length }) => length > 0);
  }

  /** Reads a copy of the body from now on, to learn when each part arrives. The page's `body` replays those parts. */
  function paceBody(response: Response, spreadMs: number): Response {
    const { headers, body } = response;
    const type = headers.get('content-type') ?? '';
    const isStreamed = !headers.has('content-length') && STREAMED_TYPE.test(type);
    if (!body || !isStreamed || clock.isFlowing()) return response;
    const reader = (response.clone().body as ReadableStream<Uint8Array<ArrayBuffer>>).getReader();
    const original = response.body as ReadableStream;
    const arrived: { part: Promise<ReadableStreamReadResult<Uint8Array<ArrayBuffer>>>; atMs: number }[] = [];
    const queue = createQueue(spreadMs);
    let output: ReadableByteStreamController | undefined;
    let isCancelled = false;

    function pass({ part, atMs }: (typeof arrived)[number], to: ReadableByteStreamController): void {
      const deliver = () =>
        part.then(
          ({ value }) => {
            if (isCancelled) return;
            if (value) return value.length > 0 ? to.enqueue(value) : undefined;
            to.close();
            to.byobRequest?.respond(0);
          },
          (error) => to.error(error),
        );
      if (!queue.hold(deliver, atMs)) deliver();
    }

    void (async () => {
      for (let isDone = false; !isDone; ) {
        const part = reader.read();
        const result = await part.catch(() => undefined);
        isDone = result?.done ?? true;
        // An abort ends the stream at once, as it does unrecorded.
        if (!result) queue.clear();
        const atMs = natives.now();
        const parts =
          result?.value && spreadMs > 0
            ? splitMessages(result.value, type).map((value) =>
                Promise.resolve({ done: false as const, value }),
              )
            : [part];
        for (const each of parts) {
          if (output) pass({ part: each, atMs }, output);
          else arrived.push({ part: each, atMs });
        }
      }
    })();

    const paced = new ReadableStream({
      type: 'bytes',
      pull(controller) {
        if (output) return;
        output = controller as ReadableByteStreamController;
        original.cancel().catch(() => undefined);
        for (const entry of arrived.splice(0)) pass(entry, output);
      },
      cancel(reason) {
        isCancelled = true;
        queue.clear();
        return Promise.allSettled([original.cancel(reason), reader.cancel(reason)]).then(() => undefined);
      },
    });
    bodies.set(response, paced);
    return response;
  }

  method(window, 'fetch', (native, args) => {
    const spreadMs = lateMs();
    return native(...args).then((response: Response) => paceBody(response, spreadMs));
  });
  getter(Response.prototype, 'body', (native, _, self) => bodies.get(self) ?? native());
}
