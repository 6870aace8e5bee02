import type { Clock } from './clock';
import type { Patches } from './patches';
import type { PendingRequest, Responses } from './response-queue';

/** Runs in the page. Queues the last events of an `XMLHttpRequest`, and counts its `timeout` on the page's clock. */
export function replaceXhr(patches: Patches, clock: Clock, responses: Responses): void {
  interface Call {
    isAsync: boolean;
    events: Event[];
    request?: PendingRequest;
    /** Set while the page waits for the response. */
    sentMs?: number;
    timer?: number;
    /** The time limit passed while the request was under way. */
    isOverdue?: boolean;
    hasTimedOut?: boolean;
  }
  const { method, getter, setter, construction } = patches;
  const { prototype, DONE } = XMLHttpRequest;
  const { abort } = prototype;
  const realTimeout = Object.getOwnPropertyDescriptor(prototype, 'timeout') as Required<PropertyDescriptor>;
  const calls = new WeakMap<XMLHttpRequest, Call>();
  const timeouts = new WeakMap<XMLHttpRequest, number>();

  function end(call: Call | undefined): void {
    if (!call) return;
    responses.drop(call.request);
    clock.removeTimer(call.timer);
    call.sentMs = undefined;
    call.isOverdue = false;
    call.hasTimedOut = false;
  }

  function timeOut(xhr: XMLHttpRequest, call: Call): void {
    end(call);
    if (xhr.readyState !== DONE) {
      // The browser ends a request that is still under way, with its own events.
      call.isOverdue = true;
      realTimeout.set.call(xhr, 1);
      return;
    }
    // The response came too late. Aborting a finished request discards it without events.
    abort.call(xhr);
    call.hasTimedOut = true;
    xhr.dispatchEvent(new Event('readystatechange'));
    for (const type of ['timeout', 'loadend']) xhr.dispatchEvent(new ProgressEvent(type));
  }

  function setTimer(xhr: XMLHttpRequest): void {
    const call = calls.get(xhr);
    const timeoutMs = timeouts.get(xhr);
    if (call?.sentMs === undefined) return;
    clock.removeTimer(call.timer);
    if (!timeoutMs) return;
    const leftMs = timeoutMs - (clock.elapsedMs() - call.sentMs);
    call.timer = clock.addTimer(() => timeOut(xhr, call), leftMs, 'timeout');
  }

  function holdLastEvents(this: XMLHttpRequest, event: Event): void {
    const call = calls.get(this);
    if (call?.isOverdue && this.readyState === DONE && this.status !== 0) {
      // The response arrived before the browser could end the request.
      event.stopImmediatePropagation();
      if (event.type === 'loadend') timeOut(this, call);
      return;
    }
    if (call?.sentMs === undefined || this.readyState !== DONE) return;
    if (!call.request || !responses.isPending(call.request)) {
      end(call);
      return;
    }
    event.stopImmediatePropagation();
    call.events.push(
      event instanceof ProgressEvent ? new ProgressEvent(event.type, event) : new Event(event.type),
    );
    if (event.type !== 'loadend') return;
    responses.arrive(call.request, () => {
      for (const held of call.events) this.dispatchEvent(held);
    });
  }

  construction('XMLHttpRequest', (native, args) => {
    const xhr: XMLHttpRequest = native(...args);
    for (const type of ['readystatechange', 'load', 'error', 'loadend']) {
      xhr.addEventListener(type, holdLastEvents);
    }
    return xhr;
  });

  getter(prototype, 'readyState', (native, _, xhr) => (calls.get(xhr)?.hasTimedOut ? DONE : native()));
  getter(prototype, 'timeout', (native, _, xhr) => timeouts.get(xhr) ?? native());
  setter(prototype, 'timeout', (native, args, xhr) => {
    // The browser checks and converts the value.
    native(...args);
    timeouts.set(xhr, realTimeout.get.call(xhr));
    native(0);
    setTimer(xhr);
  });

  method(prototype, 'open', (native, args, xhr) => {
    const isAsync = args.length < 3 || Boolean(args[2]);
    end(calls.get(xhr));
    // The browser refuses a synchronous request that has a timeout.
    if (calls.get(xhr)?.isAsync !== false && timeouts.has(xhr)) {
      realTimeout.set.call(xhr, isAsync ? 0 : timeouts.get(xhr));
    }
    calls.set(xhr, { isAsync, events: [] });
    native(...args);
  });

  method(prototype, 'send', (native, args, xhr) => {
    const call = calls.get(xhr);
    native(...args);
    if (!call?.isAsync) return clock.catchUp();
    // A `loadstart` listener may have aborted the request.
    if (xhr.readyState !== XMLHttpRequest.OPENED || calls.get(xhr) !== call) return;
    call.sentMs = clock.elapsedMs();
    if (!clock.isFlowing()) call.request = responses.begin();
    setTimer(xhr);
  });

  method(prototype, 'abort', (native, _, xhr) => {
    end(calls.get(xhr));
    native();
  });
}
