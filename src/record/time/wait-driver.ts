/** Lets the page's time pass while the test waits for something, at the pace of the test's own time. */
import { setTimeout } from 'node:timers';
import { setTimeout as sleep } from 'node:timers/promises';
import { within } from '../../util/concurrency';
import type { RecorderState } from '../state';
import type { WaitStep } from './stepper';

/** A test that has made no call for this long is waiting for something that the recorder cannot see. */
const IDLE_MS = 100;
/** A call that should need none of the page's time gets this long to finish before the page's clock advances. */
export const CALL_MS = 2000;
/** Playwright polls against the real clock, so filming may hold a poll up for only this long. */
const POLL_DELAY_MS = 1000;

export interface TickOptions extends Partial<WaitStep> {
  /** The tick does not count against the test's timeouts. */
  isFree?: boolean;
}

export class WaitDriver {
  /** How much of the page's time has passed in waits. */
  waitedMs = 0;
  private ticking: Promise<number> | undefined;
  private calls = 0;
  private idleTimer: NodeJS.Timeout | undefined;
  private pollDelayMs = 0;

  constructor(
    private readonly state: RecorderState,
    private readonly isPolling: () => boolean,
  ) {}

  /**
   * Advances the stepper once, and returns the page's time that passed. Concurrent callers share a tick, except that
   * one with `animatesAll` needs its own.
   */
  tick(options: TickOptions = {}): Promise<number> {
    if (this.ticking && !options.animatesAll) return this.ticking;
    const move = () => this.move(options);
    const ticking = (this.ticking?.then(move) ?? move()).finally(() => {
      if (this.ticking === ticking) this.ticking = undefined;
    });
    this.ticking = ticking;
    return ticking;
  }

  /**
   * Advances the page's time until a call of the test's settles, except while `isHeld` says so. A page that has
   * fallen behind the call's `timeoutMs` catches up at no cost to the test.
   */
  async during<Result>(
    call: Promise<Result>,
    isHeld: () => boolean | Promise<boolean> = this.holdFor(CALL_MS),
    timeoutMs = 0,
  ): Promise<Result> {
    const { timer, stepper } = this.state;
    let isPending = true;
    const finish = () => (isPending = false);
    const settled = call.then(finish, finish);
    const lagMs = () => timer.nowMs - this.waitedMs - stepper.network.totalMs + stepper.network.fruitlessMs;
    const startLagMs = lagMs();
    while (isPending && this.state.mode !== 'over') {
      const waits = this.state.mode !== 'stepped' || (await Promise.race([isHeld(), settled]));
      if (!isPending) break;
      const isFree = lagMs() - startLagMs > stepper.frameMs;
      const networkTimeoutMs = timeoutMs ? timeoutMs / 2 : undefined;
      await (waits ? within(10, settled) : Promise.race([this.tick({ networkTimeoutMs, isFree }), settled]));
    }
    return call;
  }

  /** Returns a function that is true for `durationMs` of the test's own time. */
  holdFor(durationMs: number): () => boolean {
    const { timer } = this.state;
    const endMs = timer.nowMs + durationMs;
    return () => timer.nowMs < endMs;
  }

  /** Tracks a pending call of the test's. While there is none, the page's time advances by itself. */
  async trackCall<Result>(call: () => Promise<Result>): Promise<Result> {
    this.calls++;
    clearTimeout(this.idleTimer);
    try {
      return await call();
    } finally {
      if (--this.calls === 0) this.idleTimer = setTimeout(() => this.idle(), IDLE_MS).unref();
    }
  }

  private async idle(): Promise<void> {
    const timer = this.idleTimer;
    while (this.calls === 0 && timer === this.idleTimer && this.state.mode === 'stepped') await this.tick();
  }

  private async move({ isFree, films = true, ...step }: TickOptions): Promise<number> {
    const { state } = this;
    const { stepper, timer } = state;
    const startMs = performance.now();
    const isPolling = this.isPolling();
    const mayFilm = !isPolling || this.pollDelayMs < POLL_DELAY_MS;
    const spent = await state.enqueue(async () => {
      if (state.mode !== 'stepped') return undefined;
      const networkMs = stepper.network.totalMs;
      const pageMs = await stepper.wait({ ...step, films: films && mayFilm });
      return {
        pageMs,
        networkMs: stepper.network.totalMs - networkMs,
        isFree: isFree || stepper.isSpreading,
      };
    });
    if (!spent) return sleep(10, 0);
    const realMs = performance.now() - startMs;
    const dueMs = (spent.isFree ? 0 : spent.pageMs) + spent.networkMs;
    this.waitedMs += spent.pageMs;
    this.pollDelayMs = isPolling ? this.pollDelayMs + Math.max(0, realMs - dueMs) : 0;
    timer.spend(Math.min(realMs, dueMs));
    return sleep(Math.max(0, dueMs - realMs), spent.pageMs);
  }
}
